#include <algorithm>
#include <cmath>

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/cli/designs.hpp"

namespace phic::test {
namespace {

using nlohmann::json;

std::vector<json> errors_in_report(const std::string& report) {
  const json parsed = json::parse(report);
  std::vector<json> errors;
  for (const json& each : parsed.at("diagnostics")) {
    if (each.at("severity") == "error") errors.push_back(each);
  }
  return errors;
}

bool answers_case(const json& error, const json& wanted) {
  if (error.at("rule") != wanted.at("rule")) return false;
  if (!wanted.contains("measured")) return true;
  const double value = wanted.at("measured");
  return std::abs(error.value("measured", 0.0) - value) <= 2e-3 * std::abs(value);
}

}  // namespace

TEST_CASE("each edit of the ICX424AL camera gets its known answer") {
  const Scratch scratch;
  const json cases = json::parse(read_file(source_path("tests/data/cases.json")));
  REQUIRE(cases.size() >= 36);
  for (const json& wanted : cases) {
    std::string design = sound_camera();
    for (const json& edit : wanted.at("edits")) {
      design = replaced(design, edit.at(0).get<std::string>(), edit.at(1).get<std::string>());
    }
    scratch.write("case.phi", design);
    const Outcome outcome = scratch.run("phic check case.phi --format json");
    const std::vector<json> errors = errors_in_report(outcome.out);
    INFO((wanted.dump() + "\ngot " + json(errors).dump()));
    CHECK(outcome.status == (errors.empty() ? 0 : 1));
    if (wanted.at("rule").is_null()) {
      // These cases are about the electrical rules; some change the timing enough to spoil the picture.
      for (const json& each : errors) CHECK((each.at("rule") == "transfer" || each.at("rule") == "readout"));
    } else {
      CHECK(std::ranges::any_of(errors, [&](const json& each) { return answers_case(each, wanted); }));
    }
  }
}

TEST_CASE("JSON has the promised keys") {
  const Scratch scratch;
  scratch.write("a.phi", faulty_camera());
  const json report = json::parse(scratch.run("phic check a.phi --format json").out);
  const json& finding = report.at("diagnostics").at(0);
  CHECK(finding.at("rule") == "pulse-width");
  CHECK(finding.at("file") == "a.phi");
  CHECK(finding.at("mode") == "progressive");
  CHECK(finding.at("pins") == json::array({"RG"}));
  CHECK(finding.at("limit") == 6e-9);
  CHECK(finding.at("unit") == "s");
  for (const char* key : {"message", "line", "column", "measured", "time", "count"})
    CHECK(finding.contains(key));
  const json& worst = report.at("measurements").at(0);
  CHECK(worst.at("measured") == finding.at("measured"));
  CHECK(worst.at("margin").get<double>() == doctest::Approx(-0.315e-9).epsilon(0.01).scale(0));
  CHECK(report.at("modes").at(0).at("ticks") == 525 * 780 * 4);
  CHECK(report.at("modes").at(0).at("picture").at("rows") == 494);
}

TEST_CASE("a run goes on past bad files, and ends with the worst status and a summary") {
  const Scratch scratch;
  scratch.write("good.phi", plain_design);
  scratch.write("bad.phi", "clock ;");
  Outcome outcome = scratch.run("phic check bad.phi good.phi");
  CHECK(outcome.status == 1);
  CHECK(outcome.out.empty());
  CHECK(outcome.err.ends_with(
      "good.phi: mode run: 400 ns (4 ticks), 2.5 MHz\nChecked 2 files: 1 error in 1 file\n"));

  outcome = scratch.run("phic check gone.phi bad.phi good.phi --format json");
  CHECK(outcome.status == 2);
  CHECK(outcome.err.ends_with("Checked 3 files: 2 errors in 2 files\n"));
  const std::vector<json> errors = errors_in_report(outcome.out);
  REQUIRE(errors.size() == 2);
  CHECK(errors[0].at("rule") == "not-checked");
  CHECK(errors[0].at("file") == "gone.phi");
  CHECK(errors[1].at("rule") == "syntax");
}

TEST_CASE("a part of a design is checked where it is included, and by itself if it is nowhere") {
  const Scratch scratch;
  scratch.write("board.phi", "clock 1 MHz; signal A;");
  scratch.write("one.phi", "include \"board.phi\"; chart c for 1 us { A: high; } mode one { c; }");
  scratch.write("two.phi", "include \"one.phi\"; mode two { c; }");
  CHECK(scratch.run("phic check *.phi").err.ends_with("Checked 2 files: no errors\n"));
  CHECK(scratch.run("phic check ./board.phi two.phi").status == 0);
  CHECK(scratch.run("phic check board.phi").status == 1);

  scratch.write("board.phi", "clock 1 V; signal A;");
  CHECK(scratch.run("phic check *.phi").status == 1);
  scratch.write("x.phi", "include \"y.phi\";");
  scratch.write("y.phi", "include \"x.phi\";");
  CHECK(mentions(scratch.run("phic check x.phi y.phi").err, "Checked 2 files: "));
}

TEST_CASE("a waiver passes the design and shows in every format") {
  const Scratch scratch;
  scratch.write("a.phi", faulty_camera() + "waive pulse-width on RG, \"seen on the bench\";\n");
  for (const std::string format : {"text", "json", "sarif", "junit", "github", "gitlab"}) {
    const Outcome outcome = scratch.run("phic check a.phi --werror --format " + format);
    INFO(format);
    CHECK(outcome.status == 0);
    CHECK(mentions(format == "text" ? outcome.err : outcome.out, "seen on the bench"));
    CHECK(outcome.err.ends_with("1 waived\n"));
  }
}

TEST_CASE("the margins table starts with the worst, and leaves a report alone") {
  const Scratch scratch;
  scratch.write("a.phi", faulty_camera());
  const std::string first_row = scratch.run("phic check a.phi --margins | sed -n 3p").out;
  CHECK(mentions(first_row, "-5.2 %"));
  CHECK(mentions(first_row, "at least 6 ns"));
  CHECK(json::accept(scratch.run("phic check a.phi --margins --format json").out));
}

TEST_CASE("a capture is judged in place of the modes, with the same waivers") {
  const Scratch scratch;
  const std::string board = "signal A; require A rises to A falls >= 300 ns;\n";
  scratch.write("a.phi", plain_design);
  scratch.write("board.phi", board);
  scratch.write("waived.phi",
                board + "waive timing on A, \"r\"; waive pulse-width on A, \"for the modes\";\n");
  scratch.must_run("phic vcd a.phi --cycles 5 -o - | sed 's/ A / D0 /' >t.vcd");
  CHECK(scratch.run("phic check board.phi --capture t.vcd").status == 2);
  const Outcome outcome = scratch.run("phic check board.phi --capture t.vcd --map A=D0 --format json");
  CHECK(outcome.status == 1);
  CHECK(errors_in_report(outcome.out).at(0).at("rule") == "timing");
  CHECK(json::parse(outcome.out).at("capture").at("seconds") == 2e-6);
  CHECK(scratch.run("phic check waived.phi --capture - --map A=D0 --werror <t.vcd").status == 0);
}

TEST_CASE("colour is for a terminal that does not refuse it") {
  const Scratch scratch;
  scratch.write("a.phi", "clock ;");
  const auto on_terminal = [&](const std::string& environment) {
    return scratch.run("env -u NO_COLOR " + environment + " script -qec 'phic check a.phi' /dev/null").out;
  };
  CHECK(mentions(on_terminal("TERM=xterm"), "\x1b[1;31merror[syntax]"));
  CHECK(mentions(on_terminal("TERM=xterm NO_COLOR="), "\x1b"));
  CHECK(on_terminal("TERM=xterm NO_COLOR=1").starts_with("error[syntax]"));
  CHECK(on_terminal("TERM=dumb").starts_with("error[syntax]"));
  CHECK_FALSE(mentions(scratch.run("TERM=xterm phic check a.phi").err, "\x1b"));
}

TEST_CASE("the locale changes nothing") {
  const Scratch scratch;
  scratch.write("caméra.phi", faulty_camera());
  // A locale that is not installed acts as C, so the test makes one with a decimal comma.
  scratch.write("comma.txt",
                "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
  scratch.run("localedef --force -i comma.txt ./comma");
  REQUIRE(scratch.must_run("env LOCPATH=. LC_ALL=comma printf %.1f 1") == "1,0");
  const auto report = [&](const std::string& locale) {
    return scratch.run("env LOCPATH=. LC_ALL=" + locale + " phic check caméra.phi --margins 2>&1").out;
  };
  CHECK(mentions(report("C"), "5.69 ns"));
  for (const char* locale : {"C.UTF-8", "comma", "no_such_locale"}) CHECK(report(locale) == report("C"));
}

TEST_CASE("make checks again when an include changes, and until the check passes") {
  const Scratch scratch;
  scratch.write("a.phi", "include \"b.phi\";\n");
  scratch.write("b.phi", plain_design);
  scratch.write("Makefile", "all: a.d\na.d:\n\tphic check a.phi --depfile $@\ninclude $(wildcard a.d)\n");
  CHECK(mentions(scratch.must_run("make"), "phic check"));
  CHECK_FALSE(mentions(scratch.must_run("make"), "phic check"));
  scratch.must_run("touch -d '1 hour ago' a.phi; touch -d '1 minute ago' a.d; echo oops >>b.phi");
  CHECK(scratch.run("make").status != 0);
  CHECK(scratch.run("make").status != 0);
}

}  // namespace phic::test
