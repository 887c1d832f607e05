#include "compiler/formats/channel.hpp"

#include <algorithm>

#include "compiler/limits.hpp"

namespace phic::formats {

void Channel::add(Point point) {
  const bool is_bit = point.value == 0 || point.value == 1;
  const std::size_t size = latest_.size();
  if (is_bit && size > 1 && latest_[size - 1].value == point.value &&
      latest_[size - 2].value == point.value) {
    latest_.back() = point;
    return;
  }
  has_unknown = has_unknown || std::isnan(point.value);
  if (!std::isnan(point.value)) {
    is_volts = is_volts || !is_bit;
    least = std::min(least, point.value);
    most = std::max(most, point.value);
    if (const float change = size > 0 ? std::abs(point.value - latest_.back().value) : 0; change > 0)
      least_change = std::min(least_change, change);
  }
  if (size == 0) first_ = point;
  if (size == limits::channel_points_in_memory) {
    if (!earlier_) earlier_.emplace();
    earlier_->append(latest_.data(), size * sizeof(Point));
    earlier_points_ += size;
    latest_.clear();
  }
  latest_.push_back(point);
}

bool Channel::Cursor::refill() {
  const Channel& channel = *channel_;
  if (loaded_ > channel.earlier_points_ || channel.is_empty()) return false;
  if (loaded_ == channel.earlier_points_) {
    points_ = channel.latest_;
  } else {
    points_.resize(limits::channel_points_in_memory);
    channel.earlier_->read(loaded_ * sizeof(Point), points_.data(), points_.size() * sizeof(Point));
  }
  loaded_ += points_.size();
  at_ = 0;
  for (Point& point : points_) point.time = channel.time_of(point);
  return true;
}

}  // namespace phic::formats
