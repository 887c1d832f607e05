#include "compiler/charge/playback.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "compiler/waveform/query.hpp"

namespace phic::charge {
namespace {

// Finds the last tick at which some pins' levels pass a test, without playing up to it.
class LastTick {
 public:
  LastTick(PinMask pins, std::function<bool(Levels)> test) : pins_(pins), test_(std::move(test)) {}

  std::optional<Ticks> before(const Node* node, Levels entry, Ticks end) {
    end = std::min(end, node->ticks);
    if (end <= 0) return std::nullopt;
    if (node->kind == Node::Kind::step || (node->moves(entry) & pins_) == 0) {
      return test_(node->levels_after(entry)) ? std::optional(end - 1) : std::nullopt;
    }
    const std::tuple key(node, entry.only(pins_), end);
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    return known_[key] = node->kind == Node::Kind::repeat ? in_passes(node->body(), entry, end)
                                                          : in_children(node, entry, end);
  }

 private:
  // Every pass but the first is alike.
  std::optional<Ticks> in_passes(const Node* body, Levels entry, Ticks end) {
    const std::int64_t last = (end - 1) / body->ticks;
    for (const std::int64_t pass : {last, std::max<std::int64_t>(last - 1, 0), std::int64_t{0}}) {
      const Ticks start = pass * body->ticks;
      const auto found = before(body, pass == 0 ? entry : body->levels_after(entry), end - start);
      if (found) return start + *found;
    }
    return std::nullopt;
  }

  std::optional<Ticks> in_children(const Node* node, Levels entry, Ticks end) {
    std::optional<Ticks> latest;
    Ticks start = 0;
    for (const Node* child : node->children) {
      if (const auto found = before(child, entry, end - start)) latest = start + *found;
      entry = child->levels_after(entry);
      start += child->ticks;
    }
    return latest;
  }

  PinMask pins_;
  std::function<bool(Levels)> test_;
  std::map<std::tuple<const Node*, Levels, Ticks>, std::optional<Ticks>> known_;
};

// The last step that sets one of `pins` and starts no later than `tick`.
const Node* last_setting_step(const Node* node, PinMask pins, Ticks tick) {
  if (tick < 0 || (node->touched & pins) == 0) return nullptr;
  if (node->kind == Node::Kind::step) return node;
  tick = std::min(tick, node->ticks - 1);
  if (node->kind == Node::Kind::repeat) {
    const Node* found = last_setting_step(node->body(), pins, tick % node->body()->ticks);
    return found != nullptr || tick < node->body()->ticks ? found
                                                          : last_setting_step(node->body(), pins, tick);
  }
  Ticks start = node->ticks;
  // NOLINTNEXTLINE(modernize-loop-convert): clang 14 cannot read this library's std::views
  for (auto child = node->children.rbegin(); child != node->children.rend(); ++child) {
    start -= (*child)->ticks;
    if (const Node* found = last_setting_step(*child, pins, tick - start)) return found;
  }
  return nullptr;
}

Ticks tick_of(const Moment& moment) { return static_cast<Ticks>(moment.tick); }

}  // namespace

Playback::Playback(const Design& design, const SensorGraph& graph, const Mode& mode, const Binding& binding,
                   std::optional<Levels> left)
    : design_(design),
      sensor_(graph),
      mode_(mode),
      binding_(binding),
      cycle_(bind_counts(graph_, mode.cycle, binding)),
      start_(left ? cycle_->levels_after(*left) : design.startup->levels_after(design.idle())),
      startup_ticks_(bind_counts(graph_, design.startup, binding)->ticks) {}

Moment Playback::in_cycle(Moment moment) const {
  const Ticks early = -tick_of(moment);
  if (early <= 0) {
    const Ticks late = tick_of(moment) / cycle_->ticks;
    return {moment.cycle + static_cast<int>(late), moment.tick - static_cast<Offset>(late * cycle_->ticks),
            moment.pins};
  }
  const Ticks cycles = (early - 1) / cycle_->ticks + 1;
  if (cycles > moment.cycle) return {0, 0, moment.pins};
  return {moment.cycle - static_cast<int>(cycles), static_cast<Offset>(cycles * cycle_->ticks - early),
          moment.pins};
}

double Playback::seconds_at(const Moment& moment) const {
  return (design_.recording ? design_.recording->origin : 0) + design_.seconds(startup_ticks_) +
         moment.cycle * cycle_seconds() + design_.seconds(tick_of(moment));
}

Levels Playback::levels(const Moment& moment) const {
  const Moment own = in_cycle(moment);
  return levels_at(cycle_, entry(own.cycle), tick_of(own));
}

Span Playback::row_at(const Moment& moment) const {
  const Node* step = last_setting_step(cycle_, moment.pins, tick_of(in_cycle(moment)));
  if (step == nullptr) step = last_setting_step(cycle_, moment.pins, cycle_->ticks);
  if (step == nullptr) return mode_.span;
  const auto sets_pin = [&](const Setting& each) { return (mask_of(each.pin) & moment.pins) != 0; };
  return std::ranges::find_if(step->settings, sets_pin)->origin;
}

std::vector<std::string> Playback::path(const Moment& moment) const {
  return path_at(cycle_, tick_of(in_cycle(moment)), moment.pins);
}

Span Playback::block_named(const std::string& label) const {
  const auto block =
      std::ranges::find(design_.blocks, label, [](const Block& each) { return each.node->label; });
  return block == design_.blocks.end() ? mode_.span : block->span;
}

Span Playback::sequence_at(const Moment& moment) const {
  const std::vector<std::string> labels = path(moment);
  return labels.size() < 3 ? mode_.span : block_named(labels[labels.size() - 2]);
}

Span Playback::repeat_without(PinMask pins, const Moment& moment) const {
  const auto length = [&](const Node* node) { return bind_counts(graph_, node, binding_)->ticks; };
  Ticks tick = tick_of(in_cycle(moment));
  Span block = mode_.span;
  for (const Node* node = mode_.cycle; !node->children.empty();) {
    if (!node->label.empty() && node != mode_.cycle) block = block_named(node->label);
    // Of equal repeats, the one meant is the first after the name of the block that it plays in.
    Span found;
    for (const RepeatSite& site : design_.repeats) {
      const bool is_inside = site.span.file == block.file && site.span.begin > block.begin;
      if (site.node == node && (node->varied & pins) == 0 && is_inside && (!found || site.span < found))
        found = site.span;
    }
    if (found) return found;
    if (node->kind == Node::Kind::repeat) tick %= std::max<Ticks>(length(node->body()), 1);
    auto child = node->children.begin();
    for (; child + 1 != node->children.end() && tick >= length(*child); ++child) tick -= length(*child);
    node = *child;
  }
  return {};
}

Moment Playback::last_high(const Moment& moment) const {
  const Moment own = in_cycle(moment);
  LastTick high(own.pins, [&](Levels levels) { return (sensor_.high(levels) & own.pins) != 0; });
  const std::optional<Ticks> found = high.before(cycle_, entry(own.cycle), tick_of(own) + 1);
  return {own.cycle, found ? static_cast<Offset>(*found) : own.tick, own.pins};
}

}  // namespace phic::charge
