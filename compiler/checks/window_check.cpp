#include "compiler/checks/window_check.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/checks/cycle_player.hpp"
#include "compiler/checks/pixel_clock.hpp"
#include "compiler/checks/rule.hpp"
#include "compiler/checks/stream_monitor.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {

// Its rate picks the switching table.
struct PixelRateMonitor : PixelClockMonitor {
  PixelRateMonitor(PinId pin, double seconds) : PixelClockMonitor(pin), tick(seconds) {}

  void check(const EdgePair& pair, LimitChecker& checker) override {
    PixelClockMonitor::check(pair, checker);
    if (pair.previous != nullptr && pair.current != nullptr)
      periods.add(static_cast<double>(pair.distance) * tick, pair.when.count);
  }

  double tick;
  PeriodTally periods;
};

struct WindowCheck::State {
  State(const Design& design, const Recording& given)
      : recording(given),
        model(design, given.tick),
        checker(model, &recording.evidence),
        setup{model, design, sensor_of(design), checker, {When{.first = When::always}}},
        now(given.start),
        resumed(given.start) {}

  Recording recording;
  load::PinModel model;
  LimitChecker checker;
  RuleSetup setup;
  Scenario scenario;
  std::optional<PixelRateMonitor> pixel_clock;
  std::vector<StreamMonitor> streams;
  Ticks now;
  Ticks resumed;  // the start, or the end of the last gap
};

WindowCheck::WindowCheck(const Design& design, const Recording& recording)
    : state_(std::make_unique<State>(design, recording)) {
  State& state = *state_;
  for (const Rule rule : all_rules()) rule(state.setup);
  PinMask missing = 0;
  for (const std::unique_ptr<Monitor>& monitor : state.setup.monitors) {
    missing |= monitor->filter.pins & ~recording.known;
    if ((monitor->filter.pins & ~recording.known) != 0) continue;
    monitor->check_at_rest(recording.levels, state.checker);
    if (monitor->filter.subjects != 0) state.streams.emplace_back(state.model, *monitor, recording.levels);
  }
  std::vector<std::string> names;
  for (const PinId pin : pins_in(missing)) names.push_back(design.pins[pin].name);
  if (!names.empty()) {
    state.checker.report(
        {.rule = "unverified",
         .severity = Severity::note,
         .message = fmt::format("the capture does not show {}, so {} limits were not checked",
                                join_words(names), names.size() == 1 ? "its" : "their"),
         .span = design.pins[pins_in(missing).front()].span,
         .pins = names});
  }
  if (const std::optional<PinId> pin = design.find_pin(state.setup.sensor.pixel_clock)) {
    state.streams.emplace_back(state.model, state.pixel_clock.emplace(*pin, recording.tick),
                               recording.levels);
  }
}

WindowCheck::~WindowCheck() = default;

void WindowCheck::play(const Node* node) {
  for (StreamMonitor& stream : state_->streams) stream.play(node, state_->now);
  state_->now += node->ticks;
}

void WindowCheck::restart(Ticks start, Levels levels) {
  State& state = *state_;
  end_stretch();
  ++state.recording.evidence.gaps;
  for (StreamMonitor& stream : state.streams) {
    stream.monitor().check_at_rest(levels, state.checker);
    stream.restart(levels);
  }
  state.now = state.resumed = start;
}

std::size_t WindowCheck::footprint() const {
  std::size_t bytes = 0;
  for (const StreamMonitor& stream : state_->streams) bytes += stream.footprint();
  return bytes;
}

void WindowCheck::forget() {
  for (StreamMonitor& stream : state_->streams)
    stream.check(state_->scenario, state_->resumed, state_->checker);
  state_->model.forget();
}

void WindowCheck::add_uncertainty(double seconds) {
  forget();
  state_->recording.evidence.sample_uncertainty += seconds;
}

void WindowCheck::set_jitter(double seconds) { state_->recording.evidence.jitter = seconds; }

void WindowCheck::end_stretch() {
  State& state = *state_;
  for (StreamMonitor& stream : state.streams)
    stream.end(state.scenario, state.resumed, state.now, state.checker);
  state.model.forget();
}

Findings WindowCheck::finish() {
  State& state = *state_;
  end_stretch();
  for (const StreamMonitor& stream : state.streams) {
    stream.monitor().check_total(state.now - state.recording.start, false, state.checker);
    stream.monitor().finish(state.checker);
    if (stream.is_over_budget()) state.checker.report(too_many_edges(stream.monitor(), state.model));
  }
  Speed speed;
  // With under two samples a period, a fast pixel clock can look like a slow one.
  const std::vector<double>& speeds = state.setup.sensor.speeds;
  const bool may_alias = speeds.size() > 1 && 2 * state.recording.sample_period * speeds.back() > 1;
  if (state.pixel_clock && state.pixel_clock->shortest && !may_alias) {
    const double uncertainty =
        state.checker.sample_uncertainty({state.setup.sensor.pixel_clock}) + state.recording.evidence.jitter;
    double period = state.model.seconds(*state.pixel_clock->shortest) + uncertainty;
    if (const auto mean = state.pixel_clock->periods.mean(true, uncertainty, state.recording.evidence.gaps))
      period = std::min(period, mean->seconds + mean->uncertainty);
    speed = speed_for(state.setup.sensor, period);
  }
  state.checker.settle_periods();
  state.checker.settle_speed(speed);
  state.checker.report_unmet_limits(speed);
  state.setup.biases.report(state.setup.design, state.checker);
  return state.checker.finish();
}

}  // namespace phic::checks
