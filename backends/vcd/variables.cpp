#include "backends/vcd/variables.hpp"

#include <fmt/core.h>

namespace phic::vcd {
namespace {

// Past '#' and '$', which careless readers take for a time or a keyword.
char vcd_code(unsigned number) { return static_cast<char>('%' + number); }

}  // namespace

std::vector<PinId> analog_pins(const Design& design) {
  std::vector<PinId> pins;
  for (std::size_t pin = 0; pin < design.pins.size(); ++pin) {
    if (!design.pins[pin].is_signal) pins.push_back(static_cast<PinId>(pin));
  }
  return pins;
}

std::string volts_name(const Pin& pin) { return pin.name + "_volts"; }

std::string volts_code(PinId pin) { return {'v', vcd_code(pin)}; }

std::string vcd_declarations(const Design& design, const Mode& mode, std::string_view timescale,
                             bool analog) {
  std::string text =
      fmt::format("$version phic $end\n$timescale {} $end\n$scope module {} $end\n", timescale, mode.name);
  for (const Line& line : design.lines) {
    text += fmt::format("$var wire 1 {} {} $end\n", vcd_code(line.bit), line.name);
  }
  if (analog) {
    text += fmt::format("$scope module {} $end\n", vcd_volts_scope);
    for (const PinId pin : analog_pins(design)) {
      text += fmt::format("$var real 64 {} {} $end\n", volts_code(pin), volts_name(design.pins[pin]));
    }
    text += "$upscope $end\n";
  }
  return text + "$upscope $end\n$enddefinitions $end\n";
}

std::string vcd_line_values(const Design& design, Word word, Word changed) {
  std::string text;
  for (const Line& line : design.lines) {
    if ((changed >> line.bit & 1) == 0) continue;
    text += {(word >> line.bit & 1) != 0 ? '1' : '0', vcd_code(line.bit), '\n'};
  }
  return text;
}

}  // namespace phic::vcd
