#include "compiler/charge/follow.hpp"

namespace phic::charge {
namespace {

std::unique_ptr<Rests> find_rests(const Design& design, const SensorGraph& graph, const Mode& mode) {
  if (graph.lit == 0 || !mode.claim.picture || mode.claim.drift_scan) return nullptr;
  return std::make_unique<Rests>(design, graph, mode.cycle, design.startup->levels_after(design.idle()));
}

}  // namespace

Follower::Follower(const Design& design, const PinDelays& delays, const Mode& mode,
                   const load::Corner& corner, Budget& budget)
    : design_(design),
      mode_(mode),
      budget_(budget),
      rests_(find_rests(design, delays.graph(), mode)),
      translator_(delays, corner, rests_.get(), budget) {}

ClockState Follower::enter(const ModeEntry& entry, std::optional<Ticks>& rest) {
  const Decoder& decoder = translator_.decoder();
  if (entry.after != nullptr)
    return translator_.translate_after(mode_.cycle, decoder.state_at(entry.levels), rest).exit;
  ClockState state =
      translator_.translate_after(design_.startup, decoder.state_at(design_.idle()), rest).exit;
  // What the start-up block leaves in the sections is not this mode's picture.
  state.exposure = 0;
  rest = 0;
  return state;
}

// phic does not see the shutter. Where one reading of the rests finds something wrong, the other is the one
// meant if it finds nothing, or explains most of the picture and does not merely blame a flush.
Verdict Follower::follow(const ModeEntry& entry, const Binding& binding, Sweep* sweep) {
  translator_.bind(binding, sweep);
  Verdict verdict = follow_with(Pauses::few, entry, binding, sweep);
  const bool is_doubtful = verdict.partly_delivered && !verdict.partly_delivered->is_likely_flush;
  if (rests_ == nullptr || (!verdict.has_fault() && !verdict.wastes_longer && !is_doubtful)) return verdict;
  Verdict other = follow_with(Pauses::many, entry, binding, sweep);
  if (!other.has_fault()) return other;
  const Fault& fault = other.faults.front();
  const bool blames_flush =
      fault.first_row <= 0 && (fault.kind == FaultKind::merged || fault.kind == FaultKind::running);
  if (blames_flush && !verdict.is_brief && verdict.delivery.rows > 0) return verdict;
  const Claim::Window rows = mode_.claim.at(binding.inputs).rows_of(*translator_.graph().structure);
  const bool explains_more = 2 * other.delivery.rows > rows.last - rows.first ||
                             (verdict.has_fault() && other.delivery.rows >= verdict.delivery.rows);
  return explains_more ? std::move(other) : std::move(verdict);
}

Verdict Follower::follow_with(Pauses pauses, const ModeEntry& entry, const Binding& binding, Sweep* sweep) {
  std::optional<Ticks> rest;
  ClockState start = enter(entry, rest);
  ChargeStream stream(translator_, mode_.claim.at(binding.inputs), std::move(start), rest, pauses, sweep,
                      budget_);
  stream.play_for_ever(mode_.cycle, entry.is_exposed);
  exits_.insert(stream.levels());
  return stream.verdict();
}

void Follower::pass_through(const ModeEntry& entry, const Binding& binding, Sweep* sweep) {
  translator_.bind(binding, sweep);
  std::optional<Ticks> rest;
  const ClockState start = enter(entry, rest);
  exits_.insert(translator_.translate_after(mode_.cycle, start, rest).exit.pins.commanded);
}

}  // namespace phic::charge
