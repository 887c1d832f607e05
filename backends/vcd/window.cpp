#include "backends/vcd/window.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::vcd {
namespace {

TimeBase vcd_time_base(const Design& design) {
  if (const auto base = TimeBase::for_tick(design.tick)) return *base;
  throw DesignError("target", design.clock_span,
                    fmt::format("a VCD file cannot count ticks of {}", format_si(design.seconds(1), "s")),
                    "use a clock whose tick is between 1 fs and 104 days");
}

std::string timestamp_text(const TimeBase& base, Timestamp time) {
  return format_si(static_cast<double>(time) * base.unit_seconds(), "s", 6);
}

UsageError past_last_timestamp(const TimeBase& base) {
  return UsageError{fmt::format("a VCD file cannot hold times past {}; end it sooner with --to or --cycles",
                                timestamp_text(base, limits::vcd_timestamp))};
}

Timestamp flag_timestamp(const TimeBase& base, const Rational& seconds, std::string_view flag) {
  if (seconds < 0) throw UsageError(fmt::format("{} counts from reset, so it cannot be negative", flag));
  if (const auto time = base.rounded(seconds)) return *time;
  throw past_last_timestamp(base);
}

// How many cycles play before `tick` is over.
std::int64_t cycles_through(Ticks tick, const Node* startup, const Node* cycle) {
  return std::max<Ticks>(tick - startup->ticks, 0) / cycle->ticks + 1;
}

}  // namespace

VcdWindow::VcdWindow(const VcdRequest& request) : base(vcd_time_base(request.design)) {
  const Node* startup = bind_counts(graph, request.design.startup, request.binding);
  const Node* cycle = bind_counts(graph, request.mode.cycle, request.binding);
  start = flag_timestamp(base, request.from.value_or(0), "--from");
  first_tick = base.tick_at(start);

  std::optional<Timestamp> stop;
  if (request.to) stop = flag_timestamp(base, *request.to, "--to");
  if (stop && *stop <= start) {
    throw UsageError(fmt::format("--to is {}, but it must be later than the start, {}",
                                 timestamp_text(base, *stop), timestamp_text(base, start)));
  }

  const Ticks last_asked = stop ? base.tick_at(*stop - 1) : first_tick;
  const std::int64_t needed = cycles_through(last_asked, startup, cycle);
  const std::int64_t cycles = request.cycles.value_or(needed);
  if (cycles < cycles_through(first_tick, startup, cycle)) {
    const Timestamp over = base.timestamp(startup->ticks + cycles * cycle->ticks);
    throw UsageError(fmt::format("--from is {}, but {} would end at {}; leave out --cycles",
                                 timestamp_text(base, start), count_of(cycles, "cycle"),
                                 timestamp_text(base, over)));
  }

  const bool stops_inside = stop && cycles >= needed;
  const std::int64_t times = stops_inside ? needed : cycles;
  const std::int64_t countable = (INT64_MAX - startup->ticks) / cycle->ticks;
  if (times > countable) throw past_last_timestamp(base);
  end_tick = stops_inside ? last_asked + 1 : startup->ticks + times * cycle->ticks;
  if (!base.reaches(end_tick - (stops_inside ? 1 : 0))) throw past_last_timestamp(base);
  // The next cycle's first edges start to move the pins before this one is over.
  played = graph.sequence({startup, graph.repeat(cycle, times < countable ? times + 1 : times)});
  end = stops_inside ? *stop : base.timestamp(end_tick);
}

}  // namespace phic::vcd
