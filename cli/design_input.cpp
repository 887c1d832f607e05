#include "cli/design_input.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/text/findings/text.hpp"
#include "cli/capture_flags.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

auto naming_flag(std::string_view flag, const auto& evaluate) {
  try {
    return evaluate();
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{} {}", flag, error.what()));
  }
}

}  // namespace

std::vector<Parameter> design_parameters(std::vector<Parameter> own) {
  own.insert(own.begin(), {.name = "FILE", .help = "The design", .required = true});
  own.push_back({.name = "-D", .value = "NAME=VALUE", .help = "Replace a param's value", .repeatable = true});
  own.push_back({.name = "-I", .value = "DIR", .help = "Also look for includes here", .repeatable = true});
  return own;
}

Parameter mode_parameter() { return {"--mode", "MODE", "The mode to play; by default the first"}; }

Parameter only_mode_parameter() { return {"--mode", "MODE", "Only this mode; by default all of them"}; }

Parameter werror_parameter() { return {"--werror", "", "Treat warnings as errors"}; }

Parameter output_parameter(std::string value, const std::string& help) {
  return {.name = "-o,--output",
          .value = std::move(value),
          .help = help + "; - is standard output",
          .required = true};
}

elaborate::CompileOptions compile_options(const Arguments& arguments) {
  return {.defines = arguments.all("-D"), .include_folders = arguments.all("-I")};
}

const Mode& chosen_mode(const Design& design, const Arguments& arguments) {
  const auto name = arguments.one("--mode");
  return name ? find_mode(design, *name) : design.modes.front();
}

Rational time_flag(elaborate::Compilation& compilation, std::string_view flag, std::string_view text,
                   const Binding& binding) {
  return naming_flag(flag, [&] { return compilation.evaluate_seconds(text, &binding); });
}

const Node* block_flag(elaborate::Compilation& compilation, std::string_view flag, std::string_view text) {
  const Design& design = *compilation.design();
  const bool is_own_name = std::ranges::count(design.blocks, text, &Block::name) > 0 ||
                           std::ranges::count(design.modes, text, &Mode::name) > 0;
  if (text == "startup" && !is_own_name) return design.startup;
  return naming_flag(flag, [&] { return compilation.evaluate_block(text); });
}

void print_diagnostics(const Sources& sources, const Diagnostics& diagnostics) {
  print_rendered(text::findings::diagnostics_text(sources, diagnostics, use_colour()));
}

std::vector<std::string> inputs_read(const elaborate::Compilation& compilation, const Arguments& arguments) {
  std::vector<std::string> inputs = files_read(compilation.sources());
  for (const std::string& path : arguments.all("--capture")) {
    if (path != "-") inputs.push_back(path);
  }
  return inputs;
}

ExitStatus with_design(
    const Arguments& arguments,
    const std::function<void(elaborate::Compilation& compilation, const review::Review& review)>& use,
    const std::function<void(elaborate::Compilation&, capture::CaptureRequest&)>& prepare) {
  review::ReviewOptions options{.mode = arguments.one("--mode"),
                                .warnings_are_errors = arguments.has("--werror"),
                                .capture = capture_request(arguments)};
  elaborate::CompileOptions compile = compile_options(arguments);
  compile.board_only = options.capture.has_value();
  elaborate::Compilation compilation =
      elaborate::Compilation::from_file(arguments.all("FILE").front(), compile);
  if (options.capture && compilation.design() != nullptr) {
    bind_capture(*options.capture, compilation, arguments);
    if (prepare) prepare(compilation, *options.capture);
  }
  const review::Review review = review::review_design(compilation, options);
  print_diagnostics(compilation.sources(), review.diagnostics);
  if (compilation.design() == nullptr || (options.capture && !review.capture))
    return ExitStatus::design_error;
  try {
    use(compilation, review);
  } catch (const DesignError& error) {
    print_diagnostics(compilation.sources(), {error.diagnostic});
    return ExitStatus::design_error;
  }
  return review.failed() ? ExitStatus::design_error : ExitStatus::success;
}

}  // namespace phic
