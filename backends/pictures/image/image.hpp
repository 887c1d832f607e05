#pragma once

#include <optional>
#include <string>

#include "backends/limits.hpp"
#include "backends/pictures/image/png.hpp"
#include "backends/sink.hpp"
#include "compiler/design/design.hpp"

namespace phic::pictures::image {

struct ImageOptions {
  std::optional<simulate::Raster> scene;  // of three channels; by default the test card
  // With either of these, the image is the lines of one field on one output, as they came. With neither,
  // it is the whole frame, put together.
  std::optional<std::int64_t> field;  // from 1
  std::optional<std::string> output;
  bool raw = false;  // a mosaic's samples stay grey
  // The grabber has no line sync, and starts a line after every so many pixel clocks.
  std::optional<std::int64_t> line_clocks;
  Progress progress;
};

// The window that a mode claims, as the sensor would deliver it. Throws a DesignError if the design cannot
// be played into a sensor, and a UsageError for a field or an output that it does not have.
simulate::Raster simulate_image(const Design& design, const Mode& mode, const Binding& binding,
                                const ImageOptions& options = {});

// The frame that a mode delivers from the built-in scene, as PNG, shrunk by a whole factor to at most
// `max_width` pixels across. Empty if the mode claims no picture, or if its pixels are too many
// or cannot be followed.
std::optional<std::string> preview_png(const Design& design, const Mode& mode,
                                       int max_width = limits::report_frame_pixels);

}  // namespace phic::pictures::image
