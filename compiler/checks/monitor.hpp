#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "compiler/inputs/describe.hpp"
#include "compiler/load/pin_model.hpp"

namespace phic::checks {

class LimitChecker;

// Which edges a monitor looks at, and how much of their surroundings it sees.
struct EdgeFilter {
  PinMask subjects = 0;
  PinMask pins = 0;          // the subjects, and those that may appear around them
  std::vector<PinId> order;  // `pins`, in the order that breaks a tie
  // Seconds. Two edges see each other if their moments are within the sum of their pins' reaches.
  std::array<double, max_pins> reach{};
  PinMask marker = 0;  // of the block that PinEdge::in_block is about; see Design::marked_blocks

  // Sees the pin's edges within at least this reach.
  EdgeFilter& with(PinId pin, double seconds = 0);
  // Sees enough for PinModel::timing_at_pin, and with `ramps`, for the pin's volts during any edge.
  EdgeFilter& with_timing(const load::PinModel& model, PinId pin, bool ramps = false);
};

// An edge that a monitor picked out, in its surroundings. The edge's tick is the window's tick 0.
struct EdgeContext {
  load::EdgeWindow window;
  std::size_t centre = 0;
  int tag = 0;

  const load::PinEdge& edge() const { return window.edges[centre]; }
  Levels levels_before() const { return window.levels_after(centre); }
  // The pin's last edge before the centre, and its first after.
  std::optional<std::size_t> last_of(PinId pin) const;
  std::optional<std::size_t> next_of(PinId pin) const;

  auto operator<=>(const EdgeContext&) const = default;
};

// A cycle may be nearly as long as can be counted, and several are played.
inline Ticks later_by(Ticks time, Ticks ticks) {
  return __builtin_add_overflow(time, ticks, &time) ? std::numeric_limits<Ticks>::max() : time;
}

// One way in which the hardware can be run.
struct Scenario {
  const Mode* mode = nullptr;  // null in a capture
  const Node* startup = nullptr;
  const Node* cycle = nullptr;
  Ticks cycles_start = 0;  // ticks from reset
  inputs::Circumstance circumstance;
  std::vector<std::int64_t> inputs;
  bool needs_history = false;  // as in a Diagnostic
};

struct When {
  static constexpr Ticks always = -1;

  const Scenario* scenario = nullptr;  // null for what holds at all times
  Ticks first = 0;                     // from reset, or `always`
  std::int64_t count = 0;              // in a steady cycle or a capture; 0 if only after a reset or a change
  Speed speed;                         // the table in force; empty if every table is tried
};

// A selected edge, and the distance from it to the next.
template <typename Distance>
struct EarlierEdge {
  const EdgeContext* context = nullptr;
  Distance distance{};

  auto operator<=>(const EarlierEdge&) const = default;
};
// The selected edges that lead up to another, oldest first.
using History = std::vector<EarlierEdge<Ticks>>;

// Adds an edge to a history, which keeps only the newest.
template <typename Distance>
void remember(std::vector<EarlierEdge<Distance>>& history, const EdgeContext* context,
              const Distance& distance, std::size_t most) {
  if (most == 0 || context == nullptr) return;
  if (history.size() == most) history.erase(history.begin());
  history.push_back({context, distance});
}

// All the places where one selected edge follows another at one distance.
struct EdgePair {
  const EdgeContext* previous = nullptr;  // null for the first, and for a monitor that does not want pairs
  const EdgeContext* current = nullptr;   // null if no selected edge ever follows
  Ticks distance = 0;
  When when;        // of `previous`, if there is one
  History history;  // before `previous`; shorter than Monitor::history only near the beginning

  When when_of_current() const {
    return {when.scenario, later_by(when.first, distance), when.count, when.speed};
  }
};

// A pair with its history, as one list of edges.
struct EdgeRun {
  explicit EdgeRun(const EdgePair& pair);

  // From one of the edges to a later one.
  Ticks distance(std::size_t first, std::size_t last) const;
  When when_of(std::size_t edge) const;

  std::vector<const EdgeContext*> edges;
  bool is_last = false;  // no selected edge ever follows

 private:
  std::vector<Ticks> distances_;
  When when_;
  std::size_t previous_ = 0;  // the edge that `when_` is of
};

// Something that a verdict on an EdgeRun depends on. The inputs that make it least and greatest are tried.
struct Criterion {
  using Sum = std::vector<double>;  // a weight for the distance from each edge to the next

  Sum value;
  Sum whole;                    // if not empty, it is the value's share of this that counts
  std::vector<Sum> conditions;  // it counts only where none of these is negative
};

// An order by time that is the same on every run.
bool earlier(const EdgePair& a, const EdgePair& b);

// The part of a rule that measures the waveform. The walker offers it each edge of the filter's subjects, and
// it selects those that it measures from or to. It is asked about each distinct pair once, however often that
// plays.
class Monitor {
 public:
  virtual ~Monitor() = default;

  // A tag for the edge, or nothing to pass it over. `memory` starts at 0 and is carried from edge to edge. It
  // must stop changing when the same edges repeat.
  virtual std::optional<int> select(const EdgeContext& /*candidate*/, int& /*memory*/) const { return 0; }
  // With `counts_edges`, a pair's distance is the number of edges for which this is true, and not a time.
  virtual bool counts(const EdgeContext& /*candidate*/) const { return false; }
  // Of all the distances that the inputs can put between two edges, only the least and the greatest are sure
  // to come here. So the distances that pass must be one unbroken range.
  virtual void check(const EdgePair& pair, LimitChecker& checker) = 0;
  // With a `history`, these take the place of the pair's own distance. They depend only on the edges.
  virtual std::vector<Criterion> criteria(const EdgePair& /*pair*/) const { return {}; }
  // The levels that the pins hold in reset, or at the start of a capture.
  virtual void check_at_rest(Levels /*levels*/, LimitChecker& /*checker*/) {}
  // The last selected edge before a capture ends or breaks off. The next is no nearer than `pair.distance`.
  virtual void check_unfinished(const EdgePair& /*pair*/, LimitChecker& /*checker*/) {}
  // The levels at the start of a capture, after which no edge is selected for at least so many ticks.
  virtual void check_held(Levels /*levels*/, Ticks /*ticks*/, When /*when*/, LimitChecker& /*checker*/) {}

  // After the last pair, for a verdict that needs all of them.
  virtual void finish(LimitChecker& /*checker*/) {}

  // What can still be said if the waveform is too crowded to follow.
  virtual void check_without_waveform(LimitChecker& /*checker*/) {}

  // For a limit on the share of the time that something takes, with `has_total`. Every pair of a stretch is
  // added, and then the sum is checked. The stretch is a steady cycle, a capture, or the start-up block and a
  // cycle.
  virtual void add_to_total(const EdgePair& /*pair*/) {}
  virtual void check_total(Ticks /*length*/, bool /*from_reset*/, LimitChecker& /*checker*/) {}
  // The ticks that one pair adds to the sum: a constant, with or without its distance.
  virtual double summand(const EdgePair& /*pair*/) const { return 0; }

  EdgeFilter filter;
  bool wants_pairs = false;
  std::size_t history = 0;        // how many selected edges before each pair it wants too
  bool follows_changes = true;    // of the mode or the inputs, between two cycles
  bool needs_later_edges = true;  // to judge an edge, so it is not offered those at the end of a capture
  bool counts_edges = false;
  bool has_total = false;
  std::string topic;  // "the overlap of H1 and H2"
};

// Whether an edge is one of those that a limit names.
bool matches(const load::PinEdge& edge, PinId pin, Direction direction);

}  // namespace phic::checks
