// The timing generator tg, written by phic. Edit the design, not this file.
//
// clk must run at 1 MHz. Tick 0 appears at the second rising edge at which rst is low.
// Inputs and the mode are taken two edges before a cycle's first tick appears.
// A trigger loop ends three or more edges after the one that samples its trigger high.
//
// Ports keep the design's names, even if no mode reads them or C++ reserves them.
// verilator lint_off UNUSED
// verilator lint_off SYMRSVDWORD
// verilator lint_off TIMESCALEMOD
module tg (
    input wire clk,
    input wire rst,  // synchronous, active high
    input wire [0:0] mode,  // 0 free, 1 triggered
    input wire [8:0] pulses,  // 0..500; the default is 3
    input wire START,  // active high; may be asynchronous
    input wire table_write,  // only while rst is high
    input wire [7:0] table_address,
    input wire [93:0] table_row,
    output wire CLOCK,
    output wire SYNC,
    output wire OPEN
);
  // verilator lint_on UNUSED
  wire [93:0] row;
  wire read;
  wire [7:0] address;
  wire write;
  wire [7:0] write_address;
  wire [93:0] write_row;
  wire [8:0] count;
  wire [9:0] value;
  wire [2:0] levels;
  wire [0:0] mode_1;
  wire [8:0] input_counts;
  wire [0:0] triggers;
  wire [2:0] row_word;
  wire [2:0] row_keep;
  wire [15:0] row_hold;
  wire [7:0] row_next;
  wire row_ends;
  wire [0:0] row_returns;
  wire [0:0] row_calls;
  wire [7:0] row_link;
  wire [0:0] row_listens;
  wire [47:0] row_counts;
  wire [15:0] row_targets;
  wire [1:0] row_used;
  wire [11:0] row_needs;

  assign write = table_write;
  assign write_address = table_address;
  assign write_row = table_row;
  assign value = {1'b0, pulses};
  assign mode_1 = mode;
  assign input_counts = count;
  assign triggers = START;
  assign row_word = row[2:0];
  assign row_keep = row[5:3];
  assign row_hold = row[21:6];
  assign row_next = row[29:22];
  assign row_ends = row[30];
  assign row_returns = 1'b0;
  assign row_calls = 1'b0;
  assign row_link = 8'b0;
  assign row_listens = row[31];
  assign row_counts = {row[47:32], row[63:32]};
  assign row_targets = {row[86:79], row[71:64]};
  assign row_used = {row[87], row[72]};
  assign row_needs = {row[93:88], row[78:73]};
  assign CLOCK = levels[0];
  assign SYNC = levels[1];
  assign OPEN = levels[2];

  tg_table #(
      .WIDTH(94),
      .ADDRESS_BITS(8)
  ) the_table (
      .clk(clk),
      .read(read),
      .address(address),
      .row(row),
      .write(write),
      .write_address(write_address),
      .write_row(write_row)
  );

  tg_input #(
      .BITS(10),
      .COUNT_BITS(9),
      .SUBTRACT(0),
      .LEAST(10'b0000000000),
      .MOST(10'b0111110100),
      .OFFSET(9'b000000000)
  ) clamp (
      .clk(clk),
      .count(count),
      .value(value)
  );

  tg_sequencer #(
      .LINE_COUNT(3),
      .HOLD_BITS(16),
      .ADDRESS_BITS(8),
      .EXITS(2),
      .END_EXITS(1),
      .LOOPS(3),
      .COUNT_BITS(16),
      .INPUTS(1),
      .INPUT_BITS(9),
      .LATCHES(1),
      .LINKS(1),
      .MODE_BITS(1),
      .ENTRIES(2),
      .IDLE(3'b100),
      .ENTRY_MODES(2'b10),
      .ENTRY_NEEDS(2'b00)
  ) the_sequencer (
      .clk(clk),
      .rst(rst),
      .read(read),
      .address(address),
      .lines(levels),
      .mode(mode_1),
      .input_counts(input_counts),
      .triggers(triggers),
      .row_word(row_word),
      .row_keep(row_keep),
      .row_hold(row_hold),
      .row_next(row_next),
      .row_ends(row_ends),
      .row_returns(row_returns),
      .row_calls(row_calls),
      .row_link(row_link),
      .row_listens(row_listens),
      .row_counts(row_counts),
      .row_targets(row_targets),
      .row_used(row_used),
      .row_needs(row_needs)
  );
endmodule
