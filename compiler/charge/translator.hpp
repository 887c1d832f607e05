#pragma once

#include <deque>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

#include "compiler/budget.hpp"
#include "compiler/charge/electrodes.hpp"
#include "compiler/charge/script.hpp"
#include "compiler/inputs/variables.hpp"
#include "compiler/waveform/hash.hpp"

namespace phic::charge {

// All that the past means for the next events, apart from where the charge is.
struct ClockState {
  Levels levels;
  bool on_other_phase = false;  // where the horizontal registers hold their charge
  bool was_reset = false;       // these three: since the last pixel
  bool was_drained = false;
  bool was_shifted = false;

  bool operator==(const ClockState&) const = default;
};

// For a run that stands for a box of values of the inputs. Without it, a run is for one binding.
struct Sweep {
  const inputs::Variables& variables;
  Joining joining = Joining::conservative;
  Reach reach;
};

// Turns waveforms into scripts, each node once for each state that it is met in. It owns the scripts.
class Translator {
 public:
  struct Result {
    const Script* script = nullptr;
    ClockState exit;
  };

  Translator(const Electrodes& electrodes, Budget& budget) : electrodes_(electrodes), budget_(budget) {}

  ClockState state_at(Levels levels) const;
  // Sets the run-time counts for the translations that follow, which narrow the reach of a sweep.
  void bind(const Binding& binding, Sweep* sweep);
  Result translate(const Node* node, const ClockState& entry);
  // So many passes of a script that is one burst, as one burst.
  const Script& repeated(const Script& burst, std::int64_t times);

 private:
  struct Key {
    const Node* node;
    ClockState entry;

    bool operator==(const Key&) const = default;
    std::size_t hash() const { return hash_with(0, node, entry.levels.ones, entry.levels.twos); }
  };
  using Memo = std::unordered_map<Key, Result, MemberHash>;

  Result translate_step(const Node* node, ClockState state);
  Result translate_sequence(const Node* node, ClockState state);
  Result translate_repeat(const Node* node, ClockState state);
  std::optional<std::int64_t> enough_passes(const Script& body) const;
  bool differs_for_good(const ClockState& a, const ClockState& b) const;
  std::optional<Event> clock_horizontally(ClockState& state) const;
  std::optional<Event> switch_vertically(Levels before, ClockState& state) const;
  const Script* join(const std::vector<Part>& parts);
  const Script* keep(Script script);

  const Electrodes& electrodes_;
  Budget& budget_;

  Binding binding_;
  Sweep* sweep_ = nullptr;
  std::deque<Script> scripts_;
  std::map<std::pair<const Script*, std::int64_t>, const Script*> repeats_;
  Memo fixed_;
  Memo bound_;  // of nodes with run-time counts, under binding_
};

}  // namespace phic::charge
