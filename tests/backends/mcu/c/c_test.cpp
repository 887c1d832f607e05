#include <algorithm>
#include <random>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/support/firmware.hpp"

namespace phic {
namespace mcu::c {
Target c_target();
}
}  // namespace phic

namespace phic::test {
namespace {

constexpr std::string_view strict_c = "-Wall -Wextra -Wconversion -Wshadow -Wundef -pedantic -Werror";

// What the driver tells a player before a few ticks.
struct Request {
  std::size_t mode = 0;
  std::vector<std::int64_t> inputs;
  std::array<bool, 2> triggers{};
};

struct Trial {
  std::string requests;
  std::string wanted;
};

// The mode, the inputs and the triggers change every few ticks, and often to values out of range.
Trial random_trial(std::uint64_t seed, const WiredDesign& wired, int modes,
                   const std::function<Word(Word)>& encode) {
  constexpr std::size_t length = 1500;
  std::mt19937_64 random(seed);
  Trial trial;
  std::vector<Request> requests;  // at each tick
  while (requests.size() < length) {
    const auto value = [&] { return static_cast<std::int64_t>(random() % 8) - 1; };
    const Request request{random() % 4, {value(), value()}, {random() % 6 == 0, random() % 6 == 0}};
    const std::size_t ticks = std::min(1 + random() % 9, length - requests.size());
    trial.requests += fmt::format("{} {} {} {} {:d} {:d}\n", ticks, request.mode, request.inputs[0],
                                  request.inputs[1], request.triggers[0], request.triggers[1]);
    requests.insert(requests.end(), ticks, request);
  }
  trial.requests += "0 0 0 0 0 0\n";

  // The player decides as it is asked for the tick after the pass.
  const auto seen = [&](std::size_t trigger, Ticks from, Ticks to) {
    return to >= std::ssize(requests) ||
           std::any_of(requests.begin() + from, requests.begin() + to + 1,
                       [&](const Request& request) { return request.triggers.at(trigger); });
  };
  std::vector<Levels> ticks = wired.play_startup();
  while (ticks.size() < length) {
    const Request& request = requests[ticks.size()];
    std::vector<std::int64_t> inputs;
    for (const RandomInput& input : wired.random().inputs())
      inputs.push_back(std::clamp(request.inputs[inputs.size()], input.least, input.most));
    wired.random().play_cycle(ticks, std::min(request.mode, static_cast<std::size_t>(modes - 1)), inputs,
                              seen);
  }
  const std::vector<WordChange> changes = wired.changes(ticks, 0, 1);
  auto change = changes.begin();
  for (std::int64_t tick = 0; tick < std::ssize(requests); ++tick) {
    if (change + 1 != changes.end() && change[1].cycle == tick) ++change;
    trial.wanted += fmt::format("{} ", encode(change->word));
  }
  return trial;
}

void build_c_player(const Scratch& folder, std::string_view text, const TargetFlags& flags = {},
                    const std::string& name = "tg") {
  REQUIRE(!try_build(mcu::c::c_target(), *compile_clean(text).design(), folder, flags, name));
}

// The changes of word over so many ticks, through tg_fill.
std::string printed_changes(const Scratch& folder, std::string_view setup, std::int64_t ticks) {
  folder.write("main.c", fmt::format(R"(#include <stdio.h>
#include "tg.h"
int main(void) {{
  static tg_word buffer[40000];
  tg_word last = TG_IDLE;
  tg_player p;
  {}
  for (long tick = 0; tick < {}; ++tick) {{
    if (tick % 40000 == 0) tg_fill(&p, buffer, 40000);
    if (buffer[tick % 40000] != last) printf("%ld %u\n", tick, (unsigned)(last = buffer[tick % 40000]));
  }}
}})",
                                     setup, ticks));
  return folder.must_run("cc -O1 main.c tg.c -o main && ./main");
}

constexpr std::string_view design_with_everything = R"(
clock 1 MHz; signal A, a, B; wiring { B: bit 40; }
input n in 5..4_000_000_000 = 7; trigger T;
chart up for 2 tick { A: high; a: low at 1 tick; }
chart down for 1 tick { A: low; B: high; }
startup { hold 3 tick; }
mode m { repeat n - 5 { up; } hold 2 tick; repeat until T { down; } }
mode M { hold 1e12 tick; up; }
)";

TEST_CASE("random designs, tick by tick, with the mode, inputs and triggers changing at any time") {
  constexpr std::array<std::array<unsigned, 6>, 4> layouts{
      {{0, 1, 2, 3, 4, 5}, {15, 3, 9, 0, 7, 1}, {31, 4, 17, 2, 8, 9}, {63, 0, 32, 5, 31, 40}}};
  const Scratch folder;
  std::string program = "#include <stdio.h>\n";
  std::string calls;
  std::string requests;
  std::vector<std::pair<std::string, std::string>> wanted;
  for (unsigned seed = 0; seed < 80; ++seed) {
    const auto& bits = layouts.at(seed % 4);
    const RandomOptions options{.modes = 1 + static_cast<int>(seed % 3),
                                .inputs = seed % 5 == 0 ? 0 : 2,
                                .triggers = seed % 7 < 2 ? 0 : 2,
                                .startup = seed % 2 == 0};
    const WiredDesign wired(seed, options, "1 MHz", {bits.begin(), bits.end() - 1}, bits.back());
    const bool bsrr = seed % 8 == 1;
    build_c_player(folder, wired.text(), {{"--words", bsrr ? "bsrr" : "port"}}, fmt::format("p{}", seed));
    program += fmt::format(
        "#include \"p{0}.c\"\n#define NAMED(x) p{0}_##x\n#define MACRO(x) P{0}_##x\n#include "
        "\"driver.inc\"\n",
        seed);
    calls += fmt::format("p{}_drive({});\n", seed, seed / 4 % 2);
    const Trial trial = random_trial(seed, wired, options.modes,
                                     [&](Word word) { return bsrr ? word | (~word & 0x828B) << 16 : word; });
    requests += trial.requests;
    wanted.emplace_back(wired.text(), trial.wanted);
  }
  folder.write("driver.inc", read_file(source_path("tests/backends/mcu/c/driver.inc")));
  folder.write("main.c", program + "int main(void) {\n" + calls + "}\n");
  folder.write("orders", requests);
  std::istringstream output(folder.must_run(fmt::format(
      "cc -std=c99 {} -fsanitize=undefined -fno-sanitize-recover=all main.c -o main && ./main < orders",
      strict_c)));
  for (const auto& each : wanted) {
    std::string played;
    std::getline(output, played);
    CHECK_MESSAGE((played == each.second), each.first);
  }
}

TEST_CASE("two frames of the ICX424AL, in 2 KiB of flash and 128 bytes of RAM on a Cortex-M0") {
  const Scratch folder;
  const elaborate::Compilation compilation = compile_clean(read_file(source_path("tests/data/icx424.phi")));
  const Design& design = *compilation.design();
  REQUIRE(!try_build(mcu::c::c_target(), design, folder));
  std::string wanted;
  for (const WordChange& change : waveform_changes(design, 0, {}, 2, 1))
    wanted += fmt::format("{} {}\n", change.cycle, change.word);
  CHECK((printed_changes(folder, "tg_start(&p, TG_MODE_PROGRESSIVE);", 2 * design.modes[0].cycle->ticks) ==
         wanted));

  folder.write("state.c", "#include \"tg.c\"\ntg_player player;\n");
  std::istringstream sizes(folder.must_run(
      "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -c state.c && arm-none-eabi-size state.o | tail -n 1"));
  int text = 0;
  int data = 0;
  int bss = 0;
  REQUIRE(!(sizes >> text >> data >> bss).fail());
  CHECK(text + data <= 2048);
  CHECK(data + bss <= 128);
}

TEST_CASE("no warning and no library call, as C and C++, for the host, a Cortex-M0 and an AVR") {
  const std::string small =
      "clock 1 MHz; signal A; chart c for 2 tick { A: high, low at 1 tick; } mode m { c; }";
  for (const std::string_view text : {design_with_everything, std::string_view(small)}) {
    const Scratch folder;
    build_c_player(folder, text);
    for (const char* compiler :
         {"gcc -O3", "clang -O2", "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -O0",
          "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os", "avr-gcc -mmcu=atmega328p -Os"}) {
      INFO(compiler);
      folder.must_run(
          fmt::format("{0} {1} -x c++ -std=c++11 -c tg.c && {0} {1} -std=c99 -c tg.c", compiler, strict_c));
      // Names that start with two underscores are the compiler's own arithmetic.
      CHECK(folder.must_run("nm -u tg.o | awk '$2 !~ /^__/ || $2 ~ /mem/'") == "");
    }
    CHECK(folder.must_run("avr-size -A tg.o | awk '/^.(ro)?data|^.bss/ && $2 > 0'") == "");
  }
}

TEST_CASE("holds past 32 bits, and names that differ only in case") {
  const Scratch folder;
  build_c_player(folder, design_with_everything);
  folder.write("main.c", R"(#include <stdio.h>
#include "tg.h"
int main(void) {
  tg_player p;
  tg_word word = TG_IDLE;
  unsigned long long ticks = 0, last = 0;
  for (tg_start(&p, TG_MODE_M_1); word == TG_IDLE; ticks += last) last = tg_step(&p, &word, 4000000000U);
  printf("%llu %d %d %u", ticks - last, word == TG_LINE_A, TG_LINE_A_1 == 2, (unsigned)tg_cycles(&p));
})");
  CHECK(folder.must_run("cc main.c tg.c -o main && ./main") == "1000000000003 1 1 1");
}

TEST_CASE("a loop of empty passes plays nothing, at once") {
  const Scratch folder;
  build_c_player(folder, R"(clock 1 MHz; signal A; input n in 0..1 = 0; trigger T;
    chart a for 2 tick { A: high, low at 1 tick; }
    mode m { repeat until T { a; repeat 1e12 { repeat n { a; } } } hold 9 tick; })");
  CHECK(printed_changes(
            folder,
            "tg_start(&p, 0); tg_fill(&p, buffer, 1); tg_set_trigger(&p, 0, 1); tg_set_trigger(&p, 0, 0);",
            12) == "10 1\n11 0\n");
}

TEST_CASE("an AVR reads the tables from flash") {
  const Scratch folder;
  build_c_player(folder, design_with_everything);
  folder.write("main.c", R"(#include <avr/interrupt.h>
#include <avr/sleep.h>
#include "tg.h"
static void put(char c) { while (!(UCSR0A & 1 << UDRE0)) {} UDR0 = c; }
int main(void) {
  tg_player p;
  tg_word words[14];
  UCSR0B = 1 << TXEN0;
  tg_start(&p, TG_MODE_M);
  tg_set_input(&p, TG_INPUT_N, 6);
  tg_set_trigger(&p, TG_TRIGGER_T, 1);
  tg_fill(&p, words, 14);
  for (int i = 0; i < 14; ++i) put('0' + !!(words[i] & TG_LINE_A) + 2 * !!(words[i] & TG_LINE_B));
  put('\n');
  sleep_mode();
})");
  CHECK(folder
            .must_run("avr-gcc -mmcu=atmega328p -Os main.c tg.c -o main.elf && simavr -m atmega328p -f "
                      "16000000 main.elf 2>&1")
            .find("00011112333323") != std::string::npos);
}

TEST_CASE("players with different names link into one C++ program") {
  const Scratch folder;
  build_c_player(folder, design_with_everything, {}, "one");
  build_c_player(folder, replaced(std::string(design_with_everything), "hold 3 tick", "hold 4 tick"), {},
                 "Two");
  folder.write("main.cpp", R"(#include "one.h"
#include "Two.h"
int main() {
  one_player a; one_word x; one_start(&a, ONE_MODE_M);
  Two_player b; Two_word y; Two_start(&b, TWO_MODE_M);
  return static_cast<int>(10 * one_step(&a, &x, 9) + Two_step(&b, &y, 9));
})");
  CHECK(folder.run("cc -c one.c Two.c && c++ main.cpp one.o Two.o -o main && ./main").status == 34);
}

TEST_CASE("set/reset words reach bit 15") {
  const std::string text = "clock 1 MHz; signal A; wiring { A: bit 15; } mode m { hold 1 us; }";
  CHECK(refusal_of(mcu::c::c_target(), text, {{"--words", "bsrr"}}) == "");
  CHECK(refusal_of(mcu::c::c_target(), replaced(text, "15", "16"), {{"--words", "bsrr"}}) ==
        "1: A is bit 16, but a BSRR word sets and resets bits 0 to 15; give every line a bit below 16 in "
        "`wiring`, or use --words port");
  CHECK_THROWS_AS(refusal_of(mcu::c::c_target(), text, {{"--words", "odr"}}), UsageError);
}

TEST_CASE("the players' sources compile as they stand") {
  const auto source = [](std::string_view name) {
    return shell_quoted(source_path(fmt::format("backends/{}", name)).string());
  };
  const Scratch folder;
  CHECK(folder.must_run(
            fmt::format("(cc -std=c99 {0} -c {1} && arm-none-eabi-gcc -std=c99 {0} -c {2} && avr-gcc "
                        "-mmcu=atmega328p -std=c99 {0} -c {3} {4}) 2>&1",
                        strict_c, source("mcu/c/runtime/tg.c"), source("mcu/rp2040/runtime/tg.c"),
                        source("mcu/avr/runtime/tg.c"), source("mcu/avr/runtime/tg_routines.S"))) == "");
}

}  // namespace
}  // namespace phic::test
