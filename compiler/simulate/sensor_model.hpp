#pragma once

#include "compiler/simulate/horizontal_register.hpp"
#include "compiler/simulate/raster.hpp"
#include "compiler/simulate/vertical_register.hpp"

namespace phic::simulate {

// A sensor whose every pixel really moves, edge by edge. It shares no reasoning with compiler/charge/, so
// each can be tested against the other. Every readout finds the same charge, whatever the exposure.
class SensorModel {
 public:
  SensorModel(const charge::Electrodes& electrodes, const Raster& charge, Levels levels, Budget& budget);

  void drive(Levels levels);
  // For a stretch of waveform that can move no charge.
  void skip_to(Levels levels);

  // From now on, no pixel clock is passed over while a row is still to come.
  void count_every_clock() { counts_clocks_ = true; }
  bool counting() const { return counts_clocks_ && !empty(); }

  Levels levels() const { return levels_; }
  bool horizontally_idle() const;
  bool empty() const { return vertical_.empty() && horizontally_idle(); }
  // Grows whenever charge moves.
  std::int64_t transfers() const { return transfers_; }
  std::size_t readouts() const { return readouts_; }
  // The rows that have left the vertical register.
  std::int64_t rows_out() const { return rows_out_; }
  bool was_empty_at_readout() const { return was_empty_at_readout_; }
  std::vector<GrabbedLine> take_lines(std::size_t output) { return std::move(horizontal_[output].lines); }

 private:
  void clock_horizontally(PinMask high);
  void read_photodiodes(unsigned gates, PinMask high);
  void feed_register(std::size_t index, PinMask high);
  std::int64_t ahead() const { return on_other_phase_ && electrodes_.structure->entry_phase_is_last ? 1 : 0; }

  const charge::Electrodes& electrodes_;
  const Raster& charge_;
  Budget& budget_;
  Levels levels_;
  PinMask high_ = 0;
  bool counts_clocks_ = false;
  bool on_other_phase_ = false;
  VerticalRegister vertical_;
  std::vector<std::vector<Packet>> under_gates_;
  std::vector<HorizontalRegister> horizontal_;
  unsigned emptied_ = 0;  // the read gates that were pulsed since a row last left the vertical register
  std::size_t readouts_ = 0;
  bool was_empty_at_readout_ = true;
  std::int64_t rows_out_ = 0;
  std::int64_t transfers_ = 0;
};

}  // namespace phic::simulate
