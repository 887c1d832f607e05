#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "tests/cli/designs.hpp"

namespace phic::test {
namespace {

using Texts = std::vector<std::string>;

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); at += text[at] == '%' ? 3U : 1U) {
    decoded += text[at] == '%'
                   ? static_cast<char>(std::stoi(std::string(text.substr(at + 1, 2)), nullptr, 16))
                   : text[at];
  }
  return decoded;
}

// What inspect.html finds in the folder's report.html.
nlohmann::json seen_in_chromium(const Scratch& folder) {
  folder.write("inspect.html", read_file(source_path("tests/backends/pictures/report/inspect.html")));
  const std::string dom = folder.must_run(
      std::string(
          "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
          "--disable-component-update --disable-sync --user-data-dir=profile "
          "--allow-file-access-from-files ") +
      (geteuid() == 0 ? "--no-sandbox " : "") + "--dump-dom \"file://$PWD/inspect.html\"");
  const std::string opening = "<pre id=\"facts\">";
  const std::size_t start = dom.find(opening) + opening.size();
  const auto facts = nlohmann::json::parse(percent_decoded(dom.substr(start, dom.find("</pre>") - start)));
  CHECK(facts.at("spilt") == Texts{});
  CHECK(facts.at("scrollsSideways") == false);
  CHECK(facts.at("deadLinks") == 0);
  CHECK(facts.at("foreign") == 0);
  return facts;
}

TEST_CASE("a browser shows the whole review of a sound design") {
  const Scratch folder;
  folder.write("camera.phi", sound_camera());
  folder.must_run("phic report camera.phi -o report.html");
  CHECK(folder.must_run("phic report camera.phi -o -") == folder.read("report.html"));

  const nlohmann::json seen = seen_in_chromium(folder);
  CHECK(seen.at("verdict") == "Passes");
  CHECK(seen.at("headings") == Texts{"Findings", "Not checked", "Margins", "Modes", "Table sizes"});
  CHECK(seen.at("unchecked") > 0);
  CHECK(seen.at("delivery").at(1) == "659 × 494 pixels, rows 0 to 493");
  CHECK(seen.at("frames").dump() == "[[659,494]]");
  for (const char* chart : {"mode progressive: ", "line(true): ", "readout_line: ", "pixel: ", "shift: "}) {
    CHECK(mentions(seen.at("charts").dump(), chart));
  }
  const std::string built = folder.run("phic build camera.phi --target mem -o rtl").err;
  const std::size_t size = built.find("table: ");
  CHECK(mentions(seen.at("tables").at(0), built.substr(size, built.find('\n', size) - size)));
}

TEST_CASE("a browser shows faults, waivers and loads, and users' text stays text") {
  const std::string reason = "</blockquote><script>alert(1)</script><img src=x onerror=alert(1)> &amp; <b>";
  std::string design = replaced(faulty_camera(), "read_width = 62 px", "read_width = 30 px");
  design = replaced(design, "low = VL;", "low = VL; resistance = 10 ohm;");
  design = replaced(design, "low after 50 px;", "low after 50 px;  // </pre><b>");
  const Scratch folder;
  folder.write("<b>.phi", design + "waive pulse-width on RG, \"" + reason + "\";\n");
  CHECK(folder.run("phic report '<b>.phi' -o report.html").status == 1);

  const nlohmann::json seen = seen_in_chromium(folder);
  CHECK(seen.at("verdict") == "Fails");
  CHECK(seen.at("verdictColour") == "rgb(207, 34, 46)");
  CHECK(mentions(seen.at("excerpts").dump(), "low after 50 px;  // </pre><b>"));
  CHECK(seen.at("closeUps") > 0);
  CHECK(seen.at("reasons") == Texts{reason});
  CHECK(mentions(seen.at("closestMargin"), "at least 2.3 us"));
  CHECK(mentions(seen.at("drivers").dump(), R"("V1","V2","V3")"));
}

TEST_CASE("a design too long to picture still gets its verdict") {
  const Scratch folder;
  folder.write("long.phi", replaced(plain_design, "{ pulse; }",
                                    "{ pulse; hold 5e18 tick; } startup { hold 5e18 tick; }"));
  folder.must_run("phic report long.phi -o report.html");
  CHECK(mentions(folder.read("report.html"), "id=\"verdict\""));
}

TEST_CASE("a design that does not compile replaces the page that passed") {
  const Scratch folder;
  folder.write("plain.phi", plain_design + "mode other { pulse; }");
  folder.must_run("phic report plain.phi --mode other -o report.html");
  CHECK(mentions(folder.read("report.html"), "<strong>Passes"));
  CHECK(mentions(folder.read("report.html"), "Mode run was left out"));
  CHECK(mentions(folder.read("report.html"), "names no sensor"));

  folder.write("plain.phi", replaced(plain_design, "{ pulse; }", "{ pulze; }"));
  CHECK(folder.run("phic report plain.phi -o report.html").status == 1);
  CHECK(mentions(folder.read("report.html"), "<strong>Fails"));
  CHECK(mentions(folder.read("report.html"), "mode run { pulze; }"));
  CHECK(mentions(folder.read("report.html"), "no limit was checked"));
}

}  // namespace
}  // namespace phic::test
