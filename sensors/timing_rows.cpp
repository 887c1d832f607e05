// Rows of switching characteristics, and general rules from edge to edge.
#include "dsl/limits.hpp"
#include "sensors/part_fields.hpp"
#include "sensors/sensor_rows.hpp"

namespace phic {
namespace {

void add_switching_row(const SensorRow& row, Sensor& into) {
  const Fields& fields = row.fields;
  SwitchingLimit limit{.high_width = read_times(fields, "twh"),
                       .low_width = read_times(fields, "twl"),
                       .rise = read_times(fields, "tr"),
                       .fall = read_times(fields, "tf"),
                       .speed = row.speed,
                       .citation = row.citation};
  if (const YamlNode* margin = fields.find("tf_below_tr")) {
    limit.fall_below_rise = read_quantity(*margin, dimension::time);
  }
  const auto has = [&](std::string_view key) { return fields.find(key) != nullptr; };
  if (!has("twh") && !has("twl") && !has("tr") && !has("tf") && !has("tf_below_tr")) {
    refuse(fields.span(), "this row has no twh, twl, tr or tf");
  }
  for (const std::string& pin : read_clocks(row.head, row.part)) {
    limit.pin = pin;
    if (const YamlNode* top = fields.find("at")) {
      limit.level = read_level(*top, *row.part.find_pin(pin));
      if (limit.level == "low") refuse(top->span, "'at' names the top of a pulse", "twl limits the time low");
    }
    into.switching.push_back(limit);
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

// `pin` is "V2" or "V2.read". A datasheet's spelling of a pin may have a dot of its own.
EdgeOf read_edge(const YamlNode& pin, const YamlNode& direction, const Sensor& part) {
  const std::size_t dot = part.find_pin(pin.text) != nullptr ? std::string::npos : pin.text.rfind('.');
  const SensorPin& clock = read_clock(part_of(pin, pin.text.substr(0, dot)), part);
  return {clock.name, static_cast<Direction>(read_choice(direction, {"rises", "falls", "switches"}, "edge")),
          dot == std::string::npos ? "" : read_level(part_of(pin, pin.text.substr(dot + 1)), clock)};
}

// A rule about edges, worded as in a design's `require`.
struct RuleWords {
  std::vector<YamlNode> words;
  std::string during;
};

// `length` is the number of words without `during NAME`.
RuleWords read_rule_words(const SensorRow& row, std::size_t length) {
  RuleWords rule{read_words(row.head)};
  const YamlNode* key = row.fields.find("during");
  if (key != nullptr) rule.during = read_name(*key);
  if (rule.words.size() == length + 2 && rule.words[length].text == "during") {
    if (key != nullptr) refuse(key->span, "this row says 'during' twice");
    rule.during = read_name(rule.words.back());
    rule.words.resize(length);
  }
  return rule;
}

void add_interval(IntervalLimit limit, const Sensor& part, Sensor& into) {
  if (part.find_pin(limit.from.pin)->levels.back() == "read") imply_level(limit.from, limit.to);
  if (part.find_pin(limit.to.pin)->levels.back() == "read") imply_level(limit.to, limit.from);
  into.intervals.push_back(std::move(limit));
}

void add_interval_row(const SensorRow& row, Sensor& into) {
  const auto [words, during] = read_rule_words(row, 5);
  if (words.size() != 5 || words[2].text != "to") {
    refuse(row.head.span, "expected two edges, as in 'RG falls to H1 rises'");
  }
  IntervalLimit limit{.from = read_edge(words[0], words[1], row.part),
                      .to = read_edge(words[3], words[4], row.part),
                      .range = read_range(row.fields, dimension::time),
                      .during = during,
                      .citation = row.citation};
  if (const YamlNode* rule = row.fields.find("rule")) {
    read_choice(*rule, {"timing", "frequency", "pulse-width"}, "rule");
    limit.rule = RuleId::find(rule->text).value();
  }
  add_interval(std::move(limit), row.part, into);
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
  const auto [words, during] = read_rule_words(row, 8);
  if (words.size() != 8 || words[2].text != "between" || words[5].text != "and") {
    refuse(row.head.span, "expected three edges, as in 'H1 rises between V1 falls and V1 rises'");
  }
  add_interval({.from = read_edge(words[3], words[4], row.part),
                .to = read_edge(words[6], words[7], row.part),
                .counted = read_edge(words[0], words[1], row.part),
                .range = read_edge_counts(row.fields),
                .during = during,
                .citation = row.citation},
               row.part, into);
}

void add_steady_row(const SensorRow& row, Sensor& into) {
  const auto [words, during] = read_rule_words(row, 6);
  if (words.size() != 6 || words[1].text != "stays" || words[3].text != "while") {
    refuse(row.head.span, "expected a level and an edge, as in 'H1 stays high while V1 switches'");
  }
  const SensorPin& pin = read_clock(words[0], row.part);
  const EdgeOf moving = read_edge(words[4], words[5], row.part);
  if (moving.pin == pin.name) refuse(row.head.span, pin.name + " cannot stay still while it moves");
  into.steady.push_back({pin.name, read_level(words[2], pin), moving, during, row.citation});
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
      {"switching", {"at", "twh", "twl", "tr", "tf", "tf_below_tr"}, true, add_switching_row},
      {"overlap", {"min", "typ", "max"}, true, add_overlap_row},
      {"cross_point", {"min", "typ", "max"}, true, add_cross_point_row},
      {"phase_match", {"within"}, true, add_phase_match_row},
      {"interval", {"min", "typ", "max", "rule", "during"}, false, add_interval_row},
      {"count", {"min", "max", "exactly", "during"}, false, add_count_row},
      {"steady", {"during"}, false, add_steady_row},
      {"frequency", {"max", "only_when_binning"}, false, add_frequency_row},
  };
}

}  // namespace phic
