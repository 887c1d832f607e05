#include "compiler/elaborate/markers.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include <fmt/core.h>

#include "compiler/waveform/fold.hpp"
#include "compiler/waveform/merge.hpp"

namespace phic::elaborate {
namespace {

using Nodes = std::vector<const Node*>;

// Says whether a node plays one of some blocks, by itself or in a lane that was merged into it.
class BlockFinder {
 public:
  explicit BlockFinder(std::vector<std::string> blocks) : blocks_(std::move(blocks)) {}

  bool operator()(const Node* node) {
    if (const auto known = known_.find(node); known != known_.end()) return known->second;
    const bool plays =
        std::ranges::count(blocks_, node->label) > 0 ||
        std::ranges::any_of(node->lanes.empty() ? node->children : node->lanes, std::ref(*this));
    return known_[node] = plays;
  }

 private:
  std::vector<std::string> blocks_;
  std::map<const Node*, bool> known_;
};

// Copies a waveform, with one block's marker set in every step. A `together` has lost the labels of its
// lanes, so there the marker is worked out from the lanes, and merged in as one more:
//
//   lane 1   |pixel|pixel|pixel|pixel|pixel|
//   lane 2   |hold   |shift     |
//   marker   |low    |high      |low       |      for `during shift`
class BlockMarker {
 public:
  BlockMarker(Graph& graph, const std::string& block, PinId marker)
      : graph_(graph), block_(block), marker_(marker), plays_({block}) {}

  const Node* mark(const Node* root) { return marked_(root); }

 private:
  using Shortcut = std::optional<const Node*>;

  Fold<const Node*> copier(Fold<const Node*>::Shortcut shortcut) {
    return Fold<const Node*>([this](const Node* node, const Nodes& children) { return copy(node, children); },
                             std::move(shortcut));
  }

  const Node* copy(const Node* node, const Nodes& children) {
    const Node* body = graph_.sequence(children);
    if (node->kind == Node::Kind::repeat) return graph_.repeat(body, node->count);
    return node->label.empty() && node->lanes.empty() ? body
                                                      : graph_.labelled(node->label, body, node->lanes);
  }

  Shortcut step_at(const Node* node, Level level) {
    if (node->kind != Node::Kind::step) return std::nullopt;
    std::vector<Setting> settings = node->settings;
    settings.push_back({marker_, level});
    return graph_.step(node->ticks, std::move(settings));
  }

  Shortcut marked_whole(const Node* node) {
    if (node->label == block_) return inside_(node);
    if (!plays_(node)) return outside_(node);
    if (node->lanes.empty()) return std::nullopt;
    return graph_.labelled("", merge_lanes(graph_, {node->body(), marker_lane_(node)}), node->lanes);
  }

  // For a lane that sets nothing but the marker.
  Shortcut marker_lane_whole(const Node* node) {
    if (node->label == block_) return marker_step(node->ticks, 1);
    if (!plays_(node)) return marker_step(node->ticks, 0);
    if (node->lanes.empty()) return std::nullopt;
    const Node* all = nullptr;
    for (const Node* lane : node->lanes) {
      if (!plays_(lane)) continue;
      const Node* own = graph_.sequence({marker_lane_(lane), marker_step(node->ticks - lane->ticks, 0)});
      all = all == nullptr ? own : either(merge_lanes(graph_, {all, on_spare_pin_(own)}), {});
    }
    return all;
  }

  const Node* marker_step(Ticks ticks, Level level) {
    return ticks == 0 ? graph_.nothing() : graph_.step(ticks, {{marker_, level}});
  }

  Shortcut step_on_spare_pin(const Node* node) {
    if (node->kind != Node::Kind::step) return std::nullopt;
    std::vector<Setting> settings = node->settings;
    for (Setting& setting : settings) setting.pin = marker_ == 0 ? 1 : 0;
    return graph_.step(node->ticks, std::move(settings));
  }

  // For a block that plays in two lanes at once: the marker is high while either pin of `node` is.
  const Node* either(const Node* node, Levels entry) {
    if (const auto known = either_.find({node, entry}); known != either_.end()) return known->second;
    const Levels exit = node->levels_after(entry);
    Nodes parts;
    if (node->kind == Node::Kind::step) {
      parts = {marker_step(node->ticks, exit.ones != 0 ? 1 : 0)};
    } else if (node->kind == Node::Kind::repeat) {
      parts = {either(node->body(), entry), graph_.repeat(either(node->body(), exit), node->passes() - 1)};
    } else {
      Levels levels = entry;
      for (const Node* child : node->children) {
        parts.push_back(either(child, levels));
        levels = child->levels_after(levels);
      }
    }
    return either_[{node, entry}] = graph_.sequence(parts);
  }

  Graph& graph_;
  const std::string& block_;
  PinId marker_;
  BlockFinder plays_;
  Fold<const Node*> outside_ = copier([this](const Node* node) { return step_at(node, 0); });
  Fold<const Node*> inside_ = copier([this](const Node* node) { return step_at(node, 1); });
  Fold<const Node*> marked_ = copier([this](const Node* node) { return marked_whole(node); });
  Fold<const Node*> marker_lane_ = copier([this](const Node* node) { return marker_lane_whole(node); });
  Fold<const Node*> on_spare_pin_ = copier([this](const Node* node) { return step_on_spare_pin(node); });
  std::map<std::pair<const Node*, Levels>, const Node*> either_;
};

void list_marked_block(Context& context, const std::string& name, Span span) {
  Design& design = context.design;
  if (name.empty() || design.find_marker(name)) return;
  if (design.pins.size() + design.marked_blocks.size() == max_pins) {
    context.reporter.abandon(
        {.rule = "too-large",
         .message =
             fmt::format("a design may have at most {} pins, signals and names after `during`", max_pins),
         .span = span});
  }
  design.marked_blocks.push_back(name);
}

}  // namespace

void list_marked_blocks(Context& context) {
  const auto list_written = [&](const auto& rules) {
    for (const auto* rule : rules) {
      if (rule->during) list_marked_block(context, rule->during->text, rule->during->span);
    }
  };
  list_written(context.all<syntax::Interval>());
  list_written(context.all<syntax::Steady>());
  if (!context.design.sensor) return;
  const Sensor& sensor = *context.design.sensor;
  for (const IntervalLimit& row : sensor.intervals) list_marked_block(context, row.during, row.citation.span);
  for (const RelativeLimit& row : sensor.relative_limits)
    list_marked_block(context, row.during, row.citation.span);
  for (const SteadyLimit& row : sensor.steady) list_marked_block(context, row.during, row.citation.span);
}

bool plays_marked_block(const Design& design, const Node* node) {
  return !design.marked_blocks.empty() && BlockFinder(design.marked_blocks)(node);
}

void add_markers(Context& context) {
  Design& design = context.design;
  std::vector<std::pair<const Node*, Span>> roots{{design.startup, {context.main_file}}};
  for (const Mode& mode : design.modes) roots.emplace_back(mode.cycle, mode.span);
  for (const std::string& block : design.marked_blocks) {
    BlockMarker marker(design.graph, block, design.find_marker(block).value());
    for (const auto& root : roots) {
      context.essential(root.second, [&] {
        const Node* marked = marker.mark(design.with_markers(root.first));
        design.marked_copies[root.first] = marked;
      });
    }
  }
}

}  // namespace phic::elaborate
