#pragma once

#include <compare>
#include <map>
#include <vector>

#include "compiler/clone/tick_steps.hpp"

namespace phic::clone {

// A piece of a design, as a person would write it. Its children are indices into Pieces::all.
struct Piece {
  enum class Kind { chart, repeat, list, together };
  using Row = std::vector<std::pair<Ticks, Level>>;

  Kind kind = Kind::chart;
  Ticks ticks = 0;
  std::map<PinId, Row> rows;  // of a chart; with none, it is a hold
  std::vector<std::size_t> children;
  std::int64_t times = 1;

  auto operator<=>(const Piece&) const = default;
};

// Takes a waveform apart into charts, repeats and lanes:
//
//   1. Repeats in which the slow pins move come first. These are the lines.
//   2. In what is left, and in each line, the slow pins and the fast ones become the two lanes of a
//   `together`.
//   3. The repeats of the fast lane are the pixels, and anything without a repeat is a chart.
class Pieces {
 public:
  explicit Pieces(const TickSteps& steps) : steps_(steps) {}

  // For ticks [from, to) of these pins. It sets those of `forced` at its start, even if they make no edge
  // there. Throws a UsageError if the waveform is too irregular for a design.
  std::size_t add(Ticks from, Ticks to, PinMask pins, PinMask forced);
  // Where a person would begin the cycle that the range holds: with the line after the longest run of lines.
  Ticks natural_start(Ticks from, Ticks to, PinMask pins) const;

  std::vector<Piece> all;   // equal pieces are one, and children come before their parents
  std::size_t entries = 0;  // in all their rows and lists

 private:
  struct Range {
    Ticks from = 0;
    Ticks to = 0;
  };
  struct Run : Range {
    Ticks period = 0;
  };

  std::size_t keep(Piece piece);
  std::size_t add_chart(Range range, PinMask pins, PinMask forced);
  std::size_t add_lanes(Range range, PinMask pins, PinMask slow, PinMask forced);
  std::size_t add_runs(Range range, const std::vector<Run>& runs, PinMask pins, PinMask forced);
  PinMask slow_pins(Range range, PinMask pins) const;
  std::vector<Run> find_runs(Range range, PinMask pins, PinMask slow) const;
  Run aligned(Run run, Range room, PinMask pins, PinMask slow) const;
  Ticks edge_after_longest_rest(Range range, PinMask pins) const;
  PinMask edges_at(Ticks tick, PinMask pins) const;

  const TickSteps& steps_;
  std::map<Piece, std::size_t> known_;
  std::size_t depth_ = 0;
  std::size_t visited_ = 0;
};

}  // namespace phic::clone
