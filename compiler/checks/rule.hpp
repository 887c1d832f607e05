#pragma once

#include <memory>

#include "compiler/checks/bias_windows.hpp"
#include "compiler/checks/limit_checker.hpp"

namespace phic::checks {

// What a rule is given. It checks what needs no waveform at once, and leaves monitors for the rest.
struct RuleSetup {
  const load::PinModel& model;
  const Design& design;
  const Sensor& sensor;  // one with no limits, for a plain pattern generator
  LimitChecker& checker;
  std::vector<When> tables;  // each mode under each switching table that it uses
  BiasWindows biases;
  std::vector<std::unique_ptr<Monitor>> monitors;

  // As it is written, where `design` has measured figures.
  const Design& stated() const { return checker.probes() != nullptr ? *checker.probes()->stated : design; }

  template <typename Kind, typename... Arguments>
  void monitor(Arguments&&... arguments) {
    monitors.push_back(std::make_unique<Kind>(*this, std::forward<Arguments>(arguments)...));
  }
};

// The file rules/NAME_rule.cpp defines `Rule NAME_rule()`, and the build lists it.
using Rule = void (*)(RuleSetup& setup);
std::vector<Rule> all_rules();

// The design's sensor, or an empty one.
const Sensor& sensor_of(const Design& design);

}  // namespace phic::checks
