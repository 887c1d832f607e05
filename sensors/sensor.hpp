#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dsl/rule_id.hpp"
#include "dsl/source.hpp"
#include "sensors/structure.hpp"

// A sensor's datasheet, as data. Values are in SI units, and pins go by their library names ("V1").
namespace phic {

struct Range {
  std::optional<double> min;
  std::optional<double> typ;
  std::optional<double> max;

  bool has_negative_bound() const { return min.value_or(0) < 0 || max.value_or(0) < 0; }
};

// A row holds only if this rail can be in a range.
struct RailCondition {
  struct End {
    double volts = 0;
    bool is_included = true;
  };

  std::string rail;
  std::optional<End> lower;
  std::optional<End> upper;

  // Whether some voltage from `least` to `most` meets it.
  bool is_met_within(double least, double most) const;
  // "at least 3 V and under 4 V".
  std::string words() const;
};

// Where a limit is written: in the datasheet, and in the YAML file.
struct Citation {
  std::string table;
  std::string row;
  Span span;
  std::vector<RailCondition> conditions;
};

enum class PinRole {
  clock,   // needs a `drive`
  rail,    // needs a `rail`
  ground,  // at 0 V
  other,   // a design does not give its voltage (VOUT); limits on it are listed as not checkable
};

struct SensorPin {
  std::string name;
  std::vector<std::string> aliases;  // datasheet spellings
  std::string description;
  PinRole role = PinRole::clock;
  std::vector<std::string> levels;  // of a clock: some of low, mid, high and read, in that order
  bool ac_coupled = false;          // it sits at bias + level, and the bias is unknown unless given
  bool optional = false;            // a rail that a design may leave out
  Span span;
};

// Absolute Maximum Ratings: each of `pins` less each of `against`. With no `against`, the size of the
// difference between any two of `pins`.
struct Rating {
  struct PulseException {
    double ceiling = 0;
    double width = 0;  // this and `duty` are exclusive
    double duty = 0;
  };

  std::vector<std::string> pins;
  std::vector<std::string> against;
  Range range;
  std::optional<PulseException> exception;
  Citation citation;
};

// A limit that holds only in the switching table of one drive frequency, one of Sensor::speeds.
using Speed = std::optional<double>;

// A row of Bias Conditions or Clock Voltage Conditions: a weighted sum of voltages lies in a range.
struct VoltageLimit {
  struct Term {
    double weight = 1;
    std::string pin;
    std::string level;  // at the pin, bias included; or "bias"; empty for a rail
  };

  RuleId rule;          // "supply-range" or "clock-level"
  std::string subject;  // for messages: "the amplitude of H1"
  std::vector<Term> terms;
  bool absolute = false;  // the sum's size is limited
  Range range;
  Speed speed;
  Citation citation;
};

// The point of an edge at which a time is taken.
struct Threshold {
  enum class Kind {
    progress,  // a share of the edge's way
    swing,     // a share of the swing, above the lower level
    volts,
  };

  Kind kind = Kind::progress;
  double value = 0.5;

  static Threshold start() { return {Kind::progress, 0.1}; }
  static Threshold end() { return {Kind::progress, 0.9}; }
  bool operator==(const Threshold&) const = default;
};

// One pin's row of Clock Switching Characteristics.
struct SwitchingLimit {
  std::string pin;
  std::string level = "high";             // the top of the pulses and edges that the row is about
  Range high_width;                       // twh
  Range low_width;                        // twl
  Range rise;                             // tr
  Range fall;                             // tf
  std::optional<double> fall_below_rise;  // tf >= tr less this
  std::optional<Threshold> widths_at;     // with none, a width is the flat part
  Speed speed;
  Citation citation;
};

// An overlap, a cross point (`first` rises) or a phase match (`first` follows `second`).
struct PairLimit {
  std::string first;
  std::string second;
  Range range;
  Speed speed;
  Citation citation;
};

enum class Direction { rises, falls, switches };

// With a level, only the edges between that level and those below it: `V2.read rises` goes into `read`, and
// `V2.read falls` comes out of it. Nothing is below `low`, so it stands for the edges into and out of `low`.
struct EdgeOf {
  std::string pin;
  Direction direction = Direction::switches;
  std::string level;
  Threshold at;

  bool operator==(const EdgeOf&) const = default;
};

// The time from a `from` edge to the next `to` edge, or the time that one edge takes.
struct MeasuredTime {
  EdgeOf from;
  EdgeOf to;
  bool is_edge = false;

  static MeasuredTime of_edge(const EdgeOf& edge) {
    return {{edge.pin, edge.direction, edge.level, Threshold::start()},
            {edge.pin, edge.direction, edge.level, Threshold::end()},
            true};
  }
  bool operator==(const MeasuredTime&) const = default;
};

// A limit on a time that depends on the times around it.
struct RelativeLimit {
  enum class Kind {
    bound,  // `range` has a min or a max: a factor of `other`, or with none, seconds
    duty,   // `range` limits the time over `other`
    equal,  // the time differs from the one before by at most the max of `range`; with none, by half a tick
  };

  Kind kind = Kind::bound;
  RuleId rule = rules::timing;
  MeasuredTime time;
  std::optional<MeasuredTime> other;
  Range range;
  std::optional<double> or_seconds;  // stands for a bound, where it is the easier to keep
  std::optional<double> typical;     // seconds; only listed
  EdgeOf period;                     // the edge that starts each period
  bool running = false;              // the limit does not apply to a period that holds a pause
  std::optional<EdgeOf> unless;      // nor to a time in which this edge comes
  std::string during;
  std::string column;  // of the cited row: "twh"
  Speed speed;
  Citation citation;
};

// The time from each `from` edge to the next `to` edge, between their thresholds. With a negative bound, the
// `to` edge may come first. Designs state these too.
struct IntervalLimit {
  EdgeOf from;
  EdgeOf to;
  std::optional<EdgeOf> counted;  // then the range is a number of these edges, and not a time
  Range range;
  std::string during;  // the chart, sequence or mode that it is limited to, if any
  RuleId rule = rules::timing;
  Citation citation;  // in a design: no table, and the user's reason as the row
};

// Words to put before a time: "3 times", "5 % of".
std::string factor_words(double factor);

// Pins go to `read` together. So in "V3 rises to V2.read rises", V3's rise is the one into `high`. This gives
// that level to `edge`, if `other` names `read` on another pin. The pin of `edge` must have a `read` level.
void imply_level(EdgeOf& edge, const EdgeOf& other);

// `pin` stays flat at `level` through each `moving` edge. Designs state these too.
struct SteadyLimit {
  std::string pin;
  std::string level;
  EdgeOf moving;
  std::string during;
  Citation citation;
  bool at_middles = false;  // only the 50 % points count, so the ramps may overlap
};

// A pin that the board must leave open, or hold at 0 V. A rail of the pin's name says what the board does.
struct ConnectionLimit {
  enum class Kind { open, grounded };
  Kind kind = Kind::open;
  std::string pin;
  bool only_with_code = false;  // holds if the design gives the package's code, and so sets that bias itself
  Citation citation;
};

struct FrequencyLimit {
  double max = 0;
  bool only_when_binning = false;  // holds for modes that sum rows
  Citation citation;
};

// How far a quiet pin may be pushed above and pulled below its level.
struct CouplingLimit {
  std::vector<std::string> pins;
  std::string level;
  std::optional<double> above;
  std::optional<double> below;
  // Only a capture of volts shows these two.
  std::optional<double> overshoot;  // the first swing past the level, as the pin comes to it
  std::optional<double> ripple;     // from peak to peak, after that
  Citation citation;
};

struct TemperatureLimit {
  enum class Kind { operating, performance, storage };
  Kind kind = Kind::operating;
  Range range;  // °C
  Citation citation;
};

// The code on the back of the package that gives a pin's bias.
struct BiasCode {
  std::string pin;
  std::map<std::string, double> volts;  // every valid code
  double precision_volts = 0;           // both zero if the datasheet states none
  double precision_share = 0;
  Citation citation;
};

// An equivalent circuit. Each pin goes through its resistor to an inner node; each inner node goes through
// its capacitor to a common node, and that through `ground_resistance` to ground.
struct Network {
  struct Branch {
    std::string pin;
    double resistance = 0;
    double capacitance = 0;
  };
  struct Mutual {
    std::string first;
    std::string second;
    double capacitance = 0;
  };

  std::string name;
  std::vector<Branch> branches;
  std::vector<Mutual> mutuals;  // between inner nodes
  double ground_resistance = 0;
  Citation citation;
};

// A datasheet row that no design can be held to.
struct UncheckedRow {
  std::string reason;
  Citation citation;
};

// A choice that a design makes, such as a bias mode. The first value is the default.
struct SensorOption {
  std::string name;
  std::vector<std::string> values;
  std::string chosen;
  std::string description;
};

// A part under one choice of its options: rows that belong to other choices are left out.
struct Sensor {
  std::string name;
  std::string description;
  std::vector<SensorOption> options;
  std::vector<SensorPin> pins;

  std::string pixel_clock;     // the pin whose rising edges give a mode's drive frequency; may be empty
  std::vector<double> speeds;  // the drive frequencies that have a table, slowest first; may be empty

  std::vector<Rating> ratings;
  std::vector<VoltageLimit> voltages;
  std::vector<ConnectionLimit> connections;
  std::vector<SwitchingLimit> switching;
  std::vector<PairLimit> overlaps;
  std::vector<PairLimit> cross_points;
  std::vector<PairLimit> phase_matches;
  std::vector<IntervalLimit> intervals;
  std::vector<RelativeLimit> relative_limits;
  std::vector<SteadyLimit> steady;
  std::vector<FrequencyLimit> frequencies;
  std::vector<CouplingLimit> couplings;
  std::vector<TemperatureLimit> temperatures;
  std::optional<BiasCode> bias_code;
  std::vector<Network> networks;
  std::vector<UncheckedRow> unchecked;
  std::optional<Structure> structure;

  // By its name or a datasheet spelling; null if there is none.
  const SensorPin* find_pin(std::string_view spelling) const;
};

}  // namespace phic
