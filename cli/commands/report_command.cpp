#include "backends/pictures/report/report.hpp"
#include "cli/design_input.hpp"
#include "cli/help.hpp"
#include "cli/outputs.hpp"

namespace phic {
namespace {

// A design that does not compile gets a page too, so that an older one that says "Passes" does not stay.
ExitStatus run_report(const Arguments& arguments) {
  const std::string path = arguments.all("FILE").front();
  const elaborate::Compilation compilation =
      elaborate::Compilation::from_file(path, compile_options(arguments));
  const review::Review review = review::review_design(compilation, {.mode = arguments.one("--mode")});
  print_diagnostics(compilation.sources(), review.diagnostics);

  Outputs outputs(files_read(compilation.sources()));
  const Sink sink = outputs.open(arguments.all("--output").front());
  sink(pictures::report::html_report({.path = path,
                                      .compilation = compilation,
                                      .review = review,
                                      .mode = arguments.one("--mode"),
                                      .defines = arguments.all("-D"),
                                      .version = std::string(program_version())}));
  outputs.commit();
  return review.failed() ? ExitStatus::design_error : ExitStatus::success;
}

}  // namespace

Command report_command() {
  return {.name = "report",
          .summary = "Write one HTML page for a design review",
          .examples = {"phic report camera.phi -o review.html"},
          .parameters =
              design_parameters({output_parameter("OUT.html", "The file to write"), only_mode_parameter()}),
          .run = run_report};
}

}  // namespace phic
