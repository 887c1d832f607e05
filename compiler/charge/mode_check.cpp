#include "compiler/charge/mode_check.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/charge/delay_blame.hpp"
#include "compiler/charge/exposure_cases.hpp"
#include "compiler/charge/rail_ramps.hpp"
#include "compiler/checks/walker.hpp"
#include "compiler/design/waivers.hpp"
#include "compiler/inputs/analysis.hpp"
#include "compiler/inputs/describe.hpp"
#include "compiler/limits.hpp"
#include "compiler/waveform/fold.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

constexpr unsigned shutter_warning = 1;

unsigned warnings_in(const Verdict& verdict) {
  const auto& partly = verdict.partly_delivered;
  return (verdict.shutter ? shutter_warning : 0U) | (verdict.shallow ? 2U : 0U) |
         (partly && !partly->is_likely_flush ? 4U : 0U);
}

// For every value of the inputs.
PinMask pins_surely_set(const Design& design, const Node* cycle) {
  return Fold<PinMask>(
      [&](const Node* node, const std::vector<PinMask>& children) {
        const Count& count = node->count;
        if (node->kind == Node::Kind::repeat && count.kind == Count::Kind::input) {
          const Input& input = design.inputs[count.source];
          if (count.offset + (count.sign > 0 ? input.least : -input.most) == 0) return PinMask{0};
        }
        PinMask pins = 0;
        for (const PinMask each : children) pins |= each;
        return pins;
      },
      [](const Node* node) { return node->run_time ? std::nullopt : std::optional(node->touched); })(cycle);
}

Span row_setting(const Node* cycle, PinId pin, Level level) {
  Span row;
  for_each_node(cycle, [&](const Node* node) {
    for (const Setting& each : node->settings)
      row = each.pin == pin && each.level == level ? each.origin : row;
    return (node->touched & mask_of(pin)) != 0;
  });
  return row;
}

// Each value of an input that a claim names is a picture of its own.
std::int64_t charge_steps_for(const Mode& mode) {
  return mode.claim.terms.empty() ? limits::charge_steps : limits::charge_steps_with_moving_claim;
}

// If a claim's inputs have too many combinations, each takes all its values while the others are all at their
// least, at their defaults or at their most.
inputs::InputSet values_to_follow(inputs::InputSets& sets, const Claim& claim) {
  std::set<std::size_t> named;
  for (const Claim::Term& term : claim.terms) named.insert(term.input);
  double combinations = 1;
  for (const std::size_t input : named)
    combinations *= static_cast<double>(sets.box()[input].most - sets.box()[input].least) + 1;
  if (combinations <= limits::claim_combinations) return sets.all();
  inputs::InputSet values = nullptr;
  for (const std::size_t free : named) {
    std::array<inputs::InputBox, 3> boxes{sets.box(), sets.box(), sets.box()};
    for (const std::size_t other : named) {
      if (other == free) continue;
      boxes[0][other].most = boxes[0][other].least;
      boxes[1][other] = {sets.defaults()[other], sets.defaults()[other]};
      boxes[2][other].least = boxes[2][other].most;
    }
    for (const inputs::InputBox& box : boxes) values = sets.either(values, sets.of(box));
  }
  return values;
}

}  // namespace

ModeCheck::ModeCheck(const Design& design, const PinDelays& delays,
                     const std::vector<checks::OffRange>& off_range, const Mode& mode, bool is_judged,
                     ChargeFindings& findings)
    : design_(design),
      delays_(delays),
      off_range_(off_range),
      mode_(mode),
      is_judged_(is_judged),
      findings_(findings),
      unset_(delays.graph().all & ~pins_surely_set(design, mode.cycle)),
      budget_(charge_steps_for(mode)),
      follower_(design, delays, mode, {}, budget_) {}

void ModeCheck::run(ModeEntry entry) {
  const bool is_first = entered_.empty();
  if (has_stopped_ || fails_ || !entered_.insert(entry.levels.only(unset_)).second) return;
  try {
    left_out_ = is_first ? "" : " after mode " + entry.after->name;
    entry.others = others_;
    if (is_first && is_judged_) run_first(entry);
    sweep({follower_, entry});
    if (!is_judged_) return;
    left_out_ += " for every tolerance of the delays";
    for (const SwapCorner& corner : swap_corners(delays_, follower_.swaps())) {
      if (fails_) return;
      budget_ = Budget(charge_steps_for(mode_));
      Follower follower(design_, delays_, mode_, corner.corner, budget_);
      sweep({follower, entry, &corner});
    }
  } catch (const OverBudget& error) {
    report_unverified(error.what());
  } catch (const checks::Walker::TooManyEdges&) {
    report_unverified("too many ticks pass during the delay of a driver");
  } catch (const DesignError& error) {
    report_unverified(error.what());
  }
}

void ModeCheck::run_first(ModeEntry& entry) {
  entry.others = others_ = work_of_other_modes(entry);
  const Verdict verdict = examine({follower_, entry}, design_.default_binding());
  if (!mode_.cycle->run_time && !design_.startup->run_time && mode_.claim.terms.empty()) return;
  left_out_ = " for every value of the inputs";
  examine_extremes({follower_, entry}, verdict);
  if (delays_.graph().lit != 0) examine_waits({follower_, entry});
}

// A mode may only read out what has gathered in another, which holds the lit sections still. A third may
// flush them.
OtherModes ModeCheck::work_of_other_modes(const ModeEntry& entry) {
  const SensorGraph& graph = delays_.graph();
  if (graph.lit == 0 || mode_.claim.drift_scan) return {};
  OtherModes others;
  for (const Mode& other : design_.modes) {
    if (other.claim.picture) continue;
    Rests rests(design_, graph, other.cycle, entry.levels);
    const Rests::Summary& cycle = rests.of(other.cycle, rests.of(other.cycle, entry.levels).exit);
    others.expose = others.expose || cycle.edges == 0 || !rests.is_brief(cycle.tail);
    others.flush = others.flush || cycle.edges > 0 || (other.cycle->varied & graph.lit_drains) != 0;
  }
  const Binding binding = design_.default_binding();
  const bool is_needed = others.expose && follower_.follow(entry, binding).has_fault() &&
                         !follower_.follow({entry.after, entry.levels, others}, binding).has_fault();
  return is_needed ? others : OtherModes{};
}

Verdict ModeCheck::examine(const Scenario& scenario, const Binding& binding) {
  const SensorGraph& graph = delays_.graph();
  const ModeEntry& entry = scenario.entry;
  Verdict verdict = scenario.follower.follow(entry, binding);
  // Other values of the inputs show the same mistake in other figures.
  const auto is_known = [&](const Fault& each) { return failed_kinds_.contains(each.kind); };
  if (verdict.has_fault() && std::ranges::all_of(verdict.faults, is_known)) return verdict;
  const Playback playback(design_, graph, mode_, binding,
                          entry.after != nullptr ? std::optional(entry.levels) : std::nullopt);
  const bool is_by_delays = verdict.has_fault() && scenario.corner == nullptr &&
                            is_right_without_delays(design_, delays_, mode_, entry, binding);
  if (!verdict.has_fault()) {
    if (const auto ramp = ramp_in_picture(delays_, playback, verdict, budget_))
      verdict.faults.push_back(*ramp);
  }
  const Claim claim = mode_.claim.at(binding.inputs);
  const std::vector<Exposure> exposures = entry.others.expose || claim.drift_scan
                                              ? std::vector<Exposure>{}
                                              : measure_exposures(design_, graph, playback, verdict);
  const inputs::Circumstance circumstance = inputs::describe_circumstance(design_, mode_, binding);
  std::size_t index = 0;  // the faults come first
  for (Diagnostic& finding :
       word_verdict({design_, graph, off_range_, mode_, claim, playback, verdict}, exposures)) {
    if (is_by_delays && finding.severity == Severity::error) blame_delays(design_, delays_, finding);
    explain(scenario, finding);
    if (!circumstance.words.empty())
      finding.notes.insert(finding.notes.end(), {circumstance.words, circumstance.note});
    finding.inputs = binding.inputs;
    finding.needs_history = binding.is_waiting() || entry.after != nullptr;
    const bool fails = fails_design(design_, finding);
    if (fails && index < verdict.faults.size()) failed_kinds_.insert(verdict.faults[index].kind);
    ++index;
    fails_ = fails_ || fails;
    add_charge_finding(design_, findings_.diagnostics, std::move(finding));
  }
  if (fails_) budget_.cap(limits::charge_steps_after_error);
  warned_ |= warnings_in(verdict);
  if (entry.after != nullptr || scenario.corner != nullptr) return verdict;

  if (examined_.empty()) findings_.deliveries.push_back(with_times(verdict, playback, exposures));
  examined_.insert(binding);
  if (!exposures.empty() && !binding.is_waiting()) exposures_.insert(exposures.front().seconds);
  return verdict;
}

// What is right from the start-up block goes wrong through the other mode's row, so that is the place.
void ModeCheck::explain(const Scenario& scenario, Diagnostic& finding) const {
  if (const SwapCorner* corner = scenario.corner) {
    const std::string& pin = design_.pins[corner->pin].name;
    finding.notes.push_back(fmt::format("only when the tolerances of the delays make {} {}", pin,
                                        corner->is_late ? "late" : "early"));
  }
  const ModeEntry& entry = scenario.entry;
  if (entry.after == nullptr) return;
  const Levels usual = design_.startup->levels_after(design_.idle());
  const std::vector<PinId> left = pins_in(entry.levels.differences(usual) & unset_);
  std::vector<std::string> states;
  states.reserve(left.size());
  for (const PinId id : left)
    states.push_back(design_.pins[id].name + " " + design_.pins[id].levels[entry.levels[id]].name);
  finding.notes.push_back(fmt::format("in mode {}, for good, once mode {} has left {}", mode_.name,
                                      entry.after->name, join_words(states)));
  const auto named = std::ranges::find_if(
      left, [&](PinId id) { return std::ranges::count(finding.pins, design_.pins[id].name) > 0; });
  const PinId id = named != left.end() ? *named : left.front();
  const Pin& pin = design_.pins[id];
  finding.help = fmt::format("set {} {} in mode {}, or before mode {} ends", pin.name,
                             pin.levels[usual[id]].name, mode_.name, entry.after->name);
  if (const Span row = row_setting(entry.after->cycle, id, entry.levels[id])) {
    finding.span = row;
    finding.label = fmt::format("mode {} never undoes this", mode_.name);
  }
}

Delivery ModeCheck::with_times(const Verdict& verdict, const Playback& playback,
                               const std::vector<Exposure>& exposures) const {
  Delivery delivery = verdict.delivery;
  delivery.mode = mode_.name;
  if (!exposures.empty()) delivery.exposure = exposures.front().seconds;
  // A readout with several gates gives the first one's.
  std::vector<double>& each = delivery.field_exposures;
  for (std::size_t index = 0; index < exposures.size() && each.size() < limits::numbered_readouts; ++index) {
    const double seconds = exposures[index].seconds;
    if (index == 0 || (exposures[index].readout != exposures[index - 1].readout &&
                       format_si(seconds, "s") != format_si(each.back(), "s")))
      each.push_back(seconds);
  }
  // A capture goes on into the next frame.
  const auto is_first = [&](double seconds) {
    return format_si(seconds, "s") == format_si(each.front(), "s");
  };
  if (design_.recording && !each.empty())
    each.erase(std::find_if(each.begin() + 1, each.end(), is_first), each.end());
  if (each.size() == 1) each.clear();
  if (verdict.has_fault()) return delivery;

  if (mode_.claim.drift_scan) {
    // A row gathers light for as long as it takes to cross the picture.
    delivery.lines = static_cast<std::int64_t>(verdict.lines);
    if (delivery.lines == 0) return delivery;
    delivery.line_rate = verdict.lines / playback.cycle_seconds();
    if (design_.recording) {
      const double span = playback.seconds_at(verdict.last_line) - playback.seconds_at(verdict.first_line);
      delivery.line_rate = span > 0 ? std::optional((verdict.lines - 1) / span) : std::nullopt;
      return delivery;
    }
    const double ends =
        delays_.graph().is_two_ended() && std::ssize(delivery.outputs) >
                                              std::ssize(delays_.graph().structure->registers.front().outputs)
            ? 2
            : 1;
    delivery.exposure = gathering_share(delays_.graph(), playback) * static_cast<double>(delivery.rows) /
                        (ends * static_cast<double>(delivery.bin_rows) * *delivery.line_rate);
    return delivery;
  }
  const std::int64_t frames = (std::ssize(verdict.readouts) - 1) / delivery.fields;
  if (!design_.recording) {
    delivery.frame_rate = verdict.frames / playback.cycle_seconds();
  } else if (frames > 0) {
    const Verdict::Readout& last = verdict.readouts[static_cast<std::size_t>(frames * delivery.fields)];
    delivery.frame_rate = static_cast<double>(frames) /
                          (playback.seconds_at(last.gatherings.front().pulse) -
                           playback.seconds_at(verdict.readouts.front().gatherings.front().pulse));
  }
  const double span = playback.seconds_at(verdict.last_line) - playback.seconds_at(verdict.first_line);
  if (span > 0) delivery.line_rate = static_cast<double>(delivery.lines - 1) / span;
  return delivery;
}

// A fault is as a rule at its worst in the shortest or the longest cycle, or at an end of a claim's range, so
// those are the values to report.
void ModeCheck::examine_extremes(const Scenario& scenario, const Verdict& usual) {
  inputs::Analysis analysis(design_, budget_);
  const inputs::Polynomial& length = analysis.variables.length(mode_.cycle);
  const auto examine_once = [&](const Binding& binding) {
    if (!examined_.contains(binding)) examine(scenario, binding);
  };
  examine_once(analysis.simplest_binding(analysis.least(length, analysis.sets.all()).at));
  examine_once(analysis.simplest_binding(analysis.most(length, analysis.sets.all()).at));
  for (std::size_t input = 0; input < design_.inputs.size(); ++input) {
    // Any input may shorten the time that a rail has to settle in.
    if (off_range_.empty() && std::ranges::count(mode_.claim.terms, input, &Claim::Term::input) == 0)
      continue;
    Binding binding = design_.default_binding();
    for (const std::int64_t value : {design_.inputs[input].least, design_.inputs[input].most}) {
      binding.inputs[input] = value;
      examine_once(binding);
    }
  }
  if (exposures_.empty() || usual.readouts.empty()) return;
  if (!delays_.graph().read_gates.empty()) {
    for (const inputs::Point& point : exposure_cases(design_, delays_.graph(), mode_,
                                                     usual.readouts.front().gatherings.front().gate, budget_))
      examine_once(analysis.variables.binding(point));
  }
  if (fails_ || exposures_.size() < 2) return;
  findings_.deliveries.back().least_exposure = *exposures_.begin();
  findings_.deliveries.back().most_exposure = *exposures_.rbegin();
}

// A sweep leaves out the waits that flush the lit sections, so they get two passes here, and then their most.
void ModeCheck::examine_waits(const Scenario& scenario) {
  const inputs::Variables variables(design_, budget_, {mode_.cycle});
  for (const bool is_longest : {false, true}) {
    inputs::Point point = variables.defaults();
    for (std::size_t wait = design_.inputs.size(); wait < point.size(); ++wait)
      point[wait] =
          is_longest ? variables.box()[wait].most : std::min<std::int64_t>(variables.box()[wait].most, 2);
    if (const Binding binding = variables.binding(point); !examined_.contains(binding))
      examine(scenario, binding);
  }
}

// Each run proves a box of values to behave alike, which is usually all of them.
void ModeCheck::sweep(const Scenario& scenario) {
  const bool is_fixed = !mode_.cycle->run_time && !design_.startup->run_time && mode_.claim.terms.empty();
  if (is_fixed && is_judged_ && scenario.entry.after == nullptr && scenario.corner == nullptr) return;
  inputs::Analysis analysis(design_, budget_, {design_.startup, mode_.cycle});
  Joining joining = Joining::conservative;
  const inputs::InputSet wanted =
      is_judged_ ? values_to_follow(analysis.sets, mode_.claim) : analysis.sets.all();
  if (wanted != analysis.sets.all() && scenario.entry.after == nullptr && scenario.corner == nullptr &&
      !fails_)
    report_combinations();
  for (inputs::InputSet left = wanted; left != nullptr;) {
    Sweep sweep{analysis.variables, joining, {analysis.sets.first_box(left)}};
    inputs::Point corner;
    for (const inputs::InputRange& range : sweep.reach.box) corner.push_back(range.least);
    const Binding binding = analysis.variables.binding(corner);
    if (is_judged_) {
      for (const Claim::Term& term : mode_.claim.terms) sweep.reach.box[term.input].most = corner[term.input];
      const Verdict verdict = scenario.follower.follow(scenario.entry, binding, &sweep);
      if (verdict.has_fault() || (warnings_in(verdict) & ~warned_) != 0) examine(scenario, binding);
      if ((warnings_in(verdict) & ~warned_ & shutter_warning) != 0 && joining == Joining::conservative) {
        joining = Joining::exact;
        continue;
      }
    } else {
      scenario.follower.pass_through(scenario.entry, binding, &sweep);
    }
    left = analysis.sets.without(left, analysis.sets.of(sweep.reach.box));
  }
}

void ModeCheck::report_combinations() {
  findings_.diagnostics.push_back(
      {.rule = "unverified",
       .severity = Severity::note,
       .message = fmt::format(
           "the charge in mode {} is not followed for every combination of the inputs in its claim",
           mode_.name),
       .span = mode_.claim.span,
       .notes = {"each takes all its values, with the others at their least, their defaults and their most"},
       .help = "`phic image` shows the frame for any one value of the inputs",
       .mode = mode_.name});
}

// Beside an error it is only a note, since the design fails anyway.
void ModeCheck::report_unverified(const std::string& reason) {
  has_stopped_ = true;
  findings_.diagnostics.push_back(
      {.rule = "unverified",
       .severity = fails_ ? Severity::note : Severity::warning,
       .message =
           is_judged_
               ? fmt::format("the charge in mode {} is not followed{}: {}", mode_.name, left_out_, reason)
               : fmt::format("the charge is not followed after mode {}: {}", mode_.name, reason),
       .span = mode_.span,
       .help = "`phic image` shows the frame for any one value of the inputs",
       .mode = mode_.name});
}

}  // namespace phic::charge
