#include "backends/pictures/draw/svg_writer.hpp"

#include <cmath>

#include <fmt/core.h>

#include "backends/printable.hpp"

namespace phic::pictures::draw {

std::string svg_number(double value) {
  // The nudge keeps a value that is a tie on paper from rounding by its last bit, and so by the compiler.
  return fmt::format("{}", std::floor(value * 10 + 0.5001) / 10);
}

void SvgWriter::text(double x, double y, std::string_view words, const TextStyle& style) {
  const std::string place = style.upright ? fmt::format(R"svg(transform="translate({} {}) rotate(-90)")svg",
                                                        svg_number(x), svg_number(y))
                                          : fmt::format(R"(x="{}" y="{}")", svg_number(x), svg_number(y));
  body_ += fmt::format(R"(<text {} font-size="{}" fill="{}")", place, style.size, style.colour);
  if (style.anchor != "start") body_ += fmt::format(R"( text-anchor="{}")", style.anchor);
  if (style.bold) body_ += R"( font-weight="bold")";
  body_ += ">" + xml_escaped(words) + "</text>\n";
}

void SvgWriter::line(double x1, double y1, double x2, double y2, std::string_view colour,
                     std::string_view more) {
  path(fmt::format("M{} {}L{} {}", svg_number(x1), svg_number(y1), svg_number(x2), svg_number(y2)),
       fmt::format(R"(stroke="{}"{}{})", colour, more.empty() ? "" : " ", more));
}

void SvgWriter::path(std::string_view data, std::string_view attributes) {
  body_ += fmt::format("<path d=\"{}\" {}/>\n", data, attributes);
}

void SvgWriter::box(double x, double y, double width, double height, std::string_view attributes) {
  body_ += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" {}/>\n", svg_number(x),
                       svg_number(y), svg_number(width), svg_number(height), attributes);
}

void SvgWriter::disc(double x, double y, double radius, std::string_view colour) {
  body_ += fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"{}\" fill=\"{}\"/>\n", svg_number(x), svg_number(y),
                       radius, colour);
}

void SvgWriter::open_group(std::string_view kind, std::string_view tooltip) {
  body_ += fmt::format("<g class=\"{}\"><title>{}</title>\n", kind, xml_escaped(tooltip));
}

std::string SvgWriter::document(double width, double height, std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
      R"(font-family="Helvetica, Arial, Lato, sans-serif" fill="none" stroke-linejoin="round">)"
      "\n<title>{2}</title>\n"
      R"(<rect x="0.5" y="0.5" width="{3}" height="{4}" rx="6" fill="#fff" stroke="#d0d7de"/>)"
      "\n{5}</svg>\n",
      std::ceil(width), std::ceil(height), xml_escaped(title), std::ceil(width) - 1, std::ceil(height) - 1,
      body_);
}

}  // namespace phic::pictures::draw
