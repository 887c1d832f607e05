#pragma once

#include "compiler/elaborate/context.hpp"

// Checks on the text as it is written, whether or not these params make it play.
namespace phic::elaborate {

// Finds unknown names, and the wrong units that do not depend on a call's arguments.
void check_names(Context& context);

// Warns of what nothing names. An included file serves other designs too, so its charts and params are
// left out.
void report_unused(Context& context);

}  // namespace phic::elaborate
