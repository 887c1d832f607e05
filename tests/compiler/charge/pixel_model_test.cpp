#include <doctest/doctest.h>

#include "backends/pictures/image/image.hpp"
#include "tests/compiler/charge/rig_mutation.hpp"
#include "tests/compiler/charge/rig_scene.hpp"
#include "tests/support/tools.hpp"

// What the model that moves every pixel shows, held to the scene and not to the rules.
namespace phic::test {
namespace {

bool shows_rig_scene(const std::string& design) { return gives_scene_back(*compile_clean(design).design()); }

struct RigImage {
  simulate::Raster scene;
  simulate::Raster image;
};

RigImage rig_image(const std::string& text, pictures::image::ImageOptions options = {}) {
  const elaborate::Compilation compilation = compile_clean(text);
  const Design& design = *compilation.design();
  options.scene = rig_scene(design);
  return {*options.scene,
          pictures::image::simulate_image(design, design.modes.front(), design.default_binding(), options)};
}

}  // namespace

TEST_CASE("pixels: the last line and the last pixel clock are needed, on every shape") {
  const auto needs = [](const Rig& rig, const std::string& mode, int count) {
    CAPTURE(mode);
    const auto with = [&](int n) {
      return rig.design("mode m { " + replaced(mode, "#", std::to_string(n)) + " }");
    };
    CHECK(shows_rig_scene(with(count)));
    CHECK(!shows_rig_scene(with(count - 1)));
  };
  needs(two_phase_rig(), "read; repeat # { line; }", 14);
  needs(frame_transfer_rig(), "repeat 16 { transfer; } repeat # { line; }", 14);
  needs(split_output_rig(), "expose; repeat # { line; }", 14);
  needs(split_output_rig(), "expose; repeat # { two_lines; }", 7);
  needs(split_output_rig(), "expose; repeat 16 { shift; repeat # { pixel; } }", 7);
  needs(both_ends_rig(), "expose; repeat # { apart; scan; }", 6);
  needs(both_ends_rig(), "expose; repeat # { down; scan; }", 12);
  needs(both_ends_rig(), "expose; repeat # { up; scan; }", 12);
  needs(both_ends_rig(), "expose; repeat 6 { apart; repeat # { pixel; } }", 6);
  needs(summing_well_rig(), "expose; repeat 14 { shift; repeat # { pixel; } }", 10);
  needs(linear_rig(), "read; repeat # { pixel; }", 11);
  needs(on_chip_rig(), "clear; read; repeat # { M_high; M_low; }", 22);
}

TEST_CASE("pixels: one output shows its own columns as they came") {
  const std::string design = both_ends_rig().design("mode m { expose; repeat 6 { apart; scan; } }");
  const RigImage top_right = rig_image(design, {.output = "OS4"});
  REQUIRE(top_right.image.width == 4);
  REQUIRE(top_right.image.height == 6);
  for (std::int64_t y = 0; y < 6; ++y) {
    for (std::int64_t x = 0; x < 4; ++x) CHECK(top_right.image.at(x, y) == top_right.scene.at(7 - x, 11 - y));
  }
  CHECK_THROWS_AS(
      rig_image(replaced(design, "mode m {", "mode m { picture { columns = 0..3; }"), {.output = "OS4"}),
      UsageError);
  CHECK(rig_image(design, {.line_clocks = 6}).image == rig_image(design).image);
}

TEST_CASE("pixels: a buffer row or column sees light") {
  const auto [scene, image] =
      rig_image(split_output_rig().design("mode m { expose; line; shift; line; repeat 13 { shift; repeat 3 { "
                                          "pixel; } H_low; H_high; repeat 3 { pixel; } } }"));
  CHECK(image.at(2, 0) == 2 * scene.at(2, 0));
  CHECK(image.at(2, 5) == scene.at(2, 5));
  CHECK(image.at(0, 5) == 2 * scene.at(0, 5));
  CHECK(image.at(7, 5) == 2 * scene.at(7, 5));
}

TEST_CASE("pixels: drains throw rows away, and a summing well adds columns up") {
  const std::string window = "mode m { picture { rows = 4..7; sweep = true; } ";
  CHECK(
      shows_rig_scene(split_output_rig().design(window + "expose; repeat 5 { dump; } repeat 5 { line; } }")));
  CHECK(!shows_rig_scene(
      split_output_rig().design(window + "expose; repeat 6 { dump; } repeat 5 { line; } }")));
  const std::string sums =
      "mode m { picture { bin_columns = 2; } expose; repeat 14 { shift; repeat 5 { add; pixel; } } }";
  CHECK(shows_rig_scene(summing_well_rig().design(sums)));
  CHECK(!shows_rig_scene(summing_well_rig().design(replaced(sums, "bin_columns = 2;", ""))));
}

TEST_CASE("pixels: the exposure is the longest rest, however it is written") {
  const Rig rig = split_output_rig();
  CHECK(shows_rig_scene(rig.design("mode m { repeat 1e9 { pixel; } repeat 16 { line; } }")));
  CHECK(shows_rig_scene(rig.design("mode m { hold 2 ms; repeat 16 { line; } hold 3 ms; line; hold 2 ms; }")));
  CHECK(
      shows_rig_scene(rig.design("mode m { PFG_high; hold 1 s; PFG_low; hold 1 ms; repeat 16 { line; } }")));
  CHECK(!shows_rig_scene(rig.design("mode m { hold 1 s; PFG_high; PFG_low; repeat 16 { line; } }")));
}

TEST_CASE("pixels: a claim chooses rows by a step, by an input, or as they drift by") {
  const std::string skips =
      "mode m { picture { rows = 1..10; row_step = 3; sweep = true; } expose; dump; "
      "repeat 5 { dump; dump; line; } }";
  CHECK(rig_image(summing_well_rig().design(skips)).image.height == 4);
  CHECK(shows_rig_scene(summing_well_rig().design(skips)));
  CHECK(!shows_rig_scene(summing_well_rig().design(replaced(skips, "1..10", "2..11"))));

  const std::string moves =
      "input n in 0..8 = 2; mode m { picture { rows = n..n + 3; sweep = true; } expose; "
      "repeat n + 2 { dump; } repeat 4 { line; } repeat 8 { dump; } }";
  CHECK(shows_rig_scene(summing_well_rig().design(moves)));
  CHECK(!shows_rig_scene(summing_well_rig().design(replaced(moves, "repeat n + 2", "repeat 4"))));

  const std::string drifts = "mode m { picture { drift_scan = true; } ";
  CHECK(shows_rig_scene(split_output_rig().design(drifts + "line; }")));
  CHECK(shows_rig_scene(three_phase_rig().design(drifts + "read; line; }")));
  CHECK(!shows_rig_scene(three_phase_rig().design(drifts + "read; shift; line; }")));
}

TEST_CASE("pixels: the image is the video sample less the reset sample") {
  const auto shows = [](const std::string& pixel) {
    return shows_rig_scene(sampled(linear_rig(), pixel).design("mode m { read; scan; }"));
  };
  CHECK(shows("RG_high; RG_low; H_low; SHD_high; SHD_low; H_high;"));
  CHECK(!shows("RG_high; RG_low; SHD_high; SHD_low; H_low; H_high;"));
  CHECK(!shows("RG_high; RG_low; together { H_low; SHD_high; } SHD_low; H_high;"));
  CHECK(shows("together { RG_high; SHD_high; } RG_low; SHD_low; H_low; H_high;"));

  const std::string video = " SHD_high; SHD_low; H_high;";
  CHECK(shows("RG_high; RG_low; SHP_high; SHP_low; H_low;" + video));
  CHECK(!shows("RG_high; SHP_high; RG_low; SHP_low; H_low;" + video));
  CHECK(!shows("RG_high; RG_low; H_low; SHP_high; SHP_low;" + video));
  CHECK(!shows("RG_high; RG_low; SHP_low; H_low;" + video));
}

TEST_CASE("pixels: an edge acts when it reaches the pin") {
  const std::string design = three_phase_rig().design("mode m { read; repeat 16 { line; } }");
  CHECK(shows_rig_scene(with_delay(design, {"V1", 2})));
  CHECK(!shows_rig_scene(with_delay(design, {"V1", 3})));
  CHECK(shows_rig_scene(with_delay(design, {"RG", 2})));
  CHECK(!shows_rig_scene(with_delay(design, {"RG", 3})));
}

}  // namespace phic::test
