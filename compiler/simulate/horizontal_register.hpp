#pragma once

#include <deque>
#include <optional>

#include "compiler/simulate/packet.hpp"
#include "sensors/old_structure.hpp"

namespace phic::simulate {

// What a frame grabber records after a row has dropped in.
struct GrabbedLine {
  struct Sample {
    float charge = 0;       // on the output node
    bool ends_sum = false;  // a reset came next
  };

  Packet::Origin origin;
  std::int64_t rows = 0;
  std::vector<Sample> samples;  // one for each picture column that came out before the next row
  std::int64_t start = 0;       // the pixel clocks counted before it
  std::vector<Sample> lead_in;  // what came out before the first of `samples`
  bool disturbed = false;       // the register moved while the row dropped in
};

// A horizontal register, its output node, and the frame grabber behind that.
class HorizontalRegister {
 public:
  explicit HorizontalRegister(const OldStructure::Extent& columns);

  // A row takes until end_entry() to drop in. `ahead` is 1 while charge runs on past the entry phase.
  void begin_entry(Packet packet);
  void end_entry(std::int64_t ahead);
  // The row that has dropped in, for the next register.
  Packet take_row(std::int64_t ahead);

  void advance(std::int64_t ahead);
  void put_out_pixel(bool resetting);
  void reset();

  bool idle() const { return charged_ == 0 && !grabbing_ && !entering_; }
  std::vector<GrabbedLine> lines;

 private:
  void deposit(const Packet& packet, std::int64_t ahead);

  OldStructure::Extent columns_;
  std::deque<float> stages_;  // from the next one out
  std::int64_t charged_ = 0;  // those from here on are empty
  std::optional<Packet> entering_;
  int moves_while_entering_ = 0;
  float node_ = 0;
  std::int64_t clocks_ = 0;  // calls of put_out_pixel()
  bool grabbing_ = false;
  bool advanced_ = false;    // since the last line began
  std::int64_t column_ = 0;  // that the grabber expects next
};

}  // namespace phic::simulate
