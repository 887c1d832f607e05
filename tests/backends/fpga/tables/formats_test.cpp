#include "backends/fpga/tables/formats.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "backends/fpga/tables/memory.hpp"
#include "dsl/diagnostic.hpp"
#include "tests/support/random_design.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

const std::string gapped_design = R"(
clock 1 MHz; signal A, B; wiring { A: bit 1; B: bit 6, inverted; }
input n in 0..3 = 2;
chart pulse(width) for 6 tick { A: high, low at width; }
chart late for 2 tick { B: high at 1 tick; }
mode m { repeat n { pulse(1 tick); } late; }
)";

class TableFolder : public Scratch {
 public:
  explicit TableFolder(const std::string& text) { write("t.phi", text); }

  std::string build(const std::string& target, const std::string& flags = {}) const {
    return must_run("phic build t.phi -o . --target " + target + " " + flags + " 2>&1");
  }

  std::string bytes(const std::string& flags) const {
    build("bin", flags);
    return fpga::tables::hex_bytes(read("t.bin"));
  }
};

}  // namespace

TEST_CASE("srec_cat reads the same bytes from hex, mif and mem as bin holds") {
  // The second passes 64 KiB, where Intel HEX needs an upper address.
  const TableFolder folder(read_file(source_path("tests/data/icx424.phi")) +
                           "sequence many { repeat 20 { scan; } }");
  for (const std::string flags : {"", "--flat many --run-length --hold-bits 7"}) {
    for (const std::string target : {"bin", "hex", "mif", "mem", "coe"}) folder.build(target, flags);
    const std::string bytes = folder.read("t.bin");
    CHECK(folder.must_run("srec_cat t.hex -intel -o - -binary") == bytes);
    // From this format it takes the least significant byte first.
    std::string mif = folder.must_run("srec_cat t.mif -mif -o - -binary");
    const std::ptrdiff_t row_bytes = std::ssize(bytes) / (std::ranges::count(folder.read("t.mem"), '\n') - 1);
    REQUIRE(mif.size() == bytes.size());
    for (auto row = mif.begin(); row != mif.end(); row += row_bytes) std::reverse(row, row + row_bytes);
    CHECK(mif == bytes);
    // From this one it takes only rows of 8, 16 or 32 bits.
    if (flags.starts_with("--flat")) CHECK(folder.must_run("srec_cat t.mem -vmem -o - -binary") == bytes);
    CHECK(folder.must_run("tail -n +4 t.coe | tr -d ',;'") == folder.must_run("tail -n +2 t.mem"));
  }
}

TEST_CASE("row addresses past 16 bits take the segment records that Quartus documents") {
  fpga::tables::Memory memory(8, 0x100000);
  memory.put(0xF0001, {0, 8}, 0x5A);
  const Scratch folder;
  folder.write("t.hex", fpga::tables::intel_hex_text(memory, fpga::tables::HexAddresses::rows));
  CHECK(folder.must_run("cut -c8,9 t.hex | sort -u") == "00\n01\n02\n");
  CHECK(folder.must_run("srec_cat t.hex -intel -o - -binary") == memory.bytes());
  CHECK_THROWS_AS(
      fpga::tables::intel_hex_text(fpga::tables::Memory(8, 0x100001), fpga::tables::HexAddresses::rows),
      UsageError);
}

TEST_CASE("the files of a small table, in full") {
  const TableFolder folder(gapped_design);
  const std::string flags = "--flat 'pulse(2 tick)' --run-length";
  const std::string title = "t: phic flat table, format 1, 2 rows of 9 bits, 4 bytes\n";
  for (const std::string target : {"mem", "coe", "mif"}) folder.build(target, flags);
  folder.build("hex", flags + " --row-addresses");
  CHECK(folder.read("t.mem") == "// " + title + "0C2\n1C0\n");
  CHECK(folder.read("t.coe") ==
        "; " + title + "memory_initialization_radix = 16;\nmemory_initialization_vector =\n0C2,\n1C0;\n");
  CHECK(folder.read("t.mif") == "-- " + title +
                                    "DEPTH = 2;\nWIDTH = 9;\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\n"
                                    "CONTENT BEGIN\n0 : 0C2;\n1 : 1C0;\nEND;\n");
  CHECK(folder.read("t.hex") == ":0200000000C23C\n:0200010001C03C\n:00000001FF\n");
}

TEST_CASE("a flat table keeps the board's bits, splits long runs and says what it leaves out") {
  const TableFolder folder(gapped_design);
  CHECK(folder.bytes("--flat m") == "4240404040404240404040404000");
  CHECK(folder.bytes("--flat 'pulse(1 tick)' --run-length --hold-bits 1") == "42C0C040");
  const std::string said = folder.build("mem", "--flat m");
  CHECK(said.find("inputs are at their defaults") != std::string::npos);
  CHECK(said.find("a second one would begin at other levels") != std::string::npos);
  CHECK(folder.build("mem", "--flat 'pulse(1 tick)'").find("note") == std::string::npos);
}

TEST_CASE("a flat table holds each tick of the naive player") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const RandomDesign random(seed, {.inputs = 1, .startup = true});
    std::vector<Levels> ticks = random.play_startup();
    const std::size_t first = ticks.size();
    random.play_cycle(ticks);
    std::string wanted;
    for (std::size_t tick = first; tick < ticks.size(); ++tick) wanted += static_cast<char>(ticks[tick].ones);
    CHECK(TableFolder(random.text()).bytes("--flat m0") == fpga::tables::hex_bytes(wanted));
  }
}

TEST_CASE("faulty requests write nothing") {
  const TableFolder folder(gapped_design +
                           "sequence huge { repeat 1e12 { pulse(1 tick); } } sequence none { }");
  folder.write("bad.layout", "format 2\n");
  folder.write("short.layout", "format 1\n");
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"--flat m --depth 13", 1, "the table needs 14 rows, but --depth allows 13"},
      {"--flat huge", 1, "the flat table needs more than"},
      {"--flat m --run-length --depth 4", 1, "the table needs 5 rows, but --depth allows 4"},
      {"--flat none", 1, "the flat table would be empty"},
      {"--run-length", 2, "--run-length needs --flat"},
      {"--flat m --writable", 2, "not for --flat"},
      {"--hold-bits 0", 2, "--hold-bits takes a whole number from 1 to 48"},
      {"--layout bad.layout", 2, "bad.layout: `format` must be 1"},
      {"--layout short.layout", 2, "it has no line `writable N`"},
      {"--layout missing.layout", 2, "missing.layout"},
  };
  for (const auto& [flags, status, message] : cases) {
    const Outcome outcome = folder.run("phic build t.phi --target mem -o out " + flags);
    INFO(outcome.err);
    CHECK(outcome.status == status);
    CHECK(outcome.err.find(message) != std::string::npos);
    CHECK(!std::filesystem::exists(folder.path("out")));
  }
  folder.build("mem", "--flat m --depth 14");
}

}  // namespace phic::test
