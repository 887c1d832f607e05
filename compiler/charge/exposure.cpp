#include "compiler/charge/exposure.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace phic::charge {
namespace {

constexpr double field_exposure_tolerance = 0.1;

// What a stretch of waveform does to the light in a photosite, in ticks. If that holds `held` before, then
// `read + held` is taken out if `reads_held`, and else `read`; and it holds `left + held` after if
// `keeps_held`, and else `left`.
struct LightChange {
  double read = 0;
  double left = 0;
  bool reads_held = false;
  bool keeps_held = true;

  LightChange then(const LightChange& next) const {
    return {read + next.read + (next.reads_held ? left : 0), next.left + (next.keeps_held ? left : 0),
            reads_held || (keeps_held && next.reads_held), keeps_held && next.keeps_held};
  }

  LightChange repeated(std::int64_t times) const {
    if (times <= 0) return {};
    const LightChange half = repeated(times / 2);
    return times % 2 == 0 ? half.then(half) : half.then(half).then(*this);
  }
};

// Adds up the light of one read gate's photodiodes or, with none, of the lit sections from edge to edge.
class LightMeter {
 public:
  LightMeter(const SensorGraph& graph, const Playback& playback, std::size_t gate, bool plays_once = false)
      : graph_(graph),
        cycle_(playback.cycle()),
        plays_once_(plays_once),
        entry_(playback.entry(plays_once ? 0 : 1)),
        gate_(graph.read_gates.empty() ? PinCondition{} : graph.read_gates[gate].open),
        pins_(gate_.pins | graph.drain.pins | graph.lit | graph.lit_drains) {}

  LightChange whole_cycle() { return play(cycle_, entry_, cycle_->ticks); }

  // From a cycle before the first, up to the tick but without its edges.
  LightChange before(const Moment& moment) {
    const auto tick = static_cast<Ticks>(moment.tick);
    if (plays_once_) return play(cycle_, entry_, tick);
    const Ticks cycles_back = tick < 0 ? (-tick - 1) / cycle_->ticks + 1 : 0;
    return whole_cycle()
        .repeated(moment.cycle + 2 - cycles_back)
        .then(play(cycle_, entry_, tick + cycles_back * cycle_->ticks));
  }

 private:
  LightChange play(const Node* node, Levels entry, Ticks end) {
    end = std::min(end, node->ticks);
    if (end <= 0) return {};
    if (node->kind == Node::Kind::step || (node->moves(entry) & pins_) == 0) {
      const Levels levels = node->levels_after(entry);
      const bool reads =
          (gate_.holds(entry) && !gate_.holds(levels)) || (entry.differences(levels) & graph_.lit) != 0;
      const bool drains = graph_.drain.holds(levels) || (graph_.high(levels) & graph_.lit_drains) != 0;
      return {0, drains ? 0 : static_cast<double>(end), reads, !reads && !drains};
    }
    const std::tuple key(node, entry.only(pins_), end);
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    LightChange change;
    if (node->kind == Node::Kind::repeat) {
      const Node* body = node->body();
      const Levels later = body->levels_after(entry);
      change = play(body, entry, end).then(play(body, later, body->ticks).repeated(end / body->ticks - 1));
      if (end > body->ticks) change = change.then(play(body, later, end % body->ticks));
    } else {
      for (const Node* child : node->children) {
        change = change.then(play(child, entry, end));
        entry = child->levels_after(entry);
        end -= child->ticks;
      }
    }
    return known_[key] = change;
  }

  const SensorGraph& graph_;
  const Node* cycle_;
  bool plays_once_;
  Levels entry_;
  PinCondition gate_;
  PinMask pins_;
  std::map<std::tuple<const Node*, Levels, Ticks>, LightChange> known_;
};

}  // namespace

std::vector<Exposure> measure_exposures(const Design& design, const SensorGraph& graph,
                                        const Playback& playback, const Verdict& verdict) {
  const auto cycle = static_cast<double>(playback.cycle()->ticks);
  std::map<std::size_t, LightMeter> meters;
  std::vector<Exposure> exposures;
  for (const Verdict::Readout& readout : verdict.readouts) {
    for (const auto& [gate, pulse] : readout.gatherings) {
      LightMeter& meter =
          meters.try_emplace(gate, graph, playback, gate, design.recording.has_value()).first->second;
      // It began before the capture did, or a drain that is not in the capture may have cut it short.
      if (design.recording && (meter.before(pulse).keeps_held ||
                               ((graph.drain.pins | graph.lit_drains) & ~design.recording->known) != 0))
        continue;
      const double first = meter.before(pulse).left;
      const double added =
          graph.lit != 0 ? 0 : meter.before(readout.until).read - meter.before(pulse.after(1)).read;
      const double start =
          std::fmod(static_cast<double>(static_cast<Ticks>(pulse.tick)) - first + 2 * cycle, cycle);
      Moment begins{pulse.cycle, static_cast<Offset>(std::max(start, 0.0)), pulse.pins};
      if (graph.drain.holds(playback.levels(begins.after(~Offset{0})))) begins.pins = graph.drain.pins;
      exposures.push_back({&readout, gate, (first + std::max(added, 0.0)) * design.tick.to_double(), begins});
    }
  }
  return exposures;
}

double gathering_share(const SensorGraph& graph, const Playback& playback) {
  const LightChange cycle = LightMeter(graph, playback, 0).whole_cycle();
  return (cycle.read + (cycle.reads_held ? cycle.left : 0)) / static_cast<double>(playback.cycle()->ticks);
}

// A cycle may hold several frames with exposures of their own, so each field need agree with only one
// neighbour.
std::optional<std::pair<Exposure, Exposure>> unequal_fields(const Design& design, const Playback& playback,
                                                            const std::vector<Exposure>& exposures) {
  const auto agree = [&](const Exposure& a, const Exposure& b) {
    const double slack = field_exposure_tolerance * std::min(a.seconds, b.seconds);
    const double apart = std::abs(design.seconds(static_cast<Ticks>(a.start.tick - b.start.tick)));
    return std::abs(a.seconds - b.seconds) <= slack ||
           std::min(apart, playback.cycle_seconds() - apart) <= slack;
  };
  const bool has_several = !exposures.empty() && exposures.front().readout != exposures.back().readout;
  for (std::size_t index = 0; index < exposures.size(); ++index) {
    const Exposure& own = exposures[index];
    std::vector<Exposure> others;
    for (const std::size_t step : {std::size_t{1}, exposures.size() - 1}) {
      // The nearest of another readout, if there is one.
      std::size_t at = (index + step) % exposures.size();
      while (has_several && exposures[at].readout == own.readout) at = (at + step) % exposures.size();
      const Exposure& other = exposures[at];
      if (other.gate != own.gate || other.readout->pairing != own.readout->pairing) others.push_back(other);
    }
    if (others.empty() ||
        std::ranges::any_of(others, [&](const Exposure& other) { return agree(own, other); }))
      continue;
    return own.seconds < others.front().seconds ? std::pair(own, others.front())
                                                : std::pair(others.front(), own);
  }
  return std::nullopt;
}

}  // namespace phic::charge
