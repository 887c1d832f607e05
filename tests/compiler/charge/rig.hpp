#pragma once

#include <string>
#include <vector>

#include "compiler/charge/charge.hpp"
#include "tests/support/tools.hpp"

// Designs for the small sensors in tests/data/charge: 12 rows after 3 others, and 8 columns in 12 stages.
namespace phic::test {

// Each edge is a chart of one tick: `V1_high`, `V2_read`, and `H_high` or `H_low` for H1 with H2.
struct Rig {
  std::vector<std::string> edges;
  std::string board;
  // The sequences `pixel`, `scan`, `shift`, `line`, `read` and others, which mutations work on.
  std::string parts;

  std::string design(const std::string& modes) const { return board + parts + modes; }
};

Rig three_phase_rig();
Rig four_phase_rig();
Rig two_register_rig();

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
