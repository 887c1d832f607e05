// The limits that compare one time with another, against a list of every pulse.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

#include "tests/compiler/checks/bench.hpp"
#include "tests/support/random_design.hpp"

namespace phic::test {
namespace {

// Enough for the pulses on both sides of any other, even with one edge to a cycle.
constexpr int cycles_in_a_run = 10;

// The least margin of each limit, by its pin and bound.
using LeastMargins = std::map<std::string, double>;

void keep_least(LeastMargins& margins, const std::string& name, double margin) {
  double& known = margins.try_emplace(name, margin).first->second;
  known = std::min(known, margin);
}

struct PlainPulse {
  double rise = 0;
  double width = 0;
};

std::vector<PlainPulse> pulses_on(PinId pin, Levels idle, const std::vector<Levels>& ticks) {
  std::vector<PlainPulse> pulses;
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    if (ticks[i][pin] == 0) continue;
    if ((i == 0 ? idle : ticks[i - 1])[pin] == 0) pulses.push_back({static_cast<double>(i)});
    ++pulses.back().width;
  }
  return pulses;
}

void measure_pulses(const RandomDesign& design, const std::vector<Levels>& ticks, bool has_change,
                    LeastMargins& margins) {
  const std::vector<PlainPulse> a = pulses_on(0, design.idle(), ticks);
  for (std::size_t i = 0; i + 1 < a.size(); ++i) {
    const double duty = a[i].width / (a[i + 1].rise - a[i].rise);
    keep_least(margins, "A min", duty);
    keep_least(margins, "A max", 1 - duty);
  }
  const std::vector<PlainPulse> b = pulses_on(1, design.idle(), ticks);
  const auto period = [&](std::size_t i) { return b[i + 1].rise - b[i].rise; };
  for (std::size_t i = 0; i + 1 < b.size(); ++i) {
    const bool pauses =
        (i > 0 && period(i) > period(i - 1)) || (i + 2 < b.size() && period(i) > period(i + 1));
    // The last period that was played has a next one, unless the clock has stopped.
    const bool is_cut_off = i + 2 == b.size() && b.back().rise > 0.75 * static_cast<double>(ticks.size());
    if (!pauses && !is_cut_off) keep_least(margins, "B max", period(i) / 2 - b[i].width);
  }
  if (has_change) return;
  std::vector<PlainPulse> c = pulses_on(2, design.idle(), ticks);
  if (ticks.back()[2] != 0) c.pop_back();
  for (std::size_t i = 1; i < c.size(); ++i)
    keep_least(margins, "C max", 1 - std::abs(c[i].width - c[i - 1].width));
}

// A mode, and the values of the inputs.
using PlainCycle = std::pair<std::size_t, std::vector<std::int64_t>>;

std::vector<PlainCycle> every_cycle(const RandomDesign& design, int modes) {
  std::vector<PlainCycle> cycles;
  for (int mode = 0; mode < modes; ++mode) {
    if (design.inputs().empty()) cycles.emplace_back(mode, std::vector<std::int64_t>{});
    for (const RandomInput& input : design.inputs()) {
      for (std::int64_t value = input.least; value <= input.most; ++value)
        cycles.emplace_back(mode, std::vector{value});
    }
  }
  return cycles;
}

// Each cycle from reset, and each after any number of another.
LeastMargins margins_by_listing(const RandomDesign& design, const std::vector<PlainCycle>& cycles) {
  LeastMargins margins;
  for (const auto& [mode, inputs] : cycles) {
    std::vector<Levels> before = design.play_startup();
    for (int played = 0; played < cycles_in_a_run / 2; ++played) {
      design.play_cycle(before, mode, inputs);
      for (const auto& [next_mode, next_inputs] : cycles) {
        std::vector<Levels> ticks = before;
        for (int i = 0; i < cycles_in_a_run || ticks.size() < 2 * before.size(); ++i)
          design.play_cycle(ticks, next_mode, next_inputs);
        measure_pulses(design, ticks, next_mode != mode || next_inputs != inputs, margins);
      }
    }
  }
  return margins;
}

// Whether some mode or value holds the pin still, for as long as one likes.
bool can_rest(const RandomDesign& design, const std::vector<PlainCycle>& cycles, PinId pin) {
  return std::ranges::any_of(cycles, [&](const PlainCycle& cycle) {
    std::vector<Levels> ticks = design.play_startup();
    design.play_cycle(ticks, cycle.first, cycle.second);
    const auto first = std::ssize(ticks);
    design.play_cycle(ticks, cycle.first, cycle.second);
    return std::all_of(ticks.begin() + first, ticks.end(),
                       [&](Levels each) { return each[pin] == ticks.back()[pin]; });
  });
}

TEST_CASE("duties, shares and equal pulses have the margins that a list of every pulse gives") {
  const Bench bench(
      "{duty: A, min: 0 %, max: 100 %}, {interval: B rises to B falls, max: 1/2 of period, running: true}, "
      "{equal: C rises to C falls, within: 1 us}");
  std::size_t compared = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const RandomOptions options{.board =
                                    "clock 1 MHz; drive A { low = 0 V; high = 5 V; }\n"
                                    "drive B { low = 0 V; high = 5 V; } drive C { low = 0 V; high = 5 V; }\n",
                                .pins = {{"A"}, {"B"}, {"C"}},
                                .modes = seed % 3 == 1 ? 2 : 1,
                                .inputs = seed % 3 == 2 ? 1 : 0,
                                .startup = seed % 4 == 0};
    const RandomDesign design(seed, options);
    CAPTURE(seed);
    CAPTURE(design.text());
    LeastMargins checked;
    for (const checks::Measurement& each : bench.check(design.text()).measurements) {
      keep_least(checked, each.pins.at(0) + (each.bound == checks::Measurement::Bound::min ? " min" : " max"),
                 each.margin * (each.unit == "s" ? 1e6 : 1));
    }
    const std::vector<PlainCycle> cycles = every_cycle(design, options.modes);
    const LeastMargins listed = margins_by_listing(design, cycles);
    if (cycles.size() == 1) CHECK(checked.size() == listed.size());
    for (const auto& each : listed) {
      CAPTURE(each.first);
      // The checks take a rest to last one cycle or 1000 s. For a running clock, one between may be the
      // worst.
      const bool rests =
          cycles.size() > 1 && can_rest(design, cycles, static_cast<PinId>(each.first[0] - 'A'));
      if (rests && each.first == "B max") continue;
      CHECK((rests ? std::max(checked.at(each.first), each.second) : checked.at(each.first)) ==
            doctest::Approx(each.second));
    }
    compared += listed.size();
  }
  CHECK(compared > 100);
}

}  // namespace
}  // namespace phic::test
