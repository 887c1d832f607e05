#include "compiler/simulate/sensor_model.hpp"

#include <utility>

namespace phic::simulate {

SensorModel::SensorModel(const charge::Electrodes& electrodes, const Raster& charge, Levels levels,
                         Budget& budget)
    : electrodes_(electrodes), charge_(charge), budget_(budget), vertical_(electrodes, budget) {
  for (const std::vector<PinMask>& gates : electrodes.gates) {
    under_gates_.emplace_back(gates.size());
    horizontal_.emplace_back(electrodes.structure->columns);
  }
  skip_to(levels);
}

bool SensorModel::horizontally_idle() const {
  return std::ranges::all_of(horizontal_, &HorizontalRegister::idle) &&
         std::ranges::all_of(
             under_gates_, [](const auto& packets) { return std::ranges::all_of(packets, &Packet::empty); });
}

void SensorModel::skip_to(Levels levels) {
  levels_ = levels;
  high_ = electrodes_.high(levels);
  const PinMask phases = high_ & (electrodes_.entry_phase | electrodes_.other_phase);
  if (phases == electrodes_.entry_phase) on_other_phase_ = false;
  if (phases == electrodes_.other_phase) on_other_phase_ = true;
  for (HorizontalRegister& each : horizontal_) each.reset();
}

void SensorModel::drive(Levels levels) {
  budget_.spend(1);
  const Levels before = std::exchange(levels_, levels);
  const PinMask high = electrodes_.high(levels);
  const PinMask was_high = std::exchange(high_, high);
  const bool switches = (before.differences(levels) & electrodes_.vertical) != 0;
  if (switches) {
    const unsigned pulses_ended = electrodes_.reading(before) & ~electrodes_.reading(levels);
    if (pulses_ended != 0 && (was_high & electrodes_.drain) == 0) read_photodiodes(pulses_ended, was_high);
    if (!vertical_.empty()) ++transfers_;
    vertical_.settle(high);
    for (std::size_t index = 0; index < horizontal_.size(); ++index) {
      const std::vector<PinMask>& gates = electrodes_.gates[index];
      if ((high & (gates.empty() ? electrodes_.cell.front() : gates.back())) == 0)
        horizontal_[index].end_entry(ahead());
    }
  }
  clock_horizontally(high);
  for (std::size_t index = switches ? 0 : 1; index < horizontal_.size(); ++index) feed_register(index, high);
}

void SensorModel::clock_horizontally(PinMask high) {
  const bool resetting = (high & electrodes_.reset) != 0;
  const PinMask phases = high & (electrodes_.entry_phase | electrodes_.other_phase);
  const bool moves = phases == (on_other_phase_ ? electrodes_.entry_phase : electrodes_.other_phase);
  if (moves) on_other_phase_ = !on_other_phase_;
  for (HorizontalRegister& each : horizontal_) {
    if (resetting || (moves && electrodes_.reset == 0)) each.reset();
    if (!moves || (each.idle() && !counting())) continue;
    ++transfers_;
    if (!on_other_phase_) each.advance(electrodes_.structure->entry_phase_is_last ? 1 : 0);
    if (on_other_phase_ == electrodes_.structure->entry_phase_is_last) each.put_out_pixel(resetting);
  }
}

void SensorModel::read_photodiodes(unsigned gates, PinMask high) {
  if (emptied_ == 0) {
    ++readouts_;
    was_empty_at_readout_ = empty();
  }
  gates &= ~emptied_;
  emptied_ |= gates;
  for (std::int64_t row = 0; row < charge_.height; ++row) {
    if ((gates >> electrodes_.gate_of_row(row) & 1U) == 0) continue;
    budget_.spend(charge_.width);
    const auto first = charge_.bytes.begin() + row * charge_.width;
    vertical_.put(electrodes_.home_of_row(row), {{first, first + charge_.width}, {readouts_ - 1, row}});
  }
  vertical_.settle(high);
}

void SensorModel::feed_register(std::size_t index, PinMask high) {
  const std::vector<PinMask>& gates = electrodes_.gates[index];
  Packet moving;
  if (index == 0 && (gates.empty() || (high & gates.front()) != 0)) {
    moving = vertical_.take_last();
    if (!moving.empty()) {
      emptied_ = 0;
      rows_out_ += moving.rows;
    }
  } else if (index > 0 && (high & gates.front()) != 0 && (high & electrodes_.entry_phase) == 0) {
    moving = horizontal_[index - 1].take_row(ahead());
  }
  if (index == 0 && vertical_.empty()) emptied_ = 0;
  for (std::size_t gate = 0; gate < gates.size(); ++gate) {
    Packet& packet = under_gates_[index][gate];
    packet.add(std::exchange(moving, {}));
    if (packet.empty()) continue;
    const bool flows_on = gate + 1 == gates.size() || (high & gates[gate + 1]) != 0;
    if (flows_on) moving = std::exchange(packet, {});
    if ((high & gates[gate]) == 0) packet = {};
  }
  if (moving.empty()) return;
  ++transfers_;
  budget_.spend(charge_.width);
  // By now the grabber is on the next field, and does not expect this row.
  if (index == 0 && moving.origin.readout + 1 != readouts_) moving.origin = {readouts_ - 1, -1};
  horizontal_[index].begin_entry(std::move(moving));
}

}  // namespace phic::simulate
