#pragma once

#include <string>
#include <vector>

#include "compiler/charge/charge.hpp"
#include "tests/support/tools.hpp"

// Designs for the small sensors in tests/data/charge: a picture of 12 rows, or of one, and 8 columns.
// The interline ones have 3 rows before it, and 12 stages.
namespace phic::test {

// Each edge is a chart of one tick: `V1_high`, `V2_read`, and `H_high` or `H_low` for H1 with H2.
struct Rig {
  std::vector<std::string> edges;
  std::vector<std::string> pins;
  std::string board;
  // The sequences `pixel`, `scan`, `shift`, `line`, `read` and others, which mutations work on.
  std::string parts;

  std::string design(const std::string& modes) const { return board + parts + modes; }
};

Rig three_phase_rig();
Rig four_phase_rig();
Rig two_register_rig();
Rig two_phase_rig();
Rig frame_transfer_rig();
Rig split_output_rig();
Rig both_ends_rig();
Rig summing_well_rig();
Rig linear_rig();
Rig on_chip_rig();

// With the signals SHP and SHD, which sample the reset level and the video, and `pixel` made of these edges.
Rig sampled(Rig rig, const std::string& pixel);

struct Followed {
  elaborate::Compilation compilation;
  charge::ChargeFindings findings;

  // Each finding as "error[rule]: message", a line each.
  std::string text() const;
  // The source that the only finding points at.
  std::string place() const;
  const Diagnostic& finding() const;
  const charge::Delivery& delivery() const { return findings.deliveries.at(0); }
};

Followed follow_charge(const std::string& design);

}  // namespace phic::test
