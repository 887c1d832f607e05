#include <fmt/core.h>

#include "backends/fpga/hdl/bench.hpp"
#include "backends/fpga/hdl/hdl_build.hpp"
#include "backends/fpga/hdl/vhdl.hpp"
#include "backends/limits.hpp"

namespace phic::fpga::hdl {
namespace {

constexpr std::string_view vhdl_bench_template =
    R"(-- Checks {name} against the design's waveform, which the procedures below hold, and prints PASS or FAIL.
-- Each run is a reset, the start-up block and two cycles, cut off after TICKS ticks.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity {name}_bench is
  generic (TICKS : natural := {ticks});
end entity;

architecture checks of {name}_bench is
  subtype word is std_logic_vector({high} downto 0);
  signal clk : std_logic := '0';
  signal rst : std_logic := '1';
  signal levels : word;
{signals}begin
  under_test : entity work.{name}
    port map (
{connections}    );

  process
    variable expected : word;
    variable tick : integer;
{variables}
    procedure print(message : string) is
      variable buffered : line;
    begin
      write(buffered, message);
      writeline(output, buffered);
    end procedure;

    function digits(bits : word) return string is
      variable buffered : line;
    begin
      write(buffered, to_bitvector(bits));
      return buffered.all;
    end function;

    procedure clock_and_compare is
    begin
      wait for 5 ns;
      clk <= '1';
      wait for 5 ns;
      clk <= '0';
      assert levels = expected
        report "FAIL: at tick " & integer'image(tick) & " the lines are " & digits(levels) & ", not " & digits(expected)
        severity failure;
    end procedure;

    procedure restart is
    begin
      expected := "{idle}";
{quiet_triggers}      tick := -2;
      rst <= '1';
      clock_and_compare;
      tick := -1;
      rst <= '0';
      clock_and_compare;
      tick := 0;
    end procedure;

    procedure play(ones : word; keep : word; duration : positive) is
    begin
      expected := ones or (keep and expected);
      for n in 1 to duration loop
        exit when tick >= TICKS;
{pulse_triggers}        clock_and_compare;
        tick := tick + 1;
      end loop;
    end procedure;
{procedures}  begin
{runs}    print("PASS");
    wait;
  end process;
end architecture;
)";

std::string vhdl_bench_statement(const Design& design, const program::Op& op) {
  if (op.kind == program::Op::Kind::state) {
    return fmt::format(R"(play("{}", "{}", {});)", line_digits(design, op.state.word),
                       line_digits(design, op.state.keep), op.state.ticks);
  }
  if (op.kind == program::Op::Kind::call) return fmt::format("piece_{};", op.routine);
  if (op.count.kind == Count::Kind::trigger) {
    return fmt::format("seen_{0} := false; while not seen_{0} and tick < TICKS loop piece_{1}; end loop;",
                       op.count.source, op.routine);
  }
  return fmt::format("for n in 1 to {} loop exit when tick >= TICKS; piece_{}; end loop;", op.count.times,
                     op.routine);
}

std::string vhdl_bench_procedures(const Design& design, const BenchPlan& plan) {
  std::string text;
  for (program::RoutineId id = 0; id < plan.tasks.size(); ++id) {
    text += fmt::format(
        "\n    procedure piece_{} is\n    begin\n      if tick >= TICKS then return; end if;\n", id);
    for (const program::Op& op : plan.tasks[id].ops)
      text += "      " + vhdl_bench_statement(design, op) + "\n";
    text += "    end procedure;\n";
  }
  return text;
}

std::string vhdl_bench_runs(const BenchPlan& plan) {
  std::string text;
  for (const BenchRun& run : plan.runs) {
    for (const auto& [port, digits] : run.settings)
      text += fmt::format("    port_{} <= \"{}\";\n", port, digits);
    text += fmt::format(
        "    restart; piece_{0}; piece_{1}; piece_{1};\n    print(\"{2}: \" & integer'image(tick) & \" "
        "ticks\");\n",
        plan.startup, run.cycle, run.title);
  }
  return text;
}

}  // namespace

std::string vhdl_bench(const Design& design, const TopModule& top) {
  const BenchPlan plan = plan_bench(design, top);
  std::vector<std::string> connections{"      clk => clk", "      rst => rst"};
  std::string signals;
  std::string variables;
  std::string quiet_triggers;
  std::string pulse_triggers;
  for (std::size_t index = connections.size(); index < top.ports.size(); ++index) {
    const TopPort& port = top.ports[index];
    const bool is_line = port.role == TopPort::Role::line;
    const std::string signal =
        is_line ? fmt::format("levels({})", port.index) : fmt::format("port_{}", index);
    connections.push_back(fmt::format("      {} => {}", port.signal.name, signal));
    if (!is_line) {
      signals +=
          fmt::format("  signal {} : {} := {};\n", signal, vhdl_type(port.signal), vhdl_zeros(port.signal));
    }
    if (port.role != TopPort::Role::trigger) continue;
    variables += fmt::format("    variable seen_{} : boolean;\n", port.index);
    quiet_triggers += fmt::format("      {} <= '0';\n", signal);
    pulse_triggers += fmt::format(
        "        if (tick + 3) mod {1} = 0 then {0} <= '1'; else {0} <= '0'; end if;\n"
        "        if (tick + 1) mod {1} = 0 then seen_{2} := true; end if;\n",
        signal, plan.trigger_periods[port.index], port.index);
  }
  return fmt::format(
      vhdl_bench_template, fmt::arg("name", top.name), fmt::arg("ticks", limits::default_test_bench_ticks),
      fmt::arg("high", design.lines.size() - 1), fmt::arg("signals", signals),
      fmt::arg("variables", variables), fmt::arg("connections", separated_lines(connections, ",")),
      fmt::arg("idle", line_digits(design, design.word(design.idle()))),
      fmt::arg("quiet_triggers", quiet_triggers), fmt::arg("pulse_triggers", pulse_triggers),
      fmt::arg("procedures", vhdl_bench_procedures(design, plan)), fmt::arg("runs", vhdl_bench_runs(plan)));
}

}  // namespace phic::fpga::hdl
