#include <algorithm>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "backends/text/parts/limit_lines.hpp"
#include "backends/text/parts/part_text.hpp"
#include "dsl/wording.hpp"

namespace phic::text::parts {
namespace {

std::string driver_time_text(const Range& range) {
  const std::string text = range_in_words(range, "s");
  return text.empty() ? "unknown: the design must give it" : text;
}

std::string driver_inputs_text(const DriverChip::Output& output, const DriverChip::State& state) {
  std::vector<std::string> values;
  for (std::size_t i = 0; i < output.inputs.size(); ++i) {
    values.push_back(fmt::format("{} = {}", output.inputs[i], state.inputs[i] ? 1 : 0));
  }
  return join_words(values);
}

// One cell for each column of the datasheet.
template <typename Text>
std::vector<std::string> driver_figure_row(const DriverChip::Output& output, std::string name, Text text) {
  std::vector<std::string> row{std::move(name)};
  for (const DriverChip::Column& column : output.columns) row.push_back(text(column));
  return row;
}

std::string driver_output_text(const DriverChip::Output& output) {
  using Column = DriverChip::Column;
  std::vector<std::vector<std::string>> rows;
  const auto add = [&](std::string name, auto text) {
    rows.push_back(driver_figure_row(output, std::move(name), text));
  };
  for (const DriverChip::State& state : output.states) {
    rows.push_back({"at " + state.supply, driver_inputs_text(output, state)});
  }
  if (!output.columns.front().name.empty()) add("with", [](const Column& each) { return each.name; });
  for (std::size_t i = 0; i + 1 < output.states.size(); ++i) {
    const std::string& lower = output.states[i].supply;
    const std::string& upper = output.states[i + 1].supply;
    add(fmt::format("rise, {} to {}", lower, upper),
        [&](const Column& each) { return driver_time_text(each.transitions[i].rise); });
    add(fmt::format("fall, {} to {}", upper, lower),
        [&](const Column& each) { return driver_time_text(each.transitions[i].fall); });
  }
  add("delay, rising", [](const Column& each) { return driver_time_text(each.rise_delay); });
  add("delay, falling", [](const Column& each) { return driver_time_text(each.fall_delay); });
  for (std::size_t i = 0; i < output.states.size(); ++i) {
    const auto ohms = [&](const Column& each) { return range_in_words(each.resistances[i], "ohm"); };
    if (!ohms(output.columns.front()).empty()) add("resistance to " + output.states[i].supply, ohms);
  }
  if (output.test_load > 0) rows.push_back({"times are into", format_si(output.test_load, "F")});
  if (output.delay_end != 0.5)
    rows.push_back({"delays end at", format_si(output.delay_end, "%") + " of the edge"});
  return fmt::format("\nOutput {}{}\n{}", output.name, output.ac_coupled ? ", through a capacitor" : "",
                     aligned_table(rows));
}

// In the file's order.
std::string driver_rows_text(std::string_view heading, std::vector<LimitLine> lines) {
  std::ranges::stable_sort(lines, {}, [](const LimitLine& line) { return line.citation.span; });
  std::string text;
  Citation last;
  for (const LimitLine& line : lines) {
    const Citation& citation = line.citation;
    if (citation.table != last.table) text += fmt::format("  {}\n", citation.table);
    if (citation.table != last.table || citation.row != last.row)
      text += fmt::format("    {}\n", citation.row);
    text +=
        fmt::format("      {}{}{}\n", line.subject, line.subject.empty() ? "" : ": ", printable(line.text));
    last = citation;
  }
  return text.empty() ? text : fmt::format("\n{}\n{}", heading, text);
}

std::string driver_tables_text(const DriverChip& chip) {
  std::vector<LimitLine> checked;
  std::vector<LimitLine> unchecked;
  for (const DriverChip::SupplyLimit& row : chip.supply_limits)
    checked.push_back({row.citation, row.subject, range_in_words(row.range, "V")});
  for (const DriverChip::CitedRange& row : chip.frequencies)
    checked.push_back({row.citation, "each output", range_in_words(row.range, "Hz")});
  for (const DriverChip::CitedRange& row : chip.temperatures)
    checked.push_back({row.citation, "", range_in_words(row.range, "°C")});
  for (const UncheckedRow& row : chip.unchecked) unchecked.push_back({row.citation, "", row.reason});
  return driver_rows_text("Limits, by table and row", checked) + driver_rows_text("Not checked", unchecked);
}

bool is_in_a_table(const DriverChip& chip, const std::string& supply) {
  return std::ranges::any_of(chip.supply_limits, [&](const DriverChip::SupplyLimit& row) {
    return std::ranges::any_of(row.weights, [&](const auto& term) { return term.first == supply; });
  });
}

}  // namespace

std::string driver_text(const DriverChip& chip) {
  std::vector<std::vector<std::string>> supplies;
  for (const DriverChip::Supply& supply : chip.supplies) {
    std::string range = range_in_words(supply.range, "V");
    if (!supply.range.min && !supply.range.max && !is_in_a_table(chip, supply.name))
      range = (range.empty() ? "unknown" : range) + "; not checked";
    if (range.empty()) range = "see the limits below";
    supplies.push_back({supply.name, range});
  }
  std::string text = fmt::format("{}{}{}\n\nSupplies\n{}", chip.name, chip.description.empty() ? "" : ": ",
                                 chip.description, aligned_table(supplies));
  for (const DriverChip::Output& output : chip.outputs) text += driver_output_text(output);
  return printable_lines(text + driver_tables_text(chip));
}

}  // namespace phic::text::parts
