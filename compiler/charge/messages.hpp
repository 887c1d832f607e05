#pragma once

#include "compiler/charge/ledger.hpp"
#include "compiler/charge/playback.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::charge {

// The findings in a verdict: its faults, or else what is less than a fault.
Diagnostics word_verdict(const Verdict& verdict, const Design& design, const Electrodes& electrodes,
                         const Mode& mode, const Playback& playback);

// One mistake is one finding, however many modes and values it shows in.
void add_charge_finding(const Design& design, Diagnostics& findings, Diagnostic finding);

}  // namespace phic::charge
