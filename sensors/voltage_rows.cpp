// Rows of ratings, bias conditions, clock voltages and equivalent circuits.
#include <algorithm>

#include <fmt/core.h>

#include "sensors/part_fields.hpp"
#include "sensors/sensor_rows.hpp"
#include "sensors/voltage_sum.hpp"

namespace phic {
namespace {

std::optional<double> read_size(const Fields& fields, std::string_view key, Dimension dimension) {
  const YamlNode* value = fields.find(key);
  if (value == nullptr) return std::nullopt;
  const double size = read_quantity(*value, dimension);
  if (size < 0) refuse(value->span, fmt::format("{} cannot be negative", key));
  return size;
}

void add_rating_row(const SensorRow& row, Sensor& into) {
  Rating rating{.pins = read_pins(row.head, row.part),
                .against = read_pins(row.fields.at("against"), row.part),
                .range = read_range(row.fields, dimension::voltage),
                .citation = row.citation};
  for (const std::string& pin : rating.against) {
    if (std::ranges::count(rating.pins, pin) > 0) refuse(row.head.span, pin + " is rated against itself");
  }
  into.ratings.push_back(std::move(rating));
}

Rating::PulseException read_pulse_exception(const YamlNode& node, double steady_max) {
  const Fields fields(node, {"max", "width_under", "duty_under"});
  const Rating::PulseException exception{read_quantity(fields.at("max"), dimension::voltage),
                                         read_positive(fields.at("width_under"), dimension::time),
                                         read_positive(fields.at("duty_under"), dimension::number)};
  if (exception.ceiling <= steady_max) refuse(fields.at("max").span, "a pulse's max must be above the row's");
  if (!fields.at("duty_under").text.ends_with('%') || exception.duty > 1) {
    refuse(fields.at("duty_under").span, "expected a share of at most 100 %, such as '0.1 %'");
  }
  return exception;
}

void add_difference_row(const SensorRow& row, Sensor& into) {
  const double max = read_positive(row.fields.at("max"), dimension::voltage);
  Rating rating{.pins = read_pins(row.head, row.part), .range = {.max = max}, .citation = row.citation};
  if (rating.pins.size() < 2) refuse(row.head.span, "a difference needs at least two pins");
  if (const YamlNode* pulse = row.fields.find("pulse")) rating.exception = read_pulse_exception(*pulse, max);
  into.ratings.push_back(std::move(rating));
}

void add_voltage_limit(const SensorRow& row, RuleId rule, VoltageLimit limit, Sensor& into) {
  limit.rule = rule;
  limit.range = read_range(row.fields, dimension::voltage);
  limit.speed = row.speed;
  limit.citation = row.citation;
  if (const YamlNode* subject = row.fields.find("subject")) limit.subject = read_label(*subject);
  into.voltages.push_back(std::move(limit));
}

void add_supply_row(const SensorRow& row, Sensor& into) {
  for (const YamlNode& sum : read_items(row.head)) {
    add_voltage_limit(row, "supply-range", read_voltage_sum(sum, row.part), into);
  }
}

void add_level_row(const SensorRow& row, Sensor& into) {
  for (const YamlNode& sum : read_items(row.head)) {
    add_voltage_limit(row, "clock-level", read_voltage_sum(sum, row.part), into);
  }
}

void add_amplitude_row(const SensorRow& row, Sensor& into) {
  for (const std::string& pin : read_clocks(row.head, row.part)) {
    add_voltage_limit(row, "clock-level",
                      {.subject = "the amplitude of " + pin, .terms = {{1, pin, "high"}, {-1, pin, "low"}}},
                      into);
  }
}

template <ConnectionLimit::Kind kind>
void add_connection_row(const SensorRow& row, Sensor& into) {
  const YamlNode* coded = row.fields.find("only_with_code");
  for (const std::string& pin : read_pins(row.head, row.part)) {
    if (row.part.find_pin(pin)->role == PinRole::clock)
      refuse(row.head.span, pin + " is a clock, so it is driven");
    into.connections.push_back({kind, pin, coded != nullptr && read_flag(*coded), row.citation});
  }
}

void add_coupling_row(const SensorRow& row, Sensor& into) {
  CouplingLimit limit{.pins = read_clocks(row.head, row.part),
                      .above = read_size(row.fields, "above", dimension::voltage),
                      .below = read_size(row.fields, "below", dimension::voltage),
                      .overshoot = read_size(row.fields, "overshoot", dimension::voltage),
                      .ripple = read_size(row.fields, "ripple", dimension::voltage),
                      .citation = row.citation};
  for (const std::string& pin : limit.pins) {
    limit.level = read_level(row.fields.at("at"), *row.part.find_pin(pin));
  }
  if (!limit.above && !limit.below && !limit.overshoot && !limit.ripple)
    refuse(row.fields.span(), "this limit has no 'above', 'below', 'overshoot' or 'ripple'");
  into.couplings.push_back(std::move(limit));
}

void add_temperature_row(const SensorRow& row, Sensor& into) {
  const std::size_t kind = read_choice(row.head, {"operating", "performance", "storage"}, "temperature");
  const YamlNode* first = row.fields.find(row.fields.find("min") != nullptr ? "min" : "max");
  const bool is_kelvin = first != nullptr && read_text(*first).ends_with('K');
  Range range = read_range(row.fields, is_kelvin ? dimension::kelvin : dimension::temperature);
  for (std::optional<double>* bound : {&range.min, &range.max}) {
    if (is_kelvin && *bound) **bound -= kelvin_at_zero_celsius;
    if (*bound && **bound < -kelvin_at_zero_celsius)
      refuse(row.fields.at(bound == &range.min ? "min" : "max").span, "this is below absolute zero");
  }
  into.temperatures.push_back({static_cast<TemperatureLimit::Kind>(kind), range, row.citation});
}

void add_code_row(const SensorRow& row, Sensor& into) {
  if (into.bias_code) refuse(row.head.span, "a sensor can have only one code");
  BiasCode code{.pin = read_clock(row.head, row.part).name, .citation = row.citation};
  const YamlNode* tenths = row.fields.find("then_tenths");
  const bool has_tenths = tenths != nullptr && read_flag(*tenths);
  for (const auto& [key, value] : read_entries(row.fields.at("values"))) {
    const double volts = read_quantity(value, dimension::voltage);
    if (!has_tenths) code.volts[key.text] = volts;
    for (int tenth = 0; has_tenths && tenth < 10; ++tenth) {
      code.volts[key.text + std::to_string(tenth)] = (volts * 10 + tenth) / 10;
    }
  }
  if (const YamlNode* precision = row.fields.find("precision")) {
    const Tolerance tolerance = read_tolerance(*precision, dimension::voltage);
    (tolerance.is_share ? code.precision_share : code.precision_volts) = tolerance.amount;
  }
  into.bias_code = std::move(code);
}

bool has_branch(const Network& network, const std::string& pin) {
  return std::ranges::count(network.branches, pin, &Network::Branch::pin) > 0;
}

Network::Mutual read_mutual(const YamlEntry& entry, const Network& network, const Sensor& part) {
  const std::vector<YamlNode> words = read_words(entry.key);
  if (words.size() != 3 || words[1].text != "and") {
    refuse(entry.key.span, "expected two pins, as in 'V1 and V2'");
  }
  Network::Mutual mutual{read_clock(words[0], part).name, read_clock(words[2], part).name,
                         read_positive(entry.value, dimension::capacitance)};
  if (mutual.first == mutual.second || !has_branch(network, mutual.first) ||
      !has_branch(network, mutual.second)) {
    refuse(entry.key.span, "expected two different pins of this circuit");
  }
  for (const Network::Mutual& earlier : network.mutuals) {
    if (std::minmax(earlier.first, earlier.second) == std::minmax(mutual.first, mutual.second)) {
      refuse(entry.key.span, "the capacitance between these pins is given twice");
    }
  }
  return mutual;
}

void add_circuit_row(const SensorRow& row, Sensor& into) {
  Network network{.name = row.citation.row, .citation = row.citation};
  network.ground_resistance = read_size(row.fields, "ground_resistance", dimension::resistance).value_or(0);
  for (const auto& [key, value] : read_entries(row.head)) {
    const std::string& pin = read_clock(key, row.part).name;
    const auto has_pin = [&](const Network& each) { return has_branch(each, pin); };
    if (has_pin(network) || std::ranges::any_of(into.networks, has_pin)) {
      refuse(key.span, pin + " already has an equivalent circuit");
    }
    const Fields branch(value, {"resistance", "capacitance"});
    network.branches.push_back({pin, read_size(branch, "resistance", dimension::resistance).value_or(0),
                                read_positive(branch.at("capacitance"), dimension::capacitance)});
  }
  if (const YamlNode* between = row.fields.find("between")) {
    for (const YamlEntry& entry : read_entries(*between)) {
      network.mutuals.push_back(read_mutual(entry, network, row.part));
    }
  }
  into.networks.push_back(std::move(network));
}

}  // namespace

std::vector<SensorRowKind> voltage_row_kinds() {
  return {
      {"rating", {"against", "min", "max"}, false, add_rating_row, false},
      {"difference", {"max", "pulse"}, false, add_difference_row, false},
      {"supply", {"min", "typ", "max", "subject"}, true, add_supply_row},
      {"level", {"min", "typ", "max", "subject"}, true, add_level_row},
      {"amplitude", {"min", "typ", "max"}, true, add_amplitude_row},
      {"open", {"only_with_code"}, false, add_connection_row<ConnectionLimit::Kind::open>, false},
      {"grounded", {"only_with_code"}, false, add_connection_row<ConnectionLimit::Kind::grounded>, false},
      {"coupling", {"at", "above", "below", "overshoot", "ripple"}, false, add_coupling_row},
      {"temperature", {"min", "max"}, false, add_temperature_row},
      {"code", {"values", "then_tenths", "precision"}, false, add_code_row, false},
      {"circuit", {"between", "ground_resistance"}, false, add_circuit_row, false},
  };
}

}  // namespace phic
