#include "backends/vcd/save_file.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/core.h>

#include "backends/vcd/variables.hpp"

namespace phic::vcd {
namespace {

// GTKWave's flags for the rows that follow.
constexpr std::string_view bit_row = "@28\n";
constexpr std::string_view interpolated_row = "@90420\n";      // as a line, scaled to all of its values
constexpr std::string_view stretching_row = "@20000\n-\n-\n";  // makes the trace above it taller
constexpr std::string_view group_start_row = "@800200\n";
constexpr std::string_view group_end_row = "@1000200\n";

// The phases and the reset gate of the horizontal registers, and the gates between those registers.
std::set<std::string> horizontal_pins(const Design& design) {
  if (!design.sensor || !design.sensor->structure) return {};
  const Structure& structure = *design.sensor->structure;
  std::set<std::string> pins;
  for (const Structure::Register& each : structure.registers) {
    pins.insert({each.reset, each.summing_well});
    for (const Structure::Pins& phase : each.cell) pins.insert(phase.begin(), phase.end());
    const auto nearest =
        std::ranges::find(structure.registers, each.at_last_end, &Structure::Register::at_last_end);
    if (&each != &*nearest) pins.insert(each.gates.begin(), each.gates.end());
  }
  return pins;
}

std::string_view trace_group(const Design& design, const Pin& pin) {
  if (pin.is_signal) return "Signals";
  return horizontal_pins(design).contains(pin.name) ? "Horizontal" : "Vertical";
}

std::string pin_traces(const VcdRequest& request, PinId id) {
  const Pin& pin = request.design.pins[id];
  std::string text(bit_row);
  for (const Line& line : request.design.lines) {
    if (line.pin == id) text += fmt::format("{}.{}\n", request.mode.name, line.name);
  }
  if (request.analog && !pin.is_signal) {
    text += fmt::format("{}{}.{}.{}\n{}", interpolated_row, request.mode.name, vcd_volts_scope,
                        volts_name(pin), stretching_row);
  }
  return text;
}

// GTKWave shows 2 to the power of minus this many units in 200 pixels.
double zoom_to_fit(const VcdWindow& window) {
  constexpr double divisions_on_screen = 4.5;
  return -std::log2(std::max(static_cast<double>(window.end - window.start) / divisions_on_screen, 1.0));
}

}  // namespace

std::string gtkwave_save_file(const VcdRequest& request, const std::string& vcd_path,
                              const std::string& own_path) {
  const VcdWindow window(request);
  std::string text;
  const auto is_plain = [](char c) { return static_cast<unsigned char>(c) >= ' ' && c != '"'; };
  if (vcd_path != "-" && std::ranges::all_of(vcd_path + own_path, is_plain)) {
    text += fmt::format("[dumpfile] \"{}\"\n[savefile] \"{}\"\n", vcd_path, own_path);
  }
  text += fmt::format("[timestart] {}\n[size] 1280 800\n[sst_expanded] 0\n*{:.6f} -1\n", window.start,
                      zoom_to_fit(window));

  std::map<std::string_view, std::string> groups;
  for (std::size_t pin = 0; pin < request.design.pins.size(); ++pin) {
    groups[trace_group(request.design, request.design.pins[pin])] +=
        pin_traces(request, static_cast<PinId>(pin));
  }
  for (const std::string_view name : {"Vertical", "Horizontal", "Signals"}) {
    if (!groups.contains(name)) continue;
    text += fmt::format("{1}-{0}\n{2}{3}-{0}\n", name, group_start_row, groups[name], group_end_row);
  }
  return text;
}

}  // namespace phic::vcd
