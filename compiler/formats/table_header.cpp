#include "compiler/formats/table_header.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "dsl/text_file.hpp"
#include "dsl/wording.hpp"

namespace phic::formats {
namespace {

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, to_lower(text)) > 0;
}

std::string_view without_comment_sign(std::string_view text) {
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  return trimmed(text.substr(std::min(text.find_first_not_of("#;% \""), text.size())));
}

// "(us)" is "us", and "Radix - HEX" is "HEX".
std::string_view bare_unit(std::string_view text) {
  constexpr std::string_view radix = "Radix - ";
  if (text.starts_with(radix)) text.remove_prefix(radix.size());
  if (text.starts_with("in ")) text.remove_prefix(3);
  const bool is_bracketed = text.size() > 1 && (text.front() == '(' || text.front() == '[');
  return is_bracketed ? trimmed(text.substr(1, text.size() - 2)) : text;
}

int radix_named(std::string_view unit) {
  if (is_one_of(unit, {"binary", "logic"})) return 2;
  if (is_one_of(unit, {"unsigned", "signed"})) return 10;
  if (is_one_of(unit, {"octal"})) return 8;
  return is_one_of(unit, {"hex"}) ? 16 : 0;
}

bool is_other_unit(std::string_view unit) {
  return is_one_of(unit, {"a", "ma", "ua", "amp", "ampere", "w", "mw", "db", "dbv", "dbm", "hz"});
}

bool is_setting_unit(std::string_view unit) { return time_unit(unit) || frequency_unit(unit); }

bool is_unit(std::string_view text) {
  const std::string_view unit = bare_unit(text);
  return time_unit(unit) || volt_unit(unit) || radix_named(unit) != 0 || is_other_unit(unit) ||
         is_one_of(unit, {"sequence", "samples", "value"});
}

// Channels may be called A or V, so a row of units has more than that, or follows a row of names.
bool is_row_of_units(const Cells& row, const TableLayout& layout) {
  std::size_t units = 0;
  std::size_t others = 0;
  for (std::size_t cell = layout.first_cell; cell < std::min(row.size(), layout.width); ++cell) {
    if (is_unit(row[cell])) {
      ++units;
    } else if (!is_one_of(row[cell], {"", "-"}) &&
               !(cell == layout.first_cell && is_one_of(row[cell], {"time"}))) {
      ++others;
    }
  }
  return units > others && !(row.size() == 2 && is_one_of(row[0], {"time"}) && row[1].size() == 1);
}

bool is_row_of_names(const Cells& row, std::string_view line, const TableLayout& layout) {
  if (row.size() < layout.width || row[layout.width - 1].empty()) return false;
  const bool is_comment = without_comment_sign(line).size() < trimmed(line).size() && !row.front().empty();
  return !is_comment || line.find(": ") == line.npos;
}

}  // namespace

TableHeader::TableHeader(const std::vector<Cells>& rows, const std::vector<std::string_view>& lines,
                         const TableLayout& layout)
    : titles_(layout.width), names_(layout.width), units_(layout.width) {
  const Cells* units = nullptr;
  bool has_passed_names = false;
  for (std::size_t index = layout.header_lines; index-- > 0;) {
    Cells row = rows[index];
    if (std::ranges::all_of(row, &std::string_view::empty)) continue;
    row.front() = without_comment_sign(row.front());
    if (layout.separator == ' ' && row.front().empty()) row.erase(row.begin());
    if (!has_passed_names && units == nullptr && is_row_of_units(row, layout)) {
      units = &rows[index];
      for (std::size_t cell = 0; cell < std::min(row.size(), layout.width); ++cell)
        units_[cell] = bare_unit(row[cell]);
      continue;
    }
    if (!std::exchange(has_passed_names, true) && is_row_of_names(row, lines[index], layout))
      take_titles(row, units);
    take_settings(row, lines[index]);
  }
  for (std::size_t index = layout.header_lines; layout.first_cell >= 2 && index < rows.size(); ++index) {
    if (rows[index].size() >= 2) take_setting(rows[index][0], rows[index][1]);
  }
  take_axis_units(layout.first_cell);
}

// A column with no unit of its own has that of its axis.
void TableHeader::take_axis_units(std::size_t first_cell) {
  const auto unit_of = [&](std::string_view key) {
    const std::string* text = setting({key});
    return text == nullptr ? std::string() : text->substr(text->rfind(':') + 1);
  };
  const std::string across = unit_of("horizontalunits");
  const std::string up = unit_of("verticalunits");
  const bool has_times =
      is_time(first_cell) || (names_[first_cell].empty() && units_.size() > first_cell + 1);
  for (std::size_t cell = first_cell; cell < units_.size(); ++cell) {
    if (!units_[cell].empty()) continue;
    if (cell == first_cell && has_times && time_unit(across)) units_[cell] = across;
    if (cell > first_cell && !is_time(cell) && volt_unit(up)) units_[cell] = up;
  }
}

// Past the data, a name may head a setting.
void TableHeader::take_titles(const Cells& row, const Cells* units) {
  for (std::size_t cell = 0; cell < row.size(); ++cell) {
    if (cell < names_.size()) {
      take_title(cell, row[cell]);
    } else if (units != nullptr && cell < units->size()) {
      take_setting(row[cell], (*units)[cell]);
    }
  }
}

// "Channel 1 (V)", "Time[s]", "time/ms", "t_ns".
void TableHeader::take_title(std::size_t cell, std::string_view title) {
  titles_[cell] = names_[cell] = decode_text(title);
  const std::size_t open = title.find_last_of(title.ends_with(')') || title.ends_with(']') ? "([" : "/_ ");
  if (open == title.npos || open == 0 || title.starts_with("V(") || title.starts_with("v(")) return;
  const bool is_bracketed = title[open] == '(' || title[open] == '[';
  const std::string_view unit = is_bracketed ? bare_unit(title.substr(open)) : title.substr(open + 1);
  const std::string_view name = trimmed(title.substr(0, open));
  if (is_bracketed ? !is_unit(unit)
                   : !(time_unit(unit) && is_one_of(name, {"time", "time in", "t", "timestamp"})) &&
                         to_lower(unit) != "mv")
    return;
  names_[cell] = decode_text(name);
  units_[cell] = unit;
}

void TableHeader::take_setting(std::string_view key, std::string_view value) {
  std::string letters = to_lower(key.substr(0, key.find_first_of("([")));
  std::erase_if(letters, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0; });
  if (letters.empty() || trimmed(value).empty()) return;
  // "Sample Interval (ns)"
  const std::string_view unit = bare_unit(trimmed(key.substr(std::min(key.find_first_of("(["), key.size()))));
  settings_.emplace(std::move(letters),
                    std::string(trimmed(value)) + std::string(is_setting_unit(unit) ? unit : ""));
}

// "key,value", "key: value", or several of "key = value".
void TableHeader::take_settings(const Cells& row, std::string_view line) {
  if (const std::size_t colon = line.find(':'); !row.empty() && row.front().find(':') != line.npos)
    take_setting(line.substr(0, colon), line.substr(colon + 1));
  if (row.size() > 1)
    take_setting(
        row[0],
        std::string(row[1]) +
            std::string(row.size() > 2 && is_setting_unit(row[2]) && parse_number(row[1]) ? row[2] : ""));
  for (const std::string_view cell : row) {
    if (const std::size_t equals = cell.find('='); equals != cell.npos)
      take_setting(cell.substr(0, equals), cell.substr(equals + 1));
  }
}

const std::string* TableHeader::setting(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    if (const auto found = settings_.find(key); found != settings_.end()) return &found->second;
  }
  return nullptr;
}

Variable TableHeader::variable(std::size_t cell) const {
  Variable variable{.name = names_[cell], .alias = titles_[cell]};
  variable.split_range(0);
  if (to_lower(variable.name).starts_with("v(") && variable.name.ends_with(')'))
    variable.alias = variable.name.substr(2, variable.name.size() - 3);
  return variable;
}

bool TableHeader::is_time(std::size_t cell) const {
  return !is_one_of(units_[cell], {"sequence", "samples"}) &&
         (is_one_of(names_[cell], {"time", "timestamp"}) || is_one_of(units_[cell], {"time"}) ||
          (cell == 0 && is_one_of(names_[cell], {"t"})));
}

bool TableHeader::is_index(std::size_t cell) const {
  return is_one_of(units_[cell], {"sequence", "samples"}) ||
         is_one_of(names_[cell], {"index", "sample", "sample in buffer"});
}

bool TableHeader::is_axis(std::size_t cell) const {
  return is_one_of(names_[cell], {"x", "x-axis", "source"});
}

bool TableHeader::is_other_quantity(std::size_t cell) const {
  return is_other_unit(units_[cell]) ||
         (to_lower(names_[cell]).starts_with("i(") && names_[cell].ends_with(')'));
}

int TableHeader::radix(std::size_t cell) const { return radix_named(units_[cell]); }

std::vector<std::string> TableHeader::listed_names() const {
  const std::string* list = setting({"channels", "source"});
  if (list == nullptr) return {};
  Cells cells;
  split_cells(*list, ',', cells);
  std::erase(cells, "");
  return {cells.begin(), cells.end()};
}

double TableHeader::start() const {
  const std::string* text = setting({"start", "t0", "xorigin"});
  const double start = text == nullptr ? 0 : parse_number(*text).value_or(0);
  return std::isfinite(start) ? start : 0;
}

// A value may have a channel's name before it, and empty cells after it.
std::optional<double> TableHeader::interval() const {
  const auto measure = [](const std::string* text, auto unit) -> std::optional<double> {
    if (text == nullptr) return std::nullopt;
    const std::string_view value = std::string_view(*text).substr(0, text->find_last_not_of(",;\t\"") + 1);
    const std::size_t start = value.find_first_not_of(",;\t ", value.rfind(':') + 1);
    return parse_measure(value.substr(std::min(start, value.size())), unit);
  };
  if (const auto interval =
          measure(setting({"sampleinterval", "timeinterval", "samplinginterval", "sampleperiod",
                           "samplingperiod", "increment", "xincrement", "tinc"}),
                  time_unit))
    return interval;
  const auto rate = measure(setting({"samplerate", "samplingrate", "metasamplerate"}), frequency_unit);
  return rate ? std::optional(1 / *rate) : std::nullopt;
}

}  // namespace phic::formats
