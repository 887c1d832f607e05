#include "compiler/simulate/frame_grabber.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "compiler/charge/charge.hpp"
#include "compiler/charge/rests.hpp"
#include "compiler/design/block_plays.hpp"
#include "compiler/limits.hpp"
#include "compiler/simulate/edge_queue.hpp"
#include "compiler/simulate/sensor_model.hpp"

namespace phic::simulate {
namespace {

class FrameGrabber {
 public:
  FrameGrabber(const Design& design, const charge::SensorGraph& graph, const Claim& claim,
               const Raster& charge, Levels levels, const GrabOptions& options)
      : graph_(graph),
        progress_(options.progress),
        drifts_(claim.drift_scan),
        budget_(limits::simulation_steps + limits::simulation_steps_per_pixel * charge.width * charge.height),
        edges_(design, graph.all, levels),
        sensor_(graph, charge, levels, budget_) {
    const auto fields = static_cast<std::size_t>(std::max(claim.fields, graph.structure->rows_per_cell()));
    if (options.counts_every_clock) sensor_.count_every_clock();
    frame_readouts_ = may_flush(claim, *graph.structure) ? 2 * fields : fields;
  }

  void ignore_rests_over(double ticks) { sensor_.ignore_rests_over(ticks * edges_.duration(1)); }

  std::vector<GrabbedField> grab(const Node* cycle) {
    // In the dark, the edges that are delayed into the next cycle get there, and each rest is seen whole.
    play(cycle);
    play(cycle);
    sensor_.set_light(drifts_ ? SensorModel::Light::drifting : SensorModel::Light::on);
    // A drift scan may take a cycle for each cell.
    std::int64_t cycles = limits::simulation_cycles;
    for (const charge::SensorGraph::Section& each : graph_.sections) cycles += drifts_ ? each.cells : 0;
    for (; cycle_ < cycles && !done_; ++cycle_) {
      play(cycle);
      carries_charge_over_ = carries_charge_over_ || !sensor_.empty();
    }
    return settled_frame();
  }

  // A capture plays once. With no photodiodes, a rest of at least so many ticks is an exposure.
  std::vector<GrabbedField> grab_once(const Node* recording, double exposure) {
    sensor_.expose_after(exposure * edges_.duration(1));
    sensor_.set_light(drifts_ ? SensorModel::Light::drifting : SensorModel::Light::on);
    carries_charge_over_ = true;
    play(recording);
    return settled_frame();
  }

 private:
  std::vector<GrabbedField> settled_frame() {
    if (frame_starts_.empty()) return {};
    const std::size_t frame = frame_starts_.size() > 2 ? 1 : 0;
    frame_starts_.push_back(sensor_.readouts());
    const std::size_t first = frame_starts_[frame];
    std::vector<GrabbedField> fields(frame_starts_[frame + 1] - first,
                                     {std::vector<std::vector<GrabbedLine>>(graph_.registers.size())});
    for (std::size_t index = 0; index < graph_.registers.size(); ++index) {
      for (GrabbedLine& line : sensor_.take_lines(index)) {
        const std::size_t readout = line.origin.readout;
        if (readout >= first && readout - first < fields.size())
          fields[readout - first].registers[index].push_back(std::move(line));
      }
    }
    return fields;
  }

  void play(const Node* node) {
    if (done_) return;
    budget_.spend(1);
    if (node->kind == Node::Kind::step || (node->moves(edges_.sent()) & graph_.all) == 0) {
      edges_.send(node->levels_after(edges_.sent()));
      budget_.spend(std::ssize(edges_.pending()));
      edges_.advance(node->ticks, sensor_);
      while (sensor_.readouts() > readouts_) count_readout();
      if (sensor_.rows_out() > rows_reported_) report_progress();
    } else if (node->kind == Node::Kind::repeat) {
      play_passes(node);
    } else {
      for (const Node* child : node->children) play(child);
    }
  }

  // Two passes that move no charge, and leave the same edges on their way, show that no pass will.
  void play_passes(const Node* node) {
    std::optional<std::vector<EdgeQueue::Change>> after_quiet_pass;
    for (std::int64_t left = node->count.times - 1; left >= 0 && !done_; --left) {
      const std::int64_t transfers = sensor_.transfers();
      play(node->body());
      if (sensor_.transfers() != transfers) {
        after_quiet_pass.reset();
      } else if (after_quiet_pass != edges_.pending()) {
        after_quiet_pass = edges_.pending();
      } else {
        if ((node->body()->moves(edges_.sent()) & sensor_.resting_pins()) == 0)
          sensor_.wait(edges_.duration(left * node->body()->ticks));
        return;
      }
    }
  }

  // The first frame will do if it leaves nothing behind. Otherwise the second is the one that a real camera
  // would show, and its last lines are out by the end of the third.
  void count_readout() {
    const std::size_t readout = readouts_++;
    if (!frame_starts_.empty() && cycle_ == frame_cycle_ && readout - frame_starts_.back() < frame_readouts_)
      return;
    frame_starts_.push_back(readout);
    frame_cycle_ = cycle_;
    const std::size_t frames_over = frame_starts_.size() - 1;
    const std::size_t frames_wanted = carries_charge_over_ && frame_readouts_ > 1 ? 2 : 1;
    done_ = frames_over > 2 || (frames_over >= frames_wanted && sensor_.was_empty_at_readout());
  }

  // How many frames it will take is not known, so each takes the share three quarters of the way on.
  void report_progress() {
    rows_reported_ = sensor_.rows_out();
    const double frames =
        static_cast<double>(rows_reported_) / static_cast<double>(graph_.structure->rows.picture);
    if (progress_) progress_(1 - std::pow(0.25, frames));
  }

  const charge::SensorGraph& graph_;
  const std::function<void(double)>& progress_;
  bool drifts_;
  std::int64_t rows_reported_ = 0;
  Budget budget_;
  EdgeQueue edges_;
  SensorModel sensor_;
  std::size_t frame_readouts_ = 1;
  std::int64_t cycle_ = 0;
  std::int64_t frame_cycle_ = 0;
  std::size_t readouts_ = 0;
  std::vector<std::size_t> frame_starts_;  // the first readout of each frame
  bool carries_charge_over_ = false;       // a cycle has left charge for the next
  bool done_ = false;
};

}  // namespace

bool may_flush(const Claim& claim, const Structure& structure) {
  return claim.sweep || structure.registers.front().on_chip;
}

std::vector<GrabbedField> grab_frame(const Design& design, const charge::SensorGraph& graph, const Mode& mode,
                                     const Binding& binding, const Raster& charge,
                                     const GrabOptions& options) {
  Graph nodes;
  const Node* cycle = bind_counts(nodes, mode.cycle, binding);
  const Levels settled = design.recording ? design.idle() : cycle->levels_after(levels_after_startup(design));
  FrameGrabber grabber(design, graph, mode.claim, charge, settled, options);
  // Only a shutter tells an exposure from idle time, so here the rules are asked which rest is meant.
  std::optional<double> exposure;
  if (graph.lit != 0 && !mode.claim.drift_scan)
    exposure = charge::longest_exposure(design, graph, mode, binding);
  if (exposure) grabber.ignore_rests_over(1.5 * *exposure / design.tick.to_double());
  if (!design.recording) return grabber.grab(cycle);
  if (exposure || graph.lit == 0 || mode.claim.drift_scan)
    return grabber.grab_once(cycle, 0.99 * exposure.value_or(0) / design.tick.to_double());
  charge::Rests rests(design, graph, cycle, settled);
  const charge::Rests::Summary& whole = rests.of(cycle, settled);
  return grabber.grab_once(cycle, 0.99 * static_cast<double>(std::max(whole.head, whole.inner)));
}

}  // namespace phic::simulate
