#pragma once

#include <string>
#include <vector>

#include "compiler/design/claim.hpp"
#include "compiler/simulate/frame_grabber.hpp"
#include "compiler/simulate/raster.hpp"

namespace phic::pictures::image {

// Lays grabbed lines out as a mode's claim says.
class Layout {
 public:
  using Fields = std::vector<simulate::GrabbedField>;

  Layout(const Claim& claim, const Structure& structure);

  // Not a flush: most of its rows in the window were clocked out, each in a line of its own.
  bool is_picture(const simulate::GrabbedField& field) const;
  // A grabber with no line sync starts to count at the window's first line.
  void cut_lines_by_count(Fields& fields, std::int64_t line_clocks) const;

  // The window, with its fields and outputs woven together.
  simulate::Raster frame(const Fields& fields) const;
  // The window's pixels from one output, as they came. Fields count from 1, and an empty name is the first
  // output. Throws a UsageError if there is no such field or output.
  simulate::Raster channel(const Fields& fields, std::int64_t field, const std::string& output) const;

 private:
  struct Line {
    const simulate::GrabbedLine* grabbed = nullptr;  // null if it never came
    std::size_t from_register = 0;
  };
  // Where a pixel or bin of the image is in a line.
  struct Source {
    std::size_t output = 0;
    std::int64_t nth = 0;  // the first of its columns to come out
  };

  bool in_window(const simulate::GrabbedLine& line) const;
  std::vector<Line> interleaved(const Fields& fields) const;
  // For each column of the frame.
  std::vector<Source> sources(std::size_t from_register) const;
  std::uint8_t pixel(const simulate::GrabbedLine& line, Source source) const;

  const Claim& claim_;
  const Structure& structure_;
  Claim::Window rows_;
  Claim::Window columns_;
};

}  // namespace phic::pictures::image
