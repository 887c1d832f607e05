#pragma once

#include "compiler/charge/exposure.hpp"
#include "compiler/charge/message_context.hpp"

namespace phic::charge {

// The findings in a verdict: its faults, or else what is less than a fault.
Diagnostics word_verdict(const MessageContext& context, const std::vector<Exposure>& exposures);

// One mistake is one finding, however many modes and values it shows in.
void add_charge_finding(const Design& design, Diagnostics& findings, Diagnostic finding);

}  // namespace phic::charge
