#include <algorithm>

#include "cli/design_input.hpp"
#include "cli/outputs.hpp"
#include "dsl/importers/lsst/import.hpp"
#include "dsl/text_file.hpp"

namespace phic {
namespace {

ExitStatus run_import(const Arguments& arguments) {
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
          .summary = "Turn an LSST sequencer file into a design",
          .examples = {"phic import readout.seq -o readout.phi"},
          .parameters =
              {{.name = "FILE", .help = "The sequencer file", .required = true},
               output_parameter("OUT.phi", "The design to write"),
               {.name = "-I", .value = "DIR", .help = "Also look for includes here", .repeatable = true}},
          .run = run_import};
}

}  // namespace phic
