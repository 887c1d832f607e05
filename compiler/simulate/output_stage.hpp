#pragma once

#include <span>
#include <vector>

#include "compiler/charge/sensor_graph.hpp"
#include "compiler/simulate/grabbed_line.hpp"

namespace phic::simulate {

// The summing wells and output nodes of one register, and the frame grabber behind them.
class OutputStage {
 public:
  OutputStage(const charge::SensorGraph& graph, std::size_t index);

  // A row has dropped in. It joins the line before, if no pixel clock has come between them.
  void begin_line(const Packet& row, std::int64_t lead, bool joins, bool disturbed);
  // The line's row has gone on to another register. Returns where it came from.
  Packet::Origin cancel_line();

  // A pixel for each output leaves the register.
  void receive(std::span<const float> pixels);
  // What has left the register reaches the nodes.
  void deliver();
  void set_reset(bool high);
  void sample_reset();
  void sample_video();

  bool is_grabbing() const { return grabbing_; }
  bool idle() const { return !grabbing_ && !well_charged_ && in_well_.empty() && !awaits_sample_; }
  std::vector<GrabbedLine> take_lines() { return std::move(lines_); }

 private:
  struct Entry {
    std::size_t line = 0;
    std::size_t clock = 0;
  };

  void forget_entries();
  void record(float offset);
  float empty_level() const;

  std::int64_t columns_;
  bool has_reset_gate_;
  bool is_sampled_;
  bool is_double_sampled_;
  std::vector<float> wells_;
  std::vector<float> nodes_;
  std::vector<float> reset_samples_;
  std::vector<Entry> in_well_;
  std::vector<Entry> on_node_;  // of the pixels that arrived last
  bool well_charged_ = false;
  bool awaits_sample_ = false;
  bool resetting_ = false;
  unsigned resets_ = 0;
  std::int64_t clocks_ = 0;  // calls of receive()
  bool grabbing_ = false;
  std::vector<GrabbedLine> lines_;
};

}  // namespace phic::simulate
