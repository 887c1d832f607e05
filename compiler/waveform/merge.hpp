#pragma once

#include <vector>

#include "compiler/waveform/graph.hpp"

namespace phic {
inline namespace waveform {

// Plays the lanes at once, for as long as the longest. They must have no run-time counts and set different
// pins. Throws a `too-large` DesignError with no span if their rhythms have no short common pattern.
// The steps that it took are added to `work`.
const Node* merge_lanes(Graph& graph, const std::vector<const Node*>& lanes, std::size_t* work = nullptr);

// Ticks [from, to) of a node without run-time counts. Settings made before `from` are not in it.
const Node* slice(Graph& graph, const Node* node, Ticks from, Ticks to);

}  // namespace waveform
}  // namespace phic
