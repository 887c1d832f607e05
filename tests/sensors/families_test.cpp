// A design for each shape of sensor, through the command line: right, and with one mistake.
#include <algorithm>
#include <string>

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/support/tools.hpp"

namespace phic {
namespace {

using nlohmann::json;

// `wanted` has the arguments, and either the rules of which one must give an error, or the picture.
void check_family_case(const test::Scratch& scratch, const json& wanted) {
  std::string command = "phic check --format json";
  for (const json& each : wanted.at("args")) command += " " + test::shell_quoted(each.get<std::string>());
  const test::Outcome outcome = scratch.run(command);
  const json report = json::parse(outcome.out);
  INFO((command + "\n" + report.at("diagnostics").dump(1)));
  if (wanted.contains("error")) {
    CHECK(outcome.status == 1);
    CHECK(std::ranges::any_of(report.at("diagnostics"), [&](const json& each) {
      const json& rules = wanted.at("error");
      return each.at("severity") == "error" && std::count(rules.begin(), rules.end(), each.at("rule")) > 0;
    }));
    return;
  }
  CHECK(outcome.status == 0);
  for (const json& each : report.at("diagnostics")) CHECK(each.at("severity") == "note");
  for (const auto& figure : wanted.at("picture").items())
    CHECK(report.at("modes").at(0).at("picture").at(figure.key()) == figure.value());
}

void check_family_cases(const test::Scratch& scratch) {
  const json cases = json::parse(scratch.read("cases.json"));
  REQUIRE(!cases.empty());
  for (const json& wanted : cases) check_family_case(scratch, wanted);
}

}  // namespace

TEST_CASE("the library's linear and full-frame sensors give their known answers") {
  const test::Scratch scratch;
  std::filesystem::copy(test::source_path("tests/data/families"), scratch.path());
  check_family_cases(scratch);
}

TEST_CASE("the format holds a two-phase interline part and a frame-transfer part") {
  const test::Scratch scratch;
  std::filesystem::copy(test::source_path("tests/data/partial"), scratch.path());
  scratch.write("th7888a_two.phi",
                test::replaced(scratch.read("th7888a.phi"), "outputs = one", "outputs = two"));
  std::string one = test::replaced(scratch.read("kai11002.phi"), "outputs = two", "outputs = one");
  scratch.write("kai11002_uncrossed.phi", one);
  one = test::replaced(test::replaced(one, "H1SR, H1BR", "H1SR, H2BR"), "H2SR, H2BR", "H2SR, H1BR");
  scratch.write("kai11002_one.phi", one);
  check_family_cases(scratch);
}

}  // namespace phic
