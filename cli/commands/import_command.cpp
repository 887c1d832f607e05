#include <algorithm>
#include <array>
#include <filesystem>

#include "cli/capture_flags.hpp"
#include "cli/design_input.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "compiler/clone/clone.hpp"
#include "dsl/importers/lsst/import.hpp"
#include "dsl/text_file.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

std::string path_from_output(const std::string& path, const std::string& output) {
  namespace fs = std::filesystem;
  if (output == "-") return path;
  return fs::absolute(path)
      .lexically_normal()
      .lexically_proximate(fs::absolute(output).lexically_normal().parent_path())
      .string();
}

ExitStatus import_recording(const Arguments& arguments) {
  clone::CloneRequest request{.files = capture_files(arguments, arguments.all("FILE")),
                              .clock = arguments.all("--clock").back(),
                              .hertz = positive_flag(arguments, "--clock", dimension::frequency).value(),
                              .output = arguments.all("--output").front(),
                              .include_folders = arguments.all("-I")};
  std::vector<std::string> inputs = arguments.all("FILE");
  std::erase(inputs, "-");
  std::optional<elaborate::Compilation> board;
  if (const auto path = arguments.one("--board")) {
    board = elaborate::Compilation::from_file(
        *path, {.include_folders = request.include_folders, .board_only = true});
    print_diagnostics(board->sources(), board->diagnostics());
    if (has_errors(board->diagnostics())) return ExitStatus::design_error;
    request.board = &*board;
    request.board_path = path_from_output(*path, request.output);
    std::ranges::copy(files_read(board->sources()), std::back_inserter(inputs));
  }
  const clone::Clone found = clone::clone_recording(request);
  print_diagnostics({}, found.findings);
  if (!found.text) return ExitStatus::design_error;
  Outputs outputs(inputs);
  outputs.write(request.output, *found.text);
  outputs.commit();
  print_rendered(found.summary + "\n");
  return ExitStatus::success;
}

void refuse_recording(const Arguments& arguments) {
  for (const std::string flag : {"--board", "--map", "--sample-rate", "--timescale"}) {
    if (arguments.has(flag)) throw UsageError(flag + " is for a recording, which needs --clock");
  }
  const std::vector<std::string> paths = arguments.all("FILE");
  const std::string extension = to_lower(std::filesystem::path(paths.front()).extension().string());
  constexpr std::array recordings{".vcd", ".fst", ".gz", ".sr", ".csv", ".raw"};
  if (paths.size() > 1 || std::ranges::count(recordings, extension) > 0)
    throw UsageError("a recording needs the clock of the generator that made it, as in --clock 100MHz");
}

ExitStatus run_import(const Arguments& arguments) {
  if (arguments.has("--clock")) return import_recording(arguments);
  refuse_recording(arguments);
  Sources sources;
  Diagnostics diagnostics;
  std::optional<std::string> design;
  try {
    const FileId file = load_text_file(sources, arguments.all("FILE").front());
    design = lsst::import_design(sources, file, arguments.all("-I"), diagnostics);
  } catch (const DesignError& error) {
    diagnostics.push_back(error.diagnostic);
  }
  std::ranges::stable_sort(diagnostics, {},
                           [](const Diagnostic& each) { return std::pair(each.severity, each.span); });
  print_diagnostics(sources, diagnostics);
  if (!design) return ExitStatus::design_error;

  Outputs outputs(files_read(sources));
  outputs.write(arguments.all("--output").front(), *design);
  outputs.commit();
  return ExitStatus::success;
}

}  // namespace

Command import_command() {
  return {.name = "import",
          .summary = "Turn an LSST sequencer file or a recording into a design",
          .examples = {"phic import readout.seq -o readout.phi",
                       "phic import trace.vcd --clock 98.18MHz --board board.phi -o camera.phi"},
          .parameters = with_recording_parameters(
              {{.name = "FILE",
                .help = "The sequencer file, or the files of a recording",
                .required = true,
                .repeatable = true},
               output_parameter("OUT.phi", "The design to write"),
               {.name = "-I", .value = "DIR", .help = "Also look for includes here", .repeatable = true},
               {"--clock", "FREQUENCY", "Read a recording of a generator that has this clock"},
               {"--board", "BOARD.phi", "The board that the recording was made on"}}),
          .run = run_import};
}

}  // namespace phic
