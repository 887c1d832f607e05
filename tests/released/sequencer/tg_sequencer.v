// Plays a table of rows, with no clock lost between them.
//
// The row_ ports hold the row that plays next. At the edge where it begins, its exits choose the row after it, and
// the table reads that one. Everything that an exit asks is already in a register.
// verilator lint_off TIMESCALEMOD
module tg_sequencer #(
    // Each count is at least 1. What a design does not use is tied to 0, and synthesis removes it.
    parameter LINE_COUNT = 1,
    parameter HOLD_BITS = 1,
    parameter ADDRESS_BITS = 1,
    parameter EXITS = 1,
    parameter END_EXITS = 1,   // 0 if no row that ends a cycle has an exit
    parameter LOOPS = 1,       // counters of fixed loops
    parameter COUNT_BITS = 2,
    parameter INPUTS = 1,      // counters of loops that count an input
    parameter INPUT_BITS = 2,
    parameter LATCHES = 1,     // of trigger loops
    parameter LINKS = 1,       // return addresses
    parameter MODE_BITS = 1,
    parameter ENTRIES = 1,     // rows that begin a cycle; the boot row follows them
    parameter [LINE_COUNT-1:0] IDLE = 0,
    parameter [ENTRIES*MODE_BITS-1:0] ENTRY_MODES = 0,
    parameter [ENTRIES*INPUTS-1:0] ENTRY_NEEDS = 0
) (
    input wire clk,
    input wire rst,
    input wire [MODE_BITS-1:0] mode,
    input wire [INPUTS*INPUT_BITS-1:0] input_counts,  // registered
    input wire [LATCHES-1:0] triggers,

    output wire read,
    output reg [ADDRESS_BITS-1:0] address,
    input wire [LINE_COUNT-1:0] row_word,
    input wire [LINE_COUNT-1:0] row_keep,
    input wire [HOLD_BITS-1:0] row_hold,
    input wire [ADDRESS_BITS-1:0] row_next,
    input wire row_ends,
    input wire [LINKS-1:0] row_returns,
    input wire [LINKS-1:0] row_calls,
    input wire [ADDRESS_BITS-1:0] row_link,
    input wire [LATCHES-1:0] row_listens,
    input wire [LOOPS*COUNT_BITS-1:0] row_counts,
    input wire [EXITS*ADDRESS_BITS-1:0] row_targets,
    input wire [EXITS-1:0] row_used,
    input wire [EXITS*(LOOPS+2*INPUTS+LATCHES)-1:0] row_needs,

    output reg [LINE_COUNT-1:0] lines = IDLE
);
  localparam TESTS = LOOPS + INPUTS + LATCHES;
  localparam CONDITIONS = TESTS + INPUTS;
  localparam [HOLD_BITS-1:0] ONE_LEFT = 1;
  localparam [ADDRESS_BITS-1:0] BOOT_ROW = ENTRIES[ADDRESS_BITS-1:0];
  localparam [MODE_BITS-1:0] LAST_MODE = ENTRY_MODES[(ENTRIES-1)*MODE_BITS+:MODE_BITS];

  // The first clock after configuration is a reset too.
  reg  started = 1'b0;
  wire reset = rst || !started;
  always @(posedge clk) started <= 1'b1;

  // Playing a row.
  reg advance;  // the next edge begins a row
  reg [HOLD_BITS-1:0] ticks_left;
  assign read = advance || reset;

  always @(posedge clk) begin
    ticks_left <= advance ? row_hold : ticks_left - 1'b1;
    if (reset) begin
      advance <= 1'b1;
      lines   <= IDLE;
    end else if (advance) begin
      advance <= row_hold == 0;
      lines   <= row_word | (row_keep & lines);
    end else begin
      advance <= ticks_left == ONE_LEFT;
    end
  end

  // Choosing the next row.
  wire [LOOPS-1:0] loop_again;
  wire [INPUTS-1:0] input_again, some, coming_some;
  wire [LATCHES-1:0] waiting;
  wire [CONDITIONS-1:0] conditions = {some, waiting, input_again, loop_again};
  wire [LINKS*ADDRESS_BITS-1:0] links;
  reg [MODE_BITS-1:0] coming_mode;
  reg [ADDRESS_BITS-1:0] entry;
  reg [CONDITIONS-1:0] needs;
  reg [TESTS-1:0] tested;  // the loops whose pass ends with this row
  reg no_exit;
  integer e, n;

  always @(posedge clk) coming_mode <= mode;

  // A mode that does not exist falls through to the last one.
  always @* begin
    entry = {ADDRESS_BITS{1'b0}};
    for (e = ENTRIES - 1; e >= 0; e = e - 1) begin
      if ((ENTRY_MODES[e*MODE_BITS+:MODE_BITS] == coming_mode || ENTRY_MODES[e*MODE_BITS+:MODE_BITS] == LAST_MODE)
          && (ENTRY_NEEDS[e*INPUTS+:INPUTS] & ~coming_some) == 0)
        entry = e[ADDRESS_BITS-1:0];
    end
  end

  always @* begin
    address = row_next | (entry & {ADDRESS_BITS{row_ends}});
    for (n = 0; n < LINKS; n = n + 1) begin
      address = address | (links[n*ADDRESS_BITS+:ADDRESS_BITS] & {ADDRESS_BITS{row_returns[n]}});
    end
    no_exit = 1'b1;
    tested  = {TESTS{1'b0}};
    for (n = 0; n < EXITS; n = n + 1) begin
      needs = row_needs[n*CONDITIONS+:CONDITIONS];
      if (no_exit) tested = tested | needs[TESTS-1:0];
      if (no_exit && row_used[n] && (needs & ~conditions) == 0) begin
        address = row_targets[n*ADDRESS_BITS+:ADDRESS_BITS];
        no_exit = 1'b0;
      end
    end
    if (reset) address = BOOT_ROW;
  end

  genvar i;
  generate
    for (i = 0; i < LOOPS; i = i + 1) begin : fixed_loops
      wire last;
      assign loop_again[i] = !last;
      tg_counter #(.BITS(COUNT_BITS)) counter (
          .clk(clk), .rst(reset), .pass_ends(advance && tested[i]), .again(loop_again[i]),
          .passes(row_counts[i*COUNT_BITS+:COUNT_BITS]), .last(last));
    end

    for (i = 0; i < INPUTS; i = i + 1) begin : input_loops
      wire [INPUT_BITS-1:0] coming = input_counts[i*INPUT_BITS+:INPUT_BITS];
      reg [INPUT_BITS-1:0] passes;
      reg one_or_more, two_or_more;
      wire last;
      assign coming_some[i] = coming != 0;
      assign some[i] = one_or_more;
      assign input_again[i] = two_or_more && !last;
      always @(posedge clk) begin
        if (advance && row_ends && (no_exit || END_EXITS == 0)) begin
          passes <= coming;
          one_or_more <= coming_some[i];
          two_or_more <= coming[INPUT_BITS-1:1] != 0;
        end
      end
      tg_counter #(.BITS(INPUT_BITS)) counter (
          .clk(clk), .rst(reset), .pass_ends(advance && tested[LOOPS+i]), .again(input_again[i]),
          .passes(passes), .last(last));
    end

    for (i = 0; i < LATCHES; i = i + 1) begin : trigger_loops
      (* ASYNC_REG = "TRUE" *) reg sampled, settled;
      reg listening, seen;
      wire listens = advance ? row_listens[i] : listening;
      assign waiting[i] = !(seen || settled);
      always @(posedge clk) begin
        sampled <= triggers[i];
        settled <= sampled;
        listening <= listens;
        seen <= !reset && listens && !waiting[i] && !(advance && tested[LOOPS+INPUTS+i]);
      end
    end

    for (i = 0; i < LINKS; i = i + 1) begin : return_addresses
      reg [ADDRESS_BITS-1:0] link;
      assign links[i*ADDRESS_BITS+:ADDRESS_BITS] = link;
      always @(posedge clk) if (row_calls[i] && advance) link <= row_link;
    end
  endgenerate
endmodule
