#include <fmt/core.h>

#include "backends/fpga/hdl/hdl_build.hpp"
#include "backends/fpga/hdl/verilog.hpp"
#include "backends/fpga/tables/listing.hpp"

namespace phic::fpga::hdl {
namespace {

// SystemVerilog's too, since many tools read every file as that, and its built-in classes.
constexpr const char* verilog_keywords = R"(
accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
localparam logic longint macromodule mailbox matches medium modport module nand negedge nettype new nexttime nmos nor
noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority process
program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc
randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared semaphore sequence shortint shortreal
showcancelled signed small soft solve specify specparam static std string strong strong0 strong1 struct super supply0
supply1 sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0
tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use
uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal
xnor xor)";

std::string verilog_slice(const Slice& slice) {
  if (slice.signal.name.empty()) return fmt::format("{}'b0", slice.field.bits);
  if (slice.field.bits >= slice.signal.bits) return slice.signal.name;
  return fmt::format("{}[{}]", slice.signal.name, tables::field_bits_text(slice.field));
}

std::string verilog_assignment(const Assignment& assignment) {
  std::string value;
  for (const Slice& slice : assignment.slices)
    value.insert(0, verilog_slice(slice) + (value.empty() ? "" : ", "));
  return fmt::format("  assign {} = {};\n", assignment.target.name,
                     assignment.slices.size() > 1 ? "{" + value + "}" : value);
}

std::string verilog_instance(const Instance& instance) {
  std::vector<std::string> parameters;
  for (const auto& [name, value] : instance.parameters) {
    const auto* digits = std::get_if<std::string>(&value);
    parameters.push_back(
        fmt::format("      .{}({})", name,
                    digits != nullptr ? verilog_literal(*digits) : std::to_string(std::get<0>(value))));
  }
  std::vector<std::string> connections;
  for (const auto& [port, signal] : instance.connections) {
    connections.push_back(fmt::format("      .{}({})", port, signal));
  }
  return fmt::format("\n  {} #(\n{}  ) {} (\n{}  );\n", instance.module, separated_lines(parameters, ","),
                     instance.name, separated_lines(connections, ","));
}

std::string verilog_top(const Design& design, const TopModule& top) {
  std::vector<std::string> ports;
  for (const TopPort& port : top.ports) {
    ports.push_back(fmt::format("    {} wire {}{}{}", port.role == TopPort::Role::line ? "output" : "input",
                                verilog_range(port.signal), port.signal.name,
                                port.comment.empty() ? "" : "\t// " + port.comment));
  }
  std::string text =
      top_heading(design, top, "//") +
      "//\n// Ports keep the design's names, even if no mode reads them or C++ reserves them.\n"
      "// verilator lint_off UNUSED\n// verilator lint_off SYMRSVDWORD\n"
      "// verilator lint_off TIMESCALEMOD\n";
  text += fmt::format("module {} (\n{});\n", top.name, separated_lines(ports, ","));
  text += "  // verilator lint_on UNUSED\n";
  for (const Signal& wire : top.wires) text += fmt::format("  wire {}{};\n", verilog_range(wire), wire.name);
  text += "\n";
  for (const Assignment& assignment : top.assignments) text += verilog_assignment(assignment);
  for (const Instance& instance : top.instances) text += verilog_instance(instance);
  return text + "endmodule\n";
}

std::vector<OutputFile> verilog_files(const Design& design, const TopModule& top,
                                      const tables::AssembledTable& table) {
  const auto row_line = [&](std::size_t address) {
    return fmt::format("rows[{}] = {}'h{};  // {}", address, table.memory.width(),
                       table.memory.hex_row(address), tables::row_meaning(table.table.rows[address]));
  };
  std::vector<OutputFile> files{
      {top.name + ".v", verilog_top(design, top)},
      {top.name + "_table.v", table_module(top, "table.v", table.memory.depth(), row_line)},
      {top.name + "_sequencer.v", runtime_module(top, "sequencer.v")},
      {top.name + "_counter.v", runtime_module(top, "counter.v")}};
  // A module that nothing uses would be a second top.
  if (!table.table.wiring.input_counters.empty()) {
    files.push_back({top.name + "_input.v", runtime_module(top, "input.v")});
  }
  files.push_back({"bench/" + top.name + "_bench.v", verilog_bench(design, top)});
  return files;
}

}  // namespace

std::string verilog_range(const Signal& signal) {
  return signal.bits == 0 ? "" : fmt::format("[{}:0] ", signal.bits - 1);
}

std::string verilog_literal(const std::string& digits) {
  return fmt::format("{}'b{}", digits.size(), digits);
}

Target verilog_target() {
  return {"verilog", "A sequencer, its table and a test bench, in Verilog-2001", tables::table_flags(),
          [](const BuildRequest& request) { return build_hdl(request, {verilog_keywords}, verilog_files); }};
}

}  // namespace phic::fpga::hdl
