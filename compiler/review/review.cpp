#include "compiler/review/review.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

#include "compiler/charge/charge.hpp"
#include "compiler/checks/electrical.hpp"
#include "compiler/review/margins.hpp"
#include "compiler/review/still_pins.hpp"
#include "compiler/review/waivers.hpp"
#include "dsl/wording.hpp"

namespace phic::review {
namespace {

template <typename Item>
void append_all(std::vector<Item>& list, const std::vector<Item>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

// Gathers the findings of the checks, and then weighs them.
class Reviewer {
 public:
  Reviewer(const elaborate::Compilation& compilation, const ReviewOptions& options)
      : design_(compilation.design()), options_(options) {
    review_.malformed = has_errors(compilation.diagnostics());
    for (const Diagnostic& each : compilation.diagnostics()) {
      (each.severity == Severity::error ? review_.diagnostics : waivable_).push_back(each);
    }
  }

  Review review() {
    if (design_ != nullptr) {
      if (options_.capture) {
        check_recording();
      } else {
        check_modes();
      }
    }
    return weigh();
  }

 private:
  void check_recording() {
    run([&] {
      capture::CaptureFindings found = capture::check_capture(*design_, *options_.capture);
      review_.captured_seconds = found.seconds;
      return std::move(found.findings);
    });
  }

  void check_modes() {
    const std::vector<const Mode*> modes = select_modes(*design_, options_.mode);
    saw_everything_ = modes.size() == design_->modes.size();
    for (const Mode* mode : modes) {
      review_.modes.push_back({mode->name, mode->cycle->ticks, design_->seconds(mode->cycle->ticks)});
    }
    run([&] { return checks::check_electrical(*design_, modes); });
    run([&] { return follow_charge(modes); });
    append_all(waivable_, check_still_pins(*design_));
  }

  checks::Findings follow_charge(const std::vector<const Mode*>& modes) {
    charge::ChargeFindings found = charge::check_charge(*design_, modes);
    for (const charge::Delivery& delivery : found.deliveries) {
      std::ranges::find(review_.modes, delivery.mode, &ModeSummary::name)->delivery = delivery;
    }
    return {.diagnostics = std::move(found.diagnostics)};
  }

  // A check that cannot finish is an error that no waiver hides.
  void run(const std::function<checks::Findings()>& check) {
    try {
      const checks::Findings findings = check();
      append_all(waivable_, findings.diagnostics);
      append_all(review_.measurements, findings.measurements);
    } catch (const DesignError& error) {
      review_.diagnostics.push_back(error.diagnostic);
      saw_everything_ = false;
    }
  }

  Review weigh() {
    sort_by_margin(review_.measurements);
    if (options_.min_margin) append_all(waivable_, check_margins(review_.measurements, *options_.min_margin));
    std::vector<Waiver> unused;
    if (design_ != nullptr) unused = apply_waivers(design_->waivers, waivable_);
    append_all(review_.diagnostics, waivable_);
    for (const Waiver& waiver : unused) {
      if (was_looked_for(waiver)) review_.diagnostics.push_back(unused_waiver(waiver, review_.diagnostics));
    }
    if (options_.warnings_are_errors) promote_warnings();
    std::ranges::stable_sort(review_.diagnostics, {}, [](const Diagnostic& each) {
      return std::tuple(each.waiver.has_value(), each.severity, each.span.file, each.span.begin);
    });
    return std::move(review_);
  }

  // Only then does a waiver that matched nothing prove to be unused.
  bool was_looked_for(const Waiver& waiver) const {
    const RuleSource source = RuleId::find(waiver.rule).value_or(RuleId()).traits().source;
    return saw_everything_ && source != RuleSource::capture && (source != RuleSource::margins || options_.min_margin);
  }

  void promote_warnings() {
    for (Diagnostic& each : review_.diagnostics) {
      if (each.severity != Severity::warning || each.waiver) continue;
      each.severity = Severity::error;
      each.notes.emplace_back("--werror makes this warning an error");
    }
  }

  const Design* design_;
  const ReviewOptions& options_;
  Review review_;
  Diagnostics waivable_;
  bool saw_everything_ = false;
};

}  // namespace

std::vector<const Mode*> select_modes(const Design& design, const std::optional<std::string>& name) {
  if (name) return {&find_mode(design, *name)};
  std::vector<const Mode*> modes;
  modes.reserve(design.modes.size());
  for (const Mode& mode : design.modes) modes.push_back(&mode);
  return modes;
}

Review review_design(const elaborate::Compilation& compilation, const ReviewOptions& options) {
  return Reviewer(compilation, options).review();
}

}  // namespace phic::review
