#include "compiler/checks/monitor.hpp"

#include <algorithm>

#include "compiler/waveform/query.hpp"

namespace phic::checks {

EdgeFilter& EdgeFilter::with(PinId pin, double seconds) {
  if ((pins & mask_of(pin)) == 0) order.push_back(pin);
  pins |= mask_of(pin);
  reach[pin] = std::max(reach[pin], seconds);
  return *this;
}

EdgeFilter& EdgeFilter::with_timing(const load::PinModel& model, PinId pin, bool ramps) {
  with(pin, ramps ? model.reach(pin) : 0);
  if (const load::Load* load = model.load_on(pin)) {
    for (const PinId other : pins_in(load->mask)) with(other, model.reach(other) + load->settling / 2);
  }
  return *this;
}

std::optional<std::size_t> EdgeContext::last_of(PinId pin) const {
  for (std::size_t i = centre; i-- > 0;) {
    if (window.edges[i].pin == pin) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> EdgeContext::next_of(PinId pin) const {
  for (std::size_t i = centre + 1; i < window.edges.size(); ++i) {
    if (window.edges[i].pin == pin) return i;
  }
  return std::nullopt;
}

EdgeRun::EdgeRun(const EdgePair& pair)
    : is_last(pair.current == nullptr), when_(pair.when), previous_(pair.history.size()) {
  for (const EarlierEdge<Ticks>& each : pair.history) {
    edges.push_back(each.context);
    distances_.push_back(each.distance);
  }
  distances_.push_back(pair.distance);
  for (const EdgeContext* context : {pair.previous, pair.current}) {
    if (context != nullptr) edges.push_back(context);
  }
}

Ticks EdgeRun::distance(std::size_t first, std::size_t last) const {
  Ticks sum = 0;
  for (std::size_t i = first; i < last; ++i) sum = later_by(sum, distances_[i]);
  return sum;
}

When EdgeRun::when_of(std::size_t edge) const {
  When when = when_;
  when.first = edge > previous_ ? later_by(when.first, distance(previous_, edge))
                                : std::max<Ticks>(when.first - distance(edge, previous_), 0);
  return when;
}

bool earlier(const EdgePair& a, const EdgePair& b) {
  const auto place = [](const EdgePair& each) {
    const auto pin = [](const EdgeContext* context) { return context == nullptr ? -1 : context->edge().pin; };
    return std::tuple(each.when.first, each.distance, pin(each.previous), pin(each.current));
  };
  return place(a) < place(b);
}

bool matches(const load::PinEdge& edge, PinId pin, Direction direction) {
  return edge.pin == pin &&
         (direction == Direction::switches || edge.rises() == (direction == Direction::rises));
}

}  // namespace phic::checks
