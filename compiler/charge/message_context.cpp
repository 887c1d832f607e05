#include "compiler/charge/message_context.hpp"

#include <fmt/format.h>

#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {

std::vector<std::string> MessageContext::names(PinMask pins) const {
  std::vector<std::string> found;
  for (const PinId pin : pins_in(pins)) found.push_back(design.pins[pin].name);
  return found;
}

std::string MessageContext::listed(PinMask pins) const { return join_words(names(pins)); }

std::string MessageContext::state_of(const PinCondition& condition) const {
  std::vector<std::string> states;
  for (const PinId id : pins_in(condition.pins)) {
    const Pin& pin = design.pins[id];
    states.push_back(pin.name + " is " + pin.levels[condition.levels[id]].name);
  }
  return join_words(states);
}

std::size_t MessageContext::section_of(PinMask pins) const {
  for (std::size_t index = 0; index < graph.sections.size(); ++index) {
    if ((graph.sections[index].pins & pins) != 0) return index;
  }
  return 0;
}

std::string MessageContext::way(PinMask pins) const {
  return fmt::format("{}", fmt::join(structure.sections[section_of(pins)].cell, ", then "));
}

std::string MessageContext::full_way(PinMask pins) const {
  std::string text = way(pins);
  if (graph.is_two_ended()) return text + ", or the other way round";
  for (const Structure::Register& each : structure.registers) {
    for (const std::string& gate : each.gates) text += ", then " + gate;
    if (!each.gates.empty()) text += ", then the register of " + each.outputs.front().pin;
  }
  return text;
}

std::string MessageContext::horizontal_way(const SensorGraph::Register& each) const {
  std::string text;
  for (const PinMask phase : each.cell) text += (text.empty() ? "" : ", then ") + listed(phase);
  return text;
}

std::string MessageContext::arrival(const SensorGraph::Register& each) const {
  if (each.clocks_per_pixel > 1)
    return fmt::format("a pixel arrives with every {} of {}", count_of(each.clocks_per_pixel, "fall"),
                       listed(each.phases));
  const PinMask last = each.cell.empty() ? each.phases : each.cell.back();
  return "a pixel arrives at the fall of " + listed(each.summing_well != 0 ? each.summing_well : last);
}

std::string MessageContext::rows_do(const Fault& fault, std::string_view one,
                                    std::string_view several) const {
  if (graph.sections.empty()) return fmt::format("the picture {}", one);
  const std::string_view which = fault.claimed ? "of the picture" : "outside the window";
  if (fault.rows == 1) return fmt::format("row {} {} {}", fault.first_row, which, one);
  return fmt::format("{} rows {} {}", fault.rows, which, several);
}

Diagnostic MessageContext::at(const Moment& moment, Diagnostic finding) const {
  if (!finding.span) finding.span = playback.row_at(moment);
  finding.pins = names(moment.pins);
  finding.time = playback.seconds_at(moment);
  std::string path = design.recording ? "the capture" : "";
  for (const std::string& label : playback.path(moment)) path += (path.empty() ? "" : " > ") + label;
  finding.notes.insert(
      finding.notes.begin(),
      fmt::format("first at {}, in {}", format_si(*finding.time, "s", 6), path.empty() ? mode.name : path));
  return finding;
}

}  // namespace phic::charge
