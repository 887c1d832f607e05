#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "cli/design_input.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "dsl/embedded.hpp"
#include "dsl/wording.hpp"
#include "sensors/library.hpp"

namespace phic {

// PART/board.phi and PART/EXAMPLE.phi, in lower case.
std::span<const EmbeddedFile> example_files();

namespace {

// The plainest readout comes first. It has one of these names.
bool is_plainest_example(const std::string& name) {
  return name == "progressive" || name == "full_frame" || name == "two_outputs";
}

std::vector<std::string> examples_in(const std::string& folder) {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : example_files()) {
    const std::filesystem::path path(file.path);
    if (path.parent_path() == folder && path.stem() != "board") names.push_back(path.stem().string());
  }
  std::stable_partition(names.begin(), names.end(), is_plainest_example);
  return names;
}

std::string example_with_board(const std::string& folder, const std::string& example) {
  constexpr std::string_view include = "include \"board.phi\";\n";
  std::string text(embedded_text(example_files(), fmt::format("{}/{}.phi", folder, example)));
  const std::string_view board = embedded_text(example_files(), folder + "/board.phi");
  return text.replace(text.find(include), include.size(), fmt::format("\n{}", board));
}

ExitStatus run_new(const Arguments& arguments) {
  const std::string part = arguments.all("PART").at(0);
  const std::string path = arguments.all("--output").at(0);
  const std::string folder = to_lower(part);
  const std::vector<std::string> examples = examples_in(folder);
  // Not every folder of examples is a sensor's.
  const std::vector<std::string> sensors = library_sensor_names();
  if (examples.empty() || std::ranges::count(sensors, folder, to_lower) == 0) {
    throw UsageError(unknown_choice("library sensor", part, sensors));
  }
  const std::string example = arguments.one("--example").value_or(examples.front());
  if (std::ranges::count(examples, example) == 0)
    throw UsageError(unknown_choice("example", example, examples));

  std::error_code unreadable;  // writing will say why
  if (path != "-" && std::filesystem::is_regular_file(path, unreadable)) {
    throw UsageError(fmt::format("{} already exists; remove it, or choose another name", path));
  }
  Outputs outputs;
  outputs.write(path, example_with_board(folder, example));
  outputs.commit();
  if (path != "-")
    print_message(fmt::format("Wrote {}. Put in your board's figures, then run `phic check` on it.\n", path));
  return ExitStatus::success;
}

}  // namespace

Command new_command() {
  std::vector<std::vector<std::string>> examples;
  for (const std::string& part : library_sensor_names()) {
    for (const std::string& example : examples_in(to_lower(part))) examples.push_back({part, example});
  }
  const std::vector<std::string>& first = examples.front();
  return {
      .name = "new",
      .summary = "Write a working design for a sensor, to start from",
      .examples = {fmt::format("phic new {} -o camera.phi", first[0]),
                   fmt::format("phic new {} --example {} -o -", first[0], first[1])},
      .parameters = {{.name = "PART",
                      .help = "A sensor of the library; `phic sensors` lists them",
                      .required = true,
                      .suggestions = library_sensor_names()},
                     output_parameter("OUT.phi", "The design to write, which must not exist yet"),
                     {"--example", "NAME",
                      "Which of the sensor's examples to start from; by default its first"}},
      .run = run_new,
      .details = "Sensors and their examples:\n" + aligned_table(examples),
  };
}

}  // namespace phic
