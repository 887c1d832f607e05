#include "backends/fpga/tables/listing.hpp"

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "dsl/wording.hpp"

namespace phic::fpga::tables {
namespace {

std::string condition_text(const TableRow& row, const Condition& need) {
  constexpr std::array<std::string_view, 4> names{"loop", "input", "waiting", "some"};
  std::string text = fmt::format("{}{}", names.at(static_cast<std::size_t>(need.kind)), need.index);
  if (need.kind == Condition::Kind::fixed_loop)
    text += fmt::format(" ({} passes)", row.counts.at(need.index));
  return text;
}

std::string listed_levels(const Design& design, const program::State& state) {
  std::string text;
  for (const Line& line : design.lines) {
    const char level = (state.keep >> line.bit & 1) != 0   ? '-'
                       : (state.word >> line.bit & 1) != 0 ? '1'
                                                           : '0';
    text += fmt::format(" {:<{}}", level, count_code_points(line.name));
  }
  return text;
}

std::string listing_text(const Design& design, const std::string& name, const AssembledTable& assembled) {
  std::string text = fmt::format("{}: {}, table format {}. A level of - keeps the one before.\n\n", name,
                                 memory_size_text(assembled.memory), table_format);
  const std::size_t digits = std::max<std::size_t>(assembled.memory.hex_row(0).size(), 4);
  text += fmt::format("{:>5}  {:<{}} ", "row", "bits", digits);
  for (const Line& line : design.lines) text += " " + line.name;
  text += "  meaning\n";
  for (std::size_t address = 0; address < assembled.table.rows.size(); ++address) {
    const TableRow& row = assembled.table.rows[address];
    text += fmt::format("{:>5}  {:<{}} {}  {}  # {}\n", address, assembled.memory.hex_row(address), digits,
                        listed_levels(design, row.state), row_meaning(row), printable(row.label));
  }
  return text;
}

}  // namespace

std::string row_meaning(const TableRow& row) {
  std::string text = count_of(row.state.ticks, "tick");
  if (row.calls) text += fmt::format("; link{} = {}", *row.calls, row.link);
  for (const RowExit& exit : row.exits) {
    std::vector<std::string> needs;
    for (const Condition& need : exit.needs) needs.push_back(condition_text(row, need));
    text += fmt::format("; to {} if {}", exit.target, join_words(needs));
  }
  text += row.exits.empty() ? "; " : "; else ";
  if (row.returns) return text + fmt::format("to link{}", *row.returns);
  return text + (row.ends ? "next cycle" : fmt::format("to {}", row.next));
}

std::string memory_size_text(const Memory& memory) {
  return fmt::format("{} of {}, {}", count_of(static_cast<std::int64_t>(memory.depth()), "row"),
                     count_of(memory.width(), "bit"), count_of(std::ssize(memory.bytes()), "byte"));
}

BuildResult describe_table(const Design& design, const std::string& name, const AssembledTable& assembled) {
  const Layout& layout = assembled.layout;
  BuildResult result{.files = {{name + ".lst", listing_text(design, name, assembled)},
                               {name + ".layout", layout_text(design, layout, assembled.table.wiring)}},
                     .summary = {"table: " + memory_size_text(assembled.memory)}};
  if (layout.writable)
    result.summary.push_back(fmt::format("RAM: {} rows", std::size_t{1} << layout.address_bits));
  return result;
}

}  // namespace phic::fpga::tables
