#include <algorithm>
#include <random>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/program/lines.hpp"
#include "tests/backends/mcu/avr/uno.hpp"

namespace phic {
namespace mcu::avr {
Target avr_target();
}
}  // namespace phic

namespace phic::test {
namespace {

constexpr Word uno_triggers = 1 << 9 | 1 << 16;
const TargetFlags uno_trigger_flags{{"--triggers", "T0=9,T1=16"}};

Word uno_trigger_levels(bool first, bool second) { return (first ? 1 << 9 : 0) | (second ? 1 << 16 : 0); }

// Five signals on port D, with gaps.
WiredDesign random_uno_design(std::uint64_t seed, const RandomOptions& options,
                              std::int64_t cycles_per_tick) {
  return {seed, options, fmt::format("16 MHz / {}", cycles_per_tick), {7, 0, 2, 3, 5}, 12};
}

void check_uno_call(const UnoCall& call, const std::vector<WordChange>& wanted, std::int64_t cycles) {
  CHECK(first_difference(aligned_with(call.changes, wanted), wanted) == "");
  const std::int64_t start =
      wanted.empty() || call.changes.empty() ? call.begin : call.changes.front().cycle - wanted.front().cycle;
  CHECK(start >= call.begin);
  CHECK(call.end >= start + cycles);
}

// Three calls with random modes and inputs, some out of range. Triggers pulse in the first, and are high
// later. Returns false if the design is refused.
bool plays_random_design(std::uint64_t seed, const RandomOptions& options, std::int64_t cycles_per_tick) {
  const WiredDesign wired = random_uno_design(seed, options, cycles_per_tick);
  INFO(wired.text());
  const elaborate::Compilation compilation = compile_clean(wired.text());
  const Scratch folder;
  if (try_build(mcu::avr::avr_target(), *compilation.design(), folder,
                options.triggers > 0 ? uno_trigger_flags : TargetFlags{}))
    return false;

  std::mt19937_64 random(seed);
  std::string statements;
  std::vector<Levels> ticks = wired.play_startup();
  std::vector<std::vector<WordChange>> wanted;
  std::vector<std::int64_t> lengths;
  for (std::size_t from = 0; wanted.size() < 3; from = ticks.size()) {
    std::vector<std::int64_t> inputs;
    for (const RandomInput& input : wired.random().inputs()) {
      const auto value = static_cast<std::int64_t>(random() % 8) - 1;
      statements += fmt::format("tg_set_input({}, {});\n", inputs.size(), value);
      inputs.push_back(std::clamp(value, input.least, input.most));
    }
    const std::size_t mode = random() % static_cast<unsigned>(options.modes);
    const std::size_t cycles = from == 0 ? 3 : 1 + random() % 2;
    statements += fmt::format("play({}, {});\n", mode, cycles);
    for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
      wired.random().play_cycle(ticks, mode, inputs, from == 0 ? pulsed_between : TriggerSeen{});
    }
    wanted.push_back(wired.changes(ticks, from, cycles_per_tick));
    lengths.push_back(static_cast<std::int64_t>(ticks.size() - from) * cycles_per_tick);
  }
  const auto pulses = [&](std::size_t call, std::int64_t cycle) {
    const bool middle = cycle >= 0 && cycle % cycles_per_tick / 8 == 8;
    const Ticks tick = cycle / cycles_per_tick;
    return uno_trigger_levels(call > 0 || (middle && pulses_at(0, tick)),
                              call > 0 || (middle && pulses_at(1, tick)));
  };
  const Word lines = program::all_lines(*compilation.design());
  const UnoRun run = run_uno(folder, statements, lines, uno_triggers,
                             options.triggers > 0 ? pulses : UnoStimulus{}, 20'000'000);
  REQUIRE(run.calls.size() == wanted.size());
  for (std::size_t call = 0; call < wanted.size(); ++call)
    check_uno_call(run.calls[call], wanted[call], lengths[call]);
  CHECK(run.idle == wired.idle());
  CHECK(run.outputs == lines);
  CHECK(!run.disturbed);
  CHECK(run.interrupts_on);
  return true;
}

void check_against_waveform(const elaborate::Compilation& compilation, int cycles, std::int64_t input = -1) {
  const Design& design = *compilation.design();
  const Scratch folder;
  const auto refusal = try_build(mcu::avr::avr_target(), design, folder);
  REQUIRE((refusal ? refusal->message : "") == "");
  Binding binding = design.default_binding();
  if (input >= 0) binding.inputs[0] = input;
  const std::string setting = input >= 0 ? fmt::format("tg_set_input(0, {});", input) : "";
  const UnoRun run =
      run_uno(folder, fmt::format("{} play(0, {});", setting, cycles), program::all_lines(design));
  const auto wanted = waveform_changes(design, 0, binding, cycles, *(design.tick * 16'000'000).to_int64());
  CHECK(first_difference(aligned_with(run.calls.at(0).changes, wanted), wanted) == "");
  CHECK(!run.disturbed);
}

TEST_CASE("random designs with 1 us ticks are all played, to the cycle") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CHECK(plays_random_design(seed, {.modes = 2, .inputs = 2, .startup = seed % 2 == 0}, 16));
  }
}

TEST_CASE("short ticks are played to the cycle or refused") {
  int played = 0;
  for (std::uint64_t seed = 100; seed < 163; ++seed) {
    const RandomOptions options{.modes = 1 + static_cast<int>(seed % 2),
                                .inputs = static_cast<int>(seed % 3)};
    played += plays_random_design(seed, options, static_cast<std::int64_t>(1 + seed % 9)) ? 1 : 0;
  }
  CHECK(played >= 30);
  CHECK(played < 63);
}

TEST_CASE("a short pulse on a trigger's pin ends the loop that it falls in") {
  for (std::uint64_t seed = 200; seed < 218; ++seed) {
    CHECK(plays_random_design(seed, {.modes = 2, .inputs = 1, .triggers = 2}, 200));
  }
}

TEST_CASE("a trigger is polled within 80 cycles of the end of a pass") {
  const elaborate::Compilation compilation = compile_clean(
      "clock 16 MHz; signal A, B; trigger T0; chart a for 12 tick { A: high, low at 2 tick; }\n"
      "chart b for 500 tick { B: high, low at 1 tick; } mode m { repeat until T0 { a; } repeat until T0 { b; "
      "} }");
  const Scratch folder;
  REQUIRE(!try_build(mcu::avr::avr_target(), *compilation.design(), folder, {{"--triggers", "T0=9"}}));
  // The first pulse ends the 10th or 11th pass of the first loop. The second is for the third pass of the
  // other.
  const auto passes = [&](std::int64_t second) {
    const UnoRun run = run_uno(folder, "play(0, 1);", 3, 1 << 9, [&](std::size_t, std::int64_t cycle) {
      return uno_trigger_levels(cycle / 4 == 27 || cycle / 4 == second / 4 || cycle > 1900, false);
    });
    return std::pair(std::ranges::count(run.calls.at(0).changes, 1, &WordChange::word),
                     std::ranges::count(run.calls.at(0).changes, 2, &WordChange::word));
  };
  CHECK(passes(120 + 1500 - 84) == std::pair<std::ptrdiff_t, std::ptrdiff_t>(10, 3));
  CHECK(passes(120 + 1500 + 4) == std::pair<std::ptrdiff_t, std::ptrdiff_t>(10, 4));
}

TEST_CASE("the slow-scan examples") {
  const auto example = [](std::string_view name) {
    return elaborate::Compilation::from_file(source_path(name).string());
  };
  check_against_waveform(example("examples/slow_scan/icx424al.phi"), 1, 3);
  for (const std::int64_t exposure : {1, 2, 100, 999, 1000}) {
    check_against_waveform(example("examples/slow_scan/tcd1304.phi"), 2, exposure);
  }
}

TEST_CASE("holds and counts on both sides of each counter's width") {
  std::string text =
      "clock 16 MHz; signal A; chart p(t) for t + 1 tick { A: high, low at 1 tick; }\nmode m {";
  for (const int edge : {6, 766, 262'141}) {
    for (int ticks = edge - 5; ticks < edge + 8; ++ticks) text += fmt::format(" p({} tick);", ticks);
  }
  for (const int times : {255, 256, 257, 65'535, 65'536, 65'537})
    text += fmt::format(" repeat {} {{ p(9 tick); }} p(20 tick);", times);
  check_against_waveform(compile_clean(text + "}"), 1);
}

TEST_CASE("loops too long for a branch or a relative jump") {
  for (const int pulses : {8, 9, 10, 11, 300}) {
    std::string body;
    for (int pulse = 0; pulse < pulses; ++pulse) body += fmt::format(" p({} tick);", 2 + pulse);
    const elaborate::Compilation compilation = compile_clean(
        "clock 1 MHz; signal A; input n in 0..300 = 0; chart p(t) for t { A: high, low at 1 tick; }\n"
        "mode m { p(3 tick); repeat n {" +
        body + "} }");
    check_against_waveform(compilation, 2, pulses == 300 ? 0 : 257);
    if (pulses == 300) check_against_waveform(compilation, 2, 2);
  }
}

TEST_CASE("for ever outlasts the cycle counter") {
  const elaborate::Compilation compilation =
      compile_clean("clock 4 MHz; signal A; chart a for 2 tick { A: high, low at 1 tick; } mode m { a; }");
  const Scratch folder;
  REQUIRE(!try_build(mcu::avr::avr_target(), *compilation.design(), folder));
  const auto changes = run_uno(folder, "play(0, TG_FOREVER);", 1, 0, {}, 600'000).calls.at(0).changes;
  CHECK(changes.size() > 140'000);
  CHECK(changes.back().cycle - changes.front().cycle == 4 * (std::ssize(changes) - 1));
}

TEST_CASE("two players link into one sketch, and the size that is printed is the linker's") {
  const Scratch folder;
  const std::string design = shell_quoted(source_path("examples/slow_scan/tcd1304.phi").string());
  const Outcome built = folder.run(fmt::format(
      "phic build {0} --target avr --name one -o . && phic build {0} --target avr --name two -o .", design));
  folder.write("sketch.cpp",
               "#include \"one.h\"\n#include \"two.h\"\nint main() { one_init(); two_init(); "
               "two_play(TWO_MODE_SPECTROMETER, 1); }\n");
  const std::string bytes = folder.must_run(
      "avr-gcc -mmcu=atmega328p -Os -flto -Wall -Wextra -Werror -DF_CPU=16000000L -c *.c *.S sketch.cpp && "
      "avr-gcc -mmcu=atmega328p -Os -flto -Wl,--gc-sections *.o && "
      "avr-size -A one_routines.o | awk '/_routines / && /text/ { printf \"%s\", $2 }'");
  CHECK(built.err.find(fmt::format("take {} bytes", bytes)) != std::string::npos);
  CHECK(folder.run("avr-gcc -mmcu=atmega328p -DF_CPU=8000000L -c one.c").err.find("another clock") !=
        std::string::npos);
}

TEST_CASE("refusals say what would fit, and that fits") {
  const Target avr = mcu::avr::avr_target();
  const std::string close =
      "clock 16 MHz; signal A, B;\nchart c for 2 tick {\nA: high, low at 1 tick;\n}\nmode m { repeat 9 { c; "
      "} hold 16 tick; }";
  CHECK(refusal_of(avr, close) ==
        "3,3: A going to low and A going to high are 1 cycle (62.5 ns) apart, but the AVR needs 4 for the "
        "instructions between them; put them 4 ticks apart; or keep every count of ticks, and write `clock "
        "16 MHz / 3;`");
  CHECK(refusal_of(avr, replaced(close, "for 2 tick", "for 5 tick")) == "");
  CHECK(refusal_of(avr, replaced(close, "16 MHz", "16 MHz / 3")) == "");

  const std::string plain =
      "clock 1 MHz;\nsignal A, B; wiring { B: bit 7; }\nchart c for 2 tick {\nA: high, low at 1 tick;\nB: "
      "not A;\n}\nmode m { c; }";
  CHECK(refusal_of(avr, plain) == "");
  CHECK(refusal_of(avr, replaced(plain, "bit 7", "bit 8")) ==
        "4,5: A going to high (port D) and B going to low (port B) are at the same tick, but the AVR writes "
        "one port at a time; move one of the edges by a tick, or in `wiring` put both lines within bits 0-7, "
        "8-13 or 14-19");
  CHECK(refusal_of(avr, replaced(plain, "bit 7", "bit 20")) ==
        "2: B is bit 20, but the AVR's pins are 0 to 19; in `wiring`, give each line its Arduino Uno pin as "
        "its bit; A0 to A5 are 14 to 19");
  CHECK(refusal_of(avr, replaced(plain, "1 MHz", "3 MHz")) ==
        "1: the 3 MHz clock does not divide the CPU's 16 MHz: a tick would be 5.33333 cycles; write `clock "
        "16 MHz / 5;` or `clock 16 MHz / 6;`, or run the CPU at 15 MHz (--cpu-clock)");
  CHECK(refusal_of(avr, replaced(plain, "1 MHz", "3 MHz"), {{"--cpu-clock", "15MHz"}}) == "");
  CHECK(refusal_of(avr, plain, {{"--flash", "149"}}) ==
        "7: the routines need 150 bytes of flash, but may take 149; 112 are for m; give --flash 150 if the "
        "rest of the program still fits");
  CHECK(refusal_of(avr, plain, {{"--flash", "150"}}) == "");

  const std::string waits =
      "clock 16 MHz; signal A; input n in 1..9 = 1; chart c for 2 us { A: high, low at 1 us; }\nmode m { "
      "c;\nrepeat n { hold 2 tick; } }";
  CHECK(refusal_of(avr, waits) ==
        "3: the shortest pass here lasts 2 cycles (125 ns), but the AVR needs 3 to go round a loop; make it "
        "3 ticks or longer; or keep every count of ticks, and write `clock 16 MHz / 2;`");
  CHECK(refusal_of(avr, replaced(waits, "2 tick", "3 tick")) == "");
}

TEST_CASE("calls that would fill any flash are refused at once") {
  std::string text =
      "clock 1 MHz; signal A; chart s0 for 2 tick { A: high, low at 1 tick; }\nmode m { s40; }\n";
  for (int level = 1; level <= 40; ++level)
    text += fmt::format("sequence s{0} {{ s{1}; hold {0} tick; s{1}; }}\n", level, level - 1);
  CHECK(refusal_of(mcu::avr::avr_target(), text).find("far larger than the AVR's 32768 bytes") !=
        std::string::npos);
}

TEST_CASE("faulty trigger pins") {
  const std::string text = "clock 1 MHz; signal A; trigger T, U; mode m { repeat until T { hold 1 us; } }";
  const auto with = [&](const char* pins) {
    return refusal_of(mcu::avr::avr_target(), text, {{"--triggers", pins}});
  };
  CHECK(with("T=7,U=8") == "");
  for (const char* pins : {"T=7", "T=7,U=6", "T=0,U=8", "T=7,U=20", "T=7,T=8", "T=7,V=8", "T"})
    CHECK_THROWS_AS(with(pins), UsageError);
}

}  // namespace
}  // namespace phic::test
