#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "backends/pictures/draw/brackets.hpp"
#include "backends/pictures/draw/formats.hpp"
#include "backends/pictures/draw/ruler.hpp"
#include "backends/pictures/draw/sample_points.hpp"
#include "backends/pictures/draw/svg_writer.hpp"
#include "backends/pictures/draw/trace.hpp"
#include "backends/printable.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::draw {
namespace {

constexpr double svg_margin = 16;
constexpr double svg_letter = 6.2;  // the width of a letter at size 11, with some to spare
constexpr double lane_gap = 19;
constexpr double flag_pitch = 16;
constexpr double sample_mark_width = 6;
constexpr std::size_t longest_svg_name = 16;
constexpr std::string_view muted_colour = "#59636e";
constexpr std::string_view faint_colour = "#e4e8ec";
constexpr std::string_view sample_colour = "#1a7f37";
constexpr std::string_view rule_colour = "#8c959f";

struct SvgLane {
  PinId pin = 0;
  PinTrace trace;
  double top = 0;
  double bottom = 0;

  // Coupling may carry a pin past its levels, but not into the next lane.
  double y(double height) const {
    return std::clamp(std::lerp(bottom, top, height), top - lane_gap / 2, bottom + lane_gap / 2);
  }
};

std::string_view marker_colour(const Marker& marker) {
  if (marker.finding->waiver) return "#6e7781";
  return marker.finding->severity == Severity::error ? "#cf222e" : "#b35900";
}

// Points that lie on a level stretch are left out.
std::string path_data(const std::vector<PinTrace::Point>& points, double left, const SvgLane& lane) {
  std::vector<std::pair<std::string, std::string>> corners;
  for (const PinTrace::Point& point : points) {
    std::pair corner(svg_number(left + point.x), svg_number(lane.y(point.height)));
    const std::size_t count = corners.size();
    if (count > 0 && corners.back() == corner) continue;
    if (count > 1 && corners[count - 1].second == corner.second &&
        corners[count - 2].second == corner.second) {
      corners.pop_back();
    }
    corners.push_back(std::move(corner));
  }
  std::string data;
  for (const auto& [x, y] : corners) data += fmt::format("{}{} {}", data.empty() ? "M" : " ", x, y);
  return data;
}

class SvgChart {
 public:
  SvgChart(const View& view, double width)
      : view_(view),
        design_(*view.design),
        model_(design_, design_.tick.to_double()),
        width_(width),
        left_(gutter()),
        axis_(lay_out(view, canvas())),
        ruler_(view, axis_, svg_letter),
        samples_(sample_points(view, axis_, sample_mark_width / 2 * axis_.step)) {}

  std::string document() {
    draw_heading();
    draw_brackets();
    place_lanes();
    draw_ruler();
    for (const SvgLane& lane : lanes_) draw_levels(lane);
    for (const Segment& segment : axis_.segments) {
      if (segment.is_break()) draw_break(segment);
    }
    for (const Sample& sample : design_.samples) draw_sample(sample);
    for (const SvgLane& lane : lanes_) draw_lane(lane);
    for (const SvgLane& lane : lanes_) draw_lane_flags(lane);
    draw_timed_markers();
    draw_notes();
    return svg_.document(width_, y_ + 10, view_.title + ": " + view_.subtitle);
  }

 private:
  std::string name(PinId pin) const {
    return printable(keep_first(design_.pins[pin].name, longest_svg_name));
  }

  double gutter() const {
    double widest = 0;
    for (const PinId pin : pins_in(view_.pins)) {
      const double volts = design_.pins[pin].is_signal ? 12 : 54;
      widest = std::max(widest, 9.5 * static_cast<double>(display_width(name(pin))) + volts);
    }
    return svg_margin + std::ceil(widest);
  }

  int most_lane_flags() const {
    std::ptrdiff_t most = 0;
    for (const PinId pin : pins_in(view_.pins)) {
      const auto is_on_lane = [&](const Marker& each) {
        return !each.tick && (each.pins & mask_of(pin)) != 0;
      };
      most = std::max(most, std::ranges::count_if(view_.markers, is_on_lane));
    }
    return static_cast<int>(most);
  }

  Canvas canvas() const {
    double slowest = 0;
    for (const PinId pin : pins_in(view_.pins)) slowest = std::max(slowest, model_.reach(pin));
    return {.width = width_ - left_ - svg_margin - 4 - flag_pitch * most_lane_flags(),
            .break_width = 20,
            .legible = 1.8,
            .context = std::max<Ticks>(whole_ticks(1.6 * slowest / design_.seconds(1)), 1)};
  }

  // Cut to what fits before the right margin.
  std::string fitted(std::string_view text, double x, double letter) const {
    return printable(keep_first(text, static_cast<std::size_t>(std::max((width_ - x) / letter - 5, 1.0))));
  }

  void draw_heading() {
    svg_.text(svg_margin, 26, fitted(view_.title, svg_margin, 9), {.size = 15, .bold = true});
    svg_.text(svg_margin, 42, fitted(view_.subtitle, svg_margin, svg_letter), {.colour = muted_colour});
    y_ = 52;
  }

  void draw_brackets() {
    for (const std::vector<Bracket>& row : bracket_rows(view_, axis_, 5.6)) {
      y_ += 19;
      for (const Bracket& bracket : row) {
        const double from = left_ + bracket.left + 1;
        const double to = left_ + bracket.right - 1;
        svg_.line(from, y_ - 4, to, y_ - 4, rule_colour);
        if (bracket.starts) svg_.line(from, y_ - 4, from, y_ + 1, rule_colour);
        if (bracket.ends) svg_.line(to, y_ - 4, to, y_ + 1, rule_colour);
        svg_.text((from + to) / 2, y_ - 8, bracket.label, {.anchor = "middle"});
      }
    }
  }

  void place_lanes() {
    const bool has_flags =
        std::ranges::any_of(view_.markers, [](const Marker& each) { return each.tick.has_value(); });
    top_ = y_ + (has_flags ? 22 : 6);
    y_ = top_;
    const std::vector<PinId> pins = pins_in(view_.pins);
    const double level_height = pins.size() <= 5 ? 36 : 22;
    for (const PinId pin : pins) {
      const Pin& each = design_.pins[pin];
      const double height =
          each.levels.size() > 2 ? 2 * level_height : level_height * (each.is_signal ? 0.75 : 1);
      lanes_.push_back({pin, trace_of(view_, axis_, model_, pin), y_ + lane_gap, y_ + lane_gap + height});
      y_ = lanes_.back().bottom;
    }
    // A break's label needs some height.
    bottom_ = std::max(y_ + lane_gap, top_ + (axis_.segments.size() > 1 ? 110 : 0));
  }

  void draw_ruler() {
    svg_.line(left_, bottom_, left_ + axis_.width(), bottom_, rule_colour);
    y_ = bottom_ + 16;
    for (const RulerMark& mark : ruler_.marks()) {
      const double x = left_ + mark.x;
      svg_.line(x, top_, x, bottom_, faint_colour);
      svg_.line(x, bottom_, x, bottom_ + 5, rule_colour);
      const auto letters =
          static_cast<double>(std::max(display_width(mark.label), display_width(mark.seconds)));
      if (x + letters * svg_letter > width_) continue;
      svg_.text(x - 3, bottom_ + 17, mark.label, {});
      if (mark.seconds.empty()) continue;
      svg_.text(x - 3, bottom_ + 30, mark.seconds, {.size = 10, .colour = muted_colour});
      y_ = bottom_ + 30;
    }
    y_ += 4;
  }

  void draw_lane(const SvgLane& lane) {
    const Pin& pin = design_.pins[lane.pin];
    const std::string_view colour = pin.is_signal ? "#3d444d" : "#0a4fa8";
    svg_.open_group("pin", pin.name);
    svg_.text(svg_margin, (lane.top + lane.bottom) / 2 + 4, name(lane.pin), {.size = 12, .bold = true});
    for (const PinTrace::Band& band : lane.trace.bands) {
      const double low = lane.y(lane.trace.heights[band.swing.least]);
      const double high = lane.y(lane.trace.heights[band.swing.most]);
      svg_.box(left_ + band.left, std::min(low, high), band.right - band.left, std::abs(low - high),
               fmt::format(R"(fill="{0}" fill-opacity="0.25" stroke="{0}")", colour));
    }
    const bool is_crowded = static_cast<double>(lane.trace.edges.size()) > axis_.width() / 25;
    std::string data;
    for (const auto& line : lane.trace.lines) data += path_data(line, left_, lane);
    if (!data.empty())
      svg_.path(data, fmt::format(R"(stroke="{}" stroke-width="{}")", colour, is_crowded ? 1.0 : 1.5));
    draw_edge_times(lane);
    svg_.close_group();
  }

  void draw_levels(const SvgLane& lane) {
    if (design_.pins[lane.pin].is_signal) return;
    std::vector<double> labelled;
    for (Level level = 0; level < static_cast<Level>(lane.trace.heights.size()); ++level) {
      const double y = lane.y(lane.trace.heights[level]);
      svg_.line(left_ - 3, y, left_ + axis_.width(), y, faint_colour);
      if (std::ranges::any_of(labelled, [&](double other) { return std::abs(other - y) < 9; })) continue;
      labelled.push_back(y);
      svg_.text(left_ - 6, y + 3, level_text(design_.pins[lane.pin], level),
                {.size = 9, .colour = muted_colour, .anchor = "end"});
    }
  }

  // As a datasheet does, for a pin with few edges. Each stands just above the edge's upper end.
  void draw_edge_times(const SvgLane& lane) {
    constexpr std::size_t most_edges = 24;
    if (lane.trace.edges.size() > most_edges || !lane.trace.bands.empty()) return;
    double free_from = left_ - 6;
    for (const Ticks tick : lane.trace.edges) {
      const std::string label = ruler_.edge_label(tick);
      const double half = 2.6 * static_cast<double>(display_width(label));
      const bool is_marked = std::ranges::count(view_.markers, std::optional(tick), &Marker::tick) > 0;
      const double x = left_ + axis_.x(tick) + (is_marked ? half + 7 : 0);
      if (label.empty() || tick == view_.from || x - half < free_from || x + half > width_ - 4) continue;
      const double height = std::max(lane.trace.heights[level_before(view_, lane.pin, tick)],
                                     lane.trace.heights[level_before(view_, lane.pin, tick + 1)]);
      svg_.text(x, lane.y(height) - 3.5, label, {.size = 9, .colour = muted_colour, .anchor = "middle"});
      free_from = x + half + 2;
    }
  }

  void draw_break(const Segment& axis_break) {
    const double x = left_ + axis_break.x + 2;
    const double width = axis_break.width - 4;
    const std::string label = break_text(design_, axis_break);
    svg_.open_group("fold", label + " left out");
    svg_.box(x, top_, width, bottom_ - top_ + 1, R"(fill="#f3f5f7")");
    for (const double side : {x, x + width}) {
      svg_.line(side, top_, side, bottom_ + 1, rule_colour, R"(stroke-dasharray="4 3")");
    }
    const bool has_room = 5.6 * static_cast<double>(label.size() + 9) < bottom_ - top_;
    svg_.text(x + width / 2 + 3.5, (top_ + bottom_) / 2, has_room ? label + " left out" : label,
              {.size = 10, .colour = muted_colour, .anchor = "middle", .upright = true});
    svg_.close_group();
  }

  void draw_sample_mark(double x, double y) {
    svg_.path(fmt::format("M{} {}l{} 5h-{}z", svg_number(x), svg_number(y), sample_mark_width / 2,
                          sample_mark_width),
              fmt::format(R"(fill="{}")", sample_colour));
  }

  // Where they are few, a line through every lane shows what the clocks do at that moment.
  void draw_sample(const Sample& sample) {
    constexpr std::ptrdiff_t most_lines = 12;
    const std::ptrdiff_t count = std::ranges::count(samples_, &sample, &SamplePoint::sample);
    if (count == 0) return;
    const double bottom = std::ranges::find(lanes_, sample.pin, &SvgLane::pin)->bottom;
    svg_.open_group("sample", sample_text(design_, sample));
    for (const SamplePoint& point : samples_) {
      if (point.sample != &sample) continue;
      const double x = left_ + axis_.x(point.tick);
      if (count <= most_lines) svg_.line(x, top_, x, bottom_, sample_colour, R"(stroke-dasharray="1 3")");
      draw_sample_mark(x, bottom + 1.5);
    }
    svg_.close_group();
  }

  void draw_flag(double x, double y, const Marker& marker) {
    svg_.disc(x, y, 7.5, marker_colour(marker));
    svg_.text(x, y + 3.5, std::to_string(marker.number),
              {.size = 10, .colour = "#fff", .anchor = "middle", .bold = true});
  }

  // A finding with no tick has a flag at the end of each of its lanes.
  void draw_lane_flags(const SvgLane& lane) {
    double x = left_ + axis_.width() + 13;
    for (const Marker& marker : view_.markers) {
      if (marker.tick || (marker.pins & mask_of(lane.pin)) == 0) continue;
      svg_.open_group("finding", marker_text(marker));
      draw_flag(x, (lane.top + lane.bottom) / 2, marker);
      svg_.close_group();
      x += flag_pitch;
    }
  }

  void draw_timed_markers() {
    std::vector<Marker> markers = view_.markers;
    std::ranges::stable_sort(markers, {}, &Marker::tick);
    double free_from = 0;
    for (const Marker& marker : markers) {
      if (!marker.tick) continue;
      const std::string_view colour = marker_colour(marker);
      const double x = left_ + axis_.x(*marker.tick);
      const double flag = std::max(x, free_from);
      svg_.open_group("finding", marker_text(marker));
      for (const SvgLane& lane : lanes_) {
        if ((marker.pins & mask_of(lane.pin)) == 0) continue;
        svg_.box(x - 6, lane.top - 2, 12, lane.bottom - lane.top + 4,
                 fmt::format(R"(fill="{}" fill-opacity="0.2")", colour));
      }
      svg_.line(x, top_, x, bottom_, colour, R"(stroke-dasharray="3 2")");
      svg_.line(x, top_, flag, top_ - 10, colour);
      draw_flag(flag, top_ - 11, marker);
      svg_.close_group();
      free_from = flag + flag_pitch;
    }
  }

  std::string legend() const {
    std::vector<std::string> loaded;
    std::vector<std::string> without_slopes;
    bool has_bands = false;
    for (const SvgLane& lane : lanes_) {
      has_bands |= !lane.trace.bands.empty();
      if (lane.trace.without_slopes) {
        without_slopes.push_back(name(lane.pin));
      } else if (model_.load_on(lane.pin) != nullptr && !lane.trace.lines.empty()) {
        loaded.push_back(name(lane.pin));
      }
    }
    std::string text = has_bands ? "Shaded: edges too close to draw. " : "";
    if (!without_slopes.empty())
      text += "Slopes left out at this scale: " + join_words(without_slopes) + ". ";
    if (!loaded.empty()) text += "Under load: " + join_words(loaded) + ". ";
    return text + elsewhere_text(view_);
  }

  void draw_notes() {
    for (const Marker& marker : view_.markers) {
      y_ += 19;
      draw_flag(svg_margin + 7, y_ - 4, marker);
      svg_.text(svg_margin + 20, y_, fitted(marker_text(marker), svg_margin + 20, 5.6), {});
    }
    if (!samples_.empty()) {
      y_ += 18;
      draw_sample_mark(svg_margin + 3, y_ - 6);
      svg_.text(svg_margin + 11, y_,
                fitted("Samples: " + samples_text(design_, samples_) + ".", svg_margin + 11, 5.2),
                {.size = 10, .colour = muted_colour});
    }
    if (const std::string text = legend(); !text.empty()) {
      y_ += 18;
      svg_.text(svg_margin, y_, fitted(text, svg_margin, 5.2), {.size = 10, .colour = muted_colour});
    }
  }

  const View& view_;
  const Design& design_;
  load::PinModel model_;
  double width_;
  double left_;
  Axis axis_;
  Ruler ruler_;
  std::vector<SamplePoint> samples_;
  SvgWriter svg_;
  std::vector<SvgLane> lanes_;
  double top_ = 0;  // of the lanes
  double bottom_ = 0;
  double y_ = 0;  // how far down the drawing has got
};

}  // namespace

std::string svg_picture(const View& view, int width) { return SvgChart(view, width).document(); }

}  // namespace phic::pictures::draw
