#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/compiler/charge/rig.hpp"
#include "tests/compiler/charge/rig_scene.hpp"

// Each readout's exposure, and what one mode leaves to the next. A tick is 1 us.
namespace phic::test {
namespace {

Followed follow_mode(const Rig& rig, const std::string& statements, const std::string& others = "") {
  return follow_charge(rig.design("mode m { " + statements + " }\n" + others));
}

double exposure_in_ticks(const Followed& followed) { return followed.delivery().exposure.value() * 1e6; }

const std::string idle_time =
    "note[unverified]: a rest that is longer than the exposure is taken for idle time, since its charge is "
    "thrown away";

}  // namespace

TEST_CASE("an exposure runs from the last emptying to the end of the readout pulse") {
  // SUB falls 101 ticks before `read`, whose pulse ends at its tick 3.
  const Followed followed =
      follow_mode(three_phase_rig(), "SUB_high; SUB_low; hold 100 tick; read; repeat 16 { line; }");
  CHECK(followed.text() == "");
  CHECK(exposure_in_ticks(followed) == doctest::Approx(104));
}

TEST_CASE("pulses that add up in the register add their exposures") {
  const Followed followed = follow_mode(
      three_phase_rig(), "repeat 5 { SUB_high; SUB_low; hold 100 tick; read; } repeat 16 { line; }");
  CHECK(followed.text() == "");
  CHECK(exposure_in_ticks(followed) == doctest::Approx(5 * 104));
}

TEST_CASE("the fields of a frame need like exposures") {
  const std::string first = "read_one; repeat 9 { line; } ";
  const std::string second = "read_three; repeat 9 { line; } ";
  const std::string drain = "SUB_high; SUB_low; hold 1000 tick; ";
  CHECK(follow_mode(four_phase_rig(), first + second).text() == "");
  CHECK(follow_mode(four_phase_rig(), drain + first + drain + second).text() == "");

  // Behind a mechanical shutter, the second field only waits.
  const Followed shuttered = follow_mode(four_phase_rig(), drain + first + second);
  CHECK(shuttered.text() == "");
  CHECK(shuttered.delivery().field_exposures.size() == 2);

  const auto second_exposed_for = [&](int ticks) {
    return follow_mode(four_phase_rig(), drain + first + "SUB_high; SUB_low; hold " + std::to_string(ticks) +
                                             " tick; " + second);
  };
  CHECK(second_exposed_for(920).text() == "");
  CHECK(second_exposed_for(880).text() ==
        "warning[shutter]: one field of the frame is exposed for 883 us, and another for 1 ms");
}

TEST_CASE("with no photodiodes, the exposure is a rest of the vertical clocks") {
  const Rig rig = summing_well_rig();
  const Followed flushed = follow_mode(rig, "repeat 20 { dump; } expose; repeat 14 { line; }");
  CHECK(flushed.text() == "");
  CHECK(exposure_in_ticks(flushed) == doctest::Approx(1003));

  const Followed paused = follow_mode(rig, "expose; repeat 7 { line; } hold 300 tick; repeat 7 { line; }");
  CHECK(paused.text() == "");
  CHECK(paused.delivery().rows == 12);

  CHECK(follow_mode(rig, "repeat 14 { line; }").text() ==
        "error[readout]: 12 rows of the picture never reach the output: there is no exposure, since the "
        "vertical clocks never rest for longer than between two lines");
  CHECK(follow_mode(rig, "repeat 14 { line; }", "mode integrate { picture none; expose; }").text() == "");
  CHECK(follow_mode(rig, "expose; repeat 13 { line; }").text() ==
        "error[readout]: row 11 of the picture is still in the vertical register at the next exposure");
}

TEST_CASE("a frame-transfer sensor gathers light while its store is read") {
  const Followed followed = follow_mode(frame_transfer_rig(), "repeat 16 { transfer; } repeat 16 { line; }");
  CHECK(followed.text() == "");
  CHECK(exposure_in_ticks(followed) == doctest::Approx(16 * 54 + 2));
}

TEST_CASE("fields that each read every row are compared with each other") {
  const auto with_pause = [](int ticks) {
    return follow_mode(four_phase_rig(),
                       "picture { bin_rows = 2; fields = 2; } read_both; pair_odd; repeat 9 { line; } hold " +
                           std::to_string(ticks) + " tick; read_both; pair_even; repeat 9 { line; }");
  };
  CHECK(with_pause(40).text() == "");
  CHECK(with_pause(60).finding().rule == "shutter");
}

TEST_CASE("an exposure ends at the first tick that moves a clock, though that edge arrives second") {
  const Followed followed =
      follow_charge(replaced(both_ends_rig().design("mode m { expose; repeat 12 { up; scan; } }"),
                             "drive A1 {", "drive A1 { delay = 2.5 us;"));
  CHECK(followed.text() == "");
  CHECK(exposure_in_ticks(followed) == doctest::Approx(1049));
}

TEST_CASE("a shorter rest is a pause or the exposure, whichever gives a picture") {
  const Rig rig = frame_transfer_rig();
  const Followed paused =
      follow_mode(rig, "hold 9000 tick; repeat 16 { transfer; } scan; repeat 15 { transfer; scan; }");
  CHECK(paused.text() == "");
  CHECK(exposure_in_ticks(paused) > 9000);

  const std::string cleared =
      "hold 9000 tick; repeat 16 { transfer; } hold 500 tick; repeat 16 { transfer; } scan; repeat 16 { "
      "line; }";
  CHECK(follow_mode(rig, cleared).text() == idle_time);
  CHECK(exposure_in_ticks(follow_mode(rig, cleared)) == doctest::Approx(502));
  CHECK(gives_scene_back(*follow_mode(rig, cleared).compilation.design()));
}

TEST_CASE("a pause may be as long as the exposure, or longer") {
  const auto window = [](const std::string& exposure, const std::string& pause, int dumps = 8) {
    return follow_mode(summing_well_rig(),
                       fmt::format("picture {{ rows = 6..9; sweep = true; }} repeat 14 {{ dump; }} {} repeat "
                                   "{} {{ dump; }} {} repeat 4 {{ line; }}",
                                   exposure, dumps, pause));
  };
  CHECK(window("scan;", "scan;").text() == "");
  const Followed settling = window("expose;", "hold 5000 tick;");
  CHECK(settling.text() == "");
  CHECK(exposure_in_ticks(settling) == doctest::Approx(1003));
  CHECK(window("expose;", "hold 5000 tick;", 7).text().starts_with("error["));
}

TEST_CASE("a long pause may come anywhere in the picture") {
  const auto paused = [](int before, int after) {
    return follow_mode(
        summing_well_rig(),
        fmt::format("repeat 14 {{ dump; }} expose; repeat {} {{ line; }} hold 5000 tick; repeat "
                    "{} {{ line; }}",
                    before, after));
  };
  for (const int before : {3, 7, 11}) {
    CAPTURE(before);
    CHECK(paused(before, 14 - before).text() == "");
    CHECK(exposure_in_ticks(paused(before, 14 - before)) == doctest::Approx(1003));
    CHECK(paused(before, 13 - before).text().starts_with("error["));
  }
  // These are two frames, each a line short.
  CHECK(paused(13, 13).text().starts_with("error[readout]"));
}

TEST_CASE("the last row must not wait in the register through a flush") {
  const auto frame = [](const std::string& flush, const std::string& end) {
    return follow_mode(summing_well_rig(),
                       fmt::format("repeat 14 {{ {} }} expose; repeat 14 {{ scan; shift; }} {}", flush, end));
  };
  CHECK(frame("shift;", "scan;").text() == "");
  CHECK(frame("shift;", "").text() ==
        "error[readout]: 8 columns of the picture do not reach the output before the next row drops in");
}

TEST_CASE("a shorter exposure whose lines are all spoilt is reported") {
  const std::string first = "repeat 14 { dump; } hold 2000 tick; repeat 14 { line; } expose; ";
  CHECK(follow_mode(summing_well_rig(), first + "repeat 14 { shift; } scan;").text() == "");
  CHECK(follow_mode(summing_well_rig(), first + "repeat 7 { shift; line; }")
            .text()
            .starts_with("note[transfer]: one readout is neither delivered whole nor thrown away"));
}

TEST_CASE("rows that are not yet in the store lack only the shifts into it") {
  CHECK(follow_mode(frame_transfer_rig(), "repeat 3 { transfer; } repeat 16 { line; }")
            .finding()
            .help.starts_with("add 11 vertical shifts"));
}

TEST_CASE("a second exposure is delivered whole, or is only some overscan") {
  const auto second = [](const std::string& rest, int lines) {
    return follow_mode(
        summing_well_rig(),
        fmt::format("repeat 14 {{ dump; }} hold 2000 tick; repeat 14 {{ line; }} {} repeat {} {{ line; }}",
                    rest, lines));
  };
  CHECK(second("expose;", 14).text() == "");
  CHECK(charge::describe_exposure(second("expose;", 14).delivery()) == "2 ms and 1.1 ms");
  CHECK(second("expose;", 13).finding().severity == Severity::warning);
  CHECK(second("expose;", 4).finding().severity == Severity::warning);
  CHECK(second("expose;", 3).finding().severity == Severity::note);
  CHECK(second("hold 4000 tick;", 3).finding().severity == Severity::note);
  CHECK(charge::describe_exposure(second("hold 4000 tick;", 3).delivery()) == "2 ms");
  CHECK(second("hold 4000 tick;", 4).finding().severity == Severity::error);
}

TEST_CASE("a full-frame sensor may be kept clocked until a trigger") {
  CHECK(
      follow_mode(summing_well_rig(),
                  "hold 2000 tick; repeat until GO { line; } repeat 14 { dump; } expose; repeat 14 { line; }",
                  "trigger GO;")
          .finding()
          .severity == Severity::note);
  CHECK(
      follow_mode(summing_well_rig(), "expose; repeat until GO { shift; } repeat 14 { line; }", "trigger GO;")
          .text()
          .starts_with("error[transfer]"));
}

TEST_CASE("another mode may flush what a window leaves behind") {
  const std::string window = "picture { rows = 0..3; sweep = true; } repeat 6 { line; }";
  const std::string integrate = "mode integrate { picture none; expose; }";
  CHECK(follow_mode(summing_well_rig(), window, integrate + "mode clear { picture none; dump; }").text() ==
        "");
  CHECK(follow_mode(summing_well_rig(), window, integrate).text().starts_with("error["));
}

TEST_CASE("stray shifts after an exposure are no flush") {
  const Followed followed =
      follow_mode(summing_well_rig(),
                  "repeat 14 { dump; } expose; repeat 4 { shift; } scan; hold 20 tick; repeat 14 { line; }");
  CHECK(followed.text() == "error[transfer]: 2 rows are merged into one line, from row 0 on");
  CHECK(followed.place() == "repeat 4");
  CHECK(followed.delivery().rows == 10);
}

TEST_CASE("a flush between idle time and a real exposure need not be complete") {
  const Followed followed = follow_mode(
      summing_well_rig(), "hold 9000 tick; repeat 4 { shift; } expose; scan; repeat 14 { line; }");
  CHECK(followed.text() == idle_time);
  CHECK(exposure_in_ticks(followed) == doctest::Approx(1101));
}

TEST_CASE("a picture that only some cycles deliver is no flush in the others") {
  CHECK(follow_mode(summing_well_rig(),
                    "picture { rows = 0..3; sweep = true; } expose; repeat 2 { dump; } repeat 4 { line; }")
            .text() ==
        "error[transfer]: 4 rows of the picture are merged with rows that an earlier readout left behind");
}

TEST_CASE("lines that are read to settle the amplifier are no frame") {
  const Followed followed =
      follow_mode(split_output_rig(), "PFG_high; PFG_low; repeat 4 { line; } expose; repeat 16 { line; }");
  CHECK(followed.delivery().frame_rate.value() == doctest::Approx(1e6 / (2 + 1002 + 20 * 32)));
}

TEST_CASE("a mode must recover from whatever another leaves on the pins") {
  const std::string frame = "read; repeat 16 { line; }";
  const std::string standby = "mode standby { picture none; SUB_high; }";
  CHECK(follow_mode(three_phase_rig(), frame, "mode standby { picture none; SUB_high; SUB_low; }").text() ==
        "");
  // The first frame is lost, and no other.
  CHECK(follow_mode(three_phase_rig(), frame + " SUB_low;", standby).text() == "");

  const Followed blind = follow_mode(three_phase_rig(), frame, standby);
  CHECK(
      blind.text() ==
      "error[readout]: 12 rows of the picture never reach the output: SUB is high during the readout pulse");
  CHECK(blind.finding().help == "set SUB low in mode m, or before mode standby ends");
  CHECK(blind.place() == "high");
}

TEST_CASE("a state that only one value of an input leaves is followed") {
  const Rig rig = split_output_rig();
  const std::string frame = "hold 1000 tick; repeat 16 { line; }";
  CHECK(follow_mode(rig, frame, "mode a { picture none; FDG_high; FDG_low; }").text() == "");
  CHECK(
      follow_mode(rig, frame, "input n in 0..1 = 0; mode a { picture none; RG_low; repeat n { FDG_high; } }")
          .finding()
          .help == "set FDG low in mode m, or before mode a ends");
}

TEST_CASE("a readout is delivered whole or thrown away") {
  const auto after_whole_frame = [](const std::string& other) {
    return follow_mode(three_phase_rig(),
                       "picture { sweep = true; } read; repeat 16 { line; } read; " + other + " scan;");
  };
  CHECK(after_whole_frame("repeat 16 { shift; }").text() == "");
  CHECK(after_whole_frame("repeat 16 { line; }").text() == "");
  const Followed broken = after_whole_frame("repeat 16 { shift; repeat 7 { pixel; } }");
  CHECK(broken.finding().severity != Severity::note);
  CHECK(broken.finding().rule == "readout");
}

}  // namespace phic::test
