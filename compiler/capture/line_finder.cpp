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

// Vivado and GHDL put a slash between scopes.
std::string with_dots(std::string path) {
  std::ranges::replace(path, '/', '.');
  return path;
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
           return probe.file == probes.front().file && probe.scope.size() > outer.size() &&
                  probe.scope.starts_with(outer);
         });
}

}  // namespace

LineFinder::LineFinder(const Design& design, const std::vector<std::string>& maps)
    : design_(design), subjects_(design.probe_subjects()), has_map_(subjects_.size()) {
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject) {
    std::vector<Search>& own = searches_.emplace_back();
    const auto named = std::ranges::find(design.probes, subjects_[subject], &ProbeName::subject);
    if (named != design.probes.end()) own.push_back(search_for(subject, named->name));
    own.push_back(search_for(subject, std::nullopt));
  }
  for (const std::string& map : maps) apply_map(map);
}

LineFinder::Search LineFinder::search_for(std::size_t subject, const std::optional<std::string>& map) const {
  const bool inverted = map && (map->starts_with('!') || map->starts_with('~'));
  Search search{.given = map.value_or(subjects_[subject]).substr(inverted ? 1 : 0),
                .is_line = subject < design_.lines.size(),
                .source = {subjects_[subject], {}, inverted, map.has_value(), map == "none"}};
  search.path = with_dots(search.given);
  search.index = split_index(search.path);
  return search;
}

void LineFinder::apply_map(const std::string& map) {
  const std::size_t equals = map.find('=');
  if (equals == std::string::npos || equals + 1 == map.size()) {
    throw UsageError(fmt::format("--map takes LINE=name, not '{}'", map));
  }
  std::string name = map.substr(0, equals);
  if (const SensorPin* pin = design_.sensor ? design_.sensor->find_pin(name) : nullptr) name = pin->name;
  const auto subject = static_cast<std::size_t>(std::ranges::find(subjects_, name) - subjects_.begin());
  if (subject == subjects_.size()) throw UsageError("--map: " + unknown_choice("line", name, subjects_));
  if (has_map_[subject]) throw UsageError(fmt::format("--map names {} twice", name));
  has_map_[subject] = true;
  searches_[subject] = {search_for(subject, map.substr(equals + 1))};
}

// VHDL has no letter case, and GHDL writes names in lower case.
LineFinder::Match LineFinder::match_of(const Search& search, const formats::Variable& variable,
                                       const std::string& path) {
  if (search.source.is_unrecorded || !(search.is_line || search.source.is_mapped || variable.may_be_volts))
    return Match::none;
  if (search.source.is_mapped && path == search.path) return Match::whole_path;
  if (ends_with_name(path, search.path)) return Match::in_some_scope;
  const std::size_t tail = std::min(path.size(), search.path.size() + 1);
  if (ends_with_name(to_lower(path.substr(path.size() - tail)), to_lower(search.path)))
    return Match::ignoring_case;
  return !variable.alias.empty() &&
                 ends_with_name(to_lower(with_dots(variable.scope + variable.alias)), to_lower(search.path))
             ? Match::by_alias
             : Match::none;
}

void LineFinder::add_variable(const formats::Variable& variable) {
  if (++variables_ <= limits::kept_variables) first_variables_.push_back(variable);
  const std::string path = with_dots(variable.path());
  for (std::vector<Search>& own : searches_) {
    for (Search& search : own) {
      const Match match = match_of(search, variable, path);
      if (match != Match::none && match >= search.match) consider(search, variable, match);
    }
  }
}

// A board's probes are for one instrument, and a simulation of the same board has the lines' own names.
const LineFinder::Search& LineFinder::best_search(std::size_t subject) const {
  const std::vector<Search>& own = searches_[subject];
  const auto found =
      std::ranges::find_if(own, [](const Search& each) { return !each.source.probes.empty(); });
  return found != own.end() ? *found : own.front();
}

void LineFinder::consider(Search& search, const formats::Variable& variable, Match match) {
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
              variable.code, static_cast<std::size_t>(std::abs(index - variable.right)), variable.file};
  const auto alias = std::ranges::find_if(probes, [&](const Probe& other) {
    return other.file == probe.file && other.code == probe.code && other.place == probe.place;
  });
  if (alias == probes.end()) {
    if (probes.size() < limits::probes_per_line) probes.push_back(std::move(probe));
  } else if (probe.scope.size() < alias->scope.size()) {
    *alias = std::move(probe);
  }
  std::ranges::stable_sort(probes, {}, [](const Probe& each) { return std::ranges::count(each.scope, '.'); });
}

// "H1", "tb.hf2 for H2 (is it tb.hf1?)".
std::string LineFinder::missing_name(const Search& search) const {
  std::vector<std::string> names;
  const bool has_scope = search.path.find('.') != std::string::npos;
  for (const formats::Variable& each : first_variables_) {
    if (std::ranges::count(design_.lines, each.name, &Line::name) > 0 && !has_scope) continue;
    names.push_back(has_scope ? each.path() : each.name);
  }
  const auto close = closest_name(search.path, names);
  return search.given + (search.source.is_mapped ? " for " + search.source.subject : "") +
         (close ? " (is it " + *close + "?)" : "");
}

std::string LineFinder::variable_list() const {
  std::vector<std::string> titles;
  for (const formats::Variable& variable : first_variables_) {
    if (titles.size() < limits::listed_variables) titles.push_back(variable.title());
  }
  if (variables_ > titles.size()) titles.push_back(fmt::format("{} more", variables_ - titles.size()));
  return titles.empty() ? "no logic variables" : join_words(titles);
}

std::string LineFinder::width_failure(const Search& search) {
  const std::string& line = search.source.subject;
  const std::string found = join_words(search.wrong_width);
  if (search.index) return fmt::format("there is no bit {} for {} in {}", *search.index, line, found);
  return fmt::format("{0} is several bits, so pick one with --map '{1}={2}[N]'", found, line, search.path);
}

std::vector<LineSource> LineFinder::sources(const std::string& file) const {
  std::vector<LineSource> sources;
  std::vector<std::size_t> missing;
  std::string failures;
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject) {
    const Search& search = best_search(subject);
    sources.push_back(search.source);
    if (!search.source.probes.empty()) {
      if (!is_one_net(search.source.probes)) failures += "; " + ambiguous_line(search.source);
    } else if (!search.wrong_width.empty()) {
      failures += "; " + width_failure(search);
    } else if (has_map_[subject] && !search.source.is_unrecorded) {
      missing.push_back(subject);
    }
  }
  if (!failures.empty()) throw UsageError(fmt::format("in {}, {}", file, failures.substr(2)));
  if (!missing.empty()) refuse_missing(file, missing);
  return sources;
}

void LineFinder::refuse_missing(const std::string& file, const std::vector<std::size_t>& subjects) const {
  std::vector<std::string> names;
  names.reserve(subjects.size());
  for (const std::size_t subject : subjects) names.push_back(missing_name(best_search(subject)));
  throw UsageError(
      fmt::format("in {}, nothing is named {}; the file has {}; use --map LINE=name, or --map LINE=none for "
                  "a line that was "
                  "not recorded",
                  file, join_words(names, "or"), variable_list()));
}

std::string ambiguous_line(const LineSource& source, std::string_view because) {
  std::vector<std::string> titles(source.probes.size());
  std::ranges::transform(source.probes, titles.begin(), &Probe::title);
  return fmt::format("{0} is ambiguous: it could be {1}{2}; choose one, as in --map {0}={3}", source.subject,
                     join_words(titles, "or"), because, titles.front());
}

}  // namespace phic::capture
