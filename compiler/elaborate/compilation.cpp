#include "compiler/elaborate/compilation.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/assertions.hpp"
#include "compiler/elaborate/drives.hpp"
#include "compiler/elaborate/files.hpp"
#include "compiler/elaborate/markers.hpp"
#include "compiler/elaborate/modes.hpp"
#include "compiler/elaborate/name_check.hpp"
#include "compiler/elaborate/order.hpp"
#include "compiler/elaborate/parts.hpp"
#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/play.hpp"
#include "compiler/elaborate/probes.hpp"
#include "compiler/elaborate/requirements.hpp"
#include "compiler/elaborate/samples.hpp"
#include "compiler/elaborate/symbols.hpp"
#include "compiler/elaborate/values.hpp"
#include "compiler/elaborate/wiring.hpp"
#include "dsl/syntax/parse.hpp"
#include "dsl/text_file.hpp"

namespace phic::elaborate {
namespace {

void require_clock_and_mode(Context& context) {
  if (context.options.board_only) return;
  const Span start{context.main_file};
  context.essential(start, [&] {
    if (context.clock != nullptr) return;
    throw DesignError("incomplete", start, "the design has no clock", "add one, such as `clock 100 MHz;`");
  });
  context.essential(start, [&] {
    if (!names_of_kinds(context, {Symbol::Kind::mode}).empty()) return;
    throw DesignError(
        "incomplete", start, "the design has no mode",
        "add `mode NAME { ... }`; if this file is an include, name the design that includes it");
  });
}

void elaborate_design(Context& context) {
  read_declarations(context);
  // With part of the text unread, its names would all seem unknown.
  if (context.reporter.has_errors()) throw Abandoned{};

  declare_symbols(context);
  apply_defines(context);
  require_clock_and_mode(context);
  load_parts(context);
  declare_pins(context);
  report_unconnected_pins(context);
  evaluate_symbols(context, order_symbols(context));

  list_rails(context);
  state_drives(context);
  state_sensor_conditions(context);
  state_driver_conditions(context);
  wire_lines(context);
  state_probes(context);

  list_marked_blocks(context);
  play_startup(context);
  play_modes(context);
  if (context.is_whole) add_markers(context);
  check_assertions(context);
  state_timing_rules(context);
  state_samples(context);
  state_waivers(context);

  check_names(context);
  if (context.is_whole) list_blocks(context);
  // A misspelt use would make its name seem unused.
  if (!context.reporter.has_errors() && !context.options.board_only) report_unused(context);
}

UsageError usage_error_for(std::string_view subject, const Diagnostic& error) {
  return UsageError{
      fmt::format("{}: {}{}{}", subject, error.message, error.help.empty() ? "" : "; ", error.help)};
}

// Hands `work` the parsed text. The design's findings stay as they are, and a new one is a UsageError.
void with_command_line(Context& context, std::string_view text,
                       const std::function<void(Scope&, const Expression&)>& work) {
  const FileId file = context.sources.add("the command line", decode_text(text));
  const std::string& decoded = context.sources.file(file).text;
  context.reporter = {};
  // Tried again, so that the reason is found again.
  std::erase_if(context.calls, [](const auto& call) { return call.second == nullptr; });
  bool done = false;
  try {
    Scope scope(context);
    done = context.reporter.attempt({file}, [&] { work(scope, syntax::parse_expression(decoded, file)); });
  } catch (const Abandoned&) {
    // The reporter has the reason.
  }
  if (done) return;
  const Diagnostics& errors = context.reporter.diagnostics();
  throw usage_error_for(fmt::format("`{}`", decoded),
                        errors.empty()
                            ? Diagnostic{.message = "it needs a part of the design that has errors"}
                            : errors.front());
}

}  // namespace

struct Compilation::State {
  Context context;
  Diagnostics diagnostics;

  void compile() {
    try {
      elaborate_design(context);
    } catch (const Abandoned&) {
      context.is_whole = false;
    }
    diagnostics = context.reporter.diagnostics();
    std::ranges::stable_sort(diagnostics, {}, &Diagnostic::span);
    for (const Diagnostic& error : diagnostics) {
      if (std::ranges::count(context.define_files, error.span.file) == 0) continue;
      const SourceFile& define = context.sources.file(error.span.file);
      throw usage_error_for(define.name + "=" + define.text, error);
    }
  }
};

Compilation Compilation::from_file(const std::string& path, const CompileOptions& options) {
  auto state = std::make_unique<State>();
  state->context.options = options;
  try {
    state->context.main_file = load_text_file(state->context.sources, path);
  } catch (const DesignError& error) {
    state->diagnostics.push_back(error.diagnostic);
    state->context.is_whole = false;
    return Compilation(std::move(state));
  }
  state->compile();
  return Compilation(std::move(state));
}

Compilation Compilation::from_text(std::string name, std::string_view text, const CompileOptions& options) {
  auto state = std::make_unique<State>();
  state->context.options = options;
  state->context.main_file = state->context.sources.add(std::move(name), decode_text(text));
  state->compile();
  return Compilation(std::move(state));
}

Compilation::Compilation(std::unique_ptr<State> state) : state_(std::move(state)) {}
Compilation::Compilation(Compilation&& other) noexcept = default;
Compilation& Compilation::operator=(Compilation&& other) noexcept = default;
Compilation::~Compilation() = default;

const Sources& Compilation::sources() const { return state_->context.sources; }
const Diagnostics& Compilation::diagnostics() const { return state_->diagnostics; }
const Design* Compilation::design() const {
  return state_->context.is_whole ? &state_->context.design : nullptr;
}

Rational Compilation::evaluate_seconds(std::string_view text, const Binding* binding) {
  const Binding defaults = state_->context.design.default_binding();
  Rational seconds;
  with_command_line(state_->context, text, [&](Scope& scope, const syntax::Expression& time) {
    scope.binding = binding != nullptr ? binding : &defaults;
    const bool is_zero = time.kind == syntax::Expression::Kind::number && time.number == 0;
    if (!is_zero) seconds = scope.exact(time, dimension::time, "a time");
  });
  return seconds;
}

const Node* Compilation::evaluate_block(std::string_view text) {
  const Node* node = nullptr;
  with_command_line(state_->context, text, [&](Scope& scope, const syntax::Expression& call) {
    node = play_call(scope, call, true);
  });
  return node;
}

}  // namespace phic::elaborate
