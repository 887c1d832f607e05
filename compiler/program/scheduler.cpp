#include "compiler/program/scheduler.hpp"

#include <optional>
#include <set>
#include <utility>

#include "compiler/limits.hpp"
#include "compiler/program/lines.hpp"
#include "compiler/waveform/fold.hpp"

namespace phic::program {
namespace {

// Thrown when the schedule depends on whether this count is at its least.
struct UndecidedCount {
  Count count;
};

// What a node does to the pins, for all values of the inputs in one box.
struct PinEffect {
  PinMask may_set = 0;
  PinMask must_set = 0;
  KnownLevels exit;  // of the pins in `may_set`, when it does set them

  KnownLevels after(const KnownLevels& entry) const {
    return with_exit_on(may_set, entry).or_else(with_exit_on(must_set, entry));
  }

  PinEffect then(const PinEffect& next) const {
    const KnownLevels before = next.with_exit_on(~may_set, exit);
    return {may_set | next.may_set, must_set | next.must_set, next.after(before)};
  }

  KnownLevels with_exit_on(PinMask pins, const KnownLevels& rest) const {
    return {rest.values.overlaid(pins, exit.values), (rest.unknown & ~pins) | (exit.unknown & pins)};
  }
};

struct NodeSummary {
  bool may_play = false;  // for at least a tick
  bool must_play = false;
  Count decider;  // a count that makes the difference, if there is one
  PinEffect pins;
};

Fold<NodeSummary> node_summaries(const inputs::InputBox& inputs) {
  return Fold<NodeSummary>(
      [inputs](const Node* node, const std::vector<NodeSummary>& children) {
        NodeSummary whole;
        for (const NodeSummary& part : children) {
          if (!part.may_play) continue;
          whole = {true, whole.must_play || part.must_play, part.decider, whole.pins.then(part.pins)};
        }
        if (node->kind != Node::Kind::repeat) return whole;
        const inputs::InputRange passes = pass_range(node->count, inputs);
        if (passes.most == 0) return NodeSummary{};
        if (passes.least > 0) return whole;
        return NodeSummary{whole.may_play, false, node->count, {whole.pins.may_set, 0, whole.pins.exit}};
      },
      [](const Node* node) -> std::optional<NodeSummary> {
        if (node->run_time) return std::nullopt;
        return NodeSummary{
            node->ticks > 0, node->ticks > 0, {}, {node->touched, node->touched, {node->exit}}};
      });
}

PinMask pins_set_at_once(const Node* node) {
  while (!node->children.empty() && node->count.kind == Count::Kind::fixed) node = node->children.front();
  return node->kind == Node::Kind::step ? node->touched : 0;
}

class Scheduler {
 public:
  Scheduler(const Design& design, inputs::InputBox inputs, const ScheduleOptions& options)
      : design_(design), inputs_(std::move(inputs)), options_(options), summary_(node_summaries(inputs_)) {}

  // Appends the node, and moves `known` to its end.
  void add(CycleSchedule& schedule, const Node* node, KnownLevels& known) {
    if (!summary_(node).may_play) return;
    const bool holds =
        !node->run_time && node->moves(known.values) == 0 && (node->touched & known.unknown) == 0;
    if (holds || node->kind == Node::Kind::step) {
      add_state(schedule, node, known);
    } else if (node->kind == Node::Kind::repeat) {
      add_loop(schedule, node, known);
    } else {
      for (const Node* child : node->children) add(schedule, child, known);
    }
  }

 private:
  KnownLevels after(const Node* node, const KnownLevels& known) {
    if (++visits_ > limits::scheduled_nodes) throw ScheduleTooLarge{};
    return summary_(node).pins.after(known);
  }

  void add_state(CycleSchedule& schedule, const Node* node, KnownLevels& known) {
    const KnownLevels next = after(node, known);
    const Word word = design_.word(next.values);
    const Word keep = lines_of(design_, next.unknown);
    const Word changes = ((design_.word(known.values) ^ word) | lines_of(design_, known.unknown)) & ~keep;
    append_item(schedule, {.state = {word & ~keep, keep, changes,
                                     cycles_times(node->ticks, options_.cycles_per_tick), node}});
    known = next;
  }

  bool needs_peeling(const Node* body, const KnownLevels& first, const KnownLevels& later) const {
    if (!options_.peel || first == later) return false;
    // A player of whole words does not care where a pin was if the pass sets it at once.
    return !options_.whole_words || (first.or_else(later).unknown & ~pins_set_at_once(body)) != 0;
  }

  void add_loop(CycleSchedule& schedule, const Node* node, KnownLevels& known) {
    const Node* body = node->body();
    if (!summary_(body).must_play) throw UndecidedCount{summary_(body).decider};
    const inputs::InputRange range = pass_range(node->count, inputs_);
    ScheduleItem loop{
        .kind = ScheduleItem::Kind::loop, .count = node->count, .fewest = range.least, .most = range.most};
    if (loop.count.kind == Count::Kind::trigger)
      schedule.push_back({.kind = ScheduleItem::Kind::arm, .count = loop.count});

    const KnownLevels played = after(body, known);
    if (played != known && loop.fewest == 0 && options_.whole_words) throw UndecidedCount{loop.count};
    const bool peeled = loop.fewest > 0 && (loop.most == 1 || needs_peeling(body, known, played));
    const bool varies = loop.count.kind == Count::Kind::input && loop.fewest < loop.most;
    if (varies && loop.fewest - (peeled ? 1 : 0) < options_.fewest_passes) throw UndecidedCount{loop.count};
    if (peeled) {
      add(schedule, body, known);
      loop.drop_pass();
      if (loop.most == 0) return;
    }
    KnownLevels inside = known.or_else(played);
    add(loop.body, body, inside);
    known = loop.fewest == 0 ? known.or_else(inside) : inside;
    append_loop(schedule, std::move(loop));
  }

  const Design& design_;
  inputs::InputBox inputs_;
  ScheduleOptions options_;
  Fold<NodeSummary> summary_;
  std::size_t visits_ = 0;
};

// Sets apart the value of the input that gives the fewest passes.
void split_case(const inputs::InputBox& inputs, const Count& count, std::vector<inputs::InputBox>& cases) {
  inputs::InputBox fewest = inputs;
  inputs::InputBox rest = inputs;
  if (count.sign > 0) {
    fewest[count.source].most = rest[count.source].least++;
  } else {
    fewest[count.source].least = rest[count.source].most--;
  }
  cases.push_back(std::move(rest));
  cases.push_back(std::move(fewest));
}

}  // namespace

std::vector<CaseSchedule> schedule_cases(const Design& design, const Node* node, const KnownLevels& entry,
                                         const ScheduleOptions& options) {
  std::vector<CaseSchedule> done;
  for (std::vector<inputs::InputBox> open{inputs::declared_ranges(design)}; !open.empty();) {
    if (done.size() + open.size() > limits::input_cases) throw ScheduleTooLarge{};
    CaseSchedule next{.inputs = open.back(), .exit = entry};
    open.pop_back();
    try {
      Scheduler(design, next.inputs, options).add(next.schedule, node, next.exit);
      done.push_back(std::move(next));
    } catch (const UndecidedCount& undecided) {
      split_case(next.inputs, undecided.count, open);
    }
  }
  return done;
}

KnownLevels levels_between_cycles(const Design& design) {
  Fold<NodeSummary> summary = node_summaries(inputs::declared_ranges(design));
  KnownLevels known = summary(design.startup).pins.after({design.idle()});
  for (const Mode& mode : design.modes) known = known.or_else(summary(mode.cycle).pins.after(known));
  return known;
}

WholeWordPlan plan_whole_words(const Design& design, Cycles cycles_per_tick) {
  const ScheduleOptions options{.cycles_per_tick = cycles_per_tick, .peel = true, .whole_words = true};
  const CaseSchedule startup = schedule_cases(design, design.startup, {design.idle()}, options).front();
  WholeWordPlan plan{.startup = {0, design.word(design.idle()), design.word(startup.exit.values),
                                 startup.inputs, startup.schedule}};

  std::set<KnownLevels> entries{startup.exit};
  for (std::vector<KnownLevels> untried{startup.exit}; !untried.empty();) {
    const KnownLevels entry = untried.back();
    untried.pop_back();
    for (std::size_t mode = 0; mode < design.modes.size(); ++mode) {
      for (CaseSchedule& each : schedule_cases(design, design.modes[mode].cycle, entry, options)) {
        if (entries.insert(each.exit).second) untried.push_back(each.exit);
        plan.cycles.push_back({mode, design.word(entry.values), design.word(each.exit.values), each.inputs,
                               std::move(each.schedule)});
      }
    }
    if (plan.cycles.size() > limits::planned_cycles) throw ScheduleTooLarge{};
  }
  return plan;
}

}  // namespace phic::program
