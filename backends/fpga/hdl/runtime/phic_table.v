// The rows, in a memory that infers block RAM.
// verilator lint_off TIMESCALEMOD
module phic_table #(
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
    // ROWS
  end
endmodule
