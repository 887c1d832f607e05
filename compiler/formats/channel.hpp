#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "compiler/formats/byte_source.hpp"
#include "compiler/formats/variable.hpp"

namespace phic::formats {

// The samples of one probe, in volts or as 0 and 1. All but the latest are kept in a temporary file, since
// the levels must be known before the edges can be found.
class Channel {
 public:
  struct Point {
    double time = 0;
    float value = 0;        // NaN for a logic level that is unknown
    std::uint32_t row = 0;  // of the file
  };

  // Reads the points in order. The channel must outlive it.
  class Cursor {
   public:
    explicit Cursor(const Channel& channel) : channel_(&channel) {}

    // Null at the end. Valid until the next call.
    const Point* next() { return at_ < points_.size() || refill() ? &points_[at_++] : nullptr; }

   private:
    bool refill();

    const Channel* channel_;
    std::vector<Point> points_;
    std::size_t at_ = 0;
    std::uint64_t loaded_ = 0;
  };

  // Of a run of 0s or 1s, only the ends are kept.
  void add(Point point);
  // Gives each point the time of its row.
  void space_evenly(double start, double interval) { even_ = {start, interval}; }

  bool is_empty() const { return latest_.empty(); }
  double first_time() const { return time_of(first_); }
  double last_time() const { return time_of(latest_.back()); }

  bool is_volts = false;    // by its unit, or by a value that is not 0 or 1
  bool is_clipped = false;  // some value was over the instrument's range
  bool has_unknown = false;
  double sample_period = 0;  // or what the times are rounded to; 0 if they are exact
  float least = INFINITY;
  float most = -INFINITY;
  float least_change = INFINITY;  // between two samples that differ

 private:
  double time_of(const Point& point) const {
    return even_ ? even_->first + even_->second * point.row : point.time;
  }

  Point first_;
  std::vector<Point> latest_;
  std::optional<ScratchFile> earlier_;
  std::uint64_t earlier_points_ = 0;
  std::optional<std::pair<double, double>> even_;
};

// What the user says of a file's times.
struct TimeOptions {
  std::optional<double> sample_rate;  // Hz
  std::optional<double> timescale;    // seconds in one unit of its times
};

// One bit of a variable, or a whole column.
struct Pick {
  std::string code;
  std::size_t place = 0;  // counted from the last bit of a value
};

// A file of samples whose header has been read. Every failure is a UsageError.
class SampleReader {
 public:
  virtual ~SampleReader() = default;

  // One channel for each pick. It can be called once.
  virtual std::vector<Channel> read(const std::vector<Pick>& picks) = 0;

  std::vector<Variable> variables;
  bool is_cut_off = false;  // known once it is read
};

}  // namespace phic::formats
