#include "backends/mcu/cpu_clock.hpp"

#include <optional>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu {
namespace {

std::int64_t flagged_hertz(const BuildRequest& request, std::int64_t usual, std::int64_t fastest) {
  const auto given = request.flags.find("--cpu-clock");
  if (given == request.flags.end()) return usual;
  const auto hertz = quantity_flag("--cpu-clock", given->second, dimension::frequency).to_int64();
  if (!hertz || *hertz < 1 || *hertz > fastest) {
    throw UsageError(
        fmt::format("--cpu-clock takes a whole number of hertz up to {} for this target, not '{}'",
                    exact_hertz(fastest), given->second));
  }
  return *hertz;
}

// The nearest below `hertz`, or else above, that makes a tick a whole number of cycles.
std::optional<std::int64_t> cpu_clock_that_fits(const Design& design, std::int64_t hertz,
                                                const CpuSpeeds& speeds) {
  std::vector<std::int64_t> choices = speeds.settings;
  if (choices.empty()) {
    const Rational cycles = design.tick * hertz;
    for (const Rational& whole : {cycles.floor(), cycles.ceil()})
      choices.push_back((whole / design.tick).to_int64().value_or(0));
  }
  std::optional<std::int64_t> best;
  for (const std::int64_t choice : choices) {
    const bool fits = choice > 0 && choice <= speeds.fastest && (design.tick * choice).to_int64();
    if (fits && (choice < hertz || !best)) best = choice;
  }
  return best;
}

std::string clocks_that_divide(const Design& design, std::int64_t hertz, const CpuSpeeds& speeds) {
  const Rational cycles = design.tick * hertz;
  std::vector<std::string> clocks;
  for (const Rational& divisor : {cycles.floor(), cycles.ceil()}) {
    if (divisor > 0)
      clocks.push_back(fmt::format("`clock {} / {};`", exact_hertz(hertz), divisor.to_string()));
  }
  const std::string help = "write " + join_words(clocks, "or");
  const auto other = cpu_clock_that_fits(design, hertz, speeds);
  return other ? fmt::format("{}, or run the CPU at {} (--cpu-clock)", help, exact_hertz(*other)) : help;
}

}  // namespace

std::string exact_hertz(std::int64_t hertz) {
  if (hertz % 1'000'000 == 0) return fmt::format("{} MHz", hertz / 1'000'000);
  return hertz % 1000 == 0 ? fmt::format("{} kHz", hertz / 1000) : fmt::format("{} Hz", hertz);
}

std::string CpuClock::describe(Cycles cycles) const {
  return fmt::format("{} ({})", count_of(cycles, "cycle"),
                     format_si(static_cast<double>(cycles) / static_cast<double>(hertz), "s"));
}

TargetFlag cpu_clock_flag() {
  return {"--cpu-clock", "FREQUENCY",
          "The processor's clock; by default 16MHz on an AVR and 125MHz on an RP2040"};
}

CpuClock chosen_cpu_clock(const BuildRequest& request, const CpuSpeeds& speeds) {
  const Design& design = request.design;
  const std::int64_t hertz = flagged_hertz(request, speeds.usual, speeds.fastest);
  const Rational cycles = design.tick * hertz;
  if (const auto whole = cycles.to_int64()) return {hertz, *whole};
  throw DesignError(
      "target", design.clock_span,
      fmt::format("the {} clock does not divide the CPU's {}: a tick would be {:.6g} cycles",
                  format_si(1 / design.seconds(1), "Hz", 6), exact_hertz(hertz), cycles.to_double()),
      clocks_that_divide(design, hertz, speeds));
}

}  // namespace phic::mcu
