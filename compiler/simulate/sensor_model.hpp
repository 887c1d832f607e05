#pragma once

#include <cmath>
#include <vector>

#include "compiler/simulate/horizontal_register.hpp"
#include "compiler/simulate/photosites.hpp"
#include "compiler/simulate/raster.hpp"
#include "compiler/simulate/vertical_register.hpp"

namespace phic::simulate {

// A sensor whose every pixel really moves, edge by edge. It shares no reasoning with compiler/charge/, so
// each can be tested against the other. Every readout finds the same charge, whatever the exposure.
class SensorModel {
 public:
  enum class Light {
    off,
    on,
    // The scene moves with the charge, so each packet gathers one row of it: that is one readout's worth.
    drifting,
  };

  SensorModel(const charge::SensorGraph& graph, const Raster& charge, Levels levels, Budget& budget);

  // With no photodiodes, an exposure is a rest as long as the longest that was seen in the dark.
  void set_light(Light light) { light_ = light; }
  void expose_after(double rest) { longest_rest_ = rest; }
  // Longer rests are idle time before a flush.
  void ignore_rests_over(double time) { idle_rest_ = time; }
  void wait(double time) { rest_ += time; }
  void drive(Levels levels);

  // From now on, no pixel clock is passed over while a row is still to come.
  void count_every_clock() { counts_clocks_ = true; }

  Levels levels() const { return levels_; }
  // The pins whose edges end a rest.
  PinMask resting_pins() const { return photosites_.pins(); }
  bool empty() const;
  // Grows whenever charge moves.
  std::int64_t transfers() const { return transfers_; }
  std::size_t readouts() const { return readouts_; }
  // The rows that have left the vertical register.
  std::int64_t rows_out() const { return rows_out_; }
  bool was_empty_at_readout() const { return was_empty_at_readout_; }
  std::vector<GrabbedLine> take_lines(std::size_t index) { return horizontal_[index].output.take_lines(); }

 private:
  void take_samples(Levels before);
  void end_rest(PinMask was_high);
  void follow_read_gates(PinMask was_high);
  void read_photodiodes(const charge::SensorGraph::ReadGate& gate);
  bool is_lit() const;
  bool begin_readout();
  // The pin that is high while a row drops into a register.
  PinMask exit_of(const charge::SensorGraph::Register& pins) const;
  Packet take_from_source(const charge::SensorGraph::Register& pins);
  void feed_register(std::size_t index);

  const charge::SensorGraph& graph_;
  Photosites photosites_;
  Levels levels_;
  PinMask high_;
  PinMask switching_;  // the pins that bear on anything before the horizontal registers
  Light light_ = Light::off;
  bool counts_clocks_ = false;
  VerticalRegister vertical_;
  std::vector<std::vector<Packet>> under_gates_;
  std::vector<HorizontalRegister> horizontal_;
  double rest_ = 0;
  double longest_rest_ = 0;
  double idle_rest_ = HUGE_VAL;
  std::int64_t transfers_at_read_ = -1;
  unsigned open_gates_;
  unsigned drained_gates_ = 0;  // of the open ones: the drain has been open too
  unsigned rows_read_ = 0;      // of a cell, since a row last left the vertical register
  std::size_t readouts_ = 0;
  bool was_empty_at_readout_ = true;
  std::int64_t rows_out_ = 0;
  std::int64_t transfers_ = 0;
};

}  // namespace phic::simulate
