#include <random>

#include <fmt/core.h>

#include "compiler/capture/vcd_values.hpp"
#include "tests/compiler/capture/captured.hpp"

namespace phic::test {
namespace {

const std::string two_signals = "signal A, B; require A rises to B rises >= 10 ns;";
const std::string two_wires = "$var wire 1 a A $end $var wire 1 b B $end\n";

std::string trace_of(const std::string& variables, const std::string& values) {
  return "$timescale 1 ns $end $scope module tb $end\n" + variables + "$upscope $end $enddefinitions $end\n" +
         values;
}

// "from-to:AB" for each interval, from a file that comes a few bytes at a time.
std::string spells_of(const std::string& text, const std::vector<std::string>& maps = {}) {
  static const elaborate::Compilation compilation = compile_clean(two_signals, {.board_only = true});
  std::size_t offset = 0;
  capture::VcdTokenizer tokens("trace.vcd", [&](char* buffer, std::size_t /*size*/) {
    const std::size_t count = text.copy(buffer, 1 + offset % 5, offset);
    offset += count;
    return count;
  });
  capture::LineFinder finder(*compilation.design(), maps);
  const capture::VcdHeader header =
      capture::read_vcd_header(tokens, {}, [&](const formats::Variable& each) { finder.add_variable(each); });
  capture::VcdValues values(tokens, header, *compilation.design(), finder.sources("trace.vcd"));
  std::vector<capture::LineInterval> intervals;
  values.read(intervals);
  std::string shown;
  for (const capture::LineInterval& interval : intervals) {
    const auto value = [&](Word line) {
      return (interval.unknown & line) != 0 ? 'x' : "01"[(interval.high & line) != 0 ? 1 : 0];
    };
    shown += fmt::format("{}-{}:{}{} ", interval.from, interval.to, value(1), value(2));
  }
  return shown + (values.cut_off() ? "cut" : "end");
}

TEST_CASE("values are read in any layout, among things to skip") {
  const std::string others = "$var real 64 r A $end $var string 1 ab B $end $var wire 8 # C [7:0] $end\n";
  CHECK(spells_of(trace_of(
            two_wires + others,
            "$dumpvars 0a Lb $end #0 r1.5 r\r\nsb1 ab b101 #\n#5 1a\t#5 b1 b #7 $comment #1 0a $end\n"
            "#8 0a 1a 0ab #9 Za #12 0a\n")) == "0-5:00 5-9:11 9-12:x1 end");
}

TEST_CASE("levels that come before any time hold from time 0, so the first edge is not lost") {
  CHECK(spells_of(trace_of(two_wires, "$dumpvars 0a 0b $end #50 1a #55 1b #90\n")) ==
        "0-50:00 50-55:10 55-90:11 end");
  CHECK(spells_of(trace_of(two_wires, "#50 $dumpvars 1a 0b $end #55 1b #90\n")) == "50-55:10 55-90:11 end");
}

TEST_CASE_FIXTURE(CaptureFolder, "extended VCD is refused by name") {
  write("trace.vcd", trace_of("$var port 1 <0 A $end $var port [3:0] <1 B $end\n", "#0 pD 6 0 <0\n"));
  CHECK(refusal(two_signals) ==
        "trace.vcd:2: this is extended VCD, from $dumpports; record with $dumpvars instead");
}

TEST_CASE("a map picks a scope, a bit of a vector, or the inverse") {
  const std::string text = trace_of(
      "$var reg 4 ! down [3:0] $end $var reg 4 % up[4:7] $end $var wire 1 & bus [2] $end\n"
      "$scope module dut $end $var wire 1 ' a $end $upscope $end\n",
      "#0 b1 ! b1000 % 1& 0' #1 bx0 ! b1 % #2\n");
  CHECK(spells_of(text, {"A=down[0]", "B=down[3]"}) == "0-1:10 1-2:0x end");
  CHECK(spells_of(text, {"A=tb.up[4]", "B=!up[7]"}) == "0-1:11 1-2:00 end");
  CHECK(spells_of(text, {"A=bus[2]", "B=~dut.a"}) == "0-2:11 end");
  CHECK(spells_of(text, {"B=bus"}) == "0-2:01 end");
}

TEST_CASE("a file that is cut anywhere is read as far as it goes") {
  const std::string header = trace_of(two_wires, "#0 0a 0b #100 1a #150 ");
  CHECK(spells_of(header) == "0-100:00 100-150:10 end");
  CHECK(spells_of(header + "1b #200") == "0-100:00 100-150:10 150-200:11 end");
  for (const char* rest : {"1", "1b #", "1b #20", "b1 ", "r1.5 ", "$dumpall 1a ", "$comment one "}) {
    CHECK(spells_of(header + rest) == "0-100:00 100-150:10 cut");
  }
  const std::string full = "$comment Dump file limit (20000 bytes) exceeded. $end\n";  // as Icarus words it
  CHECK(spells_of(header + full) == "0-100:00 100-150:10 cut");
  CHECK(spells_of(header + full + "#160\n") == "0-100:00 100-160:10 end");
}

TEST_CASE_FIXTURE(CaptureFolder, "a name that is missing or ambiguous is refused with the candidates") {
  const auto inside = [](const char* scope, const char* code) {
    return fmt::format("$scope module {} $end $var wire 1 {} B $end $upscope $end\n", scope, code);
  };
  const std::string values = "#0 0a 0b 0c #5 1b 1c #9 0c #12\n";
  const std::string a = "$var wire 1 a A $end\n";
  write("trace.vcd", trace_of(a + inside("one", "b") + inside("two", "c"), values));
  CHECK(refusal(two_signals) ==
        "in trace.vcd, B is ambiguous: it could be tb.one.B or tb.two.B; choose one, as in --map B=tb.one.B");
  CHECK(refusal(two_signals, {"B=two.B"}) == "not refused");
  CHECK(refusal(two_signals, {"B=tb.tow.B"}) ==
        "in trace.vcd, nothing is named tb.tow.B for B (is it tb.two.B?); the file has tb.A, tb.one.B and "
        "tb.two.B; use --map LINE=name, or --map LINE=none for a line that was not recorded");
  CHECK(refusal(two_signals, {"B=A[1]"}).find("there is no bit 1 for B in tb.A") != std::string::npos);
  CHECK(refusal(two_signals, {"C=A"}).starts_with("--map: there is no line 'C'"));
  CHECK(refusal(two_signals, {"B"}) == "--map takes LINE=name, not 'B'");
  CHECK(refusal(two_signals, {"B=A", "B=A"}) == "--map names B twice");
  must_say(check(two_signals, {"B=none"}), "the capture does not show B");

  write("trace.vcd", trace_of(a + inside("one", "b") + inside("two", "b"), values));
  CHECK(refusal(two_signals) == "not refused");
  write("trace.vcd", trace_of(two_wires + inside("port", "c"), "#0 0a 0b 0c #5 1b 1c #9\n"));
  CHECK(refusal(two_signals) == "not refused");
  write("trace.vcd", trace_of(two_wires + inside("port", "c"), values));
  CHECK(refusal(two_signals).find("tb.B or tb.port.B, which differ at 9 ns") != std::string::npos);
}

TEST_CASE_FIXTURE(CaptureFolder, "a malformed file is refused with its line") {
  const auto refused = [&](const std::string& text) {
    write("trace.vcd", text);
    return refusal(two_signals);
  };
  CHECK(refusal(two_signals) == "cannot read trace.vcd: No such file or directory");
  CHECK(refused("") == "trace.vcd is empty");
  CHECK(refused("$date " + std::string(5'000'000, 'x')) ==
        "trace.vcd:1: a word is over 4 MB long, so this is no VCD file");
  CHECK(refused(two_wires) == "trace.vcd:2: the file ends among its declarations, before any value");
  CHECK(refused(two_wires + "$enddefinitions $end\n") ==
        "trace.vcd:2: there is no $timescale; give the unit of the times, as in --timescale 1ns");
  CHECK(refused(trace_of(two_wires, "#0 0a 0b\n")) ==
        "no time passes in trace.vcd, so there is nothing to check");
  CHECK(refused(trace_of(two_wires, "#5\n#3\n")) == "trace.vcd:5: the time goes back from #5 to #3");
  CHECK(refused(trace_of(two_wires, "#5\n\n?a\n")) ==
        "trace.vcd:6: expected a time or a value, but found '?a'");
  CHECK(refused(trace_of(two_wires, "#18446744073709551617\n")).ends_with("is not a whole time below 9e18"));

  const std::string whole =
      trace_of(two_wires, "#0 $dumpvars xa b0 b $end #5 1a #20 1b #30 $dumpoff xa $end #99\n");
  std::mt19937 random(1);
  int refusals = 0;
  for (int round = 0; round < 200; ++round) {
    std::string text = whole;
    text.replace(random() % whole.size(), random() % 6, whole.substr(random() % whole.size(), random() % 6));
    refusals += refused(text) == "not refused" ? 0 : 1;
  }
  CHECK(refusals > 100);
  CHECK(refusals < 190);
}

TEST_CASE_FIXTURE(CaptureFolder,
                  "unknown values are start-up before a line's first level, and a finding after") {
  write("trace.vcd", trace_of(two_wires, "#0 xa zb #3 0a #6 0b #10 1a #30 1b #40\n"));
  CHECK(check(two_signals).diagnostics.empty());

  write("trace.vcd", trace_of(two_wires, "#0 0a 0b #10 1a #12 xb #13 0a #14 1b #20 zb #22 0b #40\n"));
  const checks::Findings floating = check(two_signals);
  CHECK(faults_in(floating) == Rules{"capture"});
  CHECK(must_say(floating, "B is unknown or floating").time.value_or(0) == doctest::Approx(12e-9).scale(0));
  CHECK(must_say(floating, "B is unknown or floating").count == 2);

  write("trace.vcd", trace_of(two_wires, "#0 0a #10 1a #20 0b #40\n"));
  must_say(check(two_signals), "the edges before 20 ns are not checked, for want of a level on B");
  write("trace.vcd", trace_of(two_wires, "#0 0a #10 1a #40\n"));
  CHECK(must_say(check(two_signals), "B never has a level").severity == Severity::error);
}

TEST_CASE_FIXTURE(CaptureFolder, "a limit is only broken if the sampling cannot be the cause") {
  const auto with_gap = [&](int gap, std::optional<double> rate) {
    write("trace.vcd", trace_of(two_wires, fmt::format("#0 0a 0b #100 1a #{} 1b #200\n", 100 + gap)));
    const checks::Findings findings = check(two_signals, {}, rate);
    return findings.diagnostics.empty() ? "kept" : findings.diagnostics.front().rule.name();
  };
  CHECK(with_gap(8, {}) == "timing");
  CHECK(with_gap(9, {}) == "unverified");
  CHECK(with_gap(10, {}) == "unverified");
  CHECK(with_gap(11, {}) == "kept");
  CHECK(with_gap(4, 250e6) == "timing");
  CHECK(with_gap(8, 250e6) == "unverified");
  CHECK(with_gap(12, 250e6) == "unverified");
  CHECK(with_gap(16, 250e6) == "kept");
}

TEST_CASE_FIXTURE(CaptureFolder, "a late edge proves nothing if its line has pulses that sampling can miss") {
  const auto with_pulse_of = [&](int width) {
    write("trace.vcd",
          trace_of(two_wires, fmt::format("#0 0a 0b #100 1a #150 1b #{} 0b #200\n", 150 + width)));
    return check("signal A, B; require A rises to B rises <= 10 ns;");
  };
  CHECK(faults_in(with_pulse_of(2)) == Rules{"timing"});
  CHECK(faults_in(with_pulse_of(1)).empty());
  must_say(with_pulse_of(1), "a missed pulse of B would explain it");
}

}  // namespace
}  // namespace phic::test
