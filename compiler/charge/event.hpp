#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "compiler/charge/fault.hpp"
#include "compiler/waveform/node.hpp"
#include "sensors/limits.hpp"

// What a waveform does to whatever charge is in the sensor.
namespace phic::charge {

// Carried along for messages, and left out of every comparison.
template <typename Value>
struct NotCompared {
  Value value{};

  bool operator==(const NotCompared&) const { return true; }
};

// What happens at an output from when one pixel leaves the register until the next one does. With no summing
// well, the pixel arrives at once.
struct PixelFate {
  bool arrives = false;         // with all that the summing well holds
  bool fresh = false;           // the output was reset since the arrival before
  bool lost = false;            // it is being reset, or is not valid, at the arrival
  bool reset_sampled = false;   // between that reset and the arrival
  bool sampled = false;         // after the arrival
  bool late_sample = false;     // of the arrival before, while this pixel was in the summing well
  bool decided = false;         // nothing that is still to come bears on this pixel
  bool no_well = false;         // the summing well was shut
  bool drained = false;         // the substrate was pulsed as it came
  std::uint16_t off_range = 0;  // one more than the index into SensorGraph::off_range, or 0

  bool operator==(const PixelFate&) const = default;
};

// Pixels that leave the register one after another. Each one closes the fate of the pixel before it.
struct PixelRun {
  PixelFate before;
  std::int64_t count = 0;
  NotCompared<Offset> at;  // of the first
};

// What a burst does to one horizontal register.
struct Track {
  // Something that befalls all the charge in the register, once so many pixels have left it.
  struct Upset {
    FaultKind kind = FaultKind::no_well;
    std::int64_t after = 0;
    NotCompared<Moment> moment;  // from the start of the burst

    bool operator==(const Upset&) const = default;
  };

  bool advances = false;  // charge passes from one stage to the next
  NotCompared<Offset> first_advance;
  std::int64_t pixels = 0;
  std::vector<PixelRun> runs;
  std::optional<PixelFate> last;  // so far, of the last pixel to have left; empty if the burst adds nothing
  std::optional<Upset> upset;
  std::optional<ShallowWell> shallow;

  bool is_empty() const { return !advances && !last && !upset && !shallow; }
  void append(const Track& later, Offset at, std::int64_t capacity);
  bool covers(const Track& other) const;
};

// A stretch in which only the horizontal registers move. It keeps no more than `capacity` pixels, since the
// registers and their outputs are empty after that.
struct Burst {
  std::vector<Track> tracks;  // one for each register

  void append(const Burst& later, Offset at, std::int64_t capacity);
};

enum Syncs : std::uint8_t { no_sync = 0, line_sync = 1, frame_sync = 2 };

// A rest of the lit sections' clocks that may be an exposure; see Rests.
struct RestSite {
  const Node* node = nullptr;  // in which it ends; null if a drain makes it one
  Ticks rest = 0;

  bool operator==(const RestSite&) const = default;
};

// An instant at which a vertical electrode, a gate or a drain switches, or a sync comes.
struct Switch {
  // How a row that drops in now would find a horizontal register.
  struct Entry {
    bool pushes = false;   // the entry phase is low, which drives a row through an open gate beyond it
    bool ahead = false;    // the row lands one pixel further on
    bool shut = false;     // no entry phase is high
    bool running = false;  // the register has moved since the gate that now closes was opened

    bool operator==(const Entry&) const = default;
  };

  PinMask high = 0;                     // from now on
  PinMask changed = 0;                  // the pins that make an edge
  std::uint64_t wells = 0;              // wells_of() the first section
  unsigned reads = 0;                   // the read gates whose pulse ends
  unsigned drained = 0;                 // those of them during whose pulse the drain was open
  Ticks exposure = 0;                   // if not 0, the edge ends an exposure of the sections; see Rests
  const Node* exposure_site = nullptr;  // the node in which that rest ends; null if a drain makes it one
  NotCompared<Offset> exposure_end;     // from this edge's tick; a slower edge may have been made first
  unsigned syncs = no_sync;
  PinMask shallow = 0;
  NotCompared<double> depth;
  std::array<Entry, limits::horizontal_registers> entries{};

  bool begins_readout() const { return reads != 0 || exposure != 0; }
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
