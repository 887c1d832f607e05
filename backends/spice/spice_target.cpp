#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/spice/netlist.hpp"
#include "backends/target.hpp"
#include "compiler/design/block_plays.hpp"
#include "compiler/load/pin_voltages.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::spice {
namespace {

// The tick of the window's `count`th change, or its end.
Ticks end_after_changes(const Node* node, Levels entry, Ticks from, Ticks to, std::int64_t count) {
  Ticks end = to;
  for_each_change(node, entry, from, to, [&](Ticks tick, Levels /*levels*/) {
    if (count-- == 0) end = tick;
    return count >= 0;
  });
  return end;
}

std::optional<Ticks> tick_flag(const BuildRequest& request, const std::string& flag, bool round_up) {
  const auto given = request.flags.find(flag);
  if (given == request.flags.end()) return std::nullopt;
  const Rational ticks = request.evaluate_seconds(given->second) / request.design.tick;
  const std::optional<Ticks> whole = (round_up ? ticks.ceil() : ticks.floor()).to_int64();
  if (!whole || *whole < 0)
    throw UsageError(fmt::format("{} {} is outside the waveform", flag, given->second));
  return whole;
}

BuildResult build_spice(const BuildRequest& request) {
  const Design& design = request.design;
  if (!design.sensor) {
    throw DesignError("target", design.clock_span,
                      "a design with no sensor has no volts and no load to simulate",
                      "name a `sensor` and give each of its pins a `drive`");
  }
  const auto chosen = request.flags.find("--block");
  const std::string name = chosen == request.flags.end() ? design.modes.front().name : chosen->second;
  Graph graph;
  const Node* block = request.evaluate_block(name);
  const Node* node = bind_counts(graph, block, design.default_binding());
  const Levels entry = block_entry(design, block, design.default_binding()).levels;
  const Ticks from = tick_flag(request, "--from", false).value_or(0);
  const std::optional<Ticks> asked = tick_flag(request, "--to", true);
  Ticks to = std::min(asked.value_or(node->ticks), node->ticks);
  if (from >= to) {
    throw UsageError(fmt::format("the window is empty: {} lasts {}", name,
                                 format_si(design.seconds(node->ticks), "s", 6)));
  }
  BuildResult result;
  if (const Ticks fits = end_after_changes(node, entry, from, to, limits::spice_changes); fits < to) {
    if (asked) {
      throw UsageError(
          fmt::format("the window has more than {} changes, too many to simulate; --to may be at most {}",
                      limits::spice_changes, format_si(design.seconds(fits), "s")));
    }
    to = end_after_changes(node, entry, from, to, limits::default_spice_changes);
    result.summary.push_back(name +
                             " is too long to simulate whole; choose a part with --block, --from and --to");
  }

  // The sources start early enough for the first ramp to be whole and the load to have its history.
  const load::PinModel model(design, design.tick.to_double());
  PinMask pins = 0;
  double lead = 0;
  for (PinId id = 0; id < design.pin_count(); ++id) {
    if (design.pins[id].is_signal) continue;
    pins |= mask_of(id);
    const load::Load* load = model.load_on(id);
    lead = std::max(lead, model.reach(id) + std::abs(model.delay(id)) +
                              (load != nullptr && from > 0 ? load->settling : 0));
  }
  lead = 1e-6 * (std::floor(lead / 1e-6) + 1);
  const std::string title =
      fmt::format("{} on the {}, from {} to {}", name, design.sensor->name,
                  format_si(design.seconds(from), "s", 6), format_si(design.seconds(to), "s", 6));
  const load::EdgeWindow window = load::edges_around(model, node, entry, pins, from, to);
  result.files.push_back(
      {request.name + ".cir", spice_netlist(model, window, title, lead, design.seconds(to - from))});
  result.summary.push_back(title);
  return result;
}

}  // namespace

Target spice_target() {
  return {.name = "spice",
          .description = "A SPICE netlist of the drivers and the sensor's load",
          .flags = {{"--block", "BLOCK",
                     "The chart, sequence or mode to simulate, or `startup`; by default the first mode"},
                    {"--from", "TIME", "Start this far into it"},
                    {"--to", "TIME", "End this far into it"}},
          .build = build_spice};
}

}  // namespace phic::spice
