#include <cmath>
#include <numbers>
#include <random>

#include <fmt/core.h>

#include "tests/compiler/capture/captured.hpp"

// The ICX424AL's pins, as an oscilloscope sees them. Times are in nanoseconds.
namespace phic::test {
namespace {

using Volts = std::function<double(double)>;

// From 0 to 1, and `time` from 10 % to 90 %.
double smooth_edge(double since, double time) {
  return (1 + std::sin(std::numbers::pi * std::clamp(since / time * 0.5903, -0.5, 0.5))) / 2;
}

struct Pulses {
  double low = 0;
  double high = 5;
  double start = 20;
  double width = 50;
  double edge = 8;
  double period = 100;

  double operator()(double time) const {
    const double since = std::fmod(time - start + 1.25 * period - width / 2, period) - period / 4 + width / 2;
    const double middle = since > period / 2 + width / 2 ? since - period : since;
    return std::lerp(
        low, high,
        smooth_edge(middle, edge) - smooth_edge(middle - width, edge) + smooth_edge(middle - period, edge));
  }
};

// A bump that comes once in every period.
Volts with_bump(const Volts& base, double volts, double at, double width, double period = 100) {
  return [=](double time) {
    return base(time) + volts * std::exp(-std::pow((std::fmod(time, period) - at) / width, 2));
  };
}

const Pulses h1;
const Pulses h2{.low = 5, .high = 0};
const Pulses rg{.width = 25, .edge = 3};

struct Oscilloscope : CaptureFolder {
  double sample = 0.5;
  double length = 1500;
  double noise = 0.01;
  double step = 0.025;
  std::string board = icx424_design();

  capture::CaptureFindings record(const std::map<std::string, Volts>& channels) const {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    std::string text = "Time (ns)";
    for (const auto& [name, volts] : channels) text += fmt::format(",{} (V)", name);
    for (int row = 0; row * sample < length; ++row) {
      text += fmt::format("\n{:.2f}", row * sample);
      for (const auto& [name, volts] : channels)
        text +=
            fmt::format(",{:.4f}", std::round((volts(row * sample) + noise * normal(random)) / step) * step);
    }
    write("scope.csv", text + "\n");
    return check_files(board, {{path("scope.csv").string()}});
  }

  Rules faults(const std::map<std::string, Volts>& channels) const {
    return faults_in(record(channels).findings);
  }
  double measured(const std::map<std::string, Volts>& channels, std::string_view words) const {
    const Diagnostic found = must_say(record(channels).findings, words);
    CHECK_MESSAGE(found.severity == Severity::error, found.message);
    return found.measured.value_or(0);
  }
};

doctest::Approx near(double value, double share = 0.04) {
  return doctest::Approx(value).scale(0).epsilon(share);
}

}  // namespace

TEST_CASE_FIXTURE(Oscilloscope, "right clocks have no fault, whatever the noise, the steps and the rate") {
  for (const auto& [period, volts] :
       {std::pair(0.5, 0.0), {0.5, 0.03}, {1.0, 0.1}, {4.0, 0.03}, {9.0, 0.03}, {23.0, 0.03}}) {
    sample = period;
    noise = volts;
    step = std::max(volts, 0.02);
    INFO(sample, " ns, ", noise, " V");
    CHECK(faults({{"H1", h1}, {"H2", h2}, {"RG", rg}}).empty());
  }
}

TEST_CASE_FIXTURE(Oscilloscope, "levels and edges are measured, and can be pasted into the board") {
  const capture::CaptureSummary summary =
      record({{"H1", Pulses{.high = 4.9}}, {"VDD", [](double) { return 15.1; }}}).summary;
  REQUIRE(summary.measured.size() == 2);
  const auto& figures = summary.measured[0].figures;
  CHECK(figures.at(1).measured.value_or(0) == near(4.9, 0.003));
  CHECK(figures.at(1).stated == 5);
  CHECK(figures.at(2).measured.value_or(0) == near(8e-9));
  CHECK(summary.measured[1].figures.at(0).measured.value_or(0) == near(15.1, 0.001));

  write("board.phi", board);
  const std::string printed = must_run("phic check board.phi --capture scope.csv 2>&1");
  const std::size_t from = printed.find("  drive H1");
  const std::string others = replaced(replaced(board, "drive H1 {", "//"), "rail VDD", "//");
  const elaborate::Compilation pasted =
      compile_clean(printed.substr(from, printed.find("Checked 1 file") - from) + others);
  CHECK(pasted.design()->pins.front().levels[1].volts.value.nominal() == near(4.9, 0.003));
  CHECK(pasted.design()->pins.front().idle == 1);
}

TEST_CASE_FIXTURE(Oscilloscope, "a level is an error only if it is wrong by more than the noise") {
  CHECK(faults({{"H1", Pulses{.high = 4.85}}}).empty());
  CHECK(measured({{"H1", Pulses{.high = 4.65}}}, "amplitude of H1") == near(4.65, 0.005));
  CHECK(measured({{"H1", Pulses{.high = 0.5}}}, "amplitude of H1") == near(0.5));
  CHECK(measured({{"VDD", [](double) { return 14.0; }}}, "VDD is") == near(14));
  noise = 0.1;
  CHECK(faults({{"H1", Pulses{.high = 4.65}}}).empty());
  must_say(record({{"H1", Pulses{.high = 4.65}}}).findings, "cannot show whether the amplitude of H1");
}

TEST_CASE_FIXTURE(Oscilloscope, "edges, widths, overlap and the cross point are those of the trace") {
  CHECK(faults({{"H1", Pulses{.edge = 15}}}).empty());
  CHECK(measured({{"H1", Pulses{.edge = 21}}}, "rise time of H1") == near(21e-9));
  CHECK(faults({{"RG", Pulses{.width = 16, .edge = 3}}, {"H1", h1}}).empty());
  CHECK(measured({{"RG", Pulses{.width = 12, .edge = 3}}, {"H1", h1}}, "RG is high for") == near(9e-9));
  const auto late_by = [](double time) {
    return std::map<std::string, Volts>{{"H1", Pulses{.start = 20 + time}}, {"H2", h2}};
  };
  CHECK(faults(late_by(4)).empty());
  CHECK(measured(late_by(9), "rising H1 meets falling H2") == near(5 * smooth_edge(-4.5, 8), 0.15));
  CHECK(measured(late_by(24), "H1 and H2 overlap") == near(18e-9));
  CHECK(measured({{"H1", with_bump(h1, 3.8, 94, 3, 700)}}, "turns back") == near(0.76));
}

TEST_CASE_FIXTURE(Oscilloscope, "overshoot and ripple are measured, which no design shows") {
  CHECK(faults({{"RG", with_bump(rg, -0.35, 50, 2)}}).empty());
  CHECK(measured({{"RG", with_bump(rg, -0.8, 50, 2)}}, "overshoot of RG") == near(0.8, 0.06));
  CHECK(faults({{"RG", with_bump(rg, 0.5, 85, 3)}}).empty());
  CHECK(measured({{"RG", with_bump(rg, 1.2, 85, 3)}}, "ripple of RG") == near(1.2, 0.06));
}

TEST_CASE_FIXTURE(Oscilloscope, "a window that ends within an edge shows no level there") {
  for (const double end : {17.0, 20.0, 22.0, 24.0, 72.0}) {
    CAPTURE(end);
    length = end;
    CHECK(faults({{"H1", h1}, {"RG", rg}}).empty());
  }
}

TEST_CASE_FIXTURE(Oscilloscope, "a level that is held to a pin with no probe proves little") {
  const auto v1_at = [&](double volts) { return faults({{"V1", [=](double) { return volts; }}}); };
  CHECK(v1_at(-7.75).empty());
  CHECK(v1_at(-8.4).contains("clock-level"));
}

TEST_CASE_FIXTURE(Oscilloscope, "a phase that never moves is an error") {
  CHECK(faults({{"H1", h1}, {"H2", [](double) { return 0; }}}).contains("readout"));
}

TEST_CASE_FIXTURE(Oscilloscope, "an empty socket does not show the bias of an AC-coupled pin") {
  CHECK(faults({{"RG", Pulses{.low = -1.25, .high = 3.75, .width = 25, .edge = 3}}}).empty());
  CHECK(measured({{"RG", Pulses{.low = 17, .high = 22, .width = 25, .edge = 3}}}, "RG - GND") == near(22));
}

TEST_CASE_FIXTURE(Oscilloscope, "one column holds all the levels of a vertical clock") {
  sample = 10;
  length = 40'000;
  const auto v2 = [](double read, double width) -> Volts {
    return [=](double time) {
      return Pulses{
                 .low = 0, .high = -7.5, .start = 1000, .width = 1500, .edge = 100, .period = 20'000}(time) +
             read * (smooth_edge(time - 5000, 300) - smooth_edge(time - 5000 - width, 300));
    };
  };
  const Volts v1 = [](double) { return -7.5; };
  CHECK(faults({{"V2", v2(15, 5500)}, {"V1", v1}}).empty());
  CHECK(measured({{"V2", v2(13, 5500)}}, "read level of V2") == near(13, 0.005));
  CHECK(measured({{"V2", v2(15, 11'000)}, {"V1", v1}}, "V2 is more than 15 V above V1 for") == near(11e-6));
  CHECK(measured({{"V2", with_bump(v2(15, 5500), 1.5, 5600, 100, 1e9)}}, "V2 - GND") == near(16.5, 0.01));
  CHECK(faults({{"V1", with_bump(v1, 0.8, 15'000, 100, 1e9)}}).empty());
  CHECK(measured({{"V1", with_bump(v1, 1.3, 15'000, 100, 1e9)}}, "disturbance of V1 above") == near(1.3));
  // The datasheet's coupling limits are not about the readout pulse.
  CHECK(faults({{"V1", with_bump(v1, 1.3, 5000, 100, 1e9)}, {"V2", v2(15, 5500)}}).empty());
}

}  // namespace phic::test
