#include "backends/pictures/image/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "compiler/simulate/counting_grabber.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::image {
namespace {

// The register, and which of its outputs.
std::pair<std::size_t, std::size_t> find_output(const Structure& structure, const std::string& name) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < structure.registers.size(); ++index) {
    const std::vector<Structure::Output>& outputs = structure.registers[index].outputs;
    for (std::size_t output = 0; output < outputs.size(); ++output) {
      if (name.empty() || to_upper(outputs[output].pin) == to_upper(name)) return {index, output};
      names.push_back(outputs[output].pin);
    }
  }
  throw UsageError(unknown_choice("output", name, names));
}

}  // namespace

Layout::Layout(const Claim& claim, const Structure& structure)
    : claim_(claim),
      structure_(structure),
      rows_(claim.rows_of(structure)),
      columns_(claim.columns_of(structure)) {}

// A line goes by its last row, and a bin may reach past the window's end.
bool Layout::in_window(const simulate::GrabbedLine& line) const {
  const std::int64_t row = line.origin.row;
  return claim_.has_row(structure_, row) ||
         (row > rows_.last && row < rows_.last + std::min(claim_.bin_rows, line.rows));
}

bool Layout::is_picture(const simulate::GrabbedField& field) const {
  std::int64_t whole = 0;
  for (std::size_t index = 0; index < field.registers.size(); ++index) {
    const std::int64_t needed = std::ranges::max(sources(index), {}, &Source::nth).nth + 1;
    whole += std::ranges::count_if(field.registers[index], [&](const simulate::GrabbedLine& line) {
      return in_window(line) && !line.disturbed && line.columns() >= needed;
    });
  }
  const std::int64_t pitch = std::max(claim_.bin_rows * structure_.rows_per_cell(), claim_.row_step);
  return 2 * whole * pitch > rows_.last - rows_.first;
}

void Layout::cut_lines_by_count(Fields& fields, std::int64_t line_clocks) const {
  for (simulate::GrabbedField& field : fields) {
    for (std::vector<simulate::GrabbedLine>& lines : field.registers) {
      const auto first = std::ranges::find_if(lines, [&](const auto& line) { return in_window(line); });
      lines.erase(lines.begin(), first);
      lines = simulate::cut_by_count(lines, line_clocks, structure_);
    }
  }
}

// Each row goes to its place. Binned lines have no one place, so they follow in the order of their rows.
std::vector<Layout::Line> Layout::interleaved(const Fields& fields) const {
  std::map<std::int64_t, Line> by_row;
  for (const simulate::GrabbedField& field : fields) {
    for (std::size_t index = 0; index < field.registers.size(); ++index) {
      for (const simulate::GrabbedLine& line : field.registers[index]) {
        if (!in_window(line)) continue;
        // The last row may come both in a full bin and with black rows.
        Line& chosen = by_row[line.origin.row];
        if (chosen.grabbed == nullptr ||
            (chosen.grabbed->rows < claim_.bin_rows && line.rows > chosen.grabbed->rows))
          chosen = {&line, index};
      }
    }
  }
  std::int64_t claimed = 0;
  for (std::int64_t row = rows_.first; row <= rows_.last; ++row) {
    if (!claim_.has_row(structure_, row)) continue;
    ++claimed;
    if (claim_.bin_rows == 1) by_row.try_emplace(row);
  }
  std::vector<Line> lines;
  lines.reserve(by_row.size());
  for (const auto& [row, line] : by_row) lines.push_back(line);
  lines.resize(std::max(lines.size(), static_cast<std::size_t>(claimed / claim_.bin_rows)));
  return lines;
}

std::vector<Layout::Source> Layout::sources(std::size_t from_register) const {
  const std::int64_t each = structure_.columns.picture;
  std::vector<Source> found;
  for (std::int64_t column = columns_.first; column + claim_.bin_columns - 1 <= columns_.last;
       column += claim_.bin_columns) {
    const auto output = static_cast<std::size_t>(column / each);
    const bool is_mirrored = structure_.registers[from_register].outputs[output].mirrored;
    const std::int64_t from_far_side = std::max<std::int64_t>(each - column % each - claim_.bin_columns, 0);
    found.push_back({output, is_mirrored ? from_far_side : column % each});
  }
  return found;
}

// A bin is taken just before it is reset, and scaled so that it is as bright as a pixel.
std::uint8_t Layout::pixel(const simulate::GrabbedLine& line, Source source) const {
  const std::size_t outputs = structure_.registers.front().outputs.size();
  const std::int64_t end = line.lead + std::min(source.nth + claim_.bin_columns, line.columns());
  float video = 0;
  for (std::int64_t entry = std::max<std::int64_t>(line.lead + source.nth, 0); entry < end; ++entry) {
    video = line.video[static_cast<std::size_t>(entry) * outputs + source.output];
    if (line.ends_sum[static_cast<std::size_t>(entry)]) break;
  }
  const float mean = video / static_cast<float>(claim_.bin_rows * claim_.bin_columns);
  return static_cast<std::uint8_t>(std::lround(std::clamp(mean, 0.0F, 255.0F)));
}

simulate::Raster Layout::frame(const Fields& fields) const {
  std::vector<std::vector<Source>> columns;
  for (std::size_t index = 0; index < structure_.registers.size(); ++index) columns.push_back(sources(index));
  const std::vector<Line> lines = interleaved(fields);
  simulate::Raster image = simulate::Raster::black(std::ssize(columns.front()), std::ssize(lines), 1);
  for (std::int64_t y = 0; y < image.height; ++y) {
    const auto [grabbed, index] = lines[static_cast<std::size_t>(y)];
    for (std::int64_t x = 0; x < image.width && grabbed != nullptr; ++x)
      image.at(x, y) = pixel(*grabbed, columns[index][static_cast<std::size_t>(x)]);
  }
  return image;
}

simulate::Raster Layout::channel(const Fields& fields, std::int64_t field, const std::string& output) const {
  if (field > std::max<std::int64_t>(std::ssize(fields), 1)) {
    throw UsageError(
        fmt::format("there is no field {}: the frame has {}", field, count_of(std::ssize(fields), "field")));
  }
  const std::pair<std::size_t, std::size_t> place = find_output(structure_, output);
  std::vector<Source> columns = sources(place.first);
  const std::size_t wanted = output.empty() ? columns.front().output : place.second;
  std::erase_if(columns, [&](const Source& each) { return each.output != wanted; });
  if (columns.empty()) throw UsageError(fmt::format("none of the claimed columns comes out of {}", output));
  std::ranges::sort(columns, {}, &Source::nth);

  std::vector<const simulate::GrabbedLine*> lines;
  if (!fields.empty()) {
    for (const simulate::GrabbedLine& line :
         fields[static_cast<std::size_t>(field - 1)].registers[place.first]) {
      if (in_window(line)) lines.push_back(&line);
    }
  }
  simulate::Raster image =
      simulate::Raster::black(std::ssize(columns), std::max<std::int64_t>(std::ssize(lines), 1), 1);
  for (std::int64_t y = 0; y < std::ssize(lines); ++y) {
    for (std::int64_t x = 0; x < image.width; ++x)
      image.at(x, y) = pixel(*lines[static_cast<std::size_t>(y)], columns[static_cast<std::size_t>(x)]);
  }
  return image;
}

}  // namespace phic::pictures::image
