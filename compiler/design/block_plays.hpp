#pragma once

#include <optional>
#include <vector>

#include "compiler/design/design.hpp"

// Where a design plays its blocks, and from which levels.
namespace phic {
inline namespace design {

// The parts of a node as the source has them: the lanes of a `together`, or else the children.
const std::vector<const Node*>& written_parts(const Node* node);

// How far `tick` of `node` is into a play of `block`, if it is in one. Neither has run-time counts.
std::optional<Ticks> offset_in_block(const Node* node, Ticks tick, const Node* block);

// The levels from which the first cycle starts.
Levels levels_after_startup(const Design& design);

struct BlockEntry {
  Levels levels;
  const Mode* mode = nullptr;  // the one that has the block as a part, if any
};

// The levels from which a block starts when it is shown or built alone:
// - `startup`: the idle levels;
// - a mode: those that `startup` leaves;
// - a chart or sequence: those before its first play in a steady cycle, but in a repeat's second pass. It is
//   looked for in `preferred`, then in each mode, then in `startup`;
// - one that is never played: those that `startup` leaves.
BlockEntry block_entry(const Design& design, const Node* block, const Binding& binding,
                       const Mode* preferred = nullptr);

}  // namespace design
}  // namespace phic
