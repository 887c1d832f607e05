#include <doctest/doctest.h>

#include "tests/support/tools.hpp"

namespace phic::test {

elaborate::Compilation compile_clean(std::string_view text, const elaborate::CompileOptions& options) {
  elaborate::Compilation compilation = elaborate::Compilation::from_text("test.phi", text, options);
  std::string found;
  for (const Diagnostic& each : compilation.diagnostics())
    found += each.rule.name() + ": " + each.message + "\n";
  if (compilation.design() == nullptr || has_errors(compilation.diagnostics()))
    FAIL((found + std::string(text)));
  return compilation;
}

}  // namespace phic::test
