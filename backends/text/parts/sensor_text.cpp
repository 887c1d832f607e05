#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "backends/text/parts/limit_lines.hpp"
#include "backends/text/parts/part_text.hpp"
#include "dsl/wording.hpp"

namespace phic::text::parts {
namespace {

using Variants = std::vector<Sensor>;

// " (with substrate = external)": the options that all of `some` share. Empty if they are every variant.
std::string shared_options(const Variants& variants, const std::set<std::size_t>& some) {
  std::vector<std::string> shared;
  for (std::size_t i = 0; i < variants.front().options.size(); ++i) {
    const SensorOption& option = variants[*some.begin()].options[i];
    const auto agrees = [&](std::size_t other) { return variants[other].options[i].chosen == option.chosen; };
    if (option.values.size() > 1 && std::ranges::all_of(some, agrees)) {
      shared.push_back(fmt::format("{} = {}", option.name, option.chosen));
    }
  }
  return shared.empty() ? "" : fmt::format(" (with {})", join_words(shared));
}

std::string pin_flag_text(const Variants& variants, std::size_t pin, bool SensorPin::*flag,
                          std::string_view name) {
  std::set<std::size_t> flagged;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    if (variants[i].pins[pin].*flag) flagged.insert(i);
  }
  return flagged.empty() ? "" : fmt::format("; {}{}", name, shared_options(variants, flagged));
}

std::string pin_role_text(const SensorPin& pin) {
  if (pin.role == PinRole::rail) return "rail";
  if (pin.role == PinRole::ground) return "0 V";
  if (pin.role == PinRole::other) return "not in a design";
  std::string text;
  for (const std::string& level : pin.levels) text += (text.empty() ? "" : "/") + level;
  return text;
}

std::string pins_section(const Variants& variants) {
  std::vector<std::vector<std::string>> rows;
  for (const SensorPin& pin : variants.front().pins) {
    std::string about = pin.description +
                        pin_flag_text(variants, rows.size(), &SensorPin::ac_coupled, "sits on a bias") +
                        pin_flag_text(variants, rows.size(), &SensorPin::optional, "checked only if given");
    if (about.starts_with("; ")) about.erase(0, 2);
    rows.push_back({pin.name, join_words(pin.aliases, "or"), pin_role_text(pin), about});
  }
  return "\nPins\n" + aligned_table(rows);
}

std::string options_section(const Sensor& sensor) {
  std::vector<std::vector<std::string>> rows;
  for (const SensorOption& option : sensor.options) {
    std::vector<std::string> values = option.values;
    values.front() += " (default)";
    rows.push_back({option.name, join_words(values, "or"), option.description});
  }
  return rows.empty() ? "" : "\nOptions\n" + aligned_table(rows);
}

std::string geometry_section(const Sensor& sensor) {
  if (!sensor.structure) return "\nGeometry\n  not described, so the movement of charge is not checked\n";
  const Structure& structure = *sensor.structure;
  std::vector<std::string> outputs;
  for (const Structure::Register& each : structure.registers) {
    for (const Structure::Output& output : each.outputs) outputs.push_back(output.pin);
  }
  std::vector<std::vector<std::string>> rows{
      {"rows", structure.rows.in_words()},
      {structure.width() > structure.columns.picture ? "columns of an output" : "columns",
       structure.columns.in_words()}};
  for (const Structure::Section& each : structure.sections)
    rows.push_back(
        {each.store ? "in the store, passes" : "charge passes", join_words(each.cell, "and then")});
  rows.push_back({"outputs", join_words(outputs)});
  if (!structure.mosaic.empty()) rows.push_back({"filters", join_words(structure.mosaic, "and then")});
  if (!structure.inferred.empty()) rows.push_back({"inferred", structure.inferred});
  return "\nGeometry\n" + aligned_table(rows);
}

// One limit as the file gives it, and the variants in which it holds.
struct ListedLimit {
  std::vector<LimitLine> lines;
  std::set<std::size_t> variants;
};

// In the file's order.
std::map<Span, ListedLimit> gather_limits(const Variants& variants, bool checked) {
  std::map<Span, ListedLimit> limits;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    for (LimitLine& line : limit_lines(variants[i])) {
      if (line.checked != checked) continue;
      ListedLimit& limit = limits[line.citation.span];
      limit.variants.insert(i);
      if (limit.variants.size() == 1) limit.lines.push_back(std::move(line));
    }
  }
  return limits;
}

// Subjects that have the same figures share a line.
std::vector<std::string> merge_subjects(const std::vector<LimitLine>& lines) {
  std::vector<std::string> texts;
  std::map<std::string, std::vector<std::string>> subjects;
  for (const LimitLine& line : lines) {
    if (!subjects.contains(line.text)) texts.push_back(line.text);
    subjects[line.text].push_back(line.subject);
  }
  for (std::string& text : texts) {
    const std::string subject = join_words(subjects[text]);
    if (!subject.empty()) text = fmt::format("{}: {}", subject, text);
  }
  return texts;
}

std::string limits_section(const Variants& variants, bool checked) {
  std::string text;
  Citation last;
  for (const auto& [span, limit] : gather_limits(variants, checked)) {
    const Citation& citation = limit.lines.front().citation;
    if (citation.table != last.table) text += fmt::format("  {}\n", citation.table);
    if (citation.table != last.table || citation.row != last.row)
      text += fmt::format("    {}\n", citation.row);
    for (const std::string& line : merge_subjects(limit.lines)) {
      text += fmt::format("      {}{}\n", printable(line), shared_options(variants, limit.variants));
    }
    last = citation;
  }
  if (text.empty()) return text;
  return (checked ? "\nLimits, by table and row\n" : "\nNot checked\n") + text;
}

}  // namespace

std::string sensor_text(const std::vector<Sensor>& variants) {
  const Sensor& sensor = variants.front();
  return printable_lines(fmt::format("{}\n", sensor.description.empty()
                                                 ? sensor.name
                                                 : sensor.name + ": " + sensor.description) +
                         pins_section(variants) + options_section(sensor) + geometry_section(sensor) +
                         limits_section(variants, true) + limits_section(variants, false));
}

}  // namespace phic::text::parts
