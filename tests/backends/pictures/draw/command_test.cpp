#include <doctest/doctest.h>

#include "tests/cli/designs.hpp"

namespace phic::test {
namespace {

struct DrawFolder : Scratch {
  DrawFolder() {
    write("plain.phi", plain_design);
    write("camera.phi", sound_camera());
    write("faulty.phi", faulty_camera());
  }

  std::string xpath(const std::string& file, const std::string& query) const {
    return must_run("xmllint --xpath " + shell_quoted(query) + " " + file);
  }

  void render_wavedrom(const std::string& json, const std::string& svg) const {
    const auto renderer = source_path("tests/backends/pictures/draw/node_modules/wavedrom/bin/cli.js");
    must_run("node " + shell_quoted(renderer.string()) + " -i " + json + " > " + svg);
  }
};

TEST_CASE_FIXTURE(DrawFolder, "the format follows the extension, unless --format says otherwise") {
  const std::string text = must_run("phic draw plain.phi --width 40");
  CHECK(mentions(text, "A  ┌─────────────────┐\n   ┘                 └─────────────────\n"));
  must_run("for end in .txt .SVG .json ''; do phic draw plain.phi --width 480 -o out$end || exit; done");
  CHECK(read("out.txt").starts_with("mode run"));
  CHECK(read("out") == read("out.txt"));
  CHECK(read("out.SVG").starts_with("<svg "));
  CHECK(read("out.json").starts_with("{"));
  must_run("phic draw plain.phi --format svg --width 480 -o other.json");
  CHECK(read("other.json") == read("out.SVG"));
}

TEST_CASE_FIXTURE(DrawFolder, "faulty flags are named, and nothing is written") {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"-o out.png", "writes .svg, .json (WaveDrom) and .txt, not .png"},
      {"-o out.svg --block pulze", "pulse"},
      {"-o out.svg --block startup", "nothing to draw"},
      {"-o out.svg --block pulse --from 1us", "pulse lasts 400 ns"},
      {"-o out.svg --from 2us --to 1us", "--to must be later"},
      {"-o out.svg --from=-1us", "outside the waveform"},
      {"-o out.svg --to 1e20s", "outside the waveform"},
      {"-o out.svg --pins A,Q", "no pin 'Q'"},
      {"-o out.svg --pins ,", "--pins takes names"},
      {"-o out.svg --width 479", "--width"},
      {"-o plain.phi --format svg", "plain.phi"},
  };
  for (const auto& mistake : mistakes) {
    const Outcome outcome = run("phic draw plain.phi " + mistake.first);
    CAPTURE(outcome.err);
    CHECK(outcome.status == 2);
    CHECK(mentions(outcome.err, mistake.second));
  }
  CHECK(must_run("ls") == "camera.phi\nfaulty.phi\nplain.phi\n");
  CHECK(read("plain.phi") == plain_design);
}

TEST_CASE_FIXTURE(DrawFolder, "a window may reach over several cycles, and --pins and --set narrow it") {
  CHECK(mentions(must_run("phic draw plain.phi --from 1s --to 1s+800ns --format wavedrom"),
                 R"("wave":"1010")"));
  must_run("phic draw camera.phi --pins V1,V2 --pins RG -o three.svg");
  CHECK(xpath("three.svg", "count(//*[@class='pin'])") == "3\n");
  write("counted.phi", replaced(plain_design, "mode run { pulse; }",
                                "input n in 1..9999 = 1; mode run { repeat n { pulse; } }"));
  CHECK(mentions(must_run("phic draw counted.phi --set n=5000"), "5000 × pulse"));
}

TEST_CASE_FIXTURE(DrawFolder, "a faulty design is drawn with its finding, and exits with 1") {
  CHECK(run("phic draw faulty.phi -o faulty.svg").status == 1);
  CHECK(xpath("faulty.svg", "string(//*[@class='finding']/*[1])").starts_with("error[pulse-width]: RG"));
  must_run("rsvg-convert faulty.svg -o faulty.png");
  CHECK(mentions(run("phic draw faulty.phi --block parked").out, "\n^1 error[pulse-width]"));
  // It first occurs in `parked`, but points at a row of `pixel` too.
  CHECK(mentions(run("phic draw faulty.phi --block pixel").out, "\n 1 error[pulse-width]"));
  CHECK(mentions(run("phic draw faulty.phi --block shift").out, "Not marked here: 1 finding"));
}

TEST_CASE_FIXTURE(DrawFolder, "WaveDrom renders the JSON") {
  CHECK(run("phic draw faulty.phi --block readout_line -o line.json").status == 1);
  CHECK(mentions(read("line.json"), "\"V2 -7.5/0/15 V\",\"wave\":\"z"));
  CHECK(mentions(read("line.json"), "One slot is 10.19 ns. "));
  render_wavedrom("line.json", "line.svg");
  // It has a brick for each kind of edge, and draws `xxx` for what it does not understand.
  const auto bricks = [&](const std::string& name) {
    return std::stoi(xpath("line.svg", "count(//*[local-name()='use'][@*='#" + name + "'])"));
  };
  CHECK(bricks("zm1") == 2);
  CHECK(bricks("1mz") == 2);
  CHECK(bricks("xxx") == 0);
  CHECK(bricks("gap") > 0);
  for (const std::string words : {"708 × pixel", "485px", "pulse-width RG"}) {
    CHECK(xpath("line.svg", "count(//*[local-name()='text'][.='" + words + "'])") == "1\n");
  }
}

TEST_CASE_FIXTURE(DrawFolder, "users' text stays text") {
  write("text.phi", replaced(plain_design, "mode run { pulse; }",
                             "sequence s(on) { if on { pulse; } } mode run { s(true); }"));
  const std::string block = "s(true) // <b>&\"</text><script>";
  must_run("for out in t.svg t.json; do phic draw text.phi -o $out --block " + shell_quoted(block) +
           " || exit; done");
  CHECK(xpath("t.svg", "string(//*[local-name()='text'])") == block + "\n");
  render_wavedrom("t.json", "wave.svg");
  CHECK(xpath("wave.svg", "count(//*[local-name()='script' or @font-weight='bold'])") == "0\n");
}

TEST_CASE_FIXTURE(DrawFolder, "docs/line.svg is what phic draws") {
  INFO("to renew it: phic draw examples/icx424al/progressive.phi --block readout_line -o docs/line.svg");
  const std::string design = source_path("examples/icx424al/progressive.phi").string();
  must_run("phic draw " + shell_quoted(design) + " --block readout_line -o line.svg");
  CHECK(run("cmp line.svg " + shell_quoted(source_path("docs/line.svg").string())).status == 0);
}

}  // namespace
}  // namespace phic::test
