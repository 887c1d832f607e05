#pragma once

#include <string>

#include "compiler/design/design.hpp"

// How a VCD file names and writes the design's lines and volts.
namespace phic::vcd {

inline constexpr std::string_view vcd_volts_scope = "analog";

// The pins that have a trace in volts: all but signals.
std::vector<PinId> analog_pins(const Design& design);
std::string volts_name(const Pin& pin);
std::string volts_code(PinId pin);

// Everything up to and with $enddefinitions.
std::string vcd_declarations(const Design& design, const Mode& mode, std::string_view timescale, bool analog);

// The value in `word` of each line whose bit is set in `changed`.
std::string vcd_line_values(const Design& design, Word word, Word changed);
inline constexpr std::size_t vcd_line_value_size = 3;

}  // namespace phic::vcd
