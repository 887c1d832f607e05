#include "backends/pictures/draw/view.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/pictures/draw/activity.hpp"
#include "backends/pictures/draw/markers.hpp"
#include "backends/printable.hpp"
#include "backends/text/findings/text.hpp"
#include "compiler/design/block_plays.hpp"
#include "compiler/inputs/describe.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::draw {
namespace {

// A mode from reset, for as long as ticks can be counted.
struct Run {
  const Node* startup;
  const Node* cycle;
  const Node* cycles;
  const Node* whole;

  Run(Graph& graph, const Design& design, const Mode& mode, const Binding& binding)
      : startup(bind_counts(graph, design.startup, binding)),
        cycle(bind_counts(graph, mode.cycle, binding)),
        cycles(graph.repeat(
            cycle, std::max<Ticks>((std::numeric_limits<Ticks>::max() - startup->ticks) / cycle->ticks, 1))),
        whole(graph.sequence({startup, cycles})) {}
};

PinMask every_pin(const Design& design) {
  return design.pins.size() < max_pins ? (PinMask{1} << design.pins.size()) - 1 : ~PinMask{0};
}

Ticks window_tick(const Design& design, std::string_view flag, const Rational& seconds, bool round_up) {
  const Rational ticks = seconds / design.tick;
  const std::optional<Ticks> whole = (round_up ? ticks.ceil() : ticks.floor()).to_int64();
  if (!whole || *whole < 0) {
    throw UsageError(fmt::format("{} {} is outside the waveform", flag, format_si(seconds.to_double(), "s")));
  }
  return *whole;
}

std::string time_words(const Design& design, Ticks ticks) { return format_si(design.seconds(ticks), "s", 6); }

// With no --to, the window ends at `usual_end`.
void set_window(const Request& request, const std::function<Ticks(Ticks)>& usual_end, View& view) {
  const Design& design = request.design;
  if (request.from || request.to) view.from = window_tick(design, "--from", request.from.value_or(0), false);
  view.to = request.to ? window_tick(design, "--to", *request.to, true) : usual_end(view.from);
  view.to = std::min(view.to, view.node->ticks);
  if (view.from >= view.node->ticks) {
    throw UsageError(fmt::format("there is nothing to draw: {} lasts {}", view.title,
                                 time_words(design, view.node->ticks)));
  }
  if (view.from >= view.to) throw UsageError("the window is empty: --to must be later than --from");
}

void name_calls(const Request& request, View& view) {
  // Binding a block may cost as much as binding the mode. The rest go without their arguments.
  int bindings_left = limits::drawn_block_bindings;
  for (const Block& block : request.design.blocks) {
    if (block.node->run_time && --bindings_left < 0) continue;
    view.calls.emplace(bind_counts(view.graph, block.node, request.binding), block.name);
  }
}

void take_mode(const Request& request, View& view) {
  const Run run(view.graph, request.design, request.mode, request.binding);
  view.node = run.whole;
  view.cycles = run.cycles;
  view.entry = request.design.idle();
  view.pins = every_pin(request.design);
  view.title = "mode " + request.mode.name;
  view.from = run.startup->ticks;
  const auto end_of_cycle = [&](Ticks from) {
    if (from >= run.whole->ticks) return from;
    const Ticks played = std::max<Ticks>(from - run.startup->ticks, 0) / run.cycle->ticks;
    return run.startup->ticks + (played + 1) * run.cycle->ticks;
  };
  set_window(request, end_of_cycle, view);
}

void take_recording(const Request& request, View& view) {
  const Design& design = request.design;
  view.node = view.graph.sequence({design.startup, request.mode.cycle});
  view.entry = design.idle();
  view.pins = every_pin(design) & design.recording->known;
  view.title = "capture";
  view.from = design.startup->ticks;
  view.to = view.node->ticks;
}

void take_block(const Request& request, View& view) {
  view.node = bind_counts(view.graph, request.block->node, request.binding);
  view.title = request.block->name;
  set_window(
      request, [&](Ticks /*from*/) { return view.node->ticks; }, view);
  view.entry = block_entry(request.design, request.block->node, request.binding, &request.mode).levels;
  view.pins = view.node->touched != 0 ? view.node->touched : every_pin(request.design);
}

// Where a tick of the finding's own run lies in the view.
std::optional<Ticks> tick_in_view(const Request& request, const Marker& marker, View& view) {
  if (request.design.recording) return marker.tick;
  const Mode& mode = mode_of(request.design, *marker.finding);
  const Run run(view.graph, request.design, mode, request.binding);
  const Ticks tick = *marker.tick;
  if (request.block) return offset_in_block(run.whole, tick, view.node);
  if (tick < run.startup->ticks) return tick;
  if (&mode != &request.mode) return std::nullopt;
  // One cycle stands for them all, and some faults first show in the second.
  const bool is_window = request.from || request.to;
  return is_window ? tick : run.startup->ticks + (tick - run.startup->ticks) % run.cycle->ticks;
}

bool place_marker(const Request& request, Marker& marker, View& view) {
  const Diagnostic& finding = *marker.finding;
  const bool names_pins = marker.pins != 0;
  marker.pins &= view.pins;
  if (!finding.time) {
    return marker.pins != 0 && (request.block || request.design.recording || finding.mode.empty() ||
                                finding.mode == request.mode.name);
  }
  if (!marker.tick || (names_pins && marker.pins == 0)) return false;
  marker.tick = tick_in_view(request, marker, view);
  // It first occurs elsewhere, but the row to change is here.
  if (!marker.tick && request.block) return marker.pins != 0 && points_at_row_of(finding, view.node);
  return marker.tick && *marker.tick >= view.from && *marker.tick < view.to;
}

// Phases that share a load share a register, and make sense only together.
PinMask with_other_phases(const Design& design, PinMask pins) {
  if (!design.sensor) return pins;
  PinMask all = pins;
  for (const Network& network : design.sensor->networks) {
    PinMask phases = 0;
    for (const auto& branch : network.branches) {
      if (const auto pin = design.find_pin(branch.pin)) phases |= mask_of(*pin);
    }
    if ((phases & pins) != 0) all |= phases;
  }
  return all;
}

std::string subtitle_for(const Request& request, const View& view) {
  const Design& design = request.design;
  std::string text = design.sensor ? design.sensor->name + ", " : "";
  if (design.recording) {
    const double origin = design.recording->origin;
    text += fmt::format("{} to {} in the file", format_si(origin + design.seconds(view.from), "s", 6),
                        format_si(origin + design.seconds(view.to), "s", 6));
    if (origin != 0) text += fmt::format(", counted here from {}", format_si(origin, "s", 6));
  } else if (request.from || request.to) {
    text += fmt::format("{} to {}{}", time_words(design, view.from), time_words(design, view.to),
                        request.block ? "" : " after reset");
  } else {
    text += (request.block ? "" : "one cycle of ") + format_si(design.seconds(view.to - view.from), "s", 4);
  }
  const Node* played = request.block ? request.block->node : request.mode.cycle;
  if (played->run_time && !design.inputs.empty())
    text += ", with " + inputs::describe_inputs(design, request.binding);
  // A wait in the start-up block moves every time after it.
  const bool may_wait = played->run_time || (!request.block && design.startup->run_time);
  for (std::size_t i = 0; may_wait && i < request.binding.waits.size(); ++i) {
    const Ticks wait = request.binding.waits[i];
    if (wait > 0)
      text += fmt::format(", waiting {} for {}", time_words(design, wait), design.triggers[i].name);
  }
  return text;
}

}  // namespace

View make_view(const Request& request, const Diagnostics& findings) {
  View view{.design = &request.design};
  if (request.design.recording) {
    take_recording(request, view);
  } else if (request.block) {
    take_block(request, view);
  } else {
    take_mode(request, view);
  }
  if (request.pins != 0) view.pins = request.pins;
  name_calls(request, view);
  view.subtitle = subtitle_for(request, view);
  for (Marker marker : all_markers(request.design, request.binding, findings)) {
    if (view.markers.size() < limits::drawn_markers && place_marker(request, marker, view)) {
      view.markers.push_back(marker);
    } else if (!marker.finding->waiver) {
      ++view.findings_elsewhere;
    }
  }
  return view;
}

std::optional<View> close_up(const Design& design, const Marker& marker) {
  if (!marker.tick || *marker.tick > limits::close_up_tick || marker.pins == 0) return std::nullopt;
  const Request request{design, mode_of(design, *marker.finding), design.default_binding(), {}, {}, {}};
  View view{.design = &design};
  take_mode(request, view);
  view.pins = with_other_phases(design, marker.pins);

  // As far as the end of the pulse that starts there, and as much again around it.
  const Ticks tick = *marker.tick;
  const Ticks rest_of_startup = view.from - tick;
  const Ticks longest = std::min(std::max(view.to - view.from, rest_of_startup), limits::close_up_tick);
  const std::vector<Ticks> edges = first_edges(view, marker.pins, tick + 1, tick + 1 + longest, 1);
  const Ticks pulse = std::max<Ticks>(edges.empty() ? longest : edges.front() - tick, 4);
  view.from = std::max<Ticks>(tick - pulse / 2, 0);
  view.to = std::min(tick + pulse + pulse / 2, view.node->ticks);
  if (view.from >= view.to) return std::nullopt;
  view.subtitle = fmt::format("around {} after reset", time_words(design, *marker.tick));
  view.markers = {marker};
  name_calls(request, view);
  return view;
}

std::string marker_text(const Marker& marker) {
  const Diagnostic& finding = *marker.finding;
  return fmt::format("{}[{}]: {}", text::findings::status_name(finding), finding.rule,
                     short_printable(finding.message));
}

std::string elsewhere_text(const View& view) {
  if (view.findings_elsewhere == 0) return {};
  return fmt::format("Not marked here: {}; see phic check.", count_of(view.findings_elsewhere, "finding"));
}

}  // namespace phic::pictures::draw
