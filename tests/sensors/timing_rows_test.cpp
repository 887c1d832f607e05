#include <string>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "backends/text/parts/part_text.hpp"
#include "dsl/diagnostic.hpp"
#include "sensors/library.hpp"

namespace phic {
namespace {

// What `phic sensors` lists for a part with this row, or why the row is refused.
std::string listing_of_row(const std::string& limit) {
  Sources sources;
  const FileId file = sources.add("part.yaml", fmt::format(R"(format: 1
sensor: PART
pins:
  A: {{role: clock, spellings: ØA}}
  B: {{role: clock, ac_coupled: true}}
  VDD: {{role: rail}}
  OUT: {{role: other}}
tables: {{Table: {{row: {{{}}}}}}}
)",
                                                           limit));
  try {
    return text::parts::sensor_text(load_sensor_variants(sources, file));
  } catch (const DesignError& error) {
    return "refused: " + error.diagnostic.message;
  }
}

void check_row_gives(const std::string& limit, const std::string& words) {
  const std::string listing = listing_of_row(limit);
  CHECK_MESSAGE(listing.find(words) != std::string::npos, limit, "\n", listing);
}

TEST_CASE("each kind of timing row is listed in words") {
  check_row_gives("duty: ØA, min: 40 %, max: 60 %, running: true",
                  "A: duty 40 % to 60 %, but not in a pause");
  check_row_gives("switching: A, tr: {max: 10 % of width or 10 ns}",
                  "tr at most 10 % of the width, or 10 ns if that is more");
  check_row_gives("switching: A, measured_at: 2 V, twh: {min: 3 * B.tr}", "twh at 2 V at least 3 times B.tr");
  check_row_gives("interval: A rises at end to B falls at 10 %, min: 1 us",
                  "A rises at its end to B falls at 10 %: at least 1 us");
  check_row_gives("equal: A falls to A falls, within: 1 ns, unless: B falls",
                  "as long as the time before, within 1 ns, unless B falls in it");
  check_row_gives("interval: A rises to A rises, min: 1 us, when: {VDD: {under: 4 V}}",
                  "at least 1 us, if VDD is under 4 V");
  check_row_gives("interval: A switches to VDD.high rises, min: 3 ms",
                  "A switches to VDD.high rises: at least 3 ms");
  check_row_gives("temperature: operating, min: 153 K, max: 323 K", "-120.15 °C to 49.85 °C");
}

TEST_CASE("a timing row that has no meaning is refused") {
  check_row_gives("duty: A, min: 0.4", "refused: expected a share");
  check_row_gives("duty: A, max: 101 %", "refused: a duty is from 0 % to 100 %");
  check_row_gives("duty: VDD, max: 50 %", "refused: VDD is not a clock pin");
  check_row_gives("interval: A rises to OUT falls, min: 1 us", "refused: OUT is not a clock pin");
  check_row_gives("interval: A rises to VDD.read falls, min: 1 us", "refused: unknown level of VDD");
  check_row_gives("interval: A rises at 100 % to B falls, min: 1 us", "refused: a threshold lies between");
  check_row_gives("interval: A rises to B falls at 1 V, min: 1 us", "refused: B sits on a bias");
  check_row_gives("interval: A rises at end to B falls, min: -1 us",
                  "refused: an interval with a negative bound");
  check_row_gives("interval: A rises to B falls, max: 10 % of width", "refused: 'width' has a meaning only");
  check_row_gives("interval: A rises to B falls, max: 10 % of period or 1 ns",
                  "refused: only a bound of tr or tf");
  check_row_gives("switching: A, tr: {min: 10 % of width, max: 5 % of width}",
                  "refused: min is above the max");
  check_row_gives("switching: A, tr: {max: 10 % of pulse}", "refused: expected a time such as");
  check_row_gives("switching: A, tr: {max: 1 ns}, measured_at: 50 %", "refused: 'measured_at' is only for");
  check_row_gives("duty: A, max: 50 %, when: {VDD: {min: 4 V, under: 4 V}}", "refused: no voltage meets");
  check_row_gives("rating: A, against: VDD, max: 1 V, when: {VDD: {min: 4 V}}", "cannot depend on a rail");
}

}  // namespace
}  // namespace phic
