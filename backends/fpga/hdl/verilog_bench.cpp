#include <fmt/core.h>

#include "backends/fpga/hdl/bench.hpp"
#include "backends/fpga/hdl/hdl_build.hpp"
#include "backends/fpga/hdl/verilog.hpp"
#include "backends/limits.hpp"

namespace phic::fpga::hdl {
namespace {

constexpr std::string_view verilog_bench_template =
    R"(// Checks {name} against the design's waveform, which the tasks below hold, and prints PASS or FAIL.
// Each run is a reset, the start-up block and two cycles, cut off after TICKS ticks.
`timescale 1ns / 1ps
module {name}_bench;
  parameter TICKS = {ticks};

  reg clk = 0, rst = 1, failed = 0;
  wire [{high}:0] levels;
  reg [{high}:0] expected;
  integer tick;
{declarations}
  {name} under_test (
{connections}  );

  task clock_and_compare;
    begin
      #5 clk = 1;
      #5 clk = 0;
      if (levels !== expected) begin
        $display("FAIL: at tick %0d the lines are %b, not %b", tick, levels, expected);
        failed = 1;
        $finish;
      end
    end
  endtask

  task restart;
    begin
      expected = {idle};
{quiet_triggers}      tick = -2;
      rst = 1;
      clock_and_compare;
      tick = -1;
      rst = 0;
      clock_and_compare;
      tick = 0;
    end
  endtask

  task play(input [{high}:0] word, input [{high}:0] keep, input integer ticks);
    integer n;
    begin
      expected = word | (keep & expected);
      for (n = 0; n < ticks && tick < TICKS; n = n + 1) begin
{pulse_triggers}        clock_and_compare;
        tick = tick + 1;
      end
    end
  endtask
{tasks}
  initial begin
{runs}    if (!failed) $display("PASS");
    $finish;
  end
endmodule
)";

std::string verilog_bench_statement(const Design& design, const program::Op& op) {
  if (op.kind == program::Op::Kind::state) {
    return fmt::format("play({}, {}, {});", verilog_literal(line_digits(design, op.state.word)),
                       verilog_literal(line_digits(design, op.state.keep)), op.state.ticks);
  }
  if (op.kind == program::Op::Kind::call) return fmt::format("piece_{};", op.routine);
  if (op.count.kind == Count::Kind::trigger) {
    return fmt::format("seen_{0} = 0; while (!seen_{0} && tick < TICKS) piece_{1};", op.count.source,
                       op.routine);
  }
  return fmt::format("for (n = 0; n < {} && tick < TICKS; n = n + 1) piece_{};", op.count.times, op.routine);
}

std::string verilog_bench_tasks(const Design& design, const BenchPlan& plan) {
  std::string text;
  for (program::RoutineId id = 0; id < plan.tasks.size(); ++id) {
    text += fmt::format("\n  task piece_{};\n    integer n;\n    if (tick < TICKS) begin\n", id);
    for (const program::Op& op : plan.tasks[id].ops)
      text += "      " + verilog_bench_statement(design, op) + "\n";
    text += "    end\n  endtask\n";
  }
  return text;
}

std::string verilog_bench_runs(const BenchPlan& plan) {
  std::string text;
  for (const BenchRun& run : plan.runs) {
    for (const auto& [port, digits] : run.settings) {
      text += fmt::format("    port_{} = {};\n", port, verilog_literal(digits));
    }
    text += fmt::format(
        "    restart; piece_{0}; piece_{1}; piece_{1};\n    $display(\"{2}: %0d ticks\", tick);\n",
        plan.startup, run.cycle, run.title);
  }
  return text;
}

}  // namespace

std::string verilog_bench(const Design& design, const TopModule& top) {
  const BenchPlan plan = plan_bench(design, top);
  std::vector<std::string> connections{"      .clk(clk)", "      .rst(rst)"};
  std::string declarations;
  std::string quiet_triggers;
  std::string pulse_triggers;
  for (std::size_t index = connections.size(); index < top.ports.size(); ++index) {
    const TopPort& port = top.ports[index];
    const bool is_line = port.role == TopPort::Role::line;
    const std::string signal =
        is_line ? fmt::format("levels[{}]", port.index) : fmt::format("port_{}", index);
    connections.push_back(fmt::format("      .{}({})", port.signal.name, signal));
    if (!is_line) declarations += fmt::format("  reg {}{} = 0;\n", verilog_range(port.signal), signal);
    if (port.role != TopPort::Role::trigger) continue;
    declarations += fmt::format("  reg seen_{};\n", port.index);
    quiet_triggers += fmt::format("      {} = 0;\n", signal);
    pulse_triggers += fmt::format(
        "        {0} = (tick + 3) % {1} == 0;\n        if ((tick + 1) % {1} == 0) seen_{2} = 1;\n", signal,
        plan.trigger_periods[port.index], port.index);
  }
  return fmt::format(
      verilog_bench_template, fmt::arg("name", top.name), fmt::arg("ticks", limits::default_test_bench_ticks),
      fmt::arg("high", design.lines.size() - 1), fmt::arg("declarations", declarations),
      fmt::arg("connections", separated_lines(connections, ",")),
      fmt::arg("idle", verilog_literal(line_digits(design, design.word(design.idle())))),
      fmt::arg("quiet_triggers", quiet_triggers), fmt::arg("pulse_triggers", pulse_triggers),
      fmt::arg("tasks", verilog_bench_tasks(design, plan)), fmt::arg("runs", verilog_bench_runs(plan)));
}

}  // namespace phic::fpga::hdl
