#include "compiler/capture/capture.hpp"

#include <fstream>
#include <set>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/pictures/image/image.hpp"
#include "backends/vcd/vcd.hpp"
#include "tests/compiler/charge/rig.hpp"

// The charge rules on a recording of a design. A tick is 1 us.
namespace phic::test {
namespace {

struct RecordedRig : Scratch {
  void record(const Design& design, Ticks from, Ticks to) const {
    std::ofstream file(path("trace.vcd"), std::ios::binary);
    vcd::write_vcd(
        {design, design.modes.front(), design.default_binding(), {}, design.tick * from, design.tick * to},
        [&](std::string_view bytes) { file << bytes; });
  }
  void record_two(const Design& design) const {
    // A frame of a drift scan is a line, and the first may differ.
    record(design, 0, (design.modes.front().claim.drift_scan ? 3 : 2) * design.modes.front().cycle->ticks);
  }
  capture::CaptureFindings check(const Design& board, const std::vector<std::string>& maps = {}) const {
    return capture::check_capture(board, {{{path("trace.vcd").string()}, maps}});
  }
};

std::string charge_faults(const Diagnostics& findings) {
  std::set<std::string> rules;
  for (const Diagnostic& each : findings) {
    if (each.severity != Severity::note) rules.emplace(each.rule.name());
  }
  std::string text;
  for (const std::string& rule : rules) text += rule + " ";
  return text;
}

struct Camera {
  Rig rig;
  std::string mode;
};

std::vector<Camera> right_cameras() {
  return {{three_phase_rig(), "SUB_high; SUB_low; hold 100 tick; read; repeat 16 { line; }"},
          {three_phase_rig(),
           "picture { rows = 4..7; sweep = true; } read; repeat 7 { shift; } scan; repeat 4 { line; } repeat "
           "5 { shift; } scan;"},
          {four_phase_rig(), "read_one; repeat 9 { line; } read_three; repeat 9 { line; }"},
          {summing_well_rig(), "repeat 20 { dump; } expose; repeat 14 { line; }"},
          {frame_transfer_rig(), "repeat 16 { transfer; } repeat 16 { line; }"},
          {both_ends_rig(), "expose; repeat 12 { up; scan; }"},
          {summing_well_rig(), "picture { drift_scan = true; } line;"}};
}

}  // namespace

TEST_CASE_FIXTURE(RecordedRig,
                  "two recorded frames give the picture, the exposure and the image of their design") {
  for (const auto& [rig, mode] : right_cameras()) {
    const std::string shown = mode;
    INFO(shown);
    const Followed designed = follow_charge(rig.design("mode m { " + mode + " }"));
    const Design& design = *designed.compilation.design();
    record_two(design);
    const capture::CaptureFindings found = check(design);
    CHECK(charge_faults(found.findings.diagnostics) == "");
    const charge::Delivery& delivery = found.summary.delivery.value();
    CHECK(delivery.rows == designed.delivery().rows);
    if (design.modes.front().claim.drift_scan) continue;
    CHECK(delivery.exposure.value_or(0) ==
          doctest::Approx(designed.delivery().exposure.value()).scale(0).epsilon(0.01));
    const Design& recorded = *found.summary.picture;
    CHECK(
        pictures::image::encode_png(pictures::image::simulate_image(recorded, recorded.modes.front(), {})) ==
        pictures::image::encode_png(pictures::image::simulate_image(design, design.modes.front(), {})));
  }
}

TEST_CASE_FIXTURE(RecordedRig, "two recorded frames of a mutant give its design's verdict") {
  const std::vector<std::pair<std::string, std::string>> mutations{
      {"RG_high; RG_low;", "RG_low;"},
      {"RG_high; RG_low;", "RG_high;"},
      {"{ line; }", "{ shift; repeat 5 { pixel; } }"},
      {"{ line; }", "{ shift; line; }"},
      {"{ line; }", "{ scan; }"},
      {"} line; }", "} shift; line; }"},
      {"repeat 16 { line; }", "repeat 9 { line; }"},
      {"repeat 14 { line; }", "repeat 9 { line; }"},
      {" read; repeat", " repeat"},
      {"read_three;", "read_one;"},
      {"SUB_low; hold", "hold"},
      {"sequence line { shift; scan; }", "sequence line { together { shift; scan; } }"}};
  int faulty = 0;
  for (const auto& [rig, mode] : right_cameras()) {
    const std::string right = rig.design("mode m { " + mode + " }");
    for (const auto& [from, to] : mutations) {
      if (right.find(from) == std::string::npos) continue;
      const std::string shown = fmt::format("{} with {} for {}", mode, to, from);
      INFO(shown);
      const Followed designed = follow_charge(replaced(right, from, to));
      record_two(*designed.compilation.design());
      const std::string found = charge_faults(check(*designed.compilation.design()).findings.diagnostics);
      CHECK(found.empty() == charge_faults(designed.findings.diagnostics).empty());
      // A store that fills up over many frames shows its fault in another way by then.
      if (mode.find("transfer") == std::string::npos)
        CHECK(found == charge_faults(designed.findings.diagnostics));
      faulty += has_errors(designed.findings.diagnostics) ? 1 : 0;
    }
  }
  CHECK(faulty > 25);
}

TEST_CASE_FIXTURE(RecordedRig, "no window of a right camera has a fault of the charge") {
  for (const auto& [rig, mode] : right_cameras()) {
    const elaborate::Compilation compilation = compile_clean(rig.design("mode m { " + mode + " }"));
    const elaborate::Compilation bare = compile_clean(rig.board, {.board_only = true});
    const Ticks cycle = compilation.design()->modes.front().cycle->ticks;
    for (Ticks window = 0; window < 12; ++window) {
      const Ticks from = window * 379 % cycle;
      const Ticks length = 20 + window * cycle / 4;
      const std::string shown = fmt::format("{} from {} for {}", mode, from, length);
      INFO(shown);
      record(*compilation.design(), from, from + length);
      CHECK(charge_faults(check(*compilation.design()).findings.diagnostics) == "");
      CHECK(charge_faults(check(*bare.design()).findings.diagnostics) == "");
    }
  }
}

TEST_CASE_FIXTURE(RecordedRig, "a pause in every few pixels is no jitter") {
  const std::string slow =
      replaced(three_phase_rig().design("mode m { read; repeat 16 { line; } }"), "repeat 12 { pixel; }",
               "repeat 4 { repeat 3 { pixel; hold 60 tick; } hold 5 tick; }");
  const elaborate::Compilation compilation = compile_clean(slow);
  record_two(*compilation.design());
  CHECK(charge_faults(check(*compilation.design()).findings.diagnostics) == "");
}

TEST_CASE_FIXTURE(RecordedRig, "a start-up block's flush is no picture") {
  const elaborate::Compilation compilation = compile_clean(three_phase_rig().design(
      "startup { read; repeat 16 { shift; } scan; } mode m { read; repeat 16 { line; } }"));
  record(*compilation.design(), 0, 2000);
  const capture::CaptureFindings found = check(*compilation.design());
  CHECK(charge_faults(found.findings.diagnostics) == "");
  CHECK(found.summary.delivery.value().rows == 12);
}

TEST_CASE_FIXTURE(RecordedRig, "a board with no mode is held to every pixel, but for even bins") {
  const Rig rig = three_phase_rig();
  const elaborate::Compilation bare = compile_clean(rig.board, {.board_only = true});
  const auto recorded = [&](const std::string& lines) {
    record_two(*compile_clean(rig.design("mode m { read; " + lines + " }")).design());
    return check(*bare.design());
  };
  CHECK(charge_faults(recorded("repeat 16 { together { shift; scan; } }").findings.diagnostics) ==
        "transfer ");
  CHECK(charge_faults(recorded("repeat 12 { line; }").findings.diagnostics) == "readout ");
  const capture::CaptureFindings binned = recorded("line; repeat 8 { shift; line; }");
  CHECK(charge_faults(binned.findings.diagnostics) == "");
  CHECK(binned.summary.delivery.value().bin_rows == 2);
  CHECK(charge_faults(check(*compile_clean(rig.board + "mode whole {}", {.board_only = true}).design())
                          .findings.diagnostics) == "transfer ");
}

TEST_CASE_FIXTURE(RecordedRig,
                  "the charge is followed without a drain or a reset gate, but not without a clock") {
  const elaborate::Compilation design =
      compile_clean(three_phase_rig().design("mode m { read; repeat 12 { line; } }"));
  record_two(*design.design());
  CHECK(charge_faults(check(*design.design(), {"SUB=none", "RG=none"}).findings.diagnostics) == "readout ");
  const capture::CaptureFindings blind = check(*design.design(), {"V1=none"});
  CHECK(charge_faults(blind.findings.diagnostics) == "");
  CHECK(std::ranges::count(blind.findings.diagnostics, "the charge is not followed without V1",
                           &Diagnostic::message) == 1);
}

TEST_CASE_FIXTURE(RecordedRig, "the samples in a recording are held to the pixels") {
  const auto faults = [&](const std::string& pixel) {
    const elaborate::Compilation design =
        compile_clean(sampled(three_phase_rig(), pixel).design("mode m { read; repeat 16 { line; } }"));
    record_two(*design.design());
    return charge_faults(check(*design.design()).findings.diagnostics);
  };
  CHECK(faults("RG_high; RG_low; SHP_high; SHP_low; H_low; SHD_high; SHD_low; H_high;") == "");
  CHECK(faults("RG_high; RG_low; SHP_high; SHP_low; SHD_high; SHD_low; H_low; H_high;") == "sampling ");
}

}  // namespace phic::test
