#pragma once

#include <functional>

#include "compiler/capture/line_stream.hpp"
#include "compiler/capture/measured_board.hpp"

namespace phic::capture {

// Makes the design's lines from channels of samples, over the time that all of them cover. The channels must
// outlive it.
class ChannelLines : public LineStream {
 public:
  ChannelLines(const Design& design, const TimeBase& time, double start, double end);

  // Volts switch halfway.
  void add_logic(const Line& line, const formats::Channel& channel, bool inverted);
  // Gives all the lines of a pin.
  void add_volts(PinId pin, const VoltProbe& probe);

  void read(std::vector<LineInterval>& intervals) override;

 private:
  // One channel's changes, or one pair of levels' edges.
  struct Source {
    std::function<std::optional<double>()> fetch;  // the time of the next
    std::function<void()> apply;                   // the one that was fetched
    Ticks next = 0;
  };

  void add(Source source);
  void fetch(Source& source) const;
  void add_crossings(const formats::Channel& channel, const VoltLevels& found,
                     const std::function<void(Level)>& set);

  const Design& design_;
  TimeBase time_;
  std::vector<Source> sources_;
  LineInterval now_;
  Ticks end_;
  bool is_finished_ = false;
};

}  // namespace phic::capture
