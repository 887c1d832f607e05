#include "compiler/checks/rules/driver_limits.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "compiler/checks/pixel_clock.hpp"
#include "compiler/checks/voltage_limits.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// A driver chip's outputs sit at its supplies, so the pin's levels say what those are.
void inspect_driver_supplies(RuleSetup& setup, const Pin& pin, Via via) {
  const DriverChip& chip = setup.stated().drivers[via.driver].chip;
  const DriverChip::Output& output = chip.outputs[via.output];
  const auto supply = [&](std::size_t level) {
    const auto found =
        std::ranges::find(chip.supplies, output.states[level].supply, &DriverChip::Supply::name);
    return found == chip.supplies.end() ? DriverChip::Supply{output.states[level].supply} : *found;
  };
  Limit limit{.rule = "supply-range", .pins = {pin.name}, .owner = "the " + chip.name};
  for (std::size_t level = output.ac_coupled ? 1 : 0; level < pin.levels.size(); ++level) {
    const DriverChip::Supply own = supply(level);
    Stated volts = pin.levels[level].volts;
    limit.subject = fmt::format("{} (the {} level of {})", own.name, pin.levels[level].name, pin.name);
    limit.range = {own.range.min, {}, own.range.max};
    limit.citation = own.citation;
    if (output.ac_coupled) {
      const DriverChip::Supply base = supply(0);
      const auto less = [](std::optional<double> a, std::optional<double> b) {
        return a && b ? std::optional(*a - *b) : std::nullopt;
      };
      limit.subject = fmt::format("{} - {} (the swing of {})", own.name, base.name, pin.name);
      limit.range = {less(own.range.min, base.range.max), {}, less(own.range.max, base.range.min)};
      volts.value = volts.value - pin.levels[0].volts.value;
    }
    check_voltage(setup.checker, limit, volts);
  }
}

// A pin's level that a driver chip's output takes from one of the chip's supplies.
struct SuppliedLevel {
  const Pin* pin = nullptr;
  const PinLevel* level = nullptr;

  std::string words() const { return fmt::format("the {} level of {}", level->name, pin->name); }
};

// A chip has one pin for each supply, so all outputs that switch to it sit at one voltage. Tolerances that
// are written apart describe the same supply, so only the nominal values are compared.
void inspect_shared_supplies(RuleSetup& setup, std::size_t index) {
  const Driver& driver = setup.stated().drivers[index];
  constexpr double rounding = 1e-9;
  const auto report = [&](const Pin& pin, const Stated& volts, double supplied, std::string message,
                          std::string help, Span other) {
    setup.checker.report({.rule = "supply-range",
                          .message = std::move(message),
                          .span = volts.span,
                          .help = std::move(help),
                          .related = {{other, "the chip's supply is taken from here"}},
                          .pins = {pin.name},
                          .measured = volts.value.nominal(),
                          .limit = supplied,
                          .unit = "V"});
  };
  std::map<std::string, SuppliedLevel> supplies;
  std::vector<const Pin*> coupled;
  for (const Pin& pin : setup.stated().pins) {
    if (!pin.via || pin.via->driver != index) continue;
    const DriverChip::Output& output = driver.chip.outputs[pin.via->output];
    if (output.ac_coupled) coupled.push_back(&pin);
    for (std::size_t i = 0; i < pin.levels.size() && !output.ac_coupled; ++i) {
      const SuppliedLevel own{&pin, &pin.levels[i]};
      const std::string& name = output.states[i].supply;
      const SuppliedLevel first = supplies.try_emplace(name, own).first->second;
      const double volts = own.level->volts.value.nominal();
      const double supplied = first.level->volts.value.nominal();
      if (std::abs(volts - supplied) <= rounding) continue;
      report(pin, own.level->volts, supplied,
             fmt::format("{} is {} and {} is {}, but both come from the one {} pin of {}, the {}",
                         own.words(), format_si(volts, "V", 4), first.words(), format_si(supplied, "V", 4),
                         name, driver.name, driver.chip.name),
             "give both levels the same rail, or use a second driver chip", first.level->volts.span);
    }
  }
  // Behind a capacitor only the swing is known, and a little of it is lost, so its tolerance counts.
  for (const Pin* pin : coupled) {
    const std::vector<DriverChip::State>& states = driver.chip.outputs[pin->via->output].states;
    const auto base = supplies.find(states.front().supply);
    for (std::size_t i = 1; i < pin->levels.size() && base != supplies.end(); ++i) {
      const auto top = supplies.find(states[i].supply);
      if (top == supplies.end()) continue;
      const Stated swing{pin->levels[i].volts.value - pin->levels[0].volts.value, pin->levels[i].volts.span};
      const Uncertain supplied = top->second.level->volts.value - base->second.level->volts.value;
      const Uncertain difference = swing.value - supplied;
      if (std::abs(difference.nominal()) <= difference.spread() + rounding) continue;
      report(*pin, swing, supplied.nominal(),
             fmt::format("the swing of {} is {}, but it comes from {} - {} of {}, the {}, which is {}",
                         pin->name, format_si(swing.value.nominal(), "V", 4), top->first, base->first,
                         driver.name, driver.chip.name, format_si(supplied.nominal(), "V", 4)),
             fmt::format("make the swing {} less {}", top->second.words(), base->second.words()),
             top->second.level->volts.span);
    }
  }
}

// Holds every period of an output to its chip's top rate.
class OutputRateMonitor : public PixelClockMonitor {
 public:
  OutputRateMonitor(RuleSetup& setup, PinId pin, const DriverChip& chip, const DriverChip::CitedRange& row)
      : PixelClockMonitor(pin), model_(setup.model) {
    const std::string& name = model_.pin(pin).name;
    topic = fmt::format("the frequency of {} at its driver", name);
    limit_ = setup.checker.add({.rule = "frequency",
                                .pins = {name},
                                .subject = topic,
                                .phrase = name + " runs at",
                                .unit = "Hz",
                                .range = row.range,
                                .citation = row.citation,
                                .owner = "the " + chip.name,
                                .slack = frequency_slack,
                                .is_period = true,
                                .may_go_unmeasured = true});
  }

  // A step on to a further level starts no new period.
  std::optional<int> select(const EdgeContext& candidate, int& memory) const override {
    const bool was_rising = std::exchange(memory, candidate.edge().rises() ? 1 : 0) == 1;
    return candidate.edge().rises() && !was_rising ? std::optional(0) : std::nullopt;
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.previous == nullptr || pair.current == nullptr) return;
    const double period = model_.seconds(pair.distance);
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = format_si(period, "s", 4) + " between two rising edges";
      found.help = fmt::format("leave {} between them, or use a faster driver",
                               format_si(1 / violation.limit, "s", 4));
    };
    const double uncertainty = 1 / period - 1 / (period + checker.sample_uncertainty());
    checker.compare(limit_,
                    {Uncertain(1 / period), pair.current->edge().origin, pair.when, uncertainty, explain});
  }

 private:
  const load::PinModel& model_;
  LimitId limit_ = 0;
};

// The voltage of each supply that is known, as one output's drive writes it.
struct ChipSupplies {
  std::map<std::string, Stated> volts;
  std::map<std::string, const Pin*> from_pin;  // those that are this output's levels
};

// One entry for what the `driver` statement gives, and one for each output. An entry takes the supplies that
// it lacks from the first that has them.
std::vector<ChipSupplies> supplies_by_output(const Design& design, std::size_t index) {
  const Driver& driver = design.drivers[index];
  std::vector<ChipSupplies> all{{driver.supplies}};
  for (const Pin& pin : design.pins) {
    if (!pin.via || pin.via->driver != index) continue;
    const DriverChip::Output& output = driver.chip.outputs[pin.via->output];
    if (output.ac_coupled) continue;
    ChipSupplies& own = all.emplace_back();
    for (std::size_t i = 0; i < pin.levels.size(); ++i) {
      own.volts[output.states[i].supply] = pin.levels[i].volts;
      own.from_pin[output.states[i].supply] = &pin;
    }
  }
  std::map<std::string, Stated> firsts;
  for (const ChipSupplies& each : all) firsts.insert(each.volts.begin(), each.volts.end());
  for (ChipSupplies& each : all) each.volts.insert(firsts.begin(), firsts.end());
  // An output's own entry comes first, so that a finding names its pin.
  std::rotate(all.begin(), all.begin() + 1, all.end());
  return all;
}

void inspect_supply_limit(RuleSetup& setup, const Driver& driver, const DriverChip::SupplyLimit& row,
                          const std::vector<ChipSupplies>& outputs) {
  std::map<Uncertain, std::pair<Span, std::vector<std::string>>> sums;
  for (const ChipSupplies& output : outputs) {
    Stated sum;
    const Pin* pin = nullptr;
    for (const auto& [supply, weight] : row.weights) {
      const Stated& volts = output.volts.at(supply);
      sum = {sum.value + volts.value * weight, sum.span ? sum.span : volts.span};
      if (output.from_pin.contains(supply)) pin = output.from_pin.at(supply);
    }
    auto& [span, pins] = sums[sum.value];
    if (!span) span = sum.span;
    if (pin != nullptr) pins.push_back(pin->name);
  }
  for (const auto& [value, source] : sums) {
    check_voltage(setup.checker,
                  {.rule = row.rule,
                   .pins = source.second,
                   .subject = fmt::format("{} of {}", row.subject, driver.name),
                   .range = row.range,
                   .citation = row.citation,
                   .owner = "the " + driver.chip.name},
                  {value, source.first}, row.absolute);
  }
}

// A supply that the `driver` statement gives must be in its range, and be the level of the outputs.
void inspect_given_supply(RuleSetup& setup, const Driver& driver, const DriverChip::Supply& supply,
                          const std::vector<ChipSupplies>& outputs) {
  const Stated& given = driver.supplies.at(supply.name);
  check_voltage(setup.checker,
                {.rule = "supply-range",
                 .subject = fmt::format("{} of {}", supply.name, driver.name),
                 .range = {.min = supply.range.min, .max = supply.range.max},
                 .citation = supply.citation,
                 .owner = "the " + driver.chip.name},
                given);
  for (const ChipSupplies& output : outputs) {
    const Stated& level = output.volts.at(supply.name);
    if (std::abs((level.value - given.value).nominal()) <= 1e-9) continue;
    const std::string& pin = output.from_pin.at(supply.name)->name;
    setup.checker.report(
        {.rule = "supply-range",
         .message = fmt::format("{} has a level of {}, but it comes from {} of {}, which is {}", pin,
                                format_si(level.value.nominal(), "V", 4), supply.name, driver.name,
                                format_si(given.value.nominal(), "V", 4)),
         .span = level.span,
         .help = "give the level and the supply the same rail",
         .related = {{given.span, "the chip's supply is given here"}},
         .pins = {pin},
         .measured = level.value.nominal(),
         .limit = given.value.nominal(),
         .unit = "V"});
  }
}

bool is_a_level(const DriverChip& chip, const std::string& supply) {
  return std::ranges::any_of(chip.outputs, [&](const DriverChip::Output& output) {
    return std::ranges::count(output.states, supply, &DriverChip::State::supply) > 0;
  });
}

void note_missing_conditions(RuleSetup& setup, const Driver& driver, const std::set<std::string>& missing) {
  if (missing.empty()) return;
  setup.checker.report(
      {.rule = "unverified",
       .severity = Severity::note,
       .message = fmt::format("the limits of the {} on {} were not checked, since {} does not give {}",
                              driver.chip.name, join_words({missing.begin(), missing.end()}), driver.name,
                              missing.size() == 1 ? "it" : "them"),
       .span = driver.span,
       .help = fmt::format("write `{{ {} = ...; }}` after the chip's name", *missing.begin())});
}

}  // namespace

void inspect_driver(RuleSetup& setup, std::size_t index) {
  const Driver& driver = setup.stated().drivers[index];
  inspect_shared_supplies(setup, index);
  const std::vector<ChipSupplies> outputs = supplies_by_output(setup.stated(), index);
  for (const DriverChip::Supply& supply : driver.chip.supplies) {
    if (driver.supplies.contains(supply.name)) inspect_given_supply(setup, driver, supply, outputs);
  }
  std::set<std::string> missing;
  for (const DriverChip::SupplyLimit& row : driver.chip.supply_limits) {
    bool is_known = true;
    for (const auto& term : row.weights) {
      if (outputs.front().volts.contains(term.first)) continue;
      missing.insert(term.first);
      is_known = false;
    }
    if (is_known) inspect_supply_limit(setup, driver, row, outputs);
  }
  for (const DriverChip::Supply& supply : driver.chip.supplies) {
    if ((supply.range.min || supply.range.max) && !is_a_level(driver.chip, supply.name) &&
        !driver.supplies.contains(supply.name))
      missing.insert(supply.name);
  }
  for (const DriverChip::CitedRange& row : driver.chip.temperatures) {
    if (!driver.temperature) {
      missing.insert("temperature");
      break;
    }
    const std::string subject = "the temperature of " + driver.name;
    const LimitId id = setup.checker.add({.rule = "temperature",
                                          .subject = subject,
                                          .phrase = subject + " reaches",
                                          .unit = "°C",
                                          .range = row.range,
                                          .citation = row.citation,
                                          .owner = "the " + driver.chip.name});
    setup.checker.compare(id, {driver.temperature->value, driver.temperature->span});
  }
  note_missing_conditions(setup, driver, missing);
}

void inspect_driver_output(RuleSetup& setup, const Pin& pin) {
  const std::optional<PinId> id = setup.stated().find_pin(pin.name);
  if (!id || !pin.via) return;
  inspect_driver_supplies(setup, pin, *pin.via);
  const DriverChip& chip = setup.stated().drivers[pin.via->driver].chip;
  for (const DriverChip::CitedRange& row : chip.frequencies) setup.monitor<OutputRateMonitor>(*id, chip, row);
}

}  // namespace phic::checks
