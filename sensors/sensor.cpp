#include "sensors/sensor.hpp"

#include <algorithm>

#include "dsl/wording.hpp"

namespace phic {
namespace {

// Datasheets use these signs for a clock's phase at random.
std::string with_one_phi(std::string_view spelling) {
  std::string text(spelling);
  for (const std::string_view sign : {"\u03D5", "\u03A6", "Ø", "ø", "∅"}) {
    for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;)
      text.replace(at, sign.size(), "φ");
  }
  return text;
}

}  // namespace

bool RailCondition::is_met_within(double least, double most) const {
  // Sums of decimal figures are not exact in a double.
  constexpr double rounding = 1e-9;
  const auto slack = [](const End& end) { return end.is_included ? rounding : -rounding; };
  return (!lower || most + slack(*lower) > lower->volts) && (!upper || least - slack(*upper) < upper->volts);
}

std::string RailCondition::words() const {
  std::vector<std::string> ends;
  if (lower) ends.push_back((lower->is_included ? "at least " : "over ") + format_si(lower->volts, "V", 6));
  if (upper) ends.push_back((upper->is_included ? "at most " : "under ") + format_si(upper->volts, "V", 6));
  return join_words(ends);
}

std::string factor_words(double factor) {
  return factor < 1 ? format_si(factor, "%", 4) + " of" : format_si(factor, "", 4) + " times";
}

void imply_level(EdgeOf& edge, const EdgeOf& other) {
  if (edge.level.empty() && other.level == "read" && other.pin != edge.pin) edge.level = "high";
}

const SensorPin* Sensor::find_pin(std::string_view spelling) const {
  const std::string wanted = with_one_phi(spelling);
  const auto found = std::ranges::find_if(pins, [&](const SensorPin& pin) {
    return pin.name == wanted || std::ranges::count(pin.aliases, wanted, with_one_phi) > 0;
  });
  return found == pins.end() ? nullptr : &*found;
}

}  // namespace phic
