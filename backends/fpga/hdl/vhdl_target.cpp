#include <fmt/core.h>

#include "backends/fpga/hdl/hdl_build.hpp"
#include "backends/fpga/hdl/vhdl.hpp"
#include "backends/fpga/tables/listing.hpp"

namespace phic::fpga::hdl {
namespace {

// Those of later standards too, and the libraries and types that the top entity needs to see.
constexpr const char* vhdl_keywords = R"(
abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer
bus case component configuration constant context cover default disconnect downto else elsif end entity exit fairness
file for force function generate generic group guarded if impure in inertial inherit inout is label library linkage
literal loop map mod nand new next nor not null of on open or others out package parameter port postponed private
procedure process property protected pure range record register reject release rem report restrict restrict_guarantee
return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected
units until use variable view vmode vpkg vprop vunit wait when while with xnor xor
ieee std work std_logic std_logic_vector)";

std::string vhdl_slice(const Slice& slice, bool as_vector) {
  const auto& [signal, field] = slice;
  if (signal.name.empty()) return fmt::format("\"{}\"", std::string(field.bits, '0'));
  if (signal.bits == 0) return as_vector ? fmt::format("(0 => {})", signal.name) : signal.name;
  if (!as_vector && field.bits == 1) return fmt::format("{}({})", signal.name, field.at);
  return field.bits == signal.bits ? signal.name
                                   : fmt::format("{}({} downto {})", signal.name, field.end() - 1, field.at);
}

std::string vhdl_assignment(const Assignment& assignment) {
  const auto& [target, slices] = assignment;
  std::string value;
  for (const Slice& slice : slices) {
    value.insert(0, vhdl_slice(slice, target.bits > 0 && slices.size() == 1) + (value.empty() ? "" : " & "));
  }
  if (slices.size() == 1 && slices.front().signal.name.empty()) value = vhdl_zeros(target);
  return fmt::format("  {} <= {};\n", target.name, value);
}

std::string vhdl_instance(const Instance& instance) {
  std::vector<std::string> generics;
  for (const auto& [name, value] : instance.parameters) {
    const auto* digits = std::get_if<std::string>(&value);
    generics.push_back(
        fmt::format("      {} => {}", name,
                    digits != nullptr ? '"' + *digits + '"' : std::to_string(std::get<0>(value))));
  }
  std::vector<std::string> connections;
  for (const auto& [port, signal] : instance.connections) {
    connections.push_back(fmt::format("      {} => {}", port, signal));
  }
  return fmt::format("\n  {} : entity work.{}\n    generic map (\n{}    )\n    port map (\n{}    );\n",
                     instance.name, instance.module, separated_lines(generics, ","),
                     separated_lines(connections, ","));
}

std::string vhdl_top(const TopModule& top) {
  std::vector<std::string> ports;
  for (const TopPort& port : top.ports) {
    ports.push_back(fmt::format("    {} : {} {}{}", port.signal.name,
                                port.role == TopPort::Role::line ? "out" : "in", vhdl_type(port.signal),
                                port.comment.empty() ? "" : "\t-- " + port.comment));
  }
  std::string text = fmt::format(
      "library ieee;\nuse ieee.std_logic_1164.all;\n\nentity {0} is\n  port (\n{1}  );\nend entity;\n\n"
      "architecture rtl of {0} is\n",
      top.name, separated_lines(ports, ";"));
  for (const Signal& wire : top.wires) text += fmt::format("  signal {} : {};\n", wire.name, vhdl_type(wire));
  text += "begin\n";
  for (const Assignment& assignment : top.assignments) text += vhdl_assignment(assignment);
  for (const Instance& instance : top.instances) text += vhdl_instance(instance);
  return text + "end architecture;\n";
}

// One file, since VHDL's units must be analysed in order.
std::vector<OutputFile> vhdl_files(const Design& design, const TopModule& top,
                                   const tables::AssembledTable& table) {
  const auto row_line = [&](std::size_t address) {
    std::string digits;
    for (unsigned bit = table.memory.width(); bit-- > 0;)
      digits += table.memory.get(address, {bit, 1}) != 0 ? '1' : '0';
    return fmt::format("{} => \"{}\",  -- {}", address, digits,
                       tables::row_meaning(table.table.rows[address]));
  };
  std::string text = top_heading(design, top, "--") + "-- The top entity is the last in this file.\n\n";
  text += runtime_module(top, "counter.vhd") + "\n";
  if (!table.table.wiring.input_counters.empty()) text += runtime_module(top, "input.vhd") + "\n";
  text += runtime_module(top, "sequencer.vhd") + "\n";
  text += table_module(top, "table.vhd", table.memory.depth(), row_line) + "\n";
  return {{top.name + ".vhd", text + vhdl_top(top)},
          {"bench/" + top.name + "_bench.vhd", vhdl_bench(design, top)}};
}

}  // namespace

std::string vhdl_type(const Signal& signal) {
  return signal.bits == 0 ? "std_logic" : fmt::format("std_logic_vector({} downto 0)", signal.bits - 1);
}

std::string vhdl_zeros(const Signal& signal) { return signal.bits == 0 ? "'0'" : "(others => '0')"; }

Target vhdl_target() {
  return {"vhdl", "A sequencer, its table and a test bench, in VHDL-93", tables::table_flags(),
          [](const BuildRequest& request) {
            const NameRules rules{.reserved = vhdl_keywords, .ignores_case = true, .free_underscores = false};
            return build_hdl(request, rules, vhdl_files);
          }};
}

}  // namespace phic::fpga::hdl
