#pragma once

#include <string>
#include <vector>

#include "sensors/sensor.hpp"

namespace phic::text::parts {

// A limit in words: "the amplitude of H1" and "4.75 V to 5.25 V, typ 5 V".
struct LimitLine {
  Citation citation;
  std::string subject;  // may be empty
  std::string text;
  bool checked = true;  // if not, `text` says why
};

// Every limit of a sensor, and every row or part of a row that no design can be held to.
std::vector<LimitLine> limit_lines(const Sensor& sensor);

// "1 V to 2 V, typ 1.5 V", "at most 2 V"; empty for an empty range.
std::string range_in_words(const Range& range, std::string_view unit);

}  // namespace phic::text::parts
