#include "compiler/checks/variants.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

constexpr std::int64_t most_passes_swept = 400;
// Stands for a trigger that is slow to come.
constexpr double long_wait_seconds = 1000;

void collect_run_time_loops(const Node* node, std::set<const Node*>& seen, std::vector<const Node*>& loops) {
  if (!node->run_time || !seen.insert(node).second) return;
  if (node->kind == Node::Kind::repeat && node->count.kind != Count::Kind::fixed) loops.push_back(node);
  for (const Node* child : node->children) collect_run_time_loops(child, seen, loops);
}

std::string describe_binding(const Design& design, const std::vector<const Node*>& loops,
                             const Binding& binding) {
  std::vector<std::string> parts;
  for (const Node* loop : loops) {
    const std::size_t source = loop->count.source;
    std::string part;
    if (loop->count.kind == Count::Kind::input) {
      if (binding.inputs[source] == design.inputs[source].initial) continue;
      part = fmt::format("{} = {}", design.inputs[source].name, binding.inputs[source]);
    } else if (!binding.waits.empty() && binding.waits[source] > 0) {
      part = fmt::format("a wait of {} for {}", format_si(design.seconds(binding.waits[source]), "s"),
                         design.triggers[source].name);
    } else if (binding.passes[source] > 1) {
      part = fmt::format("{} passes before {}", binding.passes[source], design.triggers[source].name);
    }
    if (!part.empty() && std::ranges::find(parts, part) == parts.end()) parts.push_back(part);
  }
  return parts.empty() ? "" : "with " + join_words(parts);
}

}  // namespace

Speed speed_for(const Sensor& sensor, std::optional<double> shortest_period) {
  if (sensor.speeds.empty()) return std::nullopt;
  const double frequency = shortest_period ? 1 / *shortest_period : 0;
  const auto covers = [&](double speed) { return frequency <= speed * (1 + frequency_slack); };
  const auto found = std::ranges::find_if(sensor.speeds, covers);
  return found == sensor.speeds.end() ? sensor.speeds.back() : *found;
}

PixelClockMonitor::PixelClockMonitor(PinId pin) {
  filter.with(pin).subjects = mask_of(pin);
  wants_pairs = true;
}

std::optional<int> PixelClockMonitor::select(const EdgeContext& candidate, int& /*memory*/) const {
  return candidate.edge().rises() ? std::optional(0) : std::nullopt;
}

void PixelClockMonitor::check(const EdgePair& pair, LimitChecker& /*checker*/) {
  if (pair.previous == nullptr || pair.current == nullptr) return;
  shortest = std::min(shortest.value_or(pair.distance), pair.distance);
}

Variants::Variants(const load::PinModel& model, std::vector<const Mode*> modes)
    : model_(&model), modes_(std::move(modes)) {
  const Design& design = model.design();
  for (const Mode* mode : modes_) {
    std::set<const Node*> seen;
    collect_run_time_loops(design.startup, seen, loops_[mode]);
    collect_run_time_loops(mode->cycle, seen, loops_[mode]);
  }
  if (const auto pin = design.sensor ? design.find_pin(design.sensor->pixel_clock) : std::nullopt) {
    pixel_clock_ = std::make_unique<PixelClockMonitor>(*pin);
    pixel_walker_.emplace(model, *pixel_clock_);
  }
}

std::vector<const Variant*> Variants::covering(Ticks horizon) {
  const Design& design = model_->design();
  std::vector<const Variant*> chosen;
  std::set<const Variant*> seen;
  for (const Mode* mode : modes_) {
    std::vector<Binding> bindings{design.default_binding()};
    Binding least = bindings.front();
    Binding most = least;
    for (const Node* loop : loops_[mode]) {
      if (loop->count.kind == Count::Kind::trigger) {
        sweep_trigger(*mode, loop, horizon, bindings);
        continue;
      }
      sweep_input(*mode, loop, horizon, bindings);
      least.inputs[loop->count.source] = design.inputs[loop->count.source].least;
      most.inputs[loop->count.source] = design.inputs[loop->count.source].most;
    }
    bindings.insert(bindings.end(), {least, most});
    for (const Binding& binding : bindings) {
      const Variant* each = &variant(*mode, binding);
      if (seen.insert(each).second) chosen.push_back(each);
    }
  }
  return chosen;
}

// How many counts above its least a loop needs, until a monitor cannot see from one end of it to the other.
std::int64_t Variants::sweep_length(const Node* loop, Ticks horizon, std::int64_t least,
                                    std::int64_t choices) {
  const std::int64_t wanted =
      std::min(horizon / std::max<Ticks>(loop->body()->ticks, 1) + 3 - least, choices);
  if (wanted > most_passes_swept) cut_short_.insert(loop->count.origin);
  return std::min(wanted, most_passes_swept);
}

Diagnostics Variants::omissions() const {
  Diagnostics notes;
  for (const Span span : cut_short_) {
    notes.push_back(
        {.rule = "unverified",
         .severity = Severity::note,
         .message = fmt::format("this loop was checked at its {} least counts and its greatest; at some "
                                "between, the edges on its two sides still affect each other",
                                most_passes_swept + 1),
         .span = span,
         .help = "make each pass longer, or start the count higher"});
  }
  return notes;
}

void Variants::sweep_input(const Mode& mode, const Node* loop, Ticks horizon, std::vector<Binding>& out) {
  const Count& count = loop->count;
  const Input& input = model_->design().inputs[count.source];
  const auto with = [&](std::int64_t value) {
    Binding binding = model_->design().default_binding();
    binding.inputs[count.source] = value;
    return binding;
  };
  out.insert(out.end(), {with(input.least), with(input.most)});

  const std::int64_t shortest = count.sign > 0 ? input.least : input.most;
  const std::int64_t steps =
      sweep_length(loop, horizon, count.offset + count.sign * shortest, input.most - input.least);
  for (std::int64_t step = 1; step <= steps; ++step) {
    out.push_back(with(shortest + count.sign * step));
  }

  // An input that sets the pixel rate is at its worst where a slower table's longer times begin to apply.
  std::int64_t low = input.least;
  std::int64_t high = input.most;
  const Speed low_speed = variant(mode, with(low)).speed;
  if (variant(mode, with(high)).speed == low_speed) return;
  while (high - low > 1) {
    const std::int64_t middle = low + (high - low) / 2;
    (variant(mode, with(middle)).speed == low_speed ? low : high) = middle;
  }
  out.insert(out.end(), {with(low), with(high)});
}

void Variants::sweep_trigger(const Mode& mode, const Node* loop, Ticks horizon, std::vector<Binding>& out) {
  const Design& design = model_->design();
  Binding binding = design.default_binding();
  const std::int64_t most = 1 + sweep_length(loop, horizon, 1, std::numeric_limits<std::int64_t>::max());
  for (std::int64_t& passes = binding.passes[loop->count.source]; passes < most;) {
    ++passes;
    out.push_back(binding);
  }
  // A wait inside a long repeat may add up to more than can be counted.
  constexpr double most_ticks = 1e17;
  const double ticks =
      std::min(long_wait_seconds / design.seconds(1),
               most_ticks / static_cast<double>(std::max(mode.cycle->ticks, design.startup->ticks)));
  binding.waits.resize(design.triggers.size());
  binding.waits[loop->count.source] = static_cast<Ticks>(ticks);
  out.push_back(binding);
}

const Variant& Variants::variant(const Mode& mode, const Binding& binding) {
  const auto [entry, is_new] = variants_.try_emplace({&mode, binding});
  Variant& made = entry->second;
  if (!is_new) return made;
  const Design& design = model_->design();
  try {
    const Node* startup = bind_counts(graph_, design.with_markers(design.startup), binding);
    const Node* cycle = bind_counts(graph_, design.with_markers(mode.cycle), binding);

    made.scenario = {&mode,
                     startup,
                     cycle,
                     startup->ticks,
                     describe_binding(design, loops_[&mode], binding),
                     binding.inputs,
                     binding.is_waiting()};
    made.speed = speed_of(cycle, startup->levels_after(design.idle()), true);
    made.lead_speed = std::max(made.speed, speed_of(startup, design.idle(), false));
  } catch (DesignError& error) {
    error.diagnostic.span = mode.span;
    throw;
  }
  return made;
}

Speed Variants::speed_of(const Node* node, Levels entry, bool cyclic) {
  const Design& design = model_->design();
  if (!design.sensor || design.sensor->speeds.empty()) return std::nullopt;
  if (!pixel_walker_) return design.sensor->speeds.back();
  // Three cycles show the first, a steady one, and the cycle boundaries. Where three cannot be counted, one
  // must do.
  const bool again = cyclic && node->ticks < std::numeric_limits<Ticks>::max() / 4;
  node = graph_.repeat(node, again ? 3 : 1);
  const Walker::Outcome& played = pixel_walker_->play(node, pixel_walker_->at_rest(entry));
  EdgeSummary summary = played.summary;
  summary.append(pixel_walker_->flush(played.exit).summary);
  if (summary.entries.empty()) return speed_for(*design.sensor, std::nullopt);
  return speed_for(
      *design.sensor,
      design.seconds(std::ranges::min(summary.entries, {}, &EdgeSummary::Entry::distance).distance));
}

}  // namespace phic::checks
