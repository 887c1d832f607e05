#include "compiler/formats/table_layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/core.h>

#include "compiler/formats/table_header.hpp"
#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::formats {
namespace {

using Lines = std::vector<std::string_view>;

std::string_view cell_at(const Cells& row, std::size_t cell) { return cell < row.size() ? row[cell] : ""; }

bool is_empty_row(const Cells& row) { return std::ranges::all_of(row, &std::string_view::empty); }

Lines lines_of(std::string_view text, char end, bool is_whole) {
  Lines lines;
  for (std::size_t at = 0; at < text.size() && lines.size() < limits::table_preview_lines;) {
    const std::size_t stop = text.find(end, at);
    if (stop == text.npos && !is_whole) break;
    std::string_view line = text.substr(at, stop - at);
    if (line.ends_with('\r')) line.remove_suffix(1);
    lines.push_back(line);
    at = stop == text.npos ? text.size() : stop + 1;
  }
  return lines;
}

// The one under which most lines begin with two numbers or have them anywhere. A comma may be a decimal sign,
// so it wins no tie.
char find_separator(const Lines& lines) {
  char best = ',';
  std::ptrdiff_t most = 0;
  Cells cells;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const auto rows = std::ranges::count_if(lines, [&](std::string_view line) {
      split_cells(line, separator, cells);
      return std::ranges::count_if(cells,
                                   [](std::string_view each) { return parse_number(each).has_value(); }) > 1;
    });
    if (rows <= most + most / 2) continue;
    most = rows;
    best = separator;
  }
  return best;
}

class LayoutFinder {
 public:
  LayoutFinder(const std::string& name, std::string_view text, bool is_whole) : name_(name) {
    layout_.line_end = text.find('\n') == text.npos ? '\r' : '\n';
    lines_ = lines_of(text, layout_.line_end, is_whole);
    layout_.separator = find_separator(lines_);
    for (const std::string_view line : lines_) split_cells(line, layout_.separator, rows_.emplace_back());
  }

  TableLayout find() {
    find_data();
    const TableHeader header(rows_, lines_, layout_);
    layout_.start = header.start();
    layout_.interval = header.interval();
    find_time(header);
    for (std::size_t cell = layout_.first_cell; cell < layout_.width; ++cell) add_column(header, cell);
    name_columns(header);
    if (layout_.time_cell) find_precision(*layout_.time_cell);
    layout_.lists_changes = lists_changes();
    return std::move(layout_);
  }

 private:
  bool is_number(const Cells& row, std::size_t cell) const {
    return parse_number(cell_at(row, cell)).has_value();
  }

  // The later rows are surely data. The earlier ones are, from where they look alike.
  void find_data() {
    std::map<std::size_t, std::size_t> firsts;
    std::size_t counted = 0;
    for (std::size_t index = rows_.size(); index-- > 0 && counted < (rows_.size() + 1) / 2;) {
      std::size_t cell = 0;
      while (cell < rows_[index].size() && !is_number(rows_[index], cell)) ++cell;
      if (cell == rows_[index].size()) continue;
      ++firsts[cell];
      ++counted;
    }
    if (firsts.empty()) {
      throw UsageError(fmt::format(
          "{} has no rows of numbers, and is no VCD file; phic reads VCD, FST, CSV, sigrok and SPICE files",
          name_));
    }
    const std::size_t first = layout_.first_cell =
        std::ranges::max_element(firsts, {}, [](const auto& each) { return each.second; })->first;
    std::map<std::size_t, std::size_t> widths;
    for (const Cells& row : rows_) {
      std::size_t width = row.size();
      while (width > 0 && row[width - 1].empty()) --width;
      if (is_number(row, first)) ++widths[width];
    }
    layout_.width = std::ranges::max_element(widths, {}, [](const auto& each) { return each.second; })->first;
    // A row of text ends the header, if it is among the first few rows of numbers.
    for (std::size_t index = 0; index < rows_.size(); ++index) {
      const Cells& row = rows_[index];
      if (is_number(row, first) && row.size() >= layout_.width) {
        if (data_.empty()) layout_.header_lines = index;
        data_.push_back(&row);
      } else if (data_.size() < 2 && !is_empty_row(row) && widths[layout_.width] > 2) {
        data_.clear();
      }
    }
    if (data_.empty()) throw UsageError(fmt::format("{} has no rows of numbers that are alike", name_));
  }

  double value(std::size_t row, std::size_t cell) const {
    return parse_number((*data_[row])[cell]).value_or(NAN);
  }

  bool always(const auto& holds) const {
    for (std::size_t row = 1; row < data_.size(); ++row) {
      if (!holds(row)) return false;
    }
    return true;
  }

  bool counts_up(std::size_t cell) const {
    return data_.size() > 2 &&
           always([&](std::size_t row) { return value(row, cell) == value(row - 1, cell) + 1; });
  }

  // The levels of a logic line may only rise too.
  bool only_grows(std::size_t cell) const {
    const double first = value(0, cell);
    const double last = value(data_.size() - 1, cell);
    return last > first && !(first == 0 && last == 1 && is_whole_number(cell)) &&
           always([&](std::size_t row) { return value(row, cell) >= value(row - 1, cell); });
  }

  bool is_whole_number(std::size_t cell) const {
    return std::ranges::all_of(data_, [&](const Cells* row) {
      return (*row)[cell].find_first_of(".,eE") == std::string_view::npos;
    });
  }

  void find_time(const TableHeader& header) {
    for (std::size_t cell = layout_.first_cell; cell < layout_.width && !layout_.time_cell; ++cell) {
      if (!is_number(*data_.front(), cell) || !(time_unit(header.unit(cell)) || header.is_time(cell)))
        continue;
      layout_.time_cell = cell;
      layout_.time_unit = time_unit(header.unit(cell));
      if (!layout_.time_unit && header.unit(cell).empty() && !is_whole_number(cell)) layout_.time_unit = 1;
    }
    const std::size_t first = layout_.first_cell;
    if (!layout_.time_cell && !volt_unit(header.unit(first)) && layout_.width > first + 1) {
      layout_.counts_samples = counts_up(first) || header.is_index(first);
      if (layout_.counts_samples || only_grows(first)) layout_.time_cell = first;
      if (!layout_.counts_samples && !is_whole_number(first) &&
          (header.name(first).empty() || header.is_axis(first)))
        layout_.time_unit = 1;
    }
    if (layout_.time_cell) layout_.time_name = header.name(*layout_.time_cell);
  }

  // ngspice repeats the time before each vector.
  bool repeats_time(const TableHeader& header, std::size_t cell) const {
    const std::optional<std::size_t> time = layout_.time_cell;
    return time && (cell == *time || header.is_time(cell) ||
                    (data_.size() > 2 &&
                     always([&](std::size_t row) { return value(row, cell) == value(row, *time); })));
  }

  void add_column(const TableHeader& header, std::size_t cell) {
    if (to_lower(header.name(cell)) == "sample in window") layout_.window_cell = cell;
    if (repeats_time(header, cell) || layout_.window_cell == cell || header.is_other_quantity(cell)) return;
    TableLayout::Column& column = layout_.columns.emplace_back();
    column = {cell, header.variable(cell), volt_unit(header.unit(cell)), header.radix(cell)};
    column.is_signed = to_lower(header.unit(cell)) == "signed";
    column.variable.code = std::to_string(layout_.columns.size() - 1);
    const auto bits = static_cast<std::size_t>(column.variable.bits());
    column.variable.may_be_volts = bits == 1 && column.radix == 0;
    if (column.radix != 0 || bits == 1) return;
    const auto all_have = [&](std::size_t digits) {
      return std::ranges::all_of(data_, [&](const Cells* row) { return (*row)[cell].size() == digits; });
    };
    if (all_have(bits) || all_have((bits + 3) / 4)) column.radix = all_have(bits) ? 2 : 16;
  }

  // With no row of names, a setting may list them; or else they are numbered.
  void name_columns(const TableHeader& header) {
    const std::vector<std::string> listed = header.listed_names();
    for (std::size_t index = 0; index < layout_.columns.size(); ++index) {
      std::string& name = layout_.columns[index].variable.name;
      if (name.empty())
        name = listed.size() == layout_.columns.size() ? listed[index] : std::to_string(index + 1);
    }
  }

  void find_precision(std::size_t cell) {
    for (const Cells* row : data_) {
      const std::string_view text = (*row)[cell];
      const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
      const std::size_t point = mantissa.find_first_of(".,");
      const double exponent =
          mantissa.size() < text.size() ? parse_number(text.substr(mantissa.size() + 1)).value_or(0) : 0;
      const double step = std::pow(
          10, exponent - (point == text.npos ? 0 : static_cast<double>(mantissa.size() - point - 1)));
      const double size = std::abs(parse_number(text).value_or(0));
      if (size == 0) continue;
      layout_.finest_step = std::min(layout_.finest_step, step);
      layout_.finest_share =
          std::min(layout_.finest_share, step / std::pow(10, std::floor(std::log10(size))));
    }
  }

  // The last row may repeat the levels, to mark the end.
  bool lists_changes() const {
    const auto differs = [&](std::size_t row) {
      return row + 1 == data_.size() ||
             std::ranges::any_of(layout_.columns, [&](const TableLayout::Column& each) {
               return (*data_[row])[each.cell] != (*data_[row - 1])[each.cell];
             });
    };
    return layout_.time_cell && !layout_.counts_samples && always(differs);
  }

  const std::string& name_;
  TableLayout layout_;
  Lines lines_;
  std::vector<Cells> rows_;
  std::vector<const Cells*> data_;
};

}  // namespace

TableLayout find_table_layout(const std::string& name, std::string_view text, bool is_whole) {
  return LayoutFinder(name, text, is_whole).find();
}

}  // namespace phic::formats
