#include <doctest/doctest.h>

#include "tests/compiler/charge/rig.hpp"

namespace phic::test {

TEST_CASE("each example is found to do what its datasheet says") {
  struct Expected {
    std::string file;
    std::int64_t columns, rows, bin_rows, fields, outputs;
    double frame_rate;
  };
  const std::vector<Expected> examples{
      {"icx424al/progressive", 659, 494, 1, 1, 1, 59.94},
      {"icx424al/progressive_12mhz", 659, 494, 1, 1, 1, 29.97},
      {"icx424al/centre_scan_222", 659, 222, 1, 1, 1, 120},
      {"icx424al/centre_scan_76", 659, 76, 1, 1, 1, 240},
      {"icx424al/field_readout", 659, 494, 2, 2, 1, 29.97},
      {"icx414aq/progressive", 659, 494, 1, 1, 1, 59.94},
      {"icx414aq/centre_scan_222", 659, 222, 1, 1, 1, 120},
      {"icx414aq/centre_scan_76", 659, 76, 1, 1, 1, 240},
      {"icx413aq/frame_readout", 3040, 2024, 1, 2, 1, 3.08},
      {"icx419all/interlaced", 752, 582, 2, 2, 1, 25},
      {"icx074al/progressive", 659, 494, 1, 1, 1, 29.97},
      {"icx074al/interlaced", 659, 494, 1, 2, 2, 29.97},
  };
  for (const Expected& expected : examples) {
    CAPTURE(expected.file);
    const Followed followed =
        follow_charge("include \"" + source_path("examples/" + expected.file + ".phi").string() + "\";");
    CHECK(followed.text() == "");
    const charge::Delivery& found = followed.delivery();
    CHECK(found.columns == expected.columns);
    CHECK(found.rows == expected.rows);
    CHECK(found.bin_rows == expected.bin_rows);
    CHECK(found.fields == expected.fields);
    CHECK(std::ssize(found.outputs) == expected.outputs);
    CHECK(found.frame_rate.value_or(0) == doctest::Approx(expected.frame_rate).epsilon(0.002));
  }
}

}  // namespace phic::test
