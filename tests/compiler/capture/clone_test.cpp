#include <random>
#include <sstream>

#include <fmt/core.h>

#include "tests/compiler/capture/captured.hpp"

namespace phic::test {
namespace {

const std::string small_camera = R"(
clock 50 MHz; unit px = 4 tick;
signal H1 { idle = high; } signal RG, V1, SUB;
chart pixel for 1 px { H1: high, low at 2 tick; RG: high, low at 1 tick; }
chart parked for 1 px { H1: high; RG: high, low at 1 tick; }
chart shift for 10 px { V1: high, low at 5 px; }
chart drain for 10 px { SUB: high at 2 px, low at 7 px; }
sequence line(drained) { together { shift; if drained { drain; } fill { parked; } } repeat 90 { pixel; } }
mode frame { repeat 7 { line(true); } repeat 23 { line(false); } }
)";

struct CloneFolder : Scratch {
  // The levels of each line after each time, by name, whatever the order of the lines.
  std::string edges_of(const std::string& design, const std::string& flags) const {
    std::istringstream lines(must_run(fmt::format("phic vcd {} {} -o - 2>/dev/null", design, flags)));
    std::map<std::string, std::string> names;
    std::set<std::string> changes;
    std::string text;
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("$var wire 1 ")) {
        const std::size_t space = line.find(' ', 12);
        names[line.substr(12, space - 12)] = line.substr(space);
      } else if (line.starts_with('#')) {
        for (const std::string& each : std::exchange(changes, {})) text += each;
        text += line;
      } else if (line.starts_with('0') || line.starts_with('1')) {
        changes.insert(names.at(line.substr(1)) + line.front());
      }
    }
    return text;
  }

  std::int64_t lines_in(const std::string& name) const { return std::ranges::count(read(name), '\n'); }

  // As an analyser sees it, whose clock is 60 ppm off and drifts.
  void analyse(double period, double start) const {
    std::istringstream lines(must_run("phic vcd camera.phi --cycles 3 -o -"));
    std::string text;
    for (std::string line; std::getline(lines, line); text += line + "\n") {
      if (!line.starts_with('#')) continue;
      const double time = std::stod(line.substr(1));
      line = fmt::format(
          "#{}", std::floor(std::max(time * (1 + 60e-6 + time * 1e-14) - start, 0.0) / period) * period);
    }
    write("trace.vcd", text);
  }
};

}  // namespace

TEST_CASE_FIXTURE(CloneFolder, "two frames of a real camera come back short, and play the same edges" *
                                   doctest::test_suite("large")) {
  const std::string design = icx424_design();
  write("camera.phi", design);
  write("board.phi", replaced(design.substr(0, design.find("const lines")), "unit px = 4 tick;", ""));
  must_run(
      "phic vcd camera.phi --cycles 2 -o trace.vcd 2>&1; phic import trace.vcd --clock 98.18MHz -o plain.phi "
      "2>&1");
  CHECK(lines_in("plain.phi") < 100);
  CHECK(read("plain.phi").find("repeat 708 { pixel; }") != std::string::npos);

  must_run("phic import trace.vcd --clock 98.18MHz --board board.phi -o clone.phi 2>&1");
  CHECK(read("clone.phi").find("read at 485 px") != std::string::npos);
  CHECK(must_run("phic vcd clone.phi --cycles 2 -o - 2>/dev/null | tail -n +4 | cksum") ==
        must_run("tail -n +4 trace.vcd | cksum"));
  CHECK(must_run("phic check clone.phi 2>&1").find("659 x 494 pixels, exposure 13.5 ms") !=
        std::string::npos);
}

TEST_CASE_FIXTURE(CloneFolder, "a start-up block stays apart from the cycle") {
  write("camera.phi", small_camera + "startup { hold 7 us; repeat 5 { drain; } }");
  must_run(
      "phic vcd camera.phi --cycles 2 -o trace.vcd; phic import trace.vcd --clock 50MHz -o clone.phi 2>&1");
  CHECK(read("clone.phi").find("startup {") != std::string::npos);
  CHECK(must_run("phic check clone.phi --werror 2>&1").find("(12000 ticks)") != std::string::npos);
  CHECK(edges_of("clone.phi", "--to 1ms") == edges_of("camera.phi", "--to 1ms"));
}

TEST_CASE_FIXTURE(CloneFolder, "a level that is kept into the next cycle makes no start-up block") {
  must_run(fmt::format(
      "phic vcd {} --cycles 2 -o trace.vcd 2>&1; phic import trace.vcd --clock 10MHz -o clone.phi 2>&1",
      shell_quoted(source_path("examples/ilx511/spectrometer.phi").string())));
  CHECK(read("clone.phi").find("startup") == std::string::npos);
}

TEST_CASE_FIXTURE(CloneFolder, "a pause whose ticks an analyser cannot count is warned of") {
  const auto warns = [&](const std::string& pause) {
    write("camera.phi", replaced(small_camera, "mode frame {", "mode frame { hold " + pause + ";"));
    analyse(8000, 0);
    return must_run("phic import trace.vcd --clock 50MHz -o clone.phi 2>&1").find("too long for its ticks") !=
           std::string::npos;
  };
  CHECK_FALSE(warns("10 us"));
  CHECK(warns("500 us"));
}

TEST_CASE_FIXTURE(CloneFolder, "the lines of a single frame are not taken for its cycle") {
  write("camera.phi", small_camera);
  CHECK(must_run("phic vcd camera.phi -o trace.vcd; phic import trace.vcd --clock 50MHz -o clone.phi 2>&1")
            .find("does not repeat") != std::string::npos);
  CHECK(edges_of("clone.phi", "--cycles 2") == edges_of("camera.phi", "--cycles 2"));
}

TEST_CASE_FIXTURE(CloneFolder, "a clone says what its sensor delivers" * doctest::test_suite("large")) {
  const std::string folder = shell_quoted(source_path("examples/icx424al").string());
  must_run(
      fmt::format("phic vcd {0}/centre_scan_76.phi --cycles 2 -o trace.vcd 2>&1; "
                  "phic import trace.vcd --clock 1080MHz/11 --board {0}/board.phi -o clone.phi 2>&1; phic "
                  "check clone.phi 2>&1",
                  folder));
  CHECK(read("clone.phi").find("sweep = true;") != std::string::npos);
}

TEST_CASE_FIXTURE(CloneFolder, "an analyser's own clock is taken out") {
  write("camera.phi", small_camera);
  analyse(8000, 0);
  CHECK(must_run("phic import trace.vcd --clock 50MHz -o clone.phi 2>&1").find("The clock measures 49.99") !=
        std::string::npos);
  CHECK(edges_of("clone.phi", "--cycles 2") == edges_of("camera.phi", "--cycles 2"));
  const std::int64_t lines = lines_in("clone.phi");

  analyse(8000, 83'450'000);
  CHECK(must_run("phic import trace.vcd --clock 50MHz -o clone.phi 2>&1").find("(12000 ticks)") !=
        std::string::npos);
  CHECK(lines_in("clone.phi") == lines);

  const Outcome wrong = run("phic import trace.vcd --clock 73.7MHz -o other.phi");
  CHECK(wrong.status == 2);
  CHECK_FALSE(std::filesystem::exists(path("other.phi")));
}

TEST_CASE_FIXTURE(CloneFolder, "a simulation's clock is left out, and odd names are mended") {
  std::string text =
      "$timescale 1ns $end $var wire 1 ! clk $end $var reg 2 % 2nd-bus [1:0] $end $var wire 1 & ns $end "
      "$enddefinitions $end\n";
  for (int tick = 0; tick < 64; ++tick)
    text += fmt::format("#{} 1! b{:b} % {}&\n#{} 0!\n", 10 * tick, tick / 2 % 4, tick % 8 == 0 ? 1 : 0,
                        10 * tick + 5);
  write("trace.vcd", text + "#640\n");
  CHECK(must_run("phic import trace.vcd --clock 100MHz -o clone.phi 2>&1").find("clk is left out") !=
        std::string::npos);
  CHECK(must_run("phic check clone.phi --werror 2>&1").find("(8 ticks)") != std::string::npos);
  must_run("phic import trace.vcd --clock 100MHz --map SYNC=ns -o one.phi 2>&1");
  CHECK(read("one.phi").find("signal SYNC;\n") != std::string::npos);
  CHECK(run("phic import trace.vcd -o none.phi").err.find("needs the clock") != std::string::npos);
}

TEST_CASE_FIXTURE(CloneFolder, "random waveforms come back with the same edges") {
  std::mt19937 random(1);
  const auto pick = [&](unsigned least, unsigned most) { return least + random() % (most - least + 1); };
  const std::function<std::string(int)> statements = [&](int depth) {
    std::string text;
    for (auto count = pick(1, 3); count > 0; --count) {
      const auto kind = pick(0, depth == 0 ? 4 : 8);
      text += kind < 4    ? fmt::format("c{};", kind)
              : kind == 4 ? fmt::format("hold {} tick;", pick(1, 40))
                          : fmt::format("repeat {} {{ {} }}", pick(2, 9), statements(depth - 1));
    }
    return text;
  };
  for (int round = 0; round < 20; ++round) {
    std::string design = "clock 100 MHz; signal A, B, C;\n";
    for (int chart = 0; chart < 4; ++chart)
      design += fmt::format("chart c{} for 6 tick {{ {}: high at {} tick, low at {} tick; }}\n", chart,
                            "ABCA"[chart], pick(0, 2), pick(3, 5));
    design += fmt::format("startup {{ hold 1 tick; {} }} mode m {{ c0; c1; c2; c3; {} }}", statements(1),
                          statements(3));
    INFO(design);
    write("camera.phi", design);
    must_run(
        "phic vcd camera.phi --to 200us -o trace.vcd; phic import trace.vcd --clock 100MHz -o clone.phi "
        "2>&1");
    CHECK(edges_of("clone.phi", "--to 200us") == edges_of("camera.phi", "--to 200us"));
  }
}

}  // namespace phic::test
