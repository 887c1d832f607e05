#include "compiler/simulate/horizontal_register.hpp"

#include <algorithm>
#include <utility>

namespace phic::simulate {
namespace {

// A vertical transfer is slow. How slow is not known, so these only set the length of the smear.
constexpr float share_per_move = 0.06F;
constexpr int moves_until_empty = 128;

}  // namespace

HorizontalRegister::HorizontalRegister(const charge::SensorGraph& graph, std::size_t index, Levels levels,
                                       Budget& budget)
    : output(graph, index),
      pins_(graph.registers[index]),
      given_(graph.structure->registers[index]),
      columns_before_(graph.structure->columns.lead()),
      phases_(std::ssize(pins_.cell)),
      stages_(*graph.structure, given_, budget),
      high_(graph.high(levels)),
      on_last_phase_(phases_ == 2 && pins_.entry == pins_.cell[1]),
      well_{0, 1} {
  if (phases_ == 2) clock_two_phases();
  output.set_reset((high_ & pins_.reset) != 0);
}

bool HorizontalRegister::drive(Levels levels, PinMask high) {
  const PinMask was_high = std::exchange(high_, high);
  output.set_reset((high & pins_.reset) != 0);
  if ((high & pins_.drain) != 0) stages_.clear();
  bool moves = false;
  if (((high ^ was_high) & pins_.phases) != 0) {
    if (phases_ == 0) {
      moves = clock_on_chip(levels, was_high);
    } else {
      moves = phases_ == 2 ? clock_two_phases() : clock_wells(was_high);
    }
  }
  if ((was_high & ~high & pins_.summing_well) != 0) output.deliver();
  was_valid_ = pins_.valid.pins == 0 || pins_.valid.holds(levels);
  return moves;
}

// The last electrode is the summing well, if there is one. So a pixel leaves the register a step sooner.
void HorizontalRegister::shift_out() {
  const std::span<const float> pixels = stages_.front();
  if (phases_ > 2 && (~high_ & pins_.summing_well) != 0) {
    output.receive(std::vector<float>(pixels.size()));  // they find no well
  } else {
    output.receive(pixels);
  }
  stages_.shift_forward();
  if (pins_.summing_well == 0) output.deliver();
}

// The barriers are built in, so the charge waits while the phases are alike.
bool HorizontalRegister::clock_two_phases() {
  const PinMask next = pins_.cell[on_last_phase_ ? 0 : 1];
  if ((high_ & pins_.phases) != next) return false;
  if (next == pins_.entry) smear_entering_row();
  on_last_phase_ = !on_last_phase_;
  if (on_last_phase_ == (pins_.summing_well != 0)) shift_out();
  return true;
}

bool HorizontalRegister::is_high(std::int64_t electrode) const {
  const PinMask phase = pins_.cell[static_cast<std::size_t>((electrode % phases_ + phases_) % phases_)];
  return (high_ & phase) == phase;
}

std::optional<Well> HorizontalRegister::well_at(std::int64_t electrode) const {
  if (!is_high(electrode)) return std::nullopt;
  Well well{electrode, electrode + 1};
  while (well.end - well.first < phases_ && is_high(well.first - 1)) --well.first;
  while (well.end - well.first < phases_ && is_high(well.end)) ++well.end;
  return well;
}

std::optional<Well> HorizontalRegister::entry_well() const {
  for (const std::size_t phase : given_.entry) {
    if (const std::optional<Well> well = well_at(static_cast<std::int64_t>(phase))) return well;
  }
  return std::nullopt;
}

// Every cell has the same wells, so all the stages move as stage 0 does.
bool HorizontalRegister::clock_wells(PinMask was_high) {
  if (holds_row(was_high) && !holds_row(high_)) {
    const PinMask high = std::exchange(high_, was_high);
    smear_entering_row();
    high_ = high;
  }
  if ((high_ & pins_.phases) == pins_.phases) {
    stages_.flood();
    return true;
  }
  for (std::int64_t reach = 0; reach < phases_; ++reach) {
    std::optional<Well> foremost;
    for (std::int64_t at = well_.first - reach; at < well_.end + reach; ++at) {
      const std::optional<Well> well = well_at(at);
      if (!well) continue;
      if (foremost) stages_.split();
      foremost = well;
      at = well->end;
    }
    if (foremost) {
      move_to(*foremost);
      break;
    }
    if (reach == 1) stages_.clear();
  }
  return true;
}

// Stage 0 is the first that has not left the electrode before the output, or before the summing well.
void HorizontalRegister::move_to(Well well) {
  const std::int64_t exit = pins_.summing_well == 0 ? phases_ : phases_ - 1;
  std::int64_t shift = 0;
  if (well.first >= exit) {
    shift_out();
    shift = -phases_;
  } else if (well.end <= exit - phases_) {
    stages_.shift_back();
    shift = phases_;
  }
  well_ = {well.first + shift, well.end + shift};
}

bool HorizontalRegister::clock_on_chip(Levels levels, PinMask was_high) {
  const auto allows = [&](const charge::PinCondition& condition) {
    return condition.pins == 0 || condition.holds(levels);
  };
  if ((was_high & pins_.phases) == 0 || !allows(pins_.runs)) return false;
  if (++falls_ < pins_.clocks_per_pixel) return true;
  falls_ = 0;
  output.set_reset(!was_valid_ && !allows(pins_.valid));
  shift_out();
  return true;
}

bool HorizontalRegister::holds_row(PinMask high) const {
  return std::ranges::any_of(
      given_.entry, [&](std::size_t phase) { return (high & pins_.cell[phase]) == pins_.cell[phase]; });
}

// With two phases, a row runs on from an entry phase that is low, and may so reach the next stage.
std::int64_t HorizontalRegister::lead() const {
  if (phases_ == 0) return columns_before_;
  if (phases_ == 2) {
    const bool first_has_left = on_last_phase_ ? pins_.summing_well != 0 : pins_.entry == pins_.cell[1];
    return columns_before_ - (first_has_left ? 1 : 0);
  }
  const std::int64_t entry = entry_well().value_or(well_).first;
  if (well_.first - entry >= phases_) return columns_before_ + 1;
  return entry - well_.first >= phases_ ? columns_before_ - 1 : columns_before_;
}

void HorizontalRegister::smear_entering_row() {
  advanced_ = true;
  if (!entering_ || moves_while_entering_ == moves_until_empty) return;
  stages_.deposit(entering_->split_off(share_per_move), lead());
  ++moves_while_entering_;
}

void HorizontalRegister::begin_entry(Packet packet) {
  if (!entering_) entering_.emplace();
  entering_->add(std::move(packet));
  moves_while_entering_ = 0;
}

void HorizontalRegister::end_entry() {
  if (!entering_) return;
  if (phases_ == 0) stages_.clear();
  falls_ = 0;
  const bool has_well = phases_ <= 2 || holds_row(high_);
  if (has_well && (high_ & pins_.drain) == 0) stages_.deposit(*entering_, lead());
  if (phases_ > 2 && (high_ & pins_.phases) == pins_.phases) stages_.flood();
  output.begin_line(*entering_, lead(), !advanced_ && phases_ > 0, moves_while_entering_ > 0);
  entering_.reset();
  advanced_ = false;
}

Packet HorizontalRegister::take_row() {
  if (!output.is_grabbing()) return {};
  return {.pixels = stages_.take_row(lead()), .origin = output.cancel_line()};
}

}  // namespace phic::simulate
