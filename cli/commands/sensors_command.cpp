#include "backends/printable.hpp"
#include "backends/text/parts/part_text.hpp"
#include "cli/design_input.hpp"
#include "cli/terminal.hpp"
#include "dsl/text_file.hpp"
#include "dsl/wording.hpp"
#include "sensors/library.hpp"

namespace phic {
namespace {

std::vector<std::string> library_part_names() {
  std::vector<std::string> names = library_sensor_names();
  for (std::string& name : library_driver_names()) names.push_back(std::move(name));
  return names;
}

FileId add_named_part(Sources& sources, const std::string& name) {
  if (names_part_file(name)) return load_text_file(sources, name);
  if (const auto sensor = add_library_sensor(sources, name)) return *sensor;
  if (const auto driver = add_library_driver(sources, name)) return *driver;
  throw UsageError(unknown_choice("part", name, library_part_names()));
}

std::string library_listing() {
  Sources sources;
  std::vector<std::vector<std::string>> sensors;
  for (const std::string& name : library_sensor_names()) {
    sensors.push_back({name, load_sensor(sources, add_named_part(sources, name)).description});
  }
  std::vector<std::vector<std::string>> drivers;
  for (const std::string& name : library_driver_names()) {
    drivers.push_back({name, load_driver(sources, add_named_part(sources, name)).description});
  }
  return "Sensors\n" + aligned_table(sensors) + "\nDriver chips\n" + aligned_table(drivers);
}

std::string part_listing(Sources& sources, const std::string& name) {
  const FileId file = add_named_part(sources, name);
  return describes_driver(sources, file) ? text::parts::driver_text(load_driver(sources, file))
                                         : text::parts::sensor_text(load_sensor_variants(sources, file));
}

ExitStatus run_sensors(const Arguments& arguments) {
  Sources sources;
  try {
    const std::optional<std::string> name = arguments.one("PART");
    print_output(name ? part_listing(sources, *name) : library_listing());
  } catch (const DesignError& error) {
    print_diagnostics(sources, {error.diagnostic});
    return ExitStatus::design_error;
  }
  return ExitStatus::success;
}

}  // namespace

Command sensors_command() {
  return {
      .name = "sensors",
      .summary = "List the sensors and driver chips, or one part's pins and limits",
      .examples = {"phic sensors", "phic sensors " + library_sensor_names().front(),
                   "phic sensors my_part.yaml"},
      .parameters = {{.name = "PART",
                      .help = "A part of the library, or a .yaml file; with none, the library is listed",
                      .suggestions = library_part_names()}},
      .run = run_sensors,
  };
}

}  // namespace phic
