#pragma once

#include "compiler/elaborate/context.hpp"

namespace phic::elaborate {

// Parses the main file and what it includes, into Context::declarations.
void read_declarations(Context& context);

// Loads a file that the design names: from beside the file that names it, or else from an include folder.
// Throws a DesignError of `rule` if it cannot.
FileId load_named_file(Context& context, const Name& path, RuleId rule);

}  // namespace phic::elaborate
