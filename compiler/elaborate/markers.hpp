#pragma once

#include "compiler/elaborate/context.hpp"

// What a rule with `during NAME` needs: a marker pin that is high while that block plays.
namespace phic::elaborate {

// Fills Design::marked_blocks from the design's rules and its sensor's. It comes before any block is played.
void list_marked_blocks(Context& context);

bool plays_marked_block(const Design& design, const Node* node);

// Fills Design::marked_copies.
void add_markers(Context& context);

}  // namespace phic::elaborate
