#include <algorithm>
#include <random>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/program/lines.hpp"
#include "tests/backends/mcu/rp2040/pico.hpp"

namespace phic::test {
namespace {

constexpr int play_forever = 0;
constexpr int play_once = 1;

// Another PIO, state machine, offset and pair of channels for each seed.
PicoJob pico_job(const Design& design, std::string description, std::int64_t seed = 0) {
  PicoJob job(std::move(description));
  job.idle = design.word(design.idle());
  job.lines = program::all_lines(design);
  job.call(0, PicoCall::init, {seed % 2, seed / 2 % 4, seed % 30, seed % 12, (seed + 1 + seed % 11) % 12});
  return job;
}

WiredDesign random_pico_design(std::uint64_t seed, const RandomOptions& options,
                               std::int64_t cycles_per_tick) {
  const std::string clock = fmt::format("125 MHz / {}", cycles_per_tick);
  // The wider layout leaves a word 8 bits for its hold.
  if (seed % 4 == 0) return {seed, options, clock, {28, 5, 9, 10, 21}, 7};
  return {seed, options, clock, {2, 3, 4, 6, 8}, 7};
}

// Asks for a random mode and inputs at `cycle`, and adds a cycle of them to `ticks`.
struct PicoRequest {
  std::size_t mode = 0;
  std::vector<std::int64_t> inputs;

  PicoRequest(PicoJob& job, std::int64_t cycle, const WiredDesign& wired, int modes, std::mt19937_64& random,
              int once)
      : mode(random() % static_cast<unsigned>(modes)) {
    for (const RandomInput& input : wired.random().inputs()) {
      const auto value = static_cast<std::int64_t>(random() % 8) - 1;
      job.call(cycle, PicoCall::set_input, {std::ssize(inputs), value});
      inputs.push_back(std::clamp(value, input.least, input.most));
    }
    job.call(cycle, PicoCall::play, {static_cast<std::int64_t>(mode), once});
  }
};

// Modes change while it plays, triggers pulse, it is stopped, and after a rest it plays one cycle more.
PicoJob random_session(std::uint64_t seed, const WiredDesign& wired, const Design& design,
                       std::int64_t tick_cycles) {
  std::mt19937_64 random(seed);
  const auto modes = static_cast<int>(design.modes.size());
  PicoJob job = pico_job(design, wired.text(), static_cast<std::int64_t>(seed));
  std::vector<Levels> ticks = wired.play_startup();
  std::int64_t asked = 0;
  for (int change = 0; change < 4; ++change) {
    const PicoRequest request(job, asked, wired, modes, random, play_forever);
    if (change > 0) job.call(asked, PicoCall::play, {0, play_forever}, 0);
    for (auto cycles = 1 + random() % 3; cycles > 0; --cycles) {
      asked = std::ssize(ticks) * tick_cycles + 10;
      wired.random().play_cycle(ticks, request.mode, request.inputs, pulsed_between);
    }
  }
  job.call(asked, PicoCall::stop);
  job.call(std::ssize(ticks) * tick_cycles - 1, PicoCall::busy);
  job.call(std::ssize(ticks) * tick_cycles + 2, PicoCall::busy, {}, 0);
  job.call(std::ssize(ticks) * tick_cycles + 2, PicoCall::stalled, {}, 0);

  ticks.push_back(ticks.back());
  const PicoRequest last(job, std::ssize(ticks) * tick_cycles, wired, modes, random, play_once);
  wired.random().play_cycle(ticks, last.mode, last.inputs, pulsed_between);
  job.end = (std::ssize(ticks) + 3) * tick_cycles;
  job.call(job.end, PicoCall::busy, {}, 0);
  job.call(job.end, PicoCall::stalled, {}, 0);

  for (std::size_t trigger = 0; trigger < design.triggers.size(); ++trigger) {
    for (Ticks tick = 0; tick < std::ssize(ticks); ++tick) {
      if (!pulses_at(trigger, tick)) continue;
      for (const int level : {1, 0})
        job.call(tick * tick_cycles + 20, PicoCall::set_trigger, {static_cast<std::int64_t>(trigger), level});
    }
  }
  job.wanted = wired.changes(ticks, 0, tick_cycles);
  return job;
}

PicoJob waveform_job(const Design& design, std::string description, const Binding& binding, int cycles,
                     std::int64_t hertz) {
  PicoJob job = pico_job(design, std::move(description));
  const std::int64_t tick_cycles = *(design.tick * hertz).to_int64();
  for (std::size_t input = 0; input < binding.inputs.size(); ++input)
    job.call(0, PicoCall::set_input, {static_cast<std::int64_t>(input), binding.inputs[input]});
  for (std::size_t trigger = 0; trigger < binding.passes.size(); ++trigger)
    job.call(0, PicoCall::set_trigger, {static_cast<std::int64_t>(trigger), 1});
  job.call(0, PicoCall::play, {0, play_forever});
  Graph graph;
  job.end = (design.startup->ticks + cycles * bind_counts(graph, design.modes[0].cycle, binding)->ticks) *
            tick_cycles;
  job.call(job.end, PicoCall::stalled, {}, 0);
  job.wanted = waveform_changes(design, 0, binding, cycles, tick_cycles);
  return job;
}

TEST_CASE("random designs, with changes of mode and inputs, triggers, a stop and a restart") {
  constexpr std::int64_t tick_cycles = 700;  // just over the latency that the manual states
  PicoBench bench;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const WiredDesign wired = random_pico_design(seed,
                                                 {.modes = 2,
                                                  .inputs = static_cast<int>(seed % 3),
                                                  .triggers = seed % 5 == 0 ? 0 : 2,
                                                  .startup = seed % 2 == 0},
                                                 tick_cycles);
    const elaborate::Compilation compilation = compile_clean(wired.text());
    REQUIRE_MESSAGE(bench.build(*compilation.design(), {{"--ram", "250000"}}), wired.text());
    bench.add(random_session(seed, wired, *compilation.design(), tick_cycles));
  }
  bench.run_and_check();
}

TEST_CASE("short ticks are played to the cycle or refused, with the DMA as slow as is allowed for") {
  PicoBench bench;
  int played = 0;
  for (std::uint64_t seed = 100; seed < 156; ++seed) {
    const std::array<std::int64_t, 7> tick_cycles{1, 2, 3, 4, 6, 12, 30};
    const WiredDesign wired = random_pico_design(seed,
                                                 {.inputs = static_cast<int>(seed % 2),
                                                  .triggers = seed % 3 == 0 ? 1 : 0,
                                                  .grid = seed % 7 == 0 ? 5 : 1},
                                                 tick_cycles.at(seed % 7));
    const elaborate::Compilation compilation = compile_clean(wired.text());
    const Design& design = *compilation.design();
    if (!bench.build(design)) continue;
    ++played;
    bench.add(waveform_job(design, wired.text(), design.default_binding(), 20, 125'000'000));
    for (const auto end : {&Input::least, &Input::most}) {
      Binding binding = design.default_binding();
      for (std::size_t input = 0; input < binding.inputs.size(); ++input)
        binding.inputs[input] = design.inputs[input].*end;
      if (binding != design.default_binding())
        bench.add(waveform_job(design, wired.text(), binding, 20, 125'000'000));
    }
  }
  bench.run_and_check();
  CHECK(played >= 20);
  CHECK(played < 56);
}

TEST_CASE("the slow-scan examples") {
  PicoBench bench;
  const elaborate::Compilation camera =
      elaborate::Compilation::from_file(source_path("examples/slow_scan/icx424al.phi").string());
  REQUIRE(bench.build(*camera.design()));
  bench.add(waveform_job(*camera.design(), "ICX424AL", {.inputs = {3}}, 1, 125'000'000));
  const elaborate::Compilation linear =
      elaborate::Compilation::from_file(source_path("examples/slow_scan/tcd1304.phi").string());
  REQUIRE(bench.build(*linear.design(), {{"--cpu-clock", "120MHz"}}));
  for (const std::int64_t exposure : {1, 100, 1000})
    bench.add(waveform_job(*linear.design(), "TCD1304", {.inputs = {exposure}}, 2, 120'000'000));
  bench.run_and_check();
}

TEST_CASE("long holds, wide spans of pins, and loops that no ring can hold") {
  PicoBench bench;
  const std::string pulse =
      "clock 125 MHz; signal A, B; chart p(t) for t + 4 tick { A: high, low at 4 tick; }\n";
  for (const std::string& rest : std::vector<std::string>{
           "mode m { p(100 s); p(1073741826 tick); p(1073741827 tick); }",
           "wiring { B: bit 28; } mode m { p(10 tick); p(11 tick); p(20 tick); p(21 tick); p(3000 tick); }",
           "chart q for 9 tick { A: high, low at 3 tick; B: low, high at 6 tick; } mode m { repeat 5001 { q; "
           "} hold 2 us; }",
           "mode m { repeat 40 { p(90 tick); repeat 3000 { p(9 tick); } p(70 tick); } }"}) {
    const elaborate::Compilation compilation = compile_clean(pulse + rest);
    REQUIRE_MESSAGE(bench.build(*compilation.design()), rest);
    bench.add(waveform_job(*compilation.design(), rest, {}, 2, 125'000'000));
  }
  bench.run_and_check();
}

TEST_CASE("misuse is declined, a late DMA is reported, and tg_init starts afresh") {
  const elaborate::Compilation compilation = compile_clean(
      "clock 12.5 MHz; signal A, B; wiring { A: bit 4; B: bit 6; } chart c for 2 tick { A: high, low at 1 "
      "tick; }\n"
      "mode m { repeat 99 { c; } }");
  PicoBench bench;
  REQUIRE(bench.build(*compilation.design()));

  PicoJob misuse("misuse");
  misuse.call(0, PicoCall::play, {0, play_once}, 0);
  for (const auto& hardware : std::vector<std::vector<std::int64_t>>{{2, 0, 0, 0, 1},
                                                                     {0, 4, 0, 0, 1},
                                                                     {0, 0, 30, 0, 1},
                                                                     {0, 0, 0, 12, 1},
                                                                     {0, 0, 0, 0, 12},
                                                                     {0, 0, 0, 1, 1}}) {
    misuse.call(0, PicoCall::init, hardware, 0);
  }
  misuse.call(0, PicoCall::claim_gpio, {5, 6});  // for PIO 0, between the lines
  misuse.call(0, PicoCall::init, {0, 0, 0, 0, 1}, 0);
  misuse.call(0, PicoCall::init, {1, 3, 29, 11, 0});
  bench.add(misuse);

  PicoJob late = pico_job(*compilation.design(), "late");
  late.dma_cycles = {100, 2};
  late.call(0, PicoCall::play, {0, play_forever});
  late.call(late.end = 9000, PicoCall::stalled);
  bench.add(late);

  PicoJob again = pico_job(*compilation.design(), "again");
  again.call(0, PicoCall::play, {0, play_forever});
  again.call(25, PicoCall::init, {0, 0, 0, 0, 1});
  again.call(25, PicoCall::busy, {}, 0);
  again.call(100, PicoCall::play, {0, play_forever});
  again.end = 115;
  again.wanted = {{0, 16}, {10, 0}, {20, 16}, {24, 0}, {100, 16}, {110, 0}};
  bench.add(again);
  bench.run_and_check();
}

TEST_CASE("two players link into one C++ program, each in the RAM that was printed") {
  const Scratch folder;
  const std::string design = shell_quoted(source_path("examples/slow_scan/icx424al.phi").string());
  const std::string summary = folder
                                  .run(fmt::format("phic build {0} --target rp2040 --name one -o . && phic "
                                                   "build {0} --target rp2040 --name two -o .",
                                                   design))
                                  .err;
  folder.write("main.cpp",
               "#include \"one.h\"\n#include \"two.h\"\nint main() { return one_play(ONE_MODE_FRAME, "
               "ONE_ONCE) + two_busy(); }\n");
  const long used =
      std::stol(folder.must_run("arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb -O2 -Wall -Wextra -Werror "
                                "-fno-exceptions -c one.c two.c main.cpp && "
                                "arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb -nostartfiles -e main *.o && "
                                "arm-none-eabi-size one.o | awk 'NR == 2 { print $2 + $3 }'"));
  const long printed = std::stol(summary.substr(summary.find("takes ") + 6));
  CHECK(used <= printed);
  CHECK(used > printed - 200);
  CHECK(folder.must_run("arm-none-eabi-nm one.o | awk '/one_segments/ { printf \"%s\", $2 }'") == "d");
}

TEST_CASE("a loop of more words than a DMA block can count is split, and endless calls are refused") {
  const Scratch folder;
  const std::string pulse = "clock 1 MHz; signal A; chart s0 for 2 tick { A: high, low at 1 tick; }\n";
  REQUIRE(!try_build(mcu::rp2040::rp2040_target(),
                     *compile_clean(pulse + "mode m { repeat 5e9 { s0; } hold 9 us; }").design(), folder));
  // Two words a pass: 2 * 2147483647 + 705032706 passes.
  CHECK(folder.must_run("grep -o 'TG_\\(LOOP\\|RING\\), 0, 0, [0-9]*' tg.c") ==
        "TG_LOOP, 0, 0, 2\nTG_RING, 0, 0, 2147483647\nTG_RING, 0, 0, 705032706\n");

  std::string calls = pulse + "mode m { s40; }\n";
  for (int level = 1; level <= 40; ++level)
    calls += fmt::format("sequence s{0} {{ s{1}; hold {0} tick; s{1}; }}\n", level, level - 1);
  CHECK(refusal_of(mcu::rp2040::rp2040_target(), calls).find("far larger than the RP2040's 262144 bytes") !=
        std::string::npos);
}

TEST_CASE("what the emulator would run but a Pico SDK project could not is said") {
  const Scratch folder;
  const std::string blink = "signal A; chart c for 200 tick { A: high, low at 99 tick; } mode m { c; }";
  // The nearest multiple is 124.3 MHz, which the PLL cannot make. It makes no multiple of 14.31818 MHz.
  CHECK(refusal_of(mcu::rp2040::rp2040_target(), "clock 1.1 MHz;" + blink)
            .ends_with("at 121 MHz (--cpu-clock)"));
  CHECK(refusal_of(mcu::rp2040::rp2040_target(), "clock 14.31818 MHz;" + blink)
            .ends_with("or `clock 125 MHz / 9;`"));

  folder.write("pico.phi", "clock 100 kHz;" + blink);
  const auto said = [&](const std::string& flags, std::string_view words) {
    return folder.run("phic build pico.phi --target rp2040 -o . " + flags).err.find(words) !=
           std::string::npos;
  };
  CHECK(said("", "a player named pico would clash with the Pico SDK"));
  CHECK(said("--name stdint", "would clash with the C header"));
  CHECK(!std::filesystem::exists(folder.path("pico.h")));
  CHECK(said("--name tg --cpu-clock 124.3MHz", "cannot make 124300 kHz"));
  CHECK(said("--name tg --cpu-clock 133.2MHz", "1.15 V"));
  CHECK(folder.must_run("phic build pico.phi --target rp2040 -o . --name tg --cpu-clock 133MHz 2>&1")
            .find("note") == std::string::npos);
  CHECK(folder.run("arm-none-eabi-gcc -E -DPICO_RP2350=1 tg.c").status != 0);
  CHECK(folder.run("arm-none-eabi-gcc -E -DPICO_RP2350=0 tg.c").status == 0);
}

TEST_CASE("refusals say what would fit, and that fits") {
  const Target pico = mcu::rp2040::rp2040_target();
  const std::string close =
      "clock 125 MHz; signal A, B;\nchart c for 100 tick {\nA: high, low at 50 tick;\nB: high at 2 tick, low "
      "at 50 tick;\n}\nmode m { c; }";
  CHECK(refusal_of(pico, close) ==
        "3,4: A going to high and B going to high are 2 cycles (16 ns) apart, but the RP2040's state machine "
        "needs 3; put them 3 ticks apart; or keep every count of ticks, and write `clock 125 MHz / 2;`");
  const std::string plain = replaced(close, "at 2 tick", "at 3 tick");
  CHECK(refusal_of(pico, plain) == "");
  CHECK(refusal_of(pico, replaced(plain, "125 MHz", "2 MHz")) ==
        "1: the 2 MHz clock does not divide the CPU's 125 MHz: a tick would be 62.5 cycles; write `clock 125 "
        "MHz / 62;` or `clock 125 MHz / 63;`, or run the CPU at 124 MHz (--cpu-clock)");
  CHECK(refusal_of(pico, replaced(plain, "125 MHz", "2 MHz"), {{"--cpu-clock", "124MHz"}}) == "");
  CHECK(
      refusal_of(pico, plain + " wiring { B: bit 30; }") ==
      "1: B is bit 30, but the RP2040's GPIOs are 0 to 29; in `wiring`, give each line its GPIO as its bit");
  CHECK(refusal_of(pico, plain, {{"--ram", "131"}}) ==
        "6: the player needs 132 bytes of RAM, but may take 131; 12 are for segments and 56 for DMA blocks; "
        "give --ram 132 if the rest of the program still fits");
  CHECK(refusal_of(pico, plain, {{"--ram", "132"}}) == "");

  const std::string fast =
      "clock 125 MHz / 5; signal A;\nchart c for 2 tick { A: high, low at 1 tick; }\nmode m { repeat 999 { "
      "c; } }";
  CHECK(refusal_of(pico, fast)
            .starts_with("2: the states near A going to low are so short that the RP2040's DMA could be 8 "
                         "cycles (64 ns) late"));
  CHECK(refusal_of(pico, replaced(fast, "/ 5", "/ 6")) == "");

  const std::string listed =
      "clock 1 MHz; signal A; input n in 1..100_000 = 1; chart c for 2 tick { A: high, low at 1 tick; "
      "}\nmode m { repeat n { hold 3 us; repeat 9999 { c; } } }";
  CHECK(refusal_of(pico, listed).find("a cycle takes 200002 blocks, and 2042 would fit") !=
        std::string::npos);
  CHECK(refusal_of(pico, replaced(listed, "100_000", "1020")) == "");
}

}  // namespace
}  // namespace phic::test
