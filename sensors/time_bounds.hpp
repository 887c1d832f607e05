#pragma once

#include <optional>
#include <vector>

#include "sensors/sensor.hpp"
#include "sensors/yaml_fields.hpp"

namespace phic {

// The min, typ and max of a time, sorted by what it takes to check them.
struct TimeBounds {
  Range fixed;
  std::vector<RelativeLimit> relative;  // a bound in terms of another time, or a max that pauses are free of
};

// `pattern` says which time is limited, and each relative limit is a copy of it. `width` is what that word
// means in a bound, if it has a meaning.
TimeBounds read_time_bounds(const Fields& fields, const RelativeLimit& pattern,
                            const std::optional<MeasuredTime>& width, const Sensor& part);

}  // namespace phic
