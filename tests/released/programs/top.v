// A user's top module for `--target verilog`. It prints a digit for each tick: 4 OPEN + 2 SYNC + CLOCK.
// With WRITABLE, it first loads table.mem through the write port.
module top;
  reg clk = 0, rst = 1, mode = 0, start = 0;
  reg [8:0] pulses = 5;
  wire [2:0] lines;
  integer tick;

  task clock;
    begin
      #1 clk = 1;
      #1 clk = 0;
    end
  endtask

`ifdef WRITABLE
  reg write = 0;
  reg [7:0] address = 0;
  reg [93:0] row = 0, next_row;
  reg [8*200:1] text;
  integer file;

  tg generator (.clk(clk), .rst(rst), .mode(mode), .pulses(pulses), .START(start),
                .table_write(write), .table_address(address), .table_row(row),
                .CLOCK(lines[0]), .SYNC(lines[1]), .OPEN(lines[2]));

  task load;
    begin
      file = $fopen("table.mem", "r");
      write = 1;
      while ($fgets(text, file))
        if ($sscanf(text, "%h", next_row) == 1) begin
          row = next_row;
          clock;
          address = address + 1;
        end
      write = 0;
    end
  endtask
`else
  // By position, since a user may connect the ports so.
  tg generator (clk, rst, mode, pulses, start, lines[0], lines[1], lines[2]);
`endif

  task play;
    begin
      rst = 1;
      clock;
      rst = 0;
      clock;
      for (tick = 0; tick < 120; tick = tick + 1) begin
        start = tick == 35;
        clock;
        $write("%0d", lines);
      end
      $write("\n");
    end
  endtask

  initial begin
`ifdef WRITABLE
    load;
`endif
    play;
    mode = 1;
    play;
  end
endmodule
