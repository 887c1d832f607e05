#pragma once

#include <map>
#include <string>
#include <vector>

#include "compiler/formats/table_layout.hpp"

namespace phic::formats {

// The names, units and settings above a table's data, or beside them.
class TableHeader {
 public:
  // `rows` are the cells of `lines`. Of the layout, only where the data lie must be known.
  TableHeader(const std::vector<Cells>& rows, const std::vector<std::string_view>& lines,
              const TableLayout& layout);

  // These two are empty if the file gives none.
  const std::string& name(std::size_t cell) const { return names_[cell]; }
  const std::string& unit(std::size_t cell) const { return units_[cell]; }
  Variable variable(std::size_t cell) const;
  bool is_time(std::size_t cell) const;
  bool is_index(std::size_t cell) const;
  // "X", which may be either.
  bool is_axis(std::size_t cell) const;
  // Such as a current.
  bool is_other_quantity(std::size_t cell) const;
  // 0 if the file gives none.
  int radix(std::size_t cell) const;

  std::vector<std::string> listed_names() const;
  double start() const;
  std::optional<double> interval() const;

 private:
  void take_axis_units(std::size_t first_cell);
  void take_titles(const Cells& row, const Cells* units);
  void take_title(std::size_t cell, std::string_view title);
  void take_setting(std::string_view key, std::string_view value);
  void take_settings(const Cells& row, std::string_view line);
  const std::string* setting(std::initializer_list<std::string_view> keys) const;

  std::vector<std::string> titles_;
  std::vector<std::string> names_;
  std::vector<std::string> units_;
  std::map<std::string, std::string, std::less<>> settings_;  // keys are letters and digits, in lower case
};

}  // namespace phic::formats
