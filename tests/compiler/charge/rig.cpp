#include "tests/compiler/charge/rig.hpp"

#include <array>

#include <doctest/doctest.h>
#include <fmt/core.h>

namespace phic::test {
namespace {

struct RigPin {
  std::string name;
  std::string idle = "low";
  bool reads = false;
};

Rig rig_of(const std::string& sensor, std::vector<RigPin> pins, std::string parts) {
  Rig rig{.edges = {"H_high", "H_low"}, .parts = std::move(parts)};
  rig.board = fmt::format("sensor \"{}\";\nclock 1 MHz;\n",
                          source_path("tests/data/charge/" + sensor + ".yaml").string());
  rig.board += R"(
drive H1 { low = 0 V; high = 5 V; idle = high; rise = 1 ns; fall = 1 ns; }
drive H2 { low = 0 V; high = 5 V; rise = 1 ns; fall = 1 ns; }
chart H_high for 1 tick { H1: high; H2: low; }
chart H_low for 1 tick { H1: low; H2: high; }
)";
  pins.insert(pins.end(), {{"RG"}, {"SUB"}});
  for (const RigPin& pin : pins) {
    rig.board +=
        fmt::format("drive {} {{ low = 0 V; high = 5 V; {} idle = {}; rise = 1 ns; fall = 1 ns; }}\n",
                    pin.name, pin.reads ? "read = 9 V;" : "", pin.idle);
    for (const std::string level : {"low", "high", "read"}) {
      if (level == "read" && !pin.reads) continue;
      rig.edges.push_back(pin.name + "_" + level);
      rig.board += fmt::format("chart {} for 1 tick {{ {}: {}; }}\n", rig.edges.back(), pin.name, level);
    }
  }
  return rig;
}

const std::string rig_three_phase_parts = R"(
sequence pixel { RG_high; RG_low; H_low; H_high; }
sequence scan { repeat 12 { pixel; } }
sequence shift { V1_high; V2_low; V3_high; V1_low; V2_high; V3_low; }
sequence read { V3_high; V2_read; V3_read; V2_high; V3_high; V3_low; }
)";

}  // namespace

Rig three_phase_rig() {
  return rig_of("three_phase", {{"V1"}, {"V2", "high", true}, {"V3", "low", true}},
                rig_three_phase_parts + "sequence line { shift; scan; }\n");
}

Rig four_phase_rig() {
  return rig_of("four_phase", {{"V1", "high", true}, {"V2", "high"}, {"V3", "low", true}, {"V4"}}, R"(
sequence pixel { H_low; RG_high; RG_low; H_high; }
sequence scan { repeat 12 { pixel; } }
sequence shift { V3_high; V1_low; V4_high; V2_low; V1_high; V3_low; V2_high; V4_low; }
sequence line { shift; scan; }
sequence read_one { V1_read; V1_high; }
sequence read_three { V3_high; V3_read; V3_high; V3_low; }
sequence read_both { V3_high; V2_low; V1_read; V3_read; V1_high; V3_high; }
sequence pair_odd { V2_high; V3_low; }
sequence pair_even { V4_high; V3_low; V2_high; V4_low; }
)");
}

Rig two_register_rig() {
  return rig_of(
      "two_registers",
      {{"V1"}, {"V2", "high", true}, {"V3", "low", true}, {"VHOLD", "high"}, {"VOG"}, {"HHG1"}, {"HHG2"}},
      rig_three_phase_parts + R"(
sequence enter { shift; VOG_high; VHOLD_low; VOG_low; VHOLD_high; }
sequence cross { HHG1_high; H_low; HHG2_high; HHG1_low; HHG2_low; H_high; }
sequence line { enter; scan; }
sequence two_lines { enter; cross; enter; scan; }
)");
}

std::string Followed::text() const {
  static constexpr std::array severities{"error", "warning", "note"};
  std::string lines;
  for (const Diagnostic& each : findings.diagnostics) {
    lines += fmt::format("{}{}[{}]: {}", lines.empty() ? "" : "\n",
                         severities.at(static_cast<std::size_t>(each.severity)), each.rule, each.message);
  }
  return lines;
}

const Diagnostic& Followed::finding() const {
  INFO(text());
  REQUIRE(findings.diagnostics.size() == 1);
  return findings.diagnostics.front();
}

std::string Followed::place() const { return std::string(compilation.sources().text(finding().span)); }

Followed follow_charge(const std::string& design) {
  elaborate::Compilation compilation = compile_clean(design);
  std::vector<const Mode*> modes;
  for (const Mode& mode : compilation.design()->modes) modes.push_back(&mode);
  charge::ChargeFindings findings = charge::check_charge(*compilation.design(), modes);
  return {std::move(compilation), std::move(findings)};
}

}  // namespace phic::test
