#include "compiler/simulate/vertical_register.hpp"

#include <utility>

#include "compiler/limits.hpp"

namespace phic::simulate {

// Two cells more than the rows need leave room for the last packet's well.
VerticalRegister::VerticalRegister(const charge::Electrodes& electrodes, Budget& budget)
    : electrodes_(electrodes),
      budget_(budget),
      length_((electrodes.structure->rows.total() / electrodes.rows_per_cell() + 2) * electrodes.phases()) {}

void VerticalRegister::put(std::int64_t electrode, Packet packet) {
  filled_.push_back({{electrode, electrode + 1}, std::move(packet)});
  sorted_ = false;
}

const std::vector<VerticalRegister::Well>& VerticalRegister::wells_under(PinMask high) {
  std::vector<Well>& wells = wells_[high & electrodes_.vertical];
  if (!wells.empty()) return wells;
  budget_.spend(length_ * limits::simulation_steps_per_row);  // for the memory
  wells.resize(static_cast<std::size_t>(length_));
  const auto is_high = [&](std::int64_t at) {
    return at < length_ &&
           (high & electrodes_.cell[static_cast<std::size_t>(at % electrodes_.phases())]) != 0;
  };
  for (std::int64_t first = 0; first < length_;) {
    std::int64_t end = first;
    while (is_high(end)) ++end;
    std::fill(wells.begin() + first, wells.begin() + end, Well{first, end});
    first = end + 1;
  }
  return wells;
}

void VerticalRegister::find_wells(const std::vector<Well>& wells, std::int64_t first, std::int64_t end) {
  for (std::int64_t at = std::max<std::int64_t>(first, 0); at < std::min(end, length_); ++at) {
    const Well& well = wells[static_cast<std::size_t>(at)];
    if (well.end == 0) continue;
    found_.push_back(well);
    at = well.end;
  }
}

void VerticalRegister::settle(PinMask high) {
  if (!std::exchange(sorted_, true)) {
    std::ranges::stable_sort(filled_, {}, [](const Filled& each) { return each.well.first; });
  }
  const std::vector<Well>& wells = wells_under(high);
  std::vector<Filled> settled;
  settled.reserve(filled_.size());
  budget_.spend(std::ssize(filled_));
  for (auto& [from, packet] : filled_) {
    found_.clear();
    find_wells(wells, from.first, from.end);
    if (found_.empty()) find_wells(wells, from.first - 1, from.end + 1);
    const std::int64_t work = std::ssize(packet.pixels) / limits::pixels_per_simulation_step;
    for (std::size_t index = 0; index < found_.size(); ++index) {
      const std::size_t left = found_.size() - index;
      const bool merges = !settled.empty() && settled.back().well.first == found_[index].first;
      if (merges || left > 1) budget_.spend(work);
      if (!merges) settled.push_back({found_[index], {}});
      settled.back().packet.add(left > 1 ? packet.split_off(1 / static_cast<float>(left))
                                         : std::exchange(packet, {}));
    }
  }
  filled_ = std::move(settled);
}

Packet VerticalRegister::take_last() {
  if (filled_.empty() || filled_.front().well.first > 0) return {};
  Packet last = std::move(filled_.front().packet);
  filled_.erase(filled_.begin());
  return last;
}

}  // namespace phic::simulate
