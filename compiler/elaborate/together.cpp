#include <algorithm>
#include <bit>

#include <fmt/core.h>

#include "compiler/elaborate/markers.hpp"
#include "compiler/elaborate/play.hpp"
#include "compiler/elaborate/run_time.hpp"
#include "compiler/waveform/merge.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

struct WrittenLane {
  const Node* node = nullptr;  // of a fill: one pass
  bool is_fill = false;
  Span span;
};

void refuse_run_time_lane(Context& context, const WrittenLane& lane) {
  for (const Count::Kind kind : {Count::Kind::input, Count::Kind::trigger}) {
    const Count* count = find_count(context, lane.node, kind);
    if (count == nullptr) continue;
    throw DesignError({.rule = "run-time",
                       .message = fmt::format("a repeat that depends on {} cannot be inside `together`",
                                              describe_source(context.design, *count)),
                       .span = count->origin,
                       .help = "put the `together` inside the repeat",
                       .related = {{lane.span, "in this lane"}}});
  }
}

// A `fill` is still a lane when an `if` chooses it.
WrittenLane play_lane(Scope& scope, const syntax::Statement& statement) {
  using Kind = syntax::Statement::Kind;
  if (statement.kind == Kind::fill) return {play_statements(scope, statement.body), true, statement.span};
  if (statement.kind != Kind::choice) return {play_statement(scope, statement), false, statement.span};
  const auto& branch = scope.truth(statement.value) ? statement.body : statement.otherwise;
  if (branch.size() == 1) return play_lane(scope, branch.front());
  return {play_statements(scope, branch), false, statement.span};
}

void refuse_shared_pins(const Design& design, const std::vector<WrittenLane>& earlier,
                        const WrittenLane& lane) {
  for (const WrittenLane& other : earlier) {
    const PinMask shared = other.node->touched & lane.node->touched;
    if (shared == 0) continue;
    Diagnostic error{.rule = "conflict", .span = lane.span, .help = "leave each pin to one lane"};
    for (PinMask rest = shared; rest != 0; rest &= rest - 1) {
      error.pins.push_back(design.pins[static_cast<std::size_t>(std::countr_zero(rest))].name);
    }
    error.message = fmt::format("two lanes of one `together` set {}", join_words(error.pins));
    const auto pin = static_cast<PinId>(std::countr_zero(shared));
    if (const auto own = find_setting(lane.node, pin))
      error.related.push_back({own->origin, "this lane sets it here"});
    if (const auto first = find_setting(other.node, pin)) {
      error.related.push_back({first->origin, "an earlier lane sets it here"});
    }
    throw DesignError(error);
  }
}

// A fill that does not fit is reported and cut short, so that the waveform can still be looked at.
const Node* stretch_fill(Context& context, const WrittenLane& fill, Ticks length) {
  Design& design = context.design;
  const Ticks pass = fill.node->ticks;
  const Node* passes = design.graph.repeat(fill.node, length / pass);
  if (length % pass == 0) return passes;
  context.reporter.report(
      {.rule = "wrong-length",
       .message = fmt::format("this `fill` lasts {}, which does not divide the {} of the longest lane",
                              describe_ticks(design, pass), describe_ticks(design, length)),
       .span = fill.span,
       .label = count_of(length % pass, "tick") + " left over"});
  return design.graph.sequence({passes, slice(design.graph, fill.node, 0, length % pass)});
}

const Node* merge_within_limits(Context& context, const std::vector<const Node*>& lanes, Span span) {
  try {
    std::size_t work = 0;
    const Node* merged = merge_lanes(context.design.graph, lanes, &work);
    context.reporter.spend(work, span);
    return merged;
  } catch (DesignError& error) {
    // Each such attempt is slow, so there is no second one.
    error.diagnostic.span = span;
    context.reporter.abandon(error.diagnostic);
  }
}

}  // namespace

const Node* play_together(Scope& scope, const syntax::Statement& together) {
  Context& context = scope.context;
  std::vector<WrittenLane> setters;  // of the lanes that only wait, just the longest matters
  const Node* longest = context.design.graph.nothing();
  bool has_length = together.body.empty();
  bool is_whole = true;
  for (const syntax::Statement& statement : together.body) {
    is_whole &= context.reporter.attempt(statement.span, [&] {
      const WrittenLane lane = play_lane(scope, statement);
      refuse_run_time_lane(context, lane);
      has_length = has_length || !lane.is_fill;
      if (!lane.is_fill && lane.node->ticks > longest->ticks) longest = lane.node;
      if (lane.node->touched != 0) refuse_shared_pins(context.design, setters, lane);
      if (lane.node->touched != 0 || (lane.is_fill && lane.node->ticks > 0) ||
          plays_marked_block(context.design, lane.node)) {
        setters.push_back(lane);
      }
    });
  }
  if (!is_whole) throw Reported{};
  if (!has_length) {
    throw DesignError("wrong-length", together.span, "every lane is a `fill`, so none sets the length",
                      "add a lane such as `hold 10 us;`");
  }
  std::vector<const Node*> lanes;
  std::vector<const Node*> marked_waits;  // they add nothing to the merge, but a rule needs their times
  for (const WrittenLane& lane : setters) {
    const Node* node = lane.is_fill ? stretch_fill(context, lane, longest->ticks) : lane.node;
    if (node->touched != 0) {
      lanes.push_back(node);
    } else if (node != longest && plays_marked_block(context.design, node)) {
      marked_waits.push_back(node);
    }
  }
  if (longest->touched == 0) lanes.push_back(longest);
  const Node* merged = merge_within_limits(context, lanes, together.span);
  lanes.insert(lanes.end(), marked_waits.begin(), marked_waits.end());
  return context.design.graph.labelled("", merged, lanes);
}

}  // namespace phic::elaborate
