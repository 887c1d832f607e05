#include "compiler/capture/crossings.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace phic::capture {

CrossingFinder::CrossingFinder(const formats::Channel& channel, double low, double high)
    : cursor_(channel),
      low_(low),
      scale_(1 / (high - low)),
      from_(*cursor_.next()),
      to_(from_),
      is_high_(to_.value > std::midpoint(low, high)) {}

std::optional<Crossing> CrossingFinder::next() {
  while (true) {
    if (!std::exchange(repeats_segment_, false)) {
      const formats::Channel::Point* point = cursor_.next();
      if (point == nullptr) break;
      from_ = std::exchange(to_, *point);
    }
    if (const std::optional<Crossing> crossing = follow_segment()) return crossing;
  }
  if (std::exchange(furthest_, 0) < switching_share) return std::nullopt;
  is_high_ = !is_high_;
  return Crossing{is_high_, std::midpoint(first_middle_.value_or(last_middle_), last_middle_), leave_};
}

// Shares run from the level that the pin is at, so every edge is a rise.
std::optional<Crossing> CrossingFinder::follow_segment() {
  constexpr double start = 0.1;
  constexpr double end = 0.9;
  const double before = share(from_.value);
  const double now = share(to_.value);
  if (before < start && now < start) return std::nullopt;
  const auto time_at = [&](double level) {
    return std::lerp(from_.time, to_.time, (level - before) / (now - before));
  };
  if (before < start) leave_ = time_at(start);
  if (before <= 0.5 && now > 0.5) {
    last_middle_ = time_at(0.5);
    first_middle_ = first_middle_.value_or(last_middle_);
  }
  if (before > 0.5 && now <= 0.5) back_middle_ = time_at(0.5);
  furthest_ = std::max(furthest_, now);

  const bool is_back = now < 1 - switching_share;
  if (now < end && !(is_back && furthest_ >= switching_share)) {
    if (is_back) first_middle_.reset();
    return std::nullopt;
  }
  is_high_ = !is_high_;
  Crossing crossing{is_high_, std::midpoint(first_middle_.value_or(last_middle_), last_middle_), leave_};
  if (is_back) {
    crossing.turned_at = furthest_;
  } else {
    crossing.arrive = before < end ? time_at(end) : from_.time;
  }
  // The edge back is under way already, and may even end in this segment.
  repeats_segment_ = is_back;
  first_middle_ = is_back ? std::optional(back_middle_) : std::nullopt;
  last_middle_ = back_middle_;
  leave_.reset();
  furthest_ = 0;
  return crossing;
}

}  // namespace phic::capture
