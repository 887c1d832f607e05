// The rows, in a memory that infers block RAM.
// verilator lint_off TIMESCALEMOD
module tg_table #(
    parameter WIDTH = 8,
    parameter ADDRESS_BITS = 1
) (
    input  wire                    clk,
    input  wire                    read,
    input  wire [ADDRESS_BITS-1:0] address,
    output reg  [       WIDTH-1:0] row,
    input  wire                    write,
    input  wire [ADDRESS_BITS-1:0] write_address,
    input  wire [       WIDTH-1:0] write_row
);
  (* ram_style = "block", no_rw_check *)
  reg [WIDTH-1:0] rows[0:2**ADDRESS_BITS-1];

  always @(posedge clk) begin
    if (write) rows[write_address] <= write_row;
    if (read) row <= rows[address];
  end

  initial begin
    rows[0] = 94'h0000000000000000014000C2;  // 4 ticks; to 5
    rows[1] = 94'h0000000000000000028000C0;  // 4 ticks; to 10
    rows[2] = 94'h000000000000000000C00004;  // 1 tick; to 3
    rows[3] = 94'h000000000000000001000180;  // 7 ticks; to 4
    rows[4] = 94'h000000000000000040000000;  // 1 tick; next cycle
    rows[5] = 94'h0000410600000000020000C0;  // 4 ticks; to 6 if some0; else to 8
    rows[6] = 94'h000000000000000001C00041;  // 2 ticks; to 7
    rows[7] = 94'h0000110600000000020000C0;  // 4 ticks; to 6 if input0; else to 8
    rows[8] = 94'h000000000000000002400180;  // 7 ticks; to 9
    rows[9] = 94'h000000000000000040000000;  // 1 tick; next cycle
    rows[10] = 94'h000000000000000082C00200;  // 9 ticks; to 11
    rows[11] = 94'h0000210A0000000083000000;  // 1 tick; to 10 if waiting0; else to 12
    rows[12] = 94'h0000000000000000034000C2;  // 4 ticks; to 13
    rows[13] = 94'h0000000000000000038000C0;  // 4 ticks; to 14
    rows[14] = 94'h000000000000000003C00041;  // 2 ticks; to 15
    rows[15] = 94'h0000030E00000002040000C0;  // 4 ticks; to 14 if loop0 (2 passes); else to 16
    rows[16] = 94'h000000000000000004400180;  // 7 ticks; to 17
    rows[17] = 94'h000000000000000040000000;  // 1 tick; next cycle
  end
endmodule
