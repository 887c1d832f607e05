#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "compiler/capture/measured_board.hpp"
#include "compiler/capture/vcd_values.hpp"
#include "compiler/formats/input_file.hpp"

namespace phic::capture {

struct CaptureFiles {
  std::vector<std::string> paths;  // "-" is standard input
  std::vector<std::string> maps;   // each "LINE=name"
  formats::TimeOptions times;
  std::function<void(double share)> progress;
};

// The files of one capture, of any format, as the lines of a design. A single VCD file is read as it is asked
// for; all others are read at once. Every failure is a UsageError.
class CaptureInput {
 public:
  explicit CaptureInput(const CaptureFiles& files);
  CaptureInput(const CaptureInput&) = delete;
  CaptureInput& operator=(const CaptureInput&) = delete;
  ~CaptureInput();

  // These two are called once each, in this order. The first tells `declare` of each variable.
  void read_headers(const std::function<void(const formats::Variable&)>& declare);
  void find_lines(const Design& design, const LineFinder& finder);

  // "a.csv and b.csv".
  const std::string& name() const { return name_; }
  // Null unless some volts were recorded.
  const MeasuredBoard* measured() const { return measured_.get(); }
  const TimeBase& time() const { return time_; }
  PinMask recorded() const { return recorded_; }
  LineStream& lines() { return *lines_; }
  // On the files and the probes, once the lines are read.
  Diagnostics findings(Ticks end) const;

 private:
  struct File;

  void read_channels(std::size_t file);
  void read_vcd_channels(const Design& design, std::size_t file);
  bool shows_pin(const Design& design, std::size_t subject) const;
  std::vector<VoltProbe> sort_probes(const Design& design, const LineFinder& finder);
  void join_channels(const Design& design, std::vector<VoltProbe> probes);
  void warn_of_shared_probes(const Design& design);

  const CaptureFiles& request_;
  std::string name_;
  std::deque<File> files_;
  std::vector<LineSource> sources_;                        // one for each of Design::probe_subjects()
  std::vector<std::optional<formats::Channel>> channels_;  // likewise
  std::unique_ptr<MeasuredBoard> measured_;
  TimeBase time_;
  PinMask recorded_ = 0;
  LineStream* lines_ = nullptr;
  std::unique_ptr<LineStream> joined_;
  Diagnostics findings_;
};

}  // namespace phic::capture
