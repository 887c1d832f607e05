#pragma once

#include <deque>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

#include "compiler/budget.hpp"
#include "compiler/charge/decoder.hpp"
#include "compiler/charge/rests.hpp"
#include "compiler/charge/script.hpp"
#include "compiler/inputs/variables.hpp"
#include "compiler/waveform/hash.hpp"

namespace phic::charge {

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

  // `rests` is null unless rests of the clocks are exposures.
  Translator(const PinDelays& delays, const load::Corner& corner, Rests* rests, Budget& budget)
      : graph_(delays.graph()), decoder_(delays, corner), rests_(rests), budget_(budget) {}

  const SensorGraph& graph() const { return graph_; }
  const Decoder& decoder() const { return decoder_; }
  const Rests* rests() const { return rests_; }
  // Of all the translations so far.
  const std::vector<RestSite>& sites() const { return sites_; }
  // Sets the run-time counts for the translations that follow, which narrow the reach of a sweep.
  void bind(const Binding& binding, Sweep* sweep);
  // `rest` is how long the lit sections have stood still, if that is known, and is brought up to date.
  Result translate_after(const Node* node, ClockState entry, std::optional<Ticks>& rest);
  // So many passes of a script that is one burst, as one burst.
  const Script& repeated(const Script& burst, std::int64_t times);

 private:
  struct Key {
    const Node* node;
    ClockState entry;

    bool operator==(const Key&) const = default;
    std::size_t hash() const;
  };
  using Memo = std::unordered_map<Key, Result, MemberHash>;

  Result translate(const Node* node, const ClockState& entry);
  Result translate_step(const Node* node, ClockState state);
  Result translate_sequence(const Node* node, ClockState state);
  Result translate_repeat(const Node* node, ClockState state);
  std::optional<std::int64_t> enough_passes(const Script& body) const;
  bool differs_for_good(const ClockState& a, const ClockState& b) const;
  const Script* join(const std::vector<Part>& parts);
  const Script* keep(Script script);

  const SensorGraph& graph_;
  Decoder decoder_;
  Rests* rests_;
  Budget& budget_;
  Binding binding_;
  Sweep* sweep_ = nullptr;
  std::deque<Script> scripts_;
  std::map<std::pair<const Script*, std::int64_t>, const Script*> repeats_;
  std::vector<RestSite> sites_;
  Memo fixed_;
  Memo bound_;  // of nodes with run-time counts, under binding_
};

}  // namespace phic::charge
