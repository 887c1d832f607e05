#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/compiler/charge/rig_mutation.hpp"

// Lines that go on alike are skipped. The rigs are too short for that, so here they are made tall.
namespace phic::test {
namespace {

using Edits = std::vector<std::pair<std::string, std::string>>;

Rig made_tall(Rig rig, const Scratch& folder, const Edits& edits = {}) {
  const std::size_t start = rig.board.find('"') + 1;
  const std::string path = rig.board.substr(start, rig.board.find('"', start) - start);
  std::string yaml = replaced(read_file(path), "picture: 12", "picture: 312");
  for (const auto& [from, to] : edits) yaml = replaced(yaml, from, to);
  folder.write("tall.yaml", yaml);
  rig.board = replaced(rig.board, path, folder.path("tall.yaml").string());
  return rig;
}

std::string outcome(const Followed& followed) {
  const charge::Delivery& found = followed.delivery();
  std::string text = fmt::format("{}\n{}\n{} lines to row {}", followed.text(), charge::describe(found),
                                 found.lines, found.last_row);
  for (const Diagnostic& each : followed.findings.diagnostics)
    text += fmt::format("\nat {}", each.time.value_or(0));
  return text;
}

// `repeat N { body; }` as loops of 9 passes at most, which are too short for any to be skipped.
std::string in_short_loops(std::string mode) {
  for (std::size_t at = mode.find("repeat "); at != std::string::npos; at = mode.find("repeat ", at)) {
    const std::size_t open = mode.find('{', at);
    const std::string body = mode.substr(open, mode.find('}', open) + 1 - open);
    std::string loops;
    for (int left = std::stoi(mode.substr(at + 7)); left > 0; left -= 9)
      loops += fmt::format("repeat {} {} ", std::min(left, 9), body);
    mode.replace(at, open + body.size() - at, loops);
    at += loops.size();
  }
  return mode;
}

void compare_loops(const Rig& rig, const std::string& statements) {
  CAPTURE(statements);
  const std::string mode = "mode m { " + statements + " }";
  const std::string unskipped = in_short_loops(mode);
  std::mt19937_64 random = mutation_source(statements.size());
  for (int mutant = 0; mutant < 6; ++mutant) {
    const std::string parts = rig.board + (mutant == 0 ? rig.parts : mutated(rig.parts, rig, random));
    CAPTURE(parts.substr(rig.board.size()));
    const Followed skipping = follow_charge(parts + mode);
    if (mutant == 0) CHECK(skipping.text() == "");
    CHECK(outcome(skipping) == outcome(follow_charge(parts + unskipped)));
  }
}

}  // namespace

TEST_CASE("skipping lines changes no finding and no figure") {
  const Scratch folder;
  const Rig three = made_tall(three_phase_rig(), folder);
  compare_loops(three, "read; repeat 315 { line; }");
  compare_loops(three,
                "picture { rows = 100..219; sweep = true; } read; repeat 103 { shift; } scan; repeat 120 { "
                "line; } repeat 99 { shift; }");
  compare_loops(three,
                "picture { rows = 1..311; row_step = 2; sweep = true; } read; repeat 3 { line; } repeat 156 "
                "{ line; line; }");
  compare_loops(three, "picture { bin_rows = 2; } read; line; repeat 158 { shift; line; }");
  compare_loops(made_tall(four_phase_rig(), folder),
                "read_one; repeat 159 { line; } read_three; repeat 159 { line; }");
  compare_loops(made_tall(two_register_rig(), folder), "read; repeat 158 { two_lines; }");
  compare_loops(
      made_tall(split_output_rig(), folder),
      "picture { rows = 100..219; sweep = true; } expose; repeat 101 { dump; } repeat 122 { line; }");
  compare_loops(
      made_tall(frame_transfer_rig(), folder, {{"cells: 16", "cells: 316"}, {"cells: 15", "cells: 315"}}),
      "repeat 316 { transfer; } repeat 316 { line; }");
  const Rig ends = made_tall(both_ends_rig(), folder,
                             {{"A4], cells: 6", "A4], cells: 156"}, {"D1], cells: 6", "D1], cells: 156"}});
  compare_loops(ends, "expose; repeat 156 { apart; scan; }");
  compare_loops(ends, "expose; repeat 312 { up; scan; }");
}

TEST_CASE("a fault at the end of a long loop is found to the row") {
  const Scratch folder;
  const Rig rig = made_tall(three_phase_rig(), folder);
  CHECK(follow_charge(rig.design("mode m { read; repeat 314 { line; } }")).text() ==
        "error[readout]: row 311 of the picture is still in the vertical register at the next readout pulse");
  CHECK(follow_charge(rig.design("mode m { picture { rows = 0..199; sweep = true; } read; repeat 202 { line; "
                                 "} repeat 200 { shift; } }"))
            .text() == "error[transfer]: row 199 of the picture is merged with swept rows");
}

TEST_CASE("a drift scan of a tall sensor delivers every row") {
  const Scratch folder;
  const Rig rig = made_tall(split_output_rig(), folder);
  const auto drift = [&](const std::string& lines) {
    return follow_charge(rig.design("mode m { picture { drift_scan = true; } " + lines + " }"));
  };
  CHECK(drift("line;").text() == "");
  CHECK(charge::describe(drift("line;").delivery()) ==
        "8 x 312 pixels, on LA and RA, exposure 9.98 ms, 31250 lines/s");
  CHECK(drift("line; dump;").finding().rule == "readout");
}

TEST_CASE("a claim with too many combinations of inputs is followed along each, and says so") {
  const Scratch folder;
  const Rig rig = made_tall(three_phase_rig(), folder);
  const auto window = [&](int most, const std::string& lines) {
    return follow_charge(rig.design(fmt::format(
        "input first in 0..99 = 7; input rows in 1..{} = 2; mode m {{ picture {{ rows = first .. first + "
        "rows - 1; sweep = true; }} "
        "read; repeat first + 3 {{ shift; }} scan; repeat {} {{ line; }} repeat 315 {{ shift; }} }}",
        most, lines)));
  };
  CHECK(window(41, "rows").text() ==
        "note[unverified]: the charge in mode m is not followed for every combination of the inputs in its "
        "claim");
  CHECK(window(41, "40").finding().rule == "transfer");
  CHECK(window(4, "rows").text() == "");
}

}  // namespace phic::test
