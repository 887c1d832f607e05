#pragma once

#include "backends/pictures/draw/view.hpp"

// Each format is the whole file. However long the view lasts, it fits the width.
namespace phic::pictures::draw {

inline constexpr int usual_svg_width = 1000;      // pixels
inline constexpr int usual_text_width = 110;      // columns
inline constexpr int usual_wavedrom_width = 160;  // slots

// It has no ids and no style sheet, so several can stand in one page.
std::string svg_picture(const View& view, int width = usual_svg_width);
std::string text_picture(const View& view, int width = usual_text_width);
std::string wavedrom_picture(const View& view, int width = usual_wavedrom_width);

}  // namespace phic::pictures::draw
