#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "backends/text/findings/summary.hpp"
#include "cli/capture_flags.hpp"
#include "cli/depfile.hpp"
#include "cli/design_input.hpp"
#include "cli/help.hpp"
#include "cli/included_files.hpp"
#include "cli/outputs.hpp"
#include "cli/run_time_flags.hpp"
#include "cli/terminal.hpp"
#include "sensors/library.hpp"

namespace phic {
namespace {

struct ReportFormat {
  std::string_view name;
  std::string (*render)(const text::findings::CheckRun& run);  // null for text, which is printed file by file
};

constexpr std::array<ReportFormat, 6> report_formats{{
    {"text", nullptr},
    {"json", text::findings::json_report},
    {"sarif", text::findings::sarif_report},
    {"junit", text::findings::junit_report},
    {"github", text::findings::github_report},
    {"gitlab", text::findings::gitlab_report},
}};

// The nearest folder at or above the current one that Git manages, or else the current one.
std::string repository_root() {
  std::error_code ignored;
  const std::filesystem::path current = std::filesystem::current_path(ignored);
  for (auto folder = current; folder.has_relative_path(); folder = folder.parent_path()) {
    if (std::filesystem::exists(folder / ".git", ignored)) return folder.string();
  }
  return current.string();
}

review::ReviewOptions review_options(const Arguments& arguments) {
  review::ReviewOptions options{.mode = arguments.one("--mode"),
                                .warnings_are_errors = arguments.has("--werror"),
                                .capture = capture_request(arguments)};
  if (arguments.has("--set") && !options.capture)
    throw UsageError("--set needs --capture, since a design is checked for every value of its inputs");
  if (const auto text = arguments.one("--min-margin")) {
    const Rational share = quantity_flag("--min-margin", *text, dimension::number);
    if (share < 0 || share > 1) throw UsageError("--min-margin takes a share from 0% to 100%, not " + *text);
    options.min_margin = share.to_double();
  }
  return options;
}

// A file that cannot be checked gets a finding that says so, so that no report passes it in silence.
text::findings::CheckedFile check_one_file(const std::string& path, const Arguments& arguments,
                                           review::ReviewOptions options) {
  ProgressLine progress("checking");
  elaborate::CompileOptions compile = compile_options(arguments);
  if (options.capture) {
    options.capture->files.progress = progress.callback();
    compile.board_only = true;
  }
  try {
    if (names_part_file(path)) {
      throw UsageError(fmt::format("{0} is not a design; `phic sensors {0}` checks a part's file", path));
    }
    elaborate::Compilation compilation = elaborate::Compilation::from_file(path, compile);
    if (options.capture) bind_capture(*options.capture, compilation, arguments);
    return {path, compilation.sources(), review::review_design(compilation, options)};
  } catch (const UsageError& error) {
    const std::string cause = error.what();
    const Diagnostic finding{
        .rule = "not-checked",
        .message = cause.find(path) == std::string::npos ? fmt::format("{}: {}", path, cause) : cause};
    return {.path = path, .review = {.diagnostics = {finding}}};
  }
}

ExitStatus status_of(const text::findings::CheckedFile& file) {
  if (!file.review.failed()) return ExitStatus::success;
  return file.review.diagnostics.front().rule == rules::not_checked ? ExitStatus::usage
                                                                    : ExitStatus::design_error;
}

void print_checked_file(const text::findings::CheckedFile& file, bool as_text, bool with_margins) {
  if (as_text || status_of(file) == ExitStatus::usage) {
    print_diagnostics(file.sources, file.review.diagnostics);
    print_rendered(text::findings::modes_text(file));
  }
  if (!with_margins || status_of(file) == ExitStatus::usage) return;
  // Standard output belongs to the report, if there is one.
  (as_text ? print_output : print_rendered)(text::findings::margins_text(file));
}

// A check makes no file of its own, so the depfile is the target of its own rule.
void write_check_depfile(const std::string& path, const text::findings::CheckRun& run,
                         const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.all("--capture");
  std::erase(inputs, "-");
  for (const text::findings::CheckedFile& file : run.files) {
    for (const std::string& name : files_read(file.sources)) {
      if (std::ranges::count(inputs, name) == 0) inputs.push_back(name);
    }
  }
  Outputs outputs(inputs);
  outputs.write(path, depfile_text({path}, inputs));
  outputs.commit();
}

ExitStatus run_check(const Arguments& arguments) {
  const review::ReviewOptions options = review_options(arguments);
  const std::string format = arguments.one("--format").value_or("text");
  const auto render = std::ranges::find(report_formats, format, &ReportFormat::name)->render;

  text::findings::CheckRun run{.root = repository_root(), .version = std::string(program_version())};
  for (const std::string& path : arguments.all("FILE"))
    run.files.push_back(check_one_file(path, arguments, options));
  drop_included_files(run.files);

  ExitStatus status = ExitStatus::success;
  for (const text::findings::CheckedFile& file : run.files) {
    print_checked_file(file, render == nullptr, arguments.has("--margins"));
    status = std::max(status, status_of(file));
  }
  if (render != nullptr) print_output(render(run));
  print_rendered(text::findings::summary_line(run));

  const auto depfile = arguments.one("--depfile");
  if (depfile && status == ExitStatus::success) write_check_depfile(*depfile, run, arguments);
  return status;
}

}  // namespace

Command check_command() {
  Parameter format{.name = "--format", .value = "FORMAT", .help = "How to report"};
  for (const ReportFormat& each : report_formats) format.choices.emplace_back(each.name);
  std::vector<Parameter> parameters = design_parameters(with_capture_parameters({
      only_mode_parameter(),
      format,
      werror_parameter(),
      {"--margins", "", "Show how close the design comes to each limit, worst first"},
      {"--min-margin", "SHARE", "Fail a limit that is met with less than this to spare, such as 10%"},
      {"--depfile", "FILE",
       "If there is no error, write a rule for make or ninja that lists every file read"},
      set_parameter(),
  }));
  parameters.front() = {.name = "FILE",
                        .help = "The designs; one that is only an include of another is checked there",
                        .required = true,
                        .repeatable = true};
  return {
      .name = "check",
      .summary = "Hold designs to their sensors' limits",
      .examples = {"phic check camera.phi", "phic check camera.phi --margins",
                   "phic check designs/*.phi --werror --format sarif > phic.sarif",
                   "phic check camera.phi --capture trace.vcd --map H1=D0 --map H2=D1",
                   "phic check camera.phi --capture scope.csv --map RG=CH1"},
      .parameters = std::move(parameters),
      .run = run_check,
  };
}

}  // namespace phic
