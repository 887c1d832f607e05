#pragma once

#include "backends/sink.hpp"
#include "backends/vcd/window.hpp"

// Both throw a UsageError for a request that leaves nothing to write.
namespace phic::vcd {

// In bytes, found without playing the waveform: exact, or with `analog` an estimate.
double vcd_size(const VcdRequest& request);

void write_vcd(const VcdRequest& request, const Sink& sink, const Progress& progress = {});

}  // namespace phic::vcd
