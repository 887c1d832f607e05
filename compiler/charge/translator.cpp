#include "compiler/charge/translator.hpp"

namespace phic::charge {
namespace {

std::uint64_t wells_of(const Electrodes& electrodes, PinMask high) {
  const std::size_t phases = electrodes.cell.size();
  std::uint64_t wells = 0;
  for (std::size_t electrode = 0; electrode < phases; ++electrode) {
    if ((high & electrodes.cell[electrode]) != 0) wells |= std::uint64_t{1} << electrode;
  }
  for (std::size_t filled = phases; filled < 64; filled *= 2) wells |= wells << filled;
  return wells;
}

}  // namespace

ClockState Translator::state_at(Levels levels) const {
  const PinMask high = electrodes_.high(levels);
  return {.levels = levels.only(electrodes_.all()),
          .on_other_phase = (high & electrodes_.entry_phase) == 0 && (high & electrodes_.other_phase) != 0,
          .was_reset = (high & electrodes_.reset) != 0};
}

void Translator::bind(const Binding& binding, Sweep* sweep) {
  binding_ = binding;
  sweep_ = sweep;
  bound_.clear();
}

Translator::Result Translator::translate(const Node* node, const ClockState& entry) {
  budget_.spend(4);
  Memo& memo = node->run_time ? bound_ : fixed_;
  if (const auto known = memo.find({node, entry}); known != memo.end()) return known->second;
  Result result;
  if (!node->run_time && (node->moves(entry.levels) & electrodes_.all()) == 0) {
    result = {keep({.ticks = static_cast<Offset>(node->ticks)}), entry};
  } else if (node->kind == Node::Kind::step) {
    result = translate_step(node, entry);
  } else if (node->kind == Node::Kind::sequence) {
    result = translate_sequence(node, entry);
  } else {
    result = translate_repeat(node, entry);
  }
  return memo[{node, entry}] = result;
}

// Edges on one tick are taken in the order that does no harm: a row has dropped in before the register
// moves on, and the register has stopped before the next row touches it.
Translator::Result Translator::translate_step(const Node* node, ClockState state) {
  const Levels before = state.levels;
  state.levels = node->levels_after(before).only(electrodes_.all());
  const bool exit_closes =
      (electrodes_.high(before) & ~electrodes_.high(state.levels) & electrodes_.exits) != 0;
  Script script{.ticks = static_cast<Offset>(node->ticks)};
  const auto add = [&](std::optional<Event> event) {
    if (!event) return;
    script.reads = script.reads || event->change.reads != 0;
    script.events.push_back(std::move(*event));
  };
  if (exit_closes) add(switch_vertically(before, state));
  add(clock_horizontally(state));
  if (!exit_closes) add(switch_vertically(before, state));
  return {keep(std::move(script)), state};
}

// A two-phase register has barriers built in, so its charge waits while both phases are alike.
std::optional<Event> Translator::clock_horizontally(ClockState& state) const {
  const PinMask high = electrodes_.high(state.levels);
  const bool resetting = (high & electrodes_.reset) != 0 || electrodes_.reset == 0;
  const bool draining = (high & electrodes_.drain) != 0;
  state.was_reset = state.was_reset || resetting;
  // A pulse between a shift and the next pixel lies in the blanking.
  state.was_drained = state.was_drained || (draining && !state.was_shifted);

  const PinMask next_phase = state.on_other_phase ? electrodes_.entry_phase : electrodes_.other_phase;
  if ((high & (electrodes_.entry_phase | electrodes_.other_phase)) != next_phase) return std::nullopt;
  Burst burst{.advances = state.on_other_phase};
  state.on_other_phase = !state.on_other_phase;
  if (state.on_other_phase == electrodes_.structure->entry_phase_is_last) {
    const PixelRun::Kind kind{.fresh = state.was_reset,
                              .lost = (high & electrodes_.reset) != 0,
                              .drained = state.was_drained || draining};
    burst.pixels = 1;
    burst.runs.push_back({kind, 1});
    state.was_reset = resetting;
    state.was_drained = draining;
    state.was_shifted = false;
  }
  if (!burst.advances && burst.pixels == 0) return std::nullopt;
  return Event{.burst = std::make_shared<Burst>(std::move(burst))};
}

std::optional<Event> Translator::switch_vertically(Levels before, ClockState& state) const {
  const PinMask was_high = electrodes_.high(before);
  const PinMask high = electrodes_.high(state.levels);
  Switch change{.high = high & electrodes_.vertical,
                .changed = (was_high ^ high) & electrodes_.vertical,
                .reads = electrodes_.reading(before) & ~electrodes_.reading(state.levels),
                .ahead = state.on_other_phase && electrodes_.structure->entry_phase_is_last};
  for (std::size_t next = 1; next < electrodes_.gates.size(); ++next) {
    if ((high & electrodes_.gates[next].front()) == 0 || (high & electrodes_.entry_phase) != 0) continue;
    change.entry_low = true;
    change.changed |= was_high & electrodes_.entry_phase;
  }
  if (change.changed == 0 && change.reads == 0) return std::nullopt;

  change.drained = change.reads != 0 && (was_high & electrodes_.drain) != 0;
  change.wells = wells_of(electrodes_, high);
  change.wells_before = wells_of(electrodes_, was_high);
  state.was_shifted = true;
  state.was_drained = false;
  return Event{.change = change};
}

Translator::Result Translator::translate_sequence(const Node* node, ClockState state) {
  if (node->children.size() == 1) return translate(node->body(), state);
  std::vector<Part> parts;
  parts.reserve(node->children.size());
  for (const Node* child : node->children) {
    const Result result = translate(child, state);
    parts.push_back({result.script});
    state = result.exit;
  }
  return {join(parts), state};
}

// Each pass sets or keeps each part of the state, so the state recurs within a few passes.
Translator::Result Translator::translate_repeat(const Node* node, ClockState state) {
  const std::int64_t times = binding_.times(node->count, node->body()->ticks);
  Slope slope = sweep_ == nullptr ? 0 : sweep_->variables.passes(node->count);
  slope += -slope.constant();

  std::vector<Result> first_passes;  // until the state recurs
  std::int64_t lasting = 0;          // how many of them make a difference that outlasts an empty sensor
  const Script* steady = nullptr;
  for (ClockState now = state;
       steady == nullptr && (std::ssize(first_passes) < times || !slope.is_constant());) {
    const Result pass = translate(node->body(), now);
    if (pass.exit == now) {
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
  if (body.is_one_burst()) return passes_to_empty(body, electrodes_.structure->columns.total());
  return std::nullopt;
}

// The flags bear only on the next pixel. If the sensor is empty, a vertical shift and the dummy pixels come
// before any charge does, and set them afresh.
bool Translator::differs_for_good(const ClockState& a, const ClockState& b) const {
  const bool has_dummies = electrodes_.structure->columns.lead() > 1;
  return a.levels != b.levels || a.on_other_phase != b.on_other_phase ||
         (!has_dummies && a.was_reset != b.was_reset);
}

const Script* Translator::join(const std::vector<Part>& parts) {
  return keep(join_parts(parts, electrodes_.structure->columns.total(),
                         sweep_ == nullptr ? Joining::exact : sweep_->joining));
}

// The budget bounds memory too: a step is a few bytes.
const Script* Translator::keep(Script script) {
  std::size_t bytes = sizeof(Script) + sizeof(Memo::value_type) + script.parts.size() * sizeof(Part);
  for (const Event& event : script.events) {
    bytes += sizeof(Event);
    if (event.burst.use_count() == 1) bytes += sizeof(Burst) + event.burst->runs.size() * sizeof(PixelRun);
  }
  budget_.spend(static_cast<std::int64_t>(bytes / 2));
  return &scripts_.emplace_back(std::move(script));
}

}  // namespace phic::charge
