// Holds `during` and counts to a model that plays every tick, on random designs.
#include <array>
#include <optional>
#include <random>

#include <fmt/core.h>

#include "tests/compiler/timing/findings.hpp"

namespace phic::test {
namespace {

struct PlayedTick {
  unsigned toggles = 0;  // a bit for each of A, B and C, set if it makes a pulse of half a tick
  bool is_inside = false;
};

struct RandomPart {
  std::string source;
  std::vector<PlayedTick> ticks;
};

// Each tick of the model is two of the design. `inside(n)` is the rule's block, and it plays part n.
class RandomParts {
 public:
  explicit RandomParts(unsigned seed) : random_(seed) {}

  RandomPart make(unsigned pins, int depth, bool may_enter) {
    const unsigned kind = depth == 0 ? 0 : below(6);
    if (kind == 0) {
      const unsigned toggles = below(8) & pins;
      return {toggles == 0 ? "hold 2 tick;" : fmt::format("pulse{};", toggles), {{toggles}}};
    }
    if (kind == 1 && may_enter) {
      RandomPart part = make(pins, depth - 1, false);
      for (PlayedTick& tick : part.ticks) tick.is_inside = true;
      block_ += fmt::format("if n == {} {{ {} }}", ++calls_, part.source);
      return {fmt::format("inside({});", calls_), part.ticks};
    }
    const unsigned own = kind == 2 ? below(8) & pins : pins;
    RandomPart first = make(own, depth - 1, may_enter);
    if (kind == 3) {
      const unsigned times = 2 + below(3);
      RandomPart all{fmt::format("repeat {} {{ {} }}", times, first.source)};
      for (unsigned i = 0; i < times; ++i)
        all.ticks.insert(all.ticks.end(), first.ticks.begin(), first.ticks.end());
      return all;
    }
    const RandomPart second = make(kind == 2 ? pins & ~own : pins, depth - 1, may_enter);
    if (kind != 2) {
      first.ticks.insert(first.ticks.end(), second.ticks.begin(), second.ticks.end());
      return {first.source + second.source, first.ticks};
    }
    first.ticks.resize(std::max(first.ticks.size(), second.ticks.size()));
    for (std::size_t i = 0; i < second.ticks.size(); ++i) {
      first.ticks[i].toggles |= second.ticks[i].toggles;
      first.ticks[i].is_inside |= second.ticks[i].is_inside;
    }
    return {fmt::format("together {{ {{ {} }} {{ {} }} }}", first.source, second.source), first.ticks};
  }

  std::string declarations() const {
    std::string text = fmt::format("clock 2 Hz; signal A, B, C; sequence inside(n) {{ {} }}", block_);
    constexpr std::array rows{"A", "B", "A, B", "C", "A, C", "B, C", "A, B, C"};
    for (std::size_t i = 0; i < rows.size(); ++i)
      text += fmt::format("chart pulse{} for 2 tick {{ {}: high, low at 1 tick; }}", i + 1, rows.at(i));
    return text;
  }

 private:
  unsigned below(unsigned bound) { return static_cast<unsigned>(random_() % bound); }

  std::mt19937 random_;
  std::string block_;
  int calls_ = 0;
};

struct Extremes {
  std::optional<double> least;
  std::optional<double> most;

  void add(double value) {
    least = std::min(least.value_or(value), value);
    most = std::max(most.value_or(value), value);
  }
};

// From each rise of A inside the block to the next rise of B: the time, and the number of C's rises.
std::array<Extremes, 2> played_extremes(const std::vector<PlayedTick>& cycle) {
  std::array<Extremes, 2> extremes;
  for (std::size_t from = 0; from < cycle.size(); ++from) {
    if ((cycle[from].toggles & 1U) == 0 || !cycle[from].is_inside) continue;
    std::size_t to = from;
    double count = 0;
    for (; (cycle[to % cycle.size()].toggles & 2U) == 0; ++to)
      count += (cycle[to % cycle.size()].toggles & 4U) != 0 ? 1 : 0;
    extremes[0].add(static_cast<double>(to - from));
    extremes[1].add(count);
  }
  return extremes;
}

TEST_CASE("times and counts during a block are those of playing every tick") {
  int measured = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    RandomParts parts(seed);
    RandomPart cycle = parts.make(7, 6, true);
    cycle.ticks.push_back({2});
    const std::string text = parts.declarations() + "mode m { " + cycle.source + R"( pulse2; }
      require A rises to B rises in 0 s .. 10000 s during inside;
      require C rises between A rises and B rises in 0 .. 10000 during inside;)";
    CAPTURE(text);
    std::array<Extremes, 2> found;
    for (const checks::Measurement& each : electrical_findings(text).measurements)
      found.at(each.unit == "s" ? 0 : 1).add(each.measured);
    const std::array<Extremes, 2> expected = played_extremes(cycle.ticks);
    for (std::size_t i = 0; i < found.size(); ++i) {
      CHECK(found.at(i).least.value_or(-1) == expected.at(i).least.value_or(-1));
      CHECK(found.at(i).most.value_or(-1) == expected.at(i).most.value_or(-1));
    }
    measured += expected[0].least ? 1 : 0;
  }
  CHECK(measured > 40);
}

}  // namespace
}  // namespace phic::test
