#pragma once

#include <optional>
#include <set>
#include <string>

#include "compiler/clone/structure.hpp"
#include "compiler/design/design.hpp"

namespace phic::clone {

// `name`, or `name_2` and so on. It is added to `taken`.
std::string unused_name(const std::string& name, std::set<std::string>& taken);

// The charts, the sequences, any start-up block and the mode, as phi. They get none of the `taken` names.
std::string design_text(const Design& board, const std::vector<Piece>& pieces,
                        std::optional<std::size_t> startup, std::size_t cycle, std::set<std::string> taken);

}  // namespace phic::clone
