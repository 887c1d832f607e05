#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>
#include <string_view>

// Every rule that a finding can have, with its traits. Each also has a page in compiler/catalogue/.
namespace phic {

// Where a rule's findings come from. A waiver can only be called unused after a run that looked there.
enum class RuleSource {
  language,  // reading the design; its errors cannot be waived
  design,    // the design as a whole, whichever modes are checked
  modes,     // playing the modes
  margins,   // --min-margin
  capture,   // --capture
  command,   // something else that a command does; never waived
};

struct RuleTraits {
  std::string_view name;
  RuleSource source = RuleSource::language;
  bool reports_lack = false;      // one place may lack several things, and each is a finding
  bool is_rating = false;         // an absolute maximum rating
  bool needs_fast_edges = false;  // a slow driver can break it
  bool pairs_edges = false;       // it holds an edge to its partner on another pin
  bool needs_margin = true;       // --min-margin applies
};

inline constexpr std::array rule_table = std::to_array<RuleTraits>({
    {.name = "abs-max", .source = RuleSource::modes, .is_rating = true},
    {.name = "assert"},
    {.name = "bad-value"},
    {.name = "capture", .source = RuleSource::capture},
    {.name = "clock-level", .source = RuleSource::modes},
    {.name = "conflict"},
    {.name = "coupling", .source = RuleSource::modes},
    {.name = "cross-point", .source = RuleSource::modes, .needs_fast_edges = true, .pairs_edges = true},
    {.name = "duplicate-name"},
    {.name = "edge-time", .source = RuleSource::modes, .needs_fast_edges = true},
    // Running at the rated frequency is the normal use, and a crystal needs no margin.
    {.name = "frequency", .source = RuleSource::modes, .needs_margin = false},
    {.name = "import", .source = RuleSource::command},
    {.name = "include"},
    {.name = "incomplete", .reports_lack = true},
    {.name = "margin", .source = RuleSource::margins},
    {.name = "not-checked", .source = RuleSource::command},
    {.name = "off-grid"},
    {.name = "off-typical", .source = RuleSource::modes},
    {.name = "overlap", .source = RuleSource::modes, .needs_fast_edges = true, .pairs_edges = true},
    {.name = "phase-match", .source = RuleSource::modes, .needs_fast_edges = true, .pairs_edges = true},
    {.name = "pulse-exception", .source = RuleSource::modes, .is_rating = true},
    {.name = "pulse-width", .source = RuleSource::modes, .needs_fast_edges = true},
    {.name = "readout", .source = RuleSource::modes},
    {.name = "recursion"},
    {.name = "run-time"},
    {.name = "sampling", .source = RuleSource::modes},
    {.name = "sensor-file"},
    {.name = "shutter", .source = RuleSource::modes},
    {.name = "still-pin", .source = RuleSource::design},
    {.name = "supply-range", .source = RuleSource::modes},
    {.name = "syntax"},
    {.name = "target", .source = RuleSource::command},
    {.name = "temperature", .source = RuleSource::design},
    {.name = "timing", .source = RuleSource::modes, .needs_fast_edges = true},
    {.name = "too-large"},
    {.name = "transfer", .source = RuleSource::modes},
    {.name = "unconnected-pin", .reports_lack = true},
    {.name = "unit-mismatch"},
    {.name = "unknown-name"},
    {.name = "unused", .source = RuleSource::modes},
    {.name = "unused-waiver", .source = RuleSource::command},
    {.name = "unverified", .source = RuleSource::modes},
    {.name = "wrong-length"},
});

// A rule of the table. It is written as the name that users see, as in `.rule = "pulse-width"`, and a name
// that is not in the table does not compile.
class RuleId {
 public:
  constexpr RuleId() = default;
  // NOLINTNEXTLINE(google-explicit-constructor)
  consteval RuleId(const char* name) : index_(find(name).value().index_) {}

  // For a name that a user wrote.
  static constexpr std::optional<RuleId> find(std::string_view name) {
    for (RuleId rule; rule.index_ > 0;) {
      if (rule_table[--rule.index_].name == name) return rule;
    }
    return std::nullopt;
  }

  constexpr const RuleTraits& traits() const {
    return index_ < rule_table.size() ? rule_table[index_] : none;
  }
  std::string name() const { return std::string(traits().name); }
  // NOLINTNEXTLINE(google-explicit-constructor)
  constexpr operator std::string_view() const { return traits().name; }

  constexpr auto operator<=>(const RuleId&) const = default;

 private:
  static constexpr RuleTraits none{};

  std::size_t index_ = rule_table.size();
};

// The rules that some code treats in a way of their own.
namespace rules {
inline constexpr RuleId abs_max = "abs-max";
inline constexpr RuleId capture = "capture";
inline constexpr RuleId coupling = "coupling";
inline constexpr RuleId edge_time = "edge-time";
inline constexpr RuleId frequency = "frequency";
inline constexpr RuleId incomplete = "incomplete";
inline constexpr RuleId not_checked = "not-checked";
inline constexpr RuleId off_typical = "off-typical";
inline constexpr RuleId pulse_exception = "pulse-exception";
inline constexpr RuleId readout = "readout";
inline constexpr RuleId sampling = "sampling";
inline constexpr RuleId supply_range = "supply-range";
inline constexpr RuleId timing = "timing";
inline constexpr RuleId too_large = "too-large";
inline constexpr RuleId transfer = "transfer";
inline constexpr RuleId unit_mismatch = "unit-mismatch";
inline constexpr RuleId unknown_name = "unknown-name";
inline constexpr RuleId unverified = "unverified";
}  // namespace rules

}  // namespace phic
