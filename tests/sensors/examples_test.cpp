#include <set>

#include <doctest/doctest.h>

#include "compiler/review/review.hpp"
#include "dsl/wording.hpp"
#include "sensors/library.hpp"
#include "sensors/yaml_fields.hpp"
#include "tests/support/tools.hpp"

namespace phic {
namespace {

std::set<std::filesystem::path> sensor_examples() {
  std::set<std::filesystem::path> paths;
  for (const std::string& sensor : library_sensor_names()) {
    for (const auto& entry :
         std::filesystem::directory_iterator(test::source_path("examples/" + to_lower(sensor)))) {
      if (entry.path().extension() == ".phi" && entry.path().stem() != "board") paths.insert(entry.path());
    }
  }
  return paths;
}

struct ExpectedPicture {
  std::int64_t columns, rows, lines, fields;
  double rate;  // of frames, or in a drift scan of lines
};

// By "FOLDER/FILE MODE".
const std::map<std::string, ExpectedPicture> expected_pictures{
    {"ccd290-99/binned binned", {9216, 9232, 2308, 1, 0.10841}},
    {"ccd290-99/full_frame frame", {9216, 9232, 4616, 1, 0.068172}},
    {"ccd290-99/long_exposure long_exposure", {9216, 9232, 4616, 1, 0.0016277}},
    {"icx074al/interlaced interlaced", {659, 494, 247, 2, 29.97}},
    {"icx074al/progressive progressive", {659, 494, 494, 1, 29.97}},
    {"icx413aq/frame_readout frame_readout", {3040, 2024, 1012, 2, 3.08}},
    {"icx414aq/centre_scan_222 centre_scan", {659, 222, 222, 1, 120.1}},
    {"icx414aq/centre_scan_76 centre_scan", {659, 76, 76, 1, 240.2}},
    {"icx414aq/progressive progressive", {659, 494, 494, 1, 59.94}},
    {"icx414aq/progressive_12mhz progressive", {659, 494, 494, 1, 29.97}},
    {"icx419all/interlaced interlaced", {752, 582, 292, 2, 25}},
    {"icx424al/centre_scan_222 centre_scan", {659, 222, 222, 1, 120.1}},
    {"icx424al/centre_scan_76 centre_scan", {659, 76, 76, 1, 240.2}},
    {"icx424al/field_readout field_readout", {659, 494, 248, 2, 29.97}},
    {"icx424al/long_exposure long_exposure", {659, 494, 494, 1, 0.9835}},
    {"icx424al/progressive progressive", {659, 494, 494, 1, 59.94}},
    {"icx424al/progressive_12mhz progressive", {659, 494, 494, 1, 29.97}},
    {"ilx511/spectrometer spectrometer", {2048, 1, 1, 1, 100}},
    {"kaf-50100/drift_scan drift_scan", {8176, 6132, 1, 1, 12.15}},
    {"kaf-50100/four_outputs frame", {8176, 6132, 3066, 1, 0.57433}},
    {"kaf-50100/two_outputs frame", {8176, 6132, 6132, 1, 0.32775}},
    {"tcd1254/spectrometer spectrometer", {2500, 1, 1, 1, 250}},
    {"tcd1304/spectrometer spectrometer", {3648, 1, 1, 1, 100}},
};

void check_picture(const std::string& name, const charge::Delivery& found) {
  CAPTURE(name);
  const ExpectedPicture& expected = expected_pictures.at(name);
  CHECK(found.columns == expected.columns);
  CHECK(found.rows == expected.rows);
  CHECK(found.lines == expected.lines);
  CHECK(found.fields == expected.fields);
  CHECK(found.frame_rate.value_or(found.line_rate.value_or(0)) / expected.rate ==
        doctest::Approx(1).epsilon(2e-4));
  if (found.frame_rate) CHECK(found.least_exposure.value() < found.most_exposure.value());
}

}  // namespace

TEST_CASE("every example passes with no warning or waiver, and delivers the picture that it promises") {
  std::size_t pictures = 0;
  for (const std::filesystem::path& path : sensor_examples()) {
    const std::string name = path.parent_path().filename().string() + "/" + path.stem().string();
    CAPTURE(name);
    const elaborate::Compilation compilation = elaborate::Compilation::from_file(path.string());
    const review::Review review = review::review_design(compilation, {.warnings_are_errors = true});
    for (const Diagnostic& each : review.diagnostics)
      CHECK_MESSAGE(each.severity == Severity::note, each.message);
    REQUIRE(compilation.design() != nullptr);
    CHECK(compilation.design()->waivers.empty());
    for (const review::ModeSummary& mode : review.modes) {
      if (!mode.delivery) continue;
      check_picture(name + " " + mode.name, *mode.delivery);
      ++pictures;
    }
  }
  CHECK(pictures == expected_pictures.size());
}

// A chart that nothing plays is spared in an included file, but not once the board is part of the design.
TEST_CASE("no example that phic new writes has a part that is never used" * doctest::test_suite("large")) {
  const test::Scratch scratch;
  for (const std::filesystem::path& path : sensor_examples()) {
    const std::string text = scratch.must_run("phic new " + path.parent_path().filename().string() +
                                              " -o - --example " + path.stem().string());
    const elaborate::Compilation compilation = elaborate::Compilation::from_text("camera.phi", text);
    CHECK(compilation.design() != nullptr);
    for (const Diagnostic& each : compilation.diagnostics())
      CHECK_MESSAGE(each.severity == Severity::note, each.message);
  }
}

TEST_CASE("phic new writes a design that passes by itself, for every sensor" * doctest::test_suite("large")) {
  const test::Scratch scratch;
  for (const std::string& sensor : library_sensor_names()) {
    CAPTURE(sensor);
    scratch.must_run("phic new " + sensor + " -o camera.phi && phic check --werror camera.phi");
    CHECK(scratch.read("camera.phi").find("sensor \"" + sensor + "\"") != std::string::npos);
    scratch.must_run("rm camera.phi");
  }
  CHECK(scratch.must_run("phic new icx424al -o -").find("mode progressive") != std::string::npos);
  CHECK(scratch.must_run("phic new KAF-50100 -o -").find("by two outputs") != std::string::npos);
  CHECK(scratch.must_run("phic new icx424al --example centre_scan_76 -o -").find("rows = 76") !=
        std::string::npos);
}

TEST_CASE("phic new leaves an existing file alone, and says what it does not know") {
  const test::Scratch scratch;
  scratch.write("camera.phi", "mine");
  const auto refusal = [&](const std::string& arguments) {
    const test::Outcome outcome = scratch.run("phic new " + arguments);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK(refusal("ICX424AL -o camera.phi").find("camera.phi already exists") != std::string::npos);
  CHECK(refusal("ICX424A -o new.phi").find("did you mean 'ICX424AL'?") != std::string::npos);
  CHECK(refusal("ICX424AL --example center_scan_76 -o new.phi").find("'centre_scan_76'") !=
        std::string::npos);
  CHECK(scratch.read("camera.phi") == "mine");
  CHECK(scratch.must_run("ls -A") == "camera.phi\n");
}

TEST_CASE("phic sensors prints every row of every sensor's file") {
  const test::Scratch scratch;
  for (const std::string& name : library_sensor_names()) {
    const std::string listing = scratch.must_run("phic sensors " + name);
    Sources sources;
    const YamlNode root = parse_yaml(sources, add_library_sensor(sources, name).value());
    for (const auto& [title, table] : read_entries(*find_key(root, "tables"))) {
      for (const YamlNode& row : table.keys) {
        CHECK_MESSAGE((row.text == "when" || listing.find("    " + row.text + "\n") != std::string::npos),
                      row.text);
      }
    }
  }
}

TEST_CASE("phic sensors says what is not checked, and under which option a row holds") {
  const test::Scratch scratch;
  const std::string listing = scratch.must_run("phic sensors icx419all");
  const std::size_t unchecked = listing.find("\nNot checked\n");
  CHECK(listing.find("the amplitude of RG: 8.5 V to 9.5 V, typ 9 V (with reset_gate = dc)\n") < unchecked);
  CHECK(listing.find("a design does not give the voltage of VOUT", unchecked) != std::string::npos);
  CHECK(scratch.must_run("phic sensors CXD3400N").find("unknown: the design must give it") !=
        std::string::npos);

  scratch.write("part.yml", "format: 1\nsensr: PART\n");
  const test::Outcome faulty = scratch.run("phic sensors part.yml");
  CHECK(faulty.status == 1);
  CHECK(faulty.err.find("part.yml:2:1") != std::string::npos);
  CHECK(scratch.run("phic sensors missing.yaml").status == 2);
  CHECK(scratch.run("phic sensors ICX999").status == 2);
}

}  // namespace phic
