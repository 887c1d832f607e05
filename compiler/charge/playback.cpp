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

Playback::Playback(const Design& design, const Electrodes& electrodes, const Mode& mode,
                   const Binding& binding)
    : design_(design),
      electrodes_(electrodes),
      mode_(mode),
      cycle_(bind_counts(graph_, mode.cycle, binding)),
      start_(design.startup->levels_after(design.idle())),
      startup_ticks_(bind_counts(graph_, design.startup, binding)->ticks) {}

double Playback::seconds_at(const Moment& moment) const {
  return design_.seconds(startup_ticks_) + moment.cycle * cycle_seconds() + design_.seconds(tick_of(moment));
}

Levels Playback::levels(const Moment& moment) const {
  return levels_at(cycle_, entry(moment.cycle), tick_of(moment));
}

Span Playback::row_at(const Moment& moment) const {
  const Node* step = last_setting_step(cycle_, moment.pins, tick_of(moment));
  if (step == nullptr) step = last_setting_step(cycle_, moment.pins, cycle_->ticks);
  if (step == nullptr) return mode_.span;
  const auto sets_pin = [&](const Setting& each) { return (mask_of(each.pin) & moment.pins) != 0; };
  return std::ranges::find_if(step->settings, sets_pin)->origin;
}

std::vector<std::string> Playback::path(const Moment& moment) const {
  return path_at(cycle_, tick_of(moment), moment.pins);
}

Span Playback::sequence_at(const Moment& moment) const {
  const std::vector<std::string> labels = path(moment);
  if (labels.size() < 3) return mode_.span;
  const std::string& label = labels[labels.size() - 2];
  const auto block =
      std::ranges::find(design_.blocks, label, [](const Block& each) { return each.node->label; });
  return block == design_.blocks.end() ? mode_.span : block->span;
}

Moment Playback::last_high(const Moment& moment) const {
  LastTick high(moment.pins, [&](Levels levels) { return (electrodes_.high(levels) & moment.pins) != 0; });
  const std::optional<Ticks> found = high.before(cycle_, entry(moment.cycle), tick_of(moment) + 1);
  return {moment.cycle, found ? static_cast<Offset>(*found) : moment.tick, moment.pins};
}

double Playback::exposure(std::size_t gate, const Moment& read) const {
  const PinMask pins = electrodes_.read_gates[gate].pins | electrodes_.drain;
  const auto is_reading = [&](Levels levels) { return (electrodes_.reading(levels) >> gate & 1U) != 0; };
  LastTick shut(pins, [&](Levels levels) { return !is_reading(levels); });
  LastTick emptied(pins, [&](Levels levels) {
    return is_reading(levels) || (electrodes_.high(levels) & electrodes_.drain) != 0;
  });
  // Ticks before 0 are those of the cycle before.
  const auto last_before = [&](LastTick& search, Ticks end) {
    if (const auto found = search.before(cycle_, entry(1), end)) return *found;
    return search.before(cycle_, entry(1), std::min<Ticks>(end, 0) + cycle_->ticks).value_or(0) -
           cycle_->ticks;
  };
  const Ticks pulse_start = last_before(shut, tick_of(read)) + 1;
  return design_.seconds(tick_of(read)) - design_.seconds(last_before(emptied, pulse_start) + 1);
}

}  // namespace phic::charge
