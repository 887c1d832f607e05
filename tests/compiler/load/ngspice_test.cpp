#include <algorithm>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/checks/electrical.hpp"
#include "compiler/load/pin_voltages.hpp"
#include "compiler/sizing/sizing.hpp"
#include "dsl/wording.hpp"
#include "sensors/library.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

// The results of a netlist's .meas lines.
std::map<std::string, double> simulate(const std::string& netlist) {
  const Scratch scratch;
  scratch.write("test.cir", netlist);
  std::istringstream lines(scratch.must_run("ngspice -b test.cir"));
  std::map<std::string, double> results;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string name;
    std::string equals;
    double value = 0;
    if (words >> name >> equals >> value && equals == "=") results[name] = value;
  }
  return results;
}

checks::Findings check_all(const elaborate::Compilation& compilation) {
  return checks::check_electrical(*compilation.design(), {&compilation.design()->modes.front()});
}

double measured(const checks::Findings& findings, const std::string& subject) {
  const auto found = std::ranges::find(findings.measurements, subject, &checks::Measurement::subject);
  REQUIRE_MESSAGE(found != findings.measurements.end(), subject);
  return found->measured;
}

doctest::Approx within(double value, double share) { return doctest::Approx(value).epsilon(share).scale(0); }

std::string loaded_camera(const std::string& ohms, const std::string& extra = "") {
  std::string text = read_file(source_path("tests/data/icx424.phi"));
  text = replaced(replaced(text, "15 V +- 0.2 V", "15 V"), "-7.5 V +- 0.1 V", "-7.5 V");
  return replaced(text, "low = VL;", "low = VL; resistance = " + ohms + "; " + extra);
}

// One vertical shift of the ICX424AL, written from the datasheet's figures and not by the exporter.
const char* const written_apart = R"(* ICX424AL vertical clocks behind 10 ohm
Va a 0 PWL(0 -7.5 937.5n -7.5 1062.5n 0 2404.17n 0 2529.17n -7.5)
Vb b 0 PWL(0 0 1426.39n 0 1551.39n -7.5 2893.06n -7.5 3018.06n 0)
Vc c 0 PWL(0 -7.5 1915.28n -7.5 2040.28n 0 3381.94n 0 3506.94n -7.5)
Ra a v1 10
Rb b v2 10
Rc c v3 10
R1 v1 n1 33
R2 v2 n2 33
R3 v3 n3 18
C1 n1 g 3900p
C2 n2 g 3300p
C3 n3 g 3300p
C12 n1 n2 1000p
C23 n2 n3 1000p
C31 n3 n1 1000p
Rg g 0 100
.tran 1n 8u
.meas tran fall1 trig v(v1) val=-0.75 fall=last targ v(v1) val=-6.75 fall=last
.meas tran lift2 max v(v2) from=0 to=1400n
.meas tran lift3 max v(v3) from=0 to=1400n
.meas tran top1 max v(v1)
.meas tran push1 min i(va)
.meas tran pull1 max i(va)
.end
)";

TEST_CASE("the ICX424AL's loaded waveform is that of a netlist written apart from the exporter") {
  const std::map<std::string, double> spice = simulate(written_apart);
  const elaborate::Compilation compilation =
      compile_clean(replaced(loaded_camera("10 ohm"), "  readout_line;\n", "  line(false);\n"));
  const Design& design = *compilation.design();
  const checks::Findings findings = check_all(compilation);
  CHECK(measured(findings, "the fall time of V1") == within(spice.at("fall1"), 0.005));
  CHECK(measured(findings, "the fall time of V1") == within(201.8e-9, 0.005));
  CHECK(std::abs(measured(findings, "the disturbance of V2 above its high level") - spice.at("lift2")) <
        0.002);

  const load::PinModel model(design, design.tick.to_double());
  const load::Polyline v3 =
      load::pin_voltages(model, design.modes[0].cycle, design.idle(), *design.find_pin("V3"), 0, 40);
  CHECK(std::abs(std::ranges::max(v3.points, {}, &load::Polyline::Point::volts).volts - spice.at("lift3")) <
        0.002);
  CHECK(*sizing::peak_current(model, {design.modes.data()}, *design.find_pin("V1")) ==
        within(std::max(-spice.at("push1"), spice.at("pull1")), 0.01));
}

// Each pin of the network in turn rises and falls again, with time to settle in between.
std::string exercise(const Sensor& sensor, const Network& network) {
  const double capacitance = network.branches.front().capacitance;
  const bool vertical = capacitance > 1e-9;
  const int kilohertz = capacitance > 1e-7 ? 10 : vertical ? 100 : 4000;
  std::string text = fmt::format("sensor \"{}\"; clock {} kHz;\n", sensor.name, kilohertz);
  for (const SensorPin& pin : sensor.pins) {
    if (pin.role == PinRole::rail) text += fmt::format("rail {} = 1 V;\n", pin.name);
    if (pin.role != PinRole::clock) continue;
    text += fmt::format(
        "drive {} {{ low = 0 V; high = 8 V; rise = {} ns; fall = {} ns; resistance = {} ohm; capacitance = "
        "{} pF; }}\n",
        pin.name, vertical ? 60 : 3, vertical ? 40 : 2, 12 + pin.name.back() % 3 * 9,
        pin.name.back() % 2 * 30);
  }
  text += fmt::format("chart steps for {} tick {{\n", 8 * network.branches.size());
  int tick = -8;
  for (const Network::Branch& branch : network.branches) {
    tick += 8;
    text += fmt::format("{}: high at {} tick, low at {} tick;\n", branch.pin, tick, tick + 4);
  }
  return text + "} mode m { picture none; steps; }\n";
}

void compare_with_ngspice(const Sensor& sensor, const Network& network) {
  const std::string text = exercise(sensor, network);
  const Scratch scratch;
  scratch.write("x.phi", text);
  scratch.must_run("phic build x.phi --target spice --force -o out");
  const elaborate::Compilation compilation = compile_clean(text);
  const Design& design = *compilation.design();
  const load::PinModel model(design, design.tick.to_double());
  const Node* cycle = design.modes[0].cycle;

  std::string measures = ".options reltol=1e-5\n";
  for (const Network::Branch& branch : network.branches) {
    measures += fmt::format(
        ".meas tran r_{0} trig v({0}) val=0.8 td={1} rise=1 targ v({0}) val=7.2 rise=1\n", branch.pin,
        1e-6 + design.seconds(8 * (&branch - network.branches.data())) - design.seconds(1) / 2);
  }
  const std::map<std::string, double> spice =
      simulate(replaced(scratch.read("out/x.cir"), ".end\n", measures + ".end\n"));
  for (const Network::Branch& branch : network.branches) {
    CAPTURE(branch.pin);
    const PinId pin = *design.find_pin(branch.pin);
    const load::EdgeWindow window =
        load::edges_around(model, cycle, design.idle(), mask_of(pin), 0, cycle->ticks);
    const auto edge = std::ranges::find(window.edges, pin, &load::PinEdge::pin) - window.edges.begin();
    const load::EdgeTiming timing = model.timing_at_pin(window, static_cast<std::size_t>(edge));
    CHECK((timing.arrive - timing.leave).nominal() == within(spice.at("r_" + to_lower(branch.pin)), 0.02));
    const load::Polyline line = load::pin_voltages(model, cycle, design.idle(), pin, 0, cycle->ticks);
    CHECK(std::abs(std::ranges::min(line.points, {}, &load::Polyline::Point::volts).volts -
                   spice.at(to_lower(branch.pin) + "_min")) < 0.02);
  }
}

TEST_CASE("every sensor's coupled networks agree with ngspice") {
  int compared = 0;
  for (const std::string& name : library_sensor_names()) {
    Sources sources;
    const Sensor sensor = load_sensor(sources, *add_library_sensor(sources, name));
    for (const Network& network : sensor.networks) {
      if (network.branches.size() < 2) continue;
      CAPTURE(name);
      CAPTURE(network.name);
      compare_with_ngspice(sensor, network);
      ++compared;
    }
  }
  CHECK(compared >= 10);
}

std::vector<std::string> rules_broken(const std::string& text) {
  std::vector<std::string> rules;
  for (const Diagnostic& each : check_all(compile_clean(text)).diagnostics) {
    if (each.severity != Severity::note && (rules.empty() || rules.back() != each.rule))
      rules.push_back(each.rule.name());
  }
  return rules;
}

TEST_CASE("the largest resistance passes, and a little more does not") {
  const auto on_414 = [](double ohms) {
    const std::string text = replaced(loaded_camera(fmt::format("{:.4f} ohm", ohms)), "ICX424AL", "ICX414AQ");
    return replaced(text, "= 100 ns", "= 30 ns");
  };
  const elaborate::Compilation compilation = compile_clean(on_414(1));
  const Design& design = *compilation.design();
  const PinMask vertical = load::PinModel(design, 1e-8).load_on(*design.find_pin("V1"))->mask;

  const sizing::ResistanceLimit quiet =
      sizing::largest_resistance(design, {design.modes.data()}, vertical, true);
  CHECK(quiet.limited_by == "coupling");
  CHECK(rules_broken(on_414(*quiet.ohms)).empty());
  CHECK(rules_broken(on_414(*quiet.ohms * 1.02)) == std::vector<std::string>{"coupling"});

  const sizing::ResistanceLimit largest =
      sizing::largest_resistance(design, {design.modes.data()}, vertical, false);
  CHECK(largest.limited_by == "edge-time");
  CHECK(std::ranges::count(rules_broken(on_414(*largest.ohms)), "edge-time") == 0);
  CHECK(std::ranges::count(rules_broken(on_414(*largest.ohms * 1.02)), "edge-time") > 0);
}

TEST_CASE("a tolerance on the resistance, and the board's capacitance, slow the worst edge") {
  const auto fall = [](const std::string& ohms, const std::string& extra = "") {
    return measured(check_all(compile_clean(loaded_camera(ohms, extra))), "the fall time of V1");
  };
  CHECK(fall("6 ohm", "capacitance = 1 nF;") > fall("6 ohm") * 1.01);
  const checks::Findings tolerant =
      check_all(compile_clean(loaded_camera("r") + "const r = 6 ohm +- 1 ohm;"));
  const auto slowest = std::ranges::find_if(tolerant.measurements, [](const checks::Measurement& each) {
    return each.subject == "the fall time of V1" && each.bound == checks::Measurement::Bound::max;
  });
  CHECK(slowest->measured == within(fall("7 ohm"), 0.005));
}

TEST_CASE("the horizontal clocks' power is C V^2 f") {
  const elaborate::Compilation compilation = compile_clean(loaded_camera("10 ohm"));
  const Design& design = *compilation.design();
  const std::vector<sizing::RailPower> power =
      sizing::mean_power(load::PinModel(design, design.tick.to_double()), design.modes[0]);
  // Per line, 708 periods of 47 pF twice and of 30 pF swung both ways by both pins, and 780 of RG's 6 pF.
  const double joules = 25 * (708 * (2 * 47e-12 + 4 * 30e-12) + 780 * 6e-12);
  CHECK(std::ranges::find(power, "VCC", &sizing::RailPower::rail)->watts ==
        within(joules / design.seconds(3120), 1e-6));
}

}  // namespace
}  // namespace phic::test
