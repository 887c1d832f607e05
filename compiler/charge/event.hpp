#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "compiler/waveform/levels.hpp"

// What a waveform does to whatever charge is in the sensor.
namespace phic::charge {

// Ticks from the start of something. Unsigned, because where repeats were joined (see Part) times mean
// nothing, and may wrap.
using Offset = std::uint64_t;

// Carried along for messages, and left out of every comparison.
template <typename Value>
struct NotCompared {
  Value value{};
  bool operator==(const NotCompared&) const { return true; }
};

// Pixels that reach the output one after another, in the same way.
struct PixelRun {
  struct Kind {
    bool fresh = false;    // the output was reset since the pixel before
    bool lost = false;     // it is being reset as this one arrives
    bool drained = false;  // the substrate is pulsed meanwhile
    bool operator==(const Kind&) const = default;
  };

  Kind kind;
  std::int64_t count = 0;
  NotCompared<Offset> at;  // of the first
};

// A stretch in which only the horizontal registers move. It keeps no more pixels than a register holds,
// since the registers are empty after that.
struct Burst {
  bool advances = false;  // charge passes from one stage to the next
  NotCompared<Offset> first_advance;
  std::int64_t pixels = 0;
  std::vector<PixelRun> runs;

  void append(const Burst& later, Offset at, std::int64_t stages);
};

// A tick at which a vertical electrode or a register's gate switches.
struct Switch {
  PinMask high = 0;         // from now on
  PinMask changed = 0;      // the pins that make an edge
  std::uint64_t wells = 0;  // bit n is set if electrode n from the output end is high
  std::uint64_t wells_before = 0;
  unsigned reads = 0;      // the read gates whose pulse ends
  bool drained = false;    // the substrate was pulsed as it ended
  bool entry_low = false;  // the horizontal entry phase pushes a row towards the next register
  bool ahead = false;      // a row that drops in now runs on past the entry phase, and so one pixel ahead

  bool operator==(const Switch&) const = default;
};

struct Event {
  Offset at = 0;
  std::shared_ptr<const Burst> burst;  // if null, the event is `change`
  Switch change;

  // It moves charge as `other` does, whenever either happens, and pulses the substrate over at least the
  // same pixels.
  bool covers(const Event& other) const;
};

}  // namespace phic::charge
