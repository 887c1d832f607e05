#include "tests/compiler/charge/rig.hpp"

#include <array>

#include <doctest/doctest.h>
#include <fmt/format.h>

namespace phic::test {
namespace {

struct RigPin {
  std::string name;
  std::string idle = "low";
  bool reads = false;
};

void add_edge(Rig& rig, const std::string& name, const std::string& rows) {
  rig.edges.push_back(name);
  rig.board += fmt::format("chart {} for 1 tick {{ {}; }}\n", name, rows);
}

void add_drive(Rig& rig, const RigPin& pin) {
  rig.pins.push_back(pin.name);
  rig.board += fmt::format("drive {} {{ low = 0 V; high = 5 V; {} idle = {}; rise = 1 ns; fall = 1 ns; }}\n",
                           pin.name, pin.reads ? "read = 9 V;" : "", pin.idle);
}

// `H_high` and `H_low` move the pins of `against_h2`, and H2 the other way.
Rig rig_of(const std::string& sensor, const std::vector<std::string>& against_h2,
           const std::vector<RigPin>& pins, std::string parts) {
  Rig rig{.parts = std::move(parts)};
  rig.board = fmt::format("sensor \"{}\";\nclock 1 MHz;\n",
                          source_path("tests/data/charge/" + sensor + ".yaml").string());
  if (!against_h2.empty()) {
    for (const std::string& name : against_h2) add_drive(rig, {name, "high"});
    add_drive(rig, {"H2"});
    add_edge(rig, "H_high", fmt::format("{}: high; H2: low", fmt::join(against_h2, ", ")));
    add_edge(rig, "H_low", fmt::format("{}: low; H2: high", fmt::join(against_h2, ", ")));
  }
  for (const RigPin& pin : pins) {
    if (std::ranges::count(against_h2, pin.name) == 0) add_drive(rig, pin);
    for (const std::string level : {"low", "high", "read"}) {
      if (level != "read" || pin.reads) add_edge(rig, pin.name + "_" + level, pin.name + ": " + level);
    }
  }
  return rig;
}

Rig interline_rig(const std::string& sensor, std::vector<RigPin> pins, std::string parts) {
  pins.insert(pins.end(), {{"RG"}, {"SUB"}});
  return rig_of(sensor, {"H1"}, pins, std::move(parts));
}

const std::string rig_scan_parts = R"(
sequence pixel { RG_high; RG_low; H_low; H_high; }
sequence scan { repeat 12 { pixel; } }
)";

const std::string rig_three_phase_parts = rig_scan_parts + R"(
sequence shift { V1_high; V2_low; V3_high; V1_low; V2_high; V3_low; }
sequence read { V3_high; V2_read; V3_read; V2_high; V3_high; V3_low; }
)";

}  // namespace

Rig three_phase_rig() {
  return interline_rig("three_phase", {{"V1"}, {"V2", "high", true}, {"V3", "low", true}},
                       rig_three_phase_parts + "sequence line { shift; scan; }\n");
}

Rig four_phase_rig() {
  return interline_rig("four_phase", {{"V1", "high", true}, {"V2", "high"}, {"V3", "low", true}, {"V4"}}, R"(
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
  return interline_rig(
      "two_registers",
      {{"V1"}, {"V2", "high", true}, {"V3", "low", true}, {"VHOLD", "high"}, {"VOG"}, {"HHG1"}, {"HHG2"}},
      rig_three_phase_parts + R"(
sequence enter { shift; VOG_high; VHOLD_low; VOG_low; VHOLD_high; }
sequence cross { HHG1_high; H_low; HHG2_high; HHG1_low; HHG2_low; H_high; }
sequence line { enter; scan; }
sequence two_lines { enter; cross; enter; scan; }
)");
}

Rig two_phase_rig() {
  return interline_rig("two_phase", {{"V1", "high"}, {"V2", "low", true}, {"FD"}}, rig_scan_parts + R"(
sequence shift { V2_high; V1_low; V1_high; V2_low; }
sequence line { shift; scan; }
sequence read { V2_high; V2_read; V2_high; V2_low; }
sequence dump { FD_high; shift; FD_low; }
)");
}

Rig frame_transfer_rig() {
  return rig_of("frame_transfer", {"H1"},
                {{"P1", "high"}, {"P2"}, {"P3"}, {"M1", "high"}, {"M2"}, {"M3"}, {"RG"}}, rig_scan_parts + R"(
sequence shift { M2_high; M1_low; M3_high; M2_low; M1_high; M3_low; }
sequence line { shift; scan; }
sequence transfer {
  P2_high; M2_high; P1_low; M1_low; P3_high; M3_high; P2_low; M2_low; P1_high; M1_high; P3_low; M3_low;
}
)");
}

Rig split_output_rig() {
  return rig_of("split_outputs", {"H1A", "H1B", "H1L"},
                {{"V1"}, {"V2"}, {"H1A"}, {"PFG"}, {"FDG"}, {"XG"}, {"RG"}},
                R"(
sequence pixel { RG_high; RG_low; H_low; H_high; }
sequence scan { repeat 7 { pixel; } }
sequence shift { V1_high; V2_high; V1_low; V2_low; }
sequence line { shift; scan; }
sequence two_lines { shift; XG_high; H1A_low; XG_low; H1A_high; shift; scan; }
sequence dump { FDG_high; shift; FDG_low; }
sequence expose { PFG_high; PFG_low; hold 1000 tick; }
)");
}

Rig both_ends_rig() {
  return rig_of("both_ends", {},
                {{"A1"},
                 {"A2", "high"},
                 {"A3", "high"},
                 {"A4"},
                 {"D1"},
                 {"D2", "high"},
                 {"D3", "high"},
                 {"D4"},
                 {"TGA"},
                 {"TGD"},
                 {"E1", "high"},
                 {"E2", "high"},
                 {"E3"},
                 {"RG"}},
                R"(
sequence pixel { RG_high; RG_low; E1_low; E3_high; E2_low; E1_high; E3_low; E2_high; }
sequence scan { repeat 6 { pixel; } }
sequence apart {
  A4_high; D4_high; TGA_high; A2_low; D2_low; A1_high; D1_high; TGD_high; A3_low; D3_low;
  A2_high; D2_high; A4_low; D4_low; TGA_low; A3_high; D3_high; A1_low; D1_low; TGD_low;
}
sequence down {
  A4_high; D1_high; TGA_high; A2_low; D3_low; A1_high; D4_high; A3_low; D2_low;
  A2_high; D3_high; A4_low; D1_low; TGA_low; A3_high; D2_high; A1_low; D4_low;
}
sequence up {
  A1_high; D4_high; TGD_high; A3_low; D2_low; A4_high; D1_high; A2_low; D3_low;
  A3_high; D2_high; A1_low; D4_low; TGD_low; A2_high; D3_high; A4_low; D1_low;
}
sequence expose { hold 1000 tick; }
)");
}

Rig summing_well_rig() {
  return rig_of(
      "summing_well", {},
      {{"P1", "high"}, {"P2"}, {"P3"}, {"E1", "high"}, {"E2", "high"}, {"E3"}, {"SW"}, {"DG"}, {"RG"}}, R"(
sequence add { E1_low; E3_high; SW_high; E2_low; E1_high; E3_low; E2_high; }
sequence pixel { RG_high; RG_low; E1_low; E3_high; SW_high; E2_low; E1_high; E3_low; SW_low; E2_high; }
sequence scan { repeat 10 { pixel; } }
sequence shift { P2_high; P1_low; P3_high; P2_low; P1_high; P3_low; }
sequence line { shift; scan; }
sequence dump { shift; DG_high; DG_low; }
sequence expose { hold 1000 tick; }
)");
}

Rig linear_rig() {
  return rig_of("linear", {"H1"}, {{"TG"}, {"RG"}}, rig_scan_parts + "sequence read { TG_high; TG_low; }\n");
}

Rig on_chip_rig() {
  return rig_of("on_chip", {}, {{"SH"}, {"ICG", "high"}, {"M"}}, R"(
sequence pixel { M_high; M_low; M_high; M_low; }
sequence scan { repeat 12 { pixel; } }
sequence read { ICG_low; SH_high; SH_low; ICG_high; }
sequence clear { SH_high; SH_low; }
)");
}

Rig sampled(Rig rig, const std::string& pixel) {
  rig.board += "signal SHP; signal SHD; sample video on SHD rises;\n";
  if (pixel.find("SHP") != std::string::npos) rig.board += "sample reset on SHP rises;\n";
  for (const std::string pin : {"SHP", "SHD"}) {
    for (const std::string level : {"low", "high"})
      add_edge(rig, fmt::format("{}_{}", pin, level), fmt::format("{}: {}", pin, level));
  }
  const std::size_t start = rig.parts.find("sequence pixel {");
  rig.parts.replace(start, rig.parts.find('}', start) - start, "sequence pixel { " + pixel + " ");
  return rig;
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
