#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/compiler/charge/rig.hpp"

// The ICX424AL's reference design, and what a user might make of it.
namespace phic::test {
namespace {

using Edits = std::vector<std::pair<std::string, std::string>>;

Followed follow_icx424(const Edits& edits = {}) {
  std::string text = read_file(source_path("tests/data/icx424.phi"));
  for (const auto& [from, to] : edits) text = replaced(text, from, to);
  return follow_charge(text);
}

// Keeps the line as long as it was.
std::pair<std::string, std::string> scan_of(int pixels) {
  return {"repeat 708 { pixel; }",
          "repeat " + std::to_string(pixels) + " { pixel; } hold " + std::to_string(708 - pixels) + " px;"};
}

const std::pair<std::string, std::string> shutter_input{"param drained_lines = 100;",
                                                        "input drained_lines in 0..520 = 100;"};

}  // namespace

TEST_CASE("the reference design delivers its whole picture") {
  const Followed followed = follow_icx424();
  CHECK(followed.text() == "");
  const charge::Delivery& found = followed.delivery();
  CHECK(charge::describe(found) == "659 x 494 pixels, exposure 13.5 ms, 31469 lines/s, 59.94 frames/s");
  CHECK(found.lines == 494);
  // From 60 px into line 100 to 547 px into line 525.
  CHECK(*found.exposure == doctest::Approx((425 * 780 + 547 - 60) * 44 / 1080e6).epsilon(1e-9));
}

TEST_CASE("with no shutter pulse, the exposure is the whole cycle") {
  const Followed followed = follow_icx424({{"drained_lines = 100", "drained_lines = 0"}});
  CHECK(*followed.delivery().exposure == doctest::Approx(525 * 780 * 44 / 1080e6).epsilon(1e-9));
}

TEST_CASE("sensible designs raise no alarm") {
  const std::vector<std::pair<std::string, Edits>> designs{
      {"half the clock", {{"1080 MHz / 11", "540 MHz / 11"}}},
      {"the colour part", {{"ICX424AL", "ICX414AQ"}}},
      {"every clock stopped in the blanking", {{"fill { parked; }", "parked;"}}},
      {"no spare line", {{"lines = 525", "lines = 508"}}},
      {"flush lines", {{"lines = 525", "lines = 2000"}}},
      {"overscan", {{"repeat 708", "repeat 1000"}, {"line(drained) for 780 px", "line(drained)"}}},
      {"a pause in each line",
       {{"repeat 708 { pixel; }", "repeat 300 { pixel; } hold 99 px; repeat 408 { pixel; }"},
        {"line(drained) for 780 px", "line(drained)"}}},
      {"a line with no shift", {{"  repeat lines - 1", "  scan;\n  repeat lines - 1"}}},
      {"a wait for a trigger",
       {{"mode progressive {",
         "trigger GO;\nmode progressive { repeat until GO { line(true); } hold 880 px;"}}},
      {"a wait with the picture in the register",
       {{"mode progressive {\n  readout_line;",
         "trigger GO;\nmode progressive { readout_line; repeat until GO { parked; }"}}},
      {"simultaneous edges",
       {{"V2: low at 12 px, high at 48 px;", "V2: low, high at 60 px;"},
        {"V1: high, low at 36 px;", "V1: high, low at 24 px;"}}},
      {"a picture across the cycle boundary",
       {{"  readout_line;\n", ""}, {"{ line(true); }", "{ line(true); } readout_line;"}}},
      {"a fast flush of the empty register",
       {{"mode progressive {", "mode progressive { repeat 600 { together { shift; fill { pixel; } } }"}}},
      {"a shutter set at run time", {shutter_input}},
  };
  for (const auto& design : designs) {
    CAPTURE(design.first);
    const Followed followed = follow_icx424(design.second);
    CHECK(followed.text() == "");
    CHECK(followed.delivery().rows == 494);
    CHECK(followed.delivery().columns == 659);
  }
}

TEST_CASE("a horizontal register that rests with its entry phase low is a note") {
  for (const std::string rest : {"  H1:  low;\n  H2: high;", "  H1:  low;\n  H2: low;"}) {
    const Followed followed = follow_icx424({{"  H1: high;\n  H2: low;", rest}});
    CHECK(followed.text() ==
          "note[unverified]: rows drop into the horizontal register with H1 low, but the ICX424AL takes them "
          "with H1 high; they may not arrive whole");
    CHECK(followed.finding().help == "hold H1 high and H2 low through the vertical shift");
    CHECK(followed.delivery().rows == 494);
  }
}

TEST_CASE("two swapped phases move the picture backwards") {
  const Followed followed =
      follow_icx424({{"V1: high, low at 36 px;", "V3: high, low at 36 px;"},
                     {"V3: high at 24 px, low at 60 px;", "V1: high at 24 px, low at 60 px;"}});
  CHECK(followed.text() == "error[transfer]: the picture moves backwards, away from the horizontal register");
  CHECK(followed.finding().help ==
        "on the ICX424AL the electrodes must rise in this order: V2, then V1, then V3");
}

TEST_CASE("a well must open before the last one closes, and a barrier must stay") {
  CHECK(follow_icx424({{"V1: high, low at 36 px;", "V1: high, low at 24 px;"}}).text() == "");
  const Followed gap = follow_icx424({{"V1: high, low at 36 px;", "V1: high, low at 23 px;"}});
  CHECK(gap.text() == "error[transfer]: the picture's charge is left with no well when V1 falls");
  CHECK(gap.place() == "high, low at 23 px");

  CHECK(follow_icx424({{"V3: high at 24 px, low", "V3: high at 12 px, low"}}).text() == "");
  const Followed flood = follow_icx424({{"V3: high at 24 px, low", "V3: high at 11 px, low"}});
  CHECK(flood.text() ==
        "error[transfer]: V2, V1 and V3 are all high, so the rows of the picture run together");
  CHECK(flood.place() == "high at 11 px, low at 60 px");
}

TEST_CASE("too few shifts leave rows behind") {
  const Followed followed = follow_icx424({{"lines = 525", "lines = 400"}});
  CHECK(
      followed.text() ==
      "error[readout]: 108 rows of the picture are still in the vertical register at the next readout pulse");
  CHECK(followed.finding().measured == 108);
  CHECK(followed.finding().help ==
        "add 108 vertical shifts between the readouts, or claim a window: `picture { rows = 0..385; sweep = "
        "true; }`");
  CHECK(
      follow_icx424({{"lines = 525", "lines = 400"},
                     {"mode progressive {", "mode progressive { picture { rows = 200..385; sweep = true; }"}})
          .text() == "");
  CHECK(follow_icx424({{"lines = 525", "lines = 507"}}).text() ==
        "error[transfer]: row 493 of the picture drops into a running horizontal register");
  CHECK(follow_icx424({{"    shift;\n", "    hold 72 px;\n"}}).finding().measured == 494);
}

TEST_CASE("lost pixel clocks cost black columns first, and then the picture's") {
  CHECK(follow_icx424({scan_of(707)}).text() ==
        "note[readout]: the picture comes out whole, but each line leaves 1 black column in the horizontal "
        "register");
  CHECK(follow_icx424({scan_of(677)}).finding().severity == Severity::note);
  CHECK(follow_icx424({scan_of(676)}).text() ==
        "error[readout]: 1 column of the picture does not reach the output before the next row drops in");
  const Followed followed = follow_icx424({scan_of(600)});
  CHECK(followed.finding().measured == 77);
  CHECK(followed.place() == "scan");
}

TEST_CASE("the horizontal register must stand still while a row drops in") {
  const Followed followed = follow_icx424({{"fill { parked; }", "fill { pixel; }"}});
  CHECK(followed.text() ==
        "error[transfer]: 494 rows of the picture drop into a running horizontal register");
  CHECK(followed.place() == "high at 24 px, low at 60 px");
  // V3 is high from 24 px to 60 px.
  const auto parked_between = [](int from, int to) {
    return follow_icx424(
        {{"fill { parked; }", "{ repeat " + std::to_string(from) + " { pixel; } parked; hold " +
                                  std::to_string(to - from - 1) + " px; repeat " + std::to_string(72 - to) +
                                  " { pixel; } }"}});
  };
  CHECK(parked_between(24, 59).text() == "");
  CHECK(parked_between(25, 59).finding().rule == "transfer");
  CHECK(parked_between(24, 58).finding().rule == "transfer");
}

TEST_CASE("the readout pulse must be on both gates") {
  const std::pair<std::string, std::string> no_v2{", read at 485 px, high after read_width;", ";"};
  const std::pair<std::string, std::string> no_v3{"read at 485 px, high after read_width, low after 50 px",
                                                  "low at 597 px"};
  for (const Edits& edits : {Edits{no_v2, no_v3}, Edits{no_v2}, Edits{no_v3}}) {
    const Followed followed = follow_icx424(edits);
    CHECK(followed.text() ==
          "error[readout]: 494 rows of the picture never reach the output: there is no readout pulse on V2 "
          "and V3 together");
    CHECK(followed.finding().measured == 494);
  }
  CHECK(follow_icx424({no_v2, no_v3, {"mode progressive {", "mode progressive { picture none;"}}).text() ==
        "");
}

TEST_CASE("horizontal clocks in phase move nothing") {
  const Followed followed = follow_icx424({{"H2: not H1;", "H2: high, low at 2  tick;"}});
  CHECK(followed.text() ==
        "error[readout]: the horizontal register is never clocked, so no pixel reaches the output");
  CHECK(followed.place() == "high, low at 2  tick");
}

TEST_CASE("a substrate that stays high is one finding") {
  CHECK(follow_icx424({{"high at 37 px, low at 60 px", "high at 37 px"}}).place() == "high at 37 px");
}

TEST_CASE("the reset gate must pulse between pixels, and not as they arrive") {
  const auto reset = [](const std::string& row) {
    return follow_icx424({{"H2: not H1;\n  RG: high, low at 1 tick;", "H2: not H1;\n  " + row}});
  };
  CHECK(reset("RG: high, low at 2 tick;").text() == "");
  const Followed late = reset("RG: high, low at 3 tick;");
  CHECK(
      late.text() ==
      "error[readout]: 659 columns of the picture are drained at the output, because RG is high on arrival");
  CHECK(late.place() == "high, low at 3 tick");
  CHECK(reset("").text() ==
        "error[transfer]: the output adds up 659 columns between two pulses of RG, but the mode claims 1");
  CHECK(reset("").finding().help == "pulse RG once in every pixel");
}

TEST_CASE("a substrate pulse among the picture's pixels is a warning") {
  const auto pulse_until = [](int end, int lines) {
    return follow_icx424(
        {{"  }\n  scan;\n}",
          "  }\n  together { scan; if drained { late; } }\n}\nchart late for 708 px { SUB: high, low at " +
              std::to_string(end) + " px; }"},
         {"drained_lines = 100", "drained_lines = " + std::to_string(lines)}});
  };
  CHECK(pulse_until(17, 100).text() == "");
  CHECK(pulse_until(40, 13).text() == "");
  const Followed followed = pulse_until(40, 14);
  CHECK(followed.text() ==
        "warning[shutter]: SUB is pulsed while pixels of the picture are being clocked out");
  CHECK(followed.place() == "high, low at 40 px");
}

TEST_CASE("a mistake that two modes share is one finding") {
  const Followed followed =
      follow_icx424({scan_of(600),
                     {"mode progressive {",
                      "mode other { readout_line; repeat 600 { line(false); } }\nmode progressive {"}});
  CHECK(followed.finding().rule == "readout");
  CHECK(followed.findings.deliveries.size() == 2);
}

TEST_CASE("the exposure is given over the range of a run-time shutter") {
  CHECK(charge::describe(follow_icx424({shutter_input}).delivery()) ==
        "659 x 494 pixels, exposure 13.5 ms (179 us to 16.7 ms), 31469 lines/s, 59.94 frames/s");
}

// Any of these would be `unverified` if it were unrolled.
TEST_CASE("the work does not grow with the counts") {
  CHECK(follow_icx424({{"lines = 525", "lines = 525_000_000"}}).text() == "");
  CHECK(follow_icx424({{"lines = 525", "lines = 4_000_000_000"},
                       {"param drained_lines = 100;", "input drained_lines in 0..3_999_999_999 = 100;"}})
            .text() == "");

  const Followed many =
      follow_icx424({{"mode progressive {",
                      "signal BUSY;\nchart busy for 1000 * duration(frame) { BUSY: high at 9 px, low at 999 "
                      "* duration(frame); }\n"
                      "mode m { together { busy; repeat 1000 { frame; } } }\nsequence frame {"}});
  CHECK(many.text() == "");
  CHECK(*many.delivery().frame_rate == doctest::Approx(59.94).epsilon(1e-4));

  for (const std::string leaf : {"frame; ", "line(false); ", "parked; "}) {
    CAPTURE(leaf);
    std::string nest = "sequence n0 { " + leaf + "}\n";
    for (int depth = 1; depth <= 40; ++depth) {
      nest += fmt::format("sequence n{0} {{ n{1}; parked; n{1}; }}\n", depth, depth - 1);
    }
    const Followed nested =
        follow_icx424({{"mode progressive {", nest + "mode m { readout_line; parked; " +
                                                  (leaf == "frame; " ? "repeat 524 { line(false); }" : "") +
                                                  " n40; repeat 524 { line(false); } }\nsequence frame {"}});
    CHECK(nested.text() == "");
  }
}

}  // namespace phic::test
