#include "backends/printable.hpp"
#include "backends/text/sizing/sizing_report.hpp"
#include "cli/design_input.hpp"
#include "cli/terminal.hpp"

namespace phic {
namespace {

ExitStatus run_load(const Arguments& arguments) {
  return with_design(arguments, [&](elaborate::Compilation& compilation, const review::Review& /*review*/) {
    const Design& design = *compilation.design();
    const sizing::Sizing sizing =
        sizing::size_drivers(design, review::select_modes(design, arguments.one("--mode")));
    if (sizing.drivers.empty()) {
      throw UsageError(
          "no load is known: that takes a sensor with an equivalent circuit, or a drive with `capacitance`");
    }
    print_output(arguments.one("--format") == "json"
                     ? text::sizing::sizing_json(sizing)
                     : aligned_table(text::sizing::driver_table(sizing)) + "\n" +
                           aligned_table(text::sizing::power_table(sizing)));
  });
}

}  // namespace

Command load_command() {
  return {.name = "load",
          .summary = "Show what the sensor asks of its drivers: current, power and resistance",
          .examples = {"phic load camera.phi"},
          .parameters = design_parameters({only_mode_parameter(),
                                           {.name = "--format",
                                            .value = "FORMAT",
                                            .help = "How to print the figures",
                                            .choices = {"text", "json"}}}),
          .run = run_load};
}

}  // namespace phic
