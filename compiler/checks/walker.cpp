#include "compiler/checks/walker.hpp"

#include <algorithm>

#include "compiler/limits.hpp"

namespace phic::checks {
namespace {

constexpr std::size_t container_overhead = 48;

}  // namespace

std::size_t Walker::State::hash() const {
  std::size_t hash = hash_with(0, levels.ones, levels.twos, memory);
  for (const load::PinEdge& edge : recent.edges)
    hash = hash_with(hash, edge.tick * 64 + edge.pin + edge.origin.begin);
  return hash;
}

Walker::Walker(const load::PinModel& model, const Monitor& monitor) : model_(&model), monitor_(&monitor) {
  const EdgeFilter& filter = monitor.filter;
  std::vector<PinId> order = filter.order;
  std::ranges::stable_sort(order, {},
                           [&](PinId pin) { return model.delay(pin) - model.seconds(model.lag(pin)); });
  for (std::size_t i = 0; i < order.size(); ++i) {
    rank_[order[i]] = i;
    for (const PinId other : order)
      joint_reaches_.push_back(
          static_cast<Ticks>((filter.reach[order[i]] + filter.reach[other]) / model.seconds(1)));
  }
  widest_ = *std::ranges::max_element(order, {}, [&](PinId pin) { return filter.reach[pin]; });
  const auto [least_lag, most_lag] =
      std::ranges::minmax(order, {}, [&](PinId pin) { return model.lag(pin); });
  for (const PinId pin : order) {
    if ((filter.subjects & mask_of(pin)) != 0) lookahead_ = std::max(lookahead_, joint_reach(pin, widest_));
  }
  lookahead_ -= std::min<Ticks>(model.lag(least_lag), 0);
  horizon_ = std::max<Ticks>(model.lag(most_lag), 0) + lookahead_ + joint_reach(widest_, widest_) + 1;
}

const Walker::State* Walker::adopt(State state) {
  const std::size_t edges = state.recent.edges.size();
  const auto [entry, is_new] = states_.insert(std::move(state));
  if (is_new) footprint_ += container_overhead + sizeof(State) + edges * sizeof(load::PinEdge);
  if (edges > limits::window_edges || footprint_ > limits::walker_bytes) throw TooManyEdges{};
  return &*entry;
}

const EdgeContext* Walker::adopt(EdgeContext context) {
  const auto [entry, is_new] = contexts_.insert(std::move(context));
  if (is_new)
    footprint_ +=
        container_overhead + sizeof(EdgeContext) + entry->window.edges.size() * sizeof(load::PinEdge);
  if (is_new && entry->window.edges.size() > limits::crowded_window_edges)
    crowded_edges_ += entry->window.edges.size();
  if (crowded_edges_ > limits::crowded_edges) throw TooManyEdges{};
  return &*entry;
}

const Walker::State* Walker::at_rest(Levels levels) {
  const Levels seen = levels.only(monitor_->filter.pins);
  return adopt(State{.recent = {seen}, .levels = seen});
}

const Walker::Outcome& Walker::play(const Node* node, const State* entry) {
  if (const auto known = outcomes_.find({node, entry}); known != outcomes_.end()) return known->second;
  Outcome outcome;
  if (is_still(node, entry)) {
    outcome = entry->recent.edges.empty() ? Outcome{entry, pause(node->ticks)} : wait(*entry, node->ticks);
  } else if (node->kind == Node::Kind::step) {
    outcome = play_step(node, entry);
  } else {
    outcome = node->kind == Node::Kind::sequence ? play_sequence(node, entry) : play_repeat(node, entry);
    outcome.summary.compact_if_worthwhile();
  }
  footprint_ += container_overhead + sizeof(Outcome) + outcome.summary.bytes();
  return outcomes_.emplace(Key{node, entry}, std::move(outcome)).first->second;
}

Walker::Outcome Walker::flush(const State* entry) {
  Outcome outcome = wait(*entry, horizon_);
  outcome.summary.ticks = 0;
  if (!monitor_->counts_edges) outcome.summary.length = 0;
  return outcome;
}

EdgeSummary Walker::pause(Ticks ticks) const {
  return {.ticks = ticks, .length = monitor_->counts_edges ? 0 : ticks, .history = monitor_->history};
}

Walker::Outcome Walker::play_step(const Node* node, const State* entry) {
  State state = *entry;
  std::vector<load::PinEdge>& edges = state.recent.edges;
  const auto place = [&](const load::PinEdge& edge) {
    return std::pair(model_->moment(edge), rank_[edge.pin]);
  };
  const PinMask marker = monitor_->filter.marker;
  state.levels = state.levels.overlaid(marker & node->touched, node->exit);
  const bool is_outside = (marker & ~state.levels.ones) != 0;
  if (is_outside) state.moved_in_block = 0;
  for (const Setting& setting : node->settings) {
    const Level from = state.levels[setting.pin];
    if ((monitor_->filter.pins & mask_of(setting.pin)) == 0 || from == setting.level) continue;
    load::PinEdge edge{0, setting.origin, setting.pin, from, setting.level};
    if (is_outside) {
      edge.in_block = load::InBlock::no;
    } else if (marker != 0 && (state.moved_in_block & mask_of(edge.pin)) == 0) {
      edge.in_block = load::InBlock::first;
      state.moved_in_block |= mask_of(edge.pin);
    }
    edges.insert(std::ranges::upper_bound(edges, place(edge), {}, place), edge);
    state.levels.set(setting.pin, setting.level);
  }
  return wait(std::move(state), node->ticks);
}

Walker::Outcome Walker::play_sequence(const Node* node, const State* entry) {
  Outcome whole{entry};
  for (const Node* child : node->children) {
    const Outcome& part = play(child, whole.exit);
    whole.summary.append(part.summary);
    whole.exit = part.exit;
  }
  return whole;
}

Walker::Outcome Walker::play_repeat(const Node* node, const State* entry) {
  const Node* body = node->body();
  Outcome whole{entry};
  for (std::int64_t pass = 0; pass < node->count.times; ++pass) {
    const std::int64_t left = node->count.times - pass;
    if (is_still(body, whole.exit)) {
      const Outcome rest = wait(*whole.exit, left * body->ticks);
      whole.summary.append(rest.summary);
      whole.exit = rest.exit;
      break;
    }
    const Outcome& part = play(body, whole.exit);
    const bool recurs = part.exit == whole.exit;
    whole.summary.append(part.summary, recurs ? left : 1);
    whole.exit = part.exit;
    if (recurs) break;
  }
  return whole;
}

// Lets time pass: offers the edges whose surroundings are now known, and drops those out of reach.
Walker::Outcome Walker::wait(State state, Ticks ticks) {
  Outcome outcome{.summary = pause(ticks)};
  ticks = std::min(ticks, horizon_);
  std::vector<load::PinEdge>& edges = state.recent.edges;
  for (; state.selected < edges.size() && model_->moment(edges[state.selected]) + lookahead_ < ticks;
       ++state.selected) {
    if ((monitor_->filter.subjects & mask_of(edges[state.selected].pin)) == 0) continue;
    EdgeContext context = candidate(state.recent, state.selected);
    const bool is_counted = monitor_->counts_edges && monitor_->counts(context);
    if (const std::optional<int> tag = monitor_->select(context, state.memory)) {
      context.tag = *tag;
      const Ticks tick = edges[state.selected].tick;
      const std::int64_t position = monitor_->counts_edges ? outcome.summary.length : tick;
      outcome.summary.add({adopt(std::move(context)), tick, position}, monitor_->wants_pairs);
    }
    if (is_counted) ++outcome.summary.length;
  }
  std::size_t kept = 0;
  for (load::PinEdge edge : edges) {
    if (model_->moment(edge) + lookahead_ + joint_reach(edge.pin, widest_) < ticks) {
      state.recent.before.set(edge.pin, edge.to);
      --state.selected;
    } else {
      edge.tick -= ticks;
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
  outcome.exit = adopt(std::move(state));
  return outcome;
}

EdgeContext Walker::candidate(const load::EdgeWindow& recent, std::size_t centre) const {
  const load::PinEdge& subject = recent.edges[centre];
  EdgeContext context{.window = {recent.before}};
  for (std::size_t i = 0; i < recent.edges.size(); ++i) {
    load::PinEdge edge = recent.edges[i];
    if (std::abs(model_->moment(edge) - model_->moment(subject)) <= joint_reach(edge.pin, subject.pin)) {
      if (i == centre) context.centre = context.window.edges.size();
      edge.tick -= subject.tick;
      context.window.edges.push_back(edge);
    } else if (i < centre) {
      context.window.before.set(edge.pin, edge.to);
    }
  }
  return context;
}

}  // namespace phic::checks
