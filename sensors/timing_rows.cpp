// Rows of switching characteristics, and general rules from edge to edge.
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "dsl/limits.hpp"
#include "sensors/edge_phrase.hpp"
#include "sensors/part_fields.hpp"
#include "sensors/sensor_rows.hpp"
#include "sensors/time_bounds.hpp"

namespace phic {
namespace {

bool is_running_row(const SensorRow& row) {
  const YamlNode* running = row.fields.find("running");
  return running != nullptr && read_flag(*running);
}

// One column of a switching row. Returns its fixed figures, and adds its other limits.
Range read_switching_column(const SensorRow& row, const SwitchingLimit& limit, const std::string& column,
                            Sensor& into) {
  const YamlNode* value = row.fields.find(column);
  if (value == nullptr) return {};
  const bool has_more_levels = row.part.find_pin(limit.pin)->levels.size() > 2;
  const auto edge = [&](Direction direction, Threshold at = {}) {
    return EdgeOf{limit.pin, direction, !has_more_levels ? "" : column == "twl" ? "low" : limit.level, at};
  };
  const bool is_width = column.starts_with("tw");
  const Direction first = column == "twl" ? Direction::falls : Direction::rises;
  const Direction second = column == "twl" ? Direction::rises : Direction::falls;
  const RelativeLimit pattern{
      .rule = is_width ? RuleId("pulse-width") : rules::edge_time,
      .time = is_width ? MeasuredTime{edge(first, limit.widths_at.value_or(Threshold::end())),
                                      edge(second, limit.widths_at.value_or(Threshold::start()))}
                       : MeasuredTime::of_edge(edge(column == "tr" ? first : second)),
      .period = edge(first),
      .running = is_running_row(row),
      .column = column,
      .speed = row.speed,
      .citation = row.citation};
  const TimeBounds bounds =
      read_time_bounds(time_fields(*value, column), pattern,
                       MeasuredTime{edge(Direction::rises), edge(Direction::falls)}, row.part);
  expect_not_negative(*value, column, bounds.fixed);
  for (const RelativeLimit& each : bounds.relative) {
    expect_not_negative(*value, column, each.range);
    into.relative_limits.push_back(each);
  }
  return bounds.fixed;
}

void add_switching_row(const SensorRow& row, Sensor& into) {
  const Fields& fields = row.fields;
  SwitchingLimit limit{.speed = row.speed, .citation = row.citation};
  if (const YamlNode* margin = fields.find("tf_below_tr")) {
    limit.fall_below_rise = read_quantity(*margin, dimension::time);
  }
  const auto has = [&](std::string_view key) { return fields.find(key) != nullptr; };
  if (!has("twh") && !has("twl") && !has("tr") && !has("tf") && !has("tf_below_tr")) {
    refuse(fields.span(), "this row has no twh, twl, tr or tf");
  }
  if (has("measured_at") && !has("twh") && !has("twl")) {
    refuse(fields.at("measured_at").span, "'measured_at' is only for twh and twl",
           "tr and tf are always from 10 % to 90 %, and 'width' is at 50 %");
  }
  for (const std::string& name : read_driven_pins(row.head, row.part)) {
    const SensorPin& pin = *row.part.find_pin(name);
    limit.pin = name;
    if (const YamlNode* top = fields.find("at")) {
      limit.level = read_level(*top, pin);
      if (limit.level == "low") refuse(top->span, "'at' names the top of a pulse", "twl limits the time low");
    }
    if (const YamlNode* threshold = fields.find("measured_at"))
      limit.widths_at = read_threshold(*threshold, pin);
    limit.high_width = read_switching_column(row, limit, "twh", into);
    limit.low_width = read_switching_column(row, limit, "twl", into);
    limit.rise = read_switching_column(row, limit, "tr", into);
    limit.fall = read_switching_column(row, limit, "tf", into);
    into.switching.push_back(limit);
  }
}

void add_duty_row(const SensorRow& row, Sensor& into) {
  const Range range = read_range(row.fields, dimension::number);
  for (const std::string_view key : {"min", "typ", "max"}) {
    const YamlNode* value = row.fields.find(key);
    if (value != nullptr && !value->text.ends_with('%'))
      refuse(value->span, "expected a share, such as '50 %'");
  }
  for (const std::optional<double>& share : {range.min, range.typ, range.max}) {
    if (share && (*share < 0 || *share > 1)) refuse(row.fields.span(), "a duty is from 0 % to 100 %");
  }
  for (const std::string& pin : read_clocks(row.head, row.part)) {
    const std::string level = row.part.find_pin(pin)->levels.size() > 2 ? "high" : "";
    const EdgeOf rise{pin, Direction::rises, level};
    into.relative_limits.push_back({.kind = RelativeLimit::Kind::duty,
                                    .rule = "pulse-width",
                                    .time = {rise, {pin, Direction::falls, level}},
                                    .other = MeasuredTime{rise, rise},
                                    .range = range,
                                    .period = rise,
                                    .running = is_running_row(row),
                                    .speed = row.speed,
                                    .citation = row.citation});
  }
}

PairLimit read_pair_limit(const SensorRow& row, const Range& range) {
  const std::vector<std::string> pins = read_clocks(row.head, row.part);
  if (pins.size() != 2) refuse(row.head.span, "expected two pins, as in '[H1, H2]'");
  return {pins[0], pins[1], range, row.speed, row.citation};
}

void add_overlap_row(const SensorRow& row, Sensor& into) {
  into.overlaps.push_back(read_pair_limit(row, read_range(row.fields, dimension::time)));
}

void add_cross_point_row(const SensorRow& row, Sensor& into) {
  into.cross_points.push_back(read_pair_limit(row, read_range(row.fields, dimension::voltage)));
}

void add_phase_match_row(const SensorRow& row, Sensor& into) {
  const YamlNode& within = row.fields.at("within");
  const Tolerance tolerance = read_tolerance(within, dimension::time);
  if (tolerance.is_share) refuse(within.span, "expected a time");
  into.phase_matches.push_back(read_pair_limit(row, {.max = tolerance.amount}));
}

// The end of a rule about edges: `during NAME`, which may also be a key.
std::string read_during(const SensorRow& row, EdgePhrase& phrase) {
  const YamlNode* name = row.fields.find("during");
  if (phrase.accept("during")) {
    if (name != nullptr) refuse(name->span, "this row says 'during' twice");
    name = &phrase.word();
  }
  phrase.expect_end();
  return name != nullptr ? read_name(*name) : "";
}

RelativeLimit read_limited_interval(const SensorRow& row) {
  EdgePhrase phrase(row.head, row.part, "expected two edges, as in 'RG falls to H1 rises'");
  const MeasuredTime time = phrase.interval();
  return {.time = time,
          .period = {time.from.pin, time.from.direction, time.from.level},
          .during = read_during(row, phrase),
          .citation = row.citation};
}

void add_interval_row(const SensorRow& row, Sensor& into) {
  RelativeLimit pattern = read_limited_interval(row);
  pattern.running = is_running_row(row);
  if (const YamlNode* rule = row.fields.find("rule")) {
    read_choice(*rule, {"timing", "frequency", "pulse-width"}, "rule");
    pattern.rule = RuleId::find(rule->text).value();
  }
  const auto [fixed, relative] = read_time_bounds(row.fields, pattern, std::nullopt, row.part);
  const MeasuredTime& time = pattern.time;
  const bool is_plain = relative.empty() && time.from.at == Threshold{} && time.to.at == Threshold{};
  const auto is_negative = [](const RelativeLimit& each) { return each.range.has_negative_bound(); };
  if (!is_plain && (fixed.has_negative_bound() || std::ranges::any_of(relative, is_negative))) {
    refuse(row.fields.span(),
           "an interval with a negative bound takes no threshold, no 'running' and no bound in terms of "
           "another time");
  }
  into.relative_limits.insert(into.relative_limits.end(), relative.begin(), relative.end());
  if (!fixed.min && !fixed.typ && !fixed.max) return;
  into.intervals.push_back({.from = time.from,
                            .to = time.to,
                            .range = fixed,
                            .during = pattern.during,
                            .rule = pattern.rule,
                            .citation = row.citation});
}

void add_equal_row(const SensorRow& row, Sensor& into) {
  RelativeLimit limit = read_limited_interval(row);
  limit.kind = RelativeLimit::Kind::equal;
  limit.rule = "pulse-width";
  if (const YamlNode* within = row.fields.find("within"))
    limit.range.max = read_positive(*within, dimension::time);
  if (const YamlNode* unless = row.fields.find("unless")) {
    EdgePhrase phrase(*unless, row.part, "expected an edge, as in 'ICG falls'");
    limit.unless = phrase.edge();
    phrase.expect_end();
  }
  into.relative_limits.push_back(std::move(limit));
}

Range read_edge_counts(const Fields& fields) {
  const auto count = [&](std::string_view key) -> std::optional<double> {
    const YamlNode* value = fields.find(key);
    if (value == nullptr) return std::nullopt;
    return static_cast<double>(read_count(*value, 0, limits::input_value));
  };
  const Range range{.min = count("min"), .max = count("max")};
  const std::optional<double> exactly = count("exactly");
  if (exactly.has_value() == (range.min || range.max)) {
    refuse(fields.span(), "a count has either 'exactly', or one or both of 'min' and 'max'");
  }
  if (range.min && range.max && *range.min > *range.max)
    refuse(fields.at("min").span, "min is above the max");
  return exactly ? Range{.min = exactly, .max = exactly} : range;
}

void add_count_row(const SensorRow& row, Sensor& into) {
  EdgePhrase phrase(row.head, row.part,
                    "expected three edges, as in 'H1 rises between V1 falls and V1 rises'");
  IntervalLimit limit{.counted = phrase.edge(), .citation = row.citation};
  phrase.expect("between");
  limit.from = phrase.edge();
  phrase.expect("and");
  limit.to = phrase.edge();
  limit.during = read_during(row, phrase);
  limit.range = read_edge_counts(row.fields);
  imply_levels(limit.from, limit.to, row.part);
  into.intervals.push_back(std::move(limit));
}

void add_steady_row(const SensorRow& row, Sensor& into) {
  EdgePhrase phrase(row.head, row.part,
                    "expected a level and an edge, as in 'H1 stays high while V1 switches'");
  const YamlNode& name = phrase.word();
  phrase.expect("stays");
  const YamlNode& level = phrase.word();
  phrase.expect("while");
  const SensorPin& pin = read_driven_pin(name, row.part);
  const EdgeOf moving = phrase.edge();
  if (moving.pin == pin.name) refuse(row.head.span, pin.name + " cannot stay still while it moves");
  const YamlNode* threshold = row.fields.find("measured_at");
  if (threshold != nullptr && read_threshold(*threshold, pin) != Threshold{})
    refuse(threshold->span, "'steady' is measured at 50 %, or else over the whole of both edges");
  into.steady.push_back({pin.name, read_level(level, pin), moving, read_during(row, phrase), row.citation,
                         threshold != nullptr});
}

void add_frequency_row(const SensorRow& row, Sensor& into) {
  if (read_clock(row.head, row.part).name != row.part.pixel_clock) {
    refuse(row.head.span, "only the pixel clock has a drive frequency",
           "name this pin in 'pixel_clock', or limit its period with an 'interval'");
  }
  const YamlNode* binning = row.fields.find("only_when_binning");
  into.frequencies.push_back({read_positive(row.fields.at("max"), dimension::frequency),
                              binning != nullptr && read_flag(*binning), row.citation});
}

}  // namespace

std::vector<SensorRowKind> timing_row_kinds() {
  return {
      {"switching",
       {"at", "twh", "twl", "tr", "tf", "tf_below_tr", "measured_at", "running"},
       true,
       add_switching_row},
      {"duty", {"min", "typ", "max", "running"}, true, add_duty_row},
      {"overlap", {"min", "typ", "max"}, true, add_overlap_row},
      {"cross_point", {"min", "typ", "max"}, true, add_cross_point_row},
      {"phase_match", {"within"}, true, add_phase_match_row},
      {"interval", {"min", "typ", "max", "rule", "during", "running"}, false, add_interval_row},
      {"equal", {"within", "unless", "during"}, false, add_equal_row},
      {"count", {"min", "max", "exactly", "during"}, false, add_count_row},
      {"steady", {"during", "measured_at"}, false, add_steady_row},
      {"frequency", {"max", "only_when_binning"}, false, add_frequency_row},
  };
}

}  // namespace phic
