#include "compiler/simulate/horizontal_register.hpp"

namespace phic::simulate {
namespace {

// A vertical transfer is slow. How slow is not known, so these only set the length of the smear.
constexpr float share_per_move = 0.06F;
constexpr int moves_until_empty = 128;

}  // namespace

HorizontalRegister::HorizontalRegister(const OldStructure::Extent& columns)
    : columns_(columns), stages_(static_cast<std::size_t>(columns.total())) {}

void HorizontalRegister::deposit(const Packet& packet, std::int64_t ahead) {
  std::int64_t stage = columns_.lead() - ahead;
  for (const float charge : packet.pixels) {
    if (stage >= 0) stages_[static_cast<std::size_t>(stage)] += charge;
    ++stage;
  }
  charged_ = std::max(charged_, stage);
}

void HorizontalRegister::begin_entry(Packet packet) {
  if (packet.empty()) return;
  if (!entering_) entering_.emplace();
  entering_->add(std::move(packet));
  moves_while_entering_ = 0;
}

void HorizontalRegister::end_entry(std::int64_t ahead) {
  if (!entering_) return;
  deposit(*entering_, ahead);
  if (!grabbing_ || advanced_) lines.emplace_back();
  GrabbedLine& line = lines.back();
  line = {.origin = entering_->origin,
          .rows = line.rows + entering_->rows,
          .start = clocks_,
          .disturbed = line.disturbed || moves_while_entering_ > 0};
  entering_.reset();
  grabbing_ = true;
  advanced_ = false;
  column_ = ahead - columns_.lead();
}

Packet HorizontalRegister::take_row(std::int64_t ahead) {
  if (!grabbing_) return {};
  Packet row{.origin = lines.back().origin};
  for (std::int64_t column = 0; column < columns_.picture; ++column) {
    const std::int64_t stage = columns_.lead() - ahead + column;
    row.pixels.push_back(stage < 0 ? 0 : stages_[static_cast<std::size_t>(stage)]);
  }
  std::ranges::fill(stages_, 0.0F);
  charged_ = 0;
  grabbing_ = false;
  lines.pop_back();
  return row;
}

void HorizontalRegister::advance(std::int64_t ahead) {
  advanced_ = true;
  if (!entering_ || moves_while_entering_ == moves_until_empty) return;
  deposit(entering_->split_off(share_per_move), ahead);
  ++moves_while_entering_;
}

void HorizontalRegister::put_out_pixel(bool resetting) {
  node_ = resetting ? 0 : node_ + stages_.front();
  stages_.pop_front();
  stages_.push_back(0);
  charged_ = std::max<std::int64_t>(charged_ - 1, 0);
  ++clocks_;
  if (!grabbing_) return;
  (column_ < 0 ? lines.back().lead_in : lines.back().samples).push_back({node_});
  grabbing_ = ++column_ < columns_.picture;
}

void HorizontalRegister::reset() {
  node_ = 0;
  if (grabbing_ && !lines.back().samples.empty()) lines.back().samples.back().ends_sum = true;
}

}  // namespace phic::simulate
