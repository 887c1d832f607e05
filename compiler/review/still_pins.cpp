#include "compiler/review/still_pins.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/waveform/query.hpp"

namespace phic::review {
namespace {

bool leaves_idle(const Node* node, PinId pin, Level idle) {
  if ((node->touched & mask_of(pin)) == 0) return false;
  if ((node->varied & mask_of(pin)) != 0) return true;
  const std::optional<Setting> setting = find_setting(node, pin);
  return setting && setting->level != idle;
}

bool ever_moves(const Design& design, PinId pin) {
  const Level idle = design.pins[pin].idle;
  return leaves_idle(design.startup, pin, idle) || std::ranges::any_of(design.modes, [&](const Mode& mode) {
           return leaves_idle(mode.cycle, pin, idle);
         });
}

}  // namespace

Diagnostics check_still_pins(const Design& design) {
  Diagnostics found;
  for (std::size_t id = 0; id < design.pins.size(); ++id) {
    const Pin& pin = design.pins[id];
    if (pin.is_signal || ever_moves(design, static_cast<PinId>(id))) continue;
    found.push_back({
        .rule = "still-pin",
        .severity = Severity::warning,
        .message =
            fmt::format("{} is driven, but stays {} in every mode", pin.name, pin.levels[pin.idle].name),
        .span = pin.span,
        .help = fmt::format(
            "move it in a chart that a mode plays, or say why not: waive still-pin on {}, \"...\";",
            pin.name),
        .pins = {pin.name},
    });
  }
  return found;
}

}  // namespace phic::review
