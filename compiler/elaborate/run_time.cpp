#include "compiler/elaborate/run_time.hpp"

#include <algorithm>
#include <limits>
#include <unordered_set>

#include <fmt/core.h>

#include "compiler/design/sweep.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

// Every count of that kind, in order of playing.
std::vector<const Count*> counts_in(Context& context, const Node* root, Count::Kind kind) {
  std::vector<const Count*> counts;
  std::unordered_set<const Node*> seen;
  std::vector<const Node*> pending{root};
  while (!pending.empty()) {
    const Node* node = pending.back();
    pending.pop_back();
    if (!node->run_time || !seen.insert(node).second) continue;
    context.reporter.spend(1, node->count.origin);
    if (node->kind == Node::Kind::repeat && node->count.kind == kind) counts.push_back(&node->count);
    pending.insert(pending.end(), node->children.rbegin(), node->children.rend());
  }
  return counts;
}

// A count is zero only at an end of its input's range, so trying both ends of each input finds every case.
class EmptinessSearch {
 public:
  EmptinessSearch(Context& context, const Node* root, Span place)
      : context_(context), root_(root), place_(place) {
    for (const Count* count : counts_in(context, root, Count::Kind::input)) {
      if (std::ranges::find(inputs_, count->source) == inputs_.end()) inputs_.push_back(count->source);
    }
  }

  // If it is true, chosen() has the values.
  bool search() {
    std::unordered_map<const Node*, bool> known;
    if (!may_be_empty(root_, known)) return false;
    if (chosen_.size() == inputs_.size()) return true;
    const std::size_t next = inputs_[chosen_.size()];
    const Input& input = context_.design.inputs[next];
    for (const std::int64_t value : {input.least, input.most}) {
      chosen_[next] = value;
      if (search()) return true;
    }
    chosen_.erase(next);
    return false;
  }

  const std::map<std::size_t, std::int64_t>& chosen() const { return chosen_; }

 private:
  bool may_be_zero(const Count& count) const {
    if (count.kind != Count::Kind::input) return false;
    const Input& input = context_.design.inputs[count.source];
    const auto value = chosen_.find(count.source);
    const std::int64_t fewest = count.sign > 0 ? input.least : input.most;
    return count.offset + count.sign * (value == chosen_.end() ? fewest : value->second) == 0;
  }

  bool may_be_empty(const Node* node, std::unordered_map<const Node*, bool>& known) {
    if (!node->run_time) return node->ticks == 0;
    if (const auto found = known.find(node); found != known.end()) return found->second;
    context_.reporter.spend(1, place_);
    return known[node] = may_be_zero(node->count) ||
                         std::ranges::all_of(node->children,
                                             [&](const Node* child) { return may_be_empty(child, known); });
  }

  Context& context_;
  const Node* root_;
  Span place_;
  std::vector<std::size_t> inputs_;
  std::map<std::size_t, std::int64_t> chosen_;
};

}  // namespace

Count evaluate_count(Scope& scope, const Expression& written) {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  Value value = scope.value(written, dimension::number);
  const Value::Weights inputs = std::exchange(value.inputs, {});
  require_exact(value, "a count", written.span);
  if (inputs.empty()) return {.times = require_whole(value.number, "a count", 0, most, written.span)};
  const auto& [source, weight] = *inputs.begin();
  if (inputs.size() > 1 || weight.abs() != 1) {
    throw DesignError("run-time", written.span,
                      "a run-time count must be `INPUT`, `INPUT + k` or `k - INPUT`",
                      "for a sum, write one repeat after another; for a multiple, one inside another");
  }
  const Input& input = scope.context.design.inputs[source];
  const auto times_at = [&, sign = weight](std::int64_t setting) {
    return require_whole(value.number + sign * setting,
                         fmt::format("with {} = {}, the count", input.name, setting), 0,
                         most - limits::input_value, written.span);
  };
  times_at(input.least);
  times_at(input.most);
  const int sign = weight < 0 ? -1 : 1;
  const std::int64_t times = times_at(input.initial);
  return {Count::Kind::input, times, source, times - sign * input.initial, sign, written.span};
}

const Count* find_count(Context& context, const Node* node, Count::Kind kind) {
  const std::vector<const Count*> counts = counts_in(context, node, kind);
  return counts.empty() ? nullptr : counts.front();
}

std::string describe_source(const Design& design, const Count& count) {
  if (count.kind == Count::Kind::input)
    return fmt::format("the input `{}`", design.inputs[count.source].name);
  return fmt::format("the trigger `{}`", design.triggers[count.source].name);
}

std::vector<Binding> bindings_for(const Design& design, const Node* node) {
  return node->run_time ? input_sweep(design) : std::vector{design.default_binding()};
}

Ticks length_with(Context& context, const Node* node, const Binding& binding, Span place) {
  if (!node->run_time) return node->ticks;
  Graph scratch;
  const Ticks ticks = bind_counts(scratch, node, binding)->ticks;
  context.reporter.spend(scratch.size(), place);
  return ticks;
}

Ticks fixed_length(Context& context, const Node* node, const Expression& played) {
  const Design& design = context.design;
  const auto refuse = [&](const std::string& cause) {
    throw DesignError("run-time", played.span, fmt::format("the length of `{}` {}", played.text, cause),
                      "such a duration can be used only in an `assert`, which tries the inputs' whole range");
  };
  if (const Count* wait = find_count(context, node, Count::Kind::trigger)) {
    refuse("depends on " + describe_source(design, *wait));
  }
  for (const Binding& binding : bindings_for(design, node)) {
    if (length_with(context, node, binding, played.span) == node->ticks) continue;
    refuse("depends on a run-time input: it is different when " + describe_inputs(design, binding));
  }
  return node->ticks;
}

std::optional<std::string> when_empty(Context& context, const Node* node, Span place) {
  EmptinessSearch search(context, node, place);
  if (!search.search()) return std::nullopt;
  std::vector<std::string> values;
  for (const auto& [input, value] : search.chosen()) {
    values.push_back(fmt::format("{} = {}", context.design.inputs[input].name, value));
  }
  return values.empty() ? "" : " when " + join_words(values);
}

}  // namespace phic::elaborate
