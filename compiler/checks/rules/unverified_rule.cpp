// Says which limits the design gives too little to check.
#include <algorithm>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

void note_unverified(RuleSetup& setup, const Pin& pin, std::string message, std::string help) {
  setup.checker.report({.rule = "unverified",
                        .severity = Severity::note,
                        .message = std::move(message),
                        .span = pin.span,
                        .help = std::move(help),
                        .pins = {pin.name}});
}

void inspect_drive(RuleSetup& setup, PinId id) {
  const Pin& pin = setup.design.pins[id];
  const bool loaded = setup.model.load_on(id) != nullptr;
  if (pin.resistance && pin.resistance->value.most() > 0 && !loaded) {
    note_unverified(
        setup, pin,
        fmt::format("the load on {} is not known, so its edges were taken to be the driver's own", pin.name),
        "add the pin's `capacitance` to the drive");
  }
  std::vector<std::string> missing;
  if (!pin.edges[0][1].time) missing.emplace_back("`rise`");
  if (!pin.edges[1][0].time) missing.emplace_back("`fall`");
  if (missing.empty() || loaded) return;
  note_unverified(
      setup, pin,
      fmt::format(
          "{} has no {}, so its edge times were not checked, and its pulses count as wider than they are",
          pin.name, join_words(missing, "or")),
      "give the 10 % to 90 % times at the pin, or the driver's `resistance`");
}

void inspect_gaps(RuleSetup& setup) {
  const Design& design = setup.design;
  const Sensor& sensor = setup.sensor;
  for (PinId id = 0; id < design.pin_count(); ++id) {
    if (!design.pins[id].is_signal) inspect_drive(setup, id);
  }

  std::vector<std::string> gaps;
  const auto is_unloaded = [&](const std::string& name) {
    const std::optional<PinId> id = design.find_pin(name);
    return id && setup.model.load_on(*id) == nullptr && setup.checker.probed(id) == nullptr;
  };
  if (std::ranges::any_of(sensor.couplings, [&](const CouplingLimit& row) {
        return (row.above || row.below) && std::ranges::any_of(row.pins, is_unloaded);
      })) {
    gaps.emplace_back("coupling (needs each drive's `resistance`)");
  }
  if (!design.temperature && !sensor.temperatures.empty())
    gaps.emplace_back("temperature (needs `temperature`)");
  if (setup.checker.is_capture() && setup.checker.capture()->claim == nullptr &&
      std::ranges::any_of(sensor.frequencies, &FrequencyLimit::only_when_binning)) {
    gaps.emplace_back("the frequency while rows are summed (needs --mode)");
  }
  const auto lacks_probe = [&](const CouplingLimit& row) {
    return (row.overshoot || row.ripple) && std::ranges::any_of(row.pins, [&](const std::string& name) {
             return setup.checker.probed(design.find_pin(name)) == nullptr;
           });
  };
  if (!sensor.unchecked.empty() || std::ranges::any_of(sensor.couplings, lacks_probe))
    gaps.emplace_back("datasheet rows that no design can show");
  if (gaps.empty()) return;
  setup.checker.report({.rule = "unverified",
                        .severity = Severity::note,
                        .message = "not checked: " + join_words(gaps),
                        .span = design.sensor_span,
                        .help = "`phic sensors` with the part's name lists every row"});
}

}  // namespace

Rule unverified_rule() { return inspect_gaps; }

}  // namespace phic::checks
