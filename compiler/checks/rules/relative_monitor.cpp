#include "compiler/checks/rules/relative_monitor.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

namespace phic::checks {

RelativeMonitor::RelativeMonitor(const RuleSetup& setup, const RelativeLimit& limit)
    : model(setup.model), row(limit), finder_(setup.design, limit) {
  for (const PinId pin : finder_.pins()) filter.with(pin).subjects |= mask_of(pin);
  for (const PinId pin : finder_.pins()) filter.with_timing(model, pin);
  filter.marker = marker_of(setup.design, row.during);
  wants_pairs = true;
  needs_later_edges = false;
  history = finder_.history();
}

std::optional<int> RelativeMonitor::select(const EdgeContext& candidate, int& /*memory*/) const {
  const int tag = finder_.tag(candidate.edge());
  return tag == 0 ? std::nullopt : std::optional(tag);
}

void RelativeMonitor::check(const EdgePair& pair, LimitChecker& checker) {
  const EdgeRun run(pair);
  for (const TimeFinder::Found& found : finder_.find(run)) {
    if (holds_pause(run, found, checker)) continue;
    if (!found.time || (!found.other && row.other && !row.other->is_edge)) {
      report_out_of_sight(checker);
      continue;
    }
    const std::optional<Uncertain> time = measure(run, *found.time, row.time);
    const std::optional<Uncertain> other = measure_other(run, found);
    if (!time || !other) continue;
    // Where a pause cannot be ruled out, a broken limit proves nothing.
    if (found.may_pause && !keeps_limit(*time, *other)) {
      report_out_of_sight(checker);
      continue;
    }
    compare({run, *found.time, found.other, *time, *other, run.when_of(found.time->first)}, checker);
  }
}

std::vector<Criterion> RelativeMonitor::criteria(const EdgePair& pair) const {
  const EdgeRun run(pair);
  const auto difference = [&](Stretch a, std::optional<Stretch> b, double factor) {
    Criterion::Sum weights(run.edges.size() - 1);
    for (std::size_t i = a.first; i < a.last; ++i) weights[i] += 1;
    for (std::size_t i = b ? b->first : 0; b && i < b->last; ++i) weights[i] -= factor;
    return weights;
  };
  std::vector<Criterion> all;
  for (const TimeFinder::Found& found : finder_.find(run)) {
    if (!found.time) continue;
    Criterion criterion;
    for (const Stretch neighbour : found.neighbours)
      criterion.conditions.push_back(difference(neighbour, found.period, 1));
    for (const double factor : factors()) {
      criterion.value = difference(*found.time, found.other, factor);
      all.push_back(criterion);
    }
    if (row.kind != RelativeLimit::Kind::duty || !found.other) continue;
    criterion.value = difference(*found.time, std::nullopt, 0);
    criterion.whole = difference(*found.other, std::nullopt, 0);
    all.push_back(criterion);
  }
  return all;
}

void RelativeMonitor::add_limit(LimitChecker& checker, Limit limit) {
  limit.rule = row.rule;
  limit.subject += during_words(row.during);
  for (const PinId pin : finder_.pins()) limit.pins.push_back(model.pin(pin).name);
  limit.citation = row.citation;
  limit.column = row.column;
  limit.speed = row.speed;
  limit.may_go_unmeasured = row.kind == RelativeLimit::Kind::equal || lacks_edge_time(row.time) ||
                            (row.other && lacks_edge_time(*row.other));
  topic = limit.subject;
  limit_id = checker.add(std::move(limit));
}

double RelativeMonitor::uncertainty(const Sample& sample, double factor, const LimitChecker& checker) {
  std::map<std::size_t, double> weights;
  weights[sample.stretch.last] += 1;
  weights[sample.stretch.first] -= 1;
  if (sample.other_stretch) {
    weights[sample.other_stretch->last] -= factor;
    weights[sample.other_stretch->first] += factor;
  }
  double sum = 0;
  for (const auto& [edge, weight] : weights) sum += std::max(weight, 0.0);
  return sum * checker.sample_uncertainty();
}

std::vector<double> RelativeMonitor::factors() const {
  if (row.kind == RelativeLimit::Kind::equal) return {1};
  std::vector<double> all;
  for (const std::optional<double>& bound : {row.range.min, row.range.max}) {
    if (bound) all.push_back(*bound);
  }
  return all;
}

bool RelativeMonitor::keeps_limit(const Uncertain& time, const Uncertain& other) const {
  constexpr double rounding = 1e-15;
  const Uncertain unit = row.other ? other : 1;
  const auto excess = [&](double factor, double sign) {
    const double relative = ((time - unit * factor) * sign).most();
    return row.or_seconds ? std::min(relative, ((time - *row.or_seconds) * sign).most()) : relative;
  };
  return (!row.range.min || excess(*row.range.min, -1) <= rounding) &&
         (!row.range.max || excess(*row.range.max, 1) <= rounding);
}

bool RelativeMonitor::holds_pause(const EdgeRun& run, const TimeFinder::Found& found,
                                  const LimitChecker& checker) const {
  return std::ranges::any_of(found.neighbours, [&](Stretch neighbour) {
    const Ticks excess =
        run.distance(found.period->first, found.period->last) - run.distance(neighbour.first, neighbour.last);
    return model.seconds(excess) > checker.sample_uncertainty({row.period.pin}) + model.seconds(1) / 2;
  });
}

bool RelativeMonitor::lacks_edge_time(const MeasuredTime& time) const {
  const PinId pin = model.design().find_pin(time.from.pin).value();
  return time.is_edge && model.load_on(pin) == nullptr && !model.shape(lone_edge(pin, time.from).edge()).time;
}

std::optional<Uncertain> RelativeMonitor::measure(const EdgeRun& run, Stretch stretch,
                                                  const MeasuredTime& time) const {
  if (lacks_edge_time(time)) return std::nullopt;
  return time_between(model, *run.edges[stretch.first], *run.edges[stretch.last],
                      run.distance(stretch.first, stretch.last), time);
}

std::optional<Uncertain> RelativeMonitor::measure_other(const EdgeRun& run,
                                                        const TimeFinder::Found& found) const {
  if (found.other) return measure(run, *found.other, row.other.value_or(row.time));
  if (!row.other) return 0;
  if (lacks_edge_time(*row.other)) return std::nullopt;
  const EdgeContext lone = lone_edge(model.design().find_pin(row.other->from.pin).value(), row.other->from);
  return time_between(model, lone, lone, 0, *row.other);
}

EdgeContext RelativeMonitor::lone_edge(PinId pin, const EdgeOf& named) const {
  const Level top = std::max<Level>(model.pin(pin).find_level(named.level).value_or(1), 1);
  load::PinEdge edge{.pin = pin, .from = static_cast<Level>(top - 1), .to = top};
  if (named.direction == Direction::falls) std::swap(edge.from, edge.to);
  EdgeContext context{.window = {.edges = {edge}}};
  context.window.before.set(pin, edge.from);
  return context;
}

void RelativeMonitor::report_out_of_sight(LimitChecker& checker) const {
  checker.report({.rule = "unverified",
                  .severity = Severity::note,
                  .message = topic + " was not checked everywhere: in places, the edges that its limit "
                                     "names do not come in turn",
                  .span = model.pin(finder_.pins().front()).span,
                  .notes = {fmt::format("limit: {}, {}", row.citation.table, row.citation.row)},
                  .help = "that is right if one of these clocks runs while another stands still",
                  .pins = checker.limit(limit_id).pins});
}

}  // namespace phic::checks
