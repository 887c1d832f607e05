#include "backends/pictures/image/image.hpp"

#include <random>

#include <doctest/doctest.h>

#include "backends/pictures/image/scene.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

std::string reference_design() { return read_file(source_path("tests/data/icx424.phi")); }

std::string example_design(const std::string& name) {
  return "include \"" + source_path("examples/" + name + ".phi").string() + "\";";
}

simulate::Raster image_of(const std::string& text, const pictures::image::ImageOptions& options = {}) {
  const elaborate::Compilation compilation = compile_clean(text);
  const Design& design = *compilation.design();
  return pictures::image::simulate_image(design, design.modes.front(), design.default_binding(), options);
}

// No two rows or columns are alike, so nothing can be out of place unnoticed.
simulate::Raster noise(std::int64_t width, std::int64_t height, bool grey) {
  std::mt19937 random(7);
  simulate::Raster scene = simulate::Raster::black(width, height, 3);
  for (std::size_t at = 0; at < scene.bytes.size(); ++at) {
    scene.bytes[at] =
        grey && at % 3 != 0 ? scene.bytes[at - 1] : static_cast<std::uint8_t>(1 + random() % 120);
  }
  return scene;
}

// How many rows of `image` are those of the scene from `first` on, `stride` apart.
std::int64_t rows_alike(const simulate::Raster& image, const simulate::Raster& scene, std::int64_t first = 0,
                        std::int64_t stride = 1) {
  std::int64_t alike = 0;
  for (std::int64_t y = 0; y < image.height; ++y) {
    std::int64_t x = 0;
    while (x < image.width && image.at(x, y) == scene.at(x, first + y * stride)) ++x;
    if (x == scene.width) ++alike;
  }
  return alike;
}

}  // namespace

TEST_CASE("a right design gives the scene back exactly" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(659, 494, true);
  const simulate::Raster image = image_of(reference_design(), {.scene = scene});
  CHECK(image.channels == 1);
  CHECK(image.height == 494);
  CHECK(rows_alike(image, scene) == 494);
}

TEST_CASE("each pixel of a colour sensor keeps the colour of its filter" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(659, 494, false);
  const simulate::Raster image =
      image_of(replaced(reference_design(), "ICX424AL", "ICX414AQ"), {.scene = scene});
  REQUIRE(image.channels == 3);
  std::int64_t wrong = 0;
  for (std::int64_t y = 0; y < 494; ++y) {
    for (std::int64_t x = 0; x < 659; ++x) {
      const int channel = (x + y) % 2 == 0 ? 1 : 2 - static_cast<int>(y % 2) * 2;
      if (image.at(x, y, channel) != scene.at(x, y, channel)) ++wrong;
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("a centre scan gives its window back" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(659, 494, true);
  CHECK(rows_alike(image_of(example_design("icx424al/centre_scan_222"), {.scene = scene}), scene, 136) ==
        222);
  CHECK(rows_alike(image_of(example_design("icx424al/centre_scan_76"), {.scene = scene}), scene, 209) == 76);
}

TEST_CASE("two outputs carry alternate rows, and swap them between fields" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(659, 494, true);
  const std::string design = example_design("icx074al/interlaced");
  CHECK(rows_alike(image_of(design, {.scene = scene}), scene) == 494);
  CHECK(rows_alike(image_of(design, {.scene = scene, .field = 1, .output = "VOUT1"}), scene, 0, 2) == 247);
  CHECK(rows_alike(image_of(design, {.scene = scene, .field = 1, .output = "VOUT2"}), scene, 1, 2) == 247);
  CHECK(rows_alike(image_of(design, {.scene = scene, .field = 2, .output = "VOUT1"}), scene, 1, 2) == 247);
}

TEST_CASE("frame readout gives six million pixels back from two fields" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(3040, 2024, true);
  CHECK(rows_alike(image_of(example_design("icx413aq/frame_readout"), {.scene = scene, .raw = true}),
                   scene) == 2024);
}

TEST_CASE("field integration gives the mean of each row and the one before" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(752, 582, true);
  simulate::Raster means = scene;
  for (std::int64_t y = 0; y < scene.height; ++y) {
    for (std::int64_t x = 0; x < scene.width; ++x) {
      means.at(x, y) =
          static_cast<std::uint8_t>((scene.at(x, y) + (y == 0 ? 0 : scene.at(x, y - 1)) + 1) / 2);
    }
  }
  CHECK(rows_alike(image_of(example_design("icx419all/interlaced"), {.scene = scene}), means) == 582);
}

TEST_CASE("a linear sensor sees the middle row of a scene, and a ramp on the test card") {
  const std::string design = example_design("ilx511/spectrometer");
  const simulate::Raster scene = noise(2048, 5, true);
  const simulate::Raster image = image_of(design, {.scene = scene});
  CHECK(image.height == 1);
  CHECK(rows_alike(image, scene, 2) == 1);
  const simulate::Raster card = image_of(design);
  CHECK(card.at(700, 0) < card.at(1300, 0));
}

TEST_CASE("a wrong design shows what a real camera would" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(659, 494, true);
  SUBCASE("too few lines: the rows left behind lie over the next frame, and the bottom is missing") {
    const simulate::Raster image =
        image_of(replaced(reference_design(), "lines = 525", "lines = 400"), {.scene = scene});
    CHECK(image.at(5, 0) == scene.at(5, 0) + scene.at(5, 400));
    CHECK(image.at(5, 200) == scene.at(5, 200));
    CHECK(image.at(5, 450) == 0);
  }
  SUBCASE("too few pixel clocks: the end of each line wraps into the next") {
    const simulate::Raster image =
        image_of(replaced(reference_design(), "repeat 708 { pixel; }", "repeat 600 { pixel; } hold 108 px;"),
                 {.scene = scene});
    CHECK(image.at(3, 10) == scene.at(3, 10) + scene.at(603, 9));
    CHECK(image.at(581, 10) == scene.at(581, 10));
    CHECK(image.at(582, 10) == 0);
  }
  SUBCASE("a running horizontal register smears every row") {
    const simulate::Raster image =
        image_of(replaced(reference_design(), "fill { parked; }", "fill { pixel; }"), {.scene = scene});
    CHECK(rows_alike(image, scene) == 0);
    CHECK(image.at(300, 200) > 0);
  }
}

TEST_CASE("a grabber that counts pixel clocks shears a line that has one too few or too many") {
  const simulate::Raster scene = noise(659, 494, true);
  const auto grabbed = [&](const std::string& from, const std::string& to) {
    const std::string design = replaced(reference_design(), "line(drained) for 780 px", "line(drained)");
    return image_of(replaced(design, from, to), {.scene = scene, .line_clocks = 708});
  };
  CHECK(rows_alike(image_of(reference_design(), {.scene = scene, .line_clocks = 708}), scene) == 494);

  const simulate::Raster fewer = grabbed("repeat 708", "repeat 707");
  CHECK(fewer.at(300, 0) == scene.at(300, 0));
  CHECK(fewer.at(300, 100) == scene.at(400, 100));
  CHECK(fewer.at(580, 100) == 0);  // the black and dummy columns
  CHECK(fewer.at(650, 100) == scene.at(750 - 707, 101));

  const simulate::Raster more = grabbed("repeat 708", "repeat 709");
  CHECK(more.at(300, 100) == scene.at(200, 100));
  CHECK(more.at(0, 100) == scene.at(709 - 100, 99));

  // Line 101 has no shift, and row 87 was due in it.
  const simulate::Raster gap = grabbed("  repeat lines - 1", "  scan;\n  repeat lines - 1");
  CHECK(gap.at(300, 86) == scene.at(300, 86));
  CHECK(gap.at(300, 87) == 0);
  CHECK(gap.at(300, 88) == scene.at(300, 87));
}

TEST_CASE("progress is told for each row, and only grows" * doctest::test_suite("large")) {
  std::vector<double> shares;
  image_of(reference_design(), {.progress = [&](double share) { shares.push_back(share); }});
  REQUIRE(shares.size() == 494);
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == doctest::Approx(0.75));
}

TEST_CASE("a long exposure is not played edge by edge" * doctest::test_suite("large")) {
  const simulate::Raster scene = noise(659, 494, true);
  const std::string design =
      replaced(reference_design(), "  readout_line;\n",
               "  repeat 1e9 { line(false); } readout_line; repeat 1e12 { parked; }\n");
  CHECK(rows_alike(image_of(design, {.scene = scene}), scene) == 494);
}

TEST_CASE("a preview is shrunk, and there is none without a picture") {
  const Scratch scratch;
  const elaborate::Compilation compilation =
      compile_clean(reference_design() + "mode dark { picture none; scan; }");
  const Design& design = *compilation.design();
  scratch.write("preview.png", pictures::image::preview_png(design, design.modes[0], 400).value_or(""));
  CHECK(pictures::image::read_png(scratch.path("preview.png").string()).width == 330);
  CHECK(!pictures::image::preview_png(design, design.modes[1]));
}

TEST_CASE("phic image writes a PNG that others can read, and takes one as its scene") {
  const Scratch scratch;
  scratch.write("camera.phi", reference_design());
  scratch.must_run(
      "phic image camera.phi -o card.png && phic image camera.phi --scene card.png -o again.png");
  CHECK(scratch.read("card.png") == scratch.read("again.png"));

  // librsvg decodes it with a reader of its own, and writes it anew with an alpha channel.
  scratch.write(
      "wrap.svg",
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="659" height="494"><image href="card.png" width="659" height="494"/></svg>)");
  scratch.must_run("rsvg-convert wrap.svg -o copy.png");
  const simulate::Raster card = pictures::image::exposed(
      pictures::image::test_scene(659, 494),
      {.rows = {.picture = 494}, .columns = {.picture = 659}, .registers = {{.outputs = {{"VOUT"}}}}});
  CHECK(rows_alike(pictures::image::read_png(scratch.path("copy.png").string()), card) == 494);
}

TEST_CASE("phic image still writes for a faulty design, and refuses what it cannot do" *
          doctest::test_suite("large")) {
  const Scratch scratch;
  scratch.write("camera.phi", reference_design());
  scratch.write("faulty.phi", replaced(reference_design(), "lines = 525", "lines = 400"));
  CHECK(scratch.run("phic image faulty.phi -o faulty.png").status == 1);
  CHECK(pictures::image::read_png(scratch.path("faulty.png").string()).height == 494);

  scratch.write("plain.phi",
                "clock 1 MHz; signal A; chart c for 2 us { A: high, low at 1 us; } mode m { c; }");
  scratch.write("cut.png", scratch.read("faulty.png").substr(0, 200));
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"plain.phi", "has no sensor"},
      {"camera.phi --field 2", "there is no field 2: the frame has 1 field"},
      {"camera.phi --field 0", "--field"},
      {"camera.phi --line-clocks 0", "--line-clocks"},
      {"camera.phi --channel VOUT2", "there is no output 'VOUT2'"},
      {"camera.phi --scene camera.phi", "cannot read camera.phi as a PNG"},
      {"camera.phi --scene cut.png", "cannot read cut.png as a PNG"},
      {"camera.phi --scene absent.png", "No such file"},
  };
  for (const auto& refusal : refusals) {
    const Outcome outcome = scratch.run("phic image " + refusal.first + " -o out.png");
    INFO(refusal.first, ": ", outcome.err);
    CHECK(outcome.status == 2);
    CHECK(outcome.err.find(refusal.second) != std::string::npos);
    CHECK(!std::filesystem::exists(scratch.path("out.png")));
  }
  CHECK(scratch.run("phic image camera.phi --scene faulty.png -o faulty.png").status == 2);
}

}  // namespace phic::test
