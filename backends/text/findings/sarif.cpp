#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "backends/limits.hpp"
#include "backends/printable.hpp"
#include "backends/text/findings/annotation.hpp"
#include "backends/text/findings/text.hpp"
#include "compiler/catalogue/catalogue.hpp"

namespace phic::text::findings {
namespace {

using nlohmann::ordered_json;

constexpr std::string_view sarif_schema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

std::string uri_reference(std::string_view path) {
  static constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
  std::string uri;
  for (const char c : path) {
    uri += plain.find(c) == std::string_view::npos ? fmt::format("%{:02X}", static_cast<unsigned char>(c))
                                                   : std::string(1, c);
  }
  return uri;
}

// Braces would make a placeholder.
std::string sarif_string(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped.append(c == '{' || c == '}' ? 2 : 1, c);
  return escaped;
}

// And "[text](target)" would make a link.
std::string without_links(std::string_view text) {
  if (text.find("](") == std::string_view::npos) return std::string(text);
  std::string escaped;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return escaped;
}

ordered_json sarif_message(std::string_view text) { return {{"text", sarif_string(text)}}; }

ordered_json sarif_location(const RepositoryPlace& place) {
  const ordered_json region{{"startLine", place.begin.line},
                            {"startColumn", place.begin.column},
                            {"endLine", place.end.line},
                            {"endColumn", place.end.column}};
  return {
      {"physicalLocation", {{"artifactLocation", {{"uri", uri_reference(place.path)}}}, {"region", region}}}};
}

ordered_json sarif_rule(const catalogue::RulePage& page) {
  return {{"id", page.name},
          {"shortDescription", sarif_message(page.summary)},
          {"fullDescription",
           sarif_message(keep_first(page.summary + " " + page.reason, limits::sarif_description_characters))},
          {"help",
           {{"text", sarif_string(page.fix)}, {"markdown", sarif_string(catalogue::rule_markdown(page))}}}};
}

ordered_json sarif_result(const CheckRun& run, const Annotation& annotation) {
  const Diagnostic& diagnostic = *annotation.diagnostic;
  std::string message = without_links(full_message(diagnostic));
  ordered_json related = ordered_json::array();
  for (const Related& each : diagnostic.related) {
    const auto place = repository_place(run, annotation.file->sources, each.span);
    if (!place) continue;
    const std::string label = without_links(short_printable(each.label));
    ordered_json& location = related.emplace_back(sarif_location(*place));
    location["id"] = related.size();
    if (!label.empty()) location["message"] = sarif_message(label);
    // GitHub shows a related place only if the message links to it.
    message += fmt::format("\n[see also]({}) {}", related.size(), label);
  }

  ordered_json result{{"ruleId", diagnostic.rule.name()},
                      {"level", severity_name(effective_severity(diagnostic))},
                      {"message", sarif_message(message)},
                      {"locations", ordered_json::array({sarif_location(annotation.place)})},
                      {"partialFingerprints", {{"primaryLocationLineHash", annotation.fingerprint}}}};
  if (!related.empty()) result["relatedLocations"] = related;
  if (diagnostic.waiver) {
    result["suppressions"].push_back({{"kind", "inSource"}, {"justification", *diagnostic.waiver}});
  }
  return result;
}

}  // namespace

std::string sarif_report(const CheckRun& run) {
  ordered_json rules = ordered_json::array();
  for (const catalogue::RulePage& page : catalogue::rule_pages()) rules.push_back(sarif_rule(page));
  ordered_json results = ordered_json::array();
  for (const Annotation& each : annotations(run)) results.push_back(sarif_result(run, each));

  // If one result lists its suppressions, all must.
  if (std::ranges::any_of(results, [](const ordered_json& each) { return each.contains("suppressions"); })) {
    for (ordered_json& each : results) each.emplace("suppressions", ordered_json::array());
  }
  const ordered_json driver{{"name", "phic"}, {"version", run.version}, {"rules", rules}};
  const ordered_json only_run{
      {"tool", {{"driver", driver}}}, {"columnKind", "unicodeCodePoints"}, {"results", results}};
  const ordered_json log{
      {"$schema", sarif_schema}, {"version", "2.1.0"}, {"runs", ordered_json::array({only_run})}};
  return log.dump(2, ' ', true, ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace phic::text::findings
