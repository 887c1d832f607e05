// Counts the passes of one loop, and knows a clock ahead when the last one has come.
// verilator lint_off TIMESCALEMOD
module tg_counter #(
    parameter BITS = 2
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            pass_ends,
    input  wire            again,      // another pass follows this one
    input  wire [BITS-1:0] passes,
    output reg             last        // never in the first pass
);
  localparam [BITS-1:0] SECOND = 2;

  reg [BITS-1:0] coming;  // the number of the next pass

  always @(posedge clk) begin
    if (rst || pass_ends) begin
      if (rst || !again) begin
        coming <= SECOND;
        last   <= 1'b0;
      end else begin
        coming <= coming + 1'b1;
        last   <= coming == passes;
      end
    end
  end
endmodule
