#pragma once

#include "compiler/charge/fault.hpp"
#include "compiler/charge/playback.hpp"

namespace phic::charge {

// What messages about one mode's charge are made from.
struct MessageContext {
  const Design& design;
  const Electrodes& electrodes;
  const Mode& mode;
  const Playback& playback;
  const OldStructure& structure = *electrodes.structure;
  const Claim& claim = mode.claim;

  std::vector<std::string> names(PinMask pins) const;
  std::string listed(PinMask pins) const;
  // "V2, then V1, then V3"; the full way goes on through the registers' gates.
  std::string way() const;
  std::string full_way() const;
  // "row 3 of the picture drops", "7 rows of the picture drop"
  static std::string rows_do(const Fault& fault, std::string_view one, std::string_view several);
  // Adds when and where. The finding points at the row that made the moment's edge, unless it has a place.
  Diagnostic at(const Moment& moment, Diagnostic finding) const;
};

// Empty for a fault of the rule `readout`.
std::optional<Diagnostic> transfer_finding(const MessageContext& context, const Fault& fault);
Diagnostic readout_finding(const MessageContext& context, const Fault& fault);
// The note on a line that is short of only black columns.
Diagnostic black_columns_finding(const MessageContext& context, const Fault& fault);

}  // namespace phic::charge
