#include "compiler/capture/inversion.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "dsl/wording.hpp"

namespace phic::capture {

void Inversion::add(const Step& step, PinMask changed) {
  const PinMask was_away = levels_.differences(idle_);
  for (; changed != 0; changed &= changed - 1) {
    const int pin = std::countr_zero(changed);
    Times& times = times_[static_cast<std::size_t>(pin)];
    if ((was_away >> pin & 1) != 0) times.away += played_ - times.since;
    times.since = played_;
    ++times.edges;
  }
  levels_ = step.levels;
  played_ += step.to - step.from;
}

void Inversion::advise(Diagnostics& diagnostics, PinMask known) const {
  std::vector<std::string> pins;
  std::vector<std::string> maps;
  bool has_pulses = false;
  for (const Line& line : design_.lines) {
    const Pin& pin = design_.pins[line.pin];
    const Times& times = times_[line.pin];
    const Ticks away = times.away + (levels_[line.pin] != idle_[line.pin] ? played_ - times.since : 0);
    if (pin.is_signal || pin.is_rail || pin.level_count() != 2 || (known & mask_of(line.pin)) == 0 ||
        away < played_ - played_ / 4 || std::ranges::count(pins, pin.name) > 0)
      continue;
    has_pulses = has_pulses || times.edges >= 2;
    pins.push_back(pin.name);
    maps.push_back(fmt::format("--map '{0}=!{0}'", line.name));
  }
  for (Diagnostic& found : diagnostics) {
    // Any of them can spoil the picture.
    const bool is_of_picture =
        !found.mode.empty() && (found.severity == Severity::error || (found.pins.empty() && has_pulses));
    const bool is_of_pin = found.severity != Severity::note && found.time &&
                           std::ranges::find_first_of(found.pins, pins) != found.pins.end();
    if (pins.empty() || found.unit == "V" || !(is_of_picture || is_of_pin)) continue;
    if (!found.help.empty()) found.notes.push_back("if nothing is inverted: " + found.help);
    found.help = fmt::format(
        "{} {} inverted, resting away from the idle level; if an inverter follows the probe, mark each line "
        "that it "
        "drives `inverted` in `wiring`, or use {}",
        join_words(pins), pins.size() == 1 ? "looks" : "look", fmt::join(maps, " "));
  }
}

}  // namespace phic::capture
