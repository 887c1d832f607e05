// Registers the count OFFSET + value, or OFFSET - value, with the value clamped to its checked range.
// verilator lint_off TIMESCALEMOD
module tg_input #(
    parameter BITS = 3,        // with a sign bit of 0, so that lint takes no comparison for constant
    parameter COUNT_BITS = 2,  // fewer than BITS
    parameter SUBTRACT = 0,
    parameter signed [BITS-1:0] LEAST = 0,
    parameter signed [BITS-1:0] MOST = 3,
    parameter [COUNT_BITS-1:0] OFFSET = 0
) (
    input  wire                         clk,
    input  wire signed [      BITS-1:0] value,
    output reg         [COUNT_BITS-1:0] count
);
  // Every count fits COUNT_BITS, so the low bits alone give it.
  localparam [COUNT_BITS-1:0] LOW = LEAST[COUNT_BITS-1:0];
  localparam [COUNT_BITS-1:0] HIGH = MOST[COUNT_BITS-1:0];

  wire [COUNT_BITS-1:0] low_bits = value[COUNT_BITS-1:0];

  always @(posedge clk) begin
    if (value < LEAST) count <= SUBTRACT != 0 ? OFFSET - LOW : OFFSET + LOW;
    else if (value > MOST) count <= SUBTRACT != 0 ? OFFSET - HIGH : OFFSET + HIGH;
    else count <= SUBTRACT != 0 ? OFFSET - low_bits : OFFSET + low_bits;
  end
endmodule
