#include "compiler/capture/volt_shapes.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/capture/crossings.hpp"
#include "compiler/limits.hpp"

namespace phic::capture {
namespace {

using formats::Channel;

// Calls `visit(time, a, b)` at each sample of either channel, for as long as both last.
void walk_together(const Channel& first, const Channel& second, const auto& visit) {
  struct Track {
    Channel::Cursor cursor;
    const Channel::Point* next = cursor.next();
    Channel::Point last = *next;

    double at(double time) const {
      return next->time <= time
                 ? next->value
                 : std::lerp(last.value, next->value, (time - last.time) / (next->time - last.time));
    }
  };
  std::array<Track, 2> tracks{Track{Channel::Cursor(first)}, Track{Channel::Cursor(second)}};
  const double start = std::max(first.first_time(), second.first_time());
  while (tracks[0].next != nullptr && tracks[1].next != nullptr) {
    const double time = std::min(tracks[0].next->time, tracks[1].next->time);
    if (time >= start) visit(time, tracks[0].at(time), tracks[1].at(time));
    for (Track& track : tracks) {
      if (track.next->time > time) continue;
      track.last = *track.next;
      track.next = track.cursor.next();
    }
  }
}

void measure_edges(const Channel& channel, const VoltLevels& levels, std::size_t upper, double origin,
                   PinShapes& shapes) {
  const VoltLevels::Found& low = levels.levels[upper - 1];
  const VoltLevels::Found& high = levels.levels[upper];
  const double swing = high.volts - low.volts;
  CrossingFinder finder(channel, low.volts, high.volts);
  std::optional<double> last;
  double pulses = 0;
  double brief_pulses = 0;  // too short for any sample to be surely on their top
  while (const std::optional<Crossing> edge = finder.next()) {
    const Level from = edge->rises ? low.level : high.level;
    const Level to = edge->rises ? high.level : low.level;
    if (last) ++pulses;
    if (last && edge->middle - *last < 2.5 * channel.sample_period) ++brief_pulses;
    last = edge->middle;
    if (edge->turned_at) shapes.extremes.levels[to].reach.add(*edge->turned_at, edge->middle - origin);
    if (!edge->leave || !edge->arrive) continue;
    shapes.extremes.edge_times[from][to].add(*edge->arrive - *edge->leave, edge->middle - origin);
    PinShapes::Edge& sum = shapes.edges[from][to];
    ++sum.count;
    sum.before_middle += edge->middle - *edge->leave;
    sum.after_middle += *edge->arrive - edge->middle;
  }
  shapes.has_brief_pulses = shapes.has_brief_pulses || brief_pulses > 0;
  const bool misses_tops = 4 * brief_pulses > pulses;
  if (misses_tops) shapes.error.volts = std::max(shapes.error.volts, swing / 4);
  const double blur = (levels.peak_noise + std::max(low.doubt, high.doubt)) / swing;
  for (const auto& [from, to] : {std::pair(low.level, high.level), std::pair(high.level, low.level)}) {
    shapes.extremes.levels[to].reach.uncertainty = brief_pulses > 0 ? 1 : blur;
    const PinShapes::Edge& sum = shapes.edges[from][to];
    // The slower half of an edge covers 40 % of the swing.
    const double slower = sum.count > 0 ? std::max(sum.before_middle, sum.after_middle) / sum.count : 0;
    const double error = slower * blur / 0.4 + sampling_error(channel, sum.count > 0 ? sum.time() : 0);
    shapes.error.seconds = std::max(shapes.error.seconds, error);
  }
}

// A swing away from a level counts once the pin is back at it. Otherwise it was the start of an edge.
class RestFollower {
 public:
  RestFollower(const VoltLevels& levels, checks::ProbedPin& found) : levels_(levels.levels), found_(found) {
    double swing = levels_.size() > 1 ? HUGE_VAL : 0;
    for (std::size_t index = 1; index < levels_.size(); ++index)
      swing = std::min(swing, levels_[index].volts - levels_[index - 1].volts);
    band_ = std::max(0.01 * swing, levels.level_error());
  }

  void add(double volts, double time, bool is_ignored) {
    follow_level(volts);
    const double offset = volts - levels_[at_].volts;
    const bool has_crossed = last_ && (offset > 0) != (*last_ > 0);
    last_ = offset;
    if (is_ignored) {
      swing_ = {};
      is_settled_ = false;
    } else if (has_crossed || std::abs(offset) <= band_) {
      commit();
    }
    if (is_settled_) swing_.add(offset, time);
  }

 private:
  void follow_level(double volts) {
    const auto passes = [&](std::size_t other) {
      return (volts - levels_[at_].volts) / (levels_[other].volts - levels_[at_].volts) >
             CrossingFinder::switching_share;
    };
    const std::size_t before = at_;
    while (at_ + 1 < levels_.size() && passes(at_ + 1)) ++at_;
    while (at_ > 0 && passes(at_ - 1)) --at_;
    if (at_ == before) return;
    direction_ = !last_ ? 0 : at_ > before ? 1 : -1;
    // As if from the side that it comes from, so that an edge which overshoots at once has crossed the level.
    if (last_) last_ = -direction_;
    is_settled_ = false;
    swing_ = rest_ = {};
  }

  void commit() {
    is_settled_ = true;
    if (swing_.is_empty()) return;
    checks::ProbedPin::AtLevel& level = found_.levels[levels_[at_].level];
    level.above.add(std::max(swing_.most.value, 0.0), swing_.most.time);
    level.below.add(std::max(-swing_.least.value, 0.0), swing_.least.time);
    if (direction_ != 0) {
      const checks::Observed::Sample& peak = direction_ > 0 ? swing_.most : swing_.least;
      level.overshoot.add(std::max(peak.value * direction_, 0.0), peak.time);
      // The first sample or two may only be on the way to it.
      if (peak.value * direction_ > band_ || ++near_samples_ > 2) direction_ = near_samples_ = 0;
    } else {
      for (const checks::Observed::Sample& each : {swing_.least, swing_.most})
        rest_.add(each.value, each.time);
      level.ripple.add(rest_.most.value - rest_.least.value, std::max(rest_.most.time, rest_.least.time));
    }
    swing_ = {};
  }

  const std::vector<VoltLevels::Found>& levels_;
  checks::ProbedPin& found_;
  double band_;  // within which the pin is at its level
  std::size_t at_ = 0;
  std::optional<double> last_;  // offset from the level
  int direction_ = 0;           // of the last edge, until its overshoot is over
  int near_samples_ = 0;
  bool is_settled_ = false;
  checks::Observed swing_;  // since it was last at the level
  checks::Observed rest_;   // since the overshoot
};

}  // namespace

double sampling_error(const Channel& channel, double edge_time) {
  return channel.sample_period / (edge_time > 2.5 * channel.sample_period ? 8 : 1);
}

PinShapes measure_shapes(const Channel& channel, const VoltLevels& levels, const TimeSpans& ignored,
                         double origin, bool may_alias) {
  PinShapes shapes;
  for (const VoltLevels::Found& each : levels.levels)
    shapes.error.volts = std::max(shapes.error.volts, levels.level_error() + each.doubt);
  for (std::size_t upper = 1; upper < levels.levels.size(); ++upper)
    measure_edges(channel, levels, upper, origin, shapes);

  RestFollower rests(levels, shapes.extremes);
  Channel::Cursor cursor(channel);
  auto span = ignored.begin();
  while (const Channel::Point* point = cursor.next()) {
    while (span != ignored.end() && span->second < point->time) ++span;
    rests.add(point->value, point->time - origin, span != ignored.end() && span->first <= point->time);
  }
  const double swing = levels.levels.back().volts - levels.levels.front().volts;
  const double blur = levels.peak_noise + (may_alias || shapes.has_brief_pulses ? swing : 0);
  for (checks::ProbedPin::AtLevel& level : shapes.extremes.levels) {
    level.above.uncertainty = level.below.uncertainty = level.overshoot.uncertainty = blur;
    level.ripple.uncertainty = 2 * blur;
    if (may_alias) level.reach.uncertainty = 1;
  }
  // A fast clock that is sampled slowly looks like a slow one with slow edges.
  for (const auto& from : shapes.extremes.edge_times) {
    for (const checks::Observed& times : from)
      shapes.error.seconds = std::max(shapes.error.seconds, may_alias ? times.most.value : 0);
  }
  return shapes;
}

void add_top_pulses(const Channel& channel, const VoltLevels& levels, TimeSpans& pulses) {
  constexpr double edges_to_settle = 3;
  CrossingFinder finder(channel, levels.levels[levels.levels.size() - 2].volts, levels.levels.back().volts);
  std::optional<double> start = finder.is_high() ? std::optional(-HUGE_VAL) : std::nullopt;
  for (std::optional<Crossing> edge; pulses.size() < limits::readout_pulses && (edge = finder.next());) {
    const double time = edge->arrive.value_or(edge->middle) - edge->leave.value_or(edge->middle);
    if (edge->rises) {
      start = edge->middle - 2 * time;
    } else if (start) {
      pulses.emplace_back(*std::exchange(start, std::nullopt), edge->middle + edges_to_settle * time);
    }
  }
  if (start) pulses.emplace_back(*start, HUGE_VAL);
}

checks::Observed observe_difference(const VoltProbe* first, const VoltProbe* second, double origin) {
  checks::Observed found;
  if (first != nullptr && second != nullptr) {
    walk_together(*first->channel, *second->channel,
                  [&](double time, double a, double b) { found.add(a - b, time - origin); });
    found.uncertainty = first->levels.peak_noise + second->levels.peak_noise;
    return found;
  }
  const VoltProbe& only = first != nullptr ? *first : *second;
  Channel::Cursor cursor(*only.channel);
  while (const Channel::Point* point = cursor.next())
    found.add(first != nullptr ? point->value : -point->value, point->time - origin);
  found.uncertainty = only.levels.peak_noise;
  return found;
}

// Where the two lie side by side, noise makes them cross often. The last time counts.
checks::Observed observe_cross_point(const VoltProbe& rising, const VoltProbe& falling, double origin) {
  checks::Observed found{.uncertainty = (rising.levels.peak_noise + falling.levels.peak_noise) / 2};
  const std::vector<VoltLevels::Found>& levels = rising.levels.levels;
  if (levels.size() < 2 || falling.levels.levels.size() < 2) return found;
  const double clear = (levels[1].volts - levels[0].volts) / 2;
  bool is_armed = false;
  checks::Observed::Sample crossing;
  double last_gap = 0;
  double last_volts = 0;
  walk_together(*rising.channel, *falling.channel, [&](double time, double a, double b) {
    const double gap = a - b;
    if (last_gap < 0 && gap >= 0)
      crossing = {std::lerp(last_volts, a, last_gap / (last_gap - gap)), time - origin};
    if (gap > clear && is_armed) found.add(crossing.value, crossing.time);
    if (std::abs(gap) > clear) is_armed = gap < 0;
    last_gap = gap;
    last_volts = a;
  });
  return found;
}

}  // namespace phic::capture
