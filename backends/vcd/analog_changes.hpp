#pragma once

#include <string>

#include "backends/sink.hpp"
#include "backends/vcd/window.hpp"

// The pins' volts in a VCD file: the corners of their waveforms, for a viewer to join with lines.
namespace phic::vcd {

// The values at the window's start.
std::string initial_volts(const Design& design, const VcdWindow& window);

// What follows them, the logic lines too, up to and with the last timestamp.
void write_analog_changes(const Design& design, const VcdWindow& window, const Sink& sink);

// Roughly how many bytes that writes, from a sample.
double analog_changes_size(const Design& design, const VcdWindow& window);

}  // namespace phic::vcd
