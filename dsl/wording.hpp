#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The pieces that messages are made of.
namespace phic {

// "5.69 ns", "24.5 MHz", "-7.5 V": `digits` significant figures, with an SI prefix. The units "%" and "1"
// take a share, so 0.001 is "0.1 %".
std::string format_si(double value, std::string_view unit, int digits = 3);

// "1 tick", "2 ticks".
std::string count_of(std::int64_t count, std::string_view noun);

// "a", "a and b", "a, b and c".
std::string join_words(const std::vector<std::string>& words, std::string_view conjunction = "and");

// The candidate that `name` most likely misspells, if one is close.
std::optional<std::string> closest_name(std::string_view name, const std::vector<std::string>& candidates);

// For a name that the user picks on the command line: "there is no mode 'fats'; did you mean 'fast'?", or the
// whole list if none is close.
std::string unknown_choice(std::string_view noun, std::string_view given,
                           const std::vector<std::string>& choices);

// Letter case of ASCII alone, whatever the locale.
std::string to_lower(std::string_view text);
std::string to_upper(std::string_view text);

std::size_t count_code_points(std::string_view utf8);

}  // namespace phic
