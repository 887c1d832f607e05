#pragma once

#include "backends/sink.hpp"
#include "backends/vcd/window.hpp"

// The changes of the logic lines after a window's first tick, each with its timestamp.
namespace phic::vcd {

void write_logic_changes(const Design& design, const VcdWindow& window, const Sink& sink);

// How many bytes that writes, found without playing the window.
Int128 logic_changes_size(const Design& design, const VcdWindow& window);

}  // namespace phic::vcd
