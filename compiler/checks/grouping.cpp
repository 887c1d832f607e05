#include "compiler/checks/grouping.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "compiler/design/waivers.hpp"
#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

bool names_pin(const Diagnostic& found, const std::string& pin) {
  return std::ranges::find(found.pins, pin) != found.pins.end();
}

// The same limit, broken alike by another line of the source.
void merge_place(Occurrence& kept, const Occurrence& other) {
  Diagnostic& found = kept.diagnostic;
  if (found.related.size() < limits::related_places)
    found.related.push_back({other.diagnostic.span, "the same here"});
  if (kept.when.scenario == other.when.scenario && found.count) *found.count += other.when.count;
  kept.modes.insert(other.modes.begin(), other.modes.end());
}

// The same row of the datasheet, broken alike by the same line on other pins.
void merge_pins(Occurrence& kept, const Occurrence& other) {
  for (const std::string& pin : other.diagnostic.pins) {
    if (names_pin(kept.diagnostic, pin)) continue;
    kept.diagnostic.pins.push_back(pin);
    kept.other_pins.push_back(pin);
  }
  kept.modes.insert(other.modes.begin(), other.modes.end());
}

// With a rail on the wrong side of ground, nearly every edge breaks a rating, and advice on each would
// mislead.
void drop_effects_of_reversed_rails(const Design& design, std::vector<Occurrence>& all) {
  bool reversed = false;
  for (Occurrence& each : all) {
    Diagnostic& found = each.diagnostic;
    if (found.rule != rules::supply_range || found.pins.size() != 1 ||
        design.find_rail(found.pins.front()) == nullptr)
      continue;
    constexpr double clearly_opposite = -1;  // volts squared
    if (found.measured.value_or(0) * found.limit.value_or(0) > clearly_opposite || is_waived(design, found))
      continue;
    found.help = "its sign is wrong; are two rails swapped?";
    found.notes.emplace_back("the ratings that the waveform breaks are not listed until this is mended");
    reversed = true;
  }
  std::erase_if(all, [&](const Occurrence& each) {
    const Diagnostic& found = each.diagnostic;
    return reversed && found.rule.traits().is_rating && (found.time || found.rule != rules::abs_max) &&
           !is_waived(design, found);
  });
}

template <typename Key>
void merge_by(std::vector<Occurrence>& all, Key key, void (*merge)(Occurrence&, const Occurrence&)) {
  std::vector<Occurrence> merged;
  std::map<decltype(key(all.front())), std::size_t> places;
  for (Occurrence& each : all) {
    const auto [entry, is_new] = places.try_emplace(key(each), merged.size());
    if (is_new) {
      merged.push_back(std::move(each));
    } else {
      merge(merged[entry->second], each);
    }
  }
  all = std::move(merged);
}

std::string path_to(const Design& design, const Occurrence& occurrence) {
  const Scenario& scenario = *occurrence.when.scenario;
  PinMask pins = 0;
  for (const std::string& name : occurrence.diagnostic.pins) {
    if (const auto pin = design.find_pin(name); pin && (scenario.cycle->touched & pins) == 0)
      pins |= mask_of(*pin);
  }
  const Ticks since = occurrence.when.first - scenario.cycles_start;
  const bool in_startup = since < 0 && scenario.startup != nullptr;
  std::vector<std::string> path =
      in_startup ? path_at(scenario.startup, occurrence.when.first, pins)
                 : path_at(scenario.cycle, std::max<Ticks>(since, 0) % scenario.cycle->ticks, pins);
  const std::string root = in_startup ? "startup" : scenario.mode->name;
  if (!path.empty() && path.front() == root) path.erase(path.begin());
  if (std::ssize(path) > limits::shown_path_names)
    path.erase(path.insert(path.begin() + limits::shown_path_names / 2, "...") + 1,
               path.end() - limits::shown_path_names / 2);
  std::string text = root;
  for (const std::string& label : path) text += " > " + label;
  return text;
}

std::string where_and_how_often(const Design& design, const Occurrence& occurrence) {
  const Diagnostic& found = occurrence.diagnostic;
  const Scenario& scenario = *occurrence.when.scenario;
  const std::string times = *found.count == 1 ? "once" : fmt::format("{} times", *found.count);
  if (scenario.mode == nullptr && *found.count == 0)
    return fmt::format("worst at {} in the capture", format_si(*found.time, "s", 9));
  if (scenario.mode == nullptr)
    return fmt::format("first at {} in the capture; {}", format_si(*found.time, "s", 9), times);
  std::string text =
      fmt::format("first at {}, in {}", format_si(*found.time, "s", 6), path_to(design, occurrence));
  if (!scenario.circumstance.words.empty()) text += ", " + scenario.circumstance.words;
  return *found.count > 0 ? fmt::format("{}; {} a cycle", text, times) : text;
}

}  // namespace

Diagnostics group_findings(const load::PinModel& model, std::vector<Occurrence> occurrences) {
  const Design& design = model.design();
  drop_effects_of_reversed_rails(design, occurrences);
  std::ranges::stable_sort(occurrences, {}, [](const Occurrence& each) {
    const Scenario* scenario = each.when.scenario;
    return std::tuple(scenario != nullptr && !scenario->circumstance.words.empty(), each.when.first);
  });
  merge_by(
      occurrences,
      [&](const Occurrence& each) {
        const Diagnostic& found = each.diagnostic;
        return std::tuple(found.message, each.citation, each.row, found.pins, is_waived(design, found));
      },
      merge_place);
  merge_by(
      occurrences,
      [&](const Occurrence& each) {
        const Diagnostic& found = each.diagnostic;
        const std::string value = found.measured ? format_si(*found.measured, "", 6) : found.message;
        return std::tuple(found.rule, each.citation, each.row, found.span, value, found.limit,
                          is_waived(design, found));
      },
      merge_pins);

  Diagnostics findings;
  for (Occurrence& each : occurrences) {
    Diagnostic& found = each.diagnostic;
    if (found.time) found.notes.insert(found.notes.begin(), where_and_how_often(design, each));
    if (!each.other_pins.empty()) found.notes.push_back("also on " + join_words(each.other_pins));
    each.modes.erase(found.mode);
    if (found.time && !each.modes.empty()) {
      found.notes.push_back(fmt::format("also in {} {}", each.modes.size() == 1 ? "mode" : "modes",
                                        join_words({each.modes.begin(), each.modes.end()})));
    }
    if (const Scenario* scenario = each.when.scenario;
        scenario != nullptr && !scenario->circumstance.note.empty())
      found.notes.push_back(scenario->circumstance.note);
    if (found.count == 0) found.count = 1;
    findings.push_back(std::move(found));
  }
  return findings;
}

}  // namespace phic::checks
