#include "compiler/simulate/counting_grabber.hpp"

#include <algorithm>

namespace phic::simulate {
namespace {

// Appends what the outputs held at a pixel clock. Between lines they are empty.
void append_clock(const std::vector<GrabbedLine>& lines, std::int64_t clock, std::size_t outputs,
                  GrabbedLine& to) {
  const auto next = std::ranges::upper_bound(lines, clock, {}, &GrabbedLine::start);
  const GrabbedLine& line = next == lines.begin() ? *next : *std::prev(next);
  const auto entry = static_cast<std::size_t>(clock - line.start);
  const bool is_recorded = entry < line.ends_sum.size();
  to.ends_sum.push_back(is_recorded && line.ends_sum[entry]);
  for (std::size_t output = 0; output < outputs; ++output)
    to.video.push_back(is_recorded ? line.video[entry * outputs + output] : 0);
}

}  // namespace

std::vector<GrabbedLine> cut_by_count(const std::vector<GrabbedLine>& lines, std::int64_t line_clocks,
                                      const Structure& structure) {
  std::vector<GrabbedLine> cut;
  for (const GrabbedLine& line : lines) {
    const std::int64_t first = lines.front().start + lines.front().lead + std::ssize(cut) * line_clocks;
    cut.push_back({.origin = line.origin, .rows = line.rows});
    for (std::int64_t column = 0; column < structure.columns.picture; ++column)
      append_clock(lines, first + column, structure.registers.front().outputs.size(), cut.back());
  }
  return cut;
}

}  // namespace phic::simulate
