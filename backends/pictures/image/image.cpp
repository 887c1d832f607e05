#include "backends/pictures/image/image.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include <fmt/core.h>

#include "backends/pictures/image/demosaic.hpp"
#include "backends/pictures/image/layout.hpp"
#include "backends/pictures/image/scene.hpp"
#include "compiler/budget.hpp"
#include "compiler/limits.hpp"
#include "compiler/simulate/frame_grabber.hpp"

namespace phic::pictures::image {
namespace {

std::int64_t picture_pixels(const Structure& structure) { return structure.rows.picture * structure.width(); }

charge::SensorGraph graph_to_simulate(const Design& design, const Mode& mode, const Claim& claim) {
  if (!design.sensor) throw UsageError("the design has no sensor, so it has no image");
  const Sensor& sensor = *design.sensor;
  if (!sensor.structure) {
    throw UsageError(
        fmt::format("the file of the {} gives no `structure`, so its pixels cannot be moved", sensor.name));
  }
  if (picture_pixels(*sensor.structure) > limits::raster_pixels) {
    throw DesignError("too-large", design.sensor_span,
                      fmt::format("an image has at most {} pixels", limits::raster_pixels));
  }
  if (const std::optional<Diagnostic> fault = claim_fault(claim, sensor)) {
    throw DesignError(fault->rule, mode.span, "there is no image of a picture that the sensor does not have");
  }
  std::optional<charge::SensorGraph> graph = charge::find_sensor_graph(design);
  if (!graph)
    throw DesignError("unconnected-pin", design.sensor_span, "there is no image until every clock is driven");
  for (const Structure::Register& each : sensor.structure->registers) {
    const std::optional<PinId> reset = design.find_pin(each.reset);
    if (design.recording && reset && (design.recording->known & mask_of(*reset)) == 0)
      throw UsageError(fmt::format("there is no image, since the capture does not show {}", each.reset));
  }
  return std::move(*graph);
}

Layout::Fields grab_fields(const Design& design, const charge::SensorGraph& graph, const Mode& mode,
                           const Binding& binding, const ImageOptions& options) {
  const Structure& structure = *graph.structure;
  const simulate::Raster charge =
      options.scene ? exposed(*options.scene, structure)
                    : exposed(test_scene(structure.width(), structure.rows.picture), structure);
  try {
    return simulate::grab_frame(design, graph, mode, binding, charge,
                                {options.line_clocks.has_value(), options.progress});
  } catch (const OverBudget&) {
    throw DesignError("too-large", mode.span,
                      fmt::format("mode {} moves its charge too often to be simulated", mode.name));
  }
}

// The filters over the image's rows. There are none if binning mixes the colours, or `row_step` skips some.
std::vector<std::string> image_mosaic(const Claim& claim, const Structure& structure) {
  const std::int64_t period = std::ssize(structure.mosaic);
  std::vector<std::string> mosaic;
  if (claim.bin_rows * claim.bin_columns > 1 || std::gcd(claim.row_step, period) > 1) return mosaic;
  for (std::int64_t y = 0; y < period; ++y) {
    const std::int64_t row = claim.rows_of(structure).first + y * claim.row_step;
    mosaic.push_back(structure.mosaic[static_cast<std::size_t>(row % period)]);
  }
  return mosaic;
}

}  // namespace

simulate::Raster simulate_image(const Design& design, const Mode& mode, const Binding& binding,
                                const ImageOptions& options) {
  const Claim claim = mode.claim.at(binding.inputs);
  const charge::SensorGraph graph = graph_to_simulate(design, mode, claim);
  const Structure& structure = *graph.structure;
  Layout::Fields fields = grab_fields(design, graph, mode, binding, options);
  const Layout layout(claim, structure);
  const auto is_picture = [&](const simulate::GrabbedField& field) { return layout.is_picture(field); };
  if (simulate::may_flush(claim, structure) && std::ranges::any_of(fields, is_picture))
    std::erase_if(fields, std::not_fn(is_picture));
  if (options.line_clocks) layout.cut_lines_by_count(fields, *options.line_clocks);
  if (options.field || options.output)
    return layout.channel(fields, options.field.value_or(1), options.output.value_or(""));
  simulate::Raster frame = layout.frame(fields);
  fields.clear();
  const std::vector<std::string> mosaic = image_mosaic(claim, structure);
  if (options.raw || mosaic.empty()) return frame;
  return demosaiced(frame, mosaic, claim.columns_of(structure).first);
}

std::optional<std::string> preview_png(const Design& design, const Mode& mode, int max_width) {
  const std::optional<charge::SensorGraph> graph = charge::find_sensor_graph(design);
  if (!mode.claim.picture || !graph || picture_pixels(*graph->structure) > limits::report_sensor_pixels)
    return std::nullopt;
  try {
    const simulate::Raster frame = simulate_image(design, mode, design.default_binding());
    return encode_png(shrunk(frame, (frame.width + max_width - 1) / max_width));
  } catch (const DesignError&) {
    return std::nullopt;
  }
}

}  // namespace phic::pictures::image
