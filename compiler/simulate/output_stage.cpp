#include "compiler/simulate/output_stage.hpp"

#include <algorithm>
#include <utility>

namespace phic::simulate {
namespace {

// Each reset leaves the node at another level, and the open gate feeds through. Double sampling takes both
// away if it is timed rightly. Their sizes are not known, so these only make a fault visible.
constexpr unsigned reset_noise_levels = 31;
constexpr unsigned reset_noise_stride = 12;
constexpr float reset_feedthrough = -64;

}  // namespace

OutputStage::OutputStage(const charge::SensorGraph& graph, std::size_t index)
    : columns_(graph.structure->columns.picture),
      has_reset_gate_(graph.registers[index].reset != 0),
      is_sampled_(graph.samples(Sample::Kind::video)),
      is_double_sampled_(is_sampled_ && has_reset_gate_ && graph.samples(Sample::Kind::reset)),
      wells_(graph.structure->registers[index].outputs.size()),
      nodes_(wells_),
      reset_samples_(wells_) {}

void OutputStage::begin_line(const Packet& row, std::int64_t lead, bool joins, bool disturbed) {
  if (!grabbing_ || !joins) lines_.emplace_back();
  forget_entries();
  GrabbedLine& line = lines_.back();
  line = {.origin = row.origin,
          .rows = line.rows + row.rows,
          .start = clocks_,
          .lead = lead,
          .disturbed = line.disturbed || disturbed};
  grabbing_ = true;
}

Packet::Origin OutputStage::cancel_line() {
  const Packet::Origin origin = lines_.back().origin;
  forget_entries();
  lines_.pop_back();
  grabbing_ = false;
  return origin;
}

// The latest line starts afresh. What is still in the summing well is too late for the line before.
void OutputStage::forget_entries() {
  in_well_.clear();
  std::erase_if(on_node_, [&](const Entry& each) { return each.line + 1 == lines_.size(); });
}

void OutputStage::receive(std::span<const float> pixels) {
  for (std::size_t output = 0; output < pixels.size(); ++output) {
    wells_[output] += pixels[output];
    well_charged_ = well_charged_ || pixels[output] != 0;
  }
  ++clocks_;
  if (!grabbing_) return;
  GrabbedLine& line = lines_.back();
  if (line.video.empty()) line.video.reserve(static_cast<std::size_t>(line.lead + columns_) * pixels.size());
  in_well_.push_back({lines_.size() - 1, line.ends_sum.size()});
  line.video.resize(line.video.size() + pixels.size());
  line.ends_sum.push_back(false);
  grabbing_ = line.columns() < columns_;
}

// A sensor with no reset gate clears its node by itself.
void OutputStage::deliver() {
  for (std::size_t output = 0; output < nodes_.size(); ++output) {
    const float arrived = std::exchange(wells_[output], 0.0F);
    nodes_[output] = resetting_ ? 0 : arrived + (has_reset_gate_ ? nodes_[output] : 0);
  }
  well_charged_ = false;
  std::swap(on_node_, in_well_);
  in_well_.clear();
  awaits_sample_ = is_sampled_ && !on_node_.empty();
  if (!is_sampled_) record(0);
  if (!resetting_ && has_reset_gate_) return;
  for (const Entry& each : on_node_) lines_[each.line].ends_sum[each.clock] = true;
}

void OutputStage::set_reset(bool high) {
  if (std::exchange(resetting_, high) || !high) return;
  ++resets_;
  std::ranges::fill(nodes_, 0.0F);
  for (const Entry& each : on_node_) lines_[each.line].ends_sum[each.clock] = true;
  on_node_.clear();
  awaits_sample_ = false;
}

float OutputStage::empty_level() const {
  return resetting_ ? reset_feedthrough
                    : static_cast<float>(resets_ * reset_noise_stride % reset_noise_levels);
}

void OutputStage::sample_reset() {
  if (!is_double_sampled_) return;
  for (std::size_t output = 0; output < nodes_.size(); ++output)
    reset_samples_[output] = empty_level() + nodes_[output];
}

// Of several samples, the grabber keeps the first after the pixel's arrival.
void OutputStage::sample_video() {
  if (std::exchange(awaits_sample_, false)) record(is_double_sampled_ ? empty_level() : 0);
}

void OutputStage::record(float offset) {
  for (const Entry& each : on_node_) {
    for (std::size_t output = 0; output < nodes_.size(); ++output) {
      lines_[each.line].video[each.clock * nodes_.size() + output] =
          nodes_[output] + (offset - reset_samples_[output]);
    }
  }
}

}  // namespace phic::simulate
