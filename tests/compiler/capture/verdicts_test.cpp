#include <random>

#include <fmt/core.h>

#include "tests/compiler/capture/captured.hpp"

// What a recording proves, though it is cut off and sampled.
namespace phic::test {
namespace {

const std::string linear_board = R"(
sensor "TCD1304"; rail VDD = 5 V;
drive M { low = 0 V; high = VDD; rise = 10 ns; fall = 10 ns; }
drive SH { low = 0 V; high = VDD; rise = 30 ns; fall = 30 ns; }
drive ICG { low = 0 V; high = VDD; idle = high; rise = 20 ns; fall = 20 ns; }
)";

// Each wire's code is its name.
std::string dump_of(const std::vector<std::string>& wires, const std::string& values,
                    const char* unit = "1ns") {
  std::string text = fmt::format("$timescale {} $end\n", unit);
  for (const std::string& name : wires) text += fmt::format("$var wire 1 {0} {0} $end\n", name);
  return text + "$enddefinitions $end\n" + values;
}

struct Recorded : CaptureFolder {
  Rules faults(const std::string& board, const std::vector<std::string>& wires,
               const std::string& values) const {
    write("trace.vcd", dump_of(wires, values));
    return faults_in(check(board));
  }
};

}  // namespace

TEST_CASE_FIXTURE(Recorded, "the last edge of a file counts") {
  const std::string board = "signal A; require A rises to A falls >= 50 ns;";
  CHECK(faults(board, {"A"}, "#0 0A #100 1A #110 0A\n") == Rules{"timing"});
  CHECK(faults(board, {"A"}, "#0 0A #100 1A #110 0A") == Rules{"timing"});
  CHECK(faults(board, {"A"}, "#0 0A #100 1A #160 0A").empty());
  CHECK(faults("signal A { delay = 30 ns; } require A rises to A falls >= 50 ns;", {"A"},
               "#0 0A #100 1A #110 0A") == Rules{"timing"});
}

TEST_CASE_FIXTURE(Recorded, "a time that the end cuts off is an error once it is too long") {
  for (const std::string rule : {"A rises to B rises <= 50 ns", "A rises to A rises <= 50 ns",
                                 "A rises to B rises in -5 ns .. 50 ns"}) {
    INFO(rule);
    const std::string board = fmt::format("signal A, B; require {};", rule);
    CHECK(faults(board, {"A", "B"}, "#0 0A 0B #100 1A #149\n").empty());
    CHECK(faults(board, {"A", "B"}, "#0 0A 0B #100 1A #300\n") == Rules{"timing"});
    must_say(check(board), "or more, but the design allows at most 50 ns");
  }
  const std::string counted = "signal A, B; require B rises between A rises and A falls <= 1;";
  CHECK(faults(counted, {"A", "B"}, "#0 0A 0B #10 1A #20 1B #30 0B #99\n").empty());
  CHECK(faults(counted, {"A", "B"}, "#0 0A 0B #10 1A #20 1B #30 0B #40 1B #50 0B #60 1B #99\n") ==
        Rules{"timing"});
}

TEST_CASE_FIXTURE(Recorded, "a sequencer that hangs at the read level is an error") {
  const std::vector<std::string> wires{"V1", "V2", "V2_read", "V3", "V3_read", "H1", "H2", "RG", "SUB"};
  const std::string rest = "#0 0V1 1V2 0V2_read 1V3 0V3_read 1H1 0H2 0RG 0SUB ";
  const auto exceptions = [&](const std::string& values) {
    return faults(icx424_design(), wires, rest + values).count("pulse-exception");
  };
  CHECK(exceptions("#1000 1V2_read 1V3_read #10000\n") == 0);
  CHECK(exceptions("#1000 1V2_read 1V3_read #13000\n") > 0);
  CHECK(exceptions("1V2_read 1V3_read #9000 0V2_read 0V3_read #20000\n") == 0);
  CHECK(exceptions("1V2_read 1V3_read #12000 0V2_read 0V3_read #20000\n") > 0);
  CHECK(exceptions("1V2_read 1V3_read #12000\n") > 0);
}

TEST_CASE_FIXTURE(Recorded, "many periods pin a rate down") {
  const auto at = [&](double hertz, int periods) {
    std::string values = "#0 0M 0SH 1ICG\n";
    for (int edge = 1; edge <= 2 * periods; ++edge)
      values += fmt::format("#{} {}M\n", std::llround(std::floor(edge / (2 * hertz) * 24e6) / 24e6 * 1e12),
                            edge % 2);
    write("trace.vcd", dump_of({"M", "SH", "ICG"}, values, "1ps"));
    return check(linear_board, {}, 24e6);
  };
  CHECK(faults_in(at(3.99e6, 200)).empty());
  CHECK(faults_in(at(4.1e6, 4)).empty());
  CHECK(must_say(at(4.1e6, 200), "frequency of M is").measured.value_or(0) ==
        doctest::Approx(4.1e6).epsilon(2e-3));
}

TEST_CASE_FIXTURE(Recorded, "lines that look inverted get that as their help") {
  const auto help = [&](int rest) {
    std::string values = fmt::format("#0 0M {}SH {}ICG #2100 {}ICG #2600 {}SH #2900 {}SH #9100 {}ICG\n", rest,
                                     1 - rest, rest, 1 - rest, rest, 1 - rest);
    values += fmt::format("#50000 {}ICG #50100 {}ICG #99000\n", rest, 1 - rest);
    write("trace.vcd", dump_of({"M", "SH", "ICG"}, values));
    std::string helps;
    for (const Diagnostic& each : check(linear_board).diagnostics)
      helps += each.severity == Severity::error ? each.help : "";
    REQUIRE_FALSE(helps.empty());
    return helps;
  };
  CHECK(help(0).find("inverted") == std::string::npos);
  CHECK(help(1).find("SH and ICG look inverted") != std::string::npos);
}

TEST_CASE_FIXTURE(Recorded, "one probe for two lines is a warning") {
  write("trace.vcd", dump_of({"A", "B"}, "#0 0A 0B #10 1A #20\n"));
  CHECK(faults_in(check("signal A, B;")).empty());
  CHECK(must_say(check("signal A, B;", {"B=!A"}), "A and B are both read from A").severity ==
        Severity::warning);
}

TEST_CASE_FIXTURE(Recorded, "VCD is taken as it is really written") {
  const std::string board = "signal A; require A rises to A falls <= 50 ns;";
  const auto width = [&](const std::string& text, std::optional<double> timescale = {}) {
    write("trace.vcd", text);
    const checks::Findings findings =
        check_files(board, {{path("trace.vcd").string()}, {}, {.timescale = timescale}}).findings;
    CHECK(faults_in(findings) == Rules{"timing"});
    return must_say(findings, "A's fall is").measured.value_or(0) * 1e9;
  };
  const std::string wire = "$var wire 1 ! top/dut/A $end $enddefinitions $end ";
  CHECK(width(wire + "#0 0! #10 1! #20 0! #30\n", 1e-8) == doctest::Approx(100));
  CHECK(width("$timescale 1ps $end " + wire + "#0 0! #10 1! #20 0! #30\n", 1e-8) == doctest::Approx(100));
  CHECK(width("$timescale 1ns $end " + wire + "$dumpvars 0! #100.0 1! #2e2 0! #300") == doctest::Approx(100));
  CHECK(width("$timescale 1ns $end " + wire + "#0 0! #100 #99 1! #200 0!") == doctest::Approx(100));
  write("trace.vcd", "$version Vivado v2023.1 $end $timescale 1ps $end " + wire + "#0 0! #10\n");
  CHECK(refusal(board).find("Vivado's ILA counts samples") != std::string::npos);
}

TEST_CASE_FIXTURE(Recorded, "jitter hides no fault that is larger than itself, and makes none") {
  const auto jittery = [&](std::int64_t late_pulse) {
    std::mt19937 random(1);
    std::string values = "#0 0A 0B\n";
    for (std::int64_t pulse = 1; pulse < 20'000; ++pulse) {
      const auto at = [&](std::int64_t time) {
        return pulse * 40'741 + time + static_cast<std::int64_t>(random() % 100);
      };
      values += fmt::format("#{} 1A\n", at(0));
      values += fmt::format("#{} 1B\n", at(pulse == late_pulse ? 9500 : 10'500));
      values += fmt::format("#{} 0A 0B\n", at(20'000));
    }
    write("trace.vcd", dump_of({"A", "B"}, values, "1ps"));
    return check_files(
        "signal A, B; require A rises to B rises >= 10 ns; require A rises to A rises >= 40 ns;",
        {{path("trace.vcd").string()}});
  };
  const capture::CaptureFindings right = jittery(0);
  CHECK(right.findings.diagnostics.empty());
  CHECK(right.summary.smoothing > 100e-12);
  CHECK(right.summary.smoothing < 400e-12);
  const Diagnostic found = must_say(jittery(17'000).findings, "B's rise is");
  CHECK(found.count == 1);
  CHECK(found.time.value_or(0) == doctest::Approx(17'000 * 40.741e-9).scale(0).epsilon(1e-6));
}

}  // namespace phic::test
