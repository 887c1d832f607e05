#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/text/parts/part_text.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/text_file.hpp"
#include "sensors/library.hpp"
#include "tests/support/tools.hpp"

namespace phic {
namespace {

using test::replaced;

const std::string small_sensor = R"(format: 1
sensor: "PART"
options:
  bias: {values: [inside, outside]}
pins:
  V1: {role: clock, levels: [low, high, read], spellings: Vφ1}
  V2: {role: clock}
  VDD: {role: rail}
  GND: {role: ground}
  OUT: {role: other}
pixel_clock: V1
speeds: [20 MHz, 10 MHz]
tables:
  Ratings:
    V1 - GND: {rating: Vφ1, against: GND, min: -0.3 V, max: +16 V}
    between: {difference: [V1, V2], max: 15 V, pulse: {max: 24 V, width_under: 10 µs, duty_under: 0.1 %}}
  Levels:
    supply: {supply: VDD, typ: 15 V ± 3 %}
    match: {level: V1.high - (V2.low + 3 * VDD)/2, max: 1 V}
    outside: {supply: V2.bias, min: 6 V, when: {bias: outside}}
  Fast:
    when: {speed: 20 MHz}
    clock: {switching: [V1, V2], twh: {min: 10 ns}}
  General:
    lead: {interval: V1 falls to V2 rises, min: 5 ns}
    still: {steady: V1 stays high while V2 switches}
    load: {circuit: {V1: {resistance: 10 Ω, capacitance: 1 nF}}}
)";

const std::string small_driver = R"(format: 1
driver: CHIP
supplies: {VH: {max: 15 V}, VL: unknown}
outputs:
  clocks:
    pins: {A: XA, B: XB}
    levels:
      VL: {inputs: 1}
      VH: {inputs: 0, rise: {min: 10 ns, max: 20 ns}}
    resistance: 20 ohm
)";

Sensor sensor_from(const std::string& text) {
  Sources sources;
  return load_sensor(sources, sources.add("part.yaml", text));
}

std::string listing_of(const std::string& bytes) {
  Sources sources;
  return text::parts::sensor_text(
      load_sensor_variants(sources, sources.add("part.yaml", decode_text(bytes))));
}

// "LINE:COLUMN: message; help".
std::string fault_in(const std::string& text, bool is_driver = false) {
  Sources sources;
  const FileId file = sources.add("part.yaml", text);
  try {
    is_driver ? void(load_driver(sources, file)) : void(load_sensor(sources, file));
  } catch (const DesignError& error) {
    const Diagnostic& found = error.diagnostic;
    CHECK(found.rule == "sensor-file");
    const Position at = sources.position(file, found.span.begin);
    return fmt::format("{}:{}: {}; {}", at.line, at.column, found.message, found.help);
  }
  return "no fault";
}

struct FileFault {
  std::string from, to, start;
};

void check_faults(const std::string& clean, const std::vector<FileFault>& faults) {
  for (const FileFault& fault : faults) {
    const std::string found = fault_in(replaced(clean, fault.from, fault.to), clean == small_driver);
    CAPTURE(found);
    CHECK(found.substr(0, fault.start.size()) == fault.start);
  }
}

}  // namespace

TEST_CASE("a sensor file's values reach the model") {
  const Sensor sensor = sensor_from(small_sensor);
  CHECK(sensor.speeds == std::vector{10e6, 20e6});
  CHECK(sensor.switching.at(1).speed == sensor.speeds[1]);
  CHECK(sensor.ratings.at(0).pins == std::vector<std::string>{"V1"});
  CHECK(sensor.ratings.at(0).range.max == 16);
  CHECK(sensor.ratings.at(1).exception.value().duty == 0.001);
  REQUIRE(sensor.voltages.size() == 2);
  CHECK(sensor.voltages[0].range.min.value() == doctest::Approx(14.55));
  CHECK(sensor.voltages[0].range.max.value() == doctest::Approx(15.45));
  CHECK(sensor.voltages[1].citation.table == "Levels");
  CHECK(sensor.voltages[1].citation.row == "match");
  std::string terms;
  for (const auto& term : sensor.voltages[1].terms)
    terms += fmt::format("{} {}.{};", term.weight, term.pin, term.level);
  CHECK(terms == "1 V1.high;-0.5 V2.low;-1.5 VDD.;");
  CHECK(sensor.intervals.at(0).from.direction == Direction::falls);
  CHECK(sensor.steady.at(0).moving.direction == Direction::switches);
}

TEST_CASE("a sum of voltages may name any pin, in any spelling") {
  const auto terms_of = [](const std::string& sum) {
    std::string text = replaced(small_sensor, "V1.high - (V2.low + 3 * VDD)/2", "\"" + sum + "\"");
    text = replaced(text, "  GND:", "  not: {role: rail, spellings: \"V_{L}'\"}\n  GND:");
    const VoltageLimit limit = sensor_from(text).voltages.at(1);
    std::string terms = limit.absolute ? "abs " : "";
    for (const auto& term : limit.terms) terms += fmt::format("{} {}.{};", term.weight, term.pin, term.level);
    return terms;
  };
  CHECK(terms_of("-not + GND") == "-1 not.;");
  CHECK(terms_of("abs(V_{L}' - Vφ1 . read)") == "abs 1 not.;-1 V1.read;");
  CHECK(terms_of("50%*V2.bias-2.5e1*(VDD)/100") == "0.5 V2.bias;-0.25 VDD.;");
  CHECK(terms_of("VDD - VDD") == "0 VDD.;");
  CHECK(terms_of(std::string(98, '(') + "VDD" + std::string(98, ')')) == "1 VDD.;");
}

TEST_CASE("text pasted from a PDF or saved by another editor reads as the clean file does") {
  const std::string clean = listing_of(small_sensor);
  const std::vector<std::pair<std::string, std::string>> respellings{
      {"µ", "μ"},
      {"µ", "u"},
      {"\u03A9", "\u2126"},
      {"φ", "ϕ"},
      {"-", "−"},
      {"-", "–"},
      {"±", "+-"},
      {" ", "\u00A0"},
      {" V", "\u202FV"},
      {"\"PART\"", "“PART”"},
      {"\"PART\"", "‘PART’"},
      {"  ", "\t"},
      {": ", ":\t"},
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", " # 注意 it's \"\n"},
      {"format", "\uFEFFformat"},
      {"format", "---\nformat"},
      {"}}}\n", "}}}"},
  };
  for (const auto& respelling : respellings) {
    CAPTURE(respelling.second);
    CHECK(listing_of(replaced(small_sensor, respelling.first, respelling.second)) == clean);
  }
  const std::string faulty = replaced(small_sensor, "max: +16", "mx: +16");
  CHECK(fault_in(replaced(replaced(faulty, " ", "\u00A0"), "-", "−")) == fault_in(faulty));
}

TEST_CASE("YAML that could hide a limit is refused at its line") {
  check_faults(
      small_sensor,
      {{"max: +16", "mx: +16", "15:56: unknown key: 'mx'; did you mean 'max'?"},
       {"max: +16", "min: +16", "15:56: the key 'min' is given twice"},
       {"    match:", "    supply:", "19:5: the key 'supply' is given twice"},
       {"V2: {role", "V2: &a {role", "7:7: YAML anchors and aliases are not allowed"},
       {"{role: rail}", "*a", "8:8: YAML anchors and aliases are not allowed"},
       {"{role: rail}", "{<<: {role: rail}}", "8:9: unknown key: '<<'"},
       {"role: rail", "role: !!str rail", "8:15: YAML tags are not allowed"},
       {"tables:", "---\ntables:", "13:1: a second YAML document starts here"},
       {"\"PART\"", "\"PART", "2:9: this quote is not closed on its line"},
       {"\"PART\"", "\"PART\nname: \"x\"", "2:9: this quote is not closed on its line"},
       {"still: {", "still: {'", "26:13: this quote is not closed on its line"},
       {"V2: {role: clock}", "V2: {role: clock", "7:7: this '{' is not closed"},
       {"10 MHz]", "10 MHz", "12:9: this '[' is not closed"},
       {"-0.3 V", "-0,3 V", "15:51: '3 V' has no value; a colon needs a space after it, and a comma ends"},
       {"max: +16 V", "max: ", "15:56: 'max' has no value"},
       {"  Fast:", "\x04  Fast:", "21:1: the file holds the control character 4"},
       {"  VDD: {", "   VDD: {", "8:4: this is not valid YAML"},
       {"  VDD: {", "\tVDD: {",
        "8:2: this is not valid YAML: end of map not found; the file indents with tabs"},
       {"format: 1", "format: 2", "1:9: this version of phic reads format 1, not '2'"},
       {"format: 1\n", "", "1:1: this is not a sensor file: it has no key 'format'"}});
}

TEST_CASE("a sensor file checks itself") {
  check_faults(
      small_sensor,
      {{"against: GND", "against: GDN", "15:38: unknown pin: 'GDN'; did you mean 'GND'?"},
       {"against: GND", "against: V1", "15:24: V1 is rated against itself"},
       {"against: GND, ", "", "15:5: the key 'against' is missing here"},
       {", min: -0.3 V, max: +16 V", "", "15:5: this limit has no min, typ or max"},
       {"-0.3 V", "17 V", "15:48: min is '17 V', which is above the max of '+16 V'"},
       {"-0.3 V", "3 ns", "15:48: expected a voltage"},
       {"-0.3 V", "3", "15:48: expected a voltage"},
       {"{rating:", "{ratng:",
        "15:16: a row starts with its kind, and 'ratng' is not one; did you mean 'rating'?"},
       {"[V1, V2], max", "[V1, Vφ1], max", "16:32: V1 is listed twice"},
       {"max: 24 V", "max: 14 V", "16:61: a pulse's max must be above the row's"},
       {"0.1 %", "0.1", "16:99: expected a share of at most 100 %"},
       {"V2.low", "V2.read", "19:20: unknown level of V2: 'read'; expected low or high"},
       {"V2.low", "V2", "19:20: expected a level, as in 'V2.high'"},
       {"3 * VDD", "OUT", "19:20: no design gives the voltage of OUT"},
       {"VDD)/2", "VDD/2", "19:20: expected `)`"},
       {"VDD)/2", "VDD)/0", "19:20: division by zero"},
       {"3 * VDD", "VDD * VDD", "19:20: this is not a sum of voltages"},
       {"3 * VDD", "3", "19:20: this is not a sum of voltages"},
       {"3 * VDD", "abs(VDD)", "19:20: this is not a sum of voltages"},
       {"3 * VDD", "V1", "19:20: expected a level, as in 'V1.high'"},
       {"VDD)/2", "VDD)//2", "19:20: expected a value"},
       {"V2.bias", "V3.bias", "20:23: unknown pin: 'V3'"},  // in a row that the default option leaves out
       {"{bias: outside}", "{bias: outsde}",
        "20:55: unknown value of bias: 'outsde'; did you mean 'outside'?"},
       {"{speed: 20 MHz}", "{speed: 21 MHz}", "22:19: '21 MHz' is not one of the sensor's 'speeds'"},
       {"min: 5 ns}", "min: 5 ns, when: {speed: 10 MHz}}",
        "25:5: a row of the kind 'interval' cannot depend"},
       {"switching: [V1, V2]", "switching: [V1, GND]", "23:29: GND is not a clock pin"},
       {"{min: 10 ns}", "10 ns", "23:39: twh does not say whether it is a min, a typ or a max"},
       {"{min: 10 ns}", "{min: -10 ns}", "23:34: twh cannot be negative"},
       {"falls to", "drops to", "25:22: unknown edge: 'drops'"},
       {"stays high", "is high", "26:21: expected a level and an edge"},
       {"1 nF}}", "1 nF}}, between: {V1 and V2: 1 pF}", "27:76: expected two different pins of this circuit"},
       {"[low, high, read]", "[low, read, high]", "6:41: levels go in the order"},
       {"[low, high, read]", "[low, read]", "6:21: every clock has the levels low and high"},
       {"V2: {role: clock}", "V2: {role: clock, spellings: V1}", "7:32: 'V1' already means the pin V1"},
       {"{role: rail}", "{role: rail, ac_coupled: true}", "8:33: 'ac_coupled' is only for a clock"},
       {"  OUT:", "  V OUT:", "10:3: 'V OUT' is not a name"},
       {"pixel_clock: V1\n", "", "11:1: speeds need a 'pixel_clock'"}});
}

TEST_CASE("a file that is no sensor file at all is refused, and briefly") {
  CHECK(fault_in("").starts_with("1:1: this is not a sensor file"));
  CHECK(fault_in(",").starts_with("1:1: a second YAML document"));
  CHECK(fault_in("&a [*a]").starts_with("1:1: YAML anchors"));
  CHECK(fault_in(small_driver).starts_with("2:9: this file describes a driver, but a sensor is needed"));
  CHECK(fault_in(std::string(16, '[') + std::string(16, ']')).starts_with("1:1: this is not a sensor file"));
  CHECK(fault_in(std::string(17, '[') + std::string(17, ']'))
            .starts_with("1:17: lists and maps may nest at most 16 deep"));
  const std::string largest = small_sensor + std::string(std::size_t{256} * 1024 - small_sensor.size(), '#');
  CHECK(fault_in(largest) == "no fault");
  CHECK(fault_in(largest + "#").starts_with("1:1: the file has 262145 bytes"));
  CHECK(fault_in(replaced(small_sensor, "V2.low", std::string(5000, '('))).size() < 200);
  CHECK(fault_in(replaced(small_sensor, "against: GND", "against: " + std::string(5000, 'G'))).size() < 200);
}

TEST_CASE("a driver file is read, and checks itself") {
  Sources sources;
  const DriverChip chip = load_driver(sources, sources.add("chip.yaml", small_driver));
  const DriverChip::Output& output = chip.outputs.at(1);
  CHECK(output.inputs == std::vector<std::string>{"XB"});
  CHECK(output.states.at(0).inputs == std::vector{true});
  CHECK(output.columns.at(0).transitions.at(0).rise.max == 20e-9);
  CHECK_FALSE(output.columns.at(0).transitions.at(0).fall.max);
  CHECK(output.columns.at(0).resistances.at(1).typ == 20);

  check_faults(
      small_driver,
      {{"VH: {inputs: 0", "VM: {inputs: 0", "9:7: unknown supply: 'VM'"},
       {"inputs: 0", "inputs: 1", "9:20: these inputs already select VL"},
       {"inputs: 0", "inputs: 2", "9:20: expected a whole number from 0 to 1"},
       {"B: XB", "B: [XB, XC]", "6:19: this output has 2 inputs, but the level VL gives 1 value"},
       {"{inputs: 1}", "{inputs: 1, fall: {max: 1 ns}}", "8:7: the lowest level has no rise or fall"},
       {"      VL: {inputs: 1}\n", "", "7:5: an output has from 2 to 4 levels"},
       {"driver: CHIP", "sensor: CHIP", "2:9: this file describes a sensor, but a driver is needed"}});
}

}  // namespace phic
