#include "compiler/charge/follow.hpp"

#include <bit>

#include "compiler/charge/flow.hpp"

namespace phic::charge {
namespace {

// About half a second, and 40 MB, at the worst.
constexpr std::int64_t follow_steps = 20'000'000;
// What a copy of the holdings costs, and the ledger's account of a readout.
constexpr std::int64_t state_copy_steps = 16;
constexpr std::int64_t readout_steps = 200;
// A frame is met in few states. A line is met in hundreds, none of which recurs.
constexpr std::size_t visits_remembered = 4;

// Plays the script of one cycle. A readout leaves the sensor within so many shifts, and from then on
// everything up to the next one is skipped. So is whatever has already been played on the same charge.
class ScriptWalk {
 public:
  ScriptWalk(Flow& flow, Ledger& ledger, Reach& reach, Budget& budget)
      : flow_(flow), ledger_(ledger), reach_(reach), budget_(budget) {}

  void play(const Script& script, const Moment& start) {
    if (is_idle(script)) return;
    if (!script.is_list()) return play_remembered(script, start);
    budget_.spend(std::ssize(script.events) * (1 + std::ssize(flow_.held.trains)) + 1);
    if (script.reads) budget_.spend(readout_steps);
    for (const Event& event : script.events) flow_.apply(event, start.after(event.at));
  }

 private:
  struct Visit {
    ChargeState entry;
    ChargeState exit;
    Ledger::Counts gain;
  };

  bool is_idle(const Script& script) const { return ledger_.hopeless() || (!script.reads && flow_.empty()); }

  ChargeState snapshot() {
    std::int64_t size = state_copy_steps + std::ssize(flow_.held.trains);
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
      budget_.spend(state_copy_steps);
      flow_.held = known->exit;
      return add_gain(known->gain, 1);
    }
    ChargeState entry = snapshot();
    const Ledger::Counts before = ledger_.counts;
    for (const Part& part : script.parts) {
      play_part(part, start);
      start = start.after(static_cast<Offset>(part.times) * part.body->ticks);
    }
    if (visits.size() == visits_remembered) visits.erase(visits.begin());
    visits.push_back({std::move(entry), snapshot(), gain_since(before)});
  }

  void play_part(const Part& part, Moment start) {
    const Script& body = *part.body;
    for (std::int64_t left = part.times;; --left, start = start.after(body.ticks)) {
      if (is_idle(body)) return reach_.allow(left, part.slope);
      if (left == 0) return reach_.pin(part.slope);
      // Ordinary lines never leave the charge as it was, so the comparison is made less and less often.
      const bool is_due = left > 1 && std::has_single_bit(static_cast<std::uint64_t>(part.times - left + 1));
      if (part.slope == 0 && !is_due) {
        play(body, start);
        continue;
      }
      const ChargeState entry = snapshot();
      const Ledger::Counts before = ledger_.counts;
      play(body, start);
      if (flow_.held == entry) {
        add_gain(gain_since(before), left - 1);
        return reach_.allow(left - 1, part.slope);
      }
    }
  }

  Flow& flow_;
  Ledger& ledger_;
  Reach& reach_;
  Budget& budget_;
  std::unordered_map<const Script*, std::vector<Visit>> visits_;
};

}  // namespace

Follower::Follower(const Design& design, const Electrodes& electrodes, const Mode& mode)
    : design_(design),
      electrodes_(electrodes),
      mode_(mode),
      budget_(follow_steps),
      translator_(electrodes, budget_) {}

Follower::Result Follower::follow(const Binding& binding, Swept swept) {
  Reach reach;
  translator_.bind(binding, swept, reach);
  budget_.spend(electrodes_.structure->rows.picture + electrodes_.structure->columns.picture);
  Ledger ledger(electrodes_, mode_.claim, budget_);
  Flow flow(electrodes_, ledger);
  ClockState clocks = translator_.translate(design_.startup, translator_.state_at(design_.idle())).exit;
  for (int cycle = 0; !ledger.hopeless(); ++cycle) {
    budget_.spend(state_copy_steps);
    const ChargeState entry = flow.held;
    const auto [script, exit] = translator_.translate(mode_.cycle, clocks);
    ledger.begin_cycle();
    ScriptWalk(flow, ledger, reach, budget_).play(*script, {.cycle = cycle});
    if (exit == clocks && flow.held == entry) break;
    clocks = exit;
  }
  return {ledger.verdict(), reach};
}

}  // namespace phic::charge
