#include "dsl/limits.hpp"

#include <algorithm>
#include <functional>

#include <fmt/core.h>

#include "tests/compiler/elaborate/helpers.hpp"

namespace phic::test {
namespace {

// `pattern` once for each n below `count`, with {0} as n and {1} as n + 1.
std::string numbered(std::size_t count, const std::string& pattern) {
  std::string text;
  for (std::size_t n = 0; n < count; ++n) text += fmt::format(fmt::runtime(pattern), n, n + 1);
  return text;
}

// The design is fine at the limit, and gets one short refusal just past it.
void check_limit(std::size_t limit, const std::function<std::string(std::size_t)>& design) {
  const auto compiled = [&](std::size_t size) {
    return elaborate::Compilation::from_text("test.phi",
                                             "clock 1 MHz; mode first { hold 1 us; }\n" + design(size));
  };
  INFO(design(2));
  CHECK(findings_of(compiled(limit)) == "");
  const elaborate::Compilation past = compiled(limit + 1);
  REQUIRE(past.diagnostics().size() == 1);
  CHECK(past.diagnostics().front().rule == "too-large");
  CHECK(findings_of(past).size() < 200);
}

TEST_CASE("each limit holds on both sides") {
  using Size = std::size_t;
  check_limit(limits::nesting,
              [](Size n) { return "const a = " + std::string(n, '(') + "1" + std::string(n, ')') + ";"; });
  check_limit(limits::nesting, [](Size n) { return "const a = " + std::string(n, '-') + "1;"; });
  check_limit(limits::nesting, [](Size n) { return "const a = " + numbered(n, "not ") + "true;"; });
  check_limit(limits::nesting,
              [](Size n) { return "const a = " + numbered(n, "abs(") + "1" + std::string(n, ')') + ";"; });
  check_limit(limits::nesting,
              [](Size n) { return "mode m " + std::string(n, '{') + "hold 1 us;" + std::string(n, '}'); });
  check_limit(limits::nesting, [](Size n) {
    return "mode m { " + numbered(n - 1, "if false {{ }} else ") + "{ hold 1 us; } }";
  });
  check_limit(limits::operators, [](Size n) { return "const a = 1" + numbered(n, " + 1") + ";"; });
  check_limit(limits::word_bytes, [](Size n) { return "const " + std::string(n, 'a') + " = 1;"; });
  check_limit(max_pins, [](Size n) { return numbered(n, "signal S{0};"); });
  check_limit(limits::inputs, [](Size n) { return numbered(n, "input n{0} in 0..1 = 0;"); });
  check_limit(limits::inputs, [](Size n) { return numbered(n, "trigger T{0};"); });
  check_limit(limits::input_value, [](Size n) { return fmt::format("input n in 0..{} = 0;", n); });
  check_limit(limits::tolerances, [](Size n) { return "const a = 0" + numbered(n, " +- 1") + ";"; });
  check_limit(limits::unit_power, [](Size n) { return "const a = 1" + numbered(n, " * V") + ";"; });
  check_limit(limits::call_depth, [](Size n) {
    return numbered(n - 1, "sequence s{0} {{ s{1}; }}") +
           fmt::format("chart s{} for 1 us {{ }} mode m {{ s0; }}", n - 1);
  });
  constexpr Size most_ticks = (Size{1} << 63U) - 1;
  check_limit(most_ticks, [](Size n) { return fmt::format("mode m {{ hold {} tick; }}", n); });
  check_limit(most_ticks,
              [](Size n) { return fmt::format("mode m {{ hold {} tick; hold 2 tick; }}", n - 2); });
  check_limit(most_ticks, [](Size n) {
    return fmt::format("chart c {{ slices S {{ {} tick: 1; 2 tick: 0; }} }} signal S; mode m {{ c; }}",
                       n - 2);
  });
  check_limit(most_ticks >> 40U, [](Size n) {
    return fmt::format("input n in 1..{} = 1; mode m {{ repeat n {{ hold 0x100_0000_0000 tick; }} }}", n);
  });
}

TEST_CASE("a call costs what its text costs") {
  const elaborate::Compilation compilation =
      compile_clean(generator(numbered(40, "sequence s{0}(t) {{ s{1}(t); s{1}(t); }}\n") +
                              "chart s40(t) for t { A: high; } mode m { s0(1 us); }"));
  CHECK(compilation.design()->modes.at(0).cycle->ticks == Ticks{1} << 40U);
  CHECK(compilation.design()->graph.size() < 200);
}

TEST_CASE("a long chain of names needs no deep stack") {
  const std::string chain = numbered(20'000, "const c{0} = c{1} + 1;\n");
  CHECK(findings_of(generator(chain + "const c20000 = 0; assert c0 == 20000; mode m { hold 1 us; }")) == "");
  CHECK(findings_of(generator(chain + "const c20000 = c0; mode m { hold 1 us; }")) ==
        "20002:16 recursion: `c0` is defined in terms of itself: c0 > c1 > c2 > c3 > c4 > c5 > c6 > c7 > ... "
        "> c0\n");
}

TEST_CASE("what would explode is refused") {
  check_mistakes(
      {{"const a = " + std::string(200'000, '('), "too-large", "(", "nested more than"},
       {"const a = 1e999999999;", "too-large", "1e999999999", "38 digits"},
       {"include \"/dev/zero\";", "include", "\"/dev/zero\"", "a device"},
       {"include \".\";", "include", "\".\"", "a folder"},
       {"chart a for 1000003 us { A: high, low at 1 us; } chart b for 999983 us { B: high, low at 1 us; }"
        "mode m { together { repeat 1e9 { a; } repeat 1e9 { b; } } }",
        "too-large", "together { repeat 1e9 { a; } repeat 1e9 { b; } }", "common pattern"}},
      generator(""));
  const std::string distinct_calls = numbered(40, "sequence s{0}(n) {{ s{1}(2 * n); s{1}(2 * n + 1); }}\n");
  CHECK(doctest::String(
            findings_of(generator(distinct_calls + "sequence s40(n) { hold n * us; } mode m { s0(0); }"))
                .c_str()) == doctest::Contains("too-large: the design expands"));
}

TEST_CASE("errors stop at a number that can be read") {
  for (const char* faulty : {"const c{0} = ;", "const c{0} = 1 / 0;"}) {
    const elaborate::Compilation compilation =
        elaborate::Compilation::from_text("test.phi", generator(numbered(500, faulty)));
    CHECK(compilation.diagnostics().size() == limits::errors);
    CHECK(compilation.diagnostics().back().notes ==
          std::vector<std::string>{"too many errors: the rest is not read"});
  }
}

TEST_CASE("includes are limited in depth and number") {
  const Scratch scratch;
  for (std::size_t n = 0; n <= limits::included_files; ++n) {
    scratch.write(fmt::format("{}.phi", n),
                  n < limits::include_depth ? fmt::format("include \"{}.phi\";", n + 1) : "");
  }
  const auto findings = [&](const std::string& includes) {
    return findings_of(generator(includes + "mode m { hold 1 us; }"), {.include_folders = {scratch.path()}});
  };
  CHECK(findings("include \"1.phi\";") == "");
  CHECK(doctest::String(findings("include \"0.phi\";").c_str()) ==
        doctest::Contains("nested more than 100 deep"));
  const std::string all_but_one = numbered(limits::included_files, "include \"{1}.phi\";");
  CHECK(findings(all_but_one) == "");
  CHECK(doctest::String(findings(all_but_one + "include \"0.phi\";").c_str()) ==
        doctest::Contains("more than 1000 files"));
}

}  // namespace
}  // namespace phic::test
