#include "compiler/elaborate/reporter.hpp"

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {

void Reporter::report(Diagnostic diagnostic) {
  // One place is wrong in one way, whatever the arguments; but it may lack several things.
  const bool is_lack = diagnostic.rule.traits().reports_lack;
  if (!seen_.emplace(diagnostic.span, is_lack ? diagnostic.message : diagnostic.rule.name()).second) return;
  if (call_ && diagnostic.rule != rules::unknown_name) diagnostic.related.push_back({call_, "in this call"});
  const bool is_last = diagnostic.severity == Severity::error && ++errors_ >= limits::errors;
  if (is_last) diagnostic.notes.emplace_back("too many errors: the rest is not read");
  diagnostics_.push_back(std::move(diagnostic));
  if (is_last) throw Abandoned{};
}

void Reporter::abandon(Diagnostic diagnostic) {
  report(std::move(diagnostic));
  throw Abandoned{};
}

bool Reporter::attempt(Span place, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (DesignError& error) {
    if (!error.diagnostic.span) error.diagnostic.span = place;
    report(std::move(error.diagnostic));
  } catch (const std::overflow_error&) {
    report({.rule = "too-large", .message = "this is too large or too fine to hold exactly", .span = place});
  } catch (const Reported&) {
    // Saying it again would only hide the cause.
  }
  spend(limits::steps_per_error, place);
  return false;
}

void Reporter::spend(std::size_t steps, Span place) {
  if (steps > steps_left_) {
    abandon(
        {.rule = "too-large",
         .message = "the design expands into too many different pieces",
         .span = place,
         .help = "each call with new arguments is worked out afresh; use `repeat` for what plays the same"});
  }
  steps_left_ -= steps;
}

std::string suggestion(const std::string& name, const std::vector<std::string>& candidates) {
  if (const auto meant = closest_name(name, candidates)) return fmt::format("did you mean `{}`?", *meant);
  if (candidates.empty() || candidates.size() > limits::listed_candidates) return {};
  return "choose from " + join_words(candidates);
}

DesignError repeated(std::string message, Span again, Span first) {
  return DesignError({.rule = "duplicate-name",
                      .message = std::move(message),
                      .span = again,
                      .related = {{first, "the first is here"}}});
}

}  // namespace phic::elaborate
