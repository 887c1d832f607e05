#include <fstream>
#include <random>
#include <sstream>

#include <nlohmann/json.hpp>

#include "backends/vcd/vcd.hpp"
#include "compiler/checks/electrical.hpp"
#include "tests/compiler/capture/captured.hpp"

// A design's own VCD, checked as a capture.
namespace phic::test {
namespace {

struct RoundTripFolder : CaptureFolder {
  checks::Findings recapture(const vcd::VcdRequest& request) const {
    {
      std::ofstream file(path("trace.vcd"), std::ios::binary);
      vcd::write_vcd(request, [&](std::string_view bytes) { file << bytes; });
    }
    return capture::check_capture(request.design, {{{path("trace.vcd").string()}}}).findings;
  }

  checks::Findings recapture_window(const Design& design, const Rational& from, const Rational& to) const {
    return recapture({design, design.modes.front(), design.default_binding(), {}, from, to});
  }
};

Rational microseconds(std::int64_t count) { return Rational::fraction(count, 1'000'000); }

checks::Findings without_charge(checks::Findings findings) {
  std::erase_if(findings.diagnostics, [](const Diagnostic& each) { return !each.mode.empty(); });
  return findings;
}

void check_same_faults(const checks::Findings& captured, const checks::Findings& designed) {
  CHECK_FALSE(captured.measurements.empty());
  CHECK(faults_in(captured) == faults_in(designed));
  for (const Diagnostic& wanted : designed.diagnostics) {
    if (wanted.severity == Severity::note || !wanted.measured) continue;
    CAPTURE(wanted.message);
    CHECK(std::ranges::any_of(captured.diagnostics, [&](const Diagnostic& found) {
      return found.rule == wanted.rule && found.pins == wanted.pins &&
             found.measured.value_or(0) ==
                 doctest::Approx(wanted.measured.value_or(0)).epsilon(2e-3).scale(0);
    }));
  }
}

TEST_CASE_FIXTURE(RoundTripFolder, "each electrical case gives the findings of its design") {
  int compared = 0;
  for (const auto& each : nlohmann::json::parse(read_file(source_path("tests/data/cases.json")))) {
    CAPTURE(each["name"].get<std::string>());
    std::string text = icx424_design();
    for (const auto& edit : each["edits"]) {
      text = replaced(text, edit[0].get<std::string>(), edit[1].get<std::string>());
    }
    const elaborate::Compilation compilation = elaborate::Compilation::from_text("case.phi", text);
    if (has_errors(compilation.diagnostics())) continue;
    const Design& design = *compilation.design();
    // A duty needs two readout pulses.
    const Rational frame = design.tick * design.modes.front().cycle->ticks;
    const Rational end = microseconds(200) + (each["rule"] == "pulse-exception" ? frame : 0);
    check_same_faults(without_charge(recapture_window(design, 0, end)),
                      checks::check_electrical(design, {&design.modes.front()}));
    ++compared;
  }
  CHECK(compared == 24);
}

void for_each_example_mode(const std::function<void(vcd::VcdRequest)>& visit) {
  int modes = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(source_path("examples"))) {
    if (file.path().extension() != ".phi" || file.path().filename() == "board.phi") continue;
    const elaborate::Compilation compilation = elaborate::Compilation::from_file(file.path().string());
    const Design& design = *compilation.design();
    for (const Mode& mode : design.modes) {
      INFO(file.path().string(), ", mode ", mode.name);
      visit({design, mode, design.default_binding()});
      ++modes;
    }
  }
  CHECK(modes >= 13);
}

// Each change shows at the next sample. Of several in one sample, the last counts.
std::string resampled(const std::string& trace, std::int64_t period, std::int64_t phase) {
  std::istringstream lines(trace);
  std::string text;
  for (std::string line; std::getline(lines, line); text += line + "\n") {
    if (line.starts_with('#'))
      line = "#" + std::to_string((std::stoll(line.substr(1)) + phase) / period * period);
  }
  return text;
}

TEST_CASE_FIXTURE(RoundTripFolder, "every mode of every example gives the findings of its design" *
                                       doctest::test_suite("large")) {
  for_each_example_mode([&](vcd::VcdRequest request) {
    // Of a large sensor's frame, the start is enough. A full-frame sensor's repeats from its first line on.
    const bool is_full_frame = request.design.sensor->structure.value().read_gates.empty();
    if (vcd::vcd_size(request) > 40e6)
      request.to = request.design.tick * (is_full_frame ? 100'000 : 2'000'000);
    check_same_faults(recapture(request), checks::check_electrical(request.design, {&request.mode}));
  });
}

TEST_CASE_FIXTURE(RoundTripFolder, "no sample rate makes a fault of an example") {
  std::mt19937 random(1);
  for_each_example_mode([&](vcd::VcdRequest request) {
    request.to = request.design.tick * 12'000;
    recapture(request);
    const std::string exact = read("trace.vcd");
    for (const std::int64_t period : {2000, 5000, 10'000, 20'000, 41'667, 62'500, 125'000, 1'000'000}) {
      CAPTURE(period);
      write("trace.vcd", resampled(exact, period, static_cast<std::int64_t>(random()) % period));
      const capture::CaptureRequest sampled{
          {{path("trace.vcd").string()}, {}, {1e12 / static_cast<double>(period)}}};
      for (const Diagnostic& each : capture::check_capture(request.design, sampled).findings.diagnostics) {
        CHECK_MESSAGE(each.severity == Severity::note, each.message);
      }
    }
  });
}

TEST_CASE_FIXTURE(RoundTripFolder, "a rating that only some levels of two pins break follows their timing") {
  const std::string wide = replaced(icx424_design(), "rail VL = -7.5 V +- 0.1 V;", "rail VL = -9 V;");
  const auto breaks_ceiling = [&](const std::string& text) {
    const checks::Findings captured = recapture_window(*compile_clean(text).design(), 0, microseconds(100));
    return saying(captured, "between V1 and V2 reaches") != nullptr;
  };
  CHECK(breaks_ceiling(wide));
  CHECK_FALSE(
      breaks_ceiling(replaced(wide, "low after 36 px;", "low at 36 px, high at 400 px, low at 600 px;")));
}

TEST_CASE_FIXTURE(RoundTripFolder, "no window of a correct design has a fault, wherever it cuts") {
  const elaborate::Compilation compilation = compile_clean(icx424_design());
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    const Rational from = Rational::fraction(random() % 40'000, 1'000'000'000);
    const Rational length = Rational::fraction(1 + random() % (round % 2 == 0 ? 100 : 20'000), 1'000'000'000);
    CAPTURE(round);
    CHECK(faults_in(recapture_window(*compilation.design(), from, from + length)).empty());
  }
}

TEST_CASE_FIXTURE(RoundTripFolder, "a cut-off file is checked as far as it goes, and says so") {
  const std::string faulty = replaced(icx424_design(), "rise = 4 ns", "rise = 6 ns");
  recapture_window(*compile_clean(faulty).design(), 0, microseconds(30));
  const std::string whole = read("trace.vcd");
  int cuts = 0;
  for (std::size_t size = 20'000; size < 20'020; ++size) {
    if (whole[whole.rfind('\n', size - 2) + 1] == '#') continue;  // it may end as a whole file does
    write("trace.vcd", whole.substr(0, size));
    const checks::Findings findings = check(faulty);
    CHECK(faults_in(findings) == Rules{"capture", "pulse-width"});
    CHECK(must_say(findings, "is cut off").severity == Severity::warning);
    ++cuts;
  }
  CHECK(cuts > 2);
}

TEST_CASE_FIXTURE(CaptureFolder,
                  "a long jittery trace is counted exactly, though it is forgotten on the way") {
  std::mt19937 random(1);
  std::string text =
      "$timescale 1ps $end $var wire 1 a A $end $var wire 1 b B $end $enddefinitions $end #0 0a 0b\n";
  std::int64_t now = 0;
  std::int64_t faults = 0;
  std::optional<double> first_fault;
  const auto after = [&](std::int64_t time, const char* values) {
    text += "#" + std::to_string(now += time) + values;
  };
  for (int pulse = 0; pulse < 60'000; ++pulse) {
    after(50'000 + static_cast<std::int64_t>(random() % 50'000), " 1a\n");
    const bool faulty = pulse > 30'000 && random() % 100 == 0;
    if (faulty && faults++ == 0) first_fault = static_cast<double>(now) * 1e-12;
    after((faulty ? 5000 : 11'000) + static_cast<std::int64_t>(random() % 4000), " 1b\n");
    after(50'000 + static_cast<std::int64_t>(random() % 50'000), " 0a 0b\n");
  }
  after(1000, "\n");
  write("trace.vcd", text);
  write("board.phi", "signal A, B; require A rises to B rises >= 10 ns;");
  const Outcome outcome = run("phic check board.phi --capture trace.vcd --format json");
  CHECK(outcome.status == 1);
  const auto found = nlohmann::json::parse(outcome.out)["diagnostics"];
  REQUIRE(found.size() == 1);
  CHECK(found[0]["count"] == faults);
  CHECK(found[0]["time"].get<double>() == doctest::Approx(first_fault.value_or(0)).scale(0).epsilon(1e-9));
}

}  // namespace
}  // namespace phic::test
