#include "compiler/charge/message_context.hpp"

#include <fmt/core.h>

#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {

std::vector<std::string> MessageContext::names(PinMask pins) const {
  std::vector<std::string> found;
  for (const PinId pin : pins_in(pins)) found.push_back(design.pins[pin].name);
  return found;
}

std::string MessageContext::listed(PinMask pins) const { return join_words(names(pins)); }

std::string MessageContext::way() const {
  std::string text;
  for (const std::string& pin : structure.vertical) text += (text.empty() ? "" : ", then ") + pin;
  return text;
}

std::string MessageContext::full_way() const {
  std::string text = way();
  for (const OldStructure::Register& each : structure.registers) {
    for (const std::string& gate : each.gates) text += ", then " + gate;
    if (!each.gates.empty()) text += ", then the register of " + each.output;
  }
  return text;
}

std::string MessageContext::rows_do(const Fault& fault, std::string_view one, std::string_view several) {
  const std::string_view which = fault.claimed ? "of the picture" : "outside the window";
  if (fault.rows == 1) return fmt::format("row {} {} {}", fault.first_row, which, one);
  return fmt::format("{} rows {} {}", fault.rows, which, several);
}

Diagnostic MessageContext::at(const Moment& moment, Diagnostic finding) const {
  if (!finding.span) finding.span = playback.row_at(moment);
  finding.pins = names(moment.pins);
  finding.time = playback.seconds_at(moment);
  std::string path;
  for (const std::string& label : playback.path(moment)) path += (path.empty() ? "" : " > ") + label;
  finding.notes.insert(
      finding.notes.begin(),
      fmt::format("first at {}, in {}", format_si(*finding.time, "s", 6), path.empty() ? mode.name : path));
  return finding;
}

}  // namespace phic::charge
