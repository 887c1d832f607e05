#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "backends/text/findings/check_run.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

using nlohmann::json;

// An error, its twin on two lines, a waived one, and a note with no place; all with awkward text.
text::findings::CheckRun awkward_run(const Scratch& scratch, const std::string& first_lines = "") {
  const std::string path = scratch.path("sub/é, a:b&.phi").string();
  text::findings::CheckedFile file{.path = path};
  const FileId id = file.sources.add(path, first_lines + "µµ <x>\ny\n", true);
  const auto at = static_cast<std::uint32_t>(first_lines.size());
  const Diagnostic error{.rule = "overlap",
                         .message = "5 % {0} <b> \"q\" [a](1)\n::error::x\x01",
                         .span = {id, at + 5, at + 8},
                         .help = "mend it",
                         .related = {{{id, at + 9, at + 10}, "other"}},
                         .pins = {"H1"}};
  Diagnostic twin = error;
  twin.span.end = at + 10;
  file.review.diagnostics = {{.rule = "unverified", .severity = Severity::note, .message = "nowhere"},
                             error,
                             twin,
                             {.rule = "abs-max", .message = "m", .span = error.span, .waiver = "why"}};
  return {{file}, scratch.path().string(), "1.2.3"};
}

bool is_filled(const json& text) { return !text.get<std::string>().empty(); }

}  // namespace

TEST_CASE("SARIF has all that GitHub requires") {
  const Scratch scratch;
  const json log = json::parse(text::findings::sarif_report(awkward_run(scratch)));
  CHECK(is_filled(log.at("$schema")));
  CHECK(log.at("version") == "2.1.0");
  const json& run = log.at("runs").at(0);
  CHECK(run.at("columnKind") == "unicodeCodePoints");
  CHECK(run.at("tool").at("driver").at("name") == "phic");
  json ids;
  for (const json& rule : run.at("tool").at("driver").at("rules")) {
    ids[rule.at("id").get<std::string>()] = true;
    CHECK(is_filled(rule.at("help").at("text")));
    for (const char* key : {"shortDescription", "fullDescription"}) {
      CHECK(is_filled(rule.at(key).at("text")));
      CHECK(rule.at(key).at("text").get<std::string>().size() <= 1024);
    }
  }
  for (const json& result : run.at("results")) {
    CHECK(ids.contains(result.at("ruleId")));
    CHECK(is_filled(result.at("message").at("text")));
    CHECK(is_filled(result.at("partialFingerprints").at("primaryLocationLineHash")));
    const json& place = result.at("locations").at(0).at("physicalLocation");
    CHECK(place.at("artifactLocation").at("uri") == "sub/%C3%A9%2C%20a%3Ab%26.phi");
    for (const char* key : {"startLine", "startColumn", "endLine", "endColumn"}) {
      CHECK(place.at("region").at(key) >= 1);
    }
  }

  const json& error = run.at("results").at(1);
  CHECK(error.at("level") == "error");
  CHECK(error.at("message").at("text") ==
        "5 % {{0}} <b> \"q\" \\[a\\](1)␊::error::x␁\nhelp: mend it\n[see also](1) other");
  CHECK(error.at("locations").at(0).at("physicalLocation").at("region") ==
        json{{"startLine", 1}, {"startColumn", 4}, {"endLine", 1}, {"endColumn", 7}});
  CHECK(error.at("relatedLocations").at(0).at("id") == 1);
  CHECK(error.at("suppressions").empty());
  CHECK(run.at("results").at(3).at("suppressions").at(0).at("justification") == "why");
}

TEST_CASE("GitHub annotations are one escaped line each, errors first") {
  const Scratch scratch;
  const std::string file = "file=sub/é%2C a%3Ab&.phi";
  const std::string message = "title=overlap::5 %25 {0} <b> \"q\" [a](1)␊::error::x␁%0Ahelp: mend it\n";
  CHECK(text::findings::github_report(awkward_run(scratch)) ==
        "::error " + file + ",line=1,endLine=1,col=4,endColumn=7," + message +  //
            "::error " + file + ",line=1,endLine=2," + message +                //
            "::notice " + file + ",line=1,endLine=1,col=1,endColumn=1,title=unverified::nowhere\n" +
            "::notice " + file + ",line=1,endLine=1,col=4,endColumn=7,title=abs-max::m (waived: why)\n");
}

TEST_CASE("GitLab's fingerprints differ between findings, and stay when lines move") {
  const Scratch scratch;
  const json report = json::parse(text::findings::gitlab_report(awkward_run(scratch)));
  const json moved = json::parse(text::findings::gitlab_report(awkward_run(scratch, "\n\n")));
  CHECK(report.at(1).at("check_name") == "overlap");
  CHECK(report.at(1).at("severity") == "critical");
  CHECK(report.at(3).at("severity") == "info");
  CHECK(report.at(3).at("description") == "m (waived: why)");
  CHECK(moved.at(1).at("location") == json{{"path", "sub/é, a:b&.phi"}, {"lines", {{"begin", 3}}}});
  CHECK(report.at(1).at("fingerprint") != report.at(2).at("fingerprint"));
  CHECK(report.at(1).at("fingerprint") == moved.at(1).at("fingerprint"));
}

TEST_CASE("an XML parser reads the JUnit report, and users' text stays text") {
  const Scratch scratch;
  text::findings::CheckRun run = awkward_run(scratch);
  run.files.push_back({.path = scratch.path("clean\xff.phi").string()});
  scratch.write("report.xml", text::findings::junit_report(run));
  const auto query = [&](const std::string& path) {
    return scratch.must_run("xmllint --xpath " + shell_quoted("string(" + path + ")") + " report.xml");
  };
  CHECK(query("count(//failure)") == "2\n");
  CHECK(query("//testsuite[1]/@failures") == "2\n");
  CHECK(query("//testcase[3]/@name") == "3. overlap on H1\n");
  CHECK(query("//testcase[2]/@classname") == "sub/é, a:b&.phi\n");
  CHECK(query("//failure").find("1 | µµ <x>\n") != std::string::npos);
  CHECK(query("//skipped/@message") == "m (waived: why)\n");
  CHECK(query("//testsuite[2]/testcase/@name") == "no errors\n");
}

TEST_CASE("a path is counted from the root, with links resolved") {
  const Scratch scratch;
  scratch.write("real/a.phi", "");
  std::filesystem::create_directory_symlink("real", scratch.path("link"));
  const text::findings::CheckedFile file{.path = scratch.path("./link/a.phi").string(),
                                         .review = {.diagnostics = {{.rule = "timing"}}}};
  const json report = json::parse(text::findings::gitlab_report({{file}, scratch.path().string(), ""}));
  CHECK(report.at(0).at("location").at("path") == "real/a.phi");
}

}  // namespace phic::test
