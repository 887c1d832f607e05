#include "compiler/capture/line_finder.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

bool ends_with_name(std::string_view path, std::string_view name) {
  return path.ends_with(name) && (path.size() == name.size() || path[path.size() - name.size() - 1] == '.');
}

// Takes a final [3] off the path.
std::optional<std::int64_t> split_index(std::string& path) {
  const std::size_t open = path.rfind('[');
  if (open == std::string::npos || !path.ends_with(']')) return std::nullopt;
  std::int64_t index = 0;
  const auto [rest, error] = std::from_chars(&path[open + 1], &path.back(), index);
  if (error != std::errc{} || rest != &path.back()) return std::nullopt;
  path.resize(open);
  return index;
}

bool is_one_net(const std::vector<Probe>& probes) {
  const std::string& outer = probes.front().scope;
  return probes.size() < limits::probes_per_line &&
         std::all_of(probes.begin() + 1, probes.end(), [&](const Probe& probe) {
           return probe.scope.size() > outer.size() && probe.scope.starts_with(outer);
         });
}

}  // namespace

LineFinder::LineFinder(const Design& design, const std::vector<std::string>& maps) : design_(design) {
  for (const Line& line : design.lines) searches_.push_back({.given = line.name, .path = line.name});
  for (const std::string& map : maps) apply_map(map);
}

void LineFinder::apply_map(const std::string& map) {
  const std::size_t equals = map.find('=');
  if (equals == std::string::npos || equals + 1 == map.size()) {
    throw UsageError(fmt::format("--map takes LINE=name, not '{}'", map));
  }
  std::vector<std::string> lines(design_.lines.size());
  std::ranges::transform(design_.lines, lines.begin(), &Line::name);
  const auto line = std::ranges::find(lines, map.substr(0, equals));
  if (line == lines.end()) throw UsageError("--map: " + unknown_choice("line", map.substr(0, equals), lines));

  Search& search = searches_[static_cast<std::size_t>(line - lines.begin())];
  if (search.mapped) throw UsageError(fmt::format("--map names {} twice", *line));
  search.mapped = true;
  search.source.inverted = map[equals + 1] == '!' || map[equals + 1] == '~';
  search.path = search.given = map.substr(equals + (search.source.inverted ? 2 : 1));
  search.index = split_index(search.path);
  search.unrecorded = search.given == "none";
}

// VHDL has no letter case, and GHDL writes names in lower case.
LineFinder::Match LineFinder::match_of(const Search& search, const std::string& path) {
  if (search.unrecorded || path.size() < search.path.size()) return Match::none;
  if (search.mapped && path == search.path) return Match::whole_path;
  if (ends_with_name(path, search.path)) return Match::in_some_scope;
  const std::size_t tail = std::min(path.size(), search.path.size() + 1);
  return ends_with_name(to_lower(path.substr(path.size() - tail)), to_lower(search.path))
             ? Match::ignoring_case
             : Match::none;
}

void LineFinder::add_variable(const VcdVariable& variable) {
  if (++variables_ <= limits::kept_variables) first_variables_.push_back(variable);
  const std::string path = variable.path();
  for (Search& search : searches_) {
    const Match match = match_of(search, path);
    if (match != Match::none && match >= search.match) consider(search, variable, match);
  }
}

void LineFinder::consider(Search& search, const VcdVariable& variable, Match match) {
  const auto [lowest, highest] = std::minmax(variable.left, variable.right);
  const std::int64_t index = search.index.value_or(lowest);
  if (search.index ? index < lowest || index > highest : lowest != highest) {
    if (search.wrong_width.size() < limits::probes_per_line) search.wrong_width.push_back(variable.title());
    return;
  }
  std::vector<Probe>& probes = search.source.probes;
  if (match > search.match) probes.clear();
  search.match = match;

  Probe probe{search.index ? fmt::format("{}[{}]", variable.path(), index) : variable.title(), variable.scope,
              variable.code, static_cast<std::size_t>(std::abs(index - variable.right))};
  const auto alias = std::ranges::find_if(
      probes, [&](const Probe& other) { return other.code == probe.code && other.place == probe.place; });
  if (alias == probes.end()) {
    if (probes.size() < limits::probes_per_line) probes.push_back(std::move(probe));
  } else if (probe.scope.size() < alias->scope.size()) {
    *alias = std::move(probe);
  }
  std::ranges::stable_sort(probes, {}, [](const Probe& each) { return std::ranges::count(each.scope, '.'); });
}

// "H1", "tb.hf2 for H2 (is it tb.hf1?)".
std::string LineFinder::missing_name(const Search& search, const std::string& line) const {
  std::vector<std::string> names;
  const bool has_scope = search.path.find('.') != std::string::npos;
  for (const VcdVariable& each : first_variables_) {
    if (std::ranges::count(design_.lines, each.name, &Line::name) > 0 && !has_scope) continue;
    names.push_back(has_scope ? each.path() : each.name);
  }
  const auto close = closest_name(search.path, names);
  return search.given + (search.mapped ? " for " + line : "") + (close ? " (is it " + *close + "?)" : "");
}

std::string LineFinder::variable_list() const {
  std::vector<std::string> titles;
  for (const VcdVariable& variable : first_variables_) {
    if (titles.size() < limits::listed_variables) titles.push_back(variable.title());
  }
  if (variables_ > titles.size()) titles.push_back(fmt::format("{} more", variables_ - titles.size()));
  return titles.empty() ? "no logic variables" : join_words(titles);
}

std::string LineFinder::width_failure(const Search& search, const std::string& line) {
  const std::string found = join_words(search.wrong_width);
  if (search.index) return fmt::format("there is no bit {} for {} in {}", *search.index, line, found);
  return fmt::format("{0} is several bits, so pick one with --map '{1}={2}[N]'", found, line, search.path);
}

std::vector<LineSource> LineFinder::sources(const std::string& file) const {
  std::vector<LineSource> sources;
  std::vector<std::string> missing;
  std::string failures;
  for (std::size_t index = 0; index < searches_.size(); ++index) {
    const Search& search = searches_[index];
    const std::string& line = design_.lines[index].name;
    sources.push_back(search.source);
    if (!search.source.probes.empty()) {
      if (!is_one_net(search.source.probes)) failures += "; " + ambiguous_line(line, search.source);
    } else if (!search.wrong_width.empty()) {
      failures += "; " + width_failure(search, line);
    } else if (!search.unrecorded) {
      missing.push_back(missing_name(search, line));
    }
  }
  if (!missing.empty()) {
    failures += fmt::format(
        "; nothing is named {}; the file has {}; use --map LINE=name, or --map LINE=none for a line that was "
        "not recorded",
        join_words(missing, "or"), variable_list());
  }
  if (!failures.empty()) throw UsageError(fmt::format("in {}, {}", file, failures.substr(2)));
  return sources;
}

std::string ambiguous_line(const std::string& line, const LineSource& source, std::string_view because) {
  std::vector<std::string> titles(source.probes.size());
  std::ranges::transform(source.probes, titles.begin(), &Probe::title);
  return fmt::format("{0} is ambiguous: it could be {1}{2}; choose one, as in --map {0}={3}", line,
                     join_words(titles, "or"), because, titles.front());
}

}  // namespace phic::capture
