#include "compiler/sizing/sizing.hpp"

#include <algorithm>

#include "compiler/waveform/query.hpp"

namespace phic::sizing {

Sizing size_drivers(const Design& design, const std::vector<const Mode*>& modes) {
  const load::PinModel model(design, design.tick.to_double());
  Sizing sizing;
  for (const load::Load& load : model.loads()) {
    const ResistanceLimit largest = largest_resistance(design, modes, load.mask, false);
    const bool can_couple = std::ranges::any_of(design.sensor->couplings, [&](const CouplingLimit& row) {
      return std::ranges::find(row.pins, load.network.branches.front().pin) != row.pins.end();
    });
    const ResistanceLimit quiet = can_couple ? largest_resistance(design, modes, load.mask, true) : largest;
    for (const PinId pin : pins_in(load.mask)) {
      const std::optional<Stated>& given = design.pins[pin].resistance;
      sizing.drivers.push_back({design.pins[pin].name,
                                given ? std::optional(given->value.least()) : std::nullopt,
                                peak_current(model, modes, pin), largest, quiet});
    }
  }
  for (const Mode* mode : modes)
    std::ranges::move(mean_power(model, *mode), std::back_inserter(sizing.power));
  return sizing;
}

}  // namespace phic::sizing
