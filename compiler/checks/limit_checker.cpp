#include "compiler/checks/limit_checker.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/checks/grouping.hpp"
#include "compiler/checks/unused_limits.hpp"
#include "compiler/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

using Bound = Measurement::Bound;

constexpr double off_typical_share = 0.8;

// Limits are inclusive, and sums of decimal figures are not exact in a double.
double rounding_error(double limit, std::string_view unit) {
  if (unit.empty()) return 1e-11;  // a count is exact
  return 1e-9 * std::abs(limit) + (unit == "s" ? 1e-17 : 1e-11);
}

double margin_of(Violation side) {
  return side.too_low ? side.measured - side.limit : side.limit - side.measured;
}

std::string cite(const Limit& limit) {
  std::string text;
  for (const std::string* part : {&limit.citation.table, &limit.citation.row, &limit.column}) {
    if (!part->empty()) text += (text.empty() ? "" : ", ") + *part;
  }
  return text;
}

// With as many figures as it takes to tell them apart.
std::pair<std::string, std::string> format_apart(Violation side, std::string_view unit) {
  const std::string limit = format_si(side.limit, unit, 4);
  for (int digits = format_si(side.limit, unit) == limit ? 3 : 4; digits < 9; ++digits) {
    const std::string measured = format_si(side.measured, unit, digits);
    if (measured != format_si(side.limit, unit, digits)) return {measured, limit};
  }
  return {limit, limit};
}

// Wholly outside the rail's own operating range.
bool is_switched_off(const Sensor& sensor, const std::string& rail, const Uncertain& volts) {
  return std::ranges::any_of(sensor.voltages, [&](const VoltageLimit& row) {
    return row.terms.size() == 1 && row.terms[0].pin == rail && row.terms[0].weight == 1 && !row.absolute &&
           !row.speed && row.citation.conditions.empty() &&
           !RailCondition{rail, RailCondition::End{row.range.min.value_or(-HUGE_VAL)},
                          RailCondition::End{row.range.max.value_or(HUGE_VAL)}}
                .is_met_within(volts.least(), volts.most());
  });
}

// Where the design gives the rail such a voltage, if it does.
std::optional<Span> level_that_meets(const Design& design, const RailCondition& condition) {
  std::vector<Stated> levels;
  if (const Rail* rail = design.find_rail(condition.rail)) levels.push_back(rail->volts);
  if (const std::optional<PinId> switched = design.find_pin(condition.rail)) {
    for (const PinLevel& level : design.pins[*switched].levels) {
      if (!is_switched_off(*design.sensor, condition.rail, level.volts.value)) levels.push_back(level.volts);
    }
  }
  const auto found = std::ranges::find_if(levels, [&](const Stated& each) {
    return condition.is_met_within(each.value.least(), each.value.most());
  });
  return found == levels.end() ? std::nullopt : std::optional(found->span);
}

}  // namespace

bool LimitChecker::applies(const Citation& citation) const {
  return std::ranges::all_of(citation.conditions, [&](const RailCondition& condition) {
    return level_that_meets(model_->design(), condition).has_value();
  });
}

LimitId LimitChecker::add(Limit limit) {
  if (!applies(limit.citation)) limit.range = {};
  const std::optional<Sensor>& sensor = model_->design().sensor;
  if (limit.owner.empty()) limit.owner = sensor ? "the " + sensor->name : "the design";
  if (limit.phrase.empty()) limit.phrase = limit.subject + " is";
  limits_.push_back(std::move(limit));
  compared_.push_back(false);
  return limits_.size() - 1;
}

void LimitChecker::report(Diagnostic diagnostic) {
  const auto identity = [](const Diagnostic& each) {
    return std::tie(each.rule, each.severity, each.message, each.span, each.pins, each.mode);
  };
  if (std::ranges::any_of(reports_,
                          [&](const Diagnostic& each) { return identity(each) == identity(diagnostic); }))
    return;
  reports_.push_back(std::move(diagnostic));
}

void LimitChecker::report_skipped_corners(const std::string& topic, const load::Unknowns& unknowns,
                                          PinId pin) {
  if (unknowns.size() <= limits::enumerated_tolerances) return;
  report({.rule = "unverified",
          .severity = Severity::note,
          .message = fmt::format("{} depends on more than {} tolerances, so they were tried one at a time "
                                 "and not in every combination",
                                 topic, limits::enumerated_tolerances),
          .span = model_->pin(pin).span,
          .help = "where several figures vary together, give them one tolerance in a `const`",
          .pins = {model_->pin(pin).name}});
}

bool LimitChecker::compare(LimitId id, const Reading& reading) {
  const Limit& row_limit = limits_[id];
  if (row_limit.speed && reading.when.speed && row_limit.speed != reading.when.speed) return true;
  compared_[id] = compared_[id] || !reading.is_cut_off;
  const Range& range = row_limit.range;
  bool kept = true;
  if (reading.is_cut_off) {
    const bool is_rate = row_limit.unit == "Hz";
    const std::optional<double> bound = is_rate ? range.min : range.max;
    return !bound || compare_side(id, reading, {reading.value.least, *bound, is_rate},
                                  is_rate ? Bound::min : Bound::max);
  }
  if (is_capture() && row_limit.is_period) {
    const double value = std::midpoint(reading.value.least, reading.value.most);
    capture_->periods[id].add(row_limit.unit == "Hz" ? 1 / value : value, reading.when.count);
  }
  if (range.min)
    kept &= compare_side(id, reading, {reading.value.least, *range.min + reading.offset, true}, Bound::min);
  if (range.max)
    kept &= compare_side(id, reading, {reading.value.most, *range.max + reading.offset, false}, Bound::max);
  if (range.typ && !range.min && !range.max) {
    const Violation side{row_limit.is_width ? reading.value.least : reading.value.most, *range.typ,
                         row_limit.is_width};
    if (row_limit.is_width) return compare_side(id, reading, side, Bound::typical);
    measure(id, reading, side, Bound::typical);
  }
  return kept;
}

void LimitChecker::compare(LimitId id, const Observed& observed, Reading reading) {
  if (observed.is_empty()) return;
  const Extent added = reading.value;
  reading.uncertainty = observed.uncertainty;
  for (const Observed::Sample& each : {observed.least, observed.most}) {
    reading.value = {each.value + added.least, each.value + added.most};
    reading.when = {&observation_, std::max<Ticks>(std::llround(each.time / model_->seconds(1)), 0)};
    compare(id, reading);
  }
}

const ProbedPin* LimitChecker::probed(std::optional<PinId> pin) const {
  return probes() != nullptr && pin && probes()->pins.contains(*pin) ? &probes()->pins.at(*pin) : nullptr;
}

bool LimitChecker::compare_side(LimitId id, const Reading& reading, Violation side, Bound bound) {
  const Limit& row_limit = limits_[id];
  const double tolerance =
      std::abs(side.limit) * (bound == Bound::typical ? 1 - off_typical_share : row_limit.slack);
  const double rounding = rounding_error(side.limit, row_limit.unit);
  const double excess = -margin_of(side) - tolerance + (row_limit.exclusive ? rounding : -rounding);
  const double uncertainty =
      reading.uncertainty + (is_capture() ? capture_->probe_error(row_limit, reading) : 0);
  const bool proven =
      excess - uncertainty - (is_capture() ? capture_->stated_error(row_limit, reading) : 0) > 0;
  if (reading.is_cut_off && !proven) return true;
  if (!row_limit.only_when_broken) measure(id, reading, side, bound);
  if (excess + uncertainty <= 0) return true;

  const auto [entry, is_new] = faults_.try_emplace({id, side.too_low, reading.span});
  Fault& fault = entry->second;
  const bool worse = is_new || (proven != fault.proven ? proven : excess > fault.excess + rounding);
  if (!is_new && fault.when.scenario == reading.when.scenario && proven == fault.proven) {
    fault.when.count += reading.when.count;
    fault.when.first = std::min(fault.when.first, reading.when.first);
  } else if (worse) {
    fault.when = reading.when;
  }
  if (worse) {
    fault.diagnostic = describe(id, reading, side, bound == Bound::typical);
    fault.excess = excess;
    fault.proven = proven;
  }
  // A fault of the start-up block is met on the way to every mode, and is none of theirs.
  const Scenario* scenario = reading.when.scenario;
  if (scenario != nullptr && scenario->mode != nullptr && reading.when.count > 0)
    fault.modes.insert(scenario->mode->name);
  return false;
}

void LimitChecker::measure(LimitId id, const Reading& reading, Violation side, Bound bound) {
  if (!std::isfinite(side.measured)) return;
  const Limit& row_limit = limits_[id];
  const Scenario* scenario = reading.when.scenario;
  const std::string mode = scenario != nullptr && scenario->mode != nullptr ? scenario->mode->name : "";
  double margin = margin_of(side);
  if (margin < 0 && bound != Bound::typical) {
    margin = std::min(
        margin + std::abs(side.limit) * row_limit.slack + rounding_error(side.limit, row_limit.unit), 0.0);
    if (margin < 0) margin = margin_of(side);
  }
  const auto [entry, is_new] = measurements_.try_emplace({id, bound, mode});
  if (!is_new && margin_of(side) >= margin_of({entry->second.measured, entry->second.limit, side.too_low}))
    return;

  double scale = std::abs(side.limit);
  if (row_limit.range.min && row_limit.range.max) {
    const double half_range = (*row_limit.range.max - *row_limit.range.min) / 2;
    scale = scale > 0 ? std::min(scale, half_range) : half_range;
  }
  const double share = scale > 0 ? margin / scale : margin < 0 ? -1 : 1;
  entry->second = {row_limit.rule,
                   mode,
                   row_limit.pins,
                   row_limit.subject,
                   side.measured,
                   side.limit,
                   row_limit.unit,
                   bound,
                   margin,
                   share,
                   reading.span,
                   cite(row_limit),
                   row_limit.margin_is_estimate};
}

Diagnostic LimitChecker::describe(LimitId id, const Reading& reading, Violation side, bool typical) const {
  const Limit& row_limit = limits_[id];
  auto [measured, figure] = format_apart(side, row_limit.unit);
  if (reading.is_cut_off) measured += side.too_low ? " or less" : " or more";
  const char* demand = side.too_low ? "needs at least" : "allows at most";
  if (row_limit.exclusive) demand = side.too_low ? "needs more than" : "allows only less than";
  Diagnostic found{.rule = typical ? rules::off_typical : row_limit.rule,
                   .severity = typical ? Severity::warning : row_limit.severity,
                   .message = typical ? fmt::format("{} {}, under 80 % of the {} that is typical for {}",
                                                    row_limit.phrase, measured, figure, row_limit.owner)
                                      : fmt::format("{} {}, but {} {} {}", row_limit.phrase, measured,
                                                    row_limit.owner, demand, figure),
                   .span = reading.span,
                   .pins = row_limit.pins,
                   .limit = side.limit,
                   .unit = row_limit.unit};
  if (std::isfinite(side.measured)) found.measured = side.measured;
  if (const std::string source = cite(row_limit); !source.empty()) found.notes.push_back("limit: " + source);
  if (reading.is_cut_off) found.notes.emplace_back("the capture does not show all of this time");
  if (typical) side.limit *= off_typical_share;
  if (reading.explain) reading.explain(side, found);
  for (const RailCondition& condition : row_limit.citation.conditions) {
    found.related.push_back(
        {level_that_meets(model_->design(), condition).value_or(Span{}),
         fmt::format("the limit holds since {} can be {}", condition.rail, condition.words())});
  }
  if (!found.span) found.span = row_limit.citation.span;
  return found;
}

void LimitChecker::settle_periods() {
  for (auto& [key, fault] : faults_) {
    const auto& [id, too_low, span] = key;
    const Limit& own = limits_[id];
    const bool is_rate = own.unit == "Hz";
    const auto mean = capture_->periods[id].mean(
        too_low != is_rate, sample_uncertainty(own.pins) + capture_->jitter, capture_->gaps);
    if (fault.proven || !mean) continue;
    const double limit = fault.diagnostic.limit.value_or(0);
    const auto side_at = [&, low = too_low](double seconds) {
      return Violation{is_rate ? 1 / seconds : seconds, limit, low};
    };
    const double kindest = mean->seconds + (too_low != is_rate ? mean->uncertainty : -mean->uncertainty);
    if (-margin_of(side_at(kindest)) <= limit * own.slack + rounding_error(limit, own.unit)) continue;
    fault.proven = true;
    fault.when.count = mean->periods;
    fault.diagnostic = describe(id, {{0, 0}, span}, side_at(mean->seconds), false);
    fault.diagnostic.label = fmt::format("the mean of {} is {}", count_of(mean->periods, "period"),
                                         format_si(mean->seconds, "s", 4));
    fault.diagnostic.help = too_low != is_rate ? "slow this clock down" : "speed this clock up";
  }
}

void LimitChecker::settle_speed(Speed speed) {
  const auto is_other = [&](const auto& entry) {
    const Speed own = limits_[std::get<0>(entry.first)].speed;
    return own && own != speed;
  };
  std::erase_if(measurements_, is_other);
  if (speed) {
    std::erase_if(faults_, is_other);
    return;
  }
  const auto limit_side = [&](const auto& key) {
    const Limit& row_limit = limits_[std::get<0>(key)];
    return std::tuple(row_limit.rule, row_limit.subject, std::get<1>(key));
  };
  std::map<std::tuple<RuleId, std::string, bool>, std::set<Speed>> broken_tables;
  for (const auto& [key, fault] : faults_) {
    if (fault.proven) broken_tables[limit_side(key)].insert(limits_[std::get<0>(key)].speed);
  }
  for (auto& entry : faults_) {
    if (is_other(entry) &&
        broken_tables[limit_side(entry.first)].size() < model_->design().sensor->speeds.size())
      entry.second.proven = false;
  }
}

void LimitChecker::report_unmet_limits(Speed speed) {
  bool saw_readout = false;
  for (const auto& [key, measurement] : measurements_)
    saw_readout |= measurement.rule == rules::pulse_exception;
  std::vector<std::string> subjects;
  for (LimitId id = 0; id < limits_.size(); ++id) {
    const Limit& row_limit = limits_[id];
    const bool applies = (row_limit.range.min || row_limit.range.max) &&
                         (!row_limit.speed || !speed || row_limit.speed == speed);
    // Ratings are always measured, unless a bias is unknown, which has its own note.
    if (!applies || row_limit.only_when_broken || row_limit.rule == rules::abs_max || compared_[id]) continue;
    // A right waveform takes only some pairs of pins past the plain rating.
    if (row_limit.rule == rules::pulse_exception && saw_readout) continue;
    const bool listed = std::ranges::find(subjects, row_limit.subject) != subjects.end();
    if (!listed) subjects.push_back(row_limit.subject);
  }
  if (subjects.empty()) return;
  report({.rule = "unverified",
          .severity = Severity::note,
          .message = fmt::format("the capture holds nothing to measure {} on",
                                 count_of(std::ssize(subjects), "limit")),
          .span = model_->design().sensor_span,
          .notes = subjects,
          .help = "record at least one whole cycle"});
}

std::vector<const Limit*> LimitChecker::unused_limits() const {
  // A `require` has a limit for each of its bounds, and a datasheet has one in each of its tables.
  const auto identity = [](const Limit& each) {
    return std::tuple(each.rule, each.subject, each.is_designs_own() ? each.citation.span : Span{});
  };
  std::set<std::tuple<RuleId, std::string, Span>> seen;
  std::set<Speed> tables{Speed{}};
  for (LimitId id = 0; id < limits_.size(); ++id) {
    if (!compared_[id] || limits_[id].only_when_broken) continue;
    seen.insert(identity(limits_[id]));
    tables.insert(limits_[id].speed);
  }
  const auto was_cut_short = [&](const Limit& limit) {
    return std::ranges::any_of(reports_, [&](const Diagnostic& each) {
      return each.rule == rules::unverified && each.severity == Severity::warning &&
             std::ranges::find_first_of(each.pins, limit.pins) != each.pins.end();
    });
  };
  std::vector<const Limit*> unused;
  for (const Limit& each : limits_) {
    // A rating is met by staying under it, and one with an unknown bias has its own note.
    if (each.only_when_broken || each.may_go_unmeasured || each.rule.traits().is_rating) continue;
    const bool applies = (each.range.min || each.range.max) && tables.contains(each.speed);
    if (applies && !was_cut_short(each) && seen.insert(identity(each)).second) unused.push_back(&each);
  }
  return unused;
}

void LimitChecker::report_unused_limits() {
  for (Diagnostic& each : unused_limit_findings(model_->design(), unused_limits())) report(std::move(each));
}

// See Limit::follows_from_single_pins.
bool LimitChecker::is_reported_for_one_pin(LimitId id, const Fault& fault) const {
  const Limit& own = limits_[id];
  return own.follows_from_single_pins && std::ranges::any_of(faults_, [&](const auto& entry) {
           const Limit& other = limits_[std::get<0>(entry.first)];
           return other.pins.size() == 1 && std::ranges::count(own.pins, other.pins.front()) > 0 &&
                  other.rule == own.rule && other.citation.span == own.citation.span &&
                  std::get<1>(entry.first) && (entry.second.proven || !fault.proven);
         });
}

// Adds where and how often it happens.
Diagnostic LimitChecker::located(LimitId id, const Fault& fault) const {
  Diagnostic found = fault.diagnostic;
  if (!fault.proven) {
    found.message = fmt::format("the capture cannot show whether {} keeps its limit", limits_[id].subject);
    found.notes.insert(
        found.notes.begin(),
        "as recorded, " +
            (found.measured
                 ? limits_[id].phrase + " " + format_apart({*found.measured, *found.limit}, found.unit).first
                 : std::string("it does not")));
    if (limits_[id].subject.starts_with("whether ")) {
      found.message = "the capture cannot show " + limits_[id].subject;
      found.notes.erase(found.notes.begin());
    }
    found.rule = "unverified";
    found.severity = Severity::note;
    found.label.clear();
    found.help = found.unit == "V" && probes() != nullptr
                     ? "probe each pin and rail that it names, with fewer volts a division, or with averaging"
                     : "record for longer, with the pixel clock running, or at a higher sample rate";
  }
  const Scenario* scenario = fault.when.scenario;
  if (scenario == nullptr) return found;
  if (scenario->mode != nullptr) found.mode = scenario->mode->name;
  if (fault.when.first == When::always) return found;
  found.time = model_->seconds(fault.when.first) + (is_capture() ? capture_->origin : 0);
  found.count = fault.when.count;
  found.inputs = scenario->inputs;
  found.needs_history = scenario->needs_history;
  return found;
}

Findings LimitChecker::finish() const {
  Findings findings;
  std::vector<Occurrence> occurrences;
  for (const auto& [key, fault] : faults_) {
    const LimitId id = std::get<0>(key);
    if (is_reported_for_one_pin(id, fault)) continue;
    occurrences.push_back(
        {located(id, fault), cite(limits_[id]), limits_[id].citation.span, fault.when, fault.modes});
  }
  findings.diagnostics = group_findings(*model_, std::move(occurrences));
  findings.diagnostics.insert(findings.diagnostics.end(), reports_.begin(), reports_.end());

  // What was met at rest belongs to every mode. Its entry, with no mode, comes first.
  for (auto entry = measurements_.begin(); entry != measurements_.end(); ++entry) {
    const auto& [id, bound, mode] = entry->first;
    const auto at_rest = measurements_.find({id, bound, ""});
    const auto next = std::next(entry);
    if (entry == at_rest && next != measurements_.end() && std::get<0>(next->first) == id &&
        std::get<1>(next->first) == bound)
      continue;
    const bool rest_is_worse =
        at_rest != measurements_.end() && at_rest->second.margin < entry->second.margin;
    findings.measurements.push_back(rest_is_worse ? at_rest->second : entry->second);
    findings.measurements.back().mode = mode;
  }
  return findings;
}

}  // namespace phic::checks
