#include "compiler/capture/jitter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::capture {
namespace {

Ticks quantile(std::vector<Ticks>& values, double share) {
  const auto nth =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, nth);
  return *nth;
}

}  // namespace

// Pauses are rare, so they are left out with the last tenth. Periods that differ by more than an eighth are
// meant to.
Jitter measure_jitter(std::span<const Step> steps, Ticks sample) {
  constexpr std::size_t least_periods = 32;
  std::array<std::vector<Ticks>, max_pins> rises;
  for (std::size_t index = 1; index < std::min(steps.size(), limits::jitter_steps); ++index) {
    for (PinMask pins = steps[index].levels.ones & ~steps[index - 1].levels.ones; pins != 0; pins &= pins - 1)
      rises[static_cast<std::size_t>(std::countr_zero(pins))].push_back(steps[index].from);
  }
  Jitter jitter;
  std::array<Ticks, max_pins> own_periods{};
  for (std::size_t pin = 0; pin < max_pins; ++pin) {
    const std::vector<Ticks>& times = rises[pin];
    if (times.size() < least_periods) continue;
    std::vector<Ticks> periods;
    std::vector<Ticks> changes;
    for (std::size_t index = 2; index < times.size(); ++index) {
      periods.push_back(times[index] - times[index - 1]);
      changes.push_back(std::abs(periods.back() - (times[index - 1] - times[index - 2])));
    }
    const Ticks period = own_periods[pin] = quantile(periods, 0.5);
    jitter.period = jitter.period == 0 ? period : std::min(jitter.period, period);
    Ticks size = quantile(changes, 0.9);
    // Jitter takes many values, and a pattern that is meant only a few.
    constexpr std::ptrdiff_t many = 12;
    std::ranges::sort(changes);
    const auto values =
        std::unique(changes.begin(), std::ranges::upper_bound(changes, size)) - changes.begin();
    if (values < std::min(many, size / (2 * sample) + 1)) size = 0;
    // A sample clock that is nearly in step slips seldom.
    for (const Ticks change : changes) size = change <= sample ? std::max(size, change) : size;
    if (size <= std::max(period / 8, sample)) jitter.size = std::max(jitter.size, size);
  }
  if (jitter.size > std::max(jitter.period / 8, sample)) jitter.size = 0;
  for (PinId pin = 0; pin < max_pins; ++pin)
    jitter.fast |= own_periods[pin] > 0 && own_periods[pin] < 4 * jitter.period ? mask_of(pin) : 0;
  return jitter;
}

std::optional<MergedStep> StepMerger::add(const Step& step, Ticks window, PinMask pins) {
  const PinMask changed = open_ ? open_->levels.differences(step.levels) : 0;
  if (open_ &&
      (changed == 0 || (open_->changed != 0 && (open_->changed & changed) == 0 &&
                        step.from - open_->from <= window && ((open_->changed | changed) & ~pins) == 0))) {
    *open_ = {{open_->from, step.to, step.levels}, open_->changed | changed};
    return std::nullopt;
  }
  if (open_) open_->to = step.from;
  return std::exchange(open_, MergedStep{step, changed});
}

std::optional<MergedStep> StepMerger::flush() { return std::exchange(open_, std::nullopt); }

StepClasses::Class& StepClasses::add(const MergedStep& step, Ticks tolerance) {
  const Levels levels = step.levels.only(step.changed);
  const Ticks ticks = step.to - step.from;
  Class* own = last_ != nullptr ? last_->next : nullptr;
  if (own == nullptr || own->changed != step.changed || own->levels != levels ||
      std::abs(ticks - own->first) > tolerance)
    own = &find(step.changed, levels, ticks, tolerance);
  if (last_ != nullptr) last_->next = own;
  last_ = own;
  own->excess += ticks - own->first;
  if (const auto before = own->count++; (before & own->count) == 0)  // at each power of two

    own->usual =
        own->first + std::llround(static_cast<double>(own->excess) / static_cast<double>(own->count));
  return *own;
}

StepClasses::Class& StepClasses::find(PinMask changed, Levels levels, Ticks ticks, Ticks tolerance) {
  if (const auto near = by_length_.lower_bound({changed, levels, ticks - tolerance});
      near != by_length_.end()) {
    Class& found = *near->second;
    if (found.changed == changed && found.levels == levels && found.first - ticks <= tolerance) return found;
  }
  return *(by_length_[{changed, levels, ticks}] = &classes_.emplace_back(Class{changed, levels, ticks}));
}

const Node* step_node(Graph& graph, StepClasses::Class& steps, const std::vector<Pin>& pins) {
  if (steps.node != nullptr) return steps.node;
  std::vector<Setting> settings;
  for (const PinId pin : pins_in(steps.changed))
    settings.push_back({pin, steps.levels[pin], pins.empty() ? Span{} : pins[pin].span});
  return steps.node = graph.step(steps.first, std::move(settings));
}

std::optional<Step> JitterFilter::flush() {
  const std::optional<MergedStep> last = merger_.flush();
  offset_ = 0;
  drift_ = 0;
  return last;
}

// Corrections are rare and of few sizes, so that the steps around them recur too.
std::optional<Step> JitterFilter::smoothed(const std::optional<MergedStep>& step) {
  if (!step) return std::nullopt;
  if (classes_.all().size() > limits::step_classes) classes_ = {};
  const Ticks real = step->to - step->from;
  Ticks ticks = classes_.add(*step, 2 * jitter_).usual;
  const Ticks quantum = std::max<Ticks>(most_offset() / 3, 1);
  drift_ += (static_cast<double>(offset_ + ticks - real) - drift_) / 32;
  if (std::abs(drift_) > static_cast<double>(quantum)) {
    ticks -= drift_ > 0 ? quantum : -quantum;
    drift_ = 0;
  }
  while (std::abs(offset_ + ticks - real) > most_offset())
    ticks -= offset_ + ticks > real ? quantum : -quantum;
  ticks = std::max<Ticks>(ticks, 1);
  offset_ += ticks - real;
  return Step{step->from, step->from + ticks, step->levels};
}

}  // namespace phic::capture
