#include "sensors/sensor.hpp"

#include <algorithm>

namespace phic {

void imply_level(EdgeOf& edge, const EdgeOf& other) {
  if (edge.level.empty() && other.level == "read" && other.pin != edge.pin) edge.level = "high";
}

const SensorPin* Sensor::find_pin(std::string_view spelling) const {
  // Datasheets use two forms of phi at random. Files are read with the letter, not the symbol.
  constexpr std::string_view phi_symbol = "\u03D5";
  std::string wanted(spelling);
  for (std::size_t at = 0; (at = wanted.find(phi_symbol, at)) != std::string::npos;) {
    wanted.replace(at, phi_symbol.size(), "φ");
  }
  const auto found = std::ranges::find_if(pins, [&](const SensorPin& pin) {
    return pin.name == wanted || std::ranges::count(pin.aliases, wanted) > 0;
  });
  return found == pins.end() ? nullptr : &*found;
}

}  // namespace phic
