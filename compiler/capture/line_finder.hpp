#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/design/design.hpp"
#include "compiler/formats/variable.hpp"

namespace phic::capture {

// One bit of a variable, or a column.
struct Probe {
  std::string title;  // "tb.dut.bus[3]"
  std::string scope;
  std::string code;
  std::size_t place = 0;  // counted from the last character of a value
  std::size_t file = 0;
};

// Where a capture has one of the design's lines, pins or rails.
struct LineSource {
  std::string subject;
  // The first is the outermost. Any others have its name further in, as a port does, and must agree with it.
  // There are none if it was not found.
  std::vector<Probe> probes;
  bool inverted = false;
  bool is_mapped = false;
  bool is_unrecorded = false;  // as the user says
};

// Matches the design's names with the variables of a capture. Every failure is a UsageError.
class LineFinder {
 public:
  // Each of `maps` is "LINE=name". They come before the design's `probes`, and those before its own names.
  LineFinder(const Design& design, const std::vector<std::string>& maps);

  void add_variable(const formats::Variable& variable);
  // One for each of Design::probe_subjects(). It fails for a name that is ambiguous, and for one from `maps`
  // that is missing.
  std::vector<LineSource> sources(const std::string& file) const;
  // Fails for these of them, which were not found.
  [[noreturn]] void refuse_missing(const std::string& file, const std::vector<std::size_t>& subjects) const;

 private:
  enum class Match { none, by_alias, ignoring_case, in_some_scope, whole_path };

  struct Search {
    std::string given;  // as in --map, or the line's own name
    std::string path;
    std::optional<std::int64_t> index;
    bool is_line = false;  // if not, only volts can show it
    LineSource source;
    Match match = Match::none;
    std::vector<std::string> wrong_width;  // variables of that name that are not, or lack, the bit
  };

  Search search_for(std::size_t subject, const std::optional<std::string>& map) const;
  void apply_map(const std::string& map);
  const Search& best_search(std::size_t subject) const;
  static Match match_of(const Search& search, const formats::Variable& variable, const std::string& path);
  static void consider(Search& search, const formats::Variable& variable, Match match);
  std::string missing_name(const Search& search) const;
  std::string variable_list() const;
  static std::string width_failure(const Search& search);

  const Design& design_;
  std::vector<std::string> subjects_;
  std::vector<std::vector<Search>> searches_;  // for each subject, in the order in which they count
  std::vector<bool> has_map_;
  std::vector<formats::Variable> first_variables_;
  std::size_t variables_ = 0;
};

// "H1 is ambiguous: it could be a.H1 or b.H1; choose one, as in --map H1=a.H1".
std::string ambiguous_line(const LineSource& source, std::string_view because = {});

}  // namespace phic::capture
