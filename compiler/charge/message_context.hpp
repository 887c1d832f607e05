#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/charge/ledger.hpp"
#include "compiler/charge/playback.hpp"
#include "compiler/checks/supply_states.hpp"

namespace phic::charge {

// What messages about one mode's charge are made from.
struct MessageContext {
  const Design& design;
  const SensorGraph& graph;
  const std::vector<checks::OffRange>& off_range;  // as in the graph
  const Mode& mode;
  const Claim& claim;  // under the binding
  const Playback& playback;
  const Verdict& verdict;
  const Structure& structure = *graph.structure;

  std::vector<std::string> names(PinMask pins) const;
  std::string listed(PinMask pins) const;
  // "SUB is high", "SH is high and ICG is low"
  std::string state_of(const PinCondition& condition) const;
  const SensorGraph::Register& register_of(const Fault& fault) const {
    return graph.registers[fault.output.value_or(0)];
  }
  // The section that these pins clock, or else the first.
  std::size_t section_of(PinMask pins) const;
  // "V2, then V1, then V3"; the full way goes on through the registers' gates.
  std::string way(PinMask pins) const;
  std::string full_way(PinMask pins) const;
  std::string horizontal_way(const SensorGraph::Register& each) const;
  // "a pixel arrives at the fall of H1"
  std::string arrival(const SensorGraph::Register& each) const;
  // "row 3 of the picture drops", "7 rows of the picture drop"
  std::string rows_do(const Fault& fault, std::string_view one, std::string_view several) const;
  // Adds when and where. The finding points at the row that made the moment's edge, unless it has a place.
  Diagnostic at(const Moment& moment, Diagnostic finding) const;
};

// Empty for a fault of another rule.
std::optional<Diagnostic> transfer_finding(const MessageContext& context, const Fault& fault);
Diagnostic sampling_finding(const MessageContext& context, const Fault& fault);
Diagnostic readout_finding(const MessageContext& context, const Fault& fault);
// The note on a line that is short of only black columns.
Diagnostic black_columns_finding(const MessageContext& context, const Fault& fault);

}  // namespace phic::charge
