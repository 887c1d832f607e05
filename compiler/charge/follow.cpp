#include "compiler/charge/follow.hpp"

#include <bit>

#include "compiler/charge/flow.hpp"
#include "compiler/limits.hpp"

namespace phic::charge {
namespace {

// Plays the script of one cycle. A readout leaves the sensor within so many shifts, and from then on
// everything up to the next one is skipped. So is whatever has already been played on the same charge.
class ScriptWalk {
 public:
  ScriptWalk(Translator& translator, Flow& flow, Ledger& ledger, Sweep* sweep, Budget& budget)
      : translator_(translator), flow_(flow), ledger_(ledger), sweep_(sweep), budget_(budget) {}

  void play(const Script& script, const Moment& start) {
    if (is_idle(script)) return;
    if (script.bound) {
      if (!script.bounds_pixel_clocks || flow_.pixels_left() > 0) narrow(*script.bound);
      return;
    }
    if (!script.is_list()) return play_remembered(script, start);
    budget_.spend(std::ssize(script.events) * (1 + std::ssize(flow_.held.trains)) + 1);
    if (script.reads) budget_.spend(limits::steps_per_readout);
    for (const Event& event : script.events) flow_.apply(event, start.after(event.at));
  }

 private:
  struct Visit {
    ChargeState entry;
    ChargeState exit;
    Ledger::Counts gain;
  };

  bool is_idle(const Script& script) const { return ledger_.hopeless() || (!script.reads && flow_.empty()); }

  void narrow(const CountBound& bound) {
    if (sweep_ != nullptr) sweep_->reach.shrink_to(bound);
  }

  ChargeState snapshot() {
    std::int64_t size = limits::steps_per_charge_copy + std::ssize(flow_.held.trains);
    for (const RegisterState& each : flow_.held.registers)
      size += each.line ? std::ssize(each.line->bursts) : 0;
    budget_.spend(size);
    return flow_.held;
  }

  Ledger::Counts gain_since(Ledger::Counts before) const {
    return {ledger_.counts.fields - before.fields, ledger_.counts.pictures - before.pictures};
  }

  void add_gain(Ledger::Counts gain, std::int64_t times) {
    ledger_.counts.fields += gain.fields * static_cast<std::uint64_t>(times);
    ledger_.counts.pictures += gain.pictures * static_cast<std::uint64_t>(times);
  }

  void play_remembered(const Script& script, Moment start) {
    std::vector<Visit>& visits = visits_[&script];
    if (const auto known = std::ranges::find(visits, flow_.held, &Visit::entry); known != visits.end()) {
      budget_.spend(limits::steps_per_charge_copy);
      flow_.held = known->exit;
      return add_gain(known->gain, 1);
    }
    ChargeState entry = snapshot();
    const Ledger::Counts before = ledger_.counts;
    for (const Part& part : script.parts) {
      play_part(part, start);
      start = start.after(static_cast<Offset>(part.times) * part.body->ticks);
    }
    if (visits.size() == limits::remembered_charge_visits) visits.erase(visits.begin());
    visits.push_back({std::move(entry), snapshot(), gain_since(before)});
  }

  // Once they have emptied the horizontal registers, more of them do nothing.
  void play_pixel_clocks(const Part& part, const Moment& start) {
    const std::int64_t wanted = flow_.pixels_left();
    if (wanted == 0) return;
    if (part.times > 0) play(translator_.repeated(*part.body, part.times), start);
    if (flow_.pixels_left() > 0) return narrow({part.slope});
    narrow({part.slope, part.times - passes_to_empty(*part.body, wanted)});
  }

  void play_part(const Part& part, Moment start) {
    const Script& body = *part.body;
    if (is_idle(body)) return;
    if (!part.is_fixed() && body.is_one_burst()) return play_pixel_clocks(part, start);
    for (std::int64_t left = part.times;; --left, start = start.after(body.ticks)) {
      if (is_idle(body)) return narrow({part.slope, left});
      if (left == 0) return narrow({part.slope});
      // Ordinary lines never leave the charge as it was, so the comparison is made less and less often.
      const bool is_due = left > 1 && std::has_single_bit(static_cast<std::uint64_t>(part.times - left + 1));
      if (part.is_fixed() && !is_due) {
        play(body, start);
        continue;
      }
      const ChargeState entry = snapshot();
      const Ledger::Counts before = ledger_.counts;
      play(body, start);
      if (flow_.held == entry) {
        const Ledger::Counts gain = gain_since(before);
        add_gain(gain, left - 1);
        // The readouts of a cycle must make whole frames, so then the count itself matters.
        if (gain.fields % static_cast<std::uint64_t>(ledger_.claim().fields) != 0)
          return narrow({part.slope});
        return narrow({part.slope, left - 1});
      }
    }
  }

  Translator& translator_;
  Flow& flow_;
  Ledger& ledger_;
  Sweep* sweep_;
  Budget& budget_;
  std::unordered_map<const Script*, std::vector<Visit>> visits_;
};

}  // namespace

Follower::Follower(const Design& design, const Electrodes& electrodes, const Mode& mode, Budget& budget)
    : design_(design),
      electrodes_(electrodes),
      mode_(mode),
      budget_(budget),
      translator_(electrodes, budget_) {}

Verdict Follower::follow(const Binding& binding, Sweep* sweep) {
  translator_.bind(binding, sweep);
  budget_.spend(electrodes_.structure->rows.picture + electrodes_.structure->columns.picture);
  Ledger ledger(electrodes_, mode_.claim, budget_);
  Flow flow(electrodes_, ledger);
  ClockState clocks = translator_.translate(design_.startup, translator_.state_at(design_.idle())).exit;
  for (int cycle = 0; !ledger.hopeless(); ++cycle) {
    budget_.spend(limits::steps_per_charge_copy);
    const ChargeState entry = flow.held;
    const auto [script, exit] = translator_.translate(mode_.cycle, clocks);
    ledger.begin_cycle();
    ScriptWalk(translator_, flow, ledger, sweep, budget_).play(*script, {.cycle = cycle});
    if (exit == clocks && flow.held == entry) break;
    clocks = exit;
  }
  return ledger.verdict();
}

}  // namespace phic::charge
