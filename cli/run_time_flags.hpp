#pragma once

#include "cli/command.hpp"
#include "compiler/elaborate/compilation.hpp"

// --set and --wait: what the hardware would learn at run time.
namespace phic {

Parameter set_parameter();
Parameter wait_parameter();

// The design's defaults, changed by those flags. Throws a UsageError for a faulty one.
Binding chosen_binding(elaborate::Compilation& compilation, const Arguments& arguments);

}  // namespace phic
