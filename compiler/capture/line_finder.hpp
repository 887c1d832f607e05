#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/capture/vcd_header.hpp"
#include "compiler/design/design.hpp"

namespace phic::capture {

// One bit of a variable.
struct Probe {
  std::string title;  // "tb.dut.bus[3]"
  std::string scope;
  std::string code;
  std::size_t place = 0;  // counted from the last character of a value
};

// Where a capture has one of the design's lines.
struct LineSource {
  // The first is the outermost. Any others have its name further in, as a port does, and must agree with it.
  // There are none for a line that is said not to be recorded.
  std::vector<Probe> probes;
  bool inverted = false;
};

// Matches the design's lines with the variables of a capture. Every failure is a UsageError.
class LineFinder {
 public:
  // Each of `maps` is "LINE=name".
  LineFinder(const Design& design, const std::vector<std::string>& maps);

  void add_variable(const VcdVariable& variable);
  // One for each of Design::lines.
  std::vector<LineSource> sources(const std::string& file) const;

 private:
  enum class Match { none, ignoring_case, in_some_scope, whole_path };

  struct Search {
    std::string given;  // as in --map, or the line's own name
    std::string path;
    std::optional<std::int64_t> index;
    bool mapped = false;
    bool unrecorded = false;
    LineSource source;
    Match match = Match::none;
    std::vector<std::string> wrong_width;  // variables of that name that are not, or lack, the bit
  };

  void apply_map(const std::string& map);
  static Match match_of(const Search& search, const std::string& path);
  static void consider(Search& search, const VcdVariable& variable, Match match);
  std::string missing_name(const Search& search, const std::string& line) const;
  std::string variable_list() const;
  static std::string width_failure(const Search& search, const std::string& line);

  const Design& design_;
  std::vector<Search> searches_;
  std::vector<VcdVariable> first_variables_;
  std::size_t variables_ = 0;
};

// "H1 is ambiguous: it could be a.H1 or b.H1; choose one, as in --map H1=a.H1".
std::string ambiguous_line(const std::string& line, const LineSource& source, std::string_view because = {});

}  // namespace phic::capture
