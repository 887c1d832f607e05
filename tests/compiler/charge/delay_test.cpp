#include <algorithm>
#include <map>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "backends/pictures/image/image.hpp"
#include "tests/compiler/charge/rig_mutation.hpp"
#include "tests/compiler/charge/rig_scene.hpp"

// A delay in a pin's drive, against the same delay written into that pin's row of a chart.
namespace phic::test {
namespace {

// Writes a cycle out as one chart, with one pin's entries later by a whole number of ticks.
class ChartWriter {
 public:
  ChartWriter(const Design& design, const PinDelay& delay) : design_(design), delay_(delay) {}

  std::string chart(const Node* cycle) {
    add(cycle);
    std::string text = fmt::format("chart all for {} tick {{\n", now_);
    for (const auto& [pin, entries] : rows_) text += fmt::format("{}: {};\n", pin, fmt::join(entries, ", "));
    return text + "}\n";
  }

 private:
  void add(const Node* node) {
    for (const Setting& each : node->settings) {
      const Pin& pin = design_.pins[each.pin];
      const Ticks late = pin.name == delay_.pin ? delay_.half_ticks / 2 : 0;
      rows_[pin.name].push_back(fmt::format("{} at {} tick", pin.levels[each.level].name, now_ + late));
    }
    if (node->kind == Node::Kind::step) now_ += node->ticks;
    for (std::int64_t pass = 0; pass < node->passes(); ++pass) {
      for (const Node* child : node->children) add(child);
    }
  }

  const Design& design_;
  const PinDelay& delay_;
  Ticks now_ = 0;
  std::map<std::string, std::vector<std::string>> rows_;
};

std::set<std::pair<std::string, Severity>> rules_broken(const Followed& followed) {
  std::set<std::pair<std::string, Severity>> rules;
  for (const Diagnostic& each : followed.findings.diagnostics) rules.emplace(each.rule, each.severity);
  return rules;
}

simulate::Raster delayed_image(const Followed& followed) {
  const Design& design = *followed.compilation.design();
  return pictures::image::simulate_image(design, design.modes.front(), design.default_binding(),
                                         {.scene = rig_scene(design)});
}

// The hold at the end keeps the late edges within the cycle.
void compare_delays(const Rig& rig, const std::string& statements) {
  CAPTURE(statements);
  const std::string design = rig.design("mode m { " + statements + " hold 4 tick; }");
  const elaborate::Compilation prompt = compile_clean(design);
  std::map<bool, int> verdicts;
  for (const std::string& pin : rig.pins) {
    for (const int ticks : {1, 3}) {
      const PinDelay delay{pin, 2 * ticks};
      const Followed in_drive = follow_charge(with_delay(design, delay));
      const Followed in_chart = follow_charge(
          rig.board + ChartWriter(*prompt.design(), delay).chart(prompt.design()->modes.front().cycle) +
          "mode m { all; }");
      INFO(pin, " is late by ", ticks, " ticks\n", in_drive.text(), "\nagainst\n", in_chart.text());
      CHECK(rules_broken(in_drive) == rules_broken(in_chart));
      // The noise of a reset that is not sampled goes by the number of resets.
      if (in_drive.text().find("reset level") == std::string::npos)
        CHECK(delayed_image(in_drive) == delayed_image(in_chart));
      ++verdicts[in_drive.text().empty()];
    }
  }
  CHECK(verdicts.size() == 2);
}

}  // namespace

TEST_CASE("a delay gives the same verdict and image in the drive as in the charts" *
          doctest::test_suite("large")) {
  compare_delays(
      sampled(three_phase_rig(), "RG_high; RG_low; SHP_high; SHP_low; H_low; SHD_high; SHD_low; H_high;"),
      "SUB_high; SUB_low; read; repeat 16 { line; }");
  compare_delays(frame_transfer_rig(), "repeat 16 { transfer; } repeat 16 { line; }");
  compare_delays(split_output_rig(), "expose; repeat 8 { two_lines; }");
  compare_delays(summing_well_rig(), "expose; repeat 14 { line; }");
  compare_delays(on_chip_rig(), "clear; read; repeat 11 { pixel; }");
}

}  // namespace phic::test
