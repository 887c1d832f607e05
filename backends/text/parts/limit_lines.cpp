#include "backends/text/parts/limit_lines.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::text::parts {
namespace {

// With every digit that a datasheet gives.
std::string datasheet_figure(double value, std::string_view unit) { return format_si(value, unit, 6); }

std::string threshold_in_words(const Threshold& threshold) {
  if (threshold == Threshold::start()) return "its start";
  if (threshold == Threshold::end()) return "its end";
  return datasheet_figure(threshold.value, threshold.kind == Threshold::Kind::volts ? "V" : "%");
}

std::string edge_in_words(const EdgeOf& edge) {
  constexpr std::array verbs{"rises", "falls", "switches"};
  return fmt::format("{}{}{} {}{}", edge.pin, edge.level.empty() ? "" : ".", edge.level,
                     verbs.at(static_cast<std::size_t>(edge.direction)),
                     edge.at == Threshold{} ? "" : " at " + threshold_in_words(edge.at));
}

std::string time_in_words(const MeasuredTime& time) {
  if (!time.is_edge) return fmt::format("{} to {}", edge_in_words(time.from), edge_in_words(time.to));
  return fmt::format("{}.{}", time.from.pin, time.from.direction == Direction::rises ? "tr" : "tf");
}

// What a bound is a share of. The pin's own period and width are not named by it, so that pins share a line.
std::string other_in_words(const RelativeLimit& row) {
  const MeasuredTime& other = *row.other;
  if (other == MeasuredTime{row.period, row.period}) return "the period";
  const bool is_own_width = row.time.is_edge && other.from == row.period &&
                            other.to == EdgeOf{row.period.pin, Direction::falls, row.period.level};
  return is_own_width ? "the width" : time_in_words(other);
}

std::string bound_in_words(const RelativeLimit& row) {
  if (!row.other) return range_in_words(row.range, "s");
  std::string text =
      fmt::format("at {} {} {}", row.range.min ? "least" : "most",
                  factor_words(row.range.min ? *row.range.min : *row.range.max), other_in_words(row));
  if (row.or_seconds)
    text += fmt::format(", or {} if that is {}", datasheet_figure(*row.or_seconds, "s"),
                        row.range.min ? "less" : "more");
  return text;
}

std::string during_in_words(const std::string& block) { return block.empty() ? "" : " during " + block; }

class LimitLister {
 public:
  explicit LimitLister(const Sensor& sensor) : sensor_(sensor) {}

  std::vector<LimitLine> list() {
    for (const Rating& rating : sensor_.ratings) add_rating(rating);
    for (const VoltageLimit& row : sensor_.voltages)
      add_range(row.citation, row.subject, row.range, "V", row.speed);
    for (const ConnectionLimit& row : sensor_.connections) add_connection(row);
    for (const SwitchingLimit& row : sensor_.switching) add_switching(row);
    add_pairs(sensor_.overlaps, "overlap", "s");
    add_pairs(sensor_.cross_points, "cross point", "V");
    add_pairs(sensor_.phase_matches, "offset", "s");
    add_edge_rules();
    for (const RelativeLimit& row : sensor_.relative_limits) add_relative(row);
    add_conditions();
    for (const CouplingLimit& row : sensor_.couplings) add_coupling(row);
    if (sensor_.bias_code) add_code(*sensor_.bias_code);
    for (const Network& network : sensor_.networks) add_network(network);
    for (const UncheckedRow& row : sensor_.unchecked) lines_.push_back({row.citation, "", row.reason, false});
    for (LimitLine& line : lines_) {
      for (const RailCondition& condition : line.citation.conditions)
        line.text += fmt::format(", if {} is {}", condition.rail, condition.words());
    }
    return std::move(lines_);
  }

 private:
  void add_range(const Citation& citation, std::string subject, const Range& range, std::string_view unit,
                 Speed speed = {}) {
    add_line(citation, std::move(subject), range_in_words(range, unit), speed);
  }

  void add_line(const Citation& citation, std::string subject, std::string text, Speed speed) {
    if (text.empty()) return;
    const std::string frequency = speed ? datasheet_figure(*speed, "Hz") : "";
    if ((citation.table + citation.row).find(frequency) == std::string::npos) text += ", at " + frequency;
    lines_.push_back({citation, std::move(subject), std::move(text)});
  }

  // Takes out the pins whose voltage no design gives, and says so.
  std::vector<std::string> known_pins(const std::vector<std::string>& pins, const Citation& citation) {
    std::vector<std::string> known;
    std::vector<std::string> unknown;
    for (const std::string& pin : pins) {
      (sensor_.find_pin(pin)->role == PinRole::other ? unknown : known).push_back(pin);
    }
    if (!unknown.empty()) {
      lines_.push_back(
          {citation, "", "a design does not give the voltage of " + join_words(unknown, "or"), false});
    }
    return known;
  }

  void add_rating(const Rating& rating) {
    const std::vector<std::string> pins = known_pins(rating.pins, rating.citation);
    const std::vector<std::string> against = known_pins(rating.against, rating.citation);
    if (!rating.against.empty() && !pins.empty() && !against.empty()) {
      add_range(rating.citation, fmt::format("{} against {}", join_words(pins), join_words(against)),
                rating.range, "V");
    }
    if (!rating.against.empty() || pins.size() < 2) return;
    add_range(rating.citation, "between " + join_words(pins), rating.range, "V");
    if (const auto& pulse = rating.exception) {
      lines_.push_back(
          {rating.citation, "in a pulse",
           fmt::format("at most {}, for under {} and under {} of the cycle",
                       datasheet_figure(pulse->ceiling, "V"), datasheet_figure(pulse->width, "s"),
                       datasheet_figure(pulse->duty, "%"))});
    }
  }

  void add_switching(const SwitchingLimit& row) {
    const std::string pin = row.level == "high" ? row.pin : fmt::format("{}.{}", row.pin, row.level);
    const auto add = [&](std::string_view figure, const Range& range) {
      const std::size_t before = lines_.size();
      add_range(row.citation, pin, range, "s", row.speed);
      if (lines_.size() > before) lines_.back().text.insert(0, fmt::format("{} ", figure));
    };
    const std::string threshold = row.widths_at ? " at " + threshold_in_words(*row.widths_at) : "";
    add("twh" + threshold, row.high_width);
    add("twl" + threshold, row.low_width);
    add("tr", row.rise);
    add("tf", row.fall);
    add("tr - tf", {.max = row.fall_below_rise});
  }

  void add_pairs(const std::vector<PairLimit>& rows, std::string_view what, std::string_view unit) {
    for (const PairLimit& row : rows) {
      add_range(row.citation, fmt::format("the {} of {} with {}", what, row.first, row.second), row.range,
                unit, row.speed);
    }
  }

  void add_connection(const ConnectionLimit& row) {
    lines_.push_back(
        {row.citation, row.pin,
         fmt::format("{}{}", row.kind == ConnectionLimit::Kind::open ? "open, with no rail" : "at 0 V",
                     row.only_with_code ? ", if the design gives the package's code" : "")});
  }

  void add_edge_rules() {
    for (const IntervalLimit& row : sensor_.intervals) {
      const std::string from = edge_in_words(row.from);
      const std::string to = edge_in_words(row.to) + during_in_words(row.during);
      add_range(row.citation,
                row.counted ? fmt::format("{} between {} and {}", edge_in_words(*row.counted), from, to)
                            : fmt::format("{} to {}", from, to),
                row.range, row.counted ? "" : "s");
    }
    for (const SteadyLimit& row : sensor_.steady) {
      lines_.push_back({row.citation, "",
                        fmt::format("{} stays {} while {}{}", row.pin, row.level, edge_in_words(row.moving),
                                    during_in_words(row.during))});
    }
  }

  void add_relative(const RelativeLimit& row) {
    std::string subject = time_in_words(row.time) + during_in_words(row.during);
    std::string text;
    if (row.kind == RelativeLimit::Kind::duty) {
      subject = row.period.pin;
      text = "duty " + range_in_words(row.range, "%");
    } else if (row.kind == RelativeLimit::Kind::equal) {
      text = "as long as the time before";
      if (row.range.max) text += ", within " + datasheet_figure(*row.range.max, "s");
      if (row.unless) text += fmt::format(", unless {} in it", edge_in_words(*row.unless));
    } else if (row.column.empty()) {
      text = bound_in_words(row);
    } else {
      const EdgeOf& first = row.time.from;
      subject = first.level == "mid" || first.level == "read" ? first.pin + "." + first.level : first.pin;
      const bool is_usual =
          row.time.is_edge || (first.at == Threshold::end() && row.time.to.at == Threshold::start());
      text = fmt::format("{}{} {}", row.column, is_usual ? "" : " at " + threshold_in_words(first.at),
                         bound_in_words(row));
    }
    if (row.typical) text += ", typ " + datasheet_figure(*row.typical, "s");
    if (row.running) text += ", but not in a pause";
    add_line(row.citation, std::move(subject), std::move(text), row.speed);
  }

  void add_conditions() {
    for (const FrequencyLimit& row : sensor_.frequencies) {
      add_range(row.citation,
                sensor_.pixel_clock + (row.only_when_binning ? ", in a mode that sums rows" : ""),
                {.max = row.max}, "Hz");
    }
    for (const TemperatureLimit& row : sensor_.temperatures) {
      const std::string range = range_in_words(row.range, "°C");
      const bool in_use = row.kind != TemperatureLimit::Kind::storage;
      lines_.push_back({row.citation, "",
                        in_use ? range : range + "; a design gives only the temperature in use", in_use});
    }
  }

  void add_coupling(const CouplingLimit& row) {
    const auto add = [&](std::string_view side, std::optional<double> most) {
      add_range(row.citation, fmt::format("{}, pushed {} {}", join_words(row.pins), side, row.level),
                {.max = most}, "V");
    };
    add("above", row.above);
    add("below", row.below);
    for (const auto& [kind, most] :
         {std::pair("overshoot", row.overshoot), std::pair("ripple", row.ripple)}) {
      if (!most) continue;
      lines_.push_back({row.citation, "",
                        fmt::format("the {} of {} at {} is {}; only a capture of volts shows it", kind,
                                    join_words(row.pins), row.level, range_in_words({.max = most}, "V")),
                        false});
    }
  }

  void add_code(const BiasCode& code) {
    constexpr std::size_t codes_in_a_line = 5;
    const bool is_share = code.precision_share > 0;
    const double precision = is_share ? code.precision_share : code.precision_volts;
    lines_.push_back({code.citation, "the bias of " + code.pin,
                      precision > 0
                          ? "the package's code +- " + datasheet_figure(precision, is_share ? "%" : "V")
                          : "the package's code; no precision is stated"});
    std::vector<std::pair<double, std::string>> by_volts;
    for (const auto& [name, volts] : code.volts) by_volts.emplace_back(volts, name);
    std::ranges::sort(by_volts);
    for (std::size_t i = 0; i < by_volts.size(); ++i) {
      if (i % codes_in_a_line == 0) lines_.push_back({code.citation});
      lines_.back().text += fmt::format("{}\"{}\" {}", i % codes_in_a_line == 0 ? "" : ", ",
                                        by_volts[i].second, datasheet_figure(by_volts[i].first, "V"));
    }
  }

  void add_network(const Network& network) {
    for (const Network::Branch& branch : network.branches) {
      std::string text = datasheet_figure(branch.capacitance, "F");
      if (branch.resistance > 0) text += " behind " + datasheet_figure(branch.resistance, "ohm");
      lines_.push_back({network.citation, branch.pin, text});
    }
    for (const Network::Mutual& mutual : network.mutuals) {
      lines_.push_back({network.citation, fmt::format("{} to {}", mutual.first, mutual.second),
                        datasheet_figure(mutual.capacitance, "F")});
    }
    if (network.ground_resistance > 0) {
      lines_.push_back({network.citation, "to ground", datasheet_figure(network.ground_resistance, "ohm")});
    }
  }

  const Sensor& sensor_;
  std::vector<LimitLine> lines_;
};

}  // namespace

std::vector<LimitLine> limit_lines(const Sensor& sensor) { return LimitLister(sensor).list(); }

std::string range_in_words(const Range& range, std::string_view unit) {
  std::string text;
  if (range.min && range.max) {
    text = datasheet_figure(*range.min, unit);
    if (*range.max != *range.min) text += " to " + datasheet_figure(*range.max, unit);
  } else if (range.min) {
    text = "at least " + datasheet_figure(*range.min, unit);
  } else if (range.max) {
    text = "at most " + datasheet_figure(*range.max, unit);
  }
  if (range.typ) text += (text.empty() ? "typ " : ", typ ") + datasheet_figure(*range.typ, unit);
  return text;
}

}  // namespace phic::text::parts
