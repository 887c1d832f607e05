#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/design/board.hpp"
#include "compiler/design/claim.hpp"
#include "compiler/waveform/bind.hpp"
#include "dsl/rational.hpp"
#include "sensors/sensor.hpp"

namespace phic {
inline namespace design {

// The logic lines at one tick: each Line::bit holds that line's value.
using Word = std::uint64_t;

struct Input {
  std::string name;
  std::int64_t least = 0;
  std::int64_t most = 0;
  std::int64_t initial = 0;
  Span span;
};

struct Trigger {
  std::string name;
  Span span;
};

struct Mode {
  std::string name;
  const Node* cycle = nullptr;  // at least one tick long for every value of the inputs
  Claim claim;
  Span span;
};

// A chart or sequence that takes no parameters, or one call of one that does: "line(true)".
struct Block {
  std::string name;
  const Node* node = nullptr;
  Span span;
};

// `sample video on SHD rises;`
struct Sample {
  enum class Kind { reset, video, line, frame };

  Kind kind = Kind::video;
  PinId pin = 0;
  bool rises = true;  // the pin leaves its lowest level; or else, comes back to it
  Span span;
};

// A `repeat` as written, for a finding to point at. Equal repeats are one node, so a node may have several.
struct RepeatSite {
  const Node* node = nullptr;
  Span span;
};

struct TimeUnit {
  std::string name;
  Rational seconds;
};

struct Waiver {
  std::string rule;
  std::string pin;
  std::string reason;
  Span span;
};

// `probes { H1 = "CH1"; }`: what a capture calls a line, a pin or a rail, as in --map.
struct ProbeName {
  std::string subject;
  std::string name;
};

// Of a design that was made from a capture: its one mode plays once, and is cut off at both ends.
struct Recording {
  double origin = 0;             // the capture's own time at tick 0
  double sample_period = 0;      // seconds
  PinMask known = 0;             // the other pins stay at their lowest level
  std::optional<Ticks> cycle;    // of the mode that was recorded, if the capture holds two
  bool holds_any_cycle = false;  // it holds two whatever the inputs are
};

// Everything that a design says, with names resolved and arithmetic done.
struct Design {
  std::optional<Sensor> sensor;
  Span sensor_span;
  std::optional<Stated> coded_bias;   // the exact value of the package's code, for Sensor::bias_code's pin
  std::optional<Stated> temperature;  // °C; a range is its middle with a tolerance

  Rational tick;  // seconds; zero in a board that is only checked against a capture
  Span clock_span;
  std::vector<TimeUnit> units;

  std::vector<Rail> rails;
  std::vector<Pin> pins;
  std::vector<Driver> drivers;
  std::vector<Line> lines;  // in order of bit

  std::vector<Input> inputs;
  std::vector<Trigger> triggers;
  Graph graph;
  const Node* startup = nullptr;  // plays once after reset; never null, but may be empty; reads no input
  std::vector<Mode> modes;
  std::vector<Block> blocks;
  std::vector<RepeatSite> repeats;
  std::vector<Sample> samples;

  std::vector<IntervalLimit> intervals;
  std::vector<SteadyLimit> steady;
  std::vector<Waiver> waivers;
  std::vector<ProbeName> probes;
  std::optional<Recording> recording;

  // The blocks that `during` names. Each has a marker: a pin after the last real one, which is high while the
  // block plays. Only copies of the waveform set the markers, so a rule never changes a table.
  std::vector<std::string> marked_blocks;
  std::map<const Node*, const Node*> marked_copies;  // of `startup` and of each mode's cycle

  PinId pin_count() const { return static_cast<PinId>(pins.size()); }
  Levels idle() const;
  Word word(Levels levels) const;
  // One more than the highest bit.
  unsigned word_bits() const;
  // Inputs at their defaults, and each `repeat until` played once.
  Binding default_binding() const;
  double seconds(Ticks ticks) const { return static_cast<double>(ticks) * tick.to_double(); }

  std::optional<PinId> find_pin(std::string_view name) const;
  const Rail* find_rail(std::string_view name) const;
  // The lines in order, then the pins that have no line of their own name, then the rails.
  std::vector<std::string> probe_subjects() const;

  std::optional<PinId> find_marker(std::string_view block) const;
  // `startup` or a mode's cycle, as the timing rules must see it.
  const Node* with_markers(const Node* root) const;
};

// Throws a UsageError if the design has no such mode.
const Mode& find_mode(const Design& design, std::string_view name);

}  // namespace design
}  // namespace phic
