#include "backends/pictures/draw/ruler.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/printable.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::draw {
namespace {

constexpr long double ruler_epsilon = 1e-6L;
constexpr std::size_t longest_unit_name = 12;

// The next of 1, 2, 5, 10 and so on.
long double round_number_from(long double least) {
  const long double decade = std::pow(10.0L, std::floor(std::log10(least)));
  for (const long double factor : {1.0L, 2.0L, 5.0L}) {
    if (factor * decade >= least) return factor * decade;
  }
  return 10 * decade;
}

std::string short_number(long double value) {
  std::string text = fmt::format("{:.2f}", std::max(value, 0.0L));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string unit_name(const TimeUnit& unit) { return printable(keep_first(unit.name, longest_unit_name)); }

}  // namespace

Ruler::Ruler(const View& view, const Axis& axis, double letter_width)
    : design_(*view.design), axis_(axis), letter_width_(letter_width) {
  constexpr double letters_apart = 9;
  const long double least = std::max(letters_apart * letter_width * axis.step, 1.0);
  std::vector<Unit> units;
  for (const TimeUnit& unit : design_.units) {
    const long double ticks = unit.seconds.to_double() / design_.seconds(1);
    const bool is_whole = ticks >= 1 && std::abs(ticks - std::round(ticks)) < ruler_epsilon;
    if (ticks > 0) units.push_back({unit_name(unit), is_whole ? std::round(ticks) : ticks});
  }
  std::ranges::stable_sort(units, {}, &Unit::ticks);

  fine_ = units.empty() ? Unit{"", 1 / design_.seconds(1)} : Unit{"tick", 1};
  for (const Unit& unit : units) {
    if (unit.ticks <= 3 * least) {
      fine_ = unit;
    } else if (unit.ticks < static_cast<long double>(view.to)) {
      coarse_ = unit;
    }
  }
  const long double count = round_number_from(least / fine_.ticks);
  pitch_ = fine_.ticks * (fine_.name.empty() ? count : std::max(count, 1.0L));
}

long double Ruler::coarse_count(long double tick) const {
  return coarse_.ticks > 0 ? std::floor((tick + ruler_epsilon) / coarse_.ticks) : 0;
}

std::vector<long double> Ruler::round_times(const Segment& segment) const {
  const auto next_from = [&](long double tick) {
    const long double base = coarse_count(tick) * coarse_.ticks;
    const long double next = base + std::ceil((tick - base) / pitch_ - ruler_epsilon) * pitch_;
    // The start of a coarse unit matters more than the last mark before it.
    return coarse_.ticks > 0 && next > base + coarse_.ticks - pitch_ * 0.7L ? base + coarse_.ticks : next;
  };
  std::vector<long double> times;
  const auto end = static_cast<long double>(segment.to);
  for (long double tick = next_from(static_cast<long double>(segment.from));
       tick < end - ruler_epsilon && static_cast<double>(times.size()) < segment.width;
       tick = next_from(tick + pitch_ / 4)) {
    times.push_back(tick);
  }
  if (times.empty()) times.push_back(static_cast<long double>(segment.from));
  return times;
}

std::string Ruler::seconds(long double tick) const {
  const int digits =
      static_cast<int>(std::log10(std::max(tick / pitch_, 1.0L))) + (fine_.name.empty() ? 3 : 2);
  return format_si(static_cast<double>(tick) * design_.seconds(1), "s", std::clamp(digits, 3, 15));
}

std::string Ruler::label(long double tick, bool in_full) const {
  if (fine_.name.empty()) return seconds(tick);
  const long double whole = coarse_count(tick);
  const std::string rest = short_number((tick - whole * coarse_.ticks) / fine_.ticks);
  if (coarse_.ticks == 0) return rest + " " + fine_.name;
  std::string coarse = short_number(whole) + " " + coarse_.name;
  if (rest == "0") return coarse;
  return fmt::format("{}+{} {}", in_full ? coarse + " " : "", rest, fine_.name);
}

std::vector<RulerMark> Ruler::marks() const {
  std::vector<RulerMark> marks;
  double free_from = 0;
  long double last_whole = -1;
  for (const Segment& segment : axis_.segments) {
    if (segment.is_break()) continue;
    for (const long double tick : round_times(segment)) {
      const double x =
          segment.x + static_cast<double>(tick - static_cast<long double>(segment.from)) / axis_.step;
      const bool is_new = coarse_count(tick) != last_whole;
      if (x < free_from && is_new && !marks.empty() && marks.back().label.starts_with('+')) {
        marks.pop_back();
      } else if (x < free_from) {
        continue;
      }
      RulerMark mark{x, label(tick, is_new), fine_.name.empty() ? "" : seconds(tick)};
      const std::size_t letters = std::max(display_width(mark.label), display_width(mark.seconds));
      free_from = x + static_cast<double>(letters + 1) * letter_width_;
      last_whole = coarse_count(tick);
      marks.push_back(std::move(mark));
    }
  }
  return marks;
}

std::string Ruler::edge_label(Ticks tick) const {
  const auto time = static_cast<long double>(tick);
  if (fine_.name.empty()) return seconds(time);
  const long double count = (time - coarse_count(time) * coarse_.ticks) / fine_.ticks;
  return std::abs(100 * count - std::round(100 * count)) < ruler_epsilon ? short_number(count) : "";
}

std::string duration_text(const Design& design, Ticks ticks) {
  std::string text = format_si(design.seconds(ticks), "s", 4);
  std::int64_t fewest = limits::ruler_count;
  for (const TimeUnit& unit : design.units) {
    const double count = design.seconds(ticks) / unit.seconds.to_double();
    if (count > 0.5 && count < static_cast<double>(fewest) && std::abs(count - std::round(count)) < 1e-9) {
      fewest = std::llround(count);
      text = fmt::format("{} {}", fewest, unit_name(unit));
    }
  }
  return text;
}

std::string break_text(const Design& design, const Segment& axis_break) {
  const std::int64_t passes = (axis_break.to - axis_break.from) / axis_break.period;
  const std::string each = duration_text(design, axis_break.period);
  if (each.starts_with("1 ")) return duration_text(design, axis_break.to - axis_break.from);
  return passes == 1 ? each : fmt::format("{} × {}", passes, each);
}

std::string breaks_text(const Design& design, const Axis& axis) {
  std::string text;
  for (const Segment& segment : axis.segments) {
    if (segment.is_break()) text += (text.empty() ? "" : ", ") + break_text(design, segment);
  }
  return text;
}

std::string level_text(const Pin& pin, Level level) {
  if (pin.is_signal) return pin.levels[level].name;
  return format_si(pin.levels[level].volts.value.nominal() + (pin.bias ? pin.bias->value.nominal() : 0), "V");
}

}  // namespace phic::pictures::draw
