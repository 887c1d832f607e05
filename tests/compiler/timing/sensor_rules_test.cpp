// Edges into a level, and each kind of rule in a sensor's file as in a design.
#include <fmt/core.h>

#include "tests/compiler/timing/findings.hpp"

namespace phic::test {
namespace {

// T rises at 0. V goes low, high, read, high and low again, a microsecond apart.
struct ThreeLevels : Scratch {
  std::string design(const std::string& row, const std::string& rule = "") const {
    write("part.yaml", fmt::format(R"(format: 1
sensor: PART
pins:
  V: {{role: clock, levels: [low, high, read], spellings: Vφ}}
  T: {{role: clock}}
tables:
  Timing:
    row: {{{}}}
)",
                                   row.empty() ? "unchecked: nothing" : row));
    return fmt::format(R"(
      sensor "{}"; clock 100 MHz;
      drive V {{ low = 0 V; high = 5 V; read = 9 V; }} drive T {{ low = 0 V; high = 5 V; }}
      chart readout for 9 us {{
        T: high, low at 2.5 us;
        V: high at 1 us, read at 2 us, high at 3 us, low at 4 us;
      }}
      chart shift for 2 us {{ T: high, low at 1 us; V: high at 100 ns, low at 200 ns; }}
      mode m {{ readout; shift; }}
      {})",
                       path("part.yaml").string(), rule);
  }

  std::string errors(const std::string& row) const { return error_messages(design(row)); }
};

TEST_CASE("a level picks out the edges between it and the level below") {
  const ThreeLevels part;
  for (const auto& [edge, microseconds] : std::vector<std::pair<std::string, int>>{{"V.high rises", 1},
                                                                                   {"V.low rises", 1},
                                                                                   {"V.read rises", 2},
                                                                                   {"Vφ.read switches", 2},
                                                                                   {"V.read falls", 3},
                                                                                   {"V.high falls", 4},
                                                                                   {"V.low falls", 4}}) {
    both_sides(part.design(
                   "", fmt::format("require T rises to {} >= {} us + @ during readout;", edge, microseconds)),
               "0 ns", "1 ns", microseconds * 1e-6);
  }
}

TEST_CASE("a level works with `stays`, with a negative bound and in a count") {
  const ThreeLevels part;
  both_sides(part.design("", "require T stays high while V.@;"), "read rises", "read falls", 1);
  both_sides(part.design("", "require V.read falls to T falls >= @;"), "-500 ns", "-499 ns", -500e-9);
  both_sides(part.design("", "require V rises between V.read rises and V.read rises == @;"), "3", "4", 3);
  both_sides(part.design("", "require V.read switches between T rises and T rises <= @;"), "2", "1", 2);
  CHECK(first_mistake(part.design("", "require T.read rises to V rises >= 1 ns;")) ==
        "unknown-name: T has no level `read`");
}

TEST_CASE("where one pin's edge names `read`, the other pin's own step to `read` is not its edge") {
  const std::string camera = read_file(source_path("tests/data/icx424.phi")) + R"(
    chart lift for 1200 tick {
      V2: high, read at 200 tick, high at 700 tick;
      V3: high at 100 tick, read at 200 tick, high at 700 tick, low at 1000 tick;
    }
    mode lifted { lift; hold 1000000 tick; })";
  constexpr double tick = 11 / 1080e6;
  both_sides(camera + "require V3 rises to V2.read rises >= @ tick during lift;", "100", "101", 100 * tick);
  both_sides(camera + "require V2.read falls to V3 falls >= @ tick during lift;", "300", "301", 300 * tick);
  both_sides(camera + "require V3.read rises to V2.read rises >= @ tick during lift;", "0", "1", 0);
  both_sides(camera + "require V3.read rises to V3 falls <= @ tick during lift;", "500", "499", 500 * tick);
}

TEST_CASE("a sensor's file has the same rules") {
  const ThreeLevels part;
  CHECK(part.errors("interval: T rises to Vφ.read rises during readout, min: 2 us").empty());
  CHECK(part.errors("interval: T rises to V.read rises, min: 2.01 us, during: readout") ==
        "the time from T's rise to V's rise into read during readout is 2 us, but the PART needs at least "
        "2.01 us\n");
  CHECK(part.errors("interval: V.read falls to T falls, min: -500 ns, max: 0 ns").empty());
  CHECK(part.errors("interval: V.read falls to T falls, min: -490 ns, max: 0 ns") ==
        "the time from V's fall out of read to T's fall is -500 ns, but the PART needs at least -490 ns\n");
  CHECK(part.errors("count: V rises between T rises and T falls during readout, exactly: 2").empty());
  CHECK(part.errors("count: V rises between T rises and T falls, min: 1, max: 2").empty());
  CHECK(part.errors("count: V rises between T rises and T falls, exactly: 2") ==
        "the count of V's rises between T's rise and T's fall is 1, but the PART needs at least 2\n");
  CHECK(part.errors("steady: T stays high while V falls during shift").empty());
  CHECK(part.errors("steady: T stays high while V.low falls during readout") ==
        "T must stay high during V's fall into low in readout, but it is low\n");
}

TEST_CASE("`phic sensors` lists these rules, and refuses what is wrong in them") {
  const ThreeLevels part;
  for (const auto& [row, shown] : std::vector<std::pair<std::string, std::string>>{
           {"interval: T rises to V.read rises, min: -5 ns, during: c",
            "T rises to V.read rises during c: at least -5 ns"},
           {"count: V rises between T rises and T falls, exactly: 14776",
            "V rises between T rises and T falls: 14776"},
           {"steady: T stays high while V.low falls during c", "T stays high while V.low falls during c"},
           {"interval: T rises to V.mid rises, min: 1 ns", "unknown level of V: 'mid'"},
           {"interval: T rises to V rises during c, min: 1 ns, during: d", "says 'during' twice"},
           {"count: V rises between T rises, min: 1", "expected three edges"},
           {"count: V rises between T rises and T falls", "either 'exactly'"},
           {"count: V rises between T rises and T falls, exactly: 1, min: 1", "either 'exactly'"},
           {"count: V rises between T rises and T falls, min: 2, max: 1", "min is above the max"}}) {
    part.design(row);
    const std::string printed = part.run("phic sensors part.yaml 2>&1").out;
    CAPTURE(printed);
    CHECK(printed.find(shown) != std::string::npos);
  }
}

}  // namespace
}  // namespace phic::test
