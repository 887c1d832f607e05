#include "dsl/importers/lsst/chart_writer.hpp"

namespace phic::lsst {
namespace {

constexpr std::string_view slices_keyword = "slices ";
constexpr std::size_t slice_indent = 2;

std::string slice_duration(const Table::Row& row, const Names& names) {
  const Expression& duration = row.slice->duration;
  const std::string written = names.in_phi(duration);
  if (row.off_grid) return "floor(" + written + ")";
  if (!row.in_ticks) return written;
  if (duration.kind == Expression::Kind::literal) return written + " tick";
  return duration.kind == Expression::Kind::operation ? "(" + written + ") * tick" : written + " * tick";
}

// Each value stands under the last letter of its line's name.
void write_slices(PhiText& text, const Program& program, const Table& table, const Names& names,
                  const std::vector<unsigned>& columns) {
  std::size_t width = slices_keyword.size();
  for (const Table::Row& row : table.rows) {
    width = std::max(width, slice_indent + slice_duration(row, names).size() + 2);
  }
  std::vector<std::string> heads;
  std::string head = fmt::format("{:{}}", slices_keyword, width);
  for (const unsigned bit : columns) {
    heads.push_back(names.of(**std::ranges::find(program.outputs, bit, &Clock::bit)));
    head += (heads.size() > 1 ? ", " : "") + heads.back();
  }
  text.open(head, table.function->table_comments);
  for (const Table::Row& row : table.rows) {
    std::string line = fmt::format("{:{}}", slice_duration(row, names) + ":", width - slice_indent);
    for (std::size_t column = 0; column < columns.size(); ++column) {
      line += fmt::format("{}{:>{}}", column > 0 ? ", " : "", is_set(row.outputs, columns[column]) ? 1 : 0,
                          heads[column].size());
    }
    text.add(line + ";", row.slice->comments);
  }
  text.close();
}

}  // namespace

void write_chart(PhiText& text, const Program& program, const Table& table, const Names& names) {
  const std::vector<unsigned> columns =
      table.columns.empty() ? std::vector{program.outputs.front()->bit} : table.columns;
  text.open("chart " + names.of(*table.function), table.function->comments);
  write_slices(text, program, table, names, columns);
  text.add(table.function->held_comments);
  for (const bool high : {true, false}) {
    std::string lines;
    for (const Clock* clock : program.outputs) {
      if (std::ranges::count(columns, clock->bit) > 0) continue;
      if (is_set(table.rows.front().outputs, clock->bit) != high) continue;
      lines += (lines.empty() ? "" : ", ") + names.of(*clock);
    }
    if (!lines.empty()) text.add(lines + (high ? ": high;" : ": low;"));
  }
  text.close();
  text.blank_line();
}

}  // namespace phic::lsst
