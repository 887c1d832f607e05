#include "compiler/charge/delivery.hpp"

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::charge {

std::string describe_exposure(const Delivery& delivery) {
  std::vector<std::string> times;
  times.reserve(delivery.field_exposures.size());
  for (const double seconds : delivery.field_exposures) times.push_back(format_si(seconds, "s"));
  return times.empty() ? format_si(*delivery.exposure, "s") : join_words(times);
}

std::string describe(const Delivery& delivery) {
  if (delivery.rows == 0) return "no row arrives whole";
  std::string text = fmt::format("{} x {} pixels", delivery.columns, delivery.rows);
  if (delivery.first_row > 0) text += fmt::format(" from row {}", delivery.first_row);
  if (delivery.bin_rows > 1 || delivery.bin_columns > 1) {
    text += fmt::format(", binned {} x {}", delivery.bin_columns, delivery.bin_rows);
  }
  if (delivery.fields > 1) text += fmt::format(", in {} fields", delivery.fields);
  constexpr std::size_t most_named = 4;
  if (delivery.outputs.size() > most_named) {
    text += fmt::format(", on {} outputs", delivery.outputs.size());
  } else if (delivery.outputs.size() > 1) {
    text += ", on " + join_words(delivery.outputs);
  }
  if (delivery.exposure) text += ", exposure " + describe_exposure(delivery);
  if (delivery.least_exposure && delivery.most_exposure) {
    text += fmt::format(" ({} to {})", format_si(*delivery.least_exposure, "s"),
                        format_si(*delivery.most_exposure, "s"));
  }
  if (delivery.line_rate) text += fmt::format(", {} lines/s", format_si(*delivery.line_rate, "", 4));
  if (delivery.frame_rate) text += fmt::format(", {} frames/s", format_si(*delivery.frame_rate, "", 4));
  return text;
}

}  // namespace phic::charge
