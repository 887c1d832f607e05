#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/formats/text_lines.hpp"
#include "compiler/formats/variable.hpp"

namespace phic::formats {

// What the start of a text table shows. No maker's layout is known as such: the data are the rows of numbers,
// the names and units are the rows above them, and anything else that has a key and a value is a setting.
struct TableLayout {
  struct Column {
    std::size_t cell = 0;
    Variable variable;
    std::optional<double> volts;  // in one of its units, if it has one
    int radix = 0;                // of a bus; 0 if the file does not show it
    bool is_signed = false;
  };

  char separator = ',';
  char line_end = '\n';
  std::size_t header_lines = 0;
  std::size_t first_cell = 0;  // that is a number in every row of data
  std::size_t width = 0;       // of such a row, in cells
  std::vector<Column> columns;

  std::optional<std::size_t> time_cell;
  std::optional<double> time_unit;  // seconds; empty if the times count samples, or the file leaves it open
  bool counts_samples = false;
  std::string time_name;
  std::optional<std::size_t> window_cell;  // counts the samples since each trigger
  double start = 0;                        // seconds, of sample 0
  std::optional<double> interval;          // as the file states it
  // Times are printed to this step, or to this share of their size, whichever is coarser.
  double finest_step = 1;
  double finest_share = 1;
  bool lists_changes = false;  // it has a row only where a logic level changes
};

// `text` is the start of the file, or all of it. Throws a UsageError if it has no rows of numbers.
TableLayout find_table_layout(const std::string& name, std::string_view text, bool is_whole);

}  // namespace phic::formats
