#include "backends/fpga/tables/layout_file.hpp"

#include <charconv>
#include <sstream>
#include <utility>

#include <fmt/core.h>

#include "dsl/diagnostic.hpp"
#include "dsl/text_file.hpp"

namespace phic::fpga::tables {
namespace {

// The lines of a layout file, less comments, each with single spaces between its words.
std::vector<std::string> layout_statements(const std::string& text) {
  std::vector<std::string> statements;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line.substr(0, line.find('#')));
    std::string statement;
    for (std::string word; words >> word;) statement += (statement.empty() ? "" : " ") + word;
    if (!statement.empty()) statements.push_back(statement);
  }
  return statements;
}

// Takes the line `name NUMBER` out of the file's statements.
std::uint64_t take_layout_number(LayoutFile& file, std::string_view name, std::uint64_t least,
                                 std::uint64_t most) {
  const std::string start = std::string(name) + " ";
  const auto found =
      std::ranges::find_if(file.wiring, [&](const auto& line) { return line.starts_with(start); });
  if (found == file.wiring.end()) {
    throw UsageError(fmt::format("{} is not a whole layout file: it has no line `{} N`", file.path, name));
  }
  std::string_view digits = std::string_view(*found).substr(start.size());
  const bool is_hex = digits.starts_with("0x");
  if (is_hex) digits.remove_prefix(2);
  std::uint64_t value = 0;
  const auto [end, fault] = std::from_chars(digits.begin(), digits.end(), value, is_hex ? 16 : 10);
  if (fault != std::errc{} || end != digits.end() || value < least || value > most) {
    const std::string allowed =
        least == most ? std::to_string(least) : fmt::format("from {} to {}", least, most);
    throw UsageError(fmt::format("{}: `{}` must be {}", file.path, name, allowed));
  }
  file.wiring.erase(found);
  return value;
}

}  // namespace

std::string input_count_text(const Design& design, const Count& count) {
  const std::string& input = design.inputs[count.source].name;
  if (count.sign < 0) return fmt::format("{} - {}", count.offset, input);
  const std::string offset = std::to_string(count.offset);
  if (count.offset < 0) return input + " - " + offset.substr(1);
  return count.offset == 0 ? input : input + " + " + offset;
}

std::string field_bits_text(Field field) {
  return field.bits == 1 ? std::to_string(field.at) : fmt::format("{}:{}", field.end() - 1, field.at);
}

std::vector<std::string> wiring_lines(const Design& design, const Wiring& wiring) {
  std::vector<std::string> lines;
  for (const Line& line : design.lines) {
    lines.push_back(fmt::format("line {} idle {}", line.name, design.word(design.idle()) >> line.bit & 1));
  }
  for (const Input& input : design.inputs) {
    lines.push_back(fmt::format("input {} in {}..{}", input.name, input.least, input.most));
  }
  for (const Trigger& trigger : design.triggers) lines.push_back("trigger " + trigger.name);
  for (std::size_t index = 0; index < wiring.input_counters.size(); ++index) {
    lines.push_back(
        fmt::format("input{} counts {}", index, input_count_text(design, wiring.input_counters[index])));
  }
  for (std::size_t index = 0; index < wiring.latches.size(); ++index) {
    lines.push_back(fmt::format("waiting{} for {}", index, design.triggers[wiring.latches[index]].name));
  }
  for (std::size_t row = 0; row < wiring.entries.size(); ++row) {
    lines.push_back(fmt::format("row {} begins mode {}", row, design.modes[wiring.entries[row].mode].name));
    std::string_view joint = "if";
    for (const Condition& need : wiring.entries[row].needs) {
      lines.back() += fmt::format(" {} some{}", std::exchange(joint, "and"), need.index);
    }
  }
  return lines;
}

std::string layout_text(const Design& design, const Layout& layout, const Wiring& wiring) {
  std::string text = fmt::format(
      "# The layout of a phic sequencer. `phic build --layout THIS_FILE` makes tables for it.\n"
      "format {}\nwritable {}\n\n# Sizes. Raise them before the sequencer is built, to leave room for later "
      "tables.\n",
      table_format, layout.writable ? 1 : 0);
  for (const LayoutSize& size : layout_sizes())
    text += fmt::format("{} {}\n", size.name, layout.*size.member);
  text +=
      fmt::format("keep_lines 0x{:X}\n\n# Wiring. Later designs must agree with it.\n", layout.keep_lines);
  for (const std::string& line : wiring_lines(design, wiring)) text += line + "\n";
  const RowFields fields(design, layout, wiring);
  text += fmt::format("\n# The {} bits of a row:\n", fields.width);
  for (const auto& [name, field] : fields.all)
    text += fmt::format("# {:>8}  {}\n", field_bits_text(field), name);
  return text;
}

LayoutFile read_layout_file(const std::string& path) {
  Sources sources;
  const FileId id = load_text_file(sources, path);
  LayoutFile file{.path = path, .wiring = layout_statements(sources.file(id).text)};
  take_layout_number(file, "format", table_format, table_format);
  file.layout.writable = take_layout_number(file, "writable", 0, 1) == 1;
  for (const LayoutSize& size : layout_sizes()) {
    file.layout.*size.member =
        static_cast<unsigned>(take_layout_number(file, size.name, size.least, size.most));
  }
  file.layout.keep_lines = take_layout_number(file, "keep_lines", 0, ~Word{0});
  return file;
}

}  // namespace phic::fpga::tables
