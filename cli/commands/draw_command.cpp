#include <algorithm>
#include <array>
#include <filesystem>
#include <sstream>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "backends/pictures/draw/formats.hpp"
#include "cli/capture_flags.hpp"
#include "cli/design_input.hpp"
#include "cli/limits.hpp"
#include "cli/outputs.hpp"
#include "cli/run_time_flags.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

struct PictureFormat {
  std::string_view name;
  std::string_view extension;
  std::string (*draw)(const pictures::draw::View& view, int width);
  int usual_width;
  int least_width;
  int most_width;
};

constexpr std::array picture_formats{
    PictureFormat{"text", ".txt", pictures::draw::text_picture, pictures::draw::usual_text_width, 40,
                  limits::picture_columns},
    PictureFormat{"svg", ".svg", pictures::draw::svg_picture, pictures::draw::usual_svg_width, 480,
                  limits::picture_pixels},
    PictureFormat{"wavedrom", ".json", pictures::draw::wavedrom_picture, pictures::draw::usual_wavedrom_width,
                  10, limits::picture_columns},
};

const PictureFormat& chosen_picture_format(const Arguments& arguments, const std::string& path) {
  if (const auto name = arguments.one("--format")) {
    return *std::ranges::find(picture_formats, *name, &PictureFormat::name);
  }
  const std::string extension = to_lower(std::filesystem::path(path).extension().string());
  if (extension.empty()) return picture_formats.front();
  const auto* format = std::ranges::find(picture_formats, extension, &PictureFormat::extension);
  if (format == picture_formats.end()) {
    throw UsageError(fmt::format(
        "draw writes .svg, .json (WaveDrom) and .txt, not {}; to keep the name, give --format", extension));
  }
  return *format;
}

PinMask chosen_picture_pins(const Design& design, const Arguments& arguments) {
  std::vector<std::string> known;
  known.reserve(design.pins.size());
  for (const Pin& pin : design.pins) known.push_back(pin.name);
  PinMask pins = 0;
  for (std::string list : arguments.all("--pins")) {
    std::ranges::replace(list, ',', ' ');
    std::istringstream names(list);
    for (std::string name; names >> name;) {
      const SensorPin* sensor_pin = design.sensor ? design.sensor->find_pin(name) : nullptr;
      const auto pin = design.find_pin(sensor_pin != nullptr ? sensor_pin->name : name);
      if (!pin) throw UsageError("--pins: " + unknown_choice("pin", name, known));
      pins |= mask_of(*pin);
    }
  }
  if (pins == 0 && arguments.has("--pins")) throw UsageError("--pins takes names with commas between them");
  return pins;
}

pictures::draw::Request picture_request(elaborate::Compilation& compilation, const Arguments& arguments) {
  const Design& design = *compilation.design();
  pictures::draw::Request request{.design = design,
                                  .mode = chosen_mode(design, arguments),
                                  .binding = chosen_binding(compilation, arguments),
                                  .pins = chosen_picture_pins(design, arguments)};
  if (const auto name = arguments.one("--block")) {
    request.block = Block{*name, block_flag(compilation, "--block", *name)};
  }
  if (const auto from = arguments.one("--from"))
    request.from = time_flag(compilation, "--from", *from, request.binding);
  if (const auto to = arguments.one("--to"))
    request.to = time_flag(compilation, "--to", *to, request.binding);
  return request;
}

void keep_window(elaborate::Compilation& compilation, const Arguments& arguments,
                 capture::CaptureRequest& request) {
  const auto time_of = [&](const std::string& flag) -> std::optional<double> {
    const auto text = arguments.one(flag);
    return text ? std::optional(time_flag(compilation, flag, *text, request.mode.binding.value()).to_double())
                : std::nullopt;
  };
  request.kept = {time_of("--from"), time_of("--to")};
}

pictures::draw::Request recorded_request(const capture::CaptureSummary& summary, const Arguments& arguments) {
  if (!summary.window) throw UsageError("there is nothing to draw: the capture has no levels in that time");
  const Design& design = *summary.window;
  return {design,
          design.modes.front(),
          design.default_binding(),
          {},
          {},
          {},
          chosen_picture_pins(design, arguments)};
}

ExitStatus run_draw(const Arguments& arguments) {
  const std::string path = arguments.one("--output").value_or("-");
  const PictureFormat& format = chosen_picture_format(arguments, path);
  int width = format.usual_width;
  if (const auto given = arguments.one("--width")) {
    width = static_cast<int>(whole_flag("--width", *given, format.least_width, format.most_width));
  }
  const auto draw = [&](elaborate::Compilation& compilation, const review::Review& review) {
    const pictures::draw::View view =
        pictures::draw::make_view(review.capture ? recorded_request(*review.capture, arguments)
                                                 : picture_request(compilation, arguments),
                                  review.diagnostics);
    Outputs outputs(inputs_read(compilation, arguments));
    outputs.write(path, format.draw(view, width));
    outputs.commit();
  };
  return with_design(arguments, draw,
                     [&](elaborate::Compilation& compilation, capture::CaptureRequest& request) {
                       keep_window(compilation, arguments, request);
                     });
}

}  // namespace

Command draw_command() {
  Parameter output = output_parameter("OUT", "The file to write: .svg, .json or .txt");
  output.help += ", and the default";
  output.required = false;
  Parameter format{.name = "--format", .value = "FORMAT", .help = "What to write, whatever the extension"};
  for (const PictureFormat& each : picture_formats) format.choices.emplace_back(each.name);
  return {.name = "draw",
          .summary = "Draw a timing chart as SVG, WaveDrom or text",
          .examples = {"phic draw camera.phi -o frame.svg",
                       "phic draw camera.phi --block 'line(true)' -o line.svg",
                       "phic draw camera.phi --from 20us --to 27us --pins V1,V2,V3",
                       "phic draw camera.phi --capture scope.csv --map RG=CH1 -o scope.svg"},
          .parameters = design_parameters(with_capture_parameters({
              output,
              format,
              mode_parameter(),
              {"--block", "BLOCK", "Draw this chart, sequence or mode alone, or `startup`"},
              {"--from", "TIME", "Start at this time after reset, or this far into the block"},
              {"--to", "TIME", "End at this time after reset, or this far into the block"},
              {.name = "--pins", .value = "PIN,...", .help = "Draw only these", .repeatable = true},
              {"--width", "N", "In pixels for SVG, columns for text and slots for WaveDrom"},
              set_parameter(),
              wait_parameter(),
          })),
          .run = run_draw};
}

}  // namespace phic
