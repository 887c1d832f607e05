#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sensors/sensor.hpp"

namespace phic {

// A clock driver: logic inputs in, a sensor's clock levels out.
struct DriverChip {
  // One level of an output, and the only input combination that phic uses to select it.
  struct State {
    std::string supply;        // the chip's name for the level: "VM"
    std::vector<bool> inputs;  // one for each of Output::inputs
  };

  // Between two neighbouring states. An empty range is a figure that the design must give.
  struct Transition {
    Range rise;
    Range fall;
  };

  // The figures that a datasheet gives under one set of conditions.
  struct Column {
    std::string name;                     // empty if it is the only one
    std::vector<Transition> transitions;  // one fewer than the states
    std::vector<Range> resistances;       // to each state's supply
    Range rise_delay;
    Range fall_delay;
  };

  struct Output {
    std::string name;
    std::vector<std::string> inputs;
    std::vector<State> states;  // lowest first
    std::vector<Column> columns;
    double test_load = 0;     // the capacitance that the times include; 0 if they are taken as they are
    double delay_end = 0.5;   // the share of its edge that the output has made when a delay ends
    bool ac_coupled = false;  // only the swing between its supplies reaches the pin
    Citation citation;
  };

  struct Supply {
    std::string name;
    Range range;
    Citation citation;
  };

  // A weighted sum of supplies lies in a range.
  struct SupplyLimit {
    RuleId rule;  // "supply-range" or "abs-max"
    std::string subject;
    std::vector<std::pair<std::string, double>> weights;
    bool absolute = false;  // the sum's size is limited
    Range range;
    Citation citation;
  };

  struct CitedRange {
    Range range;
    Citation citation;
  };

  std::string name;
  std::string description;
  std::vector<Supply> supplies;
  std::vector<Output> outputs;
  std::vector<SupplyLimit> supply_limits;
  std::vector<CitedRange> frequencies;   // of each output
  std::vector<CitedRange> temperatures;  // °C, in use
  std::vector<UncheckedRow> unchecked;
};

}  // namespace phic
