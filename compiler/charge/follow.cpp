#include "compiler/charge/follow.hpp"

#include <algorithm>

#include "compiler/limits.hpp"

namespace phic::charge {
namespace {

std::unique_ptr<Rests> find_rests(const Design& design, const SensorGraph& graph, const Mode& mode) {
  if (graph.lit == 0 || !mode.claim.picture || mode.claim.drift_scan) return nullptr;
  return std::make_unique<Rests>(design, graph, mode.cycle, design.startup->levels_after(design.idle()));
}

bool is_doubtful(const Verdict& verdict) {
  return verdict.has_fault() || (verdict.partly_delivered && !verdict.partly_delivered->is_likely_flush);
}

// It finds nothing wrong, or explains more of the picture and does not merely blame a flush.
bool is_likelier(const Verdict& other, const Verdict& usual) {
  if (!other.has_fault()) return true;
  const Fault& fault = other.faults.front();
  const bool blames_flush =
      fault.first_row <= 0 && (fault.kind == FaultKind::merged || fault.kind == FaultKind::running);
  if (blames_flush && !usual.is_brief && usual.whole_share > 0) return false;
  return other.whole_share > 0.5 || (usual.has_fault() && other.whole_share >= usual.whole_share);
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

// phic does not see the shutter, so where one reading of the rests finds something wrong, others are tried.
Verdict Follower::follow(const ModeEntry& entry, const Binding& binding, Sweep* sweep) {
  translator_.bind(binding, sweep);
  Verdict verdict = follow_with({}, entry, binding, sweep);
  if (rests_ == nullptr || (!is_doubtful(verdict) && !verdict.wasted)) return verdict;
  if (Verdict other = follow_with({.many = true}, entry, binding, sweep); is_likelier(other, verdict))
    verdict = std::move(other);
  // A readout that only stops short is not mended by lines that belong to the next.
  const bool may_be_short = verdict.has_fault() && verdict.whole_share > 0.5;
  if (!is_doubtful(verdict) || (may_be_short && verdict.long_readouts > 1)) return verdict;

  std::vector<RestSite> sites = translator_.sites();
  if (translator_.graph().lit_drains != 0) sites.emplace_back();
  std::ranges::stable_sort(sites, std::greater(), &RestSite::rest);
  sites.resize(std::min(sites.size(), limits::exposure_sites));
  for (const RestSite& site : sites) {
    Verdict other = follow_with({.after = site}, entry, binding, sweep);
    const bool mends = other.first_line.cycle == other.last_line.cycle && !other.partly_delivered;
    if (!is_doubtful(other) && (!may_be_short || mends)) return other;
  }
  return verdict;
}

Verdict Follower::follow_with(Pauses pauses, const ModeEntry& entry, const Binding& binding, Sweep* sweep) {
  std::optional<Ticks> rest;
  ClockState start = enter(entry, rest);
  ChargeStream stream(translator_, mode_.claim.at(binding.inputs), std::move(start), rest, pauses, sweep,
                      budget_);
  if (design_.recording) return stream.play_once(mode_.cycle, *design_.recording);
  stream.play_for_ever(mode_.cycle, entry.others);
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
