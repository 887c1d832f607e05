#pragma once

#include <optional>

#include "compiler/charge/sensor_graph.hpp"
#include "compiler/simulate/output_stage.hpp"
#include "compiler/simulate/stages.hpp"
#include "compiler/simulate/well.hpp"

namespace phic::simulate {

// How a horizontal register takes rows in, and how its clocks move them to the outputs.
class HorizontalRegister {
 public:
  HorizontalRegister(const charge::SensorGraph& graph, std::size_t index, Levels levels, Budget& budget);

  // Returns whether it was a pixel clock, or part of one.
  bool drive(Levels levels, PinMask high);

  // A row takes until end_entry() to drop in.
  void begin_entry(Packet packet);
  void end_entry();
  void cancel_entry() { entering_.reset(); }
  // Whether the output shows its element, if the chip clocks the register.
  bool is_valid() const { return was_valid_; }
  bool is_entering() const { return entering_.has_value(); }
  // Whether an entry phase is high, and so would keep a row from the next register.
  bool holds_row(PinMask high) const;
  // The row that has dropped in, for the next register.
  Packet take_row();

  bool idle() const { return stages_.empty() && !entering_ && output.idle(); }

  OutputStage output;

 private:
  bool clock_two_phases();
  bool clock_wells(PinMask was_high);
  bool clock_on_chip(Levels levels, PinMask was_high);
  void shift_out();
  void smear_entering_row();

  bool is_high(std::int64_t electrode) const;
  // Empty if the electrode is low. All of one cell, if every phase is high.
  std::optional<Well> well_at(std::int64_t electrode) const;
  std::optional<Well> entry_well() const;
  void move_to(Well well);
  // How many stages lie before the first column of a row that drops in now.
  std::int64_t lead() const;

  const charge::SensorGraph::Register& pins_;
  const Structure::Register& given_;
  std::int64_t columns_before_;
  std::int64_t phases_;
  Stages stages_;
  PinMask high_;
  bool was_valid_ = true;
  bool on_last_phase_ = false;  // with two phases
  // With more: where the charge of stage 0 lies, counted from its first phase towards the output.
  Well well_;
  std::int64_t falls_ = 0;  // of an on-chip clock, since the last element
  std::optional<Packet> entering_;
  int moves_while_entering_ = 0;
  bool advanced_ = false;  // since the last line began
};

}  // namespace phic::simulate
