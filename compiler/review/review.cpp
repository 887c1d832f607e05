#include "compiler/review/review.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <future>
#include <tuple>

#include "compiler/charge/charge.hpp"
#include "compiler/checks/electrical.hpp"
#include "compiler/design/waivers.hpp"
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

// Gathers the findings of the checks, and then applies the waivers and the options.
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
    return finish();
  }

 private:
  void check_recording() {
    run([&] {
      capture::CaptureFindings found = capture::check_capture(*design_, *options_.capture);
      review_.capture = std::move(found.summary);
      return std::move(found.findings);
    });
  }

  void check_modes() {
    const std::vector<const Mode*> modes = select_modes(*design_, options_.mode);
    for (const Mode* mode : modes) {
      review_.modes.push_back({mode->name, mode->cycle->ticks, design_->seconds(mode->cycle->ticks)});
    }
    auto charge = std::async([&] { return charge::check_charge(*design_, modes); });
    run([&] { return checks::check_electrical(*design_, modes); });
    run([&] { return take_deliveries(charge.get()); });
    append_all(waivable_, check_still_pins(*design_));
  }

  checks::Findings take_deliveries(charge::ChargeFindings found) {
    for (const charge::Delivery& delivery : found.deliveries) {
      std::ranges::find(review_.modes, delivery.mode, &ModeSummary::name)->delivery = delivery;
    }
    return {.diagnostics = std::move(found.diagnostics)};
  }

  // A check that cannot finish is an error that no waiver hides.
  void run(const std::function<checks::Findings()>& check) {
    try {
      const checks::Findings findings = check();
      for (const Diagnostic& each : findings.diagnostics) {
        // Such as a claim of rows that the sensor does not have, which leaves the charge unchecked.
        const bool is_invalid =
            each.severity == Severity::error && each.rule.traits().source == RuleSource::language;
        (is_invalid ? review_.diagnostics : waivable_).push_back(each);
      }
      append_all(review_.measurements, findings.measurements);
    } catch (const DesignError& error) {
      review_.diagnostics.push_back(error.diagnostic);
      checks_finished_ = false;
    }
  }

  Review finish() {
    sort_by_margin(review_.measurements);
    if (options_.min_margin) {
      if (design_ != nullptr) apply_waivers(design_->waivers, waivable_);
      append_all(waivable_, check_margins(review_.measurements, *options_.min_margin, waivable_));
    }
    std::vector<Waiver> unused;
    if (design_ != nullptr) {
      unused = apply_waivers(design_->waivers, waivable_);
      append_all(waivable_, repeated_waivers(design_->waivers));
    }
    append_all(review_.diagnostics, waivable_);
    for (const Waiver& waiver : unused) {
      if (is_surely_unused(waiver)) review_.diagnostics.push_back(unused_waiver(waiver, review_.diagnostics));
    }
    if (options_.warnings_are_errors) promote_warnings();
    std::ranges::stable_sort(review_.diagnostics, {}, [](const Diagnostic& each) {
      return std::tuple(each.waiver.has_value(), each.severity, each.span.file, each.span.begin);
    });
    return std::move(review_);
  }

  // Whether a waiver that covers nothing in this run would cover nothing in any other.
  bool is_surely_unused(const Waiver& waiver) const {
    const std::optional<RuleId> rule = RuleId::find(waiver.rule);
    if (!rule) return true;
    if (options_.capture || !checks_finished_) return false;
    switch (rule->traits().source) {
      case RuleSource::capture:
        return false;
      case RuleSource::margins:
        return checked_every_mode() && (options_.min_margin || !could_cover_a_margin(waiver));
      case RuleSource::modes:
        return checked_every_mode() || options_.mode == waiver.pin;
      default:
        return true;
    }
  }

  bool checked_every_mode() const { return review_.modes.size() == design_->modes.size(); }

  bool could_cover_a_margin(const Waiver& waiver) const {
    return std::ranges::any_of(check_margins(review_.measurements, HUGE_VAL),
                               [&](const Diagnostic& each) { return waiver_covers(waiver, each); });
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
  bool checks_finished_ = true;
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
