#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dsl/value.hpp"

// The units that need no declaration, but for `tick`, which each design's clock sets.
namespace phic {

std::optional<Value> built_in_unit(std::string_view name);
// Kelvin. Its name is free for a design to use, also for a unit of its own.
std::optional<Value> unreserved_unit(std::string_view name);

// Whether the language has its own use for the name: a built-in unit, `tick`, `true`, `and`, `hold` and the
// like.
bool is_reserved_name(std::string_view name);

// The error for a word in a unit's place that is none of these and none of `declared`.
DesignError unknown_unit(const std::string& name, Span span, std::vector<std::string> declared = {});

}  // namespace phic
