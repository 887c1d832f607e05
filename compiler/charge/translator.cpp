#include "compiler/charge/translator.hpp"

namespace phic::charge {

std::size_t Translator::Key::hash() const {
  std::size_t seed = hash_with(0, node, entry.pins.commanded.ones, entry.pins.commanded.twos);
  for (const PinState::Edge& edge : entry.pins.edges) seed = hash_with(seed, edge.due);
  return seed;
}

void Translator::bind(const Binding& binding, Sweep* sweep) {
  binding_ = binding;
  sweep_ = sweep;
  bound_.clear();
}

Translator::Result Translator::translate_after(const Node* node, ClockState entry,
                                               std::optional<Ticks>& rest) {
  if (rests_ != nullptr && !entry.within_readout) {
    const Levels levels = entry.pins.commanded;
    if (const Ticks exposure = rest ? rests_->exposure_ending_in(node, levels, *rest) : 0;
        exposure > entry.exposure) {
      entry.exposure = exposure;
      entry.exposure_site = node;
      if (std::ranges::count(sites_, RestSite{node, exposure}) == 0) sites_.push_back({node, exposure});
    }
    const Rests::Summary& summary = rests_->of(node, levels);
    if (rest || summary.edges > 0) rest = summary.continued(rest.value_or(0));
  }
  if (node->run_time) return translate(node, entry);
  const std::vector<PinState::Edge> aside = decoder_.queue().set_aside(entry.pins, node->touched);
  Result result = translate(node, entry);
  decoder_.queue().put_back(result.exit.pins, aside, node->ticks);
  return result;
}

Translator::Result Translator::translate(const Node* node, const ClockState& entry) {
  budget_.spend(4 + std::ssize(entry.pins.edges));
  Memo& memo = node->run_time ? bound_ : fixed_;
  Key key{node, entry};
  if (const auto known = memo.find(key); known != memo.end()) return known->second;

  Result result;
  if (!node->run_time && (node->moves(entry.pins.commanded) & graph_.all) == 0) {
    const Node pause{.kind = Node::Kind::step, .ticks = node->ticks};
    result = translate_step(&pause, entry);
  } else if (node->kind == Node::Kind::step) {
    result = translate_step(node, entry);
  } else if (node->kind == Node::Kind::sequence) {
    result = translate_sequence(node, entry);
  } else {
    ClockState state = entry;
    state.within_readout |= rests_ != nullptr && rests_->is_within_readout(node, state.pins.commanded);
    result = translate_repeat(node, state);
    result.exit.within_readout = entry.within_readout;
  }
  budget_.spend(std::ssize(entry.pins.edges) * static_cast<std::int64_t>(sizeof(PinState::Edge)));
  return memo[std::move(key)] = result;
}

Translator::Result Translator::translate_step(const Node* node, ClockState state) {
  Script script{.events = decoder_.play(state, node), .ticks = static_cast<Offset>(node->ticks)};
  for (const Event& event : script.events) {
    script.reads = script.reads || event.change.begins_readout();
    script.syncs |= event.change.syncs;
  }
  return {keep(std::move(script)), std::move(state)};
}

Translator::Result Translator::translate_sequence(const Node* node, ClockState state) {
  if (node->children.size() == 1) return translate(node->body(), state);
  std::vector<Part> parts;
  parts.reserve(node->children.size());
  std::optional<Ticks> rest;
  for (const Node* child : node->children) {
    Result result = translate_after(child, std::move(state), rest);
    parts.push_back({result.script});
    state = std::move(result.exit);
  }
  return {join(parts), std::move(state)};
}

// Each pass sets or keeps each part of the state, so the state recurs once the edges from before have faded.
Translator::Result Translator::translate_repeat(const Node* node, ClockState state) {
  const std::int64_t times = binding_.times(node->count, node->body()->ticks);
  Slope slope = sweep_ == nullptr ? 0 : sweep_->variables.passes(node->count);
  slope += -slope.constant();
  // A wait that shifts the lit sections is a flush of any length, so it is not swept; see ModeCheck.
  if (rests_ != nullptr && node->count.kind == Count::Kind::trigger &&
      rests_->is_within_readout(node, state.pins.commanded))
    slope = 0;

  std::vector<Result> first_passes;  // until the state recurs
  std::int64_t lasting = 0;          // how many of them make a difference that outlasts an empty sensor
  const Script* steady = nullptr;
  std::optional<Ticks> rest;
  for (ClockState now = state;
       steady == nullptr && (std::ssize(first_passes) < times || !slope.is_constant());) {
    // Only the later passes follow a rest that began in the body.
    const std::optional<Ticks> rest_before = rest;
    const Result pass = translate_after(node->body(), now, rest);
    if (pass.exit == now && rest.has_value() == rest_before.has_value()) {
      steady = pass.script;
      continue;
    }
    first_passes.push_back(pass);
    if (pass.script->reads || differs_for_good(now, pass.exit)) lasting = std::ssize(first_passes);
    now = pass.exit;
  }

  // The part loses its slope if more passes could do nothing to any charge.
  const std::int64_t left = times - std::ssize(first_passes);
  const std::optional<std::int64_t> enough = steady == nullptr ? std::nullopt : enough_passes(*steady);
  const bool spent = enough && left >= *enough;
  std::vector<Part> parts;
  if (!slope.is_constant()) {
    const auto bound = [&](std::int64_t spare) {
      return CountBound{slope, spare < 0 ? std::nullopt : std::optional(spare)};
    };
    const bool only_pixel_clocks = enough && std::ranges::all_of(first_passes, [&](const Result& pass) {
                                     return enough_passes(*pass.script).has_value();
                                   });
    sweep_->reach.shrink_to(bound(steady != nullptr && steady->reads ? left : times - lasting));
    if (const CountBound with_charge = bound(spent ? left - *enough : left);
        !sweep_->reach.keeps(with_charge))
      parts.push_back(
          {keep({.bound = with_charge, .bounds_pixel_clocks = only_pixel_clocks, .varies = true})});
  }
  for (std::int64_t pass = 0; pass < std::min(times, std::ssize(first_passes)); ++pass) {
    parts.push_back({first_passes[static_cast<std::size_t>(pass)].script});
    state = first_passes[static_cast<std::size_t>(pass)].exit;
  }
  if (steady != nullptr && left >= 0) parts.push_back({steady, left, spent ? 0 : slope});
  return {join(parts), state};
}

const Script& Translator::repeated(const Script& burst, std::int64_t times) {
  const Script*& whole = repeats_[{&burst, times}];
  if (whole == nullptr) whole = join({{&burst, times}});
  return *whole;
}

// After how many passes more can do nothing to any charge, if there is such a number.
std::optional<std::int64_t> Translator::enough_passes(const Script& body) const {
  if (body.is_list() && body.events.empty()) return 0;
  if (body.is_one_burst()) return passes_to_empty(body, graph_.line_capacity());
  return std::nullopt;
}

// The output's state bears only on the next pixel. If the sensor is empty, a vertical shift and the dummy
// pixels come before any charge does, and set it afresh. Of the edges on their way, only those that may be
// part of a readout pulse matter to an empty sensor.
bool Translator::differs_for_good(const ClockState& a, const ClockState& b) const {
  const auto lasting = [&](ClockState state) {
    std::erase_if(state.pins.edges, [&](const PinState::Edge& edge) {
      return edge.due < 0 || (mask_of(edge.kind.pin) & (graph_.vertical | graph_.drain.pins)) == 0;
    });
    state.pins.levels = {};
    for (SerialState& serial : state.serial) {
      if (graph_.structure->columns.lead() > 1)
        serial = {serial.high, serial.on_last, serial.is_behind, serial.advanced};
    }
    return state;
  };
  return lasting(a) != lasting(b);
}

const Script* Translator::join(const std::vector<Part>& parts) {
  return keep(
      join_parts(parts, graph_.line_capacity(), sweep_ == nullptr ? Joining::exact : sweep_->joining));
}

// The budget bounds memory too: a step is a few bytes.
const Script* Translator::keep(Script script) {
  std::size_t bytes = sizeof(Script) + sizeof(Memo::value_type) + script.parts.size() * sizeof(Part);
  for (const Event& event : script.events) {
    bytes += sizeof(Event);
    if (event.burst.use_count() != 1) continue;
    for (const Track& track : event.burst->tracks)
      bytes += sizeof(Track) + track.runs.size() * sizeof(PixelRun);
  }
  budget_.spend(static_cast<std::int64_t>(bytes / 4));
  return &scripts_.emplace_back(std::move(script));
}

}  // namespace phic::charge
