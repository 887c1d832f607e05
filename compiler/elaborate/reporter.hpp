#pragma once

#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "dsl/diagnostic.hpp"
#include "dsl/limits.hpp"

namespace phic::elaborate {

// Ends the work in hand because of a fault that has been reported already.
struct Reported {};
// Ends the whole elaboration. The reason has been reported.
struct Abandoned {};

// Gathers the findings, each once, and bounds the work that a design may ask for.
class Reporter {
 public:
  // While one lives, errors also point at the call whose arguments led to them.
  class InCall {
   public:
    InCall(Reporter& reporter, Span call)
        : reporter_(reporter), outer_(std::exchange(reporter.call_, call)) {}
    InCall(const InCall&) = delete;
    InCall& operator=(const InCall&) = delete;
    ~InCall() { reporter_.call_ = outer_; }

   private:
    Reporter& reporter_;
    Span outer_;
  };

  void report(Diagnostic diagnostic);
  [[noreturn]] void abandon(Diagnostic diagnostic);

  // Runs `work`, and reports the DesignError that it throws; at `place`, if it has no place of its own.
  bool attempt(Span place, const std::function<void()>& work);

  // True the first time that it is asked about a subject.
  bool is_first(std::string subject) { return subjects_.insert(std::move(subject)).second; }

  void allow(std::size_t steps) { steps_left_ += steps; }
  void spend(std::size_t steps, Span place);
  std::size_t steps_left() const { return steps_left_; }

  const Diagnostics& diagnostics() const { return diagnostics_; }
  bool has_errors() const { return errors_ > 0; }

 private:
  Diagnostics diagnostics_;
  std::set<std::pair<Span, std::string>> seen_;
  std::set<std::string> subjects_;
  Span call_;
  std::size_t errors_ = 0;
  std::size_t steps_left_ = limits::expansion_steps;
};

// "did you mean `x`?"; or else, if they are few, the candidates.
std::string suggestion(const std::string& name, const std::vector<std::string>& candidates);

// A `duplicate-name` error that points at both places.
DesignError repeated(std::string message, Span again, Span first);

}  // namespace phic::elaborate
