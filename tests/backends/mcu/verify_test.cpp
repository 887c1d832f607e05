#include "backends/mcu/avr/verify.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/mcu/rp2040/verify.hpp"
#include "tests/support/crowded_design.hpp"
#include "tests/support/firmware.hpp"

namespace phic::test {
namespace {

Target target_named(std::string_view name) {
  const std::vector<Target> targets = all_targets();
  return *std::ranges::find(targets, name, &Target::name);
}

// The files of one build, and what the target's decoder says of them after a change.
class Firmware {
 public:
  Firmware(std::string_view target, std::string_view text, std::int64_t cycles_per_tick,
           TargetFlags flags = {})
      : compilation_(compile_clean(text)),
        request_{*compilation_.design(), "tg", std::move(flags)},
        clock_{.cycles_per_tick = cycles_per_tick},
        verify_(target == "avr" ? mcu::avr::verify_avr_files : mcu::rp2040::verify_rp2040_files),
        files_(target_named(target).build(request_).files) {
    REQUIRE(fault_with(files_.front().name, files_.front().bytes) == "");
  }

  const std::string& file(std::string_view name) const {
    return std::ranges::find(files_, name, &OutputFile::name)->bytes;
  }

  std::string fault_with(std::string_view name, std::string bytes) const {
    std::vector<OutputFile> files = files_;
    std::ranges::find(files, name, &OutputFile::name)->bytes = std::move(bytes);
    try {
      verify_(request_, clock_, files);
      return {};
    } catch (const std::logic_error& error) {
      return error.what();
    }
  }

  void check_refused(std::string_view name, std::string_view from, std::string_view to,
                     std::string_view words) const {
    const std::string fault = fault_with(name, replaced(file(name), from, to));
    INFO(from, " -> ", to, ": ", fault);
    CHECK(fault.find(words) != std::string::npos);
  }

 private:
  elaborate::Compilation compilation_;
  BuildRequest request_;
  mcu::CpuClock clock_;
  decltype(&mcu::avr::verify_avr_files) verify_;
  std::vector<OutputFile> files_;
};

// Counts of one to four bytes, loops that may be empty, a trigger, and a line whose level depends on an
// input.
const std::string every_loop = R"(
  clock 2 MHz; signal A, B, C; wiring { A: bit 2; B: bit 3; C: bit 9; }
  input n in 0..70_000 = 1; input few in 0..3 = 1; trigger T;
  chart a for 12 tick { A: high, low at 5 tick; }
  chart b for 9 tick { B: high, low at 4 tick; }
  chart on for 6 tick { C: high; }
  chart off for 6 tick { C: low; }
  startup { b; hold 1 s; a; }
  mode m { a; repeat 70_000 - n { b; } repeat few { on; } repeat until T { a; } repeat 1e9 { b; } a; }
  mode other { off; repeat 3 { a; repeat 5000 { b; } } a; })";

constexpr std::string_view mode_m_differs = "the output for mode m differs from the waveform";

TEST_CASE("AVR: every instruction between two edges is needed, and every constant that is loaded") {
  const Firmware avr("avr", every_loop, 8, {{"--triggers", "T=14"}});
  const std::string& text = avr.file("tg_routines.S");
  const std::size_t end = text.rfind("  out PORT", text.find("begin_routine tg_routine_1"));
  int tried = 0;
  for (std::size_t at = text.find("  out PORT"); at <= end; at = text.find('\n', at) + 1, ++tried) {
    const std::string line = text.substr(at, text.find('\n', at) + 1 - at);
    INFO("line ", tried, " after the first edge: ", line);
    CHECK(avr.fault_with("tg_routines.S", std::string(text).erase(at, line.size())) != "");
    if (!line.starts_with("  ldi")) continue;
    const std::size_t comma = line.find(',');
    const std::string other =
        fmt::format("{}, {}\n", line.substr(0, comma), std::stoi(line.substr(comma + 1)) ^ 1);
    CHECK(avr.fault_with("tg_routines.S", std::string(text).replace(at, line.size(), other)) != "");
  }
  CHECK(tried > 100);
}

TEST_CASE("AVR: a wrong value, register, pin or count is refused, with its cause") {
  const Firmware avr("avr", every_loop, 8, {{"--triggers", "T=14"}});
  for (const auto& [from, to, words] : std::vector<std::array<std::string_view, 3>>{
           {"ldi r22, 154", "ldi r22, 155", mode_m_differs},
           {"ldi r17, 212", "ldi r17, 213", "the start-up block differs"},
           {"sbr r16, 0x04", "sbr r16, 0x0c", mode_m_differs},
           {"out PORTD, r27", "out PORTD, r26", mode_m_differs},
           {"tg_cycles + 1", "tg_cycles + 0", mode_m_differs},
           {"tg_counts + 8", "tg_counts + 0", mode_m_differs},
           {"tg_counts + 8", "tg_counts + 16", "a variable is not set"},
           {"cbr r16, 0x0c", "cbr r16, 0x1c", "a pin that is not a line is changed"},
           {"out PORTB, r28", "out PORTD, r28", "a port is given an unknown value"},
           {"sbc r23, r1", "sbc r26, r1", "a port is given an unknown value"},
           {"sub r22, r0", "sub r20, r0", "a loop overwrites its counter"},
           {"sub r24, r2", "sub r24, r0", "cannot play for ever"},
           {"andi r16, 0x01", "andi r16, 0x02", "a trigger is read from another pin"},
           {"out PCIFR, r16", "nop", "a trigger is polled but not armed"},
           {"nop", "sleep", "an instruction is unknown"}}) {
    avr.check_refused("tg_routines.S", from, to, words);
  }
  avr.check_refused("tg.c", "(int64_t)70000", "(int64_t)70001", mode_m_differs);
  avr.check_refused("tg.c", "0 + tg_inputs[1]", "3 - tg_inputs[1]", mode_m_differs);
  avr.check_refused("tg.c", "int64_t tg_counts[2]", "int64_t tg_counts[1]", "more counts than their array");
  avr.check_refused("tg.c", "    tg_routine_0();", "    tg_routine_1();", mode_m_differs);
  avr.check_refused("tg.h", "TG_IDLE 0x0", "TG_IDLE 0x4", "the idle levels are wrong");
}

TEST_CASE("AVR: each value of an input must choose its own routine") {
  const Firmware avr("avr", R"(
    clock 2 MHz; signal A, B; input n in 0..900 = 9; input k in 0..900 = 9;
    chart a for 9 tick { A: high, low at 4 tick; } chart b for 9 tick { B: high, low at 4 tick; }
    mode m { b; repeat k { repeat n { a; } } })",
                     8);
  avr.check_refused("tg.c", "tg_inputs[0] >= 1", "tg_inputs[0] >= 2", "not exactly one routine");
  avr.check_refused("tg.c", "tg_inputs[0] <= 0", "tg_inputs[0] <= 1", "not exactly one routine");
  // A gap that is far from the ends of the range.
  avr.check_refused("tg.c", "if (mode == 0 && tg_inputs[0] <= 0) {",
                    "if (mode == 0 && tg_inputs[0] <= 0 && tg_inputs[1] >= 501) { tg_routine_0(); }\n"
                    "if (mode == 0 && tg_inputs[0] <= 0 && tg_inputs[1] <= 499) {",
                    "not exactly one routine");
  const std::string swapped =
      replaced(replaced(replaced(avr.file("tg.c"), ">= 1)", "=)"), "<= 0)", ">= 1)"), "] =)", "] <= 0)");
  CHECK(avr.fault_with("tg.c", swapped).find(mode_m_differs) != std::string::npos);
}

TEST_CASE("AVR: a cycle with no edge has its length too") {
  const Firmware avr("avr", "clock 2 MHz; signal A; mode m { hold 10 tick; }", 8);
  avr.check_refused("tg_routines.S", "  sub r20, r2\n", "  nop\n  sub r20, r2\n", mode_m_differs);
}

TEST_CASE("RP2040: every word is needed, with its levels and its length") {
  const Firmware pico("rp2040", every_loop, 64, {{"--cpu-clock", "128MHz"}});
  const std::string& text = pico.file("tg.c");
  const std::size_t first = text.find("tg_segments[] __attribute__");
  int tried = 0;
  for (std::size_t at = text.find("0x", first); at < text.find("};", first);
       at = text.find("0x", at + 1), ++tried) {
    const unsigned long word = std::stoul(text.substr(at, 10), nullptr, 16);
    for (const unsigned long bit : {0x2UL, 0x100UL}) {  // the line B, and one cycle
      INFO("word ", tried, ", bit ", bit);
      CHECK(pico.fault_with("tg.c", std::string(text).replace(at, 10, fmt::format("{:#010x}", word ^ bit)))
                .find("differs from the waveform") != std::string::npos);
    }
  }
  CHECK(tried > 50);
}

TEST_CASE("RP2040: a wrong step, script or size is refused, with its cause") {
  const Firmware pico("rp2040", every_loop, 64, {{"--cpu-clock", "128MHz"}});
  for (const auto& [from, to, words] : std::vector<std::array<std::string_view, 3>>{
           {"1000000000UL", "1000000001UL", mode_m_differs},
           {"1000000000UL", "3000000000UL", "a DMA block cannot count its words"},
           {"TG_LOOP, 0, 0, 3,", "TG_LOOP, 0, 0, 2,", "mode other differs"},
           {"TG_LOOP, 1, 1,", "TG_LOOP, 1, 0,", mode_m_differs},
           {"TG_UNTIL, 0, 0, 1,", "TG_UNTIL, 0, 0, 0,", mode_m_differs},
           {"TG_ARM, 0, 0, 1,", "TG_LOOP, 0, 0, 0,", "a trigger is polled but not armed"},
           {"TG_SEND, 0, 0, 1, 21,", "TG_SEND, 0, 0, 1, 20,", "the start-up block differs"},
           {"5000, 2, 32", "5000, 2, 33", "a ring is not aligned"},
           {"aligned(64)", "aligned(32)", "a ring is not aligned"},
           {"TG_FIRST_PIN 2U", "TG_FIRST_PIN 1U", "differs"},
           {"{0, 0x0U, 0x200U,", "{0, 0x0U, 0x0U,", mode_m_differs},
           {"{1, 0x200U,", "{1, 0x204U,", "no script fits"},
           {"{0, 0}}", "{0, 1}}", mode_m_differs},
           {"{1, 3}}", "{2, 3}}", "no script fits"}}) {
    pico.check_refused("tg.c", from, to, words);
  }
  const Firmware small(
      "rp2040", "clock 1 MHz; signal A; chart a for 2 tick { A: high, low at 1 tick; } mode m { a; }", 125);
  small.check_refused("tg.c", "TG_LIST_BLOCKS 3U", "TG_LIST_BLOCKS 2U", "does not fit its list");
}

// False if the target refuses the design. A false alarm of the decoder fails the test by its exception.
bool builds(const Target& target, const std::string& text, const TargetFlags& flags) {
  INFO(text);
  try {
    target.build({*compile_clean(text).design(), "tg", flags});
    return true;
  } catch (const DesignError&) {
    return false;
  }
}

TEST_CASE("the decoders accept what is written for random and crowded designs") {
  const Target avr = target_named("avr");
  const Target pico = target_named("rp2040");
  int on_avr = 0;
  int on_pico = 0;
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    const RandomOptions options{.modes = 2, .inputs = 3, .triggers = 2, .startup = seed % 2 == 0};
    const std::string text =
        replaced(seed % 3 == 0 ? crowded_design(seed) : RandomDesign(seed, options).text(), "clock 1 MHz",
                 "clock 100 kHz");
    const std::array clocks{"1.2MHz", "3MHz", "10MHz", "20MHz"};
    on_avr += builds(avr, text, {{"--cpu-clock", clocks.at(seed % 4)}, {"--triggers", "T0=9,T1=16"}}) ? 1 : 0;
    on_pico += builds(pico, text, {{"--cpu-clock", clocks.at(2 + seed % 2)}, {"--ram", "262144"}}) ? 1 : 0;
  }
  CHECK(on_avr >= 24);
  CHECK(on_pico >= 24);
}

TEST_CASE("AVR: a routine may return late, after many loops that make no edge") {
  std::string text =
      "clock 16 MHz; signal A; input n in 1..9 = 1;"
      "chart a for 9000 tick { A: high at 8000 tick, low at 8500 tick; } mode m { a;";
  for (int loop = 0; loop < 900; ++loop) text += fmt::format(" repeat n + {} {{ hold 3 tick; }}", loop % 2);
  CHECK(builds(target_named("avr"), text + "}", {}));
}

TEST_CASE("deep loops, and loops on one trigger inside each other, are decoded without unrolling") {
  const std::string pulse =
      "clock 100 kHz; signal A; trigger T; chart p(t) for t + 1 tick { A: high, low at 1 tick; }";
  std::string deep = "p(1 tick);";
  for (int level = 0; level < 21; ++level)
    deep = fmt::format("p({} tick); repeat 5 {{ {} }}", level + 2, deep);
  CHECK(builds(target_named("avr"), pulse + "mode m {" + deep + "}", {{"--triggers", "T=9"}}));
  const std::string nested = pulse + "mode m { repeat until T { p(1 tick); repeat until T { p(2 tick); } } }";
  CHECK(builds(target_named("avr"), nested, {{"--triggers", "T=9"}}));
  CHECK(builds(target_named("rp2040"), nested, {}));
}

}  // namespace
}  // namespace phic::test
