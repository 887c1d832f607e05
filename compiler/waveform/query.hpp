#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compiler/waveform/node.hpp"

// Questions to a node without run-time counts.
namespace phic {
inline namespace waveform {

// The levels during `tick`, found without playing up to it. Past the end, the last levels.
Levels levels_at(const Node* node, Levels entry, Ticks tick);

// The labels around `tick`, outermost first. In a `together`, the lane that sets one of `pins` is followed.
std::vector<std::string> path_at(const Node* node, Ticks tick, PinMask pins);

// Some setting of `pin` in the node. This one takes run-time counts too.
std::optional<Setting> find_setting(const Node* node, PinId pin);

// Calls `visit(tick, levels)` for `from`, and then for each later tick before `to` at which one of `pins`
// changes, until it returns false. It seeks to `from`, and skips stretches with no change.
void for_each_change(const Node* node, Levels entry, Ticks from, Ticks to,
                     const std::function<bool(Ticks, Levels)>& visit, PinMask pins = ~PinMask{0});

// These two take run-time counts too. The first visits each distinct node once, in the order of playing, and
// leaves out what is inside a node for which `visit` returns false.
void for_each_node(const Node* root, const std::function<bool(const Node*)>& visit);
// The repeats whose count is not fixed.
std::vector<const Node*> run_time_loops(const Node* root);

std::vector<PinId> pins_in(PinMask pins);

}  // namespace waveform
}  // namespace phic
