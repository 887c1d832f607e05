// A design with ranges, against the same design with each mix of constants in their place.
#include <cmath>
#include <map>
#include <random>
#include <set>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/review/review.hpp"
#include "tests/compiler/inputs/every_value.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

// Two to four inputs n0, n1 and so on, and statements that loop on them.
class RandomLoops {
 public:
  RandomLoops(std::uint64_t seed, std::int64_t most_points) : random_(seed) {
    box.resize(static_cast<std::size_t>(pick(2, 4)));
    const auto width = static_cast<std::int64_t>(
        std::pow(static_cast<double>(most_points), 1 / static_cast<double>(box.size())));
    for (inputs::InputRange& range : box) {
      range.least = pick(0, 3) / 3;
      range.most = range.least + width - 1;
      defaults_.push_back(pick(range.least, range.most));
    }
  }

  std::int64_t pick(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(random_() % static_cast<std::uint64_t>(most - least + 1));
  }
  std::string one_of(const std::vector<std::string>& choices) { return choices[random_() % choices.size()]; }
  std::string input() { return fmt::format("n{}", random_() % box.size()); }

  std::string count() {
    const std::size_t index = random_() % box.size();
    const std::int64_t form = pick(0, 5);
    if (form < 2) return fmt::format("n{}", index);
    if (form == 2) return fmt::format("n{} + 1", index);
    if (form == 3) return "2";
    return fmt::format("{} - n{}", box[index].most + form - 4, index);
  }

  std::string statements(const std::vector<std::string>& parts, std::int64_t number, int depth = 2) {
    std::string text;
    for (; number > 0; --number) {
      if (depth == 0 || pick(0, 4) < 2) {
        text += one_of(parts) + "; ";
        continue;
      }
      text += "repeat " + count() + " { ";
      text += statements(parts, pick(1, 2), depth - 1) + "} ";
    }
    return text;
  }

  std::string as_inputs() const {
    std::string text;
    for (std::size_t i = 0; i < box.size(); ++i)
      text += fmt::format("input n{} in {}..{} = {};\n", i, box[i].least, box[i].most, defaults_[i]);
    return text;
  }

  static std::string as_constants(const inputs::Point& point) {
    std::string text;
    for (std::size_t i = 0; i < point.size(); ++i) text += fmt::format("const n{} = {};\n", i, point[i]);
    return text;
  }

  inputs::InputBox box;

 private:
  std::mt19937_64 random_;
  inputs::Point defaults_;
};

struct Result {
  std::set<std::string> errors;           // by rule
  std::map<std::string, double> margins;  // the worst of each limit
  std::set<double> exposures;
  Diagnostics findings;

  void widen(const Result& other) {
    errors.insert(other.errors.begin(), other.errors.end());
    exposures.insert(other.exposures.begin(), other.exposures.end());
    for (const auto& [limit, margin] : other.margins) note(limit, margin);
  }
  void note(const std::string& limit, double margin) {
    double& worst = margins.try_emplace(limit, margin).first->second;
    worst = std::min(worst, margin);
  }
};

Result check_design(const std::string& text) {
  const review::Review review =
      review::review_design(elaborate::Compilation::from_text("test.phi", text, {}));
  Result result{.findings = review.diagnostics};
  for (const Diagnostic& each : review.diagnostics) {
    if (each.severity == Severity::error) result.errors.emplace(each.rule);
  }
  for (const checks::Measurement& each : review.measurements) {
    if (each.bound == checks::Measurement::Bound::typical) continue;
    // Edges in either order are measured against whichever bound they miss by less.
    const int bound = each.citation == "either" ? 0 : static_cast<int>(each.bound);
    result.note(fmt::format("{}, {} {}", each.subject, bound, each.citation), each.margin);
  }
  for (const review::ModeSummary& mode : review.modes) {
    if (!mode.delivery) continue;
    for (const auto& exposure :
         {mode.delivery->exposure, mode.delivery->least_exposure, mode.delivery->most_exposure}) {
      if (exposure) result.exposures.insert(*exposure);
    }
  }
  return result;
}

// Returns whether the design has an error at some values and none at others.
bool compare_with_every_value(const RandomLoops& loops, const std::string& body, bool cycles_are_apart) {
  INFO((loops.as_inputs() + body));
  const Result ranged = check_design(loops.as_inputs() + body);
  std::map<inputs::Point, Result> each;
  Result all;
  bool some_pass = false;
  for (const inputs::Point& point : every_point(loops.box)) {
    all.widen(each[point] = check_design(RandomLoops::as_constants(point) + body));
    some_pass = some_pass || each[point].errors.empty();
  }

  for (const std::string& rule : all.errors) CHECK_MESSAGE(ranged.errors.contains(rule), rule);
  for (const auto& entry : all.margins) {
    INFO(entry.first);
    REQUIRE(ranged.margins.contains(entry.first));
    const double slack = 1e-6 * std::abs(entry.second) + 1e-15;
    CHECK(ranged.margins.at(entry.first) <= entry.second + slack);
    if (cycles_are_apart) CHECK(ranged.margins.at(entry.first) >= entry.second - slack);
  }
  // Only a change of values between two cycles can add an error. Any other shows at the values that it gives.
  if (cycles_are_apart) CHECK(ranged.errors == all.errors);
  for (const Diagnostic& found : ranged.findings) {
    INFO(found.message);
    CHECK(found.message.find("every value") == std::string::npos);
    if (found.severity == Severity::error && !found.needs_history && !found.inputs.empty())
      CHECK(each.at(found.inputs).errors.contains(std::string(found.rule)));
  }
  if (all.errors.empty() && !all.exposures.empty()) {
    REQUIRE(!ranged.exposures.empty());
    CHECK(*ranged.exposures.begin() == doctest::Approx(*all.exposures.begin()).scale(1e-9));
    CHECK(*ranged.exposures.rbegin() == doctest::Approx(*all.exposures.rbegin()).scale(1e-9));
  }
  return some_pass && !all.errors.empty();
}

TEST_CASE("timing rules hold over the ranges as they do at every value" * doctest::test_suite("large")) {
  int mixed = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    RandomLoops loops(seed, 100);
    const bool apart = seed % 2 == 0;
    std::string body = fmt::format("clock 100 MHz;\nsignal A {{ delay = {} ns; }}\n", loops.pick(0, 1) * 25);
    body += R"(signal B { rise = 15 ns; fall = 15 ns; }
chart a for 2 tick { A: high, low at 1 tick; }
chart b for 3 tick { B: high, low at 2 tick; }
chart a_up for 1 tick { A: high; }
chart b_down for 1 tick { B: low; }
chart both for 20 tick { A: low, high at 5 tick, low at 9 tick; B: low, high at 7 tick, low at 12 tick; }
require A falls to A rises >= 10 ns;
)";
    body += fmt::format("require A rises to B rises in 0 ns .. {} ns;\n", loops.pick(20, 100) * 10);
    if (seed % 3 == 1)
      body += fmt::format("require A rises between B rises and B rises in 1 .. {};\n", loops.pick(3, 9));
    if (seed % 6 == 2)
      body +=
          "require B falls to A rises <= 200 ns during b; require A rises to B falls in -40 ns .. 900 ns, "
          "\"either\";\n";
    if (seed % 3 == 0) body += "require B stays low while A rises;\n";
    const std::string played =
        loops.statements({"a", "b", "a_up", "b_down", "hold 1 tick", "hold 1 tick", "hold 3 tick"}, 4);
    if (seed % 5 == 0) body += "startup { b; a_up; }\n";
    body += apart ? "mode m { both; " + played + "both; }" : "mode m { hold 1 tick; " + played + "}";
    mixed += compare_with_every_value(loops, body, apart) ? 1 : 0;
  }
  CHECK(mixed > 12);
}

TEST_CASE("a datasheet's limits, tables and duty hold over the ranges as they do at every value") {
  const std::string board = R"(sensor "ICX424AL"; clock 200 MHz; rail VDD = 15 V; rail VL = -7.5 V;
drive H1 { low = 0 V; high = 5 V; rise = 6 ns; fall = 6 ns; }
drive H2 { low = 0 V; high = 5 V; idle = high; rise = 6 ns; fall = 6 ns; }
drive RG { low = 0 V; high = 5 V; bias = 11 V; rise = 3 ns; fall = 3 ns; }
drive V1 { low = VL; high = 0 V; rise = 20 ns; fall = 20 ns; }
drive V2 { low = VL; high = 0 V; read = VDD; idle = high; rise = 20 ns; fall = 20 ns; }
drive V3 { low = VL; high = 0 V; read = VDD; rise = 20 ns; fall = 20 ns; }
drive SUB { low = 0 V; high = VDD - VL; bias = 9 V; rise = 20 ns; fall = 20 ns; }
chart h_up for 5 tick { H1: high; H2: low; }
chart h_down for 5 tick { H1: low; H2: high; }
chart v_up for 2.5 us { V2: read; }
chart v_down for 2 tick { V2: high; }
chart v1 for 50 tick { V1: high, low at 48 tick; }
)";
  int mixed = 0;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    RandomLoops loops(seed, 30);
    std::string body = board + "mode m { picture none; h_up; ";
    body += loops.statements({"hold 1 tick", "hold 2 tick"}, 1) + "h_down; ";
    body += loops.statements({"hold 1 tick", "hold 2 tick"}, 1) + "h_up; h_down; v_up; ";
    body += loops.statements({"hold 1 us", "hold 1 tick"}, 2) + "v_down; ";
    body +=
        loops.statements({"{ v_up; v_down; hold 5 ms; } hold 1 tick", "hold 1 ms", "v1"}, 2) + "hold 5 ms; }";
    mixed += compare_with_every_value(loops, body, false) ? 1 : 0;
  }
  CHECK(mixed > 3);
}

TEST_CASE("the charge and the exposure over the ranges are those at every value" *
          doctest::test_suite("large")) {
  std::string board = fmt::format("sensor \"{}\"; clock 1 MHz;\n",
                                  source_path("tests/data/charge/three_phase.yaml").string());
  board += R"(drive H1 { low = 0 V; high = 5 V; idle = high; }
drive H2, RG, SUB, V1 { low = 0 V; high = 5 V; }
drive V2 { low = 0 V; high = 5 V; read = 9 V; idle = high; }
drive V3 { low = 0 V; high = 5 V; read = 9 V; }
chart pixel for 4 tick { RG: high, low at 1 tick; H1: high, low at 2 tick, high at 3 tick; H2: not H1; }
chart shift for 7 tick { V1: high, low at 3 tick; V2: low at 1 tick, high at 4 tick; V3: high at 2 tick, low at 5 tick; }
chart read for 4 tick { V3: high, read at 1 tick, high at 2 tick, low at 3 tick; V2: read at 1 tick, high at 2 tick; }
chart drain for 2 tick { SUB: high, low at 1 tick; }
chart reset for 2 tick { RG: high, low at 1 tick; }
chart park for 1 tick { H1: low; H2: high; }
sequence drained { shift; drain; repeat 12 { pixel; } }
)";
  int mixed = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    RandomLoops loops(seed, 40);
    std::string body = board + "sequence line { shift; ";
    if (seed % 3 == 0)
      body += fmt::format("repeat {} {{ pixel; }} ", loops.pick(9, 12)) +
              loops.statements({"pixel", "hold 1 tick"}, 1, 1);
    body += seed % 3 == 0 ? "}\nmode m { " : "repeat 12 { pixel; } }\nmode m { ";
    body +=
        loops.statements({"drain", "hold 5 tick", "drained", "line", "pixel", "shift", "reset", "park"}, 3);
    if (seed % 5 == 0) body += "repeat " + loops.count() + " { read; repeat 16 { line; } hold 9 tick; } ";
    body += "read; ";
    if (seed % 4 == 1) {
      // Two loops that share the rows out, with something at the place where they meet.
      const std::string split = loops.input();
      body += fmt::format("repeat {0} {{ line; }} {1}; repeat 16 - {0} {{ line; }} ", split,
                          loops.one_of({"shift", "drained", "park", "drain"}));
    } else {
      if (seed % 4 == 2) body += loops.statements({"shift", "line", "pixel", "reset"}, 1, 1);
      body += fmt::format("repeat {} {{ line; }} ", loops.pick(9, 15));
    }
    body +=
        loops.statements({"line", "line", "drained", "hold 2 tick", seed % 2 == 0 ? "shift" : "pixel"}, 3) +
        "}";
    mixed += compare_with_every_value(loops, body, false) ? 1 : 0;
  }
  CHECK(mixed > 15);
}

std::string random_number(RandomLoops& loops, int depth) {
  if (depth == 0) return loops.one_of({loops.input(), "duration(s) / 1 tick", "3"});
  const std::string a = random_number(loops, depth - 1);
  const std::string b = random_number(loops, depth - 1);
  return fmt::format(fmt::runtime(loops.one_of({"({} + {})", "({} - {})", "({} * {})", "({} / ({} * 0 + 2))",
                                                "({} / (abs({}) + 1))", "min({}, {})", "max({}, {})",
                                                "abs({} - {})", "mod({} + {}, 4)", "floor({} / 3 - {})",
                                                "ceil({} / 2 + {})", "round(({} - {}) / 2)"})),
                     a, b);
}

TEST_CASE("assertions and stated lengths hold over the ranges as they do at every value" *
          doctest::test_suite("large")) {
  int mixed = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    RandomLoops loops(seed, 81);
    std::string body = "clock 1 MHz; signal A; chart a for 2 tick { A: high, low at 1 tick; }\n";
    body += "sequence s { a; " + loops.statements({"a", "hold 1 tick"}, 2) + "}\n";
    if (seed % 4 == 0) {
      const std::string one = loops.input();
      const std::string other = loops.input();
      body += fmt::format(
          "sequence t for 18 tick {{ repeat {} {{ a; }} repeat 9 - {} {{ a; }} }}\nmode m {{ s; t; }}", one,
          other);
    } else {
      body += "mode m { s; }\nassert " + random_number(loops, 2);
      body +=
          loops.one_of({" <= 12", " < 30", " > -4", " != 7", " >= 0 or n0 == 1", " != 5 and not (n1 > 20)"}) +
          ";";
    }
    mixed += compare_with_every_value(loops, body, true) ? 1 : 0;
  }
  CHECK(mixed > 25);
}

}  // namespace
}  // namespace phic::test
