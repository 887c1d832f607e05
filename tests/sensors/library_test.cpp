#include "sensors/library.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "dsl/diagnostic.hpp"

namespace phic {
namespace {

Sensor library_sensor(std::string_view name, const std::vector<OptionChoice>& choices = {}) {
  Sources sources;
  return load_sensor(sources, add_library_sensor(sources, name).value(), choices);
}

// "V1 V2 ...": the pins of a role that a design must connect, and that have these levels.
std::string pins_with(const Sensor& sensor, PinRole role, const std::vector<std::string>& levels) {
  std::string names;
  for (const SensorPin& pin : sensor.pins) {
    if (pin.role == role && pin.levels == levels && !pin.optional)
      names += (names.empty() ? "" : " ") + pin.name;
  }
  return names;
}

}  // namespace

TEST_CASE("every part of the library loads under its own name") {
  Sources sources;
  CHECK(library_sensor_names().size() == 10);
  for (const std::string& name : library_sensor_names()) {
    for (const Sensor& sensor : load_sensor_variants(sources, add_library_sensor(sources, name).value())) {
      CHECK(sensor.name == name);
    }
  }
  CHECK(library_driver_names().size() == 4);
  for (const std::string& name : library_driver_names()) {
    CHECK(load_driver(sources, add_library_driver(sources, name).value()).name == name);
  }
  CHECK(add_library_sensor(sources, "icx424Al"));
  CHECK_FALSE(add_library_sensor(sources, "CXD1267AN"));
  CHECK_FALSE(add_library_driver(sources, "ICX424AL"));
}

TEST_CASE("the ICX413AQ's substrate goes by both of its datasheet's names") {
  const Sensor sensor = library_sensor("ICX413AQ");
  CHECK(sensor.find_pin("VSUB") == sensor.find_pin("SUB"));
  CHECK(sensor.find_pin("φSUB") == sensor.find_pin("SUB"));
}

TEST_CASE("each sensor has the pins that designs are written against") {
  struct Pins {
    std::string sensor, two_levels, with_read, with_mid, rails;
  };
  for (const Pins& expected :
       std::vector<Pins>{{"ICX414AQ", "V1 H1 H2 RG SUB", "V2 V3", "", "VDD VL"},
                         {"ICX424AL", "V1 H1 H2 RG SUB", "V2 V3", "", "VDD VL"},
                         {"ICX419ALL", "V2 V4 H1 H2 RG SUB", "V1 V3", "", "VDD VL RD VDSUB"},
                         {"ICX413AQ", "V2 V4 H1A H1B H1C H2A H2B H2C LH RG SUB", "V1 V3", "", "VDD VL"},
                         {"ICX074AL", "V1 VHOLD VOG H1 H2 RG SUB", "V2 V3", "HHG1 HHG2", "VDD VL HIS"},
                         {"TCD1304", "M SH ICG", "", "", "VDD"},
                         {"TCD1254", "M SH ICG", "", "", "VDD"},
                         {"ILX511", "CLK ROG", "", "", "VDD"},
                         {"KAF-50100", "V1 V2 H1A H1B H1L H2 RG XG PFG FDG", "", "", "VDD VSS RD OG LOD"},
                         {"CCD290-99", "A1 A2 A3 A4 D1 D2 D3 D4 TGA TGD E1 E2 E3 G1 G2 G3 SWA SWD RGA RGD",
                          "", "", "OD RD OG DD SS"}}) {
    CAPTURE(expected.sensor);
    const Sensor sensor = library_sensor(expected.sensor);
    CHECK(pins_with(sensor, PinRole::clock, {"low", "high"}) == expected.two_levels);
    CHECK(pins_with(sensor, PinRole::clock, {"low", "high", "read"}) == expected.with_read);
    CHECK(pins_with(sensor, PinRole::clock, {"low", "mid", "high"}) == expected.with_mid);
    CHECK(pins_with(sensor, PinRole::rail, {}) == expected.rails);
  }
}

TEST_CASE("pins are found by their datasheet spellings, with either phi") {
  const Sensor sensor = library_sensor("ICX413AQ");
  for (const auto& [spelling, name] : std::map<std::string, std::string>{
           {"Vφ1", "V1"}, {"Vϕ4", "V4"}, {"φRG", "RG"}, {"ϕSUB", "SUB"}, {"LHφ", "LH"}, {"Hφ2C", "H2C"}}) {
    REQUIRE(sensor.find_pin(spelling) != nullptr);
    CHECK(sensor.find_pin(spelling)->name == name);
  }
  CHECK(sensor.find_pin("Vφ5") == nullptr);
}

TEST_CASE("a package's code means what that part's datasheet says") {
  CHECK(library_sensor("ICX414AQ").bias_code.value().volts.at("A5") == 5.5);
  CHECK(library_sensor("ICX414AQ").bias_code.value().volts.at("J9") == 12.9);
  CHECK(library_sensor("ICX074AL").bias_code.value().volts.at("A5") == 10.5);
  CHECK(library_sensor("ICX074AL").bias_code.value().volts.at("90") == 9);
  const BiasCode letters = library_sensor("ICX419ALL", {{"substrate", "external"}}).bias_code.value();
  double volts = 6;
  for (const char letter : std::string_view("EfGhJKLmNPQRSTUVW")) {
    CHECK(letters.volts.at({letter}) == volts);
    volts += 0.5;
  }
  CHECK_FALSE(library_sensor("ICX419ALL").bias_code);
  CHECK_FALSE(library_sensor("ICX424AL").bias_code);
}

TEST_CASE("an option that the part lacks is refused") {
  CHECK_THROWS_WITH_AS(library_sensor("ICX419ALL", {{"substrat", "external"}}),
                       "the ICX419ALL has no option 'substrat'", DesignError);
  CHECK_THROWS_WITH_AS(library_sensor("ICX419ALL", {{"substrate", "extern"}}),
                       "the option 'substrate' of the ICX419ALL has no value 'extern'", DesignError);
}

TEST_CASE("no level of a library driver has the inputs that float its output") {
  Sources sources;
  for (const std::string& name : library_driver_names()) {
    for (const auto& output : load_driver(sources, add_library_driver(sources, name).value()).outputs) {
      CHECK(std::ranges::count(output.states, std::vector{true, false}, &DriverChip::State::inputs) == 0);
    }
  }
}

}  // namespace phic
