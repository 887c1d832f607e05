#include <algorithm>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/checks/electrical.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

using Edits = std::vector<std::pair<std::string, std::string>>;

std::string edited_camera(const Edits& edits) {
  std::string text = read_file(source_path("tests/data/icx424.phi"));
  for (const auto& [from, to] : edits) text = from.empty() ? text.append(to) : replaced(text, from, to);
  return text;
}

Diagnostics found_in(const std::string& text, std::string_view rule) {
  const elaborate::Compilation compilation = compile_clean(text);
  std::vector<const Mode*> modes;
  for (const Mode& mode : compilation.design()->modes) modes.push_back(&mode);
  Diagnostics found = checks::check_electrical(*compilation.design(), modes).diagnostics;
  std::erase_if(found, [&](const Diagnostic& each) { return each.rule != rule; });
  return found;
}

Diagnostic the_one_in(const std::string& text, std::string_view rule) {
  const Diagnostics found = found_in(text, rule);
  std::string messages;
  for (const Diagnostic& each : found) messages += each.message + "\n";
  REQUIRE_MESSAGE(found.size() == 1, messages);
  return found.front();
}

doctest::Approx near(double value) { return doctest::Approx(value).epsilon(1e-4).scale(0); }

// The design with `kept` in place of "@" has no finding of the rule. With `broken`, the worst has this value.
void check_both_sides(const std::string& text, std::string_view rule, const char* kept, const char* broken,
                      double measured) {
  CAPTURE(rule);
  CAPTURE(std::string(broken));
  CHECK(found_in(replaced(text, "@", kept), rule).empty());
  const Diagnostics found = found_in(replaced(text, "@", broken), rule);
  REQUIRE(!found.empty());
  CHECK(found.front().measured.value_or(-1) == near(measured));
}

TEST_CASE("a readout pulse lasts only while both of its pins are at read") {
  const auto staggered = [](const std::string& start, const std::string& width) {
    return edited_camera(
        {{"1080 MHz / 11", "100 MHz"},
         {"read at 485 px, high after read_width;", "read at 485 px, high after " + width + ";"},
         {"read at 485 px, high after read_width,",
          "read at 485 px + " + start + ", high after " + width + ","}});
  };
  const auto widths = [](const std::string& text) {
    std::string lines;
    for (const Diagnostic& each : found_in(text, "pulse-width")) {
      if (each.message.find("read") != std::string::npos) lines += each.message + "\n";
    }
    return lines;
  };
  CHECK(widths(staggered("500 ns", "3 us")).empty());
  CHECK(widths(staggered("510 ns", "3 us")) ==
        "V3 and V2 are both at read for 2.29 us, but the ICX424AL needs at least 2.3 us\n");
  CHECK(widths(staggered("2900 ns", "3 us")) == "V2 leaves its read level before V3 has reached its own\n");
  const std::string short_pulses = widths(staggered("100 ns", "2 us"));
  CHECK(short_pulses.find("is at read for 1.8 us") != std::string::npos);
  CHECK(short_pulses.find("both") == std::string::npos);
}

TEST_CASE("each rule allows its limit and refuses what is just past it") {
  const auto both = [](const Edits& edits, auto... rest) { check_both_sides(edited_camera(edits), rest...); };
  both({{"bias = 9 V", "bias = @ V"}}, "abs-max", "13.2", "13.21", 36.01);
  both({{"bias = 9 V", "bias = @ V"}}, "abs-max", "6.2", "6.19", 9.01);
  both({{"read = VDD", "read = @ V"}}, "abs-max", "16", "16.01", 16.01);
  both({{"15 V +- 0.2 V", "15 V +- @ V"}}, "supply-range", "0.45", "0.46", 15.46);
  both({{"VCC = 5 V +- 0.1 V", "VCC = @ V"}}, "clock-level", "4.75", "4.74", 4.74);
  both({{"1080 MHz / 11", "100 MHz"}, {"62 px;", "64 px;"}, {"rise = 4 ns", "rise = @ ns"}}, "pulse-width",
       "5", "5.02", 5.99e-9);
  both({{"high = 0 V; rise = 100 ns; fall = 100 ns;", "high = 0 V; rise = 100 ns; fall = @ ns;"}},
       "edge-time", "15", "14.9", 14.9e-9);
  both({{"idle = high; rise = 6 ns; fall = 6 ns;", "idle = high; rise = 6 ns; fall = @ ns;"}}, "edge-time",
       "4", "3.99", 3.99e-9);
  both({{"1080 MHz / 11", "80 MHz"},
        {"idle = low; rise = 6 ns; fall = 6 ns;", "rise = 6 ns; fall = 6 ns; delay = @ ns;"}},
       "overlap", "8.5", "8.51", 10.49e-9);
  both({{"VCC = 5 V +- 0.1 V", "VCC = 5 V"},
        {"idle = high; rise = 6 ns;", "idle = high; delay = @ ns; rise = 6 ns;"}},
       "cross-point", "5.099", "5.13", 0.79);
  both({{"1080 MHz / 11", "4 * @ MHz"}}, "frequency", "24.564", "24.565", 24.565e6);
  both({{"\"ICX424AL\";", "\"ICX424AL\" { temperature = 0 degC .. @ degC; }"}}, "temperature", "60", "61",
       61);
}

TEST_CASE("the limits of the pulse exception are exclusive") {
  // With these rails the pins pass 15 V at the 50 % points, so the stretch is the scheduled width.
  const Edits exact{{"1080 MHz / 11", "80 MHz"},
                    {"15 V +- 0.2 V", "15 V"},
                    {"-7.5 V +- 0.1 V", "-7.5 V"},
                    {"low after 50 px", "low after 20 px"}};
  Edits width = exact;
  width.push_back({"62 px;", "@ tick;"});
  // The threshold is a hair above 15 V, so that a level of exactly 15 V is not over it.
  check_both_sides(edited_camera(width), "pulse-exception", "799", "800", 10e-6);
  Edits duty = exact;
  duty.insert(duty.end(), {{"62 px;", "156 px;"}, {"525;", "@;"}});
  check_both_sides(edited_camera(duty), "pulse-exception", "201", "200", 0.001);
}

TEST_CASE("a pin that stays at its read level breaks the pulse exception") {
  const std::string rest = edited_camera({{"read = VDD; idle = high;", "read = VDD; idle = read;"}});
  CHECK(the_one_in(rest, "pulse-exception").measured == 1);
  const std::string stuck =
      edited_camera({{"", "chart up for 1 px { V2: read; } mode stuck { picture none; up; }"}});
  CHECK(!found_in(stuck, "pulse-exception").empty());
}

TEST_CASE("one mistake is one finding, with where and how often it plays") {
  const Diagnostic found = the_one_in(edited_camera({{"rise = 4 ns", "rise = 6 ns"}}), "pulse-width");
  CHECK(found.message == "RG is high for 5.69 ns, but the ICX424AL needs at least 6 ns");
  CHECK(found.label == "10.19 ns, less half of the 6 ns rise and the 3 ns fall");
  CHECK(found.notes == std::vector<std::string>{
                           "first at 0 s, in progressive > readout_line > parked; 409500 times a cycle",
                           "limit: Clock Switching Characteristics (24.54 MHz), reset gate clock, twh"});
  CHECK(found.help == "hold it for 2 ticks, or bring rise + fall down to 8.37 ns");
  CHECK(found.related.size() == 1);
}

TEST_CASE("swapped rails are named, and the ratings that the waveform then breaks are left out") {
  const std::string swapped = edited_camera({{"VDD = 15 V", "VDD = -7.5 V"}, {"VL = -7.5 V", "VL = 15 V"}});
  const Diagnostics rails = found_in(swapped, "supply-range");
  REQUIRE(rails.size() == 2);
  CHECK(rails.front().help.starts_with("its sign is wrong"));
  CHECK(!found_in(swapped, "abs-max").empty());
  CHECK(found_in(swapped, "pulse-exception").empty());
  CHECK(!found_in(swapped + R"(waive supply-range on VDD, "x"; waive supply-range on VL, "x";)",
                  "pulse-exception")
             .empty());
}

TEST_CASE("a bias that is not given gets the window in which the ratings hold") {
  const Edits exact{{"15 V +- 0.2 V", "15 V"}, {"-7.5 V +- 0.1 V", "-7.5 V"}, {" bias = 9 V;", ""}};
  const Diagnostics notes = found_in(edited_camera(exact), "unverified");
  CHECK(std::ranges::count(notes,
                           "the bias of SUB is not given; its ratings hold for a bias from 6 V to 13.5 V",
                           &Diagnostic::message) == 1);
  Edits swing = exact;
  swing.push_back({"VDD - VL", "@ V"});
  CHECK(found_in(replaced(edited_camera(swing), "@", "30"), "abs-max").empty());
  CHECK(the_one_in(replaced(edited_camera(swing), "@", "30.1"), "abs-max").pins ==
        std::vector<std::string>{"SUB"});
}

TEST_CASE("a tolerance that two edges share cancels, and two that are written apart add up") {
  const auto with = [](const std::string& delays) {
    return edited_camera({{"rise = 4 ns;", "rise = 4 ns; " + delays}});
  };
  CHECK(found_in(with("delay = 5 ns +- 2 ns;"), "pulse-width").empty());
  const Diagnostic found =
      the_one_in(with("delay.rise = 5 ns +- 0.4 ns; delay.fall = 5 ns +- 0.4 ns;"), "pulse-width");
  CHECK(*found.measured == near(11e-9 / 1.08 - 3.5e-9 - 0.8e-9));
}

TEST_CASE("a delay of whole ticks can be made up in the chart") {
  const std::string text =
      edited_camera({{"idle = low; rise = 6 ns;", "idle = low; delay = 1 tick; rise = 6 ns;"},
                     {"H2: not H1;", "H2: high at 1 tick, low at 3 tick;"}});
  CHECK(found_in(text, "overlap").empty());
  CHECK(found_in(text, "cross-point").empty());
}

TEST_CASE("a pulse that is too short to reach its level is refused, though the datasheet gives it no width") {
  const std::string text = edited_camera({{"V1: high, low at 36 px;", "V1: high, low at @ tick;"}});
  check_both_sides(text, "pulse-width", "10", "9", 9 * 11e-9 / 1.08 - 100e-9);
}

TEST_CASE("edges with no times are said to be unchecked") {
  const Diagnostics notes = found_in(edited_camera({{" rise = 120 ns; fall = 120 ns;", ""}}), "unverified");
  CHECK(std::ranges::count(notes, std::vector<std::string>{"SUB"}, &Diagnostic::pins) == 1);
}

TEST_CASE("edges that outlast thousands of others are not followed, and that is said") {
  // With this bias H1 - SUB can break its rating, so the ramps matter.
  const Diagnostics notes = found_in(
      edited_camera({{"rise = 120 ns", "rise = 120 us"}, {"bias = 9 V", "bias = -6 V"}}), "unverified");
  CHECK(std::ranges::count(notes, Severity::warning, &Diagnostic::severity) > 0);
}

TEST_CASE("a load too slow to follow still has its edges refused") {
  const std::string text = edited_camera({{"high = VCC;", "high = VCC; resistance = 1e6 ohm;"}});
  CHECK(std::ranges::count(found_in(text, "edge-time"), std::vector<std::string>{"H1"}, &Diagnostic::pins) ==
        2);
}

TEST_CASE("a pulse across a change of mode is judged, by the faster of the two tables") {
  const std::string slow =
      "chart slow for 2 px { H1: high, low at 1 px; H2: not H1; RG: high, low at 2 tick; }\n"
      "mode half { picture none; repeat 100 { slow; } }";
  for (const char* rule : {"pulse-width", "overlap"})
    CHECK(found_in(edited_camera({{"", slow}}), rule).empty());

  const std::string boundary =
      "chart on for 1 px { SUB: high; } chart off for 1 px { SUB: low; }\n"
      "mode a { picture none; repeat 60 { pixel; } off; repeat 60 { pixel; } on; hold @ px; }\n"
      "mode b { picture none; off; repeat 60 { pixel; } }";
  check_both_sides(edited_camera({{"", boundary}}), "pulse-width", "21", "20", 21 * 44e-9 / 1.08 - 120e-9);
}

TEST_CASE("an input that sets the pixel rate is checked where the slower table takes over") {
  const std::string text =
      edited_camera({{"",
                      "input slack in 0..100000 = 0;\n"
                      "chart first for 2 tick { H1: high; H2: low; RG: high, low at 1 tick; }\n"
                      "chart second for 2 tick { H1: low; H2: high; }\n"
                      "chart open for 100 tick { SUB: high; } chart close for 1 tick { SUB: low; }\n"
                      "mode paced { picture none; repeat 2 { first; second; repeat slack { hold 1 tick; } }\n"
                      "             open; repeat slack { hold 9 tick; } close; hold 50 tick; }"}});
  const Diagnostics found = found_in(text, "pulse-width");
  // The pulse is long enough for the fast table at 0, and for the slow one from 7 on.
  const auto shutter = std::ranges::find(found, std::vector<std::string>{"SUB"}, &Diagnostic::pins);
  REQUIRE(shutter != found.end());
  CAPTURE(shutter->notes.front());
  CHECK(shutter->notes.front().find("with slack = 4") != std::string::npos);
}

const char* const plain_generator =
    "clock 1 MHz; signal A, B; trigger GO; input n in 0..1000 = 5;\n"
    "chart a for 2 us { A: high, low at 1 us; } chart b for 2 us { B: high, low at 1 us; }\n";

TEST_CASE("a design's own intervals hold for every value of its inputs") {
  const std::string text = plain_generator + std::string("mode m { a; a; repeat n { hold 1 us; } b; }");
  check_both_sides(text + "require A rises to B rises >= @ us;", "timing", "2", "2.01", 2e-6);
  check_both_sides(text + "require A rises to B rises <= @ us;", "timing", "1004", "1003", 1004e-6);
}

TEST_CASE("a longest interval is broken by a wait for a trigger, and by an edge that never comes") {
  const std::string rule = plain_generator + std::string("require A rises to B rises <= 1 s;");
  CHECK(found_in(rule + "mode m { a; b; repeat until GO { hold 1 us; } }", "timing").empty());
  CHECK(*the_one_in(rule + "mode m { a; repeat until GO { hold 1 us; } b; }", "timing").measured > 1);
  CHECK(the_one_in(rule + "mode m { a; }", "timing").message ==
        "A's rise is never followed by B's rise, which must come within 1 s");
}

TEST_CASE("a pin that must stay at a level may not be at another, nor move at the same time") {
  const std::string text =
      plain_generator +
      std::string(
          "require A stays high while B switches;\n"
          "chart c for 9 us { A: high at 2 us, low at 8 us; B: high at @ us, low at 6 us; } mode m { c; }");
  check_both_sides(text, "timing", "3", "2", 1);
  check_both_sides(text, "timing", "3", "1", 1);
}

TEST_CASE("two rules with equal figures are two findings, and one rule on two pins is one") {
  const std::string text = plain_generator + std::string("mode m { a; a; b; }");
  CHECK(found_in(text + "require A rises to A falls >= 2 us; require A falls to A rises >= 2 us;", "timing")
            .size() == 2);
  const auto findings_on_both = [](const std::string& waiver) {
    const Diagnostics found = found_in(edited_camera({{"bias = 9 V", "bias = -6 V"}}) + waiver, "abs-max");
    return std::ranges::count_if(found, [](const Diagnostic& each) {
      return each.message.starts_with("H1 - SUB") && each.notes.back() == "also on H2";
    });
  };
  CHECK(findings_on_both("") == 1);
  CHECK(findings_on_both("waive abs-max on H1, \"r\";") == 0);
}

TEST_CASE("a finding names the other modes that have it") {
  const std::string text = plain_generator + std::string("require A rises to A falls >= 2 us; mode m { a; }");
  CHECK(the_one_in(text + "mode other { b; a; }", "timing").notes.back() == "also in mode other");
  CHECK(the_one_in(text + "mode other { b; }", "timing").notes.size() == 1);
}

TEST_CASE("a require that no mode gives anything to measure is a warning at its line") {
  for (const std::string rule :
       {"require A rises to B rises >= 1 us;", "require B rises to A rises in 1 us .. 9 us;",
        "require A stays low while B rises;"}) {
    CAPTURE(rule);
    const std::string text = plain_generator + rule + "mode m { a; }";
    const Diagnostic found = the_one_in(text, "unused");
    CHECK(found.severity == Severity::warning);
    CHECK(text.substr(found.span.begin).starts_with("require"));
    CHECK(found_in(text + "mode other { a; b; }", "unused").empty());
  }
  // An edge that never comes already breaks the maximum.
  CHECK(found_in(plain_generator + std::string("require A rises to B rises in 1 us .. 9 us; mode m { a; }"),
                 "unused")
            .empty());
}

TEST_CASE("a datasheet's row that nothing is measured against is a note") {
  const auto unmeasured = [](const Edits& edits) {
    std::vector<std::string> subjects;
    for (const Diagnostic& each : found_in(edited_camera(edits), "unverified")) {
      if (each.message.starts_with("no mode plays") && each.severity == Severity::note) subjects = each.notes;
    }
    return subjects;
  };
  CHECK(unmeasured({}).empty());
  CHECK(unmeasured({{" rise = 120 ns; fall = 120 ns;", ""}}).empty());
  CHECK(unmeasured({{"SUB: high at 37 px, low at 60 px;", "SUB: low;"}}) ==
        std::vector<std::string>{"the rise time of SUB", "the fall time of SUB", "the high time of SUB"});
}

TEST_CASE("the frequency for summed rows holds while they are read, and not in a flush") {
  const auto too_fast = [](const std::string& claim, const std::string& body, const std::string& more = "") {
    const std::string parts =
        "chart slow for 2 px { H1: high, low at 1 px; H2: not H1; RG: high, low at 2 tick; }"
        "chart dump for 1 px { H1: high, low at 2 tick; H2: not H1; RG: high; }"
        "sequence two { parked; shift; shift; } sequence binned { two; repeat 708 { slow; } }";
    const std::string mode =
        "mode bins { picture { bin_rows = 2; " + claim + " } parked; readout; " + body + " }";
    return !found_in(edited_camera({{"", parts + mode + more}}), "frequency").empty();
  };
  const std::string picture = "repeat 254 { binned; }";
  CHECK_FALSE(too_fast("", picture, "startup { scan; }"));
  CHECK_FALSE(too_fast("", picture + "scan; repeat 300 { two; scan; }"));
  CHECK_FALSE(too_fast("", "repeat 6 { two; scan; } repeat 248 { binned; }"));
  CHECK(too_fast("", "repeat 7 { two; scan; } repeat 247 { binned; }"));
  CHECK(too_fast("", "repeat 253 { binned; } two; scan;"));
  CHECK(too_fast(
      "",
      "repeat 99 { binned; } two; repeat 400 { slow; } pixel; repeat 307 { slow; } repeat 154 { binned; }"));
  CHECK_FALSE(too_fast("sweep = true;", "repeat 508 { parked; shift; scan; } parked; readout;" + picture));
  CHECK_FALSE(too_fast("columns = 0..99; sweep = true;",
                       "repeat 254 { two; repeat 120 { slow; } repeat 588 { dump; } }"));
  const std::string window = "repeat 10 { two; scan; } repeat 5 { binned; } repeat 240 { two; scan; }";
  CHECK_FALSE(too_fast("rows = 7..16; sweep = true;", window));
  CHECK(too_fast("rows = 7..18; sweep = true;", window));

  const std::string stepped = "rows = 7..16; row_step = 4; sweep = true;";
  CHECK_FALSE(too_fast(stepped, "repeat 10 { two; scan; } repeat 3 { binned; two; scan; }"));
  CHECK(too_fast(stepped, "repeat 11 { two; scan; } repeat 3 { binned; two; scan; }"));
}

TEST_CASE("the frequency for summed rows holds at each binning that an input can set") {
  const auto too_fast = [](const std::string& range, const std::string& scan) {
    const std::string mode =
        "chart slow for 2 px { H1: high, low at 1 px; H2: not H1; RG: high, low at 2 tick; }"
        "input n in " +
        range +
        " = 1; mode bins { picture { rows = 0..5; bin_rows = n; sweep = true; } parked; readout;"
        "repeat 13 { shift; } scan; repeat 6 { parked; repeat n { shift; } " +
        scan + " } }";
    return !found_in(edited_camera({{"", mode}}), "frequency").empty();
  };
  CHECK_FALSE(too_fast("1..1", "scan;"));
  CHECK(too_fast("1..3", "scan;"));
  CHECK_FALSE(too_fast("1..3", "repeat 708 { slow; }"));
}

TEST_CASE("vast designs are checked, and counted, without being played") {
  const Edits fault{{"rise = 4 ns", "rise = 6 ns"}};
  const auto count_with = [&](Edits edits) {
    edits.push_back(fault.front());
    return the_one_in(edited_camera(edits), "pulse-width").count;
  };
  CHECK(count_with({{"525;", "525_000_000;"}}) == 409'500'000'000);

  std::string nest = "sequence n0 { line(false); }\n";
  for (int depth = 1; depth <= 40; ++depth)
    nest += fmt::format("sequence n{0} {{ n{1}; parked; n{1}; }}\n", depth, depth - 1);
  CHECK(count_with({{"  readout_line;\n", "  readout_line; n40;\n"}, {"", nest}}) ==
        409'500 + (781LL << 40) - 1);

  // 2^42 frames are three quarters of what can be counted.
  CHECK(count_with({{"mode progressive", "sequence frame"},
                    {"", "mode long { repeat 4_398_046_511_104 { frame; } }"}}) == 409'500LL << 42);

  const std::string across =
      "signal OPEN; chart open for 1000 * 409500 px { OPEN: high at 77 tick, low at 999 * 409500 px + 5 "
      "tick; }\n"
      "mode progressive { together { open; fill { frame; } } }\n";
  CHECK(count_with({{"mode progressive", "sequence frame"}, {"", across}}) == 409'500'000);
}

TEST_CASE("a rail on a pin that needs none is held to that pin's rating") {
  check_both_sides(edited_camera({{"", "rail CGG = @ V;"}}), "abs-max", "18", "18.1", 18.1);
  check_both_sides(edited_camera({{"", "rail GND = @ V;"}}), "supply-range", "0", "3", 3);
}

TEST_CASE("tolerances that are too many to combine are reported") {
  const auto notes_with = [](int tolerances) {
    std::string delay = "0 ns";
    for (int i = 0; i < tolerances; ++i) delay += " + (0 ns +- 0.01 ns)";
    const std::string text =
        edited_camera({{"VCC = 5 V +- 0.1 V", "VCC = 5 V"},
                       {"idle = high; rise = 6 ns;", "idle = high; delay = " + delay + "; rise = 6 ns;"}});
    return std::ranges::count_if(found_in(text, "unverified"), [](const Diagnostic& each) {
      return each.message.starts_with("the cross point of H1 and H2 depends on more than 10 tolerances");
    });
  };
  CHECK(notes_with(10) == 0);
  CHECK(notes_with(11) == 1);
}

}  // namespace
}  // namespace phic::test
