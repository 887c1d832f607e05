#include "tests/compiler/capture/captured.hpp"

// Captures that simulators and sigrok write.
namespace phic::test {
namespace {

std::string counter_source() { return read_file(source_path("tests/data/counter_tg.v")); }
std::string bench_source() { return read_file(source_path("tests/compiler/capture/bench.v")); }

struct SimulatedFolder : CaptureFolder {
  checks::Findings under_icarus(const std::string& counter, const std::string& bench = bench_source()) const {
    write("counter_tg.v", counter);
    write("bench.v", bench);
    must_run("iverilog bench.v counter_tg.v -o bench && vvp -n bench");
    return check(icx424_design());
  }

  checks::Findings with_fault(std::string_view from, std::string_view to) const {
    return under_icarus(replaced(counter_source(), from, to));
  }

  // As an analyser at 1 THz / `divisor` would record it.
  checks::Findings sampled_by_sigrok(const std::string& design, int divisor) const {
    write("design.phi", design);
    must_run("rm -f trace.vcd");
    CHECK(run("phic vcd design.phi -o trace.vcd --to 100us").status <= 1);  // a faulty design is written too
    must_run("sigrok-cli -I vcd:downsample=" + std::to_string(divisor) +
             " -i trace.vcd -o trace.sr && sigrok-cli -i trace.sr -O vcd >trace.vcd");
    return check(icx424_design());
  }
};

TEST_CASE_FIXTURE(SimulatedFolder,
                  "the counter design is clean under Icarus, and three lines prove no duty") {
  const checks::Findings findings = under_icarus(counter_source());
  CHECK(faults_in(findings).empty());
  CHECK(must_say(findings, "the share of the cycle for which V2").rule == "unverified");
  CHECK(must_say(findings, "does not show a whole picture").rule == "unverified");
  for (const char* rule : {"pulse-width", "overlap", "cross-point", "frequency", "abs-max", "edge-time"}) {
    CHECK(std::ranges::count(findings.measurements, rule, &checks::Measurement::rule) > 0);
  }
}

TEST_CASE_FIXTURE(SimulatedFolder, "faults in the counter design are found, with their times") {
  const checks::Findings short_read = with_fault("px < 547", "px < 530");
  CHECK(faults_in(short_read).contains("pulse-width"));
  CHECK(must_say(short_read, "V2").time.value_or(0) == doctest::Approx((485 * 4 + 0.5) * 10.186e-9).scale(0));
  CHECK(faults_in(with_fault("px < 60;\n  end", "px < 50;\n  end")) == Rules{"pulse-width"});
  CHECK(faults_in(with_fault("H2 <= !", "H2 <= #4000 !")).contains("overlap"));
  CHECK(faults_in(under_icarus(counter_source(), replaced(bench_source(), "#5093", "#4630")))
            .contains("frequency"));
  CHECK(faults_in(under_icarus(replaced(replaced(counter_source(), "547", "740"), "597", "770")))
            .contains("pulse-exception"));

  const checks::Findings undefined = with_fault("597", "500");
  CHECK(faults_in(undefined) == Rules{"capture"});
  must_say(undefined, "V3 = 0 and V3_read = 1 select no level of V3");
  must_say(with_fault("V1 <= px < 36", "V1 <= px == 99 ? 1'bz : px < 36"), "V1 is unknown or floating");
}

TEST_CASE_FIXTURE(SimulatedFolder,
                  "a pause in the dump is said, and the pulses that it cuts are not judged") {
  const checks::Findings findings =
      under_icarus(counter_source(), replaced(bench_source(), "// pause", "$dumpoff; #1_000_000 $dumpon;"));
  CHECK(faults_in(findings).empty());
  CHECK(must_say(findings, "$dumpoff").time.value_or(0) == doctest::Approx(21e-6).scale(0));
}

TEST_CASE_FIXTURE(SimulatedFolder, "Verilator's trace is read") {
  write("counter_tg.v", replaced(counter_source(), "px < 60;\n  end", "px < 50;\n  end"));
  write("bench.v", bench_source());
  must_run(
      "verilator --binary --trace --top-module bench -Wno-fatal -Wno-lint bench.v counter_tg.v "
      "-MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' && obj_dir/Vbench");
  CHECK(faults_in(check(icx424_design())) == Rules{"pulse-width"});
}

TEST_CASE_FIXTURE(SimulatedFolder, "GHDL's trace is read") {
  write("bench.vhd", read_file(source_path("tests/compiler/capture/bench.vhd")));
  must_run("ghdl -a bench.vhd && ghdl --elab-run bench --vcd=trace.vcd");
  const checks::Findings findings =
      check("signal First, B; require First rises to B rises >= 10 ns;", {"B=Lines[1]"});
  REQUIRE(findings.diagnostics.size() == 1);
  CHECK(findings.diagnostics[0].measured.value_or(0) == doctest::Approx(7e-9).scale(0));
  CHECK(findings.diagnostics[0].time.value_or(0) == doctest::Approx(100e-9).scale(0));
}

TEST_CASE_FIXTURE(SimulatedFolder, "sampling by sigrok raises no false alarm, and hides no plain fault") {
  for (const int divisor : {1000, 8000, 40'000, 1'000'000}) {
    CAPTURE(divisor);
    const checks::Findings findings = sampled_by_sigrok(icx424_design(), divisor);
    CHECK(faults_in(findings).empty());
    if (divisor >= 5000 && divisor <= 10'000) must_say(findings, "cannot show whether the high time of RG");
  }
  CHECK(faults_in(sampled_by_sigrok(replaced(icx424_design(), "at 37 px", "at 47 px"), 10'000)) ==
        Rules{"pulse-width"});
}

}  // namespace
}  // namespace phic::test
