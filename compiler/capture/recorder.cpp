#include "compiler/capture/recorder.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "compiler/waveform/fold.hpp"

namespace phic::capture {
namespace {

// Short lists cost less to follow than one long one.
const Node* as_tree(Graph& graph, std::vector<const Node*> parts) {
  while (parts.size() > limits::chunk_parts) {
    std::vector<const Node*> groups;
    for (auto first = parts.begin(); first != parts.end();) {
      const auto last = first + std::min<std::ptrdiff_t>(limits::chunk_parts, parts.end() - first);
      groups.push_back(graph.sequence({std::exchange(first, last), last}));
    }
    parts = std::move(groups);
  }
  return graph.sequence(parts);
}

}  // namespace

void Recorder::add(const Step& step, const Jitter& jitter) {
  const Step seen{step.from, step.to, step.levels.only(pins_)};
  if (!first_) first_ = seen;
  end_ = step.to;
  if (jitter.size != jitter_.size || jitter.period != jitter_.period) choose_merged_pins(jitter);
  if (const std::optional<MergedStep> merged = merger_.add(seen, jitter.size, merged_pins_))
    add_merged(*merged, 2 * jitter.size);
}

// Edges that are a sample apart may be meant to be, unless that is little for their clock or their ramps.
void Recorder::choose_merged_pins(const Jitter& jitter) {
  constexpr Ticks finest_share = 16;
  jitter_ = jitter;
  const double window = time_.seconds(jitter.size);
  merged_pins_ = jitter.size <= jitter.period / finest_share ? jitter.fast : 0;
  for (PinId pin = 0; pin < board_.pin_count(); ++pin) {
    const std::optional<Stated>& ramp = board_.pins[pin].edges[0][1].time;
    if (window > 2.5 * time_.sample_uncertainty || (ramp && ramp->value.nominal() > 4 * window))
      merged_pins_ |= mask_of(pin);
  }
}

void Recorder::add_merged(const MergedStep& step, Ticks tolerance) {
  is_exact_ = is_exact_ && tolerance == 0;
  loops_.add(step_node(graph_, classes_.add(step, tolerance), board_.pins));
}

bool Recorder::is_full() const {
  return loops_.size() > limits::recorded_parts || graph_.size() > limits::step_classes;
}

Design Recorder::finish(PinMask known) {
  if (const std::optional<MergedStep> last = merger_.flush()) add_merged(*last, 0);
  // A mean lies between two ticks. Rests are counted up to 2^47 ticks.
  const auto length = static_cast<double>(end_ - first_->from);
  const double scale = std::min(is_exact_ ? 1.0 : 1024.0, std::exp2(std::floor(std::log2(0x1p47 / length))));
  std::unordered_map<const Node*, double> means;
  for (const StepClasses::Class& each : classes_.all()) means[each.node] = each.mean();

  Design design = board_;
  design.graph = {};
  Graph& graph = design.graph;
  Fold<const Node*> scaled([&](const Node* node, const std::vector<const Node*>& children) {
    if (node->kind == Node::Kind::sequence) return graph.sequence(children);
    if (node->kind == Node::Kind::repeat) return graph.repeat(children.front(), node->count.times);
    const double ticks = means.contains(node) ? means[node] : static_cast<double>(node->ticks);
    return graph.step(std::max<Ticks>(std::llround(ticks * scale), 1), node->settings);
  });
  std::vector<const Node*> parts = loops_.finish();
  for (const Node*& part : parts) part = scaled(part);

  constexpr double fine = 1e24;  // parts of a second, in which any tick is near enough a whole number
  design.tick =
      Rational::fraction(std::max<Int128>(static_cast<Int128>(std::round(time_.tick / scale * fine)), 1),
                         Int128{1'000'000'000'000} * 1'000'000'000'000);
  // The time before the stretch is a start-up block in which nothing happens, if it can be counted.
  const double before = static_cast<double>(first_->from) * scale;
  const bool counts_start = before < limits::longest_capture_ticks;
  design.startup = graph.step(counts_start ? std::llround(before) : 0);
  design.recording = {.origin = counts_start ? time_.origin : time_.time_of(first_->from),
                      .sample_period = time_.sample_uncertainty,
                      .known = known};
  design.modes = {{.name = "capture", .cycle = as_tree(graph, std::move(parts)), .span = board_.sensor_span}};
  for (PinId pin = 0; pin < design.pin_count(); ++pin) design.pins[pin].idle = first_->levels[pin];
  design.units.clear();
  design.inputs.clear();
  design.triggers.clear();
  design.blocks.clear();
  design.repeats.clear();
  design.marked_copies.clear();
  return design;
}

}  // namespace phic::capture
