#include <set>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/fpga/tables/assemble.hpp"
#include "compiler/waveform/query.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

std::set<std::filesystem::path> example_designs() {
  std::set<std::filesystem::path> designs;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path("examples"))) {
    if (entry.path().extension() == ".phi" && entry.path().filename() != "board.phi")
      designs.insert(entry.path());
  }
  REQUIRE(designs.size() >= 17);
  return designs;
}

// One cycle, and the change into the next.
const Node* whole_frame(Graph& graph, const Design& design) {
  const Node* cycle = design.modes.front().cycle;
  return bind_counts(graph, graph.sequence({design.startup, cycle, cycle}), design.default_binding());
}

Ticks frame_ticks(const Design& design) {
  return design.startup->ticks + design.modes.front().cycle->ticks + 1000;
}

// The harness prints the same: how many changes there were, and a hash of their ticks and words.
std::string frame_digest(const Design& design) {
  Graph graph;
  std::uint64_t hash = 0;
  std::uint64_t changes = 0;
  for_each_change(
      whole_frame(graph, design), design.idle(), 0, frame_ticks(design), [&](Ticks tick, Levels levels) {
        hash = (hash * 1000003 + static_cast<std::uint64_t>(tick)) * 1000003 + design.word(levels);
        ++changes;
        return true;
      });
  return fmt::format("{} {}\n", changes, hash);
}

std::string frame_player(const Design& design, const std::string& name) {
  std::string settings = design.modes.size() > 1 ? "m.mode = 0;" : "";
  for (const Input& input : design.inputs) settings += fmt::format("m.{} = {};", input.name, input.initial);
  for (const Trigger& trigger : design.triggers) settings += fmt::format("m.{} = 1;", trigger.name);
  std::string word = "0";
  for (const Line& line : design.lines) word += fmt::format(" | uint64_t(m.{}) << {}", line.name, line.bit);
  return fmt::format("{{ V{} m; {} play(m, {}, [&] {{ return {}; }}); }}\n", name, settings,
                     frame_ticks(design), word);
}

constexpr const char* frame_harness = R"(
template <typename Model, typename Lines> void play(Model& m, int64_t ticks, Lines lines) {
  uint64_t hash = 0, changes = 0, before = 0;
  for (int64_t tick = -2; tick < ticks; ++tick) {
    m.rst = tick == -2;
    m.clk = 0; m.eval();
    m.clk = 1; m.eval();
    const uint64_t word = lines();
    if (tick == 0 || (tick > 0 && word != before)) hash = (hash * 1000003 + tick) * 1000003 + word, ++changes;
    before = word;
  }
  std::cout << changes << ' ' << hash << '\n';
}
)";

}  // namespace

TEST_CASE("no mode of any example takes more than 4 KiB") {
  for (const std::filesystem::path& path : example_designs()) {
    INFO(path);
    const elaborate::Compilation compilation = elaborate::Compilation::from_file(path);
    REQUIRE(compilation.design() != nullptr);
    const Design& design = *compilation.design();
    for (const Mode& mode : design.modes) {
      const Design alone{.pins = design.pins,
                         .lines = design.lines,
                         .inputs = design.inputs,
                         .triggers = design.triggers,
                         .startup = design.startup,
                         .modes = {mode}};
      CHECK(fpga::tables::assemble_table(alone, {}).memory.bytes().size() <= 4096);
    }
  }
}

TEST_CASE("Verilator plays a whole frame of each interline sensor, and of a linear one") {
  const Scratch scratch;
  std::string includes = "#include <iostream>\n";
  std::string players;
  std::string wanted;
  // A frame of a full-frame sensor has hundreds of millions of ticks.
  const std::vector<std::string> examples{"icx074al/progressive", "icx413aq/frame_readout",
                                          "icx414aq/progressive", "icx419all/interlaced",
                                          "icx424al/progressive", "tcd1304/spectrometer"};
  for (const std::string& example : examples) {
    const std::string path = source_path("examples/" + example + ".phi");
    const std::string name = example.substr(0, example.find('/'));
    scratch.must_run(
        fmt::format("phic build {0} --target verilog --name {1} -o {1} && verilator -Wall --cc --top-module "
                    "{1} --Mdir {1} {1}/*.v"
                    " && cat {1}/*.cpp > {1}/all.h",
                    shell_quoted(path), name));
    const elaborate::Compilation compilation = elaborate::Compilation::from_file(path);
    includes += fmt::format("#include \"{}/all.h\"\n", name);
    players += frame_player(*compilation.design(), name);
    wanted += frame_digest(*compilation.design());
  }
  scratch.write("frames.cpp", includes + frame_harness + "int main() {\n" + players + "}\n");
  CHECK(scratch.must_run(R"(root=$(verilator --getenv VERILATOR_ROOT)/include &&
      printf '#include "%s"\n' verilated.cpp verilated_threads.cpp > library.cpp &&
      g++ -I"$root" -c library.cpp && g++ -O1 -I"$root" frames.cpp library.o -pthread -o frames && ./frames)") ==
        wanted);
}

}  // namespace phic::test
