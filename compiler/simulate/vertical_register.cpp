#include "compiler/simulate/vertical_register.hpp"

#include <algorithm>
#include <utility>

#include "compiler/limits.hpp"

namespace phic::simulate {

// With no register at the last end, two more cells leave room for the last packet's well.
VerticalRegister::VerticalRegister(const charge::SensorGraph& graph, Budget& budget)
    : graph_(graph), budget_(budget) {
  const bool is_open = std::ranges::any_of(graph.registers, &charge::SensorGraph::Register::at_last_end);
  for (const charge::SensorGraph::Section& section : graph.sections) {
    const std::int64_t spare = is_open || &section != &graph.sections.back() ? 0 : 2;
    for (std::int64_t cell = 0; cell < section.cells + spare; ++cell)
      electrodes_.insert(electrodes_.end(), section.cell.begin(), section.cell.end());
    pins_ |= section.pins;
  }
}

void VerticalRegister::put(std::int64_t electrode, Packet packet) {
  filled_.push_back({{electrode, electrode + 1}, std::make_unique<Packet>(std::move(packet))});
  sorted_ = false;
}

const std::vector<Well>& VerticalRegister::wells_under(PinMask high) {
  std::vector<Well>& wells = wells_[high & pins_];
  if (!wells.empty()) return wells;
  const std::int64_t length = std::ssize(electrodes_);
  budget_.spend(length * limits::simulation_steps_per_row);  // for the memory
  wells.resize(electrodes_.size());
  for (std::int64_t first = 0; first < length;) {
    std::int64_t end = first;
    while (end < length && (high & electrodes_[static_cast<std::size_t>(end)]) != 0) ++end;
    std::fill(wells.begin() + first, wells.begin() + end, Well{first, end});
    first = end + 1;
  }
  return wells;
}

// Charge flows to the wells that it is in, or else to those beside it. With two phases each electrode has a
// well of its own, and a barrier on the side of the last end.
void VerticalRegister::find_wells(const std::vector<Well>& wells, Well from) {
  const auto well_at = [&](std::int64_t at) {
    return at < 0 || at >= std::ssize(wells) ? Well{} : wells[static_cast<std::size_t>(at)];
  };
  found_.clear();
  if (graph_.is_two_phase()) {
    const bool steps = well_at(from.first).end == 0 && well_at(from.first - 1).end != 0;
    found_.push_back(steps ? Well{from.first - 1, from.first} : from);
    return;
  }
  for (std::int64_t reach = 0; reach < 2 && found_.empty(); ++reach) {
    for (std::int64_t at = from.first - reach; at < from.end + reach; ++at) {
      const Well well = well_at(at);
      if (well.end == 0) continue;
      found_.push_back(well);
      at = well.end;
    }
  }
}

void VerticalRegister::pour(Well into, std::unique_ptr<Packet> packet) {
  if (settled_.empty() || settled_.back().well.first != into.first) {
    settled_.push_back({into, std::move(packet)});
    return;
  }
  budget_.spend(std::ssize(packet->pixels) / limits::pixels_per_simulation_step);
  settled_.back().packet->add(std::move(*packet));
}

bool VerticalRegister::settle(PinMask high) {
  if (empty()) return false;
  if (!std::exchange(sorted_, true)) {
    std::ranges::stable_sort(filled_, {}, [](const Filled& each) { return each.well.first; });
  }
  const std::vector<Well>& wells = wells_under(high);
  budget_.spend(std::ssize(filled_));
  bool flows = false;
  for (auto& [from, packet] : filled_) {
    find_wells(wells, from);
    flows = flows || found_.size() != 1 || found_.front() != from;
    if (found_.empty()) continue;
    for (std::size_t index = 0; index + 1 < found_.size(); ++index) {
      budget_.spend(std::ssize(packet->pixels) / limits::pixels_per_simulation_step);
      const float share = 1 / static_cast<float>(found_.size() - index);
      pour(found_[index], std::make_unique<Packet>(packet->split_off(share)));
    }
    pour(found_.back(), std::move(packet));
  }
  std::swap(filled_, settled_);
  settled_.clear();
  return drain(high) || flows;
}

bool VerticalRegister::drain(PinMask high) {
  const std::size_t before = filled_.size();
  const auto empty_out = [&](Well reached) {
    std::erase_if(filled_, [&](const Filled& each) { return each.well.overlaps(reached); });
  };
  for (const charge::SensorGraph::Section& section : graph_.sections) {
    if ((high & section.drain) != 0) empty_out({section.first, section.end()});
    if ((high & section.dump) != 0) empty_out({section.dump_electrode, section.dump_electrode + 1});
  }
  return filled_.size() != before;
}

Packet VerticalRegister::take(bool at_last_end) {
  if (empty()) return {};
  const auto outermost = at_last_end ? std::prev(filled_.end()) : filled_.begin();
  if (at_last_end ? outermost->well.end < std::ssize(electrodes_) : outermost->well.first > 0) return {};
  Packet packet = std::move(*outermost->packet);
  filled_.erase(outermost);
  return packet;
}

const Packet* VerticalRegister::under(std::int64_t electrode) const {
  const auto found = std::ranges::find_if(filled_, [&](const Filled& each) {
    return each.well.overlaps({electrode, electrode + 1});
  });
  return found == filled_.end() ? nullptr : found->packet.get();
}

}  // namespace phic::simulate
