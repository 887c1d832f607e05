#pragma once

#include "compiler/elaborate/context.hpp"

namespace phic::elaborate {

// Holds each `assert` to every value of the inputs.
void check_assertions(Context& context);

}  // namespace phic::elaborate
