#include "compiler/simulate/counting_grabber.hpp"

namespace phic::simulate {
namespace {

// What the output held at a pixel clock, which is not before the first line. Between lines it is empty.
GrabbedLine::Sample sample_at_clock(const std::vector<GrabbedLine>& lines, std::int64_t clock) {
  const GrabbedLine& line = *std::prev(std::ranges::upper_bound(lines, clock, {}, &GrabbedLine::start));
  const auto offset = static_cast<std::size_t>(clock - line.start);
  if (offset < line.lead_in.size()) return line.lead_in[offset];
  const std::size_t column = offset - line.lead_in.size();
  return column < line.samples.size() ? line.samples[column] : GrabbedLine::Sample{};
}

}  // namespace

std::vector<GrabbedLine> cut_by_count(const std::vector<GrabbedLine>& lines, std::int64_t line_clocks,
                                      std::int64_t columns) {
  std::vector<GrabbedLine> cut;
  for (const GrabbedLine& line : lines) {
    const std::int64_t first =
        lines.front().start + std::ssize(lines.front().lead_in) + std::ssize(cut) * line_clocks;
    cut.push_back({.origin = line.origin, .rows = line.rows});
    for (std::int64_t column = 0; column < columns; ++column)
      cut.back().samples.push_back(sample_at_clock(lines, first + column));
  }
  return cut;
}

}  // namespace phic::simulate
