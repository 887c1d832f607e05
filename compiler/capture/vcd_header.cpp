#include "compiler/capture/vcd_header.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

using SectionTokens = std::vector<std::string>;
using UnitTable = std::initializer_list<std::pair<std::string_view, double>>;

// "10ns", "1.0ps", "12.5MHz".
std::optional<double> scaled_number(std::string_view text, UnitTable units) {
  double number = 0;
  const auto [rest, error] = std::from_chars(text.begin(), text.end(), number, std::chars_format::fixed);
  if (error != std::errc{} || !(number > 1e-6 && number < 1e12)) return std::nullopt;
  for (const auto& [unit, scale] : units) {
    if (to_lower({rest, text.end()}) == unit) return number * scale;
  }
  return std::nullopt;
}

std::optional<std::int64_t> whole_text(std::string_view text) {
  std::int32_t number = 0;
  const auto [rest, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || rest != text.end()) return std::nullopt;
  return number;
}

std::string joined_from(const SectionTokens& tokens, std::size_t first, std::string_view between) {
  std::string text;
  for (std::size_t index = first; index < tokens.size(); ++index) {
    if (index > first && !tokens[index].starts_with('[')) text += between;
    text += tokens[index];
  }
  return text;
}

// Verilog starts an odd name with a backslash, and VHDL ends it with one too.
std::string unescaped_name(std::string name) {
  if (!name.starts_with('\\')) return name;
  return name.substr(1, name.size() - (name.size() > 1 && name.ends_with('\\') ? 2 : 1));
}

class HeaderReader {
 public:
  HeaderReader(VcdTokenizer& tokens, const formats::TimeOptions& options,
               const std::function<void(const formats::Variable&)>& declare)
      : tokens_(tokens), options_(options), declare_(declare) {}

  VcdHeader read() {
    for (std::string keyword = first_keyword(); keyword != "$enddefinitions"; keyword = next_token()) {
      if (!keyword.starts_with('$')) {
        tokens_.fail(
            fmt::format("expected a declaration such as $var, but found {}", formats::quoted_token(keyword)));
      }
      take(keyword, section());
    }
    settle_times();
    return header_;
  }

 private:
  void settle_times() {
    if (options_.sample_rate) header_.sample_period = 1 / *options_.sample_rate;
    if (counts_samples_ && !options_.timescale) {
      if (!options_.sample_rate)
        tokens_.fail(
            "Vivado's ILA counts samples, whatever its $timescale says; give its clock's period, as in "
            "--timescale 10ns");
      header_.unit = header_.sample_period;
    }
    if (options_.timescale) header_.unit = *options_.timescale;
    if (header_.unit == 0) {
      tokens_.fail(fmt::format("{}; give the unit of the times, as in --timescale 1ns",
                               timescale_.empty() ? "there is no $timescale"
                                                  : formats::quoted_token(timescale_) + " is no timescale"));
    }
    const double units = header_.sample_period / header_.unit;
    const bool is_rounded = std::abs(units - std::round(units)) > 1e-6;
    header_.sample_period = std::max(header_.sample_period + (is_rounded ? header_.unit : 0), header_.unit);
  }

  // sigrok-cli may print a line such as "META samplerate: 1000" first.
  std::string first_keyword() {
    constexpr std::array openers{"$date", "$version", "$comment", "$timescale", "$scope", "$var"};
    for (std::size_t skipped = 0; skipped < limits::vcd_section_tokens; ++skipped) {
      const std::string_view token = tokens_.next();
      for (const char* opener : openers) {
        if (token.ends_with(opener)) return opener;
      }
    }
    throw_not_vcd();
  }

  [[noreturn]] void throw_not_vcd() const {
    throw UsageError(fmt::format("{} is not a VCD file", tokens_.name()));
  }

  std::string next_token() {
    const std::string_view token = tokens_.next();
    if (token.empty()) tokens_.fail("the file ends among its declarations, before any value");
    return std::string(token);
  }

  SectionTokens section() {
    SectionTokens kept;
    for (std::string token = next_token(); token != "$end"; token = next_token()) {
      if (kept.size() < limits::vcd_section_tokens) kept.push_back(std::move(token));
    }
    return kept;
  }

  void take(std::string_view keyword, const SectionTokens& section) {
    if (keyword == "$var") {
      take_variable(section);
    } else if (keyword == "$scope") {
      scope_sizes_.push_back(scope_.size());
      if (section.size() > 1) scope_ += unescaped_name(joined_from(section, 1, " ")) + ".";
      if (scope_.size() + scope_sizes_.size() > limits::vcd_scope_bytes)
        tokens_.fail("the scopes nest too deep");
    } else if (keyword == "$upscope" && !scope_sizes_.empty()) {
      scope_.resize(scope_sizes_.back());
      scope_sizes_.pop_back();
    } else if (keyword == "$timescale") {
      take_timescale(joined_from(section, 0, ""));
    } else if (keyword == "$version" && !section.empty()) {
      header_.ends_with_time = section[0] == "phic" || section[0] == "libsigrok";
      counts_samples_ = section[0] == "Vivado" && section.size() > 1 && section[1].starts_with('v');
    } else if (keyword == "$comment" && section.size() == 7 && section[0] == "Acquisition") {
      // "Acquisition with 8/8 channels at 24 MHz", from sigrok.
      const auto rate =
          scaled_number(section[5] + section[6], {{"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"ghz", 1e9}});
      if (rate) header_.sample_period = 1 / *rate;
    }
  }

  void take_timescale(const std::string& text) {
    const auto unit = scaled_number(
        text,
        {{"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}, {"ps", 1e-12}, {"fs", 1e-15}, {"as", 1e-18}});
    timescale_ = text;
    header_.unit = unit.value_or(0);
  }

  void take_variable(const SectionTokens& section) {
    constexpr std::array not_bits{"real", "realtime", "shortreal", "real_parameter", "string", "event"};
    const auto width = section.size() > 3 ? whole_text(section[1]) : std::nullopt;
    if (!section.empty() && section[0] == "port")
      tokens_.fail("this is extended VCD, from $dumpports; record with $dumpvars instead");
    if (!width) tokens_.fail("a $var needs a type, a width, a code and a name");
    header_.longest_code = std::max(header_.longest_code, section[2].size());
    if (*width < 1 || std::ranges::count(not_bits, section[0]) > 0) return;
    formats::Variable variable{
        .scope = scope_, .name = unescaped_name(joined_from(section, 3, " ")), .code = section[2]};
    variable.split_range(*width);
    declare_(variable);
  }

  VcdTokenizer& tokens_;
  const formats::TimeOptions& options_;
  const std::function<void(const formats::Variable&)>& declare_;
  VcdHeader header_;
  std::string timescale_;
  bool counts_samples_ = false;
  std::string scope_;
  std::vector<std::size_t> scope_sizes_;
};

}  // namespace

VcdHeader read_vcd_header(VcdTokenizer& tokens, const formats::TimeOptions& options,
                          const std::function<void(const formats::Variable&)>& declare) {
  return HeaderReader(tokens, options, declare).read();
}

}  // namespace phic::capture
