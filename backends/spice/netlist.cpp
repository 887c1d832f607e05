#include "backends/spice/netlist.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/printable.hpp"
#include "compiler/load/circuit.hpp"
#include "dsl/wording.hpp"

namespace phic::spice {
namespace {

class NetlistWriter {
 public:
  NetlistWriter(const load::PinModel& model, const load::EdgeWindow& window, double lead)
      : model_(model), window_(window), lead_(lead) {}

  std::string write(std::string_view title, double length) {
    text_ = fmt::format("* {}\n* Written by phic. Tick 0 of the window is at {}.\n", printable(title),
                        format_si(lead_, "s", 6));
    text_ += "* The loads' values are the datasheet's; how they connect is inferred.\n";
    for (PinId id = 0; id < model_.design().pin_count(); ++id) {
      if (!model_.pin(id).is_signal) write_driver(id);
    }
    for (const load::Load& load : model_.loads()) write_load(load.network);

    constexpr double fewest_steps = 2000;
    const double step = std::min((lead_ + length) / fewest_steps,
                                 std::max(fastest_ramp_ / 4, length / limits::spice_time_steps));
    text_ += fmt::format("\n.tran {:.6g} {:.12g}\n", step, lead_ + length);
    for (const Pin& pin : model_.design().pins) {
      if (pin.is_signal) continue;
      text_ += fmt::format(".meas tran {0}_min min v({0})\n.meas tran {0}_max max v({0})\n", node(pin.name));
    }
    return text_ + ".end\n";
  }

 private:
  // SPICE ignores letter case, and a name must not look like ground or like one of the derived names.
  const std::string& node(const std::string& pin) {
    const auto [entry, is_new] = nodes_.try_emplace(pin);
    if (!is_new) return entry->second;
    std::string name = to_lower(pin);
    std::erase_if(name, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    while (name.empty() || name[0] < 'a' || !taken_.insert(name).second) name.insert(name.begin(), 'p');
    return entry->second = name;
  }

  void write_driver(PinId id) {
    const Pin& pin = model_.pin(id);
    const std::string& name = node(pin.name);
    const load::Polyline line = model_.polyline(window_, id);
    text_ += fmt::format("\n* The driver of {}\nV_{} {}_source 0 PWL(0 {:.9g}", printable(pin.name), name,
                         name, line.at(-lead_));
    for (const load::Polyline::Point& point : line.points) {
      if (point.time > -lead_) text_ += fmt::format("\n+ {:.15g} {:.9g}", point.time + lead_, point.volts);
    }
    text_ += ")\n";
    resistor(name + "_driver", name + "_source", name, model_.resistance(id).nominal());
    if (pin.capacitance) capacitor(name + "_board", name, "0", pin.capacitance->value.nominal());
    for (const load::PinEdge& edge : window_.edges) {
      if (edge.pin == id)
        fastest_ramp_ = std::min(fastest_ramp_, model_.ramp(edge).end - model_.ramp(edge).start);
    }
  }

  void write_load(const Network& network) {
    text_ += fmt::format("\n* The sensor's load: {}\n", printable(network.name));
    const std::string common =
        network.ground_resistance > 0 ? node(network.branches.front().pin) + "_common" : "0";
    for (const Network::Branch& branch : network.branches) {
      const std::string& name = node(branch.pin);
      if (!model_.design().find_pin(branch.pin)) resistor(name + "_driver", name, "0", 0);
      resistor(name + "_series", name, name + "_inner", branch.resistance);
      capacitor(name + "_own", name + "_inner", common, branch.capacitance);
    }
    for (const Network::Mutual& mutual : network.mutuals) {
      capacitor(fmt::format("mutual_{}", ++mutuals_), node(mutual.first) + "_inner",
                node(mutual.second) + "_inner", mutual.capacitance);
    }
    if (network.ground_resistance > 0) resistor(common, common, "0", network.ground_resistance);
  }

  void resistor(const std::string& name, const std::string& from, const std::string& to, double ohms) {
    text_ += fmt::format("R_{} {} {} {:.9g}\n", name, from, to, std::max(ohms, load::wire_ohms));
  }

  void capacitor(const std::string& name, const std::string& from, const std::string& to, double farads) {
    if (farads > 0) text_ += fmt::format("C_{} {} {} {:.9g}\n", name, from, to, farads);
  }

  const load::PinModel& model_;
  const load::EdgeWindow& window_;
  double lead_;
  std::string text_;
  std::map<std::string, std::string> nodes_;
  std::set<std::string> taken_{"gnd", "time"};
  double fastest_ramp_ = 1;
  int mutuals_ = 0;
};

}  // namespace

std::string spice_netlist(const load::PinModel& model, const load::EdgeWindow& window, std::string_view title,
                          double lead, double length) {
  return NetlistWriter(model, window, lead).write(title, length);
}

}  // namespace phic::spice
