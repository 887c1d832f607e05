#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "backends/mcu/cpu_clock.hpp"
#include "dsl/diagnostic.hpp"

// Why a microcontroller cannot play a design.
namespace phic::mcu {

struct NamedEdge {
  std::string text;  // "RG going high"
  Span span;
};

// An edge of one of `lines` at the start of the state.
NamedEdge name_edge(const Design& design, const program::TimedState& state, Word lines = ~Word{0});

// Too few cycles for what the player must do in them.
struct Shortfall {
  Cycles has = 0;
  Cycles needs = 0;
  std::string_view chip;    // "AVR"
  std::string_view reason;  // ", to go round a loop"
};

DesignError edges_too_close(const Design& design, const CpuClock& clock, const program::TimedState& first,
                            const program::TimedState& second, const Shortfall& shortfall);

// For an interval that is not between two edges: `what` is such as "a pass of this loop".
DesignError interval_too_short(std::string_view what, Span span, const CpuClock& clock,
                               const Shortfall& shortfall);

// Adds to the help a slower clock with which `build` throws no DesignError, if one is near.
DesignError with_clock_that_fits(Diagnostic refusal, CpuClock clock,
                                 const std::function<void(const CpuClock&)>& build);

}  // namespace phic::mcu
