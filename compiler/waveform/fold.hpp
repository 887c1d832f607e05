#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "compiler/waveform/node.hpp"

namespace phic {
inline namespace waveform {

// Works out a value for a node from the values of its children, once for each node however often it plays.
// This one counts the steps that play:
//
//   Fold<std::int64_t> steps([](const Node* node, const std::vector<std::int64_t>& children) {
//     if (node->kind == Node::Kind::step) return std::int64_t{1};
//     return std::reduce(children.begin(), children.end()) * node->passes();
//   });
//   steps(mode.cycle);
template <typename Result>
class Fold {
 public:
  using Combine = std::function<Result(const Node* node, const std::vector<Result>& children)>;
  // A value that is known without looking at the children, if there is one.
  using Shortcut = std::function<std::optional<Result>(const Node* node)>;

  explicit Fold(Combine combine, Shortcut shortcut = {})
      : combine_(std::move(combine)), shortcut_(std::move(shortcut)) {}

  const Result& operator()(const Node* node) {
    if (const auto known = results_.find(node); known != results_.end()) return known->second;
    std::optional<Result> result = shortcut_ ? shortcut_(node) : std::nullopt;
    if (!result) {
      std::vector<Result> children;
      children.reserve(node->children.size());
      for (const Node* child : node->children) children.push_back((*this)(child));
      result = combine_(node, children);
    }
    return results_.emplace(node, std::move(*result)).first->second;
  }

 private:
  Combine combine_;
  Shortcut shortcut_;
  std::unordered_map<const Node*, Result> results_;
};

}  // namespace waveform
}  // namespace phic
