#include "compiler/review/review.hpp"

#include <doctest/doctest.h>

#include "backends/text/findings/text.hpp"
#include "compiler/review/margins.hpp"
#include "tests/cli/designs.hpp"

namespace phic::test {
namespace {

// "error:pulse-width waived:still-pin", without the notes.
std::string verdict_on(const std::string& design, const review::ReviewOptions& options = {}) {
  std::string verdict;
  for (const Diagnostic& each :
       review::review_design(elaborate::Compilation::from_text("a.phi", design), options).diagnostics) {
    if (each.severity == Severity::note) continue;
    verdict += (verdict.empty() ? "" : " ") + std::string(text::findings::status_name(each)) + ":" +
               each.rule.name();
  }
  return verdict;
}

// The messages of one rule's notes that are not waived.
std::string notes_on(const std::string& design, RuleId rule, const review::ReviewOptions& options = {}) {
  std::string messages;
  for (const Diagnostic& each :
       review::review_design(elaborate::Compilation::from_text("a.phi", design), options).diagnostics) {
    if (each.rule == rule && each.severity == Severity::note && !each.waiver) messages += each.message;
  }
  return messages;
}

std::string camera_without_shutter() {
  return replaced(sound_camera(), "SUB: high at 37 px, low at 60 px;", "SUB: low;");
}

}  // namespace

TEST_CASE("a waiver covers its own rule and pin, and no other") {
  CHECK(verdict_on(faulty_camera()) == "error:pulse-width");
  CHECK(verdict_on(faulty_camera() + "waive pulse-width on RG, \"r\";") == "waived:pulse-width");
  for (const std::string other : {"pulse-width on H1", "edge-time on RG", "pulse-widht on RG", "pulse-width",
                                  "pulse-width on progressive"}) {
    CHECK_MESSAGE(verdict_on(faulty_camera() + "waive " + other + ", \"r\";") ==
                      "error:pulse-width warning:unused-waiver",
                  other);
  }
}

TEST_CASE("--min-margin says which margins leave out the ramps") {
  const auto says_so = [](const std::string& design) {
    const review::Review review =
        review::review_design(elaborate::Compilation::from_text("a.phi", design), {.min_margin = 0.001});
    return std::ranges::any_of(review.diagnostics, [](const Diagnostic& each) {
      return mentions(each.message, "their margins leave out");
    });
  };
  CHECK_FALSE(says_so(sound_camera()));
  CHECK(says_so(replaced(sound_camera(), "rise = 100 ns; fall = 100 ns;", "rise = 500 ns; fall = 500 ns;")));
}

TEST_CASE("a finding with no pin is waived with no name") {
  const std::string cold =
      replaced(sound_camera(), "\"ICX424AL\";", "\"ICX424AL\" { temperature = -40 degC; }");
  CHECK(mentions(verdict_on(cold), "error:temperature"));
  const std::string verdict = verdict_on(cold + "waive temperature, \"r\";");
  CHECK(verdict.starts_with("waived:temperature"));
}

TEST_CASE("an error in the language cannot be waived") {
  const elaborate::Compilation compilation =
      elaborate::Compilation::from_text("a.phi", plain_design + "assert false, \"no\"; waive assert, \"r\";");
  const review::Review review = review::review_design(compilation);
  CHECK(review.failed());
  CHECK(review.malformed);
  REQUIRE(review.diagnostics.size() == 2);
  CHECK(review.diagnostics[1].help == "only limits can be waived; this error has to be mended");
}

TEST_CASE("a waiver is unused only if its finding was looked for") {
  const std::string two_modes = plain_design + "mode other { pulse; } waive timing on A, \"r\";";
  CHECK(verdict_on(two_modes) == "warning:unused-waiver");
  CHECK(verdict_on(two_modes, {.mode = "other"}) == "");
  const std::string margin = plain_design + "waive margin on A, \"r\";";
  CHECK(verdict_on(margin + "require A rises to A falls >= 1 ns;") == "");
  CHECK(verdict_on(margin) == "warning:unused-waiver");
  CHECK(verdict_on(margin, {.min_margin = 0.1}) == "warning:unused-waiver");
}

TEST_CASE("with one mode checked, a waiver is unused if no other mode could need it") {
  const auto in_one_mode = [](const std::string& waiver) {
    return verdict_on(
        plain_design + "mode other { pulse; } mode third { pulse; } waive " + waiver + ", \"r\";",
        {.mode = "other"});
  };
  for (const char* waiver : {"timng on A", "still-pin on A", "temperature", "syntax", "readout on other"})
    CHECK_MESSAGE(in_one_mode(waiver) == "warning:unused-waiver", waiver);
  for (const char* waiver : {"timing on A", "readout on third", "unused on A", "capture"})
    CHECK_MESSAGE(in_one_mode(waiver) == "", waiver);
}

TEST_CASE("a waiver that is given twice is a note") {
  const std::string waiver = "waive pulse-width on RG, \"r\";";
  CHECK(notes_on(faulty_camera() + waiver, "unused-waiver") == "");
  CHECK(notes_on(faulty_camera() + waiver + waiver, "unused-waiver") ==
        "the waiver of pulse-width on RG is given twice");
}

TEST_CASE("a claim that does not fit the sensor cannot be waived") {
  const std::string design =
      replaced(sound_camera(), "mode progressive {", "mode progressive { picture { rows = 0..494; }");
  CHECK(verdict_on(design + "waive bad-value, \"r\";") == "error:bad-value warning:unused-waiver");
}

TEST_CASE("a require is called unused only if every mode was checked") {
  const std::string design =
      plain_design + "signal DEAD; require DEAD rises to A rises >= 1 ns; mode other { pulse; }";
  CHECK(verdict_on(design) == "warning:unused");
  CHECK(verdict_on(design, {.mode = "other"}) == "");
  CHECK(verdict_on(design + "waive unused on DEAD, \"r\";") == "waived:unused");
}

TEST_CASE("signals that never move are one note, which fails nothing") {
  const std::string spare = plain_design + "signal X, Y;";
  CHECK(notes_on(plain_design, "still-pin") == "");
  CHECK(notes_on(spare, "still-pin") == "the signals X and Y never move in any mode");
  CHECK(notes_on(spare + "waive still-pin on X, \"r\";", "still-pin") ==
        "the signal Y never moves in any mode");
  CHECK(verdict_on(spare, {.warnings_are_errors = true}) == "");
}

TEST_CASE("a limit that is broken with only a warning has no margin") {
  const std::string warm =
      replaced(sound_camera(), "\"ICX424AL\";", "\"ICX424AL\" { temperature = 61 degC; }");
  CHECK(verdict_on(warm, {.min_margin = 0}) == "error:margin warning:temperature");
  CHECK(verdict_on(replaced(warm, "61 degC", "60 degC"), {.min_margin = 0}) == "");
  CHECK(verdict_on(warm + "waive temperature, \"r\";", {.min_margin = 0}) == "waived:temperature");
}

TEST_CASE("a pin is still unless the start-up or some mode moves it") {
  const std::string kick = "chart kick for 72 px { SUB: high at 1 px, low at 30 px; }\n";
  CHECK(verdict_on(sound_camera()) == "");
  CHECK(notes_on(camera_without_shutter(), "still-pin") == "SUB is driven, but stays low in every mode");
  CHECK(notes_on(camera_without_shutter() + kick + "startup { kick; }", "still-pin") == "");
  const std::string at_run_time =
      "input n in 0..2 = 0; mode clear { picture none; repeat n { kick; } hold 1 px; }";
  CHECK(notes_on(camera_without_shutter() + kick + at_run_time, "still-pin", {.mode = "progressive"}) == "");
  CHECK(verdict_on(plain_design + "signal SPARE;") == "");
}

TEST_CASE("a camera with no shutter draws no warning, with or without a waiver") {
  CHECK(verdict_on(camera_without_shutter()) == "");
  CHECK(verdict_on(camera_without_shutter() + "waive still-pin on SUB, \"r\";") == "");
}

TEST_CASE("a still pin that every picture needs is a warning, and an error on request unless waived") {
  const std::string& camera = sound_camera();
  const std::string unreset = camera.substr(0, camera.find("param drained_lines")) +
                              "chart idle for 1 px { H1: high; } mode m { picture none; idle; }";
  CHECK(verdict_on(unreset).starts_with("warning:still-pin"));
  const review::ReviewOptions strict{.warnings_are_errors = true};
  const std::string waiver = "waive still-pin on H1, H2, V1, V2, V3, \"r\";";
  CHECK(verdict_on(unreset + waiver, strict).starts_with("error:still-pin waived:"));
  CHECK(
      verdict_on(unreset + waiver + "waive still-pin on RG, \"r\";", strict).starts_with("waived:still-pin"));
}

TEST_CASE("a margin fails below the share that is asked for, and not at it") {
  const std::string design = plain_design + "require A rises to A falls >= 160 ns;";  // it is 200 ns
  CHECK(verdict_on(design, {.min_margin = 0.25}) == "");
  CHECK(verdict_on(design, {.min_margin = 0.251}) == "error:margin");
  CHECK(verdict_on(design + "waive margin on A, \"r\";", {.min_margin = 0.251}) == "waived:margin");
  CHECK(verdict_on(replaced(design, "160 ns", "201 ns"), {.min_margin = 0.25}) == "error:timing");
}

TEST_CASE("margins go worst first, each limit once, and typical figures last") {
  std::vector<checks::Measurement> all{
      {.subject = "typical", .bound = checks::Measurement::Bound::typical, .share = -0.5},
      {.mode = "slow", .subject = "width", .share = 0.9},
      {.subject = "level", .share = 0.5},
      {.mode = "fast", .subject = "width", .share = 0.1},
  };
  review::sort_by_margin(all);
  std::string order;
  for (const checks::Measurement& each : review::worst_of_each_limit(all))
    order += each.subject + each.mode + " ";
  CHECK(order == "widthfast level typical ");
  CHECK(review::check_margins(all, 0.2).size() == 1);
}

}  // namespace phic::test
