#include "compiler/capture/volt_levels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "compiler/capture/crossings.hpp"

namespace phic::capture {
namespace {

constexpr double deviations_in_median = 0.6745;  // of the size of normal noise

// How much weight lies at each value.
class Histogram {
 public:
  Histogram(double least, double most)
      : least_(least), width_(std::max(most - least, 1e-9) / bins), weights_(bins + 1), sums_(bins + 1) {}

  void add(double value, double weight) {
    weights_[bin_of(value)] += weight;
    sums_[bin_of(value)] += weight * value;
  }
  // After the last add(), and before any question.
  void accumulate() {
    std::exclusive_scan(weights_.begin(), weights_.end(), weights_.begin(), 0.0);
    std::exclusive_scan(sums_.begin(), sums_.end(), sums_.begin(), 0.0);
  }

  double weight(double from, double to) const { return between(weights_, from, to); }
  double weight_near(double value, double reach) const { return weight(value - reach, value + reach); }
  double mean_near(double value, double reach) const {
    const double total = weight_near(value, reach);
    return total > 0 ? std::clamp(between(sums_, value - reach, value + reach) / total,
                                  value - reach - width_, value + reach + width_)
                     : value;
  }
  // The value in a range with the most weight within reach of it.
  double peak(double from, double to, double reach) const {
    double best = std::clamp(least_, from, to);
    double most = -1;
    for (std::size_t bin = bin_of(from); bin <= bin_of(to); ++bin) {
      const double value = least_ + (static_cast<double>(bin) + 0.5) * width_;
      const double near = weight(std::max(value - reach, from), std::min(value + reach, to));
      if (near > most) best = value;
      most = std::max(most, near);
    }
    return best;
  }
  // How far from a value half of the weight within reach of it lies.
  double half_width(double value, double reach) const {
    double width = 0;
    while (width < reach && 2 * weight_near(value, width) < weight_near(value, reach)) width += width_;
    return width;
  }

 private:
  static constexpr std::size_t bins = 8192;

  std::size_t bin_of(double value) const {
    return static_cast<std::size_t>(std::clamp((value - least_) / width_, 0.0, bins - 1.0));
  }
  double between(const std::vector<double>& totals, double from, double to) const {
    if (from > to || to < least_ || from > least_ + bins * width_) return 0;
    return totals[bin_of(to) + 1] - totals[bin_of(from)];
  }

  double least_;
  double width_;
  std::vector<double> weights_;
  std::vector<double> sums_;
};

// A level is where the pin spends its time, as in IEEE 181's histogram method.
class LevelFinder {
 public:
  LevelFinder(const formats::Channel& channel, const std::vector<double>& stated)
      : channel_(channel),
        stated_(stated),
        range_(static_cast<double>(channel.most) - channel.least),
        swing_(range_),
        times_(channel.least, channel.most),
        bends_(0, range_ / 4) {
    for (std::size_t level = 1; level < stated.size(); ++level) {
      if (const double step = stated[level] - stated[level - 1]; step > 0)
        swing_ = level == 1 ? step : std::min(swing_, step);
    }
  }

  VoltLevels find() {
    survey();
    if (stated_.size() > 2) find_near_stated();
    if (found_.levels.size() < 2) find_two();
    if (found_.levels.size() > 1 && !stated_.empty()) confirm_levels();
    return found_;
  }

 private:
  // Noise is what a sample departs from the line between its neighbours.
  void survey() {
    formats::Channel::Cursor cursor(channel_);
    formats::Channel::Point before;
    formats::Channel::Point last;
    double samples = 0;
    bool flickers = false;
    for (const formats::Channel::Point* next = nullptr; (next = cursor.next()) != nullptr;
         before = last, last = *next) {
      if (++samples < 2) continue;
      // A simulation has few points where a pin is flat, and its ramps are straight.
      times_.add(last.value, (next->time - last.time) / 2);
      times_.add(next->value, (next->time - last.time) / 2);
      if (samples < 3 || next->time <= before.time) continue;
      const double line =
          std::lerp(before.value, next->value, (last.time - before.time) / (next->time - before.time));
      bends_.add(std::abs(last.value - line), next->time - last.time);
      flickers = flickers || (before.value == next->value && last.value != next->value &&
                              std::abs(last.value - next->value) < 1.5F * channel_.least_change);
    }
    times_.accumulate();
    bends_.accumulate();
    if (channel_.sample_period == 0 && !flickers) return;
    // A few clean values show no steps, and then 8 bits are assumed.
    const double scale = std::max(range_, swing_);
    const bool shows_step = channel_.least_change < scale / (flickers ? 5 : 40);
    found_.step = shows_step ? channel_.least_change : range_ / 256;
    // Noise that is slower than the samples shows only in the width of a level.
    const double quick = bends_.half_width(0, range_) / deviations_in_median / std::sqrt(1.5);
    const double near = std::max(0.25 * std::min(range_, swing_), 2 * found_.step);
    const double usual = times_.peak(channel_.least, channel_.most, near / 4);
    const double centre = times_.mean_near(usual, near / 4);
    double width = near / 4;
    for (int pass = 0; pass < 4; ++pass)
      width = times_.half_width(centre, std::max(4 * width, 2 * found_.step)) / deviations_in_median;
    // Round tops widen a level too, but only on its inner side.
    const double outside = std::min(centre - channel_.least, channel_.most - centre);
    found_.noise = std::min({width, 4 * quick + found_.step, std::max(quick, outside / 2.5)});
    if (flickers) found_.noise = std::max(found_.noise, found_.step / 4);
    found_.peak_noise = found_.step / 2 + found_.noise * (1 + std::sqrt(2 * std::log(samples + 1)));
  }

  // A share of the swing, but no less than the noise.
  double reach(double share) const {
    return std::max({share * swing_, 1.5 * found_.step, 2.5 * found_.noise});
  }

  double level_in(double from, double to) const {
    const double rough = times_.peak(from, to, reach(0.03));
    double volts =
        times_.peak(std::max(from, rough - reach(0.03)), std::min(to, rough + reach(0.03)), reach(0.005));
    for (int pass = 0; pass < 3; ++pass) volts = times_.mean_near(volts, reach(0.005));
    return volts;
  }

  // Whether the pin stays there for longer than it takes to pass, on its way from another level.
  bool is_flat_at(double volts, double other) const {
    const double near = std::max(0.03 * std::abs(volts - other), found_.step + found_.noise);
    return times_.weight_near(volts, near) > 1.5 * times_.weight_near(std::lerp(volts, other, 0.25), near);
  }

  void find_near_stated() {
    for (std::size_t level = 0; level < stated_.size(); ++level) {
      const double from = level > 0 ? std::midpoint(stated_[level - 1], stated_[level]) : -HUGE_VAL;
      const double to =
          level + 1 < stated_.size() ? std::midpoint(stated_[level], stated_[level + 1]) : HUGE_VAL;
      if (times_.weight(from, to) <= 0) continue;
      const double volts = level_in(from, to);
      const double other = stated_[level > 0 ? level - 1 : 1];
      const bool is_flat = is_flat_at(volts, other);
      const bool is_apart = found_.levels.empty() || volts - found_.levels.back().volts > 0.25 * swing_;
      if (is_apart && (is_flat || times_.weight_near(stated_[level], 0.35 * swing_) > 0))
        found_.levels.push_back(
            {static_cast<Level>(level), volts, is_flat ? 0 : std::abs(volts - stated_[level])});
    }
  }

  void find_two() {
    const double first = level_in(channel_.least, channel_.most);
    const double apart = std::max({0.3 * std::min(range_, swing_), 2 * found_.peak_noise, 1e-3});
    const double below = times_.weight(-HUGE_VAL, first - apart);
    const double above = times_.weight(first + apart, HUGE_VAL);
    if (stated_.size() != 1 && below + above > 0) {
      const double second =
          below > above ? level_in(channel_.least, first - apart) : level_in(first + apart, channel_.most);
      const double swing = std::abs(second - first);
      const bool is_flat = is_flat_at(second, first);
      // Coupling makes spikes, where a swing that is too small still has flat tops.
      const bool has_tops = is_flat && 2 * times_.weight_near(second, reach(0.02)) > std::max(below, above);
      if (stated_.empty() ? swing > least_logic_swing : swing > (has_tops ? 0.05 : 0.4) * swing_) {
        const double doubt = is_flat ? 0 : std::abs(swing_ - swing);
        found_.levels = {{0, std::min(first, second), second < first ? doubt : 0},
                         {1, std::max(first, second), second < first ? 0 : doubt}};
        return;
      }
    }
    found_.levels = {{nearest_level(first), first}};
  }

  // Where the capture ends within an edge, the top of that is no level. A pin must turn back at one, or stay
  // there.
  bool is_settled(const VoltLevels::Found& level, const VoltLevels::Found& other) const {
    const auto [low, high] = std::minmax(level.volts, other.volts);
    CrossingFinder finder(channel_, low, high);
    double edges = 0;
    for (bool has_arrived = false; const std::optional<Crossing> edge = finder.next(); ++edges) {
      if (std::exchange(has_arrived, edge->rises == (level.volts == high))) return true;
    }
    const double passing =
        times_.weight(std::lerp(low, high, 0.15), std::lerp(low, high, 0.85)) / std::max(edges, 1.0);
    const double near = std::max({0.02 * (high - low), 1.5 * found_.step, 2.5 * found_.noise});
    return times_.weight_near(level.volts, near) > std::max(2 * passing, 3 * channel_.sample_period);
  }

  void confirm_levels() {
    std::vector<VoltLevels::Found>& levels = found_.levels;
    for (std::size_t index = 0; index < levels.size(); ++index)
      levels[index].is_measured = is_settled(levels[index], levels[index > 0 ? index - 1 : 1]);
    const auto known = std::ranges::find_if(levels, &VoltLevels::Found::is_measured);
    const double shift = known == levels.end() ? 0 : known->volts - stated_[known->level];
    std::vector<VoltLevels::Found> mended = levels;
    for (VoltLevels::Found& each : mended) {
      if (!each.is_measured) each = {each.level, stated_[each.level] + shift, 0, false};
    }
    const auto is_close = [](const auto& lower, const auto& upper) {
      return upper.volts - lower.volts < 1e-3;
    };
    if (std::ranges::adjacent_find(mended, is_close) == mended.end()) levels = mended;
  }

  Level nearest_level(double volts) const {
    if (stated_.empty()) return volts > 2 * least_logic_swing ? 1 : 0;
    const auto distance = [&](double each) { return std::abs(each - volts); };
    return static_cast<Level>(std::ranges::min_element(stated_, {}, distance) - stated_.begin());
  }

  static constexpr double least_logic_swing = 0.25;  // volts, as on one wire of LVDS

  const formats::Channel& channel_;
  const std::vector<double>& stated_;
  double range_;
  double swing_;  // the smallest between two of the board's levels, or else the range
  Histogram times_;
  Histogram bends_;
  VoltLevels found_;
};

}  // namespace

VoltLevels find_volt_levels(const formats::Channel& channel, const std::vector<double>& stated) {
  return LevelFinder(channel, stated).find();
}

}  // namespace phic::capture
