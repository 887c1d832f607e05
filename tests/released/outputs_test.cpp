// Programs that were written against the outputs of 0.1.0 work with the outputs of this build.
#include <string>

#include <doctest/doctest.h>

#include "tests/released/release.hpp"

namespace phic::test {
namespace {

// What the programs must print for designs/shutter.phi: 120 ticks of each mode.
std::string shutter_ticks(std::size_t sync_ticks = 4, int extra_pulses = 0) {
  const auto low = [](std::size_t ticks) { return std::string(ticks, '0'); };
  const auto burst = [&](int pulses) {
    std::string ticks = std::string(sync_ticks, '2') + low(4);
    for (int pulse = 0; pulse < pulses; ++pulse) ticks += "110000";
    return ticks + low(8);
  };
  const std::string startup = low(8);
  const std::string cycle = burst(extra_pulses + 5);
  // The trigger comes in the third pass of its loop, and never again.
  const std::string triggered = low(4 + 30) + burst(2) + low(120);
  return (startup + cycle + cycle + cycle).substr(0, 120) + "\n" + (startup + triggered).substr(0, 120) +
         "\n";
}

void build_shutter(const ReleaseCopy& release, const std::string& flags) {
  release.must_run("phic build designs/shutter.phi --name tg -o out " + flags);
}

// Icarus only warns of a port that has another width, or an input that nothing drives.
std::string played_in_icarus(const ReleaseCopy& release, const std::string& arguments) {
  return release.must_run("iverilog -g2005 -Wportbind -o top programs/top.v " + arguments +
                          " 2>&1 && vvp -n top");
}

TEST_CASE("a C program plays the same ticks") {
  const ReleaseCopy release;
  build_shutter(release, "--target c");
  CHECK(release.must_run("cc -Wall -Werror -Iout programs/player.c out/tg.c && ./a.out") == shutter_ticks());
}

TEST_CASE("an AVR program compiles and links") {
  const ReleaseCopy release;
  build_shutter(release, "--target avr --triggers START=14");
  release.must_run("avr-gcc -mmcu=atmega328p -Wall -Werror -Iout programs/uno.c out/tg.c out/tg_routines.S");
}

TEST_CASE("an RP2040 program compiles and links") {
  const ReleaseCopy release;
  build_shutter(release, "--target rp2040");
  release.must_run(
      "arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb --specs=nosys.specs -Wall -Werror -Iout programs/pico.c "
      "out/tg.c");
}

TEST_CASE("a Verilog top plays the same ticks") {
  const ReleaseCopy release;
  build_shutter(release, "--target verilog");
  CHECK(played_in_icarus(release, "out/*.v") == shutter_ticks());
}

TEST_CASE("a VHDL top plays the same ticks") {
  const ReleaseCopy release;
  build_shutter(release, "--target vhdl");
  CHECK(release.must_run("ghdl -c --std=93 out/tg.vhd programs/top.vhd -r top --ieee-asserts=disable") ==
        shutter_ticks());
}

TEST_CASE("a released sequencer plays a new table that is built for its layout") {
  const ReleaseCopy release;
  build_shutter(release, "--target mem --layout sequencer/tg.layout -D sync_ticks=9 -D extra_pulses=3");
  release.must_run("cp out/tg.mem table.mem");
  CHECK(played_in_icarus(release, "-DWRITABLE sequencer/*.v") == shutter_ticks(9, 3));
}

TEST_CASE("a new sequencer that is built for a released layout plays the released table") {
  const ReleaseCopy release;
  // The sequencer starts with other timing, so the ticks are right only if the table is loaded.
  build_shutter(release, "--target verilog --layout sequencer/tg.layout -D sync_ticks=9");
  release.must_run("cp sequencer/tg.mem table.mem");
  CHECK(played_in_icarus(release, "-DWRITABLE out/*.v") == shutter_ticks());
}

}  // namespace
}  // namespace phic::test
