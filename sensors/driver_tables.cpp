#include "sensors/driver_tables.hpp"

#include "sensors/part_fields.hpp"
#include "sensors/voltage_sum.hpp"

namespace phic {
namespace {

class DriverRowReader {
 public:
  explicit DriverRowReader(DriverChip& chip) : chip_(chip) {
    for (const DriverChip::Supply& supply : chip.supplies)
      supplies_.pins.push_back({.name = supply.name, .role = PinRole::rail});
  }

  void read(const YamlNode& row, const Citation& citation) {
    const YamlNode& kind = read_entries(row).front().key;
    read_choice(kind, {"supply", "rating", "frequency", "temperature", "unchecked"}, "kind of row");
    if (kind.text == "supply" || kind.text == "rating") {
      add_sums(Fields(row, {kind.text, "min", "max"}), kind.text, citation);
    } else if (kind.text == "frequency") {
      const Fields fields(row, {"frequency", "max"});
      read_choice(fields.at("frequency"), {"outputs"}, "subject of a frequency");
      chip_.frequencies.push_back({{.max = read_positive(fields.at("max"), dimension::frequency)}, citation});
    } else if (kind.text == "temperature") {
      const Fields fields(row, {"temperature", "min", "max"});
      read_choice(fields.at("temperature"), {"operating"}, "temperature");
      chip_.temperatures.push_back({read_range(fields, dimension::temperature), citation});
    } else {
      chip_.unchecked.push_back({read_text(Fields(row, {"unchecked"}).at("unchecked")), citation});
    }
  }

 private:
  void add_sums(const Fields& fields, const std::string& kind, const Citation& citation) {
    for (const YamlNode& written : read_items(fields.at(kind))) {
      const VoltageLimit sum = read_voltage_sum(written, supplies_);
      DriverChip::SupplyLimit limit{.rule = kind == "rating" ? rules::abs_max : rules::supply_range,
                                    .subject = sum.subject,
                                    .absolute = sum.absolute,
                                    .range = read_range(fields, dimension::voltage),
                                    .citation = citation};
      for (const VoltageLimit::Term& term : sum.terms) limit.weights.emplace_back(term.pin, term.weight);
      chip_.supply_limits.push_back(std::move(limit));
    }
  }

  DriverChip& chip_;
  Sensor supplies_;  // as pins, which is how a sum names them
};

}  // namespace

void read_driver_tables(const YamlNode& tables, DriverChip& chip) {
  DriverRowReader reader(chip);
  for (const auto& [title, table] : read_entries(tables)) {
    const std::string name = chip.name + " " + read_label(title);
    for (const auto& [row, limits] : read_entries(table)) {
      for (const YamlNode& limit : read_items(limits))
        reader.read(limit, {name, read_label(row), limit.span});
    }
  }
}

}  // namespace phic
