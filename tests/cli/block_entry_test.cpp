#include <string>

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/cli/designs.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

// No block but `raise` and `lower` sets V1, so its level in another block is the one that the block starts
// from.
struct EntryFolder : Scratch {
  EntryFolder() {
    write("board.phi", read_file(source_path("examples/icx424al/board.phi")));
    write("t.phi", R"(
      include "board.phi";
      clock 1 MHz;
      signal S;
      chart raise for 2 tick { V1: high at 1 tick; }
      chart lower for 2 tick { V1: low at 1 tick; }
      chart pulse for 2 tick { S: high, low at 1 tick; }
      sequence early { pulse; }
      sequence shared { pulse; }
      sequence first { pulse; }
      sequence looped { pulse; }
      sequence elsewhere { pulse; }
      sequence unplayed { pulse; }
      startup { early; raise; shared; }
      mode one { picture none; first; raise; repeat 3 { looped; lower; } shared; }
      mode two { picture none; raise; elsewhere; shared; }
    )");
  }

  // The design breaks limits, so the exit status says nothing here.
  bool drawn_high(const std::string& flags) const {
    const auto chart = nlohmann::json::parse(run("phic draw t.phi --format wavedrom --pins V1 " + flags).out);
    for (const auto& lane : chart["signal"]) {
      if (lane["name"].get<std::string>().starts_with("V1"))
        return lane["wave"].get<std::string>().front() == '1';
    }
    FAIL("V1 is not drawn");
    return false;
  }

  bool simulated_high(const std::string& block) const {
    const std::string netlist = must_run("phic build t.phi --force --target spice -o - --block " + block);
    const std::string source = "V_v1 v1_source 0 PWL(0 ";
    return std::stod(netlist.substr(netlist.find(source) + source.size())) > -1;
  }

  bool flat_high(const std::string& block) const {
    must_run("phic build t.phi --force --target mem -o . --flat " + block);
    const int bit = std::stoi(must_run("awk '$2 == \"V1\" { print $1 }' t.lst"));
    return (std::stoi(must_run("sed -n 2p t.mem"), nullptr, 16) >> bit & 1) != 0;
  }
};

TEST_CASE_FIXTURE(EntryFolder, "a drawing and a netlist start a block from the same levels") {
  const auto check_start = [&](const std::string& block, bool high) {
    CAPTURE(block);
    CHECK(drawn_high("--block " + block) == high);
    CHECK(simulated_high(block) == high);
  };
  check_start("startup", false);
  check_start("early", false);   // only in startup
  check_start("one", true);      // a mode follows startup
  check_start("first", false);   // the cycle before leaves V1 low
  check_start("looped", false);  // the second pass
  check_start("shared", false);  // the mode counts before startup
  check_start("elsewhere", true);
  check_start("unplayed", true);
  CHECK(drawn_high("--block shared --mode two"));
}

TEST_CASE_FIXTURE(EntryFolder, "a flat table starts from the levels that the start-up block leaves") {
  CHECK(flat_high("first"));
  CHECK(flat_high("one"));
  CHECK_FALSE(flat_high("startup"));
}

TEST_CASE_FIXTURE(EntryFolder, "the review page draws the blocks that only the start-up block plays") {
  const std::string page = run("phic report t.phi -o -").out;
  const std::string startup = page.substr(page.find("<h3>Start-up</h3>"));
  CHECK(mentions(startup, "<summary><code>early</code>"));
  CHECK_FALSE(mentions(startup, "<summary><code>shared</code>"));
}

}  // namespace
}  // namespace phic::test
