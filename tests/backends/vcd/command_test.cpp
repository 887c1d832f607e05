#include <doctest/doctest.h>

#include "tests/backends/vcd/dump.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

using Times = std::vector<std::uint64_t>;

struct VcdFolder : Scratch {
  VcdFolder() {
    write("icx.phi", read_file(source_path("tests/data/icx424.phi")));
    write("small.phi", R"(
      clock 1000 GHz;
      signal A, B;
      input n in 1..9 = 2;
      trigger GO;
      chart a for 10 tick { A: high, low at 4 tick; }
      chart b for 3 tick { B: high, low at 1 tick; }
      startup { hold 5 tick; }
      mode counted { repeat n { a; } }
      mode waiting { repeat until GO { b; } a; }
    )");
  }

  Times times(const std::string& flags) const {
    return Dump(must_run("phic vcd small.phi -o - " + flags)).times;
  }

  std::string refusal(const std::string& flags) const {
    const Outcome outcome = run("phic vcd -o out.vcd " + flags);
    CHECK(outcome.status == 2);
    CHECK_FALSE(std::filesystem::exists(path("out.vcd")));
    return outcome.err.substr(outcome.err.rfind("phic: error: ") + 13);
  }
};

TEST_CASE_FIXTURE(VcdFolder, "flags choose what is played") {
  CHECK(times("") == Times{0, 5, 9, 15, 19, 25});
  CHECK(times("--set n=1 --cycles 3") == Times{0, 5, 9, 15, 19, 25, 29, 35});
  CHECK(times("--mode waiting") == Times{0, 5, 6, 8, 12, 18});
  CHECK(times("--mode waiting --wait GO=6ps") == Times{0, 5, 6, 8, 9, 11, 15, 21});
  CHECK(times("--mode waiting --wait GO=6.1ps") == Times{0, 5, 6, 8, 9, 11, 12, 14, 18, 24});
  CHECK(times("--from 1006ps") == Times{1006, 1009, 1015, 1019, 1025});
  CHECK(times("--from 'duration(a)' --to 30ps") == Times{10, 15, 19, 25, 29, 30});
  CHECK(times("--to 1s --cycles 1") == times(""));
}

TEST_CASE_FIXTURE(VcdFolder, "--wait holds for a loop in the start-up block") {
  write("small.phi", replaced(read("small.phi"), "hold 5 tick;", "repeat until GO { b; }"));
  CHECK(times("--set n=1") == Times{0, 1, 3, 7, 13});
  CHECK(times("--set n=1 --wait GO=6ps") == Times{0, 1, 3, 4, 6, 10, 16});
  CHECK(times("--set n=1 --wait GO=7ps --from 8ps") == Times{8, 9, 13, 19});
  CHECK(refusal("small.phi --wait GO=1s").find("a shorter --wait") != std::string::npos);
  CHECK(must_run("phic draw small.phi --wait GO=6ps").find("waiting 6 ps for GO") != std::string::npos);
}

TEST_CASE_FIXTURE(VcdFolder, "a time in a flag follows --set and --wait") {
  CHECK(times("--set n=1 --to 'duration(counted)'").back() == 10);
  CHECK(times("--set n=3 --to 'n * 1 ps'").back() == 3);
  CHECK(times("--mode waiting --wait GO=6ps --to 'duration(waiting)'").back() == 16);
  CHECK(times("--mode waiting --set n=6 --wait 'GO=n * 1 ps'") == times("--mode waiting --wait GO=6ps"));
  CHECK(must_run("phic draw small.phi --set n=3 --to 'duration(counted)'").find("0 s to 30 ps") !=
        std::string::npos);
}

TEST_CASE_FIXTURE(VcdFolder, "a faulty request is refused with its cause, and leaves no file") {
  CHECK(refusal("small.phi --set n=10").find("from 1 to 9") != std::string::npos);
  CHECK(refusal("small.phi --set n=0").starts_with("--set n"));
  CHECK(times("--set n=9").back() == 95);
  CHECK(refusal("small.phi --set n") == "--set takes INPUT=N, not 'n'\n");
  CHECK(refusal("small.phi --wait G0=1s").find("did you mean 'GO'?") != std::string::npos);
  CHECK(refusal("small.phi --cycles 0").starts_with("--cycles"));
  CHECK(refusal("small.phi --from=-1ps") == "--from counts from reset, so it cannot be negative\n");
  CHECK(refusal("small.phi --from 9ps --to 9ps") ==
        "--to is 9 ps, but it must be later than the start, 9 ps\n");
  CHECK(refusal("small.phi --from 25ps --cycles 1") ==
        "--from is 25 ps, but 1 cycle would end at 25 ps; leave out --cycles\n");
  CHECK(refusal("small.phi --cycles 9e18").starts_with("a VCD file cannot hold times past"));
}

TEST_CASE_FIXTURE(VcdFolder, "a file over 8 GB needs --force") {
  CHECK(refusal("icx.phi --cycles 1000").find("GB, which is over 8 GB; narrow it with --from and --to") !=
        std::string::npos);
  CHECK(refusal("icx.phi --cycles 200 --analog").starts_with("the VCD would be about"));
  CHECK(run("phic vcd icx.phi -o - --cycles 200 | head -c 8").out == "$version");
  CHECK(run("phic vcd icx.phi -o - --cycles 1000 --force | head -c 8").out == "$version");
}

TEST_CASE_FIXTURE(VcdFolder, "a design that breaks a limit is still written") {
  write("bad.phi", replaced(read("icx.phi"), "rise = 4 ns", "rise = 9 ns"));
  CHECK(run("phic vcd bad.phi -o out.vcd --to 1us").status == 1);
  CHECK(Dump(read("out.vcd")).times.back() == 1'000'000);
}

TEST_CASE_FIXTURE(VcdFolder, "GTKWave's converter reads back every change") {
  must_run(
      "phic vcd icx.phi -o out.vcd --analog --from '999999 * duration(progressive)' "
      "--to '999999 * duration(progressive) + 40 us' && vcd2fst out.vcd out.fst");
  const Dump written(read("out.vcd"));
  CHECK(written.times.front() == 16'683'316'650'000'000);
  CHECK(written.changes.size() == 16);
  CHECK(Dump(must_run("fst2vcd out.fst")).changes == written.changes);
}

TEST_CASE_FIXTURE(VcdFolder, "sigrok samples the same levels") {
  must_run("phic vcd small.phi -o out.vcd --mode waiting");
  const std::string bits = must_run("sigrok-cli -I vcd -i out.vcd -O bits:width=0 | tr -d ' '");
  CHECK(bits.find("A:000000001111000000\nB:000001000000000000") != std::string::npos);
}

TEST_CASE_FIXTURE(VcdFolder, "the save file groups every variable of the VCD") {
  must_run("mkdir views && phic vcd icx.phi -o out.vcd --to 5us --analog --gtkw views/out.gtkw");
  const std::string saved = read("views/out.gtkw");
  CHECK(saved.starts_with("[dumpfile] \"out.vcd\"\n[savefile] \"views/out.gtkw\"\n"));
  const Dump dump(read("out.vcd"));
  CHECK(dump.changes.size() == 16);
  for (const auto& [name, changes] : dump.changes) {
    const std::string scope = name.ends_with("_volts") ? "@90420\nprogressive.analog." : "\nprogressive.";
    CHECK(saved.find(scope + name + "\n") != std::string::npos);
  }
  CHECK(saved.find("@800200\n-Horizontal\n@28\nprogressive.H1\n") != std::string::npos);
}

TEST_CASE_FIXTURE(VcdFolder,
                  "the save file's groups follow the sensor's structure, whatever its pins are called") {
  const auto renamed = [](const std::string& text) {
    return replaced(replaced(text, "H1", "S1"), "V1", "HOLD");
  };
  write("part.yaml", renamed(read_file(source_path("sensors/icx424al.yaml"))));
  write("own.phi", replaced(renamed(read("icx.phi")), "\"ICX424AL\"", "\"part.yaml\""));
  must_run("phic vcd own.phi -o out.vcd --to 5us --gtkw out.gtkw");
  CHECK(must_run("sed -n '/^-Horizontal/,/^-Horizontal/s/^progressive.//p' out.gtkw") == "S1\nH2\nRG\n");
  CHECK(must_run("sed -n '/^-Vertical/,/^-Vertical/s/^progressive.//p' out.gtkw").starts_with("HOLD\n"));
}

}  // namespace
}  // namespace phic::test
