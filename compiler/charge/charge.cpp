#include "compiler/charge/charge.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "compiler/charge/exposure_cases.hpp"
#include "compiler/charge/follow.hpp"
#include "compiler/charge/messages.hpp"
#include "compiler/checks/walker.hpp"
#include "compiler/design/waivers.hpp"
#include "compiler/inputs/describe.hpp"
#include "compiler/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

// Follows one mode with its inputs at their defaults, then where its times are at their extremes, and then
// for every other value, a box of them at a time.
class ModeChargeCheck {
 public:
  ModeChargeCheck(const Design& design, const Electrodes& electrodes, const Mode& mode,
                  ChargeFindings& findings)
      : design_(design),
        electrodes_(electrodes),
        mode_(mode),
        findings_(findings),
        follower_(design, electrodes, mode, budget_) {}

  void run() {
    std::string left_out;
    try {
      const Verdict verdict = examine(design_.default_binding());
      findings_.deliveries.push_back(with_times(verdict));
      if (!mode_.cycle->run_time && !design_.startup->run_time) return;
      left_out = " for every value of the inputs";
      examine_extremes(verdict);
      sweep();
    } catch (const OverBudget& error) {
      report_unverified(left_out, error.what());
    } catch (const checks::Walker::TooManyEdges&) {
      report_unverified(left_out, "too many ticks pass during the delay of a driver");
    } catch (const DesignError& error) {
      report_unverified(left_out, error.what());
    }
  }

 private:
  Verdict examine(const Binding& binding) {
    Verdict verdict = follower_.follow(binding);
    const Playback playback(design_, electrodes_, mode_, binding);
    const inputs::Circumstance circumstance = inputs::describe_circumstance(design_, mode_, binding);
    for (Diagnostic& finding : word_verdict(verdict, design_, electrodes_, mode_, playback)) {
      if (!circumstance.words.empty())
        finding.notes.insert(finding.notes.end(), {circumstance.words, circumstance.note});
      finding.inputs = binding.inputs;
      finding.needs_history = binding.is_waiting();
      fails_ = fails_ || fails_design(design_, finding);
      add_charge_finding(design_, findings_.diagnostics, std::move(finding));
    }
    if (fails_) budget_.cap(limits::charge_steps_after_error);
    warned_ = warned_ || verdict.shutter;
    if (verdict.read && !binding.is_waiting())
      exposures_.insert(playback.exposure(verdict.read_gate, *verdict.read));
    examined_.insert(binding);
    return verdict;
  }

  Delivery with_times(const Verdict& verdict) const {
    const Playback playback(design_, electrodes_, mode_, design_.default_binding());
    Delivery delivery = verdict.delivery;
    delivery.mode = mode_.name;
    if (verdict.read) delivery.exposure = playback.exposure(verdict.read_gate, *verdict.read);
    if (verdict.has_fault()) return delivery;
    delivery.frame_rate = verdict.frames / playback.cycle_seconds();
    const double span = playback.seconds_at(verdict.last_line) - playback.seconds_at(verdict.first_line);
    if (span > 0) delivery.line_rate = static_cast<double>(delivery.lines - 1) / span;
    return delivery;
  }

  // A fault is as a rule at its worst in the shortest or the longest cycle, so those are the values to
  // report.
  void examine_extremes(const Verdict& usual) {
    inputs::Analysis analysis(design_, budget_);
    const inputs::Polynomial& length = analysis.variables.length(mode_.cycle);
    const auto examine_once = [&](const Binding& binding) {
      if (!examined_.contains(binding)) examine(binding);
    };
    examine_once(analysis.simplest_binding(analysis.least(length, analysis.sets.all()).at));
    examine_once(analysis.simplest_binding(analysis.most(length, analysis.sets.all()).at));
    if (!usual.read) return;
    for (const inputs::Point& point : exposure_cases(design_, electrodes_, mode_, usual.read_gate, budget_))
      examine_once(analysis.variables.binding(point));
    if (fails_ || exposures_.size() < 2) return;
    findings_.deliveries.back().least_exposure = *exposures_.begin();
    findings_.deliveries.back().most_exposure = *exposures_.rbegin();
  }

  // Each run proves a box of values to behave alike, which is usually all of them.
  void sweep() {
    inputs::Analysis analysis(design_, budget_, {design_.startup, mode_.cycle});
    Joining joining = Joining::conservative;
    for (inputs::InputSet left = analysis.sets.all(); left != nullptr;) {
      Sweep sweep{analysis.variables, joining, {analysis.sets.first_box(left)}};
      inputs::Point corner;
      for (const inputs::InputRange& range : sweep.reach.box) corner.push_back(range.least);
      const Binding binding = analysis.variables.binding(corner);
      const Verdict verdict = follower_.follow(binding, &sweep);
      if (verdict.has_fault() || (verdict.shutter && !warned_)) examine(binding);
      if (verdict.shutter && !warned_ && joining == Joining::conservative) {
        joining = Joining::exact;
      } else {
        left = analysis.sets.without(left, analysis.sets.of(sweep.reach.box));
      }
    }
  }

  // Beside an error it is only a note, since the design fails anyway.
  void report_unverified(const std::string& left_out, const std::string& reason) {
    findings_.diagnostics.push_back(
        {.rule = "unverified",
         .severity = fails_ ? Severity::note : Severity::warning,
         .message = fmt::format("the charge in mode {} is not followed{}: {}", mode_.name, left_out, reason),
         .span = mode_.span,
         .help = "`phic image` shows the frame for any one value of the inputs",
         .mode = mode_.name});
  }

  const Design& design_;
  const Electrodes& electrodes_;
  const Mode& mode_;
  ChargeFindings& findings_;
  Budget budget_{limits::charge_steps};
  Follower follower_;
  std::set<Binding> examined_;
  std::set<double> exposures_;
  bool fails_ = false;  // a waived fault or a warning does not count
  bool warned_ = false;
};

}  // namespace

ChargeFindings check_charge(const Design& design, const std::vector<const Mode*>& modes) {
  ChargeFindings findings;
  if (!design.sensor) return findings;
  // An undriven pin is an error already.
  const std::optional<Electrodes> electrodes = find_electrodes(design);
  for (const Mode* mode : modes) {
    if (!mode->claim.picture) continue;
    if (!design.sensor->old_structure) {
      add_charge_finding(
          design, findings.diagnostics,
          {.rule = "unverified",
           .severity = Severity::note,
           .message = fmt::format("the charge is not followed: the file of the {} gives no `structure`",
                                  design.sensor->name),
           .span = design.sensor_span});
    } else if (const std::optional<Diagnostic> fault = claim_fault(mode->claim, *design.sensor)) {
      add_charge_finding(design, findings.diagnostics, *fault);
    } else if (electrodes) {
      ModeChargeCheck(design, *electrodes, *mode, findings).run();
    }
  }
  return findings;
}

}  // namespace phic::charge
