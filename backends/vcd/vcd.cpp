#include "backends/vcd/vcd.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/vcd/analog_changes.hpp"
#include "backends/vcd/logic_changes.hpp"
#include "backends/vcd/variables.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::vcd {
namespace {

std::string vcd_opening(const VcdRequest& request, const VcdWindow& window) {
  const Design& design = request.design;
  const Word first = design.word(levels_at(window.played, design.idle(), window.first_tick));
  return fmt::format("{}#{}\n$dumpvars\n{}{}$end\n",
                     vcd_declarations(design, request.mode, window.base.timescale(), request.analog),
                     window.start, vcd_line_values(design, first, ~Word{0}),
                     request.analog ? initial_volts(design, window) : "");
}

std::string vcd_closing(const VcdWindow& window) { return fmt::format("#{}\n", window.end); }

double vcd_changes_size(const VcdRequest& request, const VcdWindow& window) {
  if (request.analog) return analog_changes_size(request.design, window);
  return static_cast<double>(logic_changes_size(request.design, window) + vcd_closing(window).size());
}

}  // namespace

double vcd_size(const VcdRequest& request) {
  const VcdWindow window(request);
  return static_cast<double>(vcd_opening(request, window).size()) + vcd_changes_size(request, window);
}

void write_vcd(const VcdRequest& request, const Sink& sink, const Progress& progress) {
  const VcdWindow window(request);
  sink(vcd_opening(request, window));

  const double size = vcd_changes_size(request, window);
  double written = 0;
  const Sink counted = [&](std::string_view bytes) {
    sink(bytes);
    written += static_cast<double>(bytes.size());
    if (progress) progress(std::min(written / size, 1.0));
  };
  if (request.analog) {
    write_analog_changes(request.design, window, counted);
  } else {
    write_logic_changes(request.design, window, counted);
    counted(vcd_closing(window));
  }
}

}  // namespace phic::vcd
