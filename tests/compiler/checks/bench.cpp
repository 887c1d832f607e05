#include "tests/compiler/checks/bench.hpp"

#include <algorithm>
#include <vector>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/vcd/vcd.hpp"
#include "compiler/capture/capture.hpp"
#include "compiler/checks/electrical.hpp"

namespace phic::test {

Bench::Bench(std::string_view limits) {
  folder_.write("part.yaml", fmt::format(R"(
format: 1
sensor: PART
pins:
  A: {{role: clock}}
  B: {{role: clock}}
  C: {{role: clock}}
  VDD: {{role: rail, optional: true}}
  SS: {{role: rail, optional: true}}
  GND: {{role: ground}}
tables: {{Table: {{row: [{}]}}}}
)",
                                         limits));
}

std::string Bench::design(const std::string& text) const {
  std::string whole = fmt::format("sensor \"{}\";\n{}\n", folder_.path("part.yaml").string(), text);
  if (text.find("clock ") == std::string::npos) whole += "clock 1 GHz;\n";
  for (const char* pin : {"A", "B", "C"}) {
    if (text.find(fmt::format("drive {}", pin)) == std::string::npos)
      whole += fmt::format("drive {} {{ low = 0 V; high = 5 V; rise = 10 ns; fall = 10 ns; }}\n", pin);
  }
  return whole;
}

checks::Findings Bench::check(const std::string& text) const {
  const elaborate::Compilation compilation = compile_clean(design(text));
  std::vector<const Mode*> modes;
  for (const Mode& mode : compilation.design()->modes) modes.push_back(&mode);
  return checks::check_electrical(*compilation.design(), modes);
}

checks::Findings Bench::recapture(const std::string& text, int microseconds,
                                  std::optional<double> sample_rate) const {
  const elaborate::Compilation compilation = compile_clean(design(text));
  const Design& whole = *compilation.design();
  std::string trace;
  vcd::write_vcd({whole,
                  whole.modes.front(),
                  whole.default_binding(),
                  {},
                  Rational(0),
                  Rational::fraction(microseconds, 1'000'000)},
                 [&](std::string_view bytes) { trace += bytes; });
  folder_.write("trace.vcd", trace);
  return capture::check_capture(whole, {{{folder_.path("trace.vcd").string()}, {}, {sample_rate}}}).findings;
}

Diagnostic Bench::fault_past(const std::string& text, std::string_view kept, std::string_view broken) const {
  CAPTURE(text);
  CAPTURE(broken);
  const checks::Findings at_limit = check(replaced(text, "@", kept));
  CHECK_MESSAGE(fault_lines(at_limit).empty(), fault_lines(at_limit));
  CHECK_FALSE(mentions(at_limit, "not checked everywhere"));
  checks::Findings past = check(replaced(text, "@", broken));
  std::erase_if(past.diagnostics, [](const Diagnostic& each) { return each.severity == Severity::note; });
  REQUIRE_MESSAGE(past.diagnostics.size() == 1, fault_lines(past));
  return past.diagnostics.front();
}

std::string fault_lines(const checks::Findings& findings) {
  std::string lines;
  for (const Diagnostic& each : findings.diagnostics) {
    if (each.severity != Severity::note) lines += each.message + "\n";
  }
  return lines;
}

bool mentions(const checks::Findings& findings, std::string_view words) {
  const auto holds = [&](const std::string& text) { return text.find(words) != std::string::npos; };
  return std::ranges::any_of(findings.diagnostics, [&](const Diagnostic& each) {
    return holds(each.message) || std::ranges::any_of(each.notes, holds);
  });
}

}  // namespace phic::test
