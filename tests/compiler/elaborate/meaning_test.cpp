#include <fmt/core.h>

#include "compiler/waveform/query.hpp"
#include "tests/compiler/elaborate/helpers.hpp"
#include "tests/support/random_design.hpp"

namespace phic::test {
namespace {

const std::string blip = "chart blip for 2 tick { A: high, low at 1 tick; }\n";

TEST_CASE("the reference design elaborates") {
  elaborate::Compilation compilation = compile_clean(reference_design());
  const Design& design = *compilation.design();
  CHECK(findings_of(compilation).empty());
  CHECK(design.tick == Rational::fraction(11, 1'080'000'000));
  const Node* cycle = design.modes.at(0).cycle;
  CHECK(cycle->ticks == 525 * 780 * 4);
  const PinId reset = design.find_pin("RG").value();
  CHECK(path_at(cycle, 0, mask_of(reset)) ==
        std::vector<std::string>{"progressive", "readout_line", "parked"});

  std::string lines;
  for (const Line& line : design.lines) lines += fmt::format("{}={} ", line.name, line.bit);
  CHECK(lines == "H1=0 H2=1 RG=2 V1=3 V2=4 V2_read=5 V3=6 V3_read=7 SUB=8 ");
  CHECK(design.word(design.idle()) == 0b000010001);

  std::string blocks;
  for (const Block& block : design.blocks) blocks += block.name + " ";
  CHECK(blocks == "pixel parked shift drain readout scan line(false) line(true) readout_line ");
  const Node* pixel = compilation.evaluate_block("pixel");
  CHECK(compilation.sources().text(find_setting(pixel, reset).value().origin) == "high, low at 1 tick");
  CHECK(compilation.sources().text(find_setting(pixel, design.find_pin("H2").value()).value().origin) ==
        "not H1");
}

TEST_CASE("random designs play as the naive player does") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const RandomDesign random(seed, {.inputs = 2, .triggers = 1});
    INFO(random.text());
    const elaborate::Compilation compilation = compile_clean(random.text());
    std::vector<Levels> ticks;
    random.play_cycle(ticks);
    for (PinId pin = 0; pin < 5; ++pin) {
      std::string expected;
      for (const Levels& levels : ticks) expected += static_cast<char>('0' + levels[pin]);
      CHECK(trace_of(compilation, fmt::format("S{}", pin)) == expected);
    }
  }
}

TEST_CASE("rows") {
  const elaborate::Compilation compilation = compile_clean(R"(
    clock 1 MHz; signal A, B, C, D; signal E { idle = high; }
    chart c(step) for 6 * step {
      D: not C;
      A, B: high at step, low after 2 * step, high at 5 us;
      C: not A;
      E: low after 4 tick;
    }
    mode m { c(1 us); hold 2 tick; })");
  CHECK(trace_of(compilation, "A") == "01100111");
  CHECK(trace_of(compilation, "B") == "01100111");
  CHECK(trace_of(compilation, "C") == "00011000");
  CHECK(trace_of(compilation, "D") == "01100111");
  CHECK(trace_of(compilation, "E") == "11110000");
}

TEST_CASE("a table of slices") {
  const elaborate::Compilation compilation = compile_clean(generator(R"(
    chart c { slices A, B { 2 tick: 1, low; 0 tick: 0, 1; 1 us: high, 0; 2 us: 0, 1; } C: not B; }
    mode m { c; })"));
  CHECK(trace_of(compilation, "A") == "11100");
  CHECK(trace_of(compilation, "B") == "00011");
  CHECK(trace_of(compilation, "C") == "11100");
}

TEST_CASE("statements") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"blip; blip(); hold 0 us; hold 1 us;", "10100"},
      {"repeat 0 { blip; hold 0.5 us; } repeat 2 { blip; hold 1 us; }", "100100"},
      {"if 1 > 2 { hold 9 us; } else if not false and (false or 1 != 2) { blip; } else { hold 8 us; }", "10"},
      {"if false and 1 / 0 > 1 { hold 9 us; } blip;", "10"},
      {"together { hold 6 us; fill { blip; } }", "101010"},
      {"together { { hold 1 us; blip; } hold 5 us; }", "01000"},
      {"together { hold 4 us; if true { fill { blip; } } }", "1010"},
      {"together { if false { hold 4 us; } fill { blip; } } hold 1 us;", "0"},
      {"together { blip; fill { if false { blip; } } }", "10"},
      {"hold ceil(1.2 us); blip; hold floor(1.9 us); blip; hold round(500 ns);", "00100100"},
      {"hold duration(blip) * 2; blip;", "000010"}};
  for (const auto& each : cases) {
    INFO(each.first);
    CHECK(trace_of(compile_clean(generator(blip + "mode m { " + each.first + " }")), "A") == each.second);
  }
}

TEST_CASE("keywords are free to be names, and declarations to come in any order") {
  const elaborate::Compilation compilation = compile_clean(R"(
    mode mode { hold; fill; picture; repeat until { slices(at); } }
    chart hold for 1 tick { high: high; }
    chart fill for at { high: low; }
    sequence picture { hold clock; }
    chart slices(for) for for { high: high at at - 1 tick; }
    const until = 1; const at = 2 * clock; const clock = 1 tick;
    signal high; clock 1 MHz;)");
  CHECK(trace_of(compilation, "high") == "100001");
}

TEST_CASE("run-time counts") {
  const elaborate::Compilation compilation = compile_clean(generator(blip + R"(
    input n in 1..3 = 2; trigger GO;
    const rest = 3 - n;
    sequence wait(count) { repeat count { hold 2 us; } }
    sequence frame for 8 us { repeat n + 1 { blip; } wait(rest); }
    const length = duration(frame);
    assert length == 8 us and n + rest == 3 and duration(m) == 9 us;
    mode m { frame; repeat until GO { hold 1 us; } })"));
  CHECK(trace_of(compilation, "A") == "101010000");
  CHECK(trace_of(compilation, "A", {1}) == "101000000");
  CHECK(trace_of(compilation, "A", {3}) == "101010100");
  CHECK(compilation.design()->blocks.at(1).name == "wait(3 - n)");
}

TEST_CASE("each tolerance is one unknown, shared by every use") {
  const elaborate::Compilation compilation = compile_clean(generator(R"(
    rail P = 15 V ± 3%; rail N = -8 V + 0.5 V +- 0.1 V; rail Q = 15 V +- 3%;
    rail zero = P - P; rail swing = P - N; rail apart = P - Q; rail half = P / 2;
    assert P - N < 23.1 V and max(P, N) == P and abs(N) > 7 V;
    mode m { hold 1 us; })"));
  const auto volts = [&](const char* rail) { return compilation.design()->find_rail(rail)->volts.value; };
  CHECK(volts("zero") == Uncertain(0));
  CHECK(volts("N").nominal() == -7.5);
  CHECK(volts("swing").most() == doctest::Approx(23.05));
  CHECK(volts("apart").spread() == doctest::Approx(0.9));
  CHECK(volts("half").spread() == doctest::Approx(0.225));
}

TEST_CASE("-D replaces a param") {
  const std::string text =
      generator("param wait = 2 us; const step = 3 us; input n in 0..1 = 0; mode m { hold wait; }");
  const auto ticks = [&](const std::string& define) {
    return compile_clean(text, {.defines = {define}}).design()->modes.at(0).cycle->ticks;
  };
  CHECK(ticks("wait=5us") == 5);
  CHECK(ticks("wait = 2 × step") == 6);
  CHECK(ticks("wait=7\u00A0\u03BCs") == 7);
  const std::vector<std::pair<std::string, const char*>> faulty{{"wiat=1us", "did you mean `wait`?"},
                                                                {"step=1us", "`step` is a const"},
                                                                {"n=1", "--set"},
                                                                {"wait", "NAME=VALUE"},
                                                                {"wait=", "expected a value"},
                                                                {"wait=7,5us", "decimal point"},
                                                                {"wait=5", "expected a time"},
                                                                {"wait=1/60 s", "1 s / 60"},
                                                                {"wait=5 uss", "no unit"},
                                                                {"wait+1=5us", "no param"},
                                                                {"wait(1)=5us", "no param"},
                                                                {"wait=2*wait", "in terms of itself"}};
  for (const auto& each : faulty) {
    CHECK_THROWS_WITH_AS(findings_of(text, {.defines = {each.first}}), doctest::Contains(each.second),
                         UsageError);
  }
  CHECK(findings_of(text, {.defines = {"wait=1.5us"}}).starts_with("2:74 off-grid"));
}

TEST_CASE("text from the command line is read in the design's terms") {
  elaborate::Compilation compilation = compile_clean(reference_design());
  const Rational tick = compilation.design()->tick;
  CHECK(compilation.evaluate_seconds("780 px") == tick * 3120);
  CHECK(compilation.evaluate_seconds("2 * duration(line(true))") == tick * 6240);
  CHECK(compilation.evaluate_seconds("0") == 0);
  CHECK(compilation.evaluate_block("progressive") == compilation.design()->modes.at(0).cycle);
  CHECK(compilation.evaluate_block("line(1 < 2)")->ticks == 3120);
  CHECK_THROWS_WITH_AS(compilation.evaluate_seconds("5"), doctest::Contains("expected a time"), UsageError);
  for (int attempt = 0; attempt < 2; ++attempt) {
    CHECK_THROWS_WITH_AS(compilation.evaluate_block("scna"), doctest::Contains("did you mean `scan`?"),
                         UsageError);
    CHECK_THROWS_WITH_AS(compilation.evaluate_block("line(3)"), doctest::Contains("true or false"),
                         UsageError);
  }
  CHECK(compilation.diagnostics().empty());
}

TEST_CASE("includes are found beside their file, then by -I, and are read once") {
  const Scratch scratch;
  scratch.must_run("mkdir 'my caméra' lib lib/deep");
  scratch.write("my caméra/main.phi",
                "signal A; include “board.phi”; signal C; include \"./board.phi\"; include \"deep\\a.phi\";\n"
                "mode m { hold wait; }");
  scratch.write("my caméra/board.phi", "clock 1 MHz; signal B; include \"main.phi\";");
  scratch.write("lib/board.phi", "this is not read");
  scratch.write("lib/deep/a.phi", "include \"../b.phi\"; chart spare for 1.5 tick {} param idle = 1;");
  scratch.write("lib/b.phi", "const wait = 3 us;");
  const elaborate::Compilation compilation = elaborate::Compilation::from_file(
      scratch.path("my caméra/main.phi"), {.include_folders = {scratch.path("lib")}});
  REQUIRE(findings_of(compilation) == "");
  CHECK(compilation.design()->find_pin("B") == 1);
  CHECK(compilation.sources().files().back().name == scratch.path("lib/b.phi").string());
  CHECK(findings_of(elaborate::Compilation::from_file(scratch.path("my caméra/main.phi")))
            .starts_with("1:73 include: cannot find"));
}

TEST_CASE("a board alone needs no clock or mode") {
  const elaborate::CompileOptions board{.board_only = true};
  const elaborate::Compilation compilation =
      compile_clean("signal A; unit px = 4 tick; chart c for 1 px { A: high; }", board);
  CHECK(compilation.design()->tick == 0);
  CHECK(compilation.diagnostics().empty());
  CHECK(findings_of("unit px = 4 tick; signal A { delay = 1 px; }", board).starts_with("1:13 incomplete"));
}

TEST_CASE("a mode's picture, and the start-up block") {
  const elaborate::Compilation compilation = compile_clean(generator(blip + R"(
    trigger GO; param binned = true;
    startup { repeat until GO { blip; } hold 3 us; }
    mode plain { blip; }
    mode dark { picture none; blip; }
    mode part { blip; if binned { picture { rows = 136..357; columns = 0..99; bin_rows = 2; fields = 3; sweep = true; } } })"));
  const Design& design = *compilation.design();
  CHECK(design.startup->ticks == 5);
  CHECK((design.modes.at(0).claim.picture && !design.modes.at(0).claim.rows));
  CHECK_FALSE(design.modes.at(1).claim.picture);
  const Claim& claim = design.modes.at(2).claim;
  CHECK(fmt::format("{} {} {} {} {} {} {}", claim.rows.value().first, claim.rows.value().last,
                    claim.columns.value().last, claim.bin_rows, claim.bin_columns, claim.fields,
                    claim.sweep) == "136 357 99 2 1 3 true");
}

TEST_CASE("a claim's figures follow the inputs") {
  const elaborate::Compilation compilation = compile_clean(generator(blip + R"(
    input first in 0..50 = 50; input n in 1..4 = 2; input fixed in 3..3 = 3;
    mode m { picture { rows = first..first + 10 * n; columns = 50 - first..99; bin_rows = n; row_step = n + fixed; } blip; })"));
  const auto figures = [](const Claim& claim) {
    return fmt::format("{} {} {} {} {}", claim.rows.value().first, claim.rows.value().last,
                       claim.columns.value().first, claim.bin_rows, claim.row_step);
  };
  const Claim& claim = compilation.design()->modes.at(0).claim;
  CHECK(figures(claim) == "50 70 0 2 5");
  CHECK(figures(claim.at({7, 4, 3})) == "7 47 43 4 7");
}

TEST_CASE("samples, and the places of repeats") {
  const elaborate::Compilation compilation = compile_clean(generator(blip + R"(
    sample reset on A rises; sample video on A falls; sample video on B falls; sample frame on C rises;
    sequence sample { repeat 1 { blip; } repeat 2 { hold 1 us; } repeat 2 + 3 { blip; } }
    mode m { sample; })"));
  const Design& design = *compilation.design();
  std::string samples;
  for (const Sample& each : design.samples)
    samples += fmt::format("{}{}{} ", static_cast<int>(each.kind), design.pins[each.pin].name,
                           each.rises ? '+' : '-');
  CHECK(samples == "0A+ 1A- 1B- 3C+ ");
  REQUIRE(design.repeats.size() == 1);
  const Span span = design.repeats[0].span;
  CHECK(design.repeats[0].node->count.times == 5);
  CHECK(compilation.sources().file(span.file).text.substr(span.begin, span.end - span.begin) ==
        "repeat 2 + 3");
}

}  // namespace
}  // namespace phic::test
