#include "compiler/capture/recorded_charge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/capture/steady_cycle.hpp"
#include "compiler/charge/messages.hpp"
#include "compiler/design/waivers.hpp"
#include "compiler/inputs/analysis.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

// Ticks; empty if a trigger may make it wait.
std::optional<double> longest_cycle(const Design& design, const Mode& mode) {
  const auto waits = [](const Node* loop) { return loop->count.kind == Count::Kind::trigger; };
  if (std::ranges::any_of(run_time_loops(mode.cycle), waits)) return std::nullopt;
  try {
    Budget budget(limits::elaboration_input_steps);
    inputs::Analysis analysis(design, budget);
    return analysis.most(analysis.variables.length(mode.cycle), analysis.sets.all()).value.to_double();
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

// A sample of a pin that was not recorded cannot be checked, nor can the reset level without the video.
void drop_unrecorded_samples(Design& design, PinMask known) {
  const auto is_unknown = [&](const Sample& each) { return (known & mask_of(each.pin)) == 0; };
  const auto lacks = [&](Sample::Kind kind) {
    return std::ranges::any_of(design.samples,
                               [&](const Sample& each) { return each.kind == kind && is_unknown(each); });
  };
  const bool lacks_video = lacks(Sample::Kind::video);
  const bool lacks_reset = lacks_video || lacks(Sample::Kind::reset);
  std::erase_if(design.samples, [&](const Sample& each) {
    return is_unknown(each) || (each.kind == Sample::Kind::video && lacks_video) ||
           (each.kind == Sample::Kind::reset && lacks_reset);
  });
}

}  // namespace

RecordedCharge::RecordedCharge(const Design& board, const TimeBase& time, PinMask known,
                               const RecordedMode& mode)
    : board_(board),
      time_(time),
      known_(known),
      binding_(mode.binding.value_or(board.default_binding())),
      modes_(mode.name ? std::vector{find_mode(board, *mode.name)} : board.modes) {
  for (Mode& each : modes_) each.claim = each.claim.at(binding_.inputs);
  if (!board.sensor ||
      (!modes_.empty() && std::ranges::none_of(modes_, [](const Mode& each) { return each.claim.picture; })))
    return;
  if (!board.sensor->structure) {
    note_unverified(fmt::format("the charge is not followed: the file of the {} gives no `structure`",
                                board.sensor->name),
                    "");
    return;
  }
  choose_pins();
}

void RecordedCharge::choose_pins() {
  const std::optional<charge::SensorGraph> graph = charge::find_sensor_graph(board_);
  if (!graph) return;  // an undriven pin is an error already
  PinMask needed = graph->vertical & ~graph->lit_drains;
  for (const charge::SensorGraph::Register& each : graph->registers)
    needed |= each.phases | each.summing_well | each.runs.pins | each.valid.pins;
  for (const charge::SensorGraph::ReadGate& gate : graph->read_gates) needed |= gate.open.pins;
  slow_pins_ = graph->vertical & known_;
  if (board_.startup->ticks > 0) startup_ = bind_counts(graph_, board_.startup, binding_);
  pins_ = graph->all;
  for (PinId pin = 0; pin < board_.pin_count(); ++pin) pins_ |= board_.pins[pin].is_rail ? mask_of(pin) : 0;
  is_followed_ = (needed & ~known_) == 0;
  std::vector<std::string> names;
  for (const PinId pin : pins_in((is_followed_ ? pins_ : needed) & ~known_))
    names.push_back(board_.pins[pin].name);
  if (names.empty()) return;
  note_unverified(fmt::format("the charge is {} without {}", is_followed_ ? "followed" : "not followed",
                              join_words(names)),
                  "to check the whole picture, record every clock for two frames");
}

const Claim* RecordedCharge::claim() const {
  const auto has_picture = [](const Mode& each) { return each.claim.picture; };
  const auto first = std::ranges::find_if(modes_, has_picture);
  const bool is_same = std::ranges::all_of(modes_, [&](const Mode& each) {
    return !each.claim.picture || &each == &*first ||
           (each.claim.bin_rows == 1 && first->claim.bin_rows == 1);
  });
  return first != modes_.end() && is_same ? &first->claim : nullptr;
}

void RecordedCharge::note_unverified(const std::string& message, const std::string& help) {
  charge::add_charge_finding(board_, findings,
                             {.rule = "unverified",
                              .severity = Severity::note,
                              .message = message,
                              .span = board_.sensor_span,
                              .help = help});
}

// As in a design, what the start-up block does to the charge is not judged.
bool RecordedCharge::is_startup(const Step& step) {
  if (startup_ == nullptr) return false;
  if (!start_) start_ = step.from;
  const auto tick_at = [&](Ticks time) {
    return static_cast<Ticks>(
        std::min(time_.seconds(time - *start_) / board_.seconds(1), limits::longest_capture_ticks));
  };
  const auto matches_at = [&](Ticks time) {
    return (levels_at(startup_, board_.idle(), tick_at(time)).differences(step.levels) & slow_pins_) == 0;
  };
  const Ticks middle = std::midpoint(step.from, step.to);
  const bool is_within =
      time_.seconds(step.to - *start_) <= board_.seconds(startup_->ticks) + time_.sample_period;
  if (!is_within || !(matches_at(middle) || matches_at(step.from) || matches_at(step.to))) startup_ = nullptr;
  return startup_ != nullptr;
}

void RecordedCharge::add(const Step& step, const Jitter& jitter) {
  if (!is_followed_ || is_startup(step)) return;
  if (!recorder_) recorder_.emplace(board_, time_, pins_);
  recorder_->add(step, jitter);
  if (!recorder_->is_full()) return;
  note_unverified(
      "the capture repeats itself too little to be kept whole, so the charge is followed in parts, and not "
      "across their ends",
      "record at a higher sample rate");
  end_stretch();
}

void RecordedCharge::end_stretch() {
  if (!recorder_) return;
  auto recorded = std::make_shared<Design>(recorder_->finish(known_));
  recorder_.reset();
  drop_unrecorded_samples(*recorded, known_);
  charge::ChargeFindings found = follow(*recorded);
  for (Diagnostic& each : found.diagnostics) charge::add_charge_finding(board_, findings, std::move(each));
  const std::int64_t rows = found.deliveries.empty() ? 0 : found.deliveries.front().rows;
  if (!recording || rows > (delivery ? delivery->rows : 0)) {
    recording = std::move(recorded);
    delivery = found.deliveries.empty() ? std::nullopt : std::optional(found.deliveries.front());
  }
  if (++stretches_ < limits::followed_stretches) return;
  is_followed_ = false;
  note_unverified(
      fmt::format("the charge is followed through only the first {} parts of the capture", stretches_), "");
}

charge::ChargeFindings RecordedCharge::follow_as(Design& recorded, const Mode& mode) const {
  Mode& own = recorded.modes.front();
  own = {mode.name, own.cycle, mode.claim, mode.span};
  const charge::SensorGraph graph = charge::find_sensor_graph(recorded).value();
  if (std::ranges::any_of(graph.registers,
                          [](const auto& each) { return each.reset == 0 && !each.cell.empty(); }))
    own.claim.bin_columns = 1;

  // An analyser's clock may be a little slow.
  const double cycles = 1.998;
  const double seconds = recorded.seconds(own.cycle->ticks);
  Graph bound;
  const double cycle =
      mode.cycle == nullptr ? 0 : board_.seconds(bind_counts(bound, mode.cycle, binding_)->ticks);
  const bool holds_two = cycle > 0 && seconds >= cycles * cycle;
  recorded.recording->cycle =
      holds_two ? std::optional<Ticks>(std::llround(cycle / recorded.seconds(1))) : std::nullopt;
  // A capture with no readout may be of a mode that has none. With no photodiodes, such a mode may do the
  // exposure.
  const auto may_be_it = [&](const Mode& other) {
    return !other.claim.picture &&
           (graph.lit != 0 || (own.cycle->varied & ~(other.cycle->touched | board_.startup->touched)) == 0);
  };
  recorded.recording->holds_any_cycle =
      holds_two && std::ranges::none_of(graph.lit != 0 ? board_.modes : modes_, may_be_it) &&
      seconds >= cycles * longest_cycle(board_, mode).value_or(HUGE_VAL) * board_.seconds(1);
  // The light never stops in a drift scan, so nothing marks where it begins. Its last lines stand for all.
  if (mode.claim.drift_scan && holds_two) {
    Design steady = recorded;
    if (const Node* line = last_steady_cycle(steady, *recorded.recording->cycle)) {
      const std::int64_t lines = graph.sections.empty() ? 1 : 2 * graph.sections.back().end();
      steady.modes.front().cycle = steady.graph.repeat(line, lines);
      steady.recording->holds_any_cycle = true;
      recorded = std::move(steady);
      return charge::check_charge(recorded, {&recorded.modes.front()});
    }
  }
  recorded.recording->holds_any_cycle = recorded.recording->holds_any_cycle && !mode.claim.drift_scan;
  return charge::check_charge(recorded, {&own});
}

charge::ChargeFindings RecordedCharge::follow(Design& recorded) {
  if (modes_.empty()) {
    Mode mode{.name = "capture", .span = board_.sensor_span};
    mode.claim = charge::likely_claim(recorded, charge::find_sensor_graph(recorded).value());
    if (const std::string words = picture_statement(mode.claim); !words.empty()) {
      note_unverified("the capture gives less than every pixel, and no mode says whether that is meant",
                      fmt::format("if it is, add `mode recorded {{ {} }}`", words));
    }
    return follow_as(recorded, mode);
  }
  // The mode that it fits, or else the first.
  const Mode* first = nullptr;
  for (const Mode& mode : modes_) {
    if (!mode.claim.picture) continue;
    Design tried = recorded;
    charge::ChargeFindings found = follow_as(tried, mode);
    const auto is_fault = [&](const Diagnostic& each) {
      return each.severity != Severity::note && !is_waived(board_, each);
    };
    if (modes_.size() == 1 || std::ranges::none_of(found.diagnostics, is_fault)) {
      recorded = std::move(tried);
      return found;
    }
    if (first == nullptr) first = &mode;
  }
  return follow_as(recorded, *first);
}

}  // namespace phic::capture
