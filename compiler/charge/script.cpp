#include "compiler/charge/script.hpp"

#include "compiler/limits.hpp"

namespace phic::charge {
namespace {

bool script_covers(const Script& a, const Script& b) {
  return a.is_list() && b.is_list() && std::ranges::equal(a.events, b.events, &Event::covers);
}

// The one body that can stand for both parts' bodies, if there is one.
const Script* common_body(const Part& a, const Part& b, Joining joining) {
  if (a.body == b.body) return a.body;
  if (a.is_fixed() && b.is_fixed()) return nullptr;
  const bool a_covers = script_covers(*a.body, *b.body);
  const bool b_covers = script_covers(*b.body, *a.body);
  if (joining == Joining::exact && a_covers != b_covers) return nullptr;
  if (a_covers) return a.body;
  return b_covers ? b.body : nullptr;
}

void add_joined(std::vector<Part>& parts, const Part& part, Joining joining) {
  if (part.times == 0 && part.is_fixed()) return;
  // A pause must not keep two counts from meeting. Times mean nothing where there are slopes.
  if (!parts.empty() && !parts.back().is_fixed() && part.body->is_list() && part.body->events.empty()) return;
  if (const Script* body = parts.empty() ? nullptr : common_body(parts.back(), part, joining)) {
    parts.back() = {body, parts.back().times + part.times, parts.back().slope + part.slope};
  } else {
    parts.push_back(part);
  }
}

// Opens up what holds a slope, so that it meets its neighbours.
std::vector<Part> joined_parts(const std::vector<Part>& parts, Joining joining) {
  std::vector<Part> joined;
  for (const Part& part : parts) {
    const std::vector<Part>& inner = part.body->parts;
    if (part.times == 1 && part.is_fixed() && part.body->varies && !part.body->bound &&
        std::ssize(inner) <= limits::listed_charge_events) {
      for (const Part& each : inner) add_joined(joined, each, joining);
    } else {
      add_joined(joined, part, joining);
    }
  }
  return joined;
}

// By doubling, since a line has thousands of pixels.
std::shared_ptr<const Burst> repeated_burst(const std::shared_ptr<const Burst>& burst, std::int64_t times,
                                            Offset period, std::int64_t capacity) {
  if (times == 1) return burst;
  const std::shared_ptr<const Burst> half = repeated_burst(burst, times / 2, period, capacity);
  auto whole = std::make_shared<Burst>(*half);
  whole->append(*half, static_cast<Offset>(times / 2) * period, capacity);
  if (times % 2 != 0) whole->append(*burst, static_cast<Offset>(times - 1) * period, capacity);
  return whole;
}

// Collects events, making one burst of those that follow each other.
class EventList {
 public:
  explicit EventList(std::int64_t capacity) : capacity_(capacity) {}

  // False if the list grows too long.
  bool add(const Part& part, Offset start) {
    const Script& body = *part.body;
    if (!part.is_fixed() || !body.is_list()) return false;
    if (body.events.empty()) return true;
    if (body.is_one_burst()) {
      const Event& event = body.events.front();
      add({.burst = repeated_burst(event.burst, std::min(part.times, passes_to_empty(body, capacity_)),
                                   body.ticks, capacity_)},
          start + event.at);
      return std::ssize(events_) <= limits::listed_charge_events;
    }
    if (part.times > limits::listed_charge_events) return false;
    for (std::int64_t pass = 0; pass < part.times; ++pass, start += body.ticks) {
      for (const Event& event : body.events) add(event, start + event.at);
      if (std::ssize(events_) > limits::listed_charge_events) return false;
    }
    return true;
  }

  std::vector<Event> take() { return std::move(events_); }

 private:
  void add(const Event& event, Offset at) {
    if (!event.burst || events_.empty() || !events_.back().burst) {
      events_.push_back({at, event.burst, event.change});
      growing_ = nullptr;
      return;
    }
    Event& last = events_.back();
    if (!growing_) last.burst = growing_ = std::make_shared<Burst>(*last.burst);
    growing_->append(*event.burst, at - last.at, capacity_);
  }

  std::int64_t capacity_;
  std::vector<Event> events_;
  std::shared_ptr<Burst> growing_;  // the last event's burst, once it is this list's own
};

}  // namespace

std::int64_t passes_to_empty(const Script& burst, std::int64_t pixels) {
  std::int64_t passes = 1;
  for (const Track& track : burst.events.front().burst->tracks) {
    if (track.pixels > 0) passes = std::max(passes, (pixels + track.pixels - 1) / track.pixels);
  }
  return passes;
}

bool Reach::keeps(const CountBound& bound) const {
  Reach shrunk = *this;
  shrunk.shrink_to(bound);
  return shrunk.box == box;
}

// Where several inputs lower the count, each takes what the ones before it have left.
void Reach::shrink_to(const CountBound& bound) {
  std::int64_t spare = bound.spare.value_or(0);
  for (const Slope::Term& term : bound.slope.terms()) {
    const auto loss = static_cast<std::int64_t>(-term.coefficient.numerator());
    if (bound.spare && loss < 0) continue;
    inputs::InputRange& range = box[term.factors.front()];
    range.most = range.least + std::min(range.most - range.least, spare / loss);
    spare -= (range.most - range.least) * loss;
  }
}

Script join_parts(const std::vector<Part>& parts, std::int64_t capacity, Joining joining) {
  Script script{.parts = joined_parts(parts, joining)};
  EventList list(capacity);
  bool listed = true;
  for (const Part& part : script.parts) {
    listed = listed && list.add(part, script.ticks);
    script.ticks += static_cast<Offset>(part.times) * part.body->ticks;
    script.reads = script.reads || part.body->reads;
    script.syncs |= part.body->syncs;
    script.varies = script.varies || !part.is_fixed() || part.body->varies;
  }
  if (listed) {
    script.events = list.take();
    script.parts = {};
  }
  return script;
}

}  // namespace phic::charge
