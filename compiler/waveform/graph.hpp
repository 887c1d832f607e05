#pragma once

#include <memory>
#include <string>
#include <vector>

#include "compiler/waveform/node.hpp"

namespace phic {
inline namespace waveform {

// Makes and owns nodes, and returns the same pointer for equal ones. Children may belong to another graph
// that outlives this one. A length past 63 bits throws a `too-large` DesignError with no span, which the
// caller fills in. A copy shares the nodes.
class Graph {
 public:
  Graph();

  const Node* nothing();
  // No ticks is nothing; then there must be no settings.
  const Node* step(Ticks ticks, std::vector<Setting> settings = {});
  // Drops empty parts, joins holds and turns equal neighbours into a repeat.
  const Node* sequence(const std::vector<const Node*>& parts);
  const Node* repeat(const Node* body, std::int64_t times);
  const Node* repeat(const Node* body, const Count& count);
  const Node* labelled(std::string label, const Node* body, std::vector<const Node*> lanes = {});

  std::size_t size() const;

 private:
  struct Store;
  const Node* intern(Node node);
  std::shared_ptr<Store> store_;
};

}  // namespace waveform
}  // namespace phic
