#include <doctest/doctest.h>

#include "tests/backends/fpga/hdl/simulation.hpp"
#include "tests/support/crowded_design.hpp"

// The folder as a user's project meets it: lint, synthesis, the bench, names and new timing.
namespace phic::test {
namespace {

const std::string shutter_design = R"(
clock 10 MHz;
param width = 2 tick;
param spare = 9;
signal A, B;
input rows in 0..5 = 2;
trigger GO;
chart pulse for width + 1 tick { A: high, low at width; }
chart mark for 2 tick { B: high, low at 1 tick; }
mode run { mark; repeat until GO { pulse; } repeat spare - rows { repeat 4 { pulse; } mark; } }
mode rest { hold 10 * width; mark; }
)";

const std::string run_verilog_bench =
    "iverilog -g2001 -o bench.vvp verilog/*.v verilog/bench/*.v && vvp -n bench.vvp";
const std::string run_vhdl_bench = "ghdl -c --std=93 vhdl/*.vhd vhdl/bench/*.vhd -r tg_bench 2>&1";

std::string build_both(const Scratch& scratch, const std::string& text, const std::string& flags = {}) {
  scratch.write("tg.phi", text);
  return scratch.must_run("for t in verilog vhdl; do phic build tg.phi --target $t -o $t " + flags +
                          " 2>&1 || exit; done");
}

bool mentions(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

void check_benches_and_lint(const Scratch& scratch) {
  CHECK(scratch.must_run(run_verilog_bench).ends_with("\nPASS\n"));
  CHECK(scratch.must_run(run_vhdl_bench).ends_with("\nPASS\n"));
  CHECK(scratch.must_run("verilator --lint-only -Wall verilog/*.v 2>&1").empty());
  CHECK(scratch.must_run("iverilog -g2001 -t null verilog/*.v verilog/bench/*.v 2>&1") == "");
}

}  // namespace

TEST_CASE("the benches pass, and the Verilog is clean") {
  const std::string plain = "clock 1 MHz; signal A; mode m { hold 1 tick; }";
  const std::string wide =
      "clock 1 MHz; signal A; input n in 3..0xFFFFFFFF = 3; input unread in 0..1 = 0; trigger UNREAD_TOO;"
      "chart c for 2 tick { A: high, low at 1 tick; } mode m { repeat n + 3 { c; } hold 1e15 tick; }";
  for (const std::string& text : {plain, shutter_design, crowded_design(3), crowded_design(4)}) {
    INFO(text);
    const Scratch scratch;
    build_both(scratch, text, text == shutter_design ? "--writable" : "");
    check_benches_and_lint(scratch);
  }
  const Scratch scratch;
  build_both(scratch, wide);
  scratch.must_run("sed -i 's/= 2000000/= 500/' */bench/*");
  check_benches_and_lint(scratch);
}

TEST_CASE("the sequencer starts by itself if rst is never high") {
  const Scratch scratch;
  build_both(
      scratch,
      "clock 1 MHz; signal A; chart c for 3 tick { A: high, low at 1 tick; } mode m { repeat 3 { c; } }");
  scratch.write("verilog/bench/tg_bench.v",
                replaced(scratch.read("verilog/bench/tg_bench.v"), "rst = 1", "rst = 0"));
  const std::string bench = replaced(scratch.read("vhdl/bench/tg_bench.vhd"), "rst <= '1'", "rst <= '0'");
  scratch.write("vhdl/bench/tg_bench.vhd", replaced(bench, ":= '1'", ":= '0'"));
  check_benches_and_lint(scratch);
}

TEST_CASE("the benches fail with another design's table") {
  const Scratch scratch;
  build_both(scratch, shutter_design);
  scratch.must_run("mv verilog/bench v && mv vhdl/bench h");
  build_both(scratch, replaced(shutter_design, "repeat 4", "repeat 5"));
  scratch.must_run("cp v/* verilog/bench && cp h/* vhdl/bench");
  for (const std::string& command : {run_verilog_bench, run_vhdl_bench}) {
    const std::string out = scratch.run(command).out;
    CHECK(mentions(out, "FAIL: at tick"));
    CHECK(!mentions(out, "PASS"));
  }
}

TEST_CASE("names that a language reserves, or that differ only in case, are changed, and no others") {
  const Scratch scratch;
  const std::string said = build_both(scratch, R"(
    clock 1 MHz;
    signal wire, wire_1, out, clk, CLK, h1, H1, a__b_, row, levels, delete, tg, std_logic, i, last, started, rtl;
    input begin in 0..3 = 1; trigger tick_n;
    chart c for 2 tick { wire, out, clk, h1, row: high, low at 1 tick; H1, CLK, tg: high at 1 tick; }
    mode m { repeat begin { c; } repeat until tick_n { c; } })");
  for (const char* note : {"wire is the port wire_2", "out is the port out_1", "H1 is the port H1_1",
                           "a__b_ is the port a_b", "begin is the port begin_1", "clk is the port clk_1"}) {
    CHECK_MESSAGE(mentions(said, note), said);
  }
  for (const std::string kept : {"wire_1", "out", "CLK", "h1", "H1", "a__b_", "row", "levels"}) {
    CHECK(mentions(scratch.read("verilog/tg.v"), "output wire " + kept + ",\n"));
  }
  check_benches_and_lint(scratch);
  CHECK(mentions(scratch.must_run("phic build tg.phi --target verilog --name table -o t 2>&1"),
                 "module is table_1"));
  scratch.must_run("iverilog -s table_1 -o t.vvp t/*.v");
}

TEST_CASE("two designs live in one project") {
  const Scratch scratch;
  build_both(scratch, crowded_design(1), "--name other");
  build_both(scratch, shutter_design);
  const std::string out =
      scratch.must_run("iverilog -s tg_bench -o both verilog/*.v verilog/bench/*.v && vvp -n both");
  CHECK(out.ends_with("\nPASS\n"));
  CHECK(scratch.must_run(run_vhdl_bench).ends_with("\nPASS\n"));
}

TEST_CASE("Yosys puts the table in block RAM, and its netlist plays exactly") {
  const Scratch scratch;
  const std::string text = crowded_design(3);
  build_both(scratch, text);
  scratch.must_run("cd verilog && yosys -q -p 'synth_ice40 -top tg; write_verilog -noattr ../netlist.v' *.v");
  CHECK(mentions(scratch.read("netlist.v"), "SB_RAM40_4K"));
  const elaborate::Compilation compilation = compile_clean(text);
  const Simulation simulation(scratch, *compilation.design(), naive_play_of(*compilation.design(), 300), 1,
                              300);
  const std::string cells = R"sh("$(dirname "$(command -v yosys)")/../share/yosys/ice40/cells_sim.v")sh";
  CHECK(simulation.icarus("-g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS netlist.v " + cells) == "same");
}

TEST_CASE("GHDL synthesises the VHDL, and finds a memory") {
  const Scratch scratch;
  build_both(scratch, shutter_design, "--writable");
  CHECK(mentions(scratch.must_run("ghdl --synth --std=93 vhdl/tg.vhd -e tg 2>&1 >netlist.vhd"), "found RAM"));
}

TEST_CASE("new timing loads through the write port of the old sequencer") {
  const Scratch scratch;
  build_both(scratch, shutter_design, "--writable");
  // The new design's bench, made to load the new table first, checks the old sequencer.
  const std::string changes = " --layout verilog/tg.layout -D 'width=300 tick' -D spare=5";
  scratch.must_run("phic build tg.phi --target verilog -o new" + changes);
  scratch.must_run("phic build tg.phi --target mem -o new" + changes);
  const std::string bench = scratch.read("new/bench/tg_bench.v");
  scratch.write("verilog/bench/tg_bench.v", bench);
  CHECK(mentions(scratch.must_run(run_verilog_bench), "FAIL"));
  scratch.write("verilog/bench/tg_bench.v", replaced(bench, "  initial begin\n", R"(
  reg [255:0] fresh[0:255];
  initial begin
    $readmemh("new/tg.mem", fresh);
    port_5 = 1;
    for (tick = 0; tick < 256; tick = tick + 1) begin
      port_6 = tick;
      port_7 = fresh[tick];
      #5 clk = 1;
      #5 clk = 0;
    end
    port_5 = 0;
)"));
  CHECK(scratch.must_run(run_verilog_bench).ends_with("\nPASS\n"));

  scratch.must_run("phic build tg.phi --target vhdl -o new" + changes);
  const std::string writes =
      scratch.must_run(R"sh(sed -n 's/^ *\([0-9]*\) => \("[01]*"\),.*/load(\1, \2);/p' new/tg.vhd)sh");
  scratch.write("vhdl/bench/tg_bench.vhd",
                replaced(scratch.read("new/bench/tg_bench.vhd"), "  begin\n    port_", R"(
    procedure load(address : natural; bits : std_logic_vector) is
    begin
      port_5 <= '1';
      port_6 <= std_logic_vector(ieee.numeric_std.to_unsigned(address, 8));
      port_7 <= bits;
      wait for 5 ns; clk <= '1';
      wait for 5 ns; clk <= '0';
      port_5 <= '0';
    end procedure;
  begin
)" + writes + "    port_"));
  CHECK(scratch.must_run(run_vhdl_bench).ends_with("\nPASS\n"));
}

}  // namespace phic::test
