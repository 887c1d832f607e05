#include <map>
#include <random>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/pictures/image/image.hpp"
#include "tests/compiler/charge/rig.hpp"

// The compressed analysis against the model that moves every pixel, on designs with seeded mutations.
namespace phic::test {
namespace {

std::size_t pick_below(std::mt19937_64& random, std::size_t count) {
  return static_cast<std::size_t>(random() % count);
}

// Drops, swaps, replaces or adds a statement, makes two simultaneous, or changes a count.
std::string mutated(const std::string& text, const Rig& rig, std::mt19937_64& random) {
  std::vector<std::string> words;
  std::istringstream stream(text);
  for (std::string word; stream >> word;) words.push_back(word);
  const auto is_call = [&](std::size_t at) {
    return words[at].back() == ';' && words[at].size() > 1 && words[at - 1] != "=" && words[at] != "tick;";
  };
  std::size_t at = 0;
  do {
    at = 1 + pick_below(random, words.size() - 2);
  } while (!is_call(at) && (words[at - 1] != "repeat" || std::isdigit(words[at].front()) == 0));

  const std::string edge = rig.edges[pick_below(random, rig.edges.size())] + ";";
  const std::size_t kind = pick_below(random, 6);
  const bool are_edges = words[at].find('_') < 6 && words[at + 1].find('_') < 6 &&
                         std::isupper(words[at][0]) != 0 && std::isupper(words[at + 1][0]) != 0;
  if (!is_call(at)) {
    words[at] = std::to_string(std::max(std::stoi(words[at]) + static_cast<int>(kind) - 3, 1));
  } else if (kind == 0) {
    words[at] = "hold 1 tick;";
  } else if (kind == 1 && is_call(at + 1)) {
    std::swap(words[at], words[at + 1]);
  } else if (kind == 2 && are_edges &&
             words[at].substr(0, words[at].find('_')) != words[at + 1].substr(0, words[at + 1].find('_'))) {
    words[at] = "together { " + words[at];
    words[at + 1] += " }";
  } else if (kind == 3) {
    words[at] = edge;
  } else {
    words[at] += " " + (kind == 4 ? edge : words[at]);
  }
  std::string result;
  for (const std::string& word : words) result += word + (word == "}" ? "\n" : " ");
  return result;
}

// Dim enough that no sum is clipped, and in multiples of four, so that the mean of a bin is whole.
simulate::Raster agreement_scene() {
  std::mt19937_64 random(1);
  simulate::Raster scene = simulate::Raster::black(8, 12, 3);
  for (std::size_t at = 0; at < scene.bytes.size(); at += 3) {
    std::fill_n(&scene.bytes[at], 3, static_cast<std::uint8_t>(16 + 4 * (random() % 25)));
  }
  return scene;
}

// Is line `y` of the image the mean of the scene's rows from `row` on? Rows outside it are black.
bool shows_rows(const simulate::Raster& image, std::int64_t y, const simulate::Raster& scene,
                std::int64_t row, std::int64_t left, const Claim& claim) {
  for (std::int64_t x = 0; x < image.width; ++x) {
    std::int64_t sum = 0;
    for (std::int64_t each = std::max<std::int64_t>(row, 0);
         each < std::min(row + claim.bin_rows, scene.height); ++each) {
      for (std::int64_t column = left + x * claim.bin_columns; column < left + (x + 1) * claim.bin_columns;
           ++column) {
        sum += column < 0 ? 0 : scene.at(column, each);
      }
    }
    if (sum != image.at(x, y) * claim.bin_rows * claim.bin_columns) return false;
  }
  return true;
}

// Binned rows or columns may be paired either way.
bool shows_scene(const simulate::Raster& image, const simulate::Raster& scene, const Claim& claim) {
  const Claim::Window rows = claim.rows.value_or(Claim::Window{0, scene.height - 1});
  const auto shows_from = [&](std::int64_t first, std::int64_t left) {
    for (std::int64_t y = 0, row = first; row <= rows.last; ++y, row += claim.bin_rows) {
      if (y >= image.height || !shows_rows(image, y, scene, row, left, claim)) return false;
    }
    return true;
  };
  return shows_from(rows.first, claim.columns ? claim.columns->first : 0) ||
         shows_from(rows.first + 1 - claim.bin_rows, 1 - claim.bin_columns);
}

bool gives_scene_back(const Design& design, const Binding& binding) {
  static const simulate::Raster scene = agreement_scene();
  const Mode& mode = design.modes.front();
  if (mode.claim.bin_rows == 1)
    return shows_scene(pictures::image::simulate_image(design, mode, binding, {.scene = scene}), scene,
                       mode.claim);
  for (std::int64_t field = 1; field <= mode.claim.fields; ++field) {
    try {
      if (!shows_scene(
              pictures::image::simulate_image(design, mode, binding, {.scene = scene, .field = field}), scene,
              mode.claim))
        return false;
    } catch (const UsageError&) {
      return false;  // the field is missing
    }
  }
  return true;
}

bool gives_scene_back_for_every_value(const Design& design) {
  Binding binding = design.default_binding();
  if (design.inputs.empty()) return gives_scene_back(design, binding);
  for (binding.inputs[0] = design.inputs[0].least; binding.inputs[0] <= design.inputs[0].most;
       ++binding.inputs[0]) {
    if (!gives_scene_back(design, binding)) return false;
  }
  return true;
}

// Nobody knows where charge with no well goes. The pixel model drops it, which spares the window.
bool is_swept_without_well(const Followed& followed, const Diagnostic& fault) {
  return followed.compilation.design()->modes.front().claim.sweep &&
         fault.message.find("no well") != std::string::npos;
}

void hold_models_together(const Rig& rig, const std::string& mode, int mutants) {
  CAPTURE(mode);
  const Followed original = follow_charge(rig.design(mode));
  REQUIRE(original.text() == "");
  REQUIRE(gives_scene_back_for_every_value(*original.compilation.design()));

  std::mt19937_64 random(mode.size());
  std::map<bool, int> verdicts;
  for (int mutant = 0; mutant < mutants; ++mutant) {
    std::string text = mutated(rig.parts + mode, rig, random);
    if (mutant % 3 == 0 && text.find("together") == std::string::npos) text = mutated(text, rig, random);
    const Followed followed = follow_charge(rig.board + text);
    const Diagnostics& found = followed.findings.diagnostics;
    const auto fault = std::ranges::find_if(found, [](const Diagnostic& each) {
      return each.rule != "shutter" && each.severity != Severity::note;
    });
    const bool is_whole = gives_scene_back_for_every_value(*followed.compilation.design());
    ++verdicts[is_whole];
    INFO(text, followed.text());
    CHECK(followed.text().find("is not followed") == std::string::npos);
    if (fault == found.end()) {
      CHECK_MESSAGE(is_whole, "a fault was missed");
    } else if (!is_swept_without_well(followed, *fault)) {
      CHECK_MESSAGE(!is_whole, "a false alarm");
    }
  }
  CHECK(verdicts[true] > mutants / 10);
  CHECK(verdicts[false] > mutants / 10);
}

}  // namespace

TEST_CASE("both models agree on three-phase designs") {
  const Rig rig = three_phase_rig();
  hold_models_together(rig, "mode m { read; repeat 16 { line; } }", 150);
  hold_models_together(rig, "mode m { repeat 9 { line; } read; repeat 7 { line; } }", 100);
  hold_models_together(rig,
                       "mode m { picture { rows = 4..7 ; sweep = true; } read; repeat 7 { shift; } scan; "
                       "repeat 4 { line; } repeat 3 { shift; } }",
                       100);
  hold_models_together(
      rig, "mode m { picture { bin_rows = 2; } read; line; repeat 8 { shift; shift; scan; } }", 100);
  hold_models_together(rig,
                       "mode m { picture { bin_columns = 2; } read; repeat 16 { shift; pixel; repeat 6 { "
                       "pixel; H_low; H_high; } } }",
                       100);
}

TEST_CASE("both models agree for every value of an input") {
  hold_models_together(three_phase_rig(),
                       "input n in 0..16 = 3; mode m { read; repeat n { shift; SUB_high; SUB_low; scan; } "
                       "repeat (16-n) { line; } }",
                       100);
  hold_models_together(
      three_phase_rig(),
      "input n in 0..14 = 3; mode m { read; repeat n { line; } shift; scan; repeat (14-n) { line; } line; }",
      100);
}

TEST_CASE("both models agree on what a sweep may throw away") {
  const Rig rig = three_phase_rig();
  hold_models_together(
      rig,
      "mode m { picture { columns = 1..4 ; sweep = true; } read; repeat 16 { shift; repeat 8 { pixel; } } }",
      100);
  hold_models_together(
      rig, "mode m { picture { sweep = true; } read; repeat 16 { shift; } scan; read; repeat 16 { line; } }",
      100);
  hold_models_together(rig,
                       "input n in 0..12 = 2; mode m { picture { rows = 3..5 ; sweep = true; } read; repeat "
                       "6 { shift; } scan; repeat 3 { line; } repeat 3 { shift; } repeat n { line; } }",
                       100);
}

TEST_CASE("both models agree on four-phase designs") {
  const Rig rig = four_phase_rig();
  hold_models_together(rig, "mode m { read_one; repeat 9 { line; } read_three; repeat 9 { line; } }", 150);
  hold_models_together(rig,
                       "mode m { picture { bin_rows = 2; fields = 2; } read_both; pair_odd; repeat 9 { line; "
                       "} read_both; pair_even; repeat 9 { line; } }",
                       150);
}

TEST_CASE("both models agree on designs for two registers") {
  const Rig rig = two_register_rig();
  hold_models_together(rig, "mode m { read; repeat 16 { line; } }", 100);
  hold_models_together(rig, "mode m { read; repeat 8 { two_lines; } }", 150);
}

}  // namespace phic::test
