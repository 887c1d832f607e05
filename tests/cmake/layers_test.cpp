#include <string>

#include <doctest/doctest.h>

#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

// What cmake/Layers.cmake says of a small tree with one more file, on one line. Empty if the tree passes.
std::string complaint_with(const std::string& file, const std::string& text) {
  const Scratch tree;
  tree.write("dsl/text.hpp", "namespace phic {\n}\n");
  tree.write("compiler/checks/rule.hpp", "#include \"dsl/text.hpp\"\nnamespace phic::checks {\n}\n");
  tree.write(file, text);
  const Outcome outcome =
      tree.run("cmake -DSOURCE_DIR=\"$PWD\" -P " + shell_quoted(source_path("cmake/Layers.cmake").string()) +
               " 2>&1 | sed -n '/^CMake Error/,/^$/{/^  /p}' | xargs -r");
  CHECK((outcome.status == 0) == outcome.out.empty());
  return outcome.out;
}

std::string including(const std::string& header, const std::string& name_space) {
  return "#include \"" + header + "\"\nnamespace " + name_space + " {\n}\n";
}

TEST_CASE("an include may go down or stay in its folder") {
  CHECK(complaint_with("backends/vcd/a.cpp", including("compiler/checks/rule.hpp", "phic::vcd")) == "");
  CHECK(complaint_with("compiler/checks/rules/a.cpp",
                       including("compiler/checks/rule.hpp", "phic::checks")) == "");
}

TEST_CASE("an include may not go up, or to another folder of its layer") {
  CHECK(complaint_with("dsl/a.hpp", including("compiler/checks/rule.hpp", "phic")) ==
        "dsl/a.hpp may not include compiler/checks/rule.hpp: compiler/checks is not below dsl\n");
  CHECK(
      complaint_with("backends/vcd/a.cpp", including("backends/spice/b.hpp", "phic::vcd")) ==
      "backends/vcd/a.cpp may not include backends/spice/b.hpp: backends/spice is not below backends/vcd\n");
  CHECK(complaint_with("dsl/a.cpp", including("dsl/../cli/b.hpp", "phic")) ==
        "dsl/a.cpp may not include cli/b.hpp: cli is not below dsl\n");
  CHECK(complaint_with("cli/a.cpp", including("tests/b.hpp", "phic"))
            .starts_with("cli/a.cpp: tests/b.hpp is in no layer"));
}

TEST_CASE("a file must be in its folder's namespace") {
  for (const char* wrong : {"phic", "phic::spice", "phic::vcd_writer"}) {
    CHECK(complaint_with("backends/vcd/a.cpp", including("dsl/text.hpp", wrong)) ==
          "backends/vcd/a.cpp must be in the namespace phic::vcd\n");
  }
}

}  // namespace
}  // namespace phic::test
