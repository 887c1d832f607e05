#include "compiler/simulate/frame_grabber.hpp"

#include <cmath>

#include "compiler/design/block_plays.hpp"
#include "compiler/limits.hpp"
#include "compiler/simulate/sensor_model.hpp"
#include "compiler/waveform/fold.hpp"

namespace phic::simulate {
namespace {

class FrameGrabber {
 public:
  FrameGrabber(const charge::Electrodes& electrodes, const Claim& claim, const Raster& charge, Levels levels,
               const GrabOptions& options)
      : electrodes_(electrodes),
        progress_(options.progress),
        budget_(limits::simulation_steps + limits::simulation_steps_per_pixel * charge.width * charge.height),
        sensor_(electrodes, charge, levels, budget_) {
    const auto fields = static_cast<std::size_t>(std::max(claim.fields, electrodes.rows_per_cell()));
    if (options.counts_every_clock) sensor_.count_every_clock();
    frame_readouts_ = claim.sweep ? 2 * fields : fields;
  }

  std::vector<GrabbedField> grab(const Node* cycle) {
    for (; cycle_ < limits::simulation_cycles && !done_; ++cycle_) {
      play(cycle);
      carries_charge_over_ = carries_charge_over_ || !sensor_.empty();
    }
    frame_starts_.push_back(sensor_.readouts());
    if (frame_starts_.size() == 1) return {};
    const std::size_t frame = frame_starts_.size() > 3 ? 1 : 0;
    const std::size_t first = frame_starts_[frame];
    const std::size_t outputs = electrodes_.gates.size();
    std::vector<GrabbedField> fields(frame_starts_[frame + 1] - first,
                                     {std::vector<std::vector<GrabbedLine>>(outputs)});
    for (std::size_t output = 0; output < outputs; ++output) {
      for (GrabbedLine& line : sensor_.take_lines(output)) {
        const std::size_t readout = line.origin.readout;
        if (readout >= first && readout - first < fields.size())
          fields[readout - first].outputs[output].push_back(std::move(line));
      }
    }
    return fields;
  }

 private:
  void play(const Node* node) {
    budget_.spend(1);
    if (done_) return;
    if (node->kind == Node::Kind::step) {
      sensor_.drive(node->levels_after(sensor_.levels()));
      if (sensor_.readouts() > readouts_) count_readout();
      if (sensor_.rows_out() > rows_reported_) report_progress();
    } else if (node->kind == Node::Kind::repeat) {
      play_passes(node);
    } else if (!skip(node)) {
      for (const Node* child : node->children) play(child);
    }
  }

  // From the second pass on, one that moves no charge shows that none will.
  void play_passes(const Node* node) {
    for (std::int64_t pass = 0; pass < node->count.times && !done_ && !skip(node); ++pass) {
      const std::int64_t transfers = sensor_.transfers();
      play(node->body());
      if (pass > 0 && sensor_.transfers() == transfers) return;
    }
  }

  bool skip(const Node* node) {
    const PinMask moves = node->moves(sensor_.levels()) & electrodes_.all();
    if (moves == 0) return true;
    if (!sensor_.horizontally_idle() || sensor_.counting()) return false;
    if ((moves & electrodes_.vertical) != 0 &&
        (!sensor_.empty() || may_read_(node) || electrodes_.reading(sensor_.levels()) != 0))
      return false;
    sensor_.skip_to(node->levels_after(sensor_.levels()));
    return true;
  }

  bool sets_read_level(const Node* node) const {
    return std::ranges::any_of(node->settings, [&](const Setting& each) {
      return (electrodes_.read_at.at(each.level) & mask_of(each.pin)) != 0;
    });
  }

  // The first frame will do if it leaves nothing behind. Otherwise the second is the one that a real camera
  // would show, and its last lines are out by the end of the third.
  void count_readout() {
    const std::size_t readout = readouts_++;
    if (!frame_starts_.empty() && cycle_ == frame_cycle_ && readout - frame_starts_.back() < frame_readouts_)
      return;
    frame_starts_.push_back(readout);
    frame_cycle_ = cycle_;
    done_ = frame_starts_.size() > 3 ||
            (frame_starts_.size() > 1 && sensor_.was_empty_at_readout() && !carries_charge_over_);
  }

  // How many frames it will take is not known, so each takes the share three quarters of the way on.
  void report_progress() {
    rows_reported_ = sensor_.rows_out();
    const double frames =
        static_cast<double>(rows_reported_) / static_cast<double>(electrodes_.structure->rows.picture);
    if (progress_) progress_(1 - std::pow(0.25, frames));
  }

  const charge::Electrodes& electrodes_;
  const std::function<void(double)>& progress_;
  std::int64_t rows_reported_ = 0;
  Budget budget_;
  SensorModel sensor_;
  std::size_t frame_readouts_ = 1;
  Fold<bool> may_read_{[this](const Node* node, const std::vector<bool>& children) {
    return sets_read_level(node) || std::ranges::count(children, true) > 0;
  }};
  int cycle_ = 0;
  int frame_cycle_ = 0;
  std::size_t readouts_ = 0;
  std::vector<std::size_t> frame_starts_;  // the first readout of each frame
  bool carries_charge_over_ = false;       // a cycle has left charge for the next
  bool done_ = false;
};

}  // namespace

std::vector<GrabbedField> grab_frame(const Design& design, const charge::Electrodes& electrodes,
                                     const Mode& mode, const Binding& binding, const Raster& charge,
                                     const GrabOptions& options) {
  Graph graph;
  const Node* cycle = bind_counts(graph, mode.cycle, binding);
  const Levels settled = cycle->levels_after(levels_after_startup(design));
  return FrameGrabber(electrodes, mode.claim, charge, settled, options).grab(cycle);
}

}  // namespace phic::simulate
