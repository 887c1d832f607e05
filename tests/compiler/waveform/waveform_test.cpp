#include <doctest/doctest.h>

#include "compiler/waveform/merge.hpp"
#include "compiler/waveform/query.hpp"
#include "tests/support/random_design.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

std::vector<Levels> unrolled(const Node* node, Levels entry, Ticks from, Ticks to) {
  std::vector<Levels> ticks;
  Levels last;
  for_each_change(node, entry, from, to, [&](Ticks tick, Levels levels) {
    ticks.resize(static_cast<std::size_t>(tick - from), last);
    last = levels;
    return true;
  });
  ticks.resize(static_cast<std::size_t>(to - from), last);
  return ticks;
}

const Node* square_wave(Graph& graph, PinId pin, Ticks period, std::int64_t times) {
  return graph.repeat(graph.sequence({graph.step(1, {{pin, 1}}), graph.step(period - 1, {{pin, 0}})}), times);
}

TEST_CASE("the compressed waveform plays what the naive player does") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const RandomDesign random(
        seed, {.signals = 6, .modes = 2, .inputs = 2, .triggers = 1, .startup = seed % 2 == 0});
    CAPTURE(random.text());
    const elaborate::Compilation compilation = compile_clean(random.text());
    const Design& design = *compilation.design();
    Binding binding = design.default_binding();
    binding.inputs = {random.inputs()[0].least, random.inputs()[1].most};

    std::vector<Levels> expected = random.play_startup();
    random.play_cycle(expected, 0);
    random.play_cycle(expected, 1, binding.inputs);
    random.play_cycle(expected, 1, binding.inputs);
    Graph graph;
    const Node* whole =
        graph.sequence({design.startup, bind_counts(graph, design.modes[0].cycle, design.default_binding()),
                        graph.repeat(bind_counts(graph, design.modes[1].cycle, binding), 2)});
    REQUIRE(whole->ticks == std::ssize(expected));
    REQUIRE(unrolled(whole, design.idle(), 0, whole->ticks) == expected);
    CHECK(whole->levels_after(design.idle()) == expected.back());

    const Ticks from = static_cast<Ticks>(seed * 7919) % whole->ticks;
    const Ticks to = from + 1 + static_cast<Ticks>(seed * 104729) % (whole->ticks - from);
    const std::vector<Levels> window(expected.begin() + from, expected.begin() + to);
    CHECK(unrolled(whole, design.idle(), from, to) == window);
    CHECK(unrolled(slice(graph, whole, from, to), window.front(), 0, to - from) == window);
  }
}

TEST_CASE("lanes of unlike periods and phases merge into a few nodes, however long they run") {
  Graph graph;
  constexpr std::int64_t many = 1'000'000'000'000;
  const Node* a = square_wave(graph, 0, 6, many);
  const Node* b = graph.sequence({graph.step(5), square_wave(graph, 1, 10, many / 2)});
  const Node* merged = merge_lanes(graph, {a, b});
  CHECK(graph.size() < 100);
  REQUIRE(merged->ticks == 6 * many);
  for (const Ticks start : {Ticks{0}, many + 17, 5 * many - 40}) {
    for (Ticks tick = start; tick < start + 80; ++tick) {
      const Levels levels = levels_at(merged, {}, tick);
      CHECK(levels[0] == (tick % 6 == 0 ? 1 : 0));
      CHECK(levels[1] == (tick % 10 == 5 && tick < 5 * many + 5 ? 1 : 0));
    }
  }
}

TEST_CASE("lanes with no short common pattern are refused") {
  Graph graph;
  CHECK_THROWS_AS(merge_lanes(graph, {square_wave(graph, 0, 10'000'019, 9'000'000),
                                      square_wave(graph, 1, 9'999'991, 9'000'000)}),
                  DesignError);
}

TEST_CASE("a length is counted up to 63 bits and no further") {
  Graph graph;
  const Node* half = square_wave(graph, 0, 2, std::int64_t{1} << 61);
  CHECK(graph.sequence({half, graph.step(half->ticks - 1)})->ticks == std::numeric_limits<Ticks>::max());
  CHECK_THROWS_AS(graph.sequence({half, half}), DesignError);
}

TEST_CASE("the path to a tick follows the lane that sets the pin") {
  const elaborate::Compilation compilation = compile_clean(read_file(source_path("tests/data/icx424.phi")));
  const Design& design = *compilation.design();
  const auto path = [&](const char* pin, Ticks tick) {
    return path_at(design.modes[0].cycle, tick, mask_of(*design.find_pin(pin)));
  };
  CHECK(path("RG", 0).back() == "parked");
  CHECK(path("RG", 288).back() == "pixel");
  CHECK(path("V2", 288).back() == "readout");
  CHECK(path("SUB", 3120 + 148).back() == "drain");
}

}  // namespace
}  // namespace phic::test
