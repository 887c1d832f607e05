#pragma once

#include <string>
#include <vector>

#include "compiler/formats/variable.hpp"

namespace phic::clone {

// The signals of a recording that no board describes.
struct Signals {
  std::vector<std::string> names;
  std::vector<std::string> maps;  // as --map takes them
};

// One for each bit of each variable, unless `maps` names some. A map to `none` leaves a signal out. Throws a
// UsageError if there are none, or too many.
Signals choose_signals(const std::vector<formats::Variable>& variables, const std::vector<std::string>& maps);

}  // namespace phic::clone
