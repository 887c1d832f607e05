#pragma once

#include <string>
#include <string_view>

namespace phic::pictures::draw {

struct TextStyle {
  double size = 11;
  std::string_view colour = "#1f2328";
  std::string_view anchor = "start";
  bool bold = false;
  bool upright = false;  // it reads from bottom to top
};

// Writes SVG elements. All text is escaped here.
class SvgWriter {
 public:
  void text(double x, double y, std::string_view words, const TextStyle& style);
  void line(double x1, double y1, double x2, double y2, std::string_view colour, std::string_view more = {});
  void path(std::string_view data, std::string_view attributes);
  void box(double x, double y, double width, double height, std::string_view attributes);
  void disc(double x, double y, double radius, std::string_view colour);
  void open_group(std::string_view kind, std::string_view tooltip);
  void close_group() { body_ += "</g>\n"; }

  // On a white card, which reads alike on light and dark pages.
  std::string document(double width, double height, std::string_view title) const;

 private:
  std::string body_;
};

// To a tenth of a pixel.
std::string svg_number(double value);

}  // namespace phic::pictures::draw
