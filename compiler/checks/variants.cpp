#include "compiler/checks/variants.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

#include "compiler/inputs/describe.hpp"
#include "compiler/inputs/test_points.hpp"
#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {

// Once the budget is spent, the analysis is dropped, and all later work is left out too.
template <typename Work>
bool Variants::within_budget(const std::string& topic, const Work& work) {
  try {
    if (analysis_) {
      work(*analysis_);
      return true;
    }
  } catch (const OverBudget&) {
    analysis_.reset();
  } catch (const std::overflow_error&) {
    analysis_.reset();
  }
  omitted_.push_back(topic);
  return false;
}

Variants::Variants(const load::PinModel& model, std::vector<const Mode*> modes)
    : design_(model.design()), modes_(std::move(modes)) {
  if (const std::optional<PinId> pin = pixel_clock_that_picks_table(design_))
    pixel_walker_.emplace(model, pixel_clock_.emplace(*pin));
  std::vector<const Node*> played{design_.with_markers(design_.startup)};
  for (const Mode* mode : modes_) played.push_back(design_.with_markers(mode->cycle));
  if (std::ranges::none_of(played, &Node::run_time)) return;
  analysis_.emplace(design_, budget_, played);
  within_budget("the pixel rate", [&](inputs::Analysis& analysis) {
    for (const Mode* mode : modes_)
      std::ranges::copy(regions_by_speed(model, *mode, analysis), std::back_inserter(regions_));
  });
}

std::vector<const Variant*> Variants::one_for_each_table() {
  std::vector<WorstCases> cases;
  if (analysis_) {
    for (const Region& region : regions_) cases.push_back({{analysis_->sets.simplest(region.set)}});
  }
  std::vector<const Variant*> chosen = variants_at(cases, &WorstCases::from_reset);
  std::set<std::pair<const Mode*, Speed>> seen;
  std::erase_if(chosen,
                [&](const Variant* each) { return !seen.emplace(each->scenario.mode, each->speed).second; });
  return chosen;
}

Variants::Cover Variants::covering(const Monitor& monitor, Walker& walker) {
  std::vector<WorstCases> cases;
  if (analysis_ || !omitted_.empty()) {
    within_budget(monitor.topic, [&](inputs::Analysis& analysis) {
      cases = worst_cases(design_, monitor, walker, regions_, analysis);
    });
  }
  return {variants_at(cases, &WorstCases::from_reset), variants_at(cases, &WorstCases::after_change)};
}

// `cases` are those of each region, if the analysis stands.
std::vector<const Variant*> Variants::variants_at(const std::vector<WorstCases>& cases,
                                                  std::vector<inputs::Point> WorstCases::*points) {
  std::vector<const Variant*> chosen;
  std::set<const Variant*> seen;
  for (const Mode* mode : modes_) {
    const auto add = [&](const Binding& binding) {
      if (const Variant* each = &variant(*mode, binding); seen.insert(each).second) chosen.push_back(each);
    };
    add(design_.default_binding());
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (regions_[i].mode != mode) continue;
      for (const inputs::Point& point : cases[i].*points) add(analysis_->variables.binding(point));
    }
    if (!omitted_.empty() && mode->cycle->run_time) std::ranges::for_each(inputs::test_points(design_), add);
  }
  return chosen;
}

Diagnostics Variants::omissions() const {
  if (omitted_.empty()) return {};
  const auto varies = std::ranges::find_if(modes_, [](const Mode* mode) { return mode->cycle->run_time; });
  const Node* root = varies == modes_.end() ? design_.startup : (*varies)->cycle;
  const std::int64_t others = std::ssize(omitted_) - 1;
  return {
      {.rule = "unverified",
       .severity = Severity::warning,
       .message = fmt::format(
           "{}{} not checked for every value of the inputs: there are too many cases", omitted_.front(),
           others > 0 ? " and " + count_of(others, "other measurement") + " were" : " was"),
       .span = run_time_loops(root).front()->count.origin,
       .notes = {"only the defaults and the ends of the ranges were tried"},
       .help = "narrow the ranges, make the passes of short loops longer, or turn an input into a `param`"}};
}

const Variant& Variants::variant(const Mode& mode, const Binding& binding) {
  const auto [entry, is_new] = variants_.try_emplace({&mode, binding});
  Variant& made = entry->second;
  if (!is_new) return made;
  try {
    const Node* startup = bind_counts(graph_, design_.with_markers(design_.startup), binding);
    const Node* cycle = bind_counts(graph_, design_.with_markers(mode.cycle), binding);

    made.scenario = {&mode,
                     startup,
                     cycle,
                     startup->ticks,
                     inputs::describe_circumstance(design_, mode, binding),
                     binding.inputs,
                     binding.is_waiting()};
    made.speed = speed_of(cycle, startup->levels_after(design_.idle()), true);
    made.lead_speed = std::max(made.speed, speed_of(startup, design_.idle(), false));
  } catch (DesignError& error) {
    error.diagnostic.span = mode.span;
    throw;
  }
  return made;
}

Speed Variants::speed_of(const Node* node, Levels entry, bool cyclic) {
  if (!design_.sensor || design_.sensor->speeds.empty()) return std::nullopt;
  if (!pixel_walker_) return design_.sensor->speeds.back();
  // Three cycles show the first, a steady one, and the cycle boundaries. Where three cannot be counted, one
  // must do.
  const bool again = cyclic && node->ticks < std::numeric_limits<Ticks>::max() / 4;
  node = graph_.repeat(node, again ? 3 : 1);
  const Walker::Outcome& played = pixel_walker_->play(node, pixel_walker_->at_rest(entry));
  EdgeSummary summary = played.summary;
  summary.append(pixel_walker_->flush(played.exit).summary);
  if (summary.entries.empty()) return speed_for(*design_.sensor, std::nullopt);
  return speed_for(
      *design_.sensor,
      design_.seconds(std::ranges::min(summary.entries, {}, &EdgeSummary::Entry::distance).distance));
}

}  // namespace phic::checks
