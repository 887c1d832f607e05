#pragma once

#include <span>
#include <vector>

#include "compiler/budget.hpp"
#include "compiler/simulate/packet.hpp"
#include "sensors/structure.hpp"

namespace phic::simulate {

// The charge in each stage of a horizontal register, for each of its outputs. Stage 0 is the next one out.
class Stages {
 public:
  Stages(const Structure& structure, const Structure::Register& given, Budget& budget);

  // A row's first column goes to the stage `lead`. A buffer column sees what the nearest picture column does.
  void deposit(const Packet& row, std::int64_t lead);
  // Empties the register, and returns what lay in the picture's columns.
  std::vector<float> take_row(std::int64_t lead);

  std::span<const float> front() { return stage(0); }
  // Stage 0 is gone afterwards.
  void shift_forward();
  void shift_back();
  // Half of each stage's charge falls behind by one.
  void split();
  // The charge spreads evenly.
  void flood();
  void clear();

  bool empty() const { return charged_ == 0; }

 private:
  std::span<float> stage(std::int64_t index);

  const Structure& structure_;
  const Structure::Register& given_;
  Budget& budget_;
  std::int64_t length_;
  std::vector<float> ring_;
  std::int64_t head_ = 0;     // where stage 0 is in the ring
  std::int64_t charged_ = 0;  // the stages from here on are empty
};

}  // namespace phic::simulate
