#include "backends/mcu/rp2040/system_clock.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace phic::mcu::rp2040 {
namespace {

constexpr std::int64_t usual_rp2040_hertz = 125'000'000;
constexpr std::int64_t fastest_hertz_at_usual_volts = 133'000'000;
constexpr std::int64_t fastest_rp2040_hertz = 200'000'000;

// The PLL's oscillator runs at a multiple of the crystal, and two dividers follow it.
constexpr std::int64_t pico_crystal_khz = 12'000;
constexpr std::int64_t slowest_pll_khz = 750'000;
constexpr std::int64_t fastest_pll_khz = 1'600'000;
constexpr std::int64_t greatest_pll_divider = 7;

std::vector<std::int64_t> pll_settings() {
  std::set<std::int64_t> settings;
  for (std::int64_t khz = pico_crystal_khz; khz <= fastest_pll_khz; khz += pico_crystal_khz) {
    if (khz < slowest_pll_khz) continue;
    for (std::int64_t first = 1; first <= greatest_pll_divider; ++first) {
      for (std::int64_t second = 1; second <= first; ++second) {
        if (khz % (first * second) == 0) settings.insert(khz / (first * second) * 1000);
      }
    }
  }
  return {settings.begin(), settings.end()};
}

}  // namespace

CpuSpeeds rp2040_speeds() { return {usual_rp2040_hertz, fastest_rp2040_hertz, pll_settings()}; }

std::vector<std::string> system_clock_notes(std::int64_t hertz) {
  std::vector<std::string> notes;
  if (!std::ranges::binary_search(pll_settings(), hertz)) {
    notes.push_back(fmt::format("note: set_sys_clock_khz cannot make {} from a Pico's 12 MHz crystal",
                                exact_hertz(hertz)));
  }
  if (hertz > fastest_hertz_at_usual_volts) {
    notes.push_back(fmt::format("note: above {}, raise the core to 1.15 V first",
                                exact_hertz(fastest_hertz_at_usual_volts)));
  }
  return notes;
}

}  // namespace phic::mcu::rp2040
