#include "compiler/capture/channel_lines.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "compiler/capture/crossings.hpp"
#include "compiler/limits.hpp"

namespace phic::capture {
namespace {

constexpr Ticks never = std::numeric_limits<Ticks>::max();

Ticks nearest_tick(const TimeBase& time, double seconds) {
  return std::llround(
      std::clamp((seconds - time.origin) / time.tick, 0.0, 2 * limits::longest_capture_ticks));
}

}  // namespace

ChannelLines::ChannelLines(const Design& design, const TimeBase& time, double start, double end)
    : design_(design), time_(time), now_{.from = nearest_tick(time, start)}, end_(nearest_tick(time, end)) {}

void ChannelLines::add(Source source) { fetch(sources_.emplace_back(std::move(source))); }

void ChannelLines::fetch(Source& source) const {
  const std::optional<double> seconds = source.fetch();
  source.next = seconds ? nearest_tick(time_, *seconds) : never;
}

void ChannelLines::add_logic(const Line& line, const formats::Channel& channel, bool inverted) {
  if (channel.is_volts) {
    const auto set = [this, inverted, mask = Word{1} << line.bit](Level level) {
      now_.high = (now_.high & ~mask) | ((level > 0) != inverted ? mask : 0);
    };
    return add_crossings(channel, find_volt_levels(channel, {}), set);
  }
  struct State {
    formats::Channel::Cursor cursor;
    int value = -1;  // 2 if it is unknown
  };
  const auto state = std::make_shared<State>(State{formats::Channel::Cursor(channel)});
  add({[state]() -> std::optional<double> {
         while (const formats::Channel::Point* point = state->cursor.next()) {
           const int value = std::isnan(point->value) ? 2 : point->value > 0 ? 1 : 0;
           if (std::exchange(state->value, value) != value) return point->time;
         }
         return std::nullopt;
       },
       [this, state, inverted, mask = Word{1} << line.bit] {
         now_.high = (now_.high & ~mask) | (state->value == (inverted ? 0 : 1) ? mask : 0);
         now_.unknown = (now_.unknown & ~mask) | (state->value == 2 ? mask : 0);
       }});
}

void ChannelLines::add_volts(PinId pin, const VoltProbe& probe) {
  add_crossings(*probe.channel, probe.levels, [this, pin, inverted = probe.inverted](Level level) {
    for (const Line& line : design_.lines) {
      const Word mask = Word{1} << line.bit;
      if (line.pin == pin)
        now_.high = (now_.high & ~mask) | (line.value[inverted ? 1U - level : level] ? mask : 0);
    }
  });
}

// The level is the number of thresholds that the channel is above.
void ChannelLines::add_crossings(const formats::Channel& channel, const VoltLevels& found,
                                 const std::function<void(Level)>& set) {
  const std::vector<VoltLevels::Found>& levels = found.levels;
  const auto above = std::make_shared<std::size_t>(0);
  const auto update = [above, levels, set] { set(levels[*above].level); };
  for (std::size_t upper = 1; upper < levels.size(); ++upper) {
    const auto finder =
        std::make_shared<CrossingFinder>(channel, levels[upper - 1].volts, levels[upper].volts);
    *above += finder->is_high() ? 1U : 0U;
    add({[finder] {
           const std::optional<Crossing> edge = finder->next();
           return edge ? std::optional(edge->middle) : std::nullopt;
         },
         [finder, above, update] {
           *above = finder->is_high() ? *above + 1 : *above - 1;
           update();
         }});
  }
  update();
}

void ChannelLines::read(std::vector<LineInterval>& intervals) {
  intervals.clear();
  while (!is_finished_ && intervals.size() < limits::capture_batch_intervals) {
    Ticks next = never;
    for (Source& source : sources_) {
      for (; source.next <= now_.from; fetch(source)) source.apply();
      next = std::min(next, source.next);
    }
    is_finished_ = next > end_;
    now_.to = std::min(next, end_);
    intervals.push_back(now_);
    now_.from = now_.to;
  }
}

}  // namespace phic::capture
