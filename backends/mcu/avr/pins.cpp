#include "backends/mcu/avr/pins.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::mcu::avr {
namespace {

constexpr unsigned last_avr_pin = 19;

void assign_trigger_pin(const Design& design, const std::string& item, std::vector<Word>& pins) {
  const std::size_t equals = item.find('=');
  const auto trigger = std::ranges::find(design.triggers, item.substr(0, equals), &Trigger::name);
  if (equals == std::string::npos || trigger == design.triggers.end()) {
    throw UsageError(fmt::format("--triggers takes TRIGGER=PIN for triggers of the design, not '{}'", item));
  }
  const auto pin = static_cast<unsigned>(whole_flag("--triggers", item.substr(equals + 1), 0, last_avr_pin));
  if (const auto line = std::ranges::find(design.lines, pin, &Line::bit); line != design.lines.end()) {
    throw UsageError(
        fmt::format("--triggers puts {} on pin {}, which is the output {}", trigger->name, pin, line->name));
  }
  Word& assigned = pins[static_cast<std::size_t>(trigger - design.triggers.begin())];
  if (assigned != 0) throw UsageError(fmt::format("--triggers names {} twice", trigger->name));
  const AvrPort& port = avr_port_of(Word{1} << pin);
  if (std::ranges::any_of(pins, [&](Word other) { return port.part_of(other) != 0; })) {
    throw UsageError(
        fmt::format("--triggers puts two triggers on port {}, which can watch one; use one each of pins 0-7, "
                    "8-13 and 14-19",
                    port.letter));
  }
  assigned = Word{1} << pin;
}

}  // namespace

const AvrPort& avr_port_of(Word pins) {
  return *std::ranges::find_if(avr_ports, [&](const AvrPort& port) { return port.part_of(pins) != 0; });
}

void check_avr_lines(const Design& design) {
  for (const Line& line : design.lines) {
    if (line.bit <= last_avr_pin) continue;
    throw DesignError(
        "target", line.span,
        fmt::format("{} is bit {}, but the AVR's pins are 0 to {}", line.name, line.bit, last_avr_pin),
        "in `wiring`, give each line its Arduino Uno pin as its bit; A0 to A5 are 14 to 19");
  }
}

std::vector<Word> chosen_trigger_pins(const BuildRequest& request) {
  const Design& design = request.design;
  if (design.triggers.size() > avr_ports.size()) {
    throw DesignError(
        "target", design.triggers[avr_ports.size()].span,
        fmt::format("the design has {} triggers, but the AVR can watch 3", design.triggers.size()),
        "join triggers with a gate on the board, so that there is one for each port");
  }
  std::vector<Word> pins(design.triggers.size());
  if (const auto given = request.flags.find("--triggers"); given != request.flags.end()) {
    std::istringstream items(given->second);
    for (std::string item; std::getline(items, item, ',');) assign_trigger_pin(design, item, pins);
  }
  for (std::size_t index = 0; index < pins.size(); ++index) {
    if (pins[index] != 0) continue;
    throw UsageError(
        fmt::format("the trigger {0} needs a pin: give --triggers {0}=PIN", design.triggers[index].name));
  }
  return pins;
}

}  // namespace phic::mcu::avr
