#include "compiler/design/claim.hpp"

#include <array>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic {
inline namespace design {
namespace {

std::optional<Diagnostic> claimed_extent_fault(const Claim& claim, const Sensor& sensor,
                                               const std::string& noun, Claim::Window window,
                                               std::int64_t bin, std::int64_t available) {
  Diagnostic fault{.rule = "bad-value", .span = claim.span};
  const std::int64_t size = window.last - window.first + 1;
  if (window.last >= available) {
    fault.message = fmt::format("the picture of the {} has {}s 0..{}, so it has no {} {}", sensor.name, noun,
                                available - 1, noun, window.last);
    fault.help = "count from 0, without the dummy and black ones";
  } else if (bin > size) {
    fault.message =
        fmt::format("bin_{}s is {}, but the picture has only {}", noun, bin, count_of(size, noun));
  } else {
    return std::nullopt;
  }
  return fault;
}

}  // namespace

Claim Claim::at(const std::vector<std::int64_t>& inputs) const {
  Claim bound = *this;
  bound.terms.clear();
  Window down = rows.value_or(Window{});
  Window across = columns.value_or(Window{});
  const std::array figures{&down.first,     &down.last,         &across.first,  &across.last,
                           &bound.bin_rows, &bound.bin_columns, &bound.row_step};
  for (const Term& term : terms)
    *figures.at(static_cast<std::size_t>(term.figure)) += term.weight * (inputs[term.input] - term.initial);
  if (rows) bound.rows = down;
  if (columns) bound.columns = across;
  return bound;
}

Claim::Window Claim::rows_of(const Structure& structure) const {
  return rows.value_or(Window{0, structure.rows.picture - 1});
}

Claim::Window Claim::columns_of(const Structure& structure) const {
  return columns.value_or(Window{0, structure.width() - 1});
}

bool Claim::has_row(const Structure& structure, std::int64_t row) const {
  const Window window = rows_of(structure);
  return row >= window.first && row <= window.last &&
         (row_step <= bin_rows || (row - window.first) % row_step < bin_rows);
}

std::string picture_statement(const Claim& claim) {
  std::string text;
  if (claim.rows) text += fmt::format(" rows = {}..{};", claim.rows->first, claim.rows->last);
  if (claim.bin_rows > 1) text += fmt::format(" bin_rows = {};", claim.bin_rows);
  if (claim.bin_columns > 1) text += fmt::format(" bin_columns = {};", claim.bin_columns);
  if (claim.sweep) text += " sweep = true;";
  return text.empty() ? text : "picture {" + text + " }";
}

std::optional<Diagnostic> claim_fault(const Claim& claim, const Sensor& sensor) {
  if (!sensor.structure) return std::nullopt;
  const Structure& structure = *sensor.structure;
  if (auto fault = claimed_extent_fault(claim, sensor, "row", claim.rows_of(structure), claim.bin_rows,
                                        structure.rows.picture))
    return fault;
  return claimed_extent_fault(claim, sensor, "column", claim.columns_of(structure), claim.bin_columns,
                              structure.width());
}

}  // namespace design
}  // namespace phic
