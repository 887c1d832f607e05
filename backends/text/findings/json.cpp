#include <nlohmann/json.hpp>

#include "backends/text/findings/annotation.hpp"
#include "backends/text/findings/text.hpp"

namespace phic::text::findings {
namespace {

using nlohmann::ordered_json;

void add_json_place(ordered_json& object, const CheckedFile& file, Span span) {
  const Position begin = span ? file.sources.position(span.file, span.begin) : Position{1, 1};
  const Position end = span ? file.sources.position(span.file, span.end) : begin;
  object["file"] = span ? file.sources.file(span.file).name : file.path;
  object["line"] = begin.line;
  object["column"] = begin.column;
  object["end_line"] = end.line;
  object["end_column"] = end.column;
}

ordered_json diagnostic_json(const CheckedFile& file, const Diagnostic& each) {
  ordered_json object{{"rule", each.rule.name()},
                      {"severity", severity_name(effective_severity(each))},
                      {"message", each.message}};
  add_json_place(object, file, each.span);
  object["design"] = file.path;
  if (!each.mode.empty()) object["mode"] = each.mode;
  if (!each.pins.empty()) object["pins"] = each.pins;
  if (each.measured) object["measured"] = *each.measured;
  if (each.limit) object["limit"] = *each.limit;
  if (!each.unit.empty()) object["unit"] = each.unit;
  if (each.time) object["time"] = *each.time;
  if (each.count) object["count"] = *each.count;
  if (!each.label.empty()) object["label"] = each.label;
  if (!each.notes.empty()) object["notes"] = each.notes;
  if (!each.help.empty()) object["help"] = each.help;
  if (each.waiver) object["waived"] = {{"severity", severity_name(each.severity)}, {"reason", *each.waiver}};
  for (const Related& related : each.related) {
    ordered_json& entry = object["related"].emplace_back(ordered_json{{"label", related.label}});
    add_json_place(entry, file, related.span);
  }
  return object;
}

std::string_view bound_name(checks::Measurement::Bound bound) {
  if (bound == checks::Measurement::Bound::typical) return "typical";
  return bound == checks::Measurement::Bound::min ? "min" : "max";
}

ordered_json measurement_json(const CheckedFile& file, const checks::Measurement& each) {
  return {{"rule", each.rule.name()},
          {"mode", each.mode.empty() ? ordered_json() : ordered_json(each.mode)},
          {"pins", each.pins},
          {"measured", each.measured},
          {"limit", each.limit},
          {"unit", each.unit},
          {"margin", each.margin},
          {"share", each.share},
          {"bound", bound_name(each.bound)},
          {"subject", each.subject},
          {"citation", each.citation},
          {"design", file.path}};
}

ordered_json picture_json(const charge::Delivery& found) {
  if (found.rows == 0) return {{"rows", 0}};
  ordered_json object{
      {"rows", found.rows},       {"first_row", found.first_row}, {"last_row", found.last_row},
      {"columns", found.columns}, {"bin_rows", found.bin_rows},   {"bin_columns", found.bin_columns},
      {"fields", found.fields},   {"lines", found.lines},         {"outputs", found.outputs}};
  if (found.exposure) object["exposure"] = *found.exposure;
  if (!found.field_exposures.empty()) object["field_exposures"] = found.field_exposures;
  if (found.least_exposure) object["least_exposure"] = *found.least_exposure;
  if (found.most_exposure) object["most_exposure"] = *found.most_exposure;
  if (found.line_rate) object["line_rate"] = *found.line_rate;
  if (found.frame_rate) object["frame_rate"] = *found.frame_rate;
  return object;
}

ordered_json mode_json(const CheckedFile& file, const review::ModeSummary& mode) {
  ordered_json object{
      {"name", mode.name}, {"ticks", mode.ticks}, {"seconds", mode.seconds}, {"design", file.path}};
  if (mode.delivery) object["picture"] = picture_json(*mode.delivery);
  return object;
}

ordered_json capture_json(const capture::CaptureSummary& summary) {
  ordered_json object{{"seconds", summary.seconds}};
  if (summary.sample_period > 0) object["sample_period"] = summary.sample_period;
  if (summary.smoothing > 0) object["jitter_uncertainty"] = summary.smoothing;
  for (const capture::MeasuredPart& part : summary.measured) {
    for (const capture::MeasuredPart::Figure& figure : part.figures) {
      if (!figure.measured) continue;
      ordered_json entry{{"pin", part.name},
                         {"figure", part.is_rail ? "rail" : figure.key},
                         {"measured", *figure.measured},
                         {"uncertainty", figure.uncertainty},
                         {"unit", figure.unit}};
      if (figure.stated) entry["board"] = *figure.stated;
      object["figures"].push_back(std::move(entry));
    }
  }
  return object;
}

std::string_view gitlab_severity(Severity severity) {
  if (severity == Severity::note) return "info";
  return severity == Severity::error ? "critical" : "minor";
}

// A path need not be valid UTF-8.
std::string json_text(const ordered_json& value) {
  return value.dump(2, ' ', true, ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string json_report(const CheckRun& run) {
  ordered_json report;
  for (const char* key : {"diagnostics", "measurements", "modes"}) report[key] = ordered_json::array();
  for (const CheckedFile& file : run.files) {
    const review::Review& review = file.review;
    for (const auto& each : review.diagnostics) report["diagnostics"].push_back(diagnostic_json(file, each));
    for (const auto& each : review.measurements)
      report["measurements"].push_back(measurement_json(file, each));
    for (const auto& each : review.modes) report["modes"].push_back(mode_json(file, each));
    if (!review.capture) continue;
    report["capture"] = capture_json(*review.capture);
    if (const std::optional<charge::Delivery>& found = review.capture->delivery) {
      report["modes"].push_back(mode_json(file, {found->mode, 0, review.capture->seconds, found}));
      report["modes"].back().erase("ticks");
    }
  }
  return json_text(report);
}

std::string gitlab_report(const CheckRun& run) {
  ordered_json report = ordered_json::array();
  for (const Annotation& each : annotations(run)) {
    report.push_back({
        {"description", one_line_message(*each.diagnostic)},
        {"check_name", each.diagnostic->rule.name()},
        {"fingerprint", each.fingerprint},
        {"severity", gitlab_severity(effective_severity(*each.diagnostic))},
        {"location", {{"path", each.place.path}, {"lines", {{"begin", each.place.begin.line}}}}},
    });
  }
  return json_text(report);
}

}  // namespace phic::text::findings
