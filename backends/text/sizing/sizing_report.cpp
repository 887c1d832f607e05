#include "backends/text/sizing/sizing_report.hpp"

#include <nlohmann/json.hpp>

#include "dsl/wording.hpp"

namespace phic::text::sizing {
namespace {

std::string figure_or_dash(std::optional<double> value, std::string_view unit) {
  return value ? format_si(*value, unit) : "-";
}

std::string resistance_cell(const phic::sizing::ResistanceLimit& limit) {
  if (limit.limited_by.empty()) return "over " + figure_or_dash(limit.ohms, "ohm");
  return (limit.ohms ? format_si(*limit.ohms, "ohm") : "none") + " (" + limit.limited_by + ")";
}

nlohmann::ordered_json figure_or_null(std::optional<double> value) {
  return value ? nlohmann::ordered_json(*value) : nullptr;
}

}  // namespace

std::vector<std::vector<std::string>> driver_table(const phic::sizing::Sizing& sizing) {
  std::vector<std::vector<std::string>> rows{
      {"pin", "resistance", "peak current", "largest resistance", "and with no coupling warning"}};
  for (const phic::sizing::DriverNeed& need : sizing.drivers) {
    rows.push_back(
        {need.pin, figure_or_dash(need.resistance, "ohm"), figure_or_dash(need.peak_current, "A"),
         resistance_cell(need.largest),
         need.largest_quiet.limited_by == "coupling" ? resistance_cell(need.largest_quiet) : "the same"});
  }
  return rows;
}

std::vector<std::vector<std::string>> power_table(const phic::sizing::Sizing& sizing) {
  std::vector<std::vector<std::string>> rows{{"mode", "rail", "volts", "mean power"}};
  for (const phic::sizing::RailPower& each : sizing.power) {
    rows.push_back({each.mode, each.rail, format_si(each.volts, "V"), format_si(each.watts, "W")});
  }
  return rows;
}

std::string sizing_json(const phic::sizing::Sizing& sizing) {
  using Json = nlohmann::ordered_json;
  Json all{{"drivers", Json::array()}, {"power", Json::array()}};
  for (const phic::sizing::DriverNeed& need : sizing.drivers) {
    all["drivers"].push_back({{"pin", need.pin},
                              {"resistance", figure_or_null(need.resistance)},
                              {"peak_current", figure_or_null(need.peak_current)},
                              {"largest_resistance", figure_or_null(need.largest.ohms)},
                              {"limited_by", need.largest.limited_by},
                              {"largest_quiet_resistance", figure_or_null(need.largest_quiet.ohms)}});
  }
  for (const phic::sizing::RailPower& each : sizing.power) {
    all["power"].push_back(
        {{"mode", each.mode}, {"rail", each.rail}, {"volts", each.volts}, {"watts", each.watts}});
  }
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace phic::text::sizing
