#include "backends/text/findings/text.hpp"

#include <doctest/doctest.h>

#include "backends/printable.hpp"

namespace phic::test {
namespace {

// The text of a finding that points at `marked` in `source`.
std::string pointing_at(const std::string& source, const std::string& marked, Diagnostic diagnostic = {}) {
  Sources sources;
  const auto begin = static_cast<std::uint32_t>(source.rfind(marked));
  diagnostic.rule = "syntax";
  diagnostic.message = "m";
  diagnostic.span = {sources.add("a.phi", source), begin, begin + static_cast<std::uint32_t>(marked.size())};
  return text::findings::diagnostic_text(sources, diagnostic);
}

}  // namespace

TEST_CASE("a finding shows its place, label, notes and help") {
  CHECK(pointing_at(std::string(26, '\n') + "  RG: high, low at 1 tick;\n", "high, low at 1 tick",
                    {.label = "10.19 ns", .notes = {"first at 0 s"}, .help = "hold it"}) ==
        R"(error[syntax]: m
  --> a.phi:27:7
   |
27 |   RG: high, low at 1 tick;
   |       ^^^^^^^^^^^^^^^^^^^ 10.19 ns
   = first at 0 s
   = help: hold it
)");
}

TEST_CASE("a related place is shown too, and a waiver takes the place of the help") {
  CHECK(pointing_at("one\ntwo", "two", {.help = "h", .related = {{{1, 0, 3}, "first"}}, .waiver = "why"}) ==
        R"(waived[syntax]: m
 --> a.phi:2:1
  |
2 | two
  | ^^^
 ::: a.phi:1:1
  |
1 | one
  | --- first
  = waived: why
)");
}

TEST_CASE("carets line up after tabs and wide or combining characters") {
  CHECK(pointing_at("\ta\tb", "b").ends_with(":1:4\n  |\n1 |     a    b\n  |          ^\n"));
  CHECK(pointing_at("時計 µs", "µs").ends_with(":1:4\n  |\n1 | 時計 µs\n  |      ^^\n"));
  CHECK(pointing_at("e\u0301 時", "時").ends_with("  |   ^^\n"));
}

TEST_CASE("a span may be empty, lie at the end, or cover several lines") {
  CHECK(pointing_at("ab", "").ends_with("1 | ab\n  |   ^\n"));
  CHECK(pointing_at("ab\n", "").ends_with("2 |\n  | ^\n"));
  CHECK(pointing_at("a {\n b\n}", "{\n b\n}").ends_with("1 | a {\n  |   ^\n"));
}

TEST_CASE("a long line gives a short excerpt") {
  const std::string filler(100'000, '(');
  const std::string shown = "..." + filler.substr(0, 30) + "x" + filler.substr(0, 30) + "...";
  CHECK(pointing_at(filler + "x" + filler, "x")
            .ends_with("1 | " + shown + "\n  | " + std::string(33, ' ') + "^\n"));
  CHECK(pointing_at(filler, filler, {.label = filler}).size() < 900);
}

TEST_CASE("no control character reaches a terminal") {
  CHECK(printable("a\x1b[2J\r\n\tb\x7f") == "a␛[2J␍␊ b�");
  CHECK(printable("\xc2\x9b \xe2\x80\xae \xe2\x80\xac") == "� � �");  // CSI, and marks that reverse text
  CHECK(printable("\xff \xc3 \xc0\x80 \xed\xa0\x80 é😀") == "� � �� ��� é😀");
  CHECK(pointing_at("\x1b[31m x", "x", {.notes = {"a\n::error::b"}})
            .ends_with("1 | ␛[31m x\n  |       ^\n  = a␊::error::b\n"));
}

}  // namespace phic::test
