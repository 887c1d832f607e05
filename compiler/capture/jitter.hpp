#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>

#include "compiler/capture/line_stream.hpp"

// Jitter and rounding make every pixel of a capture differ from the last. These find the steps that are meant
// to be equal, so that the checks meet each once.
namespace phic::capture {

// In ticks.
struct Jitter {
  Ticks size = 0;    // by which one period of a clock as a rule differs from the next, at most
  Ticks period = 0;  // of the fastest clock
  PinMask fast = 0;  // the pins that are about as fast
};

// `sample` is in ticks too.
Jitter measure_jitter(std::span<const Step> steps, Ticks sample);

// A step that begins with the edges of `changed`.
struct MergedStep : Step {
  PinMask changed = 0;
};

// Makes one step of edges that come within a window, on different ones of some pins.
class StepMerger {
 public:
  // The step before, if this one begins a new one.
  std::optional<MergedStep> add(const Step& step, Ticks window, PinMask pins = ~PinMask{0});
  std::optional<MergedStep> flush();

 private:
  std::optional<MergedStep> open_;
};

// Steps that make the same edges, and last equally long within a tolerance.
class StepClasses {
 public:
  struct Class {
    PinMask changed = 0;
    Levels levels;  // of those pins
    Ticks first = 0;
    std::int64_t count = 0;
    Ticks excess = 0;  // over `first`, summed
    Ticks usual = 0;   // the mean, as it was when the count was last a power of two
    const Node* node = nullptr;
    Class* next = nullptr;  // that followed it last

    double mean() const {
      return static_cast<double>(first) + static_cast<double>(excess) / static_cast<double>(count);
    }
  };

  Class& add(const MergedStep& step, Ticks tolerance);
  const std::deque<Class>& all() const { return classes_; }

 private:
  Class& find(PinMask changed, Levels levels, Ticks ticks, Ticks tolerance);

  std::deque<Class> classes_;
  std::map<std::tuple<PinMask, Levels, Ticks>, Class*> by_length_;
  Class* last_ = nullptr;
};

// The class's one node. Its settings have the spans of `pins`, if those are given.
const Node* step_node(Graph& graph, StepClasses::Class& steps, const std::vector<Pin>& pins);

// Gives each step its usual length, as long as that moves no edge by more than the jitter.
class JitterFilter {
 public:
  explicit JitterFilter(Ticks jitter) : jitter_(jitter) {}

  // By which the time between two edges may be off afterwards.
  Ticks uncertainty() const { return jitter_ + 2 * most_offset(); }
  // The step before, if this one begins a new one. Only its length counts.
  std::optional<Step> add(const Step& step) { return smoothed(merger_.add(step, jitter_)); }
  std::optional<Step> flush();

 private:
  Ticks most_offset() const { return jitter_ - jitter_ / 4; }
  std::optional<Step> smoothed(const std::optional<MergedStep>& step);

  Ticks jitter_;
  StepMerger merger_;
  StepClasses classes_;
  Ticks offset_ = 0;  // of the next edge, from its true time
  double drift_ = 0;  // the recent mean of that
};

}  // namespace phic::capture
