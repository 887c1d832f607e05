#include <random>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/checks/electrical.hpp"
#include "tests/compiler/checks/brute_force.hpp"
#include "tests/support/random_design.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

constexpr double random_tick = 10e-9;
// Longer than any ramp of a random board, in ticks.
constexpr Ticks random_margin = 16;

// An ICX424AL with random edges. If asked, VL has a tolerance, and so has the delay of H2 and of SUB.
class RandomBoard {
 public:
  RandomBoard(std::uint64_t seed, bool tolerances)
      : signs_(tolerances ? std::vector{-1.0, 0.0, 1.0} : std::vector{0.0}) {
    std::mt19937_64 random(seed);
    const auto pick = [&](unsigned least, unsigned most) {
      return least + static_cast<unsigned>(random() % (most - least + 1));
    };
    options.board = fmt::format(
        "sensor \"ICX424AL\"; clock 100 MHz; rail VDD = 14.9 V; rail VL = -7.5 V +- {} V;\n"
        "const skew = 0 ns +- {} ns;\n",
        0.2 * signs_.back(), 0.5 * signs_.back());
    for (const std::string name : {"H1", "H2", "RG", "V1", "V2", "V3", "SUB"}) {
      const bool fast = name[0] == 'H' || name[0] == 'R';
      const double rise = fast ? pick(1, 5) : pick(3, 60);
      const double fall = fast ? pick(1, 5) : pick(3, 60);
      const double delay = name == "H1" ? 0 : fast ? pick(1, 3) : pick(0, 1) * pick(0, 35);
      RandomPin pin{.name = name, .idle = static_cast<Level>(pick(0, 1))};
      std::string levels = fast ? "low = 0 V; high = 5 V;" : "low = VL; high = 0 V;";
      if (name == "SUB") levels = "low = 0 V; high = VDD - VL; bias = 9 V;";
      if (name == "RG") levels += " bias = 11 V;";
      if (name == "V2" || name == "V3") {
        levels += " read = VDD;";
        pin.levels.emplace_back("read");
      }
      options.board +=
          fmt::format("drive {} {{ {} idle = {}; rise = {} ns; fall = {} ns; delay = {} ns{}; }}\n", name,
                      levels, pin.levels[pin.idle], rise, fall, delay, is_skewed(name) ? " + skew" : "");
      options.pins.push_back(pin);
      pins_.push_back({name, {}, rise * 1e-9, fall * 1e-9, delay * 1e-9});
    }
  }

  std::vector<std::vector<PlainPin>> corners() const {
    std::vector<std::vector<PlainPin>> all;
    for (const double rail : signs_) {
      const double low = -7.5 + 0.2 * rail;
      for (const double skew : signs_) {
        std::vector<PlainPin>& pins = all.emplace_back(pins_);
        for (PlainPin& pin : pins) {
          pin.volts = pin.name[0] == 'V' ? std::vector{low, 0.0, 14.9} : std::vector{0.0, 5.0};
          if (pin.name == "RG") pin.volts = {11, 16};
          if (pin.name == "SUB") pin.volts = {9, 9 + 14.9 - low};
          if (is_skewed(pin.name)) pin.delay += skew * 0.5e-9;
        }
        pins.insert(pins.end(), {{"VDD", {14.9}}, {"VL", {low}}, {"GND", {0}}});
      }
    }
    return all;
  }

  RandomOptions options;

 private:
  static bool is_skewed(const std::string& name) { return name == "H2" || name == "SUB"; }

  std::vector<double> signs_;
  std::vector<PlainPin> pins_;
};

Extremes measured_by_checks(const std::string& text) {
  const elaborate::Compilation compilation = compile_clean(text);
  std::vector<const Mode*> modes;
  for (const Mode& mode : compilation.design()->modes) modes.push_back(&mode);
  Extremes extremes;
  for (const checks::Measurement& each :
       checks::check_electrical(*compilation.design(), modes).measurements) {
    std::string name = each.rule.name();
    if (name == "pulse-exception") name = each.unit == "s" ? "stretch" : "duty";
    if (name == "abs-max" || each.rule == "pulse-exception") name += " " + each.pins[0] + " " + each.pins[1];
    if (name == "pulse-width")
      name += " " + each.pins[0] + " " + each.subject.substr(4, each.subject.find(' ', 4) - 4);
    widen(extremes, name, each.measured);
  }
  return extremes;
}

void check_same(const Extremes& checks, const Extremes& brute, bool with_duty) {
  REQUIRE(brute.contains("abs-max V1 V2"));
  const auto same = [&](const std::string& name, bool most, bool as_size = false) {
    CAPTURE(name);
    REQUIRE(checks.contains(name) == brute.contains(name));
    if (!brute.contains(name)) return;
    const auto [low, high] = brute.at(name);
    const double expected = as_size ? std::max(high, -low) : most ? high : low;
    const double scale =
        name.starts_with("abs") || name.starts_with("cross") || name.starts_with("duty") ? 1 : 1e-9;
    CHECK((most ? checks.at(name).second : checks.at(name).first) ==
          doctest::Approx(expected).epsilon(2e-5).scale(scale));
  };
  for (const char* pulse :
       {"H1 high", "H1 low", "H2 high", "H2 low", "RG high", "RG low", "SUB high", "V2 read", "V3 read"}) {
    same(fmt::format("pulse-width {}", pulse), false);
  }
  for (const char* pair : {"V1 V2", "V2 V3", "H1 H2"}) same(fmt::format("abs-max {}", pair), true, true);
  for (const char* pair : {"V2 VL", "H1 V3", "H2 SUB", "VDD SUB", "RG GND"})
    same(fmt::format("abs-max {}", pair), false);
  for (const char* pair : {"V2 VL", "V2 SUB", "H1 V3", "H2 SUB", "VDD SUB", "RG GND"})
    same(fmt::format("abs-max {}", pair), true);
  same("frequency", true);
  same("overlap", false);
  same("cross-point", false);
  for (const char* pair : {"V2 V1", "V2 V3", "V3 V2"}) {
    if (!with_duty) continue;
    same(fmt::format("stretch {}", pair), true);
    same(fmt::format("duty {}", pair), true);
  }
}

struct Cycle {
  std::size_t mode = 0;
  std::vector<std::int64_t> inputs;
};

// Plays the cycles, and then the last one until it is steady.
void play_and_measure(const RandomBoard& board, const RandomDesign& design, const std::vector<Cycle>& cycles,
                      Extremes& extremes) {
  std::vector<Levels> ticks = design.play_startup();
  for (const Cycle& cycle : cycles) design.play_cycle(ticks, cycle.mode, cycle.inputs);
  const auto play_on = [&](Ticks least) {
    for (const Ticks end = std::ssize(ticks) + least; std::ssize(ticks) < end;)
      design.play_cycle(ticks, cycles.back().mode, cycles.back().inputs);
    return std::ssize(ticks);
  };
  play_on(1);
  const Ticks steady = play_on(random_margin);
  const Ticks until = play_on(1);
  play_on(random_margin);
  for (const std::vector<PlainPin>& corner : board.corners()) {
    measure_by_brute_force(corner, random_tick, design.idle(), ticks, steady, until, extremes);
  }
}

TEST_CASE("the checks measure what brute force does, from reset and across the cycle boundary") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    // The checks take the worst corner at each instant of a stretch, and brute force one corner throughout.
    const bool tolerances = seed % 3 == 1;
    RandomBoard board(seed, tolerances);
    board.options.startup = seed % 4 == 0;
    const RandomDesign design(seed, board.options);
    CAPTURE(seed);
    CAPTURE(design.text());
    Extremes brute;
    play_and_measure(board, design, {{}}, brute);
    check_same(measured_by_checks(design.text()), brute, !tolerances && !board.options.startup);
  }
}

TEST_CASE("the checks measure what brute force does, over every input value and change of mode") {
  for (std::uint64_t seed = 1000; seed < 1025; ++seed) {
    RandomBoard board(seed, false);
    board.options.modes = 2;
    board.options.inputs = 1;
    board.options.grid = 8;  // so that no ramp outlasts a cycle, and four cycles show every boundary
    const RandomDesign design(seed, board.options);
    CAPTURE(seed);
    CAPTURE(design.text());
    std::vector<Cycle> cycles;
    for (std::int64_t value = design.inputs()[0].least; value <= design.inputs()[0].most; ++value) {
      cycles.insert(cycles.end(), {{0, {value}}, {1, {value}}});
    }
    Extremes brute;
    for (const Cycle& first : cycles) {
      for (const Cycle& second : cycles)
        play_and_measure(board, design, {first, second, first, second}, brute);
    }
    check_same(measured_by_checks(design.text()), brute, false);
  }
}

}  // namespace
}  // namespace phic::test
