#include "compiler/checks/cycle_player.hpp"
#include "compiler/load/circuit.hpp"
#include "compiler/sizing/sizing.hpp"

namespace phic::sizing {
namespace {

// A driver also carries current while it holds its pin still against the neighbours' edges.
class CurrentMonitor : public checks::Monitor {
 public:
  CurrentMonitor(const load::PinModel& model, PinId pin)
      : model_(model), pin_(pin), load_(*model.load_on(pin)) {
    filter.with_timing(model, pin).subjects = load_.mask;
  }

  void check(const checks::EdgePair& pair, checks::LimitChecker& /*checker*/) override {
    const checks::EdgeContext& context = *pair.current;
    const auto peak_at = [&](const load::Corner& corner) {
      const load::Response response = model_.respond(context.window, load_, corner);
      const load::Polyline source = model_.polyline(context.window, pin_, corner);
      const double ohms = std::max(corner(model_.resistance(pin_)), load::wire_ohms);
      // Once the sources are still, the current only dies away.
      return response.peak(model_.ramp(context.edge(), corner), [&](double time) {
        return std::abs(source.at(time) - response.pin_volts(load_.branch_of(pin_), time)) / ohms;
      });
    };
    peak = std::max(peak, load::linearised(model_.unknowns(context.window, pin_), peak_at).most());
  }

  double peak = 0;

 private:
  const load::PinModel& model_;
  PinId pin_;
  const load::Load& load_;
};

}  // namespace

std::optional<double> peak_current(const load::PinModel& model, const std::vector<const Mode*>& modes,
                                   PinId pin) {
  if (model.load_on(pin) == nullptr) return std::nullopt;
  CurrentMonitor monitor(model, pin);
  checks::Variants variants(model, modes);
  checks::LimitChecker checker(model);
  checks::monitor_all_cycles(monitor, model, variants, checker);
  if (!checker.finish().diagnostics.empty()) return std::nullopt;
  return monitor.peak;
}

}  // namespace phic::sizing
