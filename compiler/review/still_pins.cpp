#include "compiler/review/still_pins.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/design/waivers.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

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

// One note for those that are waived, and one for the rest.
void add_still_signal(const Design& design, const Pin& signal, Diagnostics& notes) {
  const Diagnostic own{.rule = "still-pin",
                       .severity = Severity::note,
                       .message = fmt::format("the signal {} never moves in any mode", signal.name),
                       .span = signal.span,
                       .help = "unless that is meant, move it in a chart that a mode plays",
                       .pins = {signal.name}};
  const auto same = std::ranges::find_if(
      notes, [&](const Diagnostic& each) { return is_waived(design, each) == is_waived(design, own); });
  if (same == notes.end()) return notes.push_back(own);
  same->pins.push_back(signal.name);
  same->message = fmt::format("the signals {} never move in any mode", join_words(same->pins));
  same->help = "unless that is meant, move them in a chart that a mode plays";
}

}  // namespace

Diagnostics check_still_pins(const Design& design) {
  Diagnostics found;
  Diagnostics signals;
  for (std::size_t id = 0; id < design.pins.size(); ++id) {
    const Pin& pin = design.pins[id];
    if (ever_moves(design, static_cast<PinId>(id))) continue;
    if (pin.is_signal) {
      add_still_signal(design, pin, signals);
      continue;
    }
    const bool is_optional =
        design.sensor && design.sensor->structure && design.sensor->structure->is_optional(pin.name);
    found.push_back({
        .rule = "still-pin",
        .severity = is_optional ? Severity::note : Severity::warning,
        .message =
            fmt::format("{} is driven, but stays {} in every mode", pin.name, pin.levels[pin.idle].name),
        .span = pin.span,
        .help =
            is_optional
                ? "that is right if the camera does without the shutter, drain or register that it serves"
                : fmt::format(
                      "move it in a chart that a mode plays, or say why not: waive still-pin on {}, \"...\";",
                      pin.name),
        .pins = {pin.name},
    });
  }
  found.insert(found.end(), signals.begin(), signals.end());
  return found;
}

}  // namespace phic::review
