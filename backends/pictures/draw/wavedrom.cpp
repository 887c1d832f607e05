#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "backends/pictures/draw/activity.hpp"
#include "backends/pictures/draw/brackets.hpp"
#include "backends/pictures/draw/formats.hpp"
#include "backends/pictures/draw/ruler.hpp"
#include "backends/pictures/draw/sample_points.hpp"
#include "backends/printable.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::pictures::draw {
namespace {

using WaveJson = nlohmann::ordered_json;

constexpr double wavedrom_letter = 0.4;  // slots

// WaveDrom reads tags such as <b> in text, and has no escape. A word joiner breaks them, and does not show.
std::string untagged(std::string_view text) {
  std::string plain;
  for (const char c : short_printable(text)) plain += c == '<' ? std::string("<\u2060") : std::string(1, c);
  return plain;
}

// "V2 -7.5/0/15 V".
std::string wave_name(const Pin& pin) {
  std::string levels;
  for (Level level = 0; !pin.is_signal && level < pin.levels.size(); ++level) {
    if (levels.ends_with(" V")) levels.resize(levels.size() - 2);
    levels += (levels.empty() ? " " : "/") + level_text(pin, level);
  }
  return untagged(pin.name + levels);
}

// WaveDrom has three heights. A pin with four levels is drawn as a bus that names them.
WaveJson pin_wave(const View& view, const Axis& axis, PinId id, const std::vector<SamplePoint>& samples) {
  const Pin& pin = view.design->pins[id];
  const std::string_view symbols = pin.levels.size() <= 2 ? "01" : pin.levels.size() == 3 ? "0z1" : "2345";
  std::string wave;
  std::vector<std::string> data;
  char last = 0;
  for (const Cell& cell : cells_of(view, axis, id)) {
    if (cell.is_break) {
      wave += '|';
      continue;
    }
    const char symbol = cell.dense || cell.edges > 1 ? 'x' : symbols[cell.after];
    wave += symbol == last ? '.' : symbol;
    if (symbol != last && symbol != 'x' && symbols.size() > 3) data.push_back(pin.levels[cell.after].name);
    last = symbol;
  }
  // H and L are edges with an arrow.
  for (const SamplePoint& point : samples) {
    if (point.sample->pin != id) continue;
    char& symbol = wave.at(std::min(static_cast<std::size_t>(axis.x(point.tick) + 1e-6), wave.size() - 1));
    if (symbol == '0' || symbol == '1') symbol = symbol == '1' ? 'H' : 'L';
  }
  WaveJson lane{{"name", wave_name(pin)}, {"wave", wave}};
  if (!data.empty()) lane["data"] = data;
  return lane;
}

WaveJson bracket_wave(const std::vector<Bracket>& brackets, const Axis& axis) {
  std::string wave;
  std::vector<std::string> data;
  const auto extend = [&](char symbol, double to) {
    const auto end = static_cast<std::size_t>(to + 1e-6);
    if (wave.size() >= end) return false;
    wave += symbol;
    wave.resize(end, '.');
    return true;
  };
  for (const Bracket& bracket : brackets) {
    extend('z', bracket.left);
    if (extend('=', bracket.right)) data.push_back(untagged(bracket.label));
  }
  extend('z', axis.width());
  return {{"name", ""}, {"wave", wave}, {"data", data}};
}

char marker_letter(std::size_t index) { return static_cast<char>('a' + index); }

// A lane of nodes for each finding, under the pins.
void add_marker_waves(const View& view, const Axis& axis, std::vector<WaveJson>& lanes) {
  for (std::size_t i = 0; i < view.markers.size(); ++i) {
    const Marker& marker = view.markers[i];
    const auto slot = static_cast<std::size_t>(axis.x(marker.tick.value_or(0)) + 1e-6);
    std::string name = marker.finding->rule.name();
    for (const PinId pin : pins_in(marker.pins)) name += " " + view.design->pins[pin].name;
    lanes.push_back({{"name", untagged(name)}, {"node", std::string(slot, '.') + marker_letter(i)}});
  }
}

// A word for each slot, so labels lose their spaces and a dot stands for none. WaveDrom appends a digit to
// the last word, and reads two words as a start and a step, so there are some to spare.
std::string wavedrom_ticks(const View& view, const Axis& axis) {
  std::vector<std::string> words(static_cast<std::size_t>(axis.width()) + 3, ".");
  for (RulerMark& mark : Ruler(view, axis, wavedrom_letter).marks()) {
    std::erase(mark.label, ' ');
    words.at(static_cast<std::size_t>(mark.x + 1e-6)) = untagged(mark.label);
  }
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

std::string wavedrom_footer(const View& view, const Axis& axis, const std::vector<SamplePoint>& samples) {
  const Ticks slot = whole_ticks(axis.step);
  std::string text = "One slot is " + duration_text(*view.design, slot);
  text += slot == axis.granularity ? "." : "; edges are moved to its start, and hatching is several edges.";
  const std::string breaks = breaks_text(*view.design, axis);
  if (!breaks.empty()) text += " The gaps leave out " + breaks + ".";
  if (!samples.empty()) text += " Arrows are samples: " + samples_text(*view.design, samples) + ".";
  return view.findings_elsewhere > 0 ? text + " " + elsewhere_text(view) : text;
}

}  // namespace

std::string wavedrom_picture(const View& view, int width) {
  const Axis axis =
      lay_out(view, {.width = static_cast<double>(width), .break_width = 1, .grid = Canvas::Grid::slots});
  const std::vector<SamplePoint> samples = sample_points(view, axis, axis.step);
  std::vector<WaveJson> lanes;
  for (const auto& row : bracket_rows(view, axis, wavedrom_letter)) lanes.push_back(bracket_wave(row, axis));
  for (const PinId pin : pins_in(view.pins)) lanes.push_back(pin_wave(view, axis, pin, samples));
  add_marker_waves(view, axis, lanes);

  constexpr double widest_in_usual_skin = 30;
  const WaveJson head{{"text", untagged(view.title + ": " + view.subtitle)},
                      {"tick", wavedrom_ticks(view, axis)}};
  const WaveJson foot{{"text", untagged(wavedrom_footer(view, axis, samples))}};
  const WaveJson config{{"skin", axis.width() > widest_in_usual_skin ? "narrow" : "default"}};

  // A lane to a line, as one would write it by hand.
  std::string signals;
  for (const WaveJson& lane : lanes) signals += (signals.empty() ? "\n    " : ",\n    ") + lane.dump();
  return fmt::format("{{\n  \"signal\": [{}\n  ],\n  \"head\": {},\n  \"foot\": {},\n  \"config\": {}\n}}\n",
                     signals, head.dump(), foot.dump(), config.dump());
}

}  // namespace phic::pictures::draw
