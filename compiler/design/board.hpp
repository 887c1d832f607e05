#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/waveform/levels.hpp"
#include "dsl/source.hpp"
#include "dsl/uncertain.hpp"
#include "sensors/driver_chip.hpp"

// The hardware between the tables and the sensor.
namespace phic {
inline namespace design {

// An analogue value in SI units, and where the design gives it.
struct Stated {
  Uncertain value;
  Span span;
};

struct Rail {
  std::string name;
  Stated volts;
};

struct PinLevel {
  std::string name;
  Stated volts;  // without the bias; nothing for a signal
};

// The edge from one level to another, after defaults and the driver chip's figures are applied.
struct EdgeShape {
  std::optional<Stated> time;  // 10 % to 90 %; empty if nothing gives it
  Stated delay;                // from the tick to the 50 % point
  double lead = 0.5;           // the share of `time` that comes before that point
};

// Which output of which driver chip drives a pin.
struct Via {
  std::size_t driver = 0;  // index into Design::drivers
  std::size_t output = 0;  // index into DriverChip::outputs; its states match Pin::levels one for one
};

// A driven pin of the sensor, or a signal.
struct Pin {
  std::string name;  // the library's name, however the design spelt it
  Span span;
  bool is_signal = false;
  bool is_rail = false;          // a supply pin that the design switches; it is not in Design::rails
  std::vector<PinLevel> levels;  // some of low, mid, high and read, in that order
  Level idle = 0;
  std::array<std::array<EdgeShape, max_levels>, max_levels> edges{};  // [from][to]
  std::optional<Stated> bias;
  std::optional<Stated> resistance;   // then edge times are the unloaded driver's
  std::optional<Stated> capacitance;  // of the board, from the pin to ground
  std::optional<Via> via;

  Level level_count() const { return static_cast<Level>(levels.size()); }
  std::optional<Level> find_level(std::string_view level) const;
};

struct Driver {
  std::string name;
  DriverChip chip;
  Span span;
  std::map<std::string, Stated> supplies;  // those that its `driver` statement gives
  std::optional<Stated> temperature;       // °C
};

// One bit of the tables, after driver chips, inversion and bit positions are applied.
struct Line {
  std::string name;
  PinId pin = 0;
  unsigned bit = 0;                      // below 64; there may be gaps
  std::array<bool, max_levels> value{};  // at each level of the pin
  Span span;
};

}  // namespace design
}  // namespace phic
