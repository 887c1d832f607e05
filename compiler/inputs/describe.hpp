#pragma once

#include <string>
#include <vector>

#include "compiler/design/design.hpp"

// Values of the inputs, in words.
namespace phic::inputs {

// Every input, or those that are listed: "drains = 520 and gap = 0".
std::string describe_inputs(const Design& design, const Binding& binding);
std::string describe_inputs(const Design& design, const Binding& binding,
                            const std::vector<std::size_t>& listed);

// How a binding differs from the defaults, for a finding in a mode. Both are empty if it does not.
struct Circumstance {
  std::string words;  // "with gap = 0 and 3 passes before START"
  std::string note;   // "to see it with vcd, draw or image: --set gap=0 --wait START=30tick"
};

Circumstance describe_circumstance(const Design& design, const Mode& mode, const Binding& binding);

}  // namespace phic::inputs
