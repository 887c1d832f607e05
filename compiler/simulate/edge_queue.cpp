#include "compiler/simulate/edge_queue.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "compiler/load/pin_model.hpp"

namespace phic::simulate {
namespace {

constexpr double picoseconds_per_second = 1e12;

}  // namespace

EdgeQueue::EdgeQueue(const Design& design, PinMask pins, Levels levels)
    : tick_(design.seconds(1) * picoseconds_per_second),
      pins_(pins),
      delays_(design.pins.size()),
      sent_(levels) {
  const load::PinModel model(design, design.seconds(1));
  std::vector<double*> known;
  double least = HUGE_VAL;
  for (PinId pin = 0; pin < design.pin_count(); ++pin) {
    const std::size_t count = (pins & mask_of(pin)) == 0 ? 0 : design.pins[pin].levels.size();
    for (Level from = 0; from < count; ++from) {
      for (Level to = 0; to < count; ++to) {
        if (from == to) continue;
        load::EdgeWindow alone{.before = levels, .edges = {{.pin = pin, .from = from, .to = to}}};
        alone.before.set(pin, from);
        double& delay = *known.emplace_back(&delays_[pin].at(from).at(to));
        delay = model.timing_at_pin(alone, 0).middle.nominal() * picoseconds_per_second;
        least = std::min(least, delay);
      }
    }
  }
  for (double* delay : known) *delay -= least;
}

void EdgeQueue::send(Levels levels) {
  for (PinMask moved = sent_.differences(levels) & pins_; moved != 0; moved &= moved - 1) {
    const auto pin = static_cast<PinId>(std::countr_zero(moved));
    insert(delays_[pin][sent_[pin]][levels[pin]], pin, levels[pin]);
  }
  sent_ = levels;
}

// An edge that would overtake the one before it on its pin arrives with that one.
void EdgeQueue::insert(double time, PinId pin, Level level) {
  auto place = pending_.end();
  for (; place != pending_.begin(); --place) {
    Change& before = *std::prev(place);
    if (before.time < time - instant) break;
    if (before.time > time + instant && (before.pins & mask_of(pin)) == 0) continue;
    before.pins |= mask_of(pin);
    before.levels.set(pin, level);
    return;
  }
  pending_.insert(place, {time, mask_of(pin)})->levels.set(pin, level);
}

}  // namespace phic::simulate
