#include "compiler/charge/charge_stream.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "compiler/charge/progress.hpp"
#include "compiler/limits.hpp"

namespace phic::charge {
namespace {

// Plays one script. A readout leaves the sensor within so many shifts, and from then on
// everything up to the next one is skipped. So is whatever has already been played on the same charge.
class ScriptWalk {
 public:
  ScriptWalk(Translator& translator, Flow& flow, Ledger& ledger, Sweep* sweep, Budget& budget)
      : translator_(translator), flow_(flow), ledger_(ledger), sweep_(sweep), budget_(budget) {}

  void play(const Script& script, const Moment& start) {
    if (is_idle(script)) return;
    if (script.bound) {
      if (!script.bounds_pixel_clocks || flow_.registers().pixels_left() > 0) narrow(*script.bound);
      return;
    }
    if (!script.is_list()) return play_remembered(script, start);
    budget_.spend(std::ssize(script.events) * (1 + std::ssize(flow_.held.trains)) + 1);
    if (script.reads) budget_.spend(limits::steps_per_readout);
    for (const Event& event : script.events) flow_.apply(event, start.after(event.at));
  }

  // Plays two passes, skips as many more as are sure to be like them, and returns the total. Two are always
  // left, since the times of the last lines are wanted.
  std::int64_t play_ahead(const Script& body, Progress& progress, const Moment& start, std::int64_t left) {
    std::array<ChargeState, 2> states;
    std::array<Ledger::Journal, 2> journals;
    Ledger::Counts before;
    for (std::size_t pass = 0; pass < 2; ++pass) {
      states.at(pass) = snapshot();
      before = ledger_.counts;
      ledger_.journal = Ledger::Journal{};
      play(body, start.after(pass * body.ticks));
      journals.at(pass) = *std::exchange(ledger_.journal, std::nullopt);
    }
    if (!journals[0].is_like(journals[1])) return 2;
    const std::int64_t skipped =
        std::min(progress.passes_alike(std::move(states[0]), std::move(states[1]), snapshot()), left - 4);
    if (skipped == 0) return 2;
    progress.advance(flow_.held, skipped);
    ledger_.repeat(journals[0], journals[1], skipped);
    add_gain(gain_since(before), skipped);
    return 2 + skipped;
  }

 private:
  struct Visit {
    ChargeState entry;
    ChargeState exit;
    Ledger::Counts gain;
  };

  bool is_idle(const Script& script) const {
    return ledger_.hopeless() ||
           (!script.reads && flow_.empty() && (script.syncs & flow_.registers().awaited_syncs()) == 0);
  }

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
    return {ledger_.counts.fields - before.fields, ledger_.counts.pictures - before.pictures,
            ledger_.counts.lines - before.lines};
  }

  void add_gain(Ledger::Counts gain, std::int64_t times) {
    ledger_.counts.fields += gain.fields * static_cast<std::uint64_t>(times);
    ledger_.counts.lines += gain.lines * static_cast<std::uint64_t>(times);
    ledger_.counts.pictures += gain.pictures * static_cast<std::uint64_t>(times);
  }

  void play_remembered(const Script& script, Moment start) {
    std::vector<Visit>& visits = visits_[&script];
    if (const auto known = std::ranges::find(visits, flow_.held, &Visit::entry);
        known != visits.end() && !ledger_.wants_each_readout()) {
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
    const std::int64_t wanted = flow_.registers().pixels_left();
    if (wanted == 0) return;
    if (part.times > 0) play(translator_.repeated(*part.body, part.times), start);
    if (flow_.registers().pixels_left() > 0) return narrow({part.slope});
    // A line whose last pixel is settled ends sooner than was allowed for.
    narrow({part.slope, std::max<std::int64_t>(part.times - passes_to_empty(*part.body, wanted), 0)});
  }

  void play_part(const Part& part, Moment start) {
    const Script& body = *part.body;
    if (is_idle(body)) return;
    if (!part.is_fixed() && body.is_one_burst()) return play_pixel_clocks(part, start);
    Progress progress(translator_.graph(), ledger_, body);
    std::int64_t next_try = body.is_list() && !body.reads ? part.times - progress.margin() : 0;
    std::int64_t wait = progress.margin();
    for (std::int64_t left = part.times;; --left, start = start.after(body.ticks)) {
      if (left <= next_try && left > progress.margin() && !is_idle(body)) {
        const std::int64_t done = play_ahead(body, progress, start, left);
        left -= done;
        start = start.after(static_cast<Offset>(done) * body.ticks);
        wait = done > 2 ? progress.margin() : wait + wait / 4;
        next_try = left - wait;
      }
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
      if (flow_.held == entry && !(body.reads && ledger_.wants_each_readout())) {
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

ChargeStream::ChargeStream(Translator& translator, const Claim& claim, ClockState start,
                           std::optional<Ticks> rest, Pauses pauses, Sweep* sweep, Budget& budget)
    : translator_(translator),
      sweep_(sweep),
      budget_(budget),
      ledger_(translator.graph(), claim, translator.rests(), budget),
      flow_(translator.graph(), ledger_, pauses),
      clocks_(std::move(start)),
      rest_(rest) {
  budget_.spend(translator.graph().structure->rows.picture / 4);
  // The light never stops, so the rows that are there at the first shift stand for all.
  if (claim.drift_scan && translator.graph().lit != 0) clocks_.exposure = 1;
  ledger_.begin_cycle();
}

void ChargeStream::play(const Node* node) {
  Translator::Result result = translator_.translate_after(node, std::move(clocks_), rest_);
  ScriptWalk(translator_, flow_, ledger_, sweep_, budget_).play(*result.script, now_);
  clocks_ = std::move(result.exit);
  now_ = now_.after(result.script->ticks);
}

Verdict ChargeStream::play_once(const Node* node, const Recording& recording) {
  ledger_.listed_readouts = limits::recorded_readouts;
  play(node);
  return verdict(&recording);
}

// Each cycle of a drift scan is an ordinary line.
void ChargeStream::skip_alike_cycles(const Node* cycle) {
  const Translator::Result next = translator_.translate_after(cycle, clocks_, rest_);
  if (next.exit != clocks_ || !next.script->is_list() || next.script->reads) return;
  Progress progress(translator_.graph(), ledger_, *next.script);
  now_.cycle += static_cast<int>(
      ScriptWalk(translator_, flow_, ledger_, sweep_, budget_)
          .play_ahead(*next.script, progress, now_, translator_.graph().sections.back().end()));
}

void ChargeStream::play_for_ever(const Node* cycle, OtherModes others) {
  // A drift scan may take a cycle for each electrode.
  const SensorGraph& graph = translator_.graph();
  const bool drifts = ledger_.claim().drift_scan && !graph.sections.empty();
  const std::int64_t patience = limits::charge_cycles_to_settle + (drifts ? graph.sections.back().end() : 0);
  while (!ledger_.hopeless()) {
    budget_.spend(limits::steps_per_charge_copy);
    const ChargeState held = flow_.held;
    const ClockState clocks = clocks_;
    const std::optional<Ticks> rest = rest_;
    if (others.flush) flow_.flush_unclaimed();
    if (others.expose) clocks_.exposure = Rests::wait;
    play(cycle);
    // If the lit sections never move, their rest grows for ever and ends in nothing.
    const bool is_still = now_.cycle > 0 && rest_ > rest;
    if (clocks_ == clocks && flow_.held == held && (rest_ == rest || is_still)) {
      if (translator_.rests() != nullptr && flow_.holds_claimed_rows()) ledger_.forget_last_field();
      return;
    }
    // Charge that piles up is never in the same state twice.
    if (now_.cycle >= patience) {
      flow_.judge_piles(now_);
      if (verdict().has_fault()) return;
    }
    if (now_.cycle > patience + limits::charge_cycles_without_fault) throw OverBudget();
    now_ = {.cycle = now_.cycle + 1};
    if (drifts && now_.cycle % limits::drift_cycles_between_skips == 0) skip_alike_cycles(cycle);
    ledger_.begin_cycle();
  }
}

}  // namespace phic::charge
