#include <algorithm>
#include <random>

#include <doctest/doctest.h>

#include "backends/vcd/vcd.hpp"
#include "tests/backends/vcd/dump.hpp"
#include "tests/support/random_design.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

std::string vcd_text(const vcd::VcdRequest& request) {
  std::string text;
  vcd::write_vcd(request, [&](std::string_view bytes) { text += bytes; });
  return text;
}

vcd::VcdRequest first_mode(const elaborate::Compilation& compilation) {
  const Design& design = *compilation.design();
  return {design, design.modes.front(), design.default_binding()};
}

elaborate::Compilation square_wave(const std::string& clock) {
  return compile_clean("clock " + clock +
                       "; signal A; chart c for 3 tick { A: high, low at 1 tick; } mode m { c; }");
}

Rational picoseconds(std::uint64_t count) { return Rational::fraction(count, 1'000'000'000'000); }

std::uint64_t nearest_picosecond(const Rational& seconds) {
  return static_cast<std::uint64_t>((seconds * 1'000'000'000'000).round().numerator());
}

Dump::Changes naive_changes(const std::vector<Levels>& ticks, PinId pin, const Rational& tick,
                            std::uint64_t start, std::uint64_t end) {
  Dump::Changes changes{{start, 0}};
  for (std::size_t index = 0; index < ticks.size(); ++index) {
    if (index > 0 && ticks[index][pin] == ticks[index - 1][pin]) continue;
    const std::uint64_t time = nearest_picosecond(tick * static_cast<std::int64_t>(index));
    if (time <= start) changes.front().second = ticks[index][pin];
    if (time > start && time < end) changes.emplace_back(time, ticks[index][pin]);
  }
  return changes;
}

double volts_at(const Dump::Changes& points, std::uint64_t time) {
  const auto next = std::ranges::lower_bound(points, time, {}, &Dump::Changes::value_type::first);
  if (next->first == time) return next->second;
  const auto share =
      static_cast<double>(time - next[-1].first) / static_cast<double>(next->first - next[-1].first);
  return next[-1].second + share * (next->second - next[-1].second);
}

TEST_CASE("random designs, windows and inputs give the naive player's changes, at the size foretold") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const std::string clock = std::array{"1080 MHz / 11", "7 kHz", "640 GHz", "3 Hz"}[seed % 4];
    const RandomDesign model(seed, {.board = "clock " + clock + "; signal A, B, C, D, E, F, G;",
                                    .pins = {{"A"}, {"B"}, {"C"}, {"D"}, {"E"}, {"F"}, {"G"}},
                                    .inputs = 2,
                                    .triggers = 1,
                                    .startup = seed % 3 == 0});
    const elaborate::Compilation compilation = compile_clean(model.text());
    vcd::VcdRequest request = first_mode(compilation);
    request.binding.inputs = {model.inputs()[0].most, model.inputs()[1].least};
    request.cycles = 1 + seed % 5;

    std::vector<Levels> ticks = model.play_startup();
    for (int cycle = 0; cycle < *request.cycles; ++cycle) model.play_cycle(ticks, 0, request.binding.inputs);
    const Rational tick = request.design.tick;
    std::uint64_t start = 0;
    std::uint64_t end = nearest_picosecond(tick * std::ssize(ticks));
    if (random() % 2 == 0) request.from = picoseconds(start = random() % end);
    if (random() % 2 == 0) request.to = picoseconds(end -= random() % (end - start));

    const std::string text = vcd_text(request);
    const Dump dump(text);
    CHECK(vcd::vcd_size(request) == static_cast<double>(text.size()));
    CHECK(dump.times.front() == start);
    CHECK(dump.times.back() == end);
    CHECK(std::ranges::adjacent_find(dump.times, std::greater_equal{}) == dump.times.end());
    for (const Line& line : request.design.lines) {
      CHECK(dump.changes.at(line.name) == naive_changes(ticks, line.pin, tick, start, end));
    }
  }
}

TEST_CASE("long repeats keep exact times, however awkward the clock and however late the window") {
  for (const char* clock : {"1080 MHz / 11", "24.5454545454545457 MHz", "80 GHz"}) {
    for (const std::int64_t first : {std::int64_t{0}, std::int64_t{3'000'000'000'000}}) {
      CAPTURE(clock);
      const elaborate::Compilation compilation = square_wave(clock);
      vcd::VcdRequest request = first_mode(compilation);
      const auto exact = [&](std::int64_t tick) {
        const Rational step = request.design.tick * 1'000'000'000'000;
        return static_cast<std::uint64_t>((step * tick).round().numerator());
      };
      constexpr std::int64_t cycles = 20'000;
      request.from = picoseconds(exact(first));
      request.to = picoseconds(exact(first + 3 * cycles));
      Dump::Changes wanted;
      for (std::int64_t tick = first; tick < first + 3 * cycles; tick += 3) {
        wanted.insert(wanted.end(), {{exact(tick), 1}, {exact(tick + 1), 0}});
      }
      CHECK(Dump(vcd_text(request)).changes.at("A") == wanted);
    }
  }
}

TEST_CASE("the timescale is finer than 1 ps only if a tick needs it") {
  const auto dump_of = [](const char* clock) { return Dump(vcd_text(first_mode(square_wave(clock)))); };
  CHECK(dump_of("1000 GHz").timescale == "1ps");
  CHECK(dump_of("1001 GHz").timescale == "100fs");
  CHECK(dump_of("1001 GHz").times == std::vector<std::uint64_t>{0, 10, 30});
  CHECK(dump_of("1e6 GHz").timescale == "1fs");
  CHECK_THROWS_AS(dump_of("2e6 GHz"), DesignError);
  CHECK(dump_of("1 Hz / 3e6").times.back() == 9'000'000'000'000'000'000);
  CHECK_THROWS_AS(dump_of("1 Hz / 3.1e6"), UsageError);
}

TEST_CASE("a waveform that never changes costs nothing, however long") {
  const elaborate::Compilation compilation =
      compile_clean("clock 1 GHz; signal A; chart c for 1 tick { A: high; } mode m { repeat 1e15 { c; } }");
  vcd::VcdRequest request = first_mode(compilation);
  for (const bool analog : {false, true}) {
    request.analog = analog;
    CHECK(Dump(vcd_text(request)).times == std::vector<std::uint64_t>{0, 1'000'000'000'000'000'000});
  }
}

TEST_CASE("analogue traces are the ramps of the drives, beside the same logic lines") {
  const elaborate::Compilation compilation = compile_clean(read_file(source_path("tests/data/icx424.phi")));
  vcd::VcdRequest request = first_mode(compilation);
  request.from = picoseconds(1'000'001);
  request.to = picoseconds(40'000'000);
  const Dump logic(vcd_text(request));
  request.analog = true;
  const std::string text = vcd_text(request);
  const Dump dump(text);
  CHECK(vcd::vcd_size(request) == doctest::Approx(static_cast<double>(text.size())).epsilon(0.2));
  CHECK(std::ranges::adjacent_find(dump.times, std::greater_equal{}) == dump.times.end());
  CHECK(dump.times.back() == 40'000'000);
  for (const auto& [name, changes] : logic.changes) CHECK(dump.changes.at(name) == changes);

  // 6 ns from 10 % to 90 %, centred on each edge of the line.
  const Dump::Changes& h1 = dump.changes.at("H1_volts");
  const Dump::Changes& edges = logic.changes.at("H1");
  REQUIRE(edges.size() > 1500);
  for (std::size_t edge = 1; edge + 1 < edges.size(); ++edge) {
    const auto [time, level] = edges[edge];
    CHECK(volts_at(h1, time) == doctest::Approx(2.5).epsilon(1e-3));
    CHECK(volts_at(h1, time + 3000) == doctest::Approx(level > 0 ? 4.5 : 0.5).epsilon(1e-3));
    CHECK(volts_at(h1, time + 9000) == doctest::Approx(5 * level));
  }
  CHECK(volts_at(dump.changes.at("V2_volts"), 21'000'000) == 15);
  CHECK(volts_at(dump.changes.at("V1_volts"), 21'000'000) == -7.5);
  CHECK(volts_at(dump.changes.at("SUB_volts"), 21'000'000) == 9);
}

}  // namespace
}  // namespace phic::test
