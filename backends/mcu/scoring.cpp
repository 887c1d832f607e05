#include "backends/mcu/scoring.hpp"

#include <limits>
#include <map>

namespace phic::mcu {
namespace {

constexpr std::size_t most_scoring_visits = 1'000'000;
constexpr std::size_t most_input_cases = 256;

// Thrown when the score depends on whether this count is at its least.
struct UndecidedCount {
  Count count;
};

// Whether a node takes any time.
struct Presence {
  bool ever = false;
  bool always = false;
  Count decider;  // a count that makes the difference, if there is one
};

PinMask pins_set_at_once(const Node* node) {
  while (!node->children.empty() && node->count.kind == Count::Kind::fixed) node = node->children.front();
  return node->kind == Node::Kind::step ? node->touched : 0;
}

class Scorer {
 public:
  Scorer(const Design& design, InputCase inputs, const ScoreStyle& style)
      : design_(design), inputs_(std::move(inputs)), style_(style) {}

  // Appends the node, and moves `known` to its end.
  void add(Score& score, const Node* node, KnownLevels& known) {
    if (!presence(node).ever) return;
    const bool still =
        !node->run_time && node->moves(known.levels) == 0 && (node->touched & known.unknown) == 0;
    if (still || node->kind == Node::Kind::step) {
      add_beat(score, node, known);
    } else if (node->kind == Node::Kind::repeat) {
      add_loop(score, node, known);
    } else {
      for (const Node* child : node->children) add(score, child, known);
    }
  }

  KnownLevels after(const Node* node, KnownLevels known) {
    if (++visits_ > most_scoring_visits) throw ScoreTooLarge{};
    if (!node->run_time) return {node->levels_after(known.levels), known.unknown & ~node->touched};
    if (node->kind == Node::Kind::repeat) {
      const InputRange range = passes(node->count);
      const KnownLevels played = range.most == 0 ? known : after(node->body(), known);
      return range.least == 0 ? played.or_else(known) : played;
    }
    for (const Node* child : node->children) known = after(child, known);
    return known;
  }

 private:
  InputRange passes(const Count& count) const {
    if (count.kind == Count::Kind::fixed) return {count.times, count.times};
    if (count.kind == Count::Kind::trigger) return {1, std::numeric_limits<std::int64_t>::max()};
    const InputRange& input = inputs_[count.source];
    if (count.sign > 0) return {count.offset + input.least, count.offset + input.most};
    return {count.offset - input.most, count.offset - input.least};
  }

  Presence presence(const Node* node) {
    if (!node->run_time) return {node->ticks > 0, node->ticks > 0};
    if (const auto found = presences_.find(node); found != presences_.end()) return found->second;
    Presence whole;
    for (const Node* child : node->children) {
      const Presence part = presence(child);
      if (part.ever) whole = {true, whole.always || part.always, part.decider};
    }
    if (node->kind == Node::Kind::repeat && passes(node->count).least == 0) {
      whole = {whole.ever && passes(node->count).most > 0, false, node->count};
    }
    return presences_[node] = whole;
  }

  Word lines_of(PinMask pins) const {
    Word lines = 0;
    for (const Line& line : design_.lines) lines |= (pins >> line.pin & 1) << line.bit;
    return lines;
  }

  void add_beat(Score& score, const Node* node, KnownLevels& known) {
    const KnownLevels next = after(node, known);
    const Word word = design_.word(next.levels);
    const Word keep = lines_of(next.unknown);
    const Word changes = ((design_.word(known.levels) ^ word) | lines_of(known.unknown)) & ~keep;
    append_passage(score, {.beat = {word & ~keep, keep, changes,
                                    cycles_times(node->ticks, style_.cycles_per_tick), node}});
    known = next;
  }

  bool needs_peeling(const Node* body, const KnownLevels& first, const KnownLevels& later) const {
    if (!style_.peel || first == later) return false;
    // A player of whole words does not care where a pin was if the pass sets it at once.
    return !style_.absolute || (first.or_else(later).unknown & ~pins_set_at_once(body)) != 0;
  }

  void add_loop(Score& score, const Node* node, KnownLevels& known) {
    const Node* body = node->body();
    if (!presence(body).always) throw UndecidedCount{presence(body).decider};
    const InputRange range = passes(node->count);
    Passage loop{
        .kind = Passage::Kind::loop, .count = node->count, .fewest = range.least, .most = range.most};
    if (loop.count.kind == Count::Kind::trigger)
      score.push_back({.kind = Passage::Kind::arm, .count = loop.count});

    const KnownLevels played = after(body, known);
    if (played != known && loop.fewest == 0 && style_.absolute) throw UndecidedCount{loop.count};
    const bool peeled = loop.fewest > 0 && (loop.most == 1 || needs_peeling(body, known, played));
    const bool varies = loop.count.kind == Count::Kind::input && loop.fewest < loop.most;
    if (varies && loop.fewest - (peeled ? 1 : 0) < style_.sure_passes) throw UndecidedCount{loop.count};
    if (peeled) {
      add(score, body, known);
      loop.drop_pass();
      if (loop.most == 0) return;
    }
    KnownLevels inside = known.or_else(played);
    add(loop.body, body, inside);
    known = loop.fewest == 0 ? known.or_else(inside) : inside;
    append_loop(score, std::move(loop));
  }

  const Design& design_;
  InputCase inputs_;
  ScoreStyle style_;
  std::map<const Node*, Presence> presences_;
  std::size_t visits_ = 0;
};

InputCase whole_input_ranges(const Design& design) {
  InputCase inputs;
  for (const Input& input : design.inputs) inputs.push_back({input.least, input.most});
  return inputs;
}

// Sets apart the value of the input that gives the fewest passes.
void split_case(const InputCase& inputs, const Count& count, std::vector<InputCase>& cases) {
  InputCase fewest = inputs;
  InputCase rest = inputs;
  if (count.sign > 0) {
    fewest[count.source].most = rest[count.source].least++;
  } else {
    fewest[count.source].least = rest[count.source].most--;
  }
  cases.push_back(std::move(rest));
  cases.push_back(std::move(fewest));
}

}  // namespace

KnownLevels KnownLevels::or_else(const KnownLevels& other) const {
  const PinMask either = unknown | other.unknown | levels.differences(other.levels);
  return {levels.only(~either), either};
}

std::vector<CaseScore> score_cases(const Design& design, const Node* node, const KnownLevels& entry,
                                   const ScoreStyle& style) {
  std::vector<CaseScore> done;
  for (std::vector<InputCase> open{whole_input_ranges(design)}; !open.empty();) {
    if (done.size() + open.size() > most_input_cases) throw ScoreTooLarge{};
    CaseScore next{.inputs = open.back(), .exit = entry};
    open.pop_back();
    try {
      Scorer(design, next.inputs, style).add(next.score, node, next.exit);
      done.push_back(std::move(next));
    } catch (const UndecidedCount& undecided) {
      split_case(next.inputs, undecided.count, open);
    }
  }
  return done;
}

KnownLevels levels_after_any_count(const Design& design, const Node* node, const KnownLevels& entry) {
  return Scorer(design, whole_input_ranges(design), {}).after(node, entry);
}

}  // namespace phic::mcu
