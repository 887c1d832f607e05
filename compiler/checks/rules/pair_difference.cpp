#include "compiler/checks/rules/pair_difference.hpp"

namespace phic::checks {

std::optional<Terminal> Terminal::find(const Design& design, const std::string& name) {
  const SensorPin* part = design.sensor->find_pin(name);
  if (part == nullptr) return std::nullopt;
  if (part->role == PinRole::ground) return Terminal{name};
  if (const std::optional<PinId> pin = design.find_pin(name)) return Terminal{name, pin};
  if (const Rail* rail = design.find_rail(name); rail != nullptr && part->role != PinRole::clock) {
    return Terminal{name, std::nullopt, rail->volts};
  }
  return std::nullopt;
}

std::vector<std::pair<Terminal, Terminal>> rated_pairs(const Design& design, const Rating& rating) {
  std::vector<std::pair<Terminal, Terminal>> pairs;
  const bool among = rating.against.empty();
  const std::vector<std::string>& others = among ? rating.pins : rating.against;
  for (std::size_t i = 0; i < rating.pins.size(); ++i) {
    for (std::size_t j = among ? i + 1 : 0; j < others.size(); ++j) {
      const std::optional<Terminal> first = Terminal::find(design, rating.pins[i]);
      const std::optional<Terminal> second = Terminal::find(design, others[j]);
      if (first && second && first->name != second->name) pairs.emplace_back(*first, *second);
    }
  }
  return pairs;
}

Uncertain difference_at(const load::PinModel& model, const Terminal& first, const Terminal& second,
                        const load::EdgeWindow& window, double time, const load::Corner& corner) {
  const auto volts = [&](const Terminal& each) {
    return each.pin ? model.volts_at(window, *each.pin, time, corner) : each.fixed.value;
  };
  return volts(first) - volts(second);
}

bool can_exceed(const load::PinModel& model, const Terminal& upper, const Terminal& lower, double volts) {
  const auto levels = [&](const Terminal& each) {
    std::vector<Uncertain> all;
    if (!each.pin) return std::vector{each.fixed.value};
    for (Level level = 0; level < model.pin(*each.pin).level_count(); ++level)
      all.push_back(model.volts(*each.pin, level));
    return all;
  };
  return std::ranges::any_of(levels(upper), [&](const Uncertain& high) {
    return std::ranges::any_of(levels(lower),
                               [&](const Uncertain& low) { return (high - low).most() > volts; });
  });
}

}  // namespace phic::checks
