#include "compiler/checks/window_check.hpp"

#include <algorithm>

#include "compiler/checks/cycle_player.hpp"
#include "compiler/checks/pixel_clock.hpp"
#include "compiler/checks/rule.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {

// One monitor's place in the recording, and what it has met since it last checked.
class StreamMonitor {
 public:
  StreamMonitor(const load::PinModel& model, Monitor& monitor, Levels levels)
      : model_(&model),
        monitor_(&monitor),
        walker_(std::make_unique<Walker>(model, monitor)),
        state_(walker_->at_rest(levels)),
        boundaries_(beginning()) {}

  Monitor& monitor() const { return *monitor_; }
  bool is_over_budget() const { return state_ == nullptr; }
  std::size_t footprint() const { return walker_->footprint() + boundaries_.bytes(); }

  void play(const Node* node, Ticks now) {
    if (is_over_budget() || (state_->recent.edges.empty() && walker_->is_still(node, state_))) return;
    try {
      const Walker::Outcome& outcome = walker_->play(node, state_);
      ++plays_.try_emplace(&outcome, Plays{now}).first->second.count;
      state_ = outcome.exit;
      const EdgeSummary& played = outcome.summary;
      const std::int64_t start = monitor_->counts_edges ? counted_ : now;
      counted_ += played.length;
      if (played.head.context == nullptr) return;
      boundaries_.join(played, now, start);
      boundaries_.compact_if_worthwhile();
    } catch (const Walker::TooManyEdges&) {
      state_ = nullptr;
    }
  }

  // Checks what was met since it last did, and starts afresh from where it is.
  void check(const Scenario& scenario, Ticks start, LimitChecker& checker) {
    for (const auto& [outcome, plays] : plays_) {
      for (EdgeSummary::Entry entry : outcome->summary.entries) {
        entry.first += plays.first;
        entry.count *= plays.count;
        boundaries_.entries.push_back(entry);
      }
    }
    if (boundaries_.head.context != nullptr)
      boundaries_.entries.push_back({nullptr, boundaries_.head.context, 0, boundaries_.head.tick, 1});
    boundaries_.compact();
    std::vector<EdgePair> pairs;
    pairs.reserve(boundaries_.entries.size());
    for (const EdgeSummary::Entry& entry : boundaries_.entries) {
      // An edge this near the start may have had neighbours that were not recorded.
      if (entry.count == 1 && entry.first - start < walker_->horizon() / 2) continue;
      pairs.push_back({entry.previous,
                       entry.current,
                       entry.distance,
                       {&scenario, entry.first, entry.count},
                       entry.history});
    }
    std::ranges::sort(pairs, earlier);
    for (const EdgePair& pair : pairs) {
      monitor_->add_to_total(pair);
      monitor_->check(pair, checker);
    }

    auto fresh = std::make_unique<Walker>(*model_, *monitor_);
    if (!is_over_budget()) state_ = fresh->adopt(*state_);
    EdgeSummary carried = beginning();
    carried.tail = boundaries_.tail;
    carried.trail = boundaries_.trail;
    if (carried.tail.context != nullptr) carried.tail.context = fresh->adopt(*carried.tail.context);
    for (EarlierEdge<Ticks>& each : carried.trail) each.context = fresh->adopt(*each.context);
    boundaries_ = std::move(carried);
    plays_ = {};
    walker_ = std::move(fresh);
  }

  // Only just after check().
  void restart(Levels levels) {
    if (!is_over_budget()) state_ = walker_->at_rest(levels);
    boundaries_ = beginning();
  }

 private:
  struct Plays {
    Ticks first = 0;
    std::int64_t count = 0;
  };

  EdgeSummary beginning() const { return {.history = monitor_->history, .is_from_beginning = true}; }

  const load::PinModel* model_;
  Monitor* monitor_;
  std::unique_ptr<Walker> walker_;
  const Walker::State* state_;
  std::unordered_map<const Walker::Outcome*, Plays> plays_;
  EdgeSummary boundaries_;
  std::int64_t counted_ = 0;
};

struct WindowCheck::State {
  State(const Design& design, const Recording& given)
      : recording(given),
        model(design, given.tick),
        checker(model, given.sample_uncertainty),
        setup{model, design, sensor_of(design), checker, {When{.first = When::always}}},
        now(given.start),
        resumed(given.start) {}

  Recording recording;
  load::PinModel model;
  LimitChecker checker;
  RuleSetup setup;
  Scenario scenario;
  std::optional<PixelClockMonitor> pixel_clock;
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
  for (const PinId pin : pins_in(missing)) {
    state.checker.report(
        {.rule = "unverified",
         .severity = Severity::note,
         .message = "the capture does not show " + design.pins[pin].name + ", so its limits were not checked",
         .span = design.pins[pin].span,
         .pins = {design.pins[pin].name}});
  }
  if (const std::optional<PinId> pin = design.find_pin(state.setup.sensor.pixel_clock)) {
    state.streams.emplace_back(state.model, state.pixel_clock.emplace(*pin), recording.levels);
  }
}

WindowCheck::~WindowCheck() = default;

void WindowCheck::play(const Node* node) {
  for (StreamMonitor& stream : state_->streams) stream.play(node, state_->now);
  state_->now += node->ticks;
}

void WindowCheck::restart(Ticks start, Levels levels) {
  State& state = *state_;
  forget();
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

Findings WindowCheck::finish() {
  State& state = *state_;
  forget();
  for (const StreamMonitor& stream : state.streams) {
    stream.monitor().check_total(state.now - state.recording.start, false, state.checker);
    stream.monitor().finish(state.checker);
    if (stream.is_over_budget()) state.checker.report(too_many_edges(stream.monitor(), state.model));
  }
  Speed speed;
  // With under two samples a period, a fast pixel clock can look like a slow one.
  const std::vector<double>& speeds = state.setup.sensor.speeds;
  const bool may_alias = speeds.size() > 1 && 2 * state.recording.sample_uncertainty * speeds.back() > 1;
  if (state.pixel_clock && state.pixel_clock->shortest && !may_alias) {
    speed = speed_for(state.setup.sensor,
                      state.model.seconds(*state.pixel_clock->shortest) + state.recording.sample_uncertainty);
  }
  state.checker.settle_speed(speed);
  state.checker.report_unmet_limits(speed);
  state.setup.biases.report(state.setup.design, state.checker);
  return state.checker.finish();
}

}  // namespace phic::checks
