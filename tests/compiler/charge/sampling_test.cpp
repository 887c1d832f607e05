#include <doctest/doctest.h>

#include "tests/compiler/charge/rig.hpp"

// The rule `sampling`. On these rigs a pixel arrives at H_low.
namespace phic::test {
namespace {

const std::string reset_strobe = " SHP_high; SHP_low; ";
const std::string video_strobe = " SHD_high; SHD_low; ";

Followed follow_pixel(const std::string& pixel) {
  return follow_charge(sampled(three_phase_rig(), pixel).design("mode m { read; repeat 16 { line; } }"));
}

Followed follow_syncs(const std::string& statements) {
  return follow_charge(three_phase_rig().design(R"(
signal HD; signal VD;
sample line on HD rises; sample frame on VD rises;
chart hd for 2 tick { HD: high, low at 1 tick; }
chart vd for 2 tick { VD: high, low at 1 tick; }
sequence synced { hd; line; }
mode m { )" + statements + " }"));
}

}  // namespace

TEST_CASE("the video is sampled after the pixel arrives and before it is reset") {
  const std::string unsampled = "error[sampling]: 8 pixels of a line are not sampled while on the output";
  CHECK(follow_pixel("RG_high; RG_low; H_low;" + video_strobe + "H_high;").text() == "");
  CHECK(follow_pixel("RG_high; RG_low; H_low; H_high;" + video_strobe).text() == "");
  CHECK(follow_pixel("RG_high; RG_low;" + video_strobe + "H_low; H_high;").text() == unsampled);
  CHECK(follow_pixel("RG_high;" + video_strobe + "RG_low; H_low; H_high;").text() == unsampled);
}

TEST_CASE("the reset level is sampled between the reset pulse and the arrival") {
  const std::string rest = "H_low;" + video_strobe + "H_high;";
  const std::string unsampled = "error[sampling]: the reset level is not sampled for 8 pixels of a line";
  CHECK(follow_pixel("RG_high; RG_low;" + reset_strobe + rest).text() == "");
  CHECK(follow_pixel("RG_high;" + reset_strobe + "RG_low;" + rest).text() == unsampled);
  CHECK(follow_pixel("RG_high; RG_low;" + rest + reset_strobe).text() == unsampled);
}

TEST_CASE("several samples of one level do no harm") {
  CHECK(follow_pixel("RG_high; RG_low; repeat 3 {" + reset_strobe + "} H_low; repeat 3 {" + video_strobe +
                     "} H_high;")
            .text() == "");
}

TEST_CASE("a strobe counts when it reaches its pin") {
  const auto late = [](const std::string& delay) {
    const Rig rig = sampled(three_phase_rig(), "RG_high; RG_low; H_low;" + video_strobe + "H_high;");
    return follow_charge(replaced(rig.design("mode m { read; repeat 16 { line; } }"), "signal SHD;",
                                  "signal SHD { delay = " + delay + "; }"));
  };
  CHECK(late("2.9 us").text() == "");
  CHECK(late("3.1 us").finding().rule == "sampling");
  CHECK(late("2.9 us +- 0.2 us").finding().rule == "sampling");
}

TEST_CASE("only claimed pixels need a sample") {
  const auto strobed = [](int pixels, const std::string& claim) {
    return follow_charge(sampled(three_phase_rig(), "RG_high; RG_low; H_low;" + video_strobe + "H_high;")
                             .design("sequence part { repeat " + std::to_string(pixels) +
                                     " { pixel; } repeat " + std::to_string(12 - pixels) +
                                     " { RG_high; RG_low; H_low; H_high; } }\nmode m { " + claim +
                                     " read; repeat 16 { shift; part; } }"));
  };
  CHECK(strobed(11, "").text() == "");
  CHECK(strobed(10, "").text() == "error[sampling]: 1 pixel of a line is not sampled while on the output");
  CHECK(strobed(10, "").place() == "part");
  CHECK(strobed(10, "picture { columns = 0..6; }").text() == "");
}

TEST_CASE("each line has one line sync, outside its pixels") {
  CHECK(follow_syncs("vd; read; repeat 16 { synced; }").text() == "");
  CHECK(follow_syncs("vd; read; repeat 8 { synced; } line; repeat 7 { synced; }").text() ==
        "error[sampling]: row 5 of the picture comes out with no line sync of its own");
  CHECK(follow_syncs("vd; read; repeat 8 { synced; } hd; repeat 8 { synced; }").text() ==
        "error[sampling]: more than one line sync comes before row 5, so the picture gains a line");
  const auto after_pixels = [](int pixels) {
    return follow_syncs("vd; read; repeat 16 { shift; repeat " + std::to_string(pixels) +
                        " { pixel; } hd; repeat " + std::to_string(12 - pixels) + " { pixel; } }");
  };
  CHECK(after_pixels(3).text() == "");
  CHECK(after_pixels(4).text() == "error[sampling]: a line sync comes among the pixels of a line");
}

TEST_CASE("each frame has a frame sync, outside its lines") {
  CHECK(follow_syncs("read; repeat 3 { synced; } vd; repeat 13 { synced; }").text() == "");
  CHECK(follow_syncs("read; repeat 4 { synced; } vd; repeat 12 { synced; }")
            .text()
            .starts_with("error[sampling]"));
  CHECK(follow_syncs("vd; read; repeat 8 { synced; } vd; repeat 8 { synced; }").text() ==
        "error[sampling]: a frame sync comes within the picture, at row 5");
  CHECK(follow_syncs("vd; repeat 2 { read; repeat 16 { synced; } }").text() ==
        "error[sampling]: a frame comes out with no frame sync before it");
}

}  // namespace phic::test
