#include <algorithm>
#include <cmath>
#include <utility>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/pictures/draw/brackets.hpp"
#include "backends/pictures/draw/formats.hpp"
#include "backends/pictures/draw/markers.hpp"
#include "backends/pictures/draw/ruler.hpp"
#include "backends/pictures/draw/sample_points.hpp"
#include "backends/pictures/draw/trace.hpp"
#include "backends/printable.hpp"
#include "compiler/review/review.hpp"
#include "tests/cli/designs.hpp"
#include "tests/support/random_design.hpp"

namespace phic::test {
namespace {

using namespace pictures::draw;

struct Drawn {
  elaborate::Compilation compilation;
  const Design& design = *compilation.design();
  review::Review review = review::review_design(compilation);

  explicit Drawn(const std::string& text) : compilation(compile_clean(text)) {}

  Request request(const std::string& block = "") {
    Request asked{.design = design, .mode = design.modes.front(), .binding = design.default_binding()};
    if (!block.empty()) asked.block = Block{block, compilation.evaluate_block(block)};
    return asked;
  }
  View view(const std::string& block = "") { return make_view(request(block), review.diagnostics); }
  PinTrace trace(const View& view, const Axis& axis, const std::string& pin) const {
    return trace_of(view, axis, load::PinModel(design, design.seconds(1)), design.find_pin(pin).value());
  }
};

std::optional<double> height_at(const PinTrace& trace, double x) {
  for (const auto& line : trace.lines) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      if (line[i - 1].x > x || x >= line[i].x) continue;
      return std::lerp(line[i - 1].height, line[i].height, (x - line[i - 1].x) / (line[i].x - line[i - 1].x));
    }
  }
  return std::nullopt;
}

Level played_level(const std::vector<Levels>& played, Ticks tick, PinId pin) {
  return played.at(static_cast<std::size_t>(tick))[pin];
}

// An axis break may hide only a hold, or passes that end as the pass before them did.
bool hides_only_copies(const std::vector<Levels>& played, const Segment& axis_break) {
  const auto first = played.begin() + axis_break.from;
  const auto end = played.begin() + axis_break.to;
  if (std::all_of(first, end, [&](Levels levels) { return levels == *(first - 1); })) return true;
  return axis_break.from >= axis_break.period && *(first - 1) == *(end - 1) &&
         std::equal(first + axis_break.period, end, first);
}

bool outline_agrees(const PinTrace& trace, const Axis& axis, const std::vector<Levels>& played, PinId pin) {
  for (const Segment& segment : axis.segments) {
    for (Ticks tick = segment.from; !segment.is_break() && tick < segment.to; ++tick) {
      const double x = axis.x(tick) + 0.5 / axis.step;
      const Level level = played_level(played, tick, pin);
      const bool in_band = std::ranges::any_of(trace.bands, [&](const PinTrace::Band& band) {
        return band.left <= x && x <= band.right && band.swing.least <= level && level <= band.swing.most;
      });
      if (!in_band && std::abs(height_at(trace, x).value_or(-1) - level) > 1e-6) return false;
    }
  }
  return true;
}

// Each cell ends at the right level, and no pulse is lost inside one.
bool cells_agree(const std::vector<Cell>& cells, const Axis& axis, const std::vector<Levels>& played,
                 PinId pin) {
  for (const Segment& segment : axis.segments) {
    for (int column = 0; !segment.is_break() && column < segment.width; ++column) {
      const Cell& cell = cells.at(static_cast<std::size_t>(segment.x + column));
      Level last = cell.before;
      std::size_t edges = 0;
      for (Ticks tick = axis.tick_at(segment, column); tick < axis.tick_at(segment, column + 1); ++tick) {
        const Level level = played_level(played, tick, pin);
        if (level != last) ++edges;
        last = level;
      }
      if (cell.after != last || cell.edges != std::min<std::size_t>(edges, 2)) return false;
    }
  }
  return true;
}

TEST_CASE("what is drawn is what a naive player plays, and axis breaks hide nothing new") {
  int breaks = 0;
  std::size_t bands = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    const RandomDesign random(seed, {.signals = 3, .inputs = 1, .startup = seed % 2 == 0});
    std::vector<Levels> played = random.play_startup();
    random.play_cycle(played);
    Drawn drawn(random.text());
    const View view = drawn.view();
    REQUIRE(view.to == std::ssize(played));

    const double width = seed % 3 == 0 ? 20 : 60;
    const Axis smooth = lay_out(view, {.width = width, .break_width = 2, .legible = 2});
    const Axis grid = lay_out(view, {.width = width, .break_width = 1, .grid = Canvas::Grid::columns});
    for (const Axis* axis : {&smooth, &grid}) {
      CHECK(axis->width() <= width + 1e-6);
      Ticks now = view.from;
      for (const Segment& segment : axis->segments) {
        CHECK(std::exchange(now, segment.to) == segment.from);
        if (segment.is_break()) CHECK(hides_only_copies(played, segment));
        breaks += segment.is_break() ? 1 : 0;
      }
      CHECK(now == view.to);
    }
    for (PinId pin = 0; pin < 3; ++pin) {
      const PinTrace trace = drawn.trace(view, smooth, drawn.design.pins[pin].name);
      bands += trace.bands.size();
      CHECK(outline_agrees(trace, smooth, played, pin));
      CHECK(cells_agree(cells_of(view, grid, pin), grid, played, pin));
    }
  }
  CHECK(breaks > 20);
  CHECK(bands > 5);
}

TEST_CASE("levels are in proportion to their volts, and slopes take their time") {
  Drawn drawn(sound_camera());
  const View view = drawn.view("shift");
  const Axis axis = lay_out(view, {.width = 1000, .break_width = 20});
  const PinTrace v2 = drawn.trace(view, axis, "V2");
  CHECK(v2.heights.at(1) == doctest::Approx(7.5 / 22.5));
  // It falls at 12 px, in 100 ns from 90 % to 10 %.
  const double half_fall = 50e-9 / drawn.design.seconds(1) / axis.step;
  CHECK(height_at(v2, axis.x(48) - half_fall).value() == doctest::Approx(0.9 / 3));
  CHECK(height_at(v2, axis.x(48) + half_fall).value() == doctest::Approx(0.1 / 3));
  CHECK(level_text(drawn.design.pins[drawn.design.find_pin("RG").value()], 1) == "16 V");
}

TEST_CASE("a loaded pin shows what its neighbours do to it") {
  Drawn drawn(replaced(replaced(sound_camera(), "low = VL;", "low = VL; resistance = 10 ohm;"),
                       "V1: high, low at 36 px", "V1: high at 3 px, low at 36 px"));
  const View view = drawn.view("shift");
  const Axis axis = lay_out(view, {.width = 1000, .break_width = 20});
  double peak = 0;
  const PinTrace v3 = drawn.trace(view, axis, "V3");
  for (const PinTrace::Point& point : v3.lines.front()) {
    if (point.x < axis.x(36)) peak = std::max(peak, point.height * 22.5);
  }
  // ngspice gives 0.499 V. The curve is followed to 0.2 % of the swing.
  CHECK(std::abs(peak - 0.499) < 0.02);
  CHECK(mentions(svg_picture(view), "Under load: V1, V2 and V3."));
}

TEST_CASE("repeats have the counts of the source, and the ruler has the design's units") {
  Drawn drawn(sound_camera());
  const View view = drawn.view("line(true)");
  const Axis axis = lay_out(view, {.width = 900, .break_width = 20, .legible = 1.8});
  REQUIRE(axis.segments.size() == 3);
  CHECK(axis.segments[1].period == 4);
  const auto rows = bracket_rows(view, axis, 6);
  const auto has = [&](const std::string& label) {
    return std::ranges::any_of(
        rows, [&](const auto& row) { return std::ranges::count(row, label, &Bracket::label) == 1; });
  };
  CHECK(has("72 × parked"));
  CHECK(has("708 × pixel"));
  const RulerMark mark = Ruler(view, axis, 6).marks().at(1);
  CHECK(mark.label == "10 px");
  CHECK(mark.seconds == "407 ns");
  CHECK(mark.x == doctest::Approx(axis.x(40)));
}

TEST_CASE("a pause of two pixels shows between bands") {
  Drawn drawn(
      "clock 1 MHz; signal A; chart a for 2 tick { A: high, low at 1 tick; }"
      "mode m { repeat 10 { repeat 490 { a; } hold 20 tick; } }");
  const View view = drawn.view();
  const Axis axis = lay_out(view, {.width = 1000, .break_width = 20, .legible = 0.01});
  REQUIRE(axis.segments.size() == 1);
  CHECK(drawn.trace(view, axis, "A").bands.size() == 10);
}

const std::string late_fault = R"(
  clock 1 MHz;
  signal A, B;
  input gap in 1..9 = 5;
  chart a for 2 tick { A: high, low at 1 tick; }
  chart b for 2 tick { B: high, low at 1 tick; }
  sequence pair { a; repeat gap { hold 1 tick; } b; }
  startup { hold 7 tick; }
  mode run { hold 1000 tick; pair; hold 1000 tick; }
)";

TEST_CASE("a close-up shows the whole of a start-up pulse that is longer than a cycle") {
  Drawn drawn(R"(
    clock 1 MHz;
    signal A;
    chart pulse(width) for width + 2 tick { A: high at 1 tick, low at width + 1 tick; }
    startup { pulse(100 tick); }
    mode run { pulse(2 tick); }
    require A rises to A falls <= 50 us;
  )");
  const std::vector<Marker> markers =
      all_markers(drawn.design, drawn.design.default_binding(), drawn.review.diagnostics);
  REQUIRE(markers.size() == 1);
  const View view = close_up(drawn.design, markers.front()).value();
  CHECK(view.from == 0);
  CHECK(view.to > 101);
}

TEST_CASE("a finding is marked at its tick, in the mode and in the block, and no axis break hides it") {
  Drawn drawn(replaced(late_fault, "1..9", "5..9") + "require A rises to B rises >= 8 us;");
  const View mode = drawn.view();
  REQUIRE(mode.markers.size() == 1);
  const Ticks tick = mode.markers[0].tick.value();
  CHECK(tick == 1007);
  CHECK(drawn.view("pair").markers.at(0).tick == tick - 1007);

  View inside_hold = drawn.view();
  inside_hold.markers[0].tick = 1500;
  const Canvas canvas{.width = 60, .break_width = 1};
  CHECK(!lay_out(mode, canvas).shows(1500, 1501));
  CHECK(lay_out(inside_hold, canvas).shows(1500, 1501));

  Request early = drawn.request();
  early.to = Rational::fraction(1, 2000);
  const View window = make_view(early, drawn.review.diagnostics);
  CHECK(window.markers.empty());
  CHECK(window.findings_elsewhere == 1);
}

TEST_CASE("a finding that takes other inputs is marked only when they are set") {
  Drawn drawn(late_fault + "require A rises to B rises >= 4 us;");
  REQUIRE(drawn.review.failed());
  CHECK(drawn.view().markers.empty());
  CHECK(drawn.view().findings_elsewhere == 1);
  Request request = drawn.request();
  request.binding.inputs = {1};
  CHECK(make_view(request, drawn.review.diagnostics).markers.size() == 1);
  request.binding.inputs = {2};
  CHECK(make_view(request, drawn.review.diagnostics).markers.empty());
}

TEST_CASE("any design gives a picture of bounded size") {
  std::string doubling = "sequence s0 { a; b; }\n";
  for (int i = 1; i <= 50; ++i) {
    doubling += fmt::format("sequence s{0} {{ s{1}; b; s{1}; }}\n", i, i - 1);
  }
  for (const std::string& rest : {
           doubling + "mode m { s50; }",
           std::string("mode m { repeat 1e9 { repeat 1e9 { a; } b; } }"),
           std::string("mode m { a; hold 9e18 tick; b; }"),
           std::string("mode m { hold 1 tick; }"),
           std::string("signal C { rise = 1 s; fall = 1 s; } chart c for 2 tick { C: high, low at 1 tick; }"
                       "mode m { repeat 1e12 { c; } }"),
       }) {
    CAPTURE(rest);
    const elaborate::Compilation compilation = compile_clean(
        "clock 1 GHz; unit u = 3 tick; signal A, B; chart a for 2 tick { A: high, low at 1 tick; }"
        "chart b for 3 tick { B: high, low at 1 tick; }" +
        rest);
    const Design& design = *compilation.design();
    const View view = make_view({.design = design, .mode = design.modes.front()}, {});
    const std::string svg = svg_picture(view);
    CHECK(svg.size() < 60'000);
    CHECK(!mentions(svg, "nan"));
    CHECK(wavedrom_picture(view).size() < 4'000);
    const std::string text = text_picture(view, 80);
    REQUIRE(mentions(text, "\nA"));
    const std::size_t lane =
        text.find('\n', text.find("\nA") + 1) + 1;  // its lower half, which is never blank
    CHECK(display_width(text.substr(lane, text.find('\n', lane) - lane)) <= 80);
  }
}

TEST_CASE("each format marks the declared edges, and no others") {
  const std::string design = R"(clock 1 MHz; signal A, B;
    chart c for 8 us { A: high at 1 us, low at 3 us; B: high at 2 us, low at 6 us; } mode m { repeat 1_000_000_000 { c; } })";
  Drawn sampled(design + "sample reset on A rises; sample video on B falls;");
  const View view = sampled.view("c");
  CHECK(text_picture(view, 20).find("   ▲\n") != std::string::npos);
  CHECK(text_picture(view, 20).ends_with("▲ samples: reset level as A rises, video level as B falls\n"));
  CHECK(wavedrom_picture(view).find(R"("wave":"0H.0....")") != std::string::npos);
  CHECK(wavedrom_picture(view).find(R"("wave":"0.1...L.")") != std::string::npos);
  CHECK(svg_picture(view).find("<title>video level as B falls</title>") != std::string::npos);

  const View whole = sampled.view();
  const Axis axis = lay_out(whole, {.width = 100, .break_width = 1});
  const std::vector<SamplePoint> points = sample_points(whole, axis, axis.step);
  CHECK((points.size() >= 2 && points.size() < 100));
  for (const SamplePoint& point : points) CHECK(point.tick % 8 == (point.sample->rises ? 1 : 6));

  Drawn plain(design);
  CHECK(text_picture(plain.view("c")).find("▲") == std::string::npos);
}

}  // namespace
}  // namespace phic::test
