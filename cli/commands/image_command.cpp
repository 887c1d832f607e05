#include "backends/flags.hpp"
#include "backends/pictures/image/image.hpp"
#include "cli/capture_flags.hpp"
#include "cli/design_input.hpp"
#include "cli/limits.hpp"
#include "cli/outputs.hpp"
#include "cli/run_time_flags.hpp"
#include "cli/terminal.hpp"

namespace phic {
namespace {

pictures::image::ImageOptions image_options(const Arguments& arguments) {
  pictures::image::ImageOptions options{.output = arguments.one("--channel"), .raw = arguments.has("--raw")};
  if (const auto field = arguments.one("--field")) options.field = whole_flag("--field", *field, 1);
  if (const auto clocks = arguments.one("--line-clocks"))
    options.line_clocks = whole_flag("--line-clocks", *clocks, 1, limits::line_clocks);
  if (const auto scene = arguments.one("--scene")) options.scene = pictures::image::read_png(*scene);
  return options;
}

const Design& recorded_picture(const review::Review& review) {
  const capture::CaptureSummary& summary = review.capture.value();
  if (!summary.picture)
    throw UsageError("there is no image, since the charge cannot be followed in this capture");
  return *summary.picture;
}

std::string simulated_png(elaborate::Compilation& compilation, const review::Review& review,
                          const Arguments& arguments, pictures::image::ImageOptions options) {
  const Design& design = review.capture ? recorded_picture(review) : *compilation.design();
  const Mode& mode = review.capture ? design.modes.front() : chosen_mode(design, arguments);
  const Binding binding = review.capture ? design.default_binding() : chosen_binding(compilation, arguments);
  ProgressLine progress("moving pixels");
  options.progress = progress.callback();
  return pictures::image::encode_png(pictures::image::simulate_image(design, mode, binding, options));
}

ExitStatus run_image(const Arguments& arguments) {
  pictures::image::ImageOptions options = image_options(arguments);
  return with_design(arguments, [&](elaborate::Compilation& compilation, const review::Review& review) {
    const std::string png = simulated_png(compilation, review, arguments, std::move(options));
    std::vector<std::string> inputs = inputs_read(compilation, arguments);
    if (const auto scene = arguments.one("--scene")) inputs.push_back(*scene);
    Outputs outputs(inputs);
    outputs.write(*arguments.one("--output"), png);
    outputs.commit();
  });
}

}  // namespace

Command image_command() {
  return {
      .name = "image",
      .summary = "Write the frame that a design would deliver, as PNG",
      .examples = {"phic image camera.phi -o frame.png",
                   "phic image camera.phi --scene photo.png -o seen.png",
                   "phic image interlaced.phi --field 2 -o even.png",
                   "phic image camera.phi --capture trace.vcd -o frame.png"},
      .parameters = design_parameters(with_capture_parameters({
          output_parameter("OUT.png", "The image to write"),
          mode_parameter(),
          {.name = "--scene", .value = "IN.png", .help = "What the sensor looks at; by default a test card"},
          {.name = "--field", .value = "N", .help = "Only the lines of this field, counted from 1"},
          {.name = "--channel", .value = "PIN", .help = "Only the lines from this output of the sensor"},
          {.name = "--line-clocks",
           .value = "N",
           .help = "Grab with no line sync: start a line every N pixel clocks"},
          {.name = "--raw", .help = "Leave the samples of a colour mosaic grey"},
          set_parameter(),
          wait_parameter(),
      })),
      .run = run_image};
}

}  // namespace phic
