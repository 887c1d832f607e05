#include "tests/compiler/elaborate/helpers.hpp"

#include <fmt/core.h>

#include "compiler/waveform/query.hpp"

namespace phic::test {

std::string generator(std::string_view text) { return "clock 1 MHz; signal A, B, C;\n" + std::string(text); }

const std::string& reference_design() {
  static const std::string text = read_file(source_path("tests/data/icx424.phi"));
  return text;
}

std::string findings_of(const elaborate::Compilation& compilation) {
  std::string text;
  for (const Diagnostic& each : compilation.diagnostics()) {
    const Position at =
        each.span ? compilation.sources().position(each.span.file, each.span.begin) : Position{};
    text += fmt::format("{}:{} {}: {}", at.line, at.column, each.rule, each.message);
    for (const std::string& more : {each.label, each.help}) text += more.empty() ? "" : " | " + more;
    text += '\n';
  }
  return text;
}

std::string findings_of(std::string_view text, const elaborate::CompileOptions& options) {
  return findings_of(elaborate::Compilation::from_text("test.phi", text, options));
}

std::string trace_of(const elaborate::Compilation& compilation, std::string_view pin,
                     const std::vector<std::int64_t>& inputs) {
  REQUIRE(compilation.design() != nullptr);
  const Design& design = *compilation.design();
  Binding binding = design.default_binding();
  if (!inputs.empty()) binding.inputs = inputs;
  Graph graph;
  const Node* cycle = bind_counts(graph, design.modes.at(0).cycle, binding);
  std::string levels;
  for (Ticks tick = 0; tick < cycle->ticks; ++tick) {
    levels += static_cast<char>('0' + levels_at(cycle, design.idle(), tick)[design.find_pin(pin).value()]);
  }
  return levels;
}

void check_mistakes(const std::vector<Mistake>& mistakes, std::string_view before) {
  for (const Mistake& mistake : mistakes) {
    const elaborate::Compilation compilation =
        elaborate::Compilation::from_text("test.phi", std::string(before) + mistake.text);
    const std::string findings = findings_of(compilation);
    INFO(mistake.text.substr(0, 200), "\n", findings);
    CHECK(compilation.diagnostics().size() == 1);
    if (compilation.diagnostics().empty()) continue;
    const Diagnostic& first = compilation.diagnostics().front();
    CHECK(first.rule == mistake.rule);
    CHECK(std::string(compilation.sources().text(first.span)) == mistake.place);
    CHECK(findings.find(mistake.words) != std::string::npos);
  }
}

}  // namespace phic::test
