#include "compiler/charge/charge.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

#include <fmt/core.h>

#include "compiler/charge/follow.hpp"
#include "compiler/charge/messages.hpp"
#include "compiler/design/sweep.hpp"
#include "compiler/design/waivers.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

// Follows one mode with its inputs at their defaults, all at their least, all at their most, and then each
// through its range.
class ModeChargeCheck {
 public:
  ModeChargeCheck(const Design& design, const Electrodes& electrodes, const Mode& mode,
                  ChargeFindings& findings)
      : design_(design),
        electrodes_(electrodes),
        mode_(mode),
        findings_(findings),
        follower_(design, electrodes, mode) {}

  void run() {
    try {
      findings_.deliveries.push_back(examine(design_.default_binding()));
      std::unordered_set<const Node*> seen;
      find_counts(mode_.cycle, seen);
      examine_extremes(findings_.deliveries.back());
      for (const auto& [kind, source] : counts_) {
        if (kind == Count::Kind::input) sweep_input(source);
        if (kind == Count::Kind::trigger) sweep_trigger(source);
      }
    } catch (const OverBudget& error) {
      note_unverified(error.what());
    } catch (const DesignError& error) {
      note_unverified(error.what());
    }
  }

 private:
  void find_counts(const Node* node, std::unordered_set<const Node*>& seen) {
    if (!node->run_time || !seen.insert(node).second) return;
    if (node->count.kind != Count::Kind::fixed) counts_.emplace(node->count.kind, node->count.source);
    for (const Node* child : node->children) find_counts(child, seen);
  }

  Delivery examine(const Binding& binding) {
    const Verdict verdict = follower_.follow(binding).verdict;
    const Playback playback(design_, electrodes_, mode_, binding);
    for (Diagnostic& finding : word_verdict(verdict, design_, electrodes_, mode_, playback)) {
      if (const std::string values = unusual_values(binding); !values.empty())
        finding.notes.push_back(values);
      finding.inputs = binding.inputs;
      finding.needs_history = binding.is_waiting();
      faulty_ = faulty_ || fails_design(design_, finding);
      add_charge_finding(design_, findings_.diagnostics, std::move(finding));
    }
    warned_ = warned_ || verdict.shutter;

    return with_times(verdict, playback);
  }

  Delivery with_times(const Verdict& verdict, const Playback& playback) const {
    Delivery delivery = verdict.delivery;
    delivery.mode = mode_.name;
    if (verdict.read) delivery.exposure = playback.exposure(verdict.read_gate, *verdict.read);
    if (verdict.has_fault()) return delivery;
    delivery.frame_rate = verdict.frames / playback.cycle_seconds();
    const double span = playback.seconds_at(verdict.last_line) - playback.seconds_at(verdict.first_line);
    if (span > 0) delivery.line_rate = static_cast<double>(delivery.lines - 1) / span;
    return delivery;
  }

  void examine_extremes(Delivery& delivery) {
    std::optional<double> shortest = delivery.exposure;
    std::optional<double> longest = delivery.exposure;
    std::set<Binding> examined{design_.default_binding()};
    for (Binding& binding : input_sweep(design_)) {
      for (std::size_t input = 0; input < design_.inputs.size(); ++input) {
        const Input& range = design_.inputs[input];
        std::int64_t& value = binding.inputs[input];
        const bool is_end = value == range.least || value == range.most;
        if (!is_end || !counts_.contains({Count::Kind::input, input})) value = range.initial;
      }
      if (faulty_ || !examined.insert(binding).second) continue;
      const std::optional<double> exposure = examine(binding).exposure;
      if (!exposure) continue;
      shortest = std::min(shortest, exposure);
      longest = std::max(longest, exposure);
    }
    if (faulty_ || shortest == longest) return;
    delivery.least_exposure = shortest;
    delivery.most_exposure = longest;
  }

  void sweep_input(std::size_t index) {
    const Input& input = design_.inputs[index];
    Binding binding = design_.default_binding();
    binding.inputs[index] = input.least;
    sweep(binding, {Count::Kind::input, index}, binding.inputs[index], input.most, input.name);
  }

  void sweep_trigger(std::size_t index) {
    Binding binding = design_.default_binding();
    sweep(binding, {Count::Kind::trigger, index}, binding.passes[index],
          std::numeric_limits<std::int64_t>::max(), "the passes before " + design_.triggers[index].name);
  }

  // `value` is part of `binding`. Each run proves how many further values behave alike, which is usually all.
  void sweep(const Binding& binding, Swept swept, std::int64_t& value, std::int64_t most,
             const std::string& name) {
    while (!faulty_) {
      in_hand_ = fmt::format(" for {} from {} on", name, value);
      const Follower::Result result = follower_.follow(binding, swept);
      if (result.verdict.has_fault() || (result.verdict.shutter && !warned_)) examine(binding);
      if (result.verdict.shutter && !warned_ && swept.joining == Joining::conservative) {
        swept.joining = Joining::exact;
        continue;
      }
      if (result.reach.further() >= most - value) return;
      value += result.reach.further() + 1;
    }
  }

  std::string unusual_values(const Binding& binding) const {
    std::vector<std::string> values;
    if (binding.inputs != design_.default_binding().inputs)
      values.push_back(describe_inputs(design_, binding));
    for (std::size_t index = 0; index < design_.triggers.size(); ++index) {
      if (binding.passes[index] == 1) continue;
      values.push_back(
          fmt::format("{} passes before {} is seen", binding.passes[index], design_.triggers[index].name));
    }
    return values.empty() ? "" : "with " + join_words(values);
  }

  void note_unverified(const std::string& reason) {
    findings_.diagnostics.push_back(
        {.rule = "unverified",
         .severity = Severity::note,
         .message = fmt::format("the charge in mode {} is not followed{}: {}", mode_.name, in_hand_, reason),
         .span = mode_.span,
         .help = "`phic image` shows the frame for any one value of the inputs",
         .mode = mode_.name});
  }

  const Design& design_;
  const Electrodes& electrodes_;
  const Mode& mode_;
  ChargeFindings& findings_;
  Follower follower_;
  std::set<std::pair<Count::Kind, std::size_t>> counts_;  // the inputs and triggers that the mode reads
  bool faulty_ = false;  // a waived fault or a warning does not count: other values may show a worse one
  bool warned_ = false;
  std::string in_hand_;  // the values not yet followed, in words
};

}  // namespace

ChargeFindings check_charge(const Design& design, const std::vector<const Mode*>& modes) {
  ChargeFindings findings;
  if (!design.sensor) return findings;
  // An undriven pin is an error already.
  const std::optional<Electrodes> electrodes = find_electrodes(design);
  for (const Mode* mode : modes) {
    if (!mode->claim.picture) continue;
    if (!design.sensor->structure) {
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
