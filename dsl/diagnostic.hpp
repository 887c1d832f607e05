#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "dsl/rule_id.hpp"
#include "dsl/source.hpp"

namespace phic {

enum class Severity { error, warning, note };

// Another place that a finding involves.
struct Related {
  Span span;
  std::string label;
};

// A finding, as data.
struct Diagnostic {
  RuleId rule;
  Severity severity = Severity::error;
  std::string message;
  Span span;                       // what the user must change
  std::string label;               // printed after the carets
  std::vector<std::string> notes;  // each printed as "= ..."
  std::string help;                // printed as "= help: ..."
  std::vector<Related> related;

  std::string mode;
  std::vector<std::string> pins;
  std::optional<double> measured;  // SI units
  std::optional<double> limit;
  std::string unit;
  std::optional<double> time;  // seconds from reset, or the time in a capture
  std::optional<std::int64_t> count;
  std::vector<std::int64_t> inputs;  // the value of each run-time input at `time`
  bool needs_history = false;        // `time` only comes after a longer wait or another cycle

  std::optional<std::string> waiver;  // the reason; a waived finding is shown, and fails nothing
};

using Diagnostics = std::vector<Diagnostic>;

inline bool has_errors(const Diagnostics& diagnostics) {
  return std::ranges::any_of(
      diagnostics, [](const Diagnostic& each) { return each.severity == Severity::error && !each.waiver; });
}

// A fault in the user's design that ends the work in hand. Exit status 1.
class DesignError : public std::runtime_error {
 public:
  explicit DesignError(Diagnostic found) : std::runtime_error(found.message), diagnostic(std::move(found)) {}
  DesignError(RuleId rule, Span span, std::string message, std::string help = {})
      : DesignError(
            Diagnostic{.rule = rule, .message = std::move(message), .span = span, .help = std::move(help)}) {}

  Diagnostic diagnostic;
};

// Wrong usage, or a file that cannot be read or written. Exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace phic
