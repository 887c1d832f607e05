#pragma once

#include <optional>

#include "compiler/formats/channel.hpp"

namespace phic::capture {

// An edge between two levels. Times are the file's.
struct Crossing {
  bool rises = false;
  double middle = 0;
  std::optional<double> leave;      // at 10 % of its way, unless it started further on
  std::optional<double> arrive;     // at 90 %, unless it turned back or the capture ended
  std::optional<double> turned_at;  // the share of its way
};

// Finds the edges of a channel of volts, on straight lines between its samples. An edge counts once it has
// gone 65 % of its way, so that noise and ringing make none.
class CrossingFinder {
 public:
  static constexpr double switching_share = 0.65;

  // The channel must have a sample.
  CrossingFinder(const formats::Channel& channel, double low, double high);

  // Before the edges that are still to come.
  bool is_high() const { return is_high_; }
  std::optional<Crossing> next();

 private:
  double share(float volts) const {
    return ((volts - low_) * scale_ - (is_high_ ? 1 : 0)) * (is_high_ ? -1 : 1);
  }
  std::optional<Crossing> follow_segment();

  formats::Channel::Cursor cursor_;
  double low_;
  double scale_;
  formats::Channel::Point from_;
  formats::Channel::Point to_;
  bool is_high_;
  bool repeats_segment_ = false;
  // Of the edge that is under way:
  std::optional<double> leave_;
  std::optional<double> first_middle_;
  double last_middle_ = 0;
  double back_middle_ = 0;
  double furthest_ = 0;
};

}  // namespace phic::capture
