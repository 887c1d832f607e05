#include "compiler/elaborate/drives.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/properties.hpp"
#include "compiler/elaborate/scope.hpp"
#include "compiler/elaborate/via.hpp"

namespace phic::elaborate {
namespace {

std::vector<std::string> drive_keys(bool is_signal) {
  std::vector<std::string> keys{"idle", "rise", "fall", "delay", "delay.rise", "delay.fall"};
  if (is_signal) return keys;
  keys.insert(keys.end(), {"bias", "resistance", "capacitance", "via"});
  for (const std::string& level : level_names())
    keys.insert(keys.end(), {level, "rise." + level, "fall." + level});
  return keys;
}

Dimension drive_key_dimension(const std::string& key) {
  if (key == "resistance") return dimension::resistance;
  if (key == "capacitance") return dimension::capacitance;
  const bool is_time = key.starts_with("rise") || key.starts_with("fall") || key.starts_with("delay");
  return is_time ? dimension::time : dimension::voltage;
}

// A drive's properties that are quantities, by key.
class DriveFigures {
 public:
  DriveFigures(Context& context, const std::vector<syntax::Property>& properties) {
    bool is_whole = true;
    for (const syntax::Property& property : properties) {
      if (property.key.text == "idle" || property.key.text == "via") continue;
      is_whole &= context.reporter.attempt(property.span, [&] { add(context, property); });
    }
    if (!is_whole) throw Reported{};
  }

  // The first of these that is given.
  std::optional<Stated> first_of(std::initializer_list<std::string> keys) const {
    for (const std::string& key : keys) {
      if (const auto found = figures_.find(key); found != figures_.end()) return found->second;
    }
    return std::nullopt;
  }

 private:
  void add(Context& context, const syntax::Property& property) {
    const std::string& key = property.key.text;
    const Dimension dimension = drive_key_dimension(key);
    const Value value = Scope(context).value(property.value, dimension);
    require_no_input(value, "a figure of the board", property.value.span);
    if (dimension != dimension::voltage && !key.starts_with("delay") && value.number < value.spread()) {
      throw DesignError("bad-value", property.value.span,
                        fmt::format("`{}` cannot be negative, and this is {}", key, describe_value(value)));
    }
    figures_[key] = {value.to_uncertain(), property.value.span};
  }

  std::map<std::string, Stated> figures_;
};

void state_levels(Pin& pin, const DriveFigures& figures) {
  for (PinLevel& level : pin.levels) {
    const auto volts = figures.first_of({level.name});
    if (!volts) {
      throw DesignError("incomplete", pin.span,
                        fmt::format("the drive of {} has no `{}` level", pin.name, level.name),
                        fmt::format("add `{} = ...;`", level.name));
    }
    level.volts = *volts;
  }
}

void refuse_edges_of_missing_levels(const Pin& pin, const std::vector<syntax::Property>& properties) {
  for (const auto& [key, value, span] : properties) {
    if (!key.text.starts_with("rise.") && !key.text.starts_with("fall.")) continue;
    const std::string level = key.text.substr(key.text.find('.') + 1);
    if (pin.find_level(level)) continue;
    throw DesignError("unknown-name", key.span, fmt::format("{} has no level `{}`", pin.name, level),
                      fmt::format("add `{} = ...;`, or remove this", level));
  }
}

// The drive's own figures come first, the more particular before the general, and then the chip's.
EdgeShape edge_shape(const Pin& pin, Level from, Level to, const DriveFigures& figures, ChipOutput* chip) {
  const bool rises = to > from;
  const std::string way = rises ? "rise" : "fall";
  const Level upper = std::max(from, to);
  const Level lower = std::min(from, to);
  auto time = figures.first_of({way + "." + pin.levels[upper].name, way + "." + pin.levels[lower].name, way});
  auto delay = figures.first_of({"delay." + way, "delay"});
  if (chip != nullptr && !time) time = chip->edge_time(pin, upper, rises);
  if (chip != nullptr && !delay) delay = chip->delay(pin, rises, time ? time->value : 0);
  return {time, delay.value_or(Stated{0, pin.span})};
}

// Ratings are judged on the stated ramps, and a supply's are set by decoupling that no part's file holds.
void require_ramps_at_pin(const Pin& pin, const DriveFigures& figures) {
  if (const auto load = figures.first_of({"resistance", "capacitance"})) {
    throw DesignError(
        "bad-value", load->span,
        fmt::format("{} is a supply, so its drive has no `resistance` or `capacitance`", pin.name),
        "give `rise` and `fall` as they are at the pin, with its decoupling");
  }
  for (const std::string way : {"rise", "fall"}) {
    for (std::size_t upper = 1; upper < pin.levels.size(); ++upper) {
      if (figures.first_of({way + "." + pin.levels[upper].name, way})) continue;
      throw DesignError("incomplete", pin.span,
                        fmt::format("{} is a supply, so its drive needs a `{}`", pin.name, way),
                        fmt::format("add `{} = ...;` as it is at the pin, with its decoupling", way));
    }
  }
}

void state_drive(Context& context, PinId id, const Properties& given, const DriveFigures& figures) {
  Pin& pin = context.design.pins[id];
  if (!pin.is_signal) state_levels(pin, figures);
  if (pin.is_rail) require_ramps_at_pin(pin, figures);
  if (const Expression* idle = given.find("idle"))
    pin.idle = require_level(context, {pin.name, id}, property_word(*idle));
  pin.bias = figures.first_of({"bias"});
  pin.resistance = figures.first_of({"resistance"});
  pin.capacitance = figures.first_of({"capacitance"});
  std::optional<ChipOutput> chip;
  if (const Expression* via = given.find("via")) {
    chip.emplace(context, *via, pin);
    pin.via = chip->via();
    if (!pin.resistance && !pin.is_rail) pin.resistance = chip->resistance();
  }
  const auto levels = static_cast<Level>(pin.levels.size());
  for (Level from = 0; from < levels; ++from) {
    for (Level to = 0; to < levels; ++to) {
      if (from != to) pin.edges[from][to] = edge_shape(pin, from, to, figures, chip ? &*chip : nullptr);
    }
  }
}

}  // namespace

void list_rails(Context& context) {
  Design& design = context.design;
  std::map<std::string, Span> listed;
  for (const Symbol& symbol : context.symbols) {
    if (symbol.kind != Symbol::Kind::rail || !symbol.value) continue;
    context.essential(symbol.name.span, [&] {
      const std::string name = library_name(design, symbol.name.text);
      const auto [first, is_new] = listed.emplace(name, symbol.name.span);
      if (!is_new) throw repeated(fmt::format("{} has two rails", name), symbol.name.span, first->second);
      design.rails.push_back({name, {symbol.value->to_uncertain(), symbol.definition->span}});
    });
  }
}

void state_drives(Context& context) {
  const Design& design = context.design;
  for (const syntax::Pins* declared : context.all<syntax::Pins>()) {
    context.essential(declared->names.front().span, [&] {
      const Properties given(context, declared->properties, drive_keys(declared->are_signals),
                             declared->are_signals ? "a signal" : "a drive");
      const DriveFigures figures(context, declared->properties);
      for (const Name& name : declared->names) {
        const auto id = design.find_pin(library_name(design, name.text));
        if (!id || design.pins[*id].span != name.span) continue;
        refuse_edges_of_missing_levels(design.pins[*id], declared->properties);
        state_drive(context, *id, given, figures);
      }
    });
  }
}

}  // namespace phic::elaborate
