#include "backends/pictures/image/image.hpp"

#include <cmath>
#include <functional>
#include <map>

#include <fmt/core.h>

#include "backends/pictures/image/demosaic.hpp"
#include "backends/pictures/image/scene.hpp"
#include "compiler/budget.hpp"
#include "compiler/limits.hpp"
#include "compiler/simulate/counting_grabber.hpp"
#include "compiler/simulate/frame_grabber.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::image {
namespace {

// Null is a line that never came.
using ImageLines = std::vector<const simulate::GrabbedLine*>;

charge::Electrodes electrodes_to_simulate(const Design& design, const Mode& mode) {
  if (!design.sensor) throw UsageError("the design has no sensor, so it has no image");
  const Sensor& sensor = *design.sensor;
  if (!sensor.old_structure) {
    throw UsageError(
        fmt::format("the file of the {} gives no `structure`, so its pixels cannot be moved", sensor.name));
  }
  if (sensor.old_structure->rows.picture * sensor.old_structure->columns.picture > limits::raster_pixels) {
    throw DesignError("too-large", design.sensor_span,
                      fmt::format("an image has at most {} pixels", limits::raster_pixels));
  }
  if (const std::optional<Diagnostic> fault = claim_fault(mode.claim, sensor)) {
    throw DesignError(fault->rule, mode.span, "there is no image of a picture that the sensor does not have");
  }
  std::optional<charge::Electrodes> electrodes = charge::find_electrodes(design);
  if (!electrodes)
    throw DesignError("unconnected-pin", design.sensor_span, "there is no image until every clock is driven");
  return std::move(*electrodes);
}

// Lays grabbed lines out as the mode's claim says.
struct ImageLayout {
  const Claim& claim;
  const OldStructure& structure;
  Claim::Window rows = charge::claimed_rows(claim, structure);
  Claim::Window columns = charge::claimed_columns(claim, structure);

  bool in_window(const simulate::GrabbedLine& line) const {
    return line.origin.row >= rows.first && line.origin.row < rows.last + claim.bin_rows;
  }

  // Not a flush: most of its rows in the window were clocked out, each in a line of its own.
  bool is_picture(const simulate::GrabbedField& field) const {
    std::int64_t whole = 0;
    for (const std::vector<simulate::GrabbedLine>& lines : field.outputs) {
      whole += std::ranges::count_if(lines, [&](const simulate::GrabbedLine& line) {
        return in_window(line) && !line.disturbed && std::ssize(line.samples) > columns.last;
      });
    }
    return 2 * whole * claim.bin_rows * std::ssize(structure.readout) > rows.last - rows.first;
  }

  // A grabber with no line sync starts to count at the window's first line.
  void cut_lines_by_count(std::vector<simulate::GrabbedField>& fields, std::int64_t line_clocks) const {
    for (simulate::GrabbedField& field : fields) {
      for (std::vector<simulate::GrabbedLine>& lines : field.outputs) {
        const auto first = std::ranges::find_if(lines, [&](const auto& line) { return in_window(line); });
        lines.erase(lines.begin(), first);
        lines = simulate::cut_by_count(lines, line_clocks, structure.columns.picture);
      }
    }
  }

  // Each row goes to its place. Binned lines have no one place, so they follow in the order of their rows.
  ImageLines interleaved(const std::vector<simulate::GrabbedField>& fields) const {
    std::map<std::int64_t, const simulate::GrabbedLine*> by_row;
    for (const simulate::GrabbedField& field : fields) {
      for (const std::vector<simulate::GrabbedLine>& lines : field.outputs) {
        for (const simulate::GrabbedLine& line : lines) {
          if (!in_window(line)) continue;
          // The last row may come both in a full bin and with black rows.
          const simulate::GrabbedLine*& chosen = by_row[line.origin.row];
          if (chosen == nullptr || (chosen->rows < claim.bin_rows && line.rows > chosen->rows))
            chosen = &line;
        }
      }
    }
    if (claim.bin_rows == 1) {
      for (std::int64_t row = rows.first; row <= rows.last; ++row) by_row.emplace(row, nullptr);
    }
    ImageLines lines;
    for (const auto& [row, line] : by_row) lines.push_back(line);
    lines.resize(
        std::max(lines.size(), static_cast<std::size_t>((rows.last - rows.first + 1) / claim.bin_rows)));
    return lines;
  }

  ImageLines field_lines(const std::vector<simulate::GrabbedField>& fields,
                         const ImageOptions& options) const {
    const auto field = static_cast<std::size_t>(options.field.value_or(1));
    if (field > std::max<std::size_t>(fields.size(), 1)) {
      throw UsageError(fmt::format("there is no field {}: the frame has {}", field,
                                   count_of(std::ssize(fields), "field")));
    }
    const std::size_t output = options.output ? output_named(*options.output) : 0;
    ImageLines lines;
    if (fields.empty()) return {nullptr};
    for (const simulate::GrabbedLine& line : fields[field - 1].outputs[output]) {
      if (in_window(line)) lines.push_back(&line);
    }
    if (lines.empty()) lines.push_back(nullptr);
    return lines;
  }

  std::size_t output_named(const std::string& name) const {
    std::vector<std::string> names;
    for (const OldStructure::Register& each : structure.registers) {
      if (to_upper(each.output) == to_upper(name)) return names.size();
      names.push_back(each.output);
    }
    throw UsageError(unknown_choice("output", name, names));
  }

  // The output is sampled just before it is reset, and scaled so that a full bin is as bright as a pixel.
  std::uint8_t pixel(const simulate::GrabbedLine& line, std::int64_t first_column) const {
    float charge = 0;
    for (std::int64_t column = first_column;
         column < std::min(first_column + claim.bin_columns, std::ssize(line.samples)); ++column) {
      const simulate::GrabbedLine::Sample& sample = line.samples[static_cast<std::size_t>(column)];
      charge = sample.charge;
      if (sample.ends_sum) break;
    }
    const float mean = charge / static_cast<float>(claim.bin_rows * claim.bin_columns);
    return static_cast<std::uint8_t>(std::lround(std::min(mean, 255.0F)));
  }

  simulate::Raster raster(const ImageLines& lines) const {
    simulate::Raster image =
        simulate::Raster::black((columns.last - columns.first + 1) / claim.bin_columns, std::ssize(lines), 1);
    for (std::int64_t y = 0; y < image.height; ++y) {
      const simulate::GrabbedLine* line = lines[static_cast<std::size_t>(y)];
      for (std::int64_t x = 0; x < image.width && line != nullptr; ++x) {
        image.at(x, y) = pixel(*line, columns.first + x * claim.bin_columns);
      }
    }
    return image;
  }
};

}  // namespace

simulate::Raster simulate_image(const Design& design, const Mode& mode, const Binding& binding,
                                const ImageOptions& options) {
  const charge::Electrodes electrodes = electrodes_to_simulate(design, mode);
  const OldStructure& structure = *electrodes.structure;
  const simulate::Raster charge =
      options.scene ? exposed(*options.scene, structure)
                    : exposed(test_scene(structure.columns.picture, structure.rows.picture), structure);
  std::vector<simulate::GrabbedField> fields;
  try {
    fields = simulate::grab_frame(design, electrodes, mode, binding, charge,
                                  {options.line_clocks.has_value(), options.progress});
  } catch (const OverBudget&) {
    throw DesignError("too-large", mode.span,
                      fmt::format("mode {} moves its charge too often to be simulated", mode.name));
  }

  const ImageLayout layout{mode.claim, structure};
  const auto is_picture = [&](const simulate::GrabbedField& field) { return layout.is_picture(field); };
  if (mode.claim.sweep && std::ranges::any_of(fields, is_picture))
    std::erase_if(fields, std::not_fn(is_picture));
  if (options.line_clocks) layout.cut_lines_by_count(fields, *options.line_clocks);
  if (options.field || options.output) return layout.raster(layout.field_lines(fields, options));
  simulate::Raster frame = layout.raster(layout.interleaved(fields));
  // Binning mixes the colours.
  if (options.raw || structure.mosaic.empty() || mode.claim.bin_rows * mode.claim.bin_columns > 1)
    return frame;
  return demosaiced(frame, structure.mosaic, layout.columns.first, layout.rows.first);
}

std::optional<std::string> preview_png(const Design& design, const Mode& mode, int max_width) {
  if (!mode.claim.picture || !charge::find_electrodes(design)) return std::nullopt;
  try {
    const simulate::Raster frame = simulate_image(design, mode, design.default_binding());
    return encode_png(shrunk(frame, (frame.width + max_width - 1) / max_width));
  } catch (const DesignError&) {
    return std::nullopt;
  }
}

}  // namespace phic::pictures::image
