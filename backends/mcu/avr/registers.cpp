#include "backends/mcu/avr/registers.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <fmt/core.h>

#include "backends/mcu/avr/pins.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::mcu::avr {
namespace {

// Those that `ldi` can load come first, for the innermost loops.
constexpr std::array free_registers{20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 3,
                                    4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15};
constexpr std::size_t cycle_counter_bytes = 2;

std::size_t counter_bytes(const Passage& passage) {
  if (passage.count.kind == Count::Kind::trigger) return 0;
  return (static_cast<std::size_t>(std::bit_width(static_cast<std::uint64_t>(passage.most))) + 7) / 8;
}

std::size_t nested_counter_bytes(const Score& score) {
  std::size_t bytes = 0;
  for (const Passage& passage : score)
    bytes = std::max(bytes, counter_bytes(passage) + nested_counter_bytes(passage.body));
  return bytes;
}

std::vector<int> free_registers_from(std::size_t first, std::size_t count) {
  return {free_registers.begin() + first, free_registers.begin() + first + count};
}

// Finds for each port value the fewest cycles, roughly, that there are to prepare it.
void measure_haste(const Score& score, Cycles& room, std::map<PortValue, Cycles>& haste) {
  constexpr Cycles loop_cycles = 4;
  for (const Passage& passage : score) {
    if (!passage.is_beat()) {
      if (!passage.body.empty()) room = std::min(room, passage.body.back().beat.cycles);
      room -= loop_cycles;
      measure_haste(passage.body, room, haste);
      room -= loop_cycles;
      continue;
    }
    if (const auto value = port_value_of(passage.beat)) {
      Cycles& least = haste.try_emplace(*value, room).first->second;
      least = std::min(least, room);
    }
    room = passage.beat.cycles;
  }
}

}  // namespace

std::optional<PortValue> port_value_of(const Beat& beat) {
  if (beat.changes == 0) return std::nullopt;
  const AvrPort& port = avr_port_of(beat.changes);
  if (port.part_of(beat.keep) != 0) return std::nullopt;
  return PortValue{port.letter, port.part_of(beat.word)};
}

AvrRegisters::AvrRegisters(const Score& startup, const Score& cycle, Span mode) {
  std::size_t used = std::max(nested_counter_bytes(startup), nested_counter_bytes(cycle));
  if (used + cycle_counter_bytes > free_registers.size()) {
    throw DesignError(
        "target", mode,
        fmt::format("the counters of this mode's nested loops need {} registers, but the AVR has {} to spare",
                    used, free_registers.size() - cycle_counter_bytes),
        "nest fewer loops; each takes a register for every 8 bits of its count");
  }
  cycle_counter_ = free_registers_from(used, cycle_counter_bytes);
  used += cycle_counter_bytes;

  std::map<PortValue, Cycles> haste;
  for (const Score* score : {&startup, &cycle}) {
    Cycles room = 0;
    measure_haste(*score, room, haste);
  }
  std::vector<std::pair<Cycles, PortValue>> ranked;
  ranked.reserve(haste.size());
  for (const auto& [value, room] : haste) ranked.emplace_back(room, value);
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), free_registers.size() - used));
  for (const auto& [room, value] : ranked) port_values_[value] = free_registers.at(used++);
}

std::vector<int> AvrRegisters::counter_of(const Passage& loop) const {
  return free_registers_from(nested_counter_bytes(loop.body), counter_bytes(loop));
}

}  // namespace phic::mcu::avr
