#include "backends/vcd/analog_changes.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/vcd/change_counter.hpp"
#include "backends/vcd/variables.hpp"
#include "compiler/load/pin_voltages.hpp"
#include "compiler/waveform/merge.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::vcd {
namespace {

struct VoltsPoint {
  Timestamp time = 0;
  double volts = 0;
};

double to_microvolt(double volts) { return std::round(volts * 1e6) / 1e6 + 0.0; }  // never -0

std::string volts_value(PinId pin, double volts) {
  return fmt::format("r{:.12g} {}\n", volts, volts_code(pin));
}

// The pin's corners in ticks [from, to), cut to the window, with a point at each end.
std::vector<VoltsPoint> volts_points(const Design& design, const load::PinModel& model,
                                     const VcdWindow& window, PinId pin, Ticks from, Ticks to) {
  const load::Polyline line = load::pin_voltages(model, window.played, design.idle(), pin, from, to);
  const double unit = window.base.unit_seconds();
  const Timestamp zero = window.base.timestamp(from);
  const auto point_at = [&](Timestamp time) {
    return VoltsPoint{time, to_microvolt(line.at(static_cast<double>(time - zero) * unit))};
  };
  const Timestamp last = std::min(window.base.timestamp(to), window.end);
  std::vector<VoltsPoint> points{point_at(std::max(zero, window.start))};
  for (const load::Polyline::Point& corner : line.points) {
    Timestamp time = zero + static_cast<Timestamp>(std::llround(corner.time / unit));
    if (time <= points.front().time) continue;
    time = std::max(time, points.back().time + 1);
    if (time < last) points.push_back({time, to_microvolt(corner.volts)});
  }
  points.push_back(point_at(last));
  return points;
}

// Prints the window one short batch after another, so that memory stays small.
class AnalogPrinter {
 public:
  AnalogPrinter(const Design& design, const VcdWindow& window, Ticks from)
      : design_(design),
        window_(window),
        model_(design, design.seconds(1)),
        pins_(analog_pins(design)),
        next_(from),
        printed_until_(design.pins.size(), window.start) {}

  bool done() const { return next_ == window_.end_tick; }
  Ticks next_tick() const { return next_; }

  std::string print_batch() {
    const Ticks from = next_;
    next_ = add_logic_changes(from);
    for (const PinId pin : pins_) add_volts(pin, volts_points(design_, model_, window_, pin, from, next_));
    if (done()) entries_.push_back({window_.end, ""});
    std::ranges::stable_sort(entries_, {}, &Entry::time);

    // What lies at the batch's end shares its timestamp with the next.
    const auto rest =
        done() ? entries_.end()
               : std::ranges::lower_bound(entries_, window_.base.timestamp(next_), {}, &Entry::time);
    std::string text;
    for (auto entry = entries_.begin(); entry != rest; ++entry) {
      if (entry == entries_.begin() || entry->time != entry[-1].time)
        text += fmt::format("#{}\n", entry->time);
      text += entry->values;
    }
    entries_.erase(entries_.begin(), rest);
    return text;
  }

 private:
  struct Entry {
    Timestamp time = 0;
    std::string values;
  };

  // Returns the tick at which the batch ends.
  Ticks add_logic_changes(Ticks from) {
    const Timestamp limit = std::min(window_.base.timestamp(from) + limits::analog_batch_time, window_.end);
    Ticks to = std::min(window_.base.tick_at(limit) + 1, window_.end_tick);
    Word before =
        design_.word(levels_at(window_.played, design_.idle(), std::max(from - 1, window_.first_tick)));
    std::size_t changes = 0;
    for_each_change(window_.played, design_.idle(), from, to, [&](Ticks tick, Levels levels) {
      if (changes++ == limits::analog_batch_changes) {
        to = tick;
        return false;
      }
      const Word word = design_.word(levels);
      if (word != before) {
        entries_.push_back({window_.base.timestamp(tick), vcd_line_values(design_, word, word ^ before)});
      }
      before = word;
      return true;
    });
    return to;
  }

  void add_volts(PinId pin, const std::vector<VoltsPoint>& points) {
    for (std::size_t index = 1; index < points.size(); ++index) {
      const VoltsPoint& from = points[index - 1];
      const VoltsPoint& to = points[index];
      if (from.volts == to.volts) continue;
      if (add_point(pin, from) && from.time + 1 < to.time) {
        // GTKWave drops a repeated value, and would draw the slope from the start of the flat part.
        add_point(pin, {from.time + 1,
                        std::lerp(from.volts, to.volts, 1 / static_cast<double>(to.time - from.time))});
      }
      add_point(pin, to);
    }
    if (done()) add_point(pin, points.back());
  }

  // False if the pin already has a value by then.
  bool add_point(PinId pin, const VoltsPoint& point) {
    if (point.time <= printed_until_[pin]) return false;
    printed_until_[pin] = point.time;
    entries_.push_back({point.time, volts_value(pin, point.volts)});
    return true;
  }

  const Design& design_;
  const VcdWindow& window_;
  load::PinModel model_;
  std::vector<PinId> pins_;
  Ticks next_;
  std::vector<Timestamp> printed_until_;
  std::vector<Entry> entries_;
};

double changes_between(const Design& design, const VcdWindow& window, Ticks from, Ticks to) {
  Graph graph;
  const Node* part = slice(graph, window.played, from, to);
  return static_cast<double>(
      ChangeCounter(design).of(part, levels_at(window.played, design.idle(), from)).values);
}

}  // namespace

std::string initial_volts(const Design& design, const VcdWindow& window) {
  const load::PinModel model(design, design.seconds(1));
  std::string text;
  for (const PinId pin : analog_pins(design)) {
    const auto points = volts_points(design, model, window, pin, window.first_tick, window.first_tick + 1);
    text += volts_value(pin, points.front().volts);
  }
  return text;
}

void write_analog_changes(const Design& design, const VcdWindow& window, const Sink& sink) {
  for (AnalogPrinter printer(design, window, window.first_tick); !printer.done();)
    sink(printer.print_batch());
}

double analog_changes_size(const Design& design, const VcdWindow& window) {
  constexpr Ticks samples = 3;
  double bytes = 0;
  double changes = 1;
  for (Ticks sample = 0; sample < samples; ++sample) {
    const Ticks from = window.first_tick + (window.end_tick - window.first_tick) / samples * sample;
    AnalogPrinter printer(design, window, from);
    bytes += static_cast<double>(printer.print_batch().size());
    changes += changes_between(design, window, from, printer.next_tick());
  }
  return bytes / changes * (changes_between(design, window, window.first_tick, window.end_tick) + 1);
}

}  // namespace phic::vcd
