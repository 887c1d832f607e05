// The back ends with no outside tool, so that the sanitizers see them at work on many designs.
#include <map>
#include <string>

#include <doctest/doctest.h>

#include "backends/target.hpp"
#include "tests/support/crowded_design.hpp"
#include "tests/support/random_design.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

// The files, one after another. Empty if the target refuses the design.
std::string built_by(const Target& target, const Design& design) {
  BuildRequest request{design, "tg"};
  if (target.name == "avr" && !design.triggers.empty()) request.flags["--triggers"] = "T0=9,T1=16";
  std::string bytes;
  try {
    for (const OutputFile& file : target.build(request).files) bytes += file.bytes;
    CHECK_FALSE(bytes.empty());
  } catch (const DesignError& error) {
    CHECK_MESSAGE(error.diagnostic.rule == "target", error.what());
  }
  return bytes;
}

TEST_CASE("every target builds random designs, to the same bytes each time, or refuses them") {
  std::map<std::string, int> built;
  for (int seed = 0; seed < 24; ++seed) {
    const RandomOptions options{.modes = 1 + seed % 3,
                                .inputs = seed / 2 % 3,
                                .triggers = seed % 5 < 2 ? 2 : 0,
                                .startup = seed % 2 == 0};
    const auto number = static_cast<std::uint64_t>(seed);
    const std::string text = seed % 6 == 5 ? crowded_design(number) : RandomDesign(number, options).text();
    INFO(text);
    const elaborate::Compilation compilation = compile_clean(text);
    for (const Target& target : all_targets()) {
      if (target.name == "spice") continue;  // it needs a sensor; tests/compiler/load covers it
      INFO(target.name);
      const std::string bytes = built_by(target, *compilation.design());
      if (seed % 4 == 0) CHECK((bytes == built_by(target, *compilation.design())));
      built[target.name] += bytes.empty() ? 0 : 1;
    }
  }
  CHECK(built.size() >= 10);
  for (const auto& target : built) CHECK_MESSAGE(target.second >= 12, target.first);
}

}  // namespace
}  // namespace phic::test
