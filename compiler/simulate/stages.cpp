#include "compiler/simulate/stages.hpp"

#include <algorithm>

namespace phic::simulate {

// One more stage holds the last pixel of a row that drops in a stage behind.
Stages::Stages(const Structure& structure, const Structure::Register& given, Budget& budget)
    : structure_(structure),
      given_(given),
      budget_(budget),
      length_(structure.columns.total() + 1),
      ring_(static_cast<std::size_t>(length_) * given.outputs.size()) {}

std::span<float> Stages::stage(std::int64_t index) {
  const std::int64_t place = head_ + index - (head_ + index < length_ ? 0 : length_);
  const std::size_t outputs = given_.outputs.size();
  return {&ring_[static_cast<std::size_t>(place) * outputs], outputs};
}

void Stages::deposit(const Packet& row, std::int64_t lead) {
  const Structure::Extent& columns = structure_.columns;
  const std::int64_t end = columns.picture + columns.buffer_after;
  budget_.spend(std::ssize(row.pixels));
  for (std::int64_t nth = -std::min(columns.buffer_before, lead); nth < end; ++nth) {
    const std::span<float> charges = stage(lead + nth);
    const std::int64_t nearest = std::clamp<std::int64_t>(nth, 0, columns.picture - 1);
    for (std::size_t output = 0; output < charges.size(); ++output)
      charges[output] += row.pixels[static_cast<std::size_t>(structure_.column_of(given_, output, nearest))];
  }
  charged_ = std::max(charged_, lead + end);
}

std::vector<float> Stages::take_row(std::int64_t lead) {
  std::vector<float> row(static_cast<std::size_t>(structure_.width()));
  for (std::int64_t nth = std::max<std::int64_t>(-lead, 0); nth < structure_.columns.picture; ++nth) {
    const std::span<float> charges = stage(lead + nth);
    for (std::size_t output = 0; output < charges.size(); ++output)
      row[static_cast<std::size_t>(structure_.column_of(given_, output, nth))] = charges[output];
  }
  clear();
  return row;
}

void Stages::shift_forward() {
  if (empty()) return;
  std::ranges::fill(stage(0), 0.0F);
  head_ = head_ + 1 == length_ ? 0 : head_ + 1;
  --charged_;
}

void Stages::shift_back() {
  if (empty()) return;
  head_ = (head_ == 0 ? length_ : head_) - 1;
  std::ranges::fill(stage(0), 0.0F);
  charged_ = std::min(charged_ + 1, length_);
}

void Stages::split() {
  if (empty()) return;
  budget_.spend(std::ssize(ring_));
  charged_ = std::min(charged_ + 1, length_);
  for (std::int64_t index = charged_ - 1; index > 0; --index) {
    for (std::size_t output = 0; output < given_.outputs.size(); ++output)
      stage(index)[output] += stage(index - 1)[output] /= 2;
  }
}

void Stages::flood() {
  if (empty()) return;
  budget_.spend(std::ssize(ring_));
  charged_ = length_;
  for (std::size_t output = 0; output < given_.outputs.size(); ++output) {
    float sum = 0;
    for (std::int64_t index = 0; index < length_; ++index) sum += stage(index)[output];
    for (std::int64_t index = 0; index < length_; ++index)
      stage(index)[output] = sum / static_cast<float>(length_);
  }
}

void Stages::clear() {
  while (!empty()) shift_forward();
}

}  // namespace phic::simulate
