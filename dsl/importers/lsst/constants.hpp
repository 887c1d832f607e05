#pragma once

#include <map>
#include <string>

#include <fmt/core.h>

#include "dsl/importers/lsst/syntax.hpp"
#include "dsl/wording.hpp"

namespace phic::lsst {

// Throws a DesignError, which suggests a close name, if there is none.
template <typename Item>
const Item& look_up(const std::vector<Item>& items, const Expression& name, std::string_view kind) {
  if (const Item* item = find_named(items, name.text)) return *item;
  std::vector<std::string> names(items.size());
  std::ranges::transform(items, names.begin(), &Definition::name);
  const auto close = closest_name(name.text, names);
  throw DesignError(import_rule, name.span, fmt::format("there is no {} named {}", kind, name.text),
                    close ? fmt::format("did you mean {}?", *close) : "");
}

// The values of a file's constants. Each function throws a DesignError for one that has none.
class Constants {
 public:
  explicit Constants(const File& file) : file_(file) {}

  Value named(const Expression& name);
  Value value(const Expression& expression);
  std::int64_t count(const Expression& expression) { return as_count(value(expression), expression); }
  // In seconds.
  Rational tick();

 private:
  Value evaluate_constant(const Constant& constant, int depth);

  const File& file_;
  std::map<std::string, Value> known_;
};

inline constexpr std::string_view tick_constant = "clockperiod";

}  // namespace phic::lsst
