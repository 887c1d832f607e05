// The same rules against a capture.
#include <fmt/core.h>

#include "tests/compiler/capture/captured.hpp"
#include "tests/compiler/timing/findings.hpp"

namespace phic::test {
namespace {

// Lines of 300 pixels, of which one has `odd_pixels`. S falls 20 ns before H's first rise.
struct RecordedLines : CaptureFolder {
  explicit RecordedLines(int odd_pixels) {
    write("d.phi", fmt::format(R"(
      clock 100 MHz; signal H; signal S {{ idle = high; }}
      chart pixel for 200 ns {{ H: high at 50 ns, low at 150 ns; }}
      chart sync for 200 ns {{ S: low at 30 ns, high at 100 ns; }}
      sequence line(pixels) {{ together {{ sync; repeat pixels {{ pixel; }} }} }}
      mode m {{ hold 5 us; repeat 20 {{ line(300); }} line({}); repeat 20 {{ line(300); }} }})",
                               odd_pixels));
    must_run("phic vcd d.phi -o trace.vcd");
  }

  checks::Findings against(const std::string& rule) const {
    return check("signal H, S; require " + rule + ";");
  }
};

TEST_CASE("edges are counted in a capture") {
  const std::string rule = "H rises between S falls and S falls == 300";
  CHECK(RecordedLines(300).against(rule).diagnostics.empty());
  for (const int pixels : {299, 301}) {
    const Diagnostics errors = errors_in(RecordedLines(pixels).against(rule));
    REQUIRE(errors.size() == 1);
    CHECK(errors.front().measured == pixels);
    CHECK(errors.front().count == 1);
  }
}

TEST_CASE("a capture cannot place an edge that is in the same sample as an end of the count") {
  const RecordedLines lines(300);
  const std::string board =
      "signal H { delay = -20 ns; } signal S; require H rises between S falls and S falls >= ";
  CHECK(lines.check(board + "299;").diagnostics.empty());
  CHECK(must_say(lines.check(board + "301;"), "cannot show").rule == "unverified");
  CHECK(errors_in(lines.check(board + "302;")).size() == 1);
}

TEST_CASE("a negative time is measured in a capture") {
  const RecordedLines lines(300);
  CHECK(errors_in(lines.against("S rises to H rises in -65 ns .. 0 ns")).empty());
  for (const char* bounds : {"in -35 ns .. 0 ns", ">= -35 ns"}) {
    const Diagnostics errors = errors_in(lines.against(std::string("S rises to H rises ") + bounds));
    REQUIRE(errors.size() == 1);
    CHECK(errors.front().measured.value() == doctest::Approx(-50e-9).scale(1e-12));
  }
}

TEST_CASE("a capture has no blocks, so a rule with `during` is reported as unverified") {
  const RecordedLines lines(300);
  for (const char* rule :
       {"S falls to H rises >= 1 us during line", "S stays low while H falls during line"}) {
    const checks::Findings findings = lines.against(rule);
    CHECK(errors_in(findings).empty());
    CHECK(must_say(findings, "during line were not checked").rule == "unverified");
  }
}

}  // namespace
}  // namespace phic::test
