#include <map>
#include <random>

#include <doctest/doctest.h>

#include "tests/compiler/charge/rig_mutation.hpp"
#include "tests/compiler/charge/rig_scene.hpp"

// The compressed analysis against the model that moves every pixel, on designs with seeded mutations.
namespace phic::test {
namespace {

// Faults that the pixel model's image does not show.
bool is_hidden_in_image(const Followed& followed, const Diagnostic& fault) {
  const Design& design = *followed.compilation.design();
  const Claim& claim = design.modes.front().claim;
  const auto says = [&](const char* words) { return fault.message.find(words) != std::string::npos; };
  // Nobody knows where charge with no well goes. The pixel model drops it, which spares the window.
  if (claim.sweep && says("no well")) return true;
  // Its output never saturates, so double sampling works with no reset.
  if (design.samples.size() > 1 && says("the output adds up 8 columns")) return true;
  // Bins that are paired one column early leave the last column out of the image.
  return claim.bin_columns > 1 && says("1 column of the picture does not reach");
}

void hold_models_together(const Rig& rig, const std::string& mode, int mutants) {
  CAPTURE(mode);
  const Followed original = follow_charge(rig.design(mode));
  REQUIRE(original.text() == "");
  REQUIRE(gives_scene_back(*original.compilation.design()));

  std::mt19937_64 random = mutation_source(mode.size());
  std::map<bool, int> verdicts;
  for (int mutant = 0; mutant < mutants; ++mutant) {
    std::string text = rig.parts + mode;
    if (mutant % 8 != 7) text = mutated(text, rig, random);
    if (mutant % 3 == 0 && text.find("together") == std::string::npos) text = mutated(text, rig, random);
    PinDelay delay = random_delay(rig, random);
    if (mutant % 4 != 3) delay.half_ticks = 0;
    const Followed followed = follow_charge(with_delay(rig.board, delay) + text);
    const Diagnostics& found = followed.findings.diagnostics;
    const auto fault = std::ranges::find_if(found, [](const Diagnostic& each) {
      return each.rule != "shutter" && each.severity != Severity::note;
    });
    const bool is_whole = gives_scene_back(*followed.compilation.design());
    ++verdicts[is_whole];
    INFO(text, delay.pin, " is late by ", delay.half_ticks, " half ticks\n", followed.text());
    CHECK(followed.text().find("is not followed") == std::string::npos);
    if (fault == found.end()) {
      CHECK_MESSAGE(is_whole, "a fault was missed");
    } else if (!is_hidden_in_image(followed, *fault)) {
      CHECK_MESSAGE(!is_whole, "a false alarm");
    }
  }
  CHECK(verdicts[true] > mutants / 10);
  CHECK(verdicts[false] > mutants / 10);
}

}  // namespace

TEST_CASE("both models agree on three-phase designs" * doctest::test_suite("large")) {
  const Rig rig = three_phase_rig();
  hold_models_together(rig, "mode m { read; repeat 16 { line; } }", 150);
  hold_models_together(rig, "mode m { repeat 9 { line; } read; repeat 7 { line; } }", 100);
  hold_models_together(rig,
                       "mode m { picture { rows = 4..7 ; sweep = true; } read; repeat 7 { shift; } scan; "
                       "repeat 4 { line; } repeat 3 { shift; } }",
                       100);
  hold_models_together(
      rig, "mode m { picture { bin_rows = 2; } read; line; repeat 8 { shift; shift; scan; } }", 100);
  hold_models_together(rig,
                       "mode m { picture { bin_columns = 2; } read; repeat 16 { shift; pixel; repeat 6 { "
                       "pixel; H_low; H_high; } } }",
                       100);
}

TEST_CASE("both models agree for every value of an input" * doctest::test_suite("large")) {
  hold_models_together(three_phase_rig(),
                       "input n in 0..16 = 3; mode m { read; repeat n { shift; SUB_high; SUB_low; scan; } "
                       "repeat (16-n) { line; } }",
                       100);
  hold_models_together(
      three_phase_rig(),
      "input n in 0..14 = 3; mode m { read; repeat n { line; } shift; scan; repeat (14-n) { line; } line; }",
      100);
}

TEST_CASE("both models agree on what a sweep may throw away" * doctest::test_suite("large")) {
  const Rig rig = three_phase_rig();
  hold_models_together(
      rig,
      "mode m { picture { columns = 1..4 ; sweep = true; } read; repeat 16 { shift; repeat 8 { pixel; } } }",
      100);
  hold_models_together(
      rig, "mode m { picture { sweep = true; } read; repeat 16 { shift; } scan; read; repeat 16 { line; } }",
      100);
  hold_models_together(rig,
                       "input n in 0..12 = 2; mode m { picture { rows = 3..5 ; sweep = true; } read; repeat "
                       "6 { shift; } scan; repeat 3 { line; } repeat 3 { shift; } repeat n { line; } }",
                       100);
}

TEST_CASE("both models agree on four-phase designs" * doctest::test_suite("large")) {
  const Rig rig = four_phase_rig();
  hold_models_together(rig, "mode m { read_one; repeat 9 { line; } read_three; repeat 9 { line; } }", 150);
  hold_models_together(rig,
                       "mode m { picture { bin_rows = 2; fields = 2; } read_both; pair_odd; repeat 9 { line; "
                       "} read_both; pair_even; repeat 9 { line; } }",
                       150);
}

TEST_CASE("both models agree on designs for two registers" * doctest::test_suite("large")) {
  const Rig rig = two_register_rig();
  hold_models_together(rig, "mode m { read; repeat 16 { line; } }", 100);
  hold_models_together(rig, "mode m { read; repeat 8 { two_lines; } }", 150);
}

TEST_CASE("both models agree on two-phase interline designs") {
  const Rig rig = two_phase_rig();
  hold_models_together(rig, "mode m { read; repeat 16 { line; } }", 60);
  hold_models_together(rig,
                       "mode m { picture { rows = 4..7 ; sweep = true; } read; repeat 6 { dump; } "
                       "repeat 4 { line; } repeat 5 { dump; } }",
                       60);
}

TEST_CASE("both models agree on frame-transfer designs") {
  hold_models_together(frame_transfer_rig(), "mode m { repeat 16 { transfer; } repeat 16 { line; } }", 100);
}

TEST_CASE("both models agree on split outputs") {
  const Rig rig = split_output_rig();
  hold_models_together(rig, "mode m { expose; repeat 16 { line; } }", 60);
  hold_models_together(rig, "mode m { expose; repeat 8 { two_lines; } }", 60);
  hold_models_together(rig,
                       "mode m { picture { rows = 4..7 ; columns = 1..5 ; sweep = true; } expose; "
                       "repeat 5 { dump; } repeat 5 { line; } }",
                       60);
}

TEST_CASE("both models agree on registers at both ends") {
  const Rig rig = both_ends_rig();
  hold_models_together(rig, "mode m { expose; repeat 6 { apart; scan; } }", 60);
  hold_models_together(rig, "mode m { expose; repeat 12 { down; scan; } }", 60);
  hold_models_together(rig, "mode m { expose; repeat 12 { up; scan; } }", 60);
}

TEST_CASE("both models agree on a three-phase register with a summing well") {
  const Rig rig = summing_well_rig();
  hold_models_together(rig, "mode m { expose; repeat 14 { line; } }", 60);
  hold_models_together(
      rig, "mode m { picture { bin_columns = 2; } expose; repeat 14 { shift; repeat 5 { add; pixel; } } }",
      60);
}

TEST_CASE("both models agree on linear sensors") {
  hold_models_together(linear_rig(), "mode m { read; scan; }", 60);
  hold_models_together(on_chip_rig(), "mode m { clear; read; scan; }", 60);
}

TEST_CASE("both models agree on skipped rows, moving windows and drift scans") {
  hold_models_together(summing_well_rig(),
                       "mode m { picture { rows = 1..10 ; row_step = 3; sweep = true; } expose; dump; "
                       "repeat 5 { dump; dump; line; } }",
                       60);
  hold_models_together(summing_well_rig(),
                       "input n in 0..4 = 2; mode m { picture { rows = n..n+3 ; sweep = true; } expose; "
                       "repeat (n+2) { dump; } repeat 4 { line; } repeat 8 { dump; } }",
                       40);
  hold_models_together(four_phase_rig(),
                       "mode m { picture { rows = 0..10 ; row_step = 2; } read_one; repeat 9 { line; } }",
                       40);
  hold_models_together(split_output_rig(), "mode m { picture { drift_scan = true; } line; }", 60);
  hold_models_together(three_phase_rig(), "mode m { picture { drift_scan = true; } read; line; }", 60);
}

TEST_CASE("both models agree on sampling") {
  hold_models_together(
      sampled(three_phase_rig(), "RG_high; RG_low; SHP_high; SHP_low; H_low; SHD_high; SHD_low; H_high;"),
      "mode m { read; repeat 16 { line; } }", 80);
  hold_models_together(
      sampled(summing_well_rig(),
              "RG_high; RG_low; E1_low; E3_high; SW_high; SHP_high; E2_low; SHP_low; E1_high; "
              "E3_low; SW_low; SHD_high; E2_high; SHD_low;"),
      "mode m { picture { bin_columns = 2; } expose; repeat 14 { shift; repeat 5 { add; pixel; } } }", 60);
  hold_models_together(sampled(on_chip_rig(), "M_high; M_low; M_high; M_low; SHD_high; SHD_low;"),
                       "mode m { read; scan; }", 60);
}

}  // namespace phic::test
