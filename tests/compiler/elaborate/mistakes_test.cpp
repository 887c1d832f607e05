#include <algorithm>

#include <nlohmann/json.hpp>

#include "tests/compiler/elaborate/helpers.hpp"

namespace phic::test {
namespace {

const std::string with_a_mode = generator("mode first { hold 1 us; }\n");

TEST_CASE("a syntax error is one finding, at its place") {
  check_mistakes(
      {{"const a = 525\nconst b = 1;", "syntax", "525", "expected `;` after `525`"},
       {"const a = 5 V const b = 1;", "syntax", "const", "expected `;`, but found `const`"},
       {"const a = 7,5 V;", "syntax", "7,5", "decimal point"},
       {"chart c for 9 us { A: high at 7,5 us; }", "syntax", "7,5", "decimal point"},
       {"const a = (1 + 2;", "syntax", ";", "expected `)`"},
       {"const a = 1 +;", "syntax", ";", "expected a value"},
       {"cosnt a = 1;", "syntax", "cosnt", "did you mean `const`?"},
       {"hold 1 us;", "syntax", "hold", "a declaration starts with"},
       {"# a comment", "syntax", "#", "starts with //"},
       {"const é = 1;", "syntax", "é", "U+00E9"},
       {"/* open\nconst a = 1;", "syntax", "/*", "never closed"},
       {"include \"a.phi;\nconst a = 1;", "syntax", "\"a.phi;", "not closed"},
       {"sensor ICX424AL;", "syntax", "ICX424AL", "double quotes"},
       {"sequence s1 { hold 1 us;\nsequence s2 { hold 1 us; }", "syntax", ";", "expected `}`"},
       {"sequence s1 { repeat 2 { hold 1 us;", "syntax", ";", "expected `}`"},
       {"sequence s1 { hold 1 us; } }", "syntax", "}", "expected a declaration"},
       {"chart c for 2 us\n A: high;\n B: low;\n}", "syntax", "us", "expected `{`"},
       {"sequence s1 { hold 1 us }", "syntax", "}", "expected `;`"},
       {"sequence s1 { const a = 1; hold a; }", "syntax", "const", "top level"},
       {"sequence s1 { repaet 3 { hold 1 us; } }", "syntax", "3", "did you mean `repeat`"},
       {"sequence s1 { if 1 = 2 { } else { } }", "syntax", "=", "`==`"},
       {"assert 1 < 2 < 3;", "syntax", "<", "`and`"},
       {"chart c for 2 us { A: high, low 1 us; }", "syntax", "1", "`at`"},
       {"sequence s1 { wait 3 us; }", "syntax", "3", "write `hold`"},
       {"sequence s1 { hold (1 + 2) us; }", "syntax", "us", "write `* us`"},
       {"sequence s1 { repeat 7 % 2 { } }", "syntax", "2", "mod(a, b)"},
       {"sequence s1 { repeat 3 x; }", "syntax", ";", "braces"},
       {"sequence s1 { A: high; }", "syntax", ":", "belongs in a `chart`"},
       {"chart c for 1 us { pixel; }", "syntax", ";", "belong in a `sequence`"},
       {"const a = 1 000;", "syntax", "000", "1_000"},
       {"input n in 0..5;", "syntax", ";", "expected `=`"},
       {"waive abs-max on A;", "syntax", ";", "a reason"},
       {"require A goes to B rises >= 1 ns;", "syntax", "goes", "`rises` or `falls` or `switches`"},
       {"chart c { A: high; }", "syntax", "c", "no length"},
       {"mode m { fill { hold 1 us; } }", "syntax", "fill { hold 1 us; }", "lane of a `together`"}},
      with_a_mode);
}

TEST_CASE("several errors come from one run, in the order of the text") {
  CHECK(findings_of("clock 1 MHz\nsignal A;\nchart c for 2 us {\n\tA: high at;\n  A high;\n}\n/* µ */ mode m "
                    "{ c( ; c; }") ==
        "1:9 syntax: expected `;` after `MHz`\n"
        "4:12 syntax: expected a value, but found `;`\n"
        "5:5 syntax: expected `:`, but found `high`\n"
        "7:21 syntax: expected `)` or a value, but found `;`\n");
  CHECK(findings_of(
            generator("mode m { c; hold 5; c; }\nchart c for 2 us { A: hihg; D: low; }\nconst k = 1 / 0;")) ==
        "2:18 unit-mismatch: expected a time, but this is a plain number | give it a unit, as in `5 ns`\n"
        "3:23 unknown-name: A has no level `hihg` | did you mean `high`?\n"
        "3:29 unknown-name: there is no pin or signal called `D` | for a logic output, declare `signal D;`\n"
        "4:11 bad-value: division by zero\n");
}

TEST_CASE("however a file is saved, a finding has the same line and column") {
  const std::string text =
      "clock 1 MHz; // Größe\nconst a = –5\u00A0V ± 1%;\nassert a < 0 V, “é”;\n\tmode m { /* µ */ hold 1.5 "
      "µs; }";
  const std::string expected = findings_of(text);
  CHECK(expected.starts_with("4:24 off-grid"));
  const Scratch scratch;
  scratch.write("plain.phi", text);
  for (const std::string filter :
       {"iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t WINDOWS-1252",
        "sed 's/$/\\r/'", "tr '\\n' '\\r'", "(printf '\\357\\273\\277'; cat)"}) {
    INFO(filter);
    scratch.must_run(filter + " < plain.phi > 'saved é.phi'");
    CHECK(findings_of(elaborate::Compilation::from_file(scratch.path("saved é.phi"))) == expected);
  }
}

TEST_CASE("with any one token left out, the messages stay few and plain") {
  const std::string text =
      R"(sensor "x" { a = 1 .. 2 ; } driver U = "y" ; drive P , Q { via = U . V ; rise . read = 1 ns +- 2 % ; }
    wiring { P : bit 1 , inverted ; } input n in 0 .. 1 = 1 ; trigger T ; signal S { idle = high ; } clock - 1 ;
    require P falls to Q rises in 1 .. 2 , "r" ; require P stays high while Q switches ; waive a - b on P , "r" ;
    chart c ( a , b ) for 1 { P : low at 1 , high after not 2 ; Q : not P ; slices S { 1 : 0 ; } } startup { c ; }
    mode m { picture none ; if a { hold f ( 1 , 2 ) ; } else { repeat until T { } } together { fill { c ( ) ; } } }
    sample video on P rises ; assert 1 < 2 or 3 == 4 and 5 , "r" ; unit u = ( 1 * 2 ) ; )";
  int refused = 0;
  for (std::size_t at = 0; at < text.size(); at = text.find(' ', at) + 1) {
    const std::string cut = text.substr(0, at) + text.substr(text.find(' ', at));
    const elaborate::Compilation compilation = elaborate::Compilation::from_text("test.phi", cut);
    const std::string findings = findings_of(compilation);
    INFO(cut, "\n", findings);
    CHECK(std::ranges::count(compilation.diagnostics(), "syntax", &Diagnostic::rule) <= 2);
    if (std::ranges::count(compilation.diagnostics(), "syntax", &Diagnostic::rule) > 0) ++refused;
    for (const char* leak : {"boost", "spirit", "phic", "undefined", "unnamed"}) {
      if (findings.find("syntax") != std::string::npos) CHECK(findings.find(leak) == std::string::npos);
    }
  }
  CHECK(refused > 150);
}

TEST_CASE("mistakes with names") {
  check_mistakes(
      {{"const lines = 1; const a = lnies; const b = lnies + a;", "unknown-name", "lnies",
        "did you mean `lines`?"},
       {"sequence s1(width) { hold widht; }", "unknown-name", "widht", "did you mean `width`?"},
       {"sequence scan { } mode m { hold 1 us; if false { scna; } }", "unknown-name", "scna",
        "did you mean `scan`?"},
       {"assert true or nothing;", "unknown-name", "nothing", "no value"},
       {"chart never(x) for x { A: hihg; }", "unknown-name", "hihg", "did you mean `high`?"},
       {"const a = 4 ticks;", "unknown-name", "ticks", "did you mean `tick`?"},
       {"const a = 24 mhz;", "unknown-name", "mhz", "did you mean `MHz`?"},
       {"const step = 1 us; const a = 3 step;", "unknown-name", "step", "write `* step`"},
       {"const a = ciel(1);", "unknown-name", "ciel(1)", "did you mean `ceil`?"},
       {"const a = first;", "unknown-name", "first", "duration(first)"},
       {"mode m { first; }", "unknown-name", "first", "is a mode"},
       {"mode m { repeat until A { hold 1 us; } }", "unknown-name", "A", "not a trigger"},
       {"drive H1, H2 { low = 0 V; high = 5 V; }", "unknown-name", "H1", "no sensor"},
       {"const a = 1; chart a for 1 us { }", "duplicate-name", "a", "already the name of a const"},
       {"signal B;", "duplicate-name", "B", "a signal"},
       {"clock 2 MHz;", "duplicate-name", "clock", "two clocks"},
       {"const ms = 1;", "duplicate-name", "ms", "a unit"},
       {"chart hold(x) for x { }", "duplicate-name", "hold", "a word"},
       {"chart c(x, x) for x { }", "duplicate-name", "x", "two parameters"},
       {"startup { } startup { }", "duplicate-name", "startup", "two"},
       {"signal φ1;", "bad-value", "φ1", "ASCII"},
       {"const a = b; const b = c + 1; const c = a;", "recursion", "a", "a > b > c > a"},
       {"sequence f(n) { if n > 0 { f(n - 1); } } mode m { f(3); }", "recursion", "f(n - 1)", "use `repeat`"},
       {"const t = duration(c); chart c for t { } mode m { c; }", "recursion", "t", "t > c > t"},
       {"chart c for 1 us { A: not B; B: not A; }", "recursion", "not A", "own complement"}},
      with_a_mode);
  check_mistakes(
      {{"clock 1 / px; unit px = 4 tick; mode m { hold 1 px; }", "recursion", "tick", "clock > px > clock"},
       {"clock 1 / ceil(1 us); mode m { hold 1 us; }", "recursion", "ceil(1 us)", "the clock depends"},
       {"mode m { hold 1 tick; }", "incomplete", "", "no clock"},
       {"clock 1 MHz;", "incomplete", "", "no mode"},
       {"clock 0 Hz; mode m { hold 1 tick; }", "bad-value", "0 Hz", "faster"},
       {"clock 10 ns; mode m { hold 1 tick; }", "unit-mismatch", "10 ns", "period"}});
}

TEST_CASE("mistakes with values") {
  check_mistakes(
      {{"mode m { hold 5 V; }", "unit-mismatch", "5 V", "expected a time, but this is a voltage"},
       {"mode m { hold 1/60 s; }", "unit-mismatch", "1/60 s", "`1 s / 60`"},
       {"const t = 1/60 s; mode m { hold t; }", "unit-mismatch", "t", "`1 s / 60`"},
       {"mode m { repeat 2 us { } }", "unit-mismatch", "2 us", "a plain number"},
       {"mode m { if 1 { } }", "unit-mismatch", "1", "true or false"},
       {"sequence never(x) { hold x + (1 V + 1); }", "unit-mismatch", "(1 V + 1)", "cannot add"},
       {"sequence never(x) { if x { hold 3; } }", "unit-mismatch", "3", "a time"},
       {"rail R = 15 V +- 0.2;", "unit-mismatch", "15 V +- 0.2", "`15 V +- 3%`"},
       {"mode m { hold 2.5 us; }", "off-grid", "2.5 us", "between 2 ticks (2 us) and 3 ticks (3 us)"},
       {"const t = 2.5 us; mode m { hold t; hold t; }", "off-grid", "2.5 us", "ceil"},
       {"mode m { hold -1 us; }", "bad-value", "-1 us", "negative"},
       {"mode m { hold 5 us +- 1 us; }", "bad-value", "5 us +- 1 us", "cannot have a tolerance"},
       {"mode m { repeat 5 +- 1 { } }", "bad-value", "5 +- 1", "cannot have a tolerance"},
       {"const a = 1 +- 0.1; const b = a * a;", "bad-value", "a * a", "both have a tolerance"},
       {"const a = 1 V +- -1 V;", "bad-value", "1 V +- -1 V", "negative"},
       {"mode m { repeat -1 { } }", "bad-value", "-1", "at least 0"},
       {"mode m { repeat 5 / 2 { } }", "bad-value", "5 / 2", "whole number"},
       {"unit u = 0 us;", "bad-value", "0 us", "greater than zero"},
       {"const a = min(1);", "bad-value", "min(1)", "2 arguments or more"},
       {"chart c(x) for x { } mode m { c; }", "bad-value", "c", "takes 1 argument, but is given 0"},
       {"chart c(x) for x { } mode m { c(1,5 us); }", "bad-value", "c(1,5 us)", "decimal point"},
       {"mode m { }", "bad-value", "m", "lasts no time"},
       {"mode m { picture { rows = 5..4; } hold 1 us; }", "bad-value", "4", "at least 5"},
       {"mode m { picture { bin_rows = 0; } hold 1 us; }", "bad-value", "0", "at least 1"},
       {"assert 15 V +- 1 V < 15.5 V;", "assert", "15 V +- 1 V < 15.5 V", "only part of the tolerance"},
       {"assert duration(first) == 2 us, \"why\";", "assert", "duration(first) == 2 us",
        "why | the left is 1 tick"}},
      with_a_mode);
}

TEST_CASE("mistakes in samples") {
  check_mistakes({{"sample on A rises;", "syntax", "on", "expected `reset`, `video`, `line` or `frame`"},
                  {"sample video on A switches;", "syntax", "switches", "`rises` or `falls`"},
                  {"sample video on D rises;", "unknown-name", "D", "`D`"},
                  {"sample reset on A rises;", "incomplete", "sample reset on A rises;", "`sample video"},
                  {"sample reset on A rises; sample video on D rises;", "unknown-name", "D", "`D`"},
                  {"sample video on A rises; sample video on  A rises;", "duplicate-name",
                   "sample video on  A rises;", "twice"},
                  {"sample line on A rises; sample line on B falls;", "duplicate-name",
                   "sample line on B falls;", "two line syncs"}},
                 with_a_mode);
}

TEST_CASE("a claim is well formed and on the sensor at every value of the inputs") {
  const auto mode = [](const std::string& claim) {
    return "mode m { picture { " + claim + " } hold 1 tick; }";
  };
  const std::string before = reference_design() + "input n in 1..8 = 4; input first in 0..394 = 100;\n";
  for (const char* claim : {"rows = first..first + 99;", "rows = n - 1..7;", "bin_rows = n; row_step = 8;",
                            "rows = first..first + n - 1; bin_rows = n;", "columns = 0..first + 264;",
                            "columns = 0..7; bin_columns = n;", "drift_scan = true; bin_rows = 2;"})
    CHECK(findings_of(before + mode(claim)) == "");
  check_mistakes(
      {{mode("rows = first..first + 100;"), "bad-value", "picture { rows = first..first + 100; }",
        "with first = 394, the picture"},
       {mode("columns = 0..first + 265;"), "bad-value", "picture { columns = 0..first + 265; }",
        "no column 659"},
       {mode("columns = 0..6; bin_columns = n;"), "bad-value", "picture { columns = 0..6; bin_columns = n; }",
        "with n = 8, bin_columns is 8"},
       {mode("rows = 0..8 - n; bin_rows = 2;"), "bad-value", "picture { rows = 0..8 - n; bin_rows = 2; }",
        "only 1 row"},
       {mode("rows = n - 2..7;"), "bad-value", "n - 2",
        "with n = 1, the first of a window must be at least 0"},
       {mode("rows = n..7;"), "bad-value", "7", "with n = 8, the last of a window must be at least 8"},
       {mode("bin_rows = n; row_step = 7;"), "bad-value", "7", "with n = 8, `row_step` must be at least 8"},
       {mode("rows = first / 2..400;"), "bad-value", "first / 2",
        "with first = 101, the first of a window must be a whole"},
       {mode("bin_rows = 2 +- 1;"), "bad-value", "2 +- 1", "tolerance"},
       {mode("fields = n;"), "run-time", "n", "run-time input"},
       {mode("drift_scan = true; rows = 0..9;"), "bad-value", "0..9", "a drift scan has no `rows`"}},
      before);
}

TEST_CASE("mistakes in charts and lanes") {
  check_mistakes(
      {{"chart c for 2 us { A: high, low; }", "bad-value", "low", "must rise"},
       {"chart c for 2 us { A: high at 1 us, low at 0 us; }", "bad-value", "low at 0 us", "must rise"},
       {"chart c for 2 us { A: high at 2 us; }", "bad-value", "high at 2 us", "lasts only 2 tick"},
       {"chart c for 2 us { A: high; B, A: low at 1 us; }", "conflict", "A", "two rows"},
       {"chart c for 2 us { A: not B; }", "unknown-name", "B", "no row for B"},
       {"chart c { slices A, B { 1 us: 1; } }", "bad-value", "1 us: 1;", "1 level, but the table has 2 pins"},
       {"chart c for 2 us { slices A { 1 us: 1; } }", "wrong-length", "2 us", "the slices last 1 tick"},
       {"mode m { together { up; { hold 9 us; up; } } }", "conflict", "{ hold 9 us; up; }", "set A"},
       {"mode m { together { hold 3 us; fill { up; } } }", "wrong-length", "fill { up; }",
        "1 tick left over"},
       {"mode m { together { fill { up; } } }", "wrong-length", "together { fill { up; } }", "every lane"},
       {"sequence q(n) for 1 us { hold n; } mode m { q(2 us); q(3 us); }", "wrong-length", "1 us",
        "1 tick too long"}},
      generator("chart up for 2 us { A: high; } mode first { up; }\n"));
}

TEST_CASE("mistakes with inputs and triggers") {
  check_mistakes(
      {{"mode m { hold n * us; }", "run-time", "n * us", "only count a repeat"},
       {"mode m { if n > 1 { } }", "run-time", "n > 1", "run-time input"},
       {"mode m { repeat 2 * n { } }", "run-time", "2 * n", "`k - INPUT`"},
       {"mode m { repeat n + k { } }", "run-time", "n + k", "`k - INPUT`"},
       {"mode m { together { some; } }", "run-time", "n", "the input `n` cannot be inside `together`"},
       {"mode m { together { repeat until T { hold 1 us; } } }", "run-time", "T", "the trigger `T`"},
       {"startup { some; }", "run-time", "n", "`startup` cannot depend on the input `n`"},
       {"mode m { repeat until T { } }", "run-time", "T", "lasts no time"},
       {"mode m { repeat until T { some; } }", "run-time", "T", "lasts no time when n = 0"},
       {"const t = duration(some);", "run-time", "some", "different when n = 0"},
       {"sequence w { repeat until T { hold 1 us; } } const t = duration(w);", "run-time", "w",
        "the trigger `T`"},
       {"mode m { repeat 4 - n { hold 1 us; } }", "bad-value", "4 - n",
        "with n = 5, the count must be at least 0"},
       {"mode m { repeat n - 1 { hold 1 us; } }", "bad-value", "n - 1", "with n = 0"},
       {"mode m { some; repeat 3 - k { hold 1 us; } }", "bad-value", "m", "no time when n = 0 and k = 3"},
       {"input i in 1..5 = 6;", "bad-value", "6", "at most 5"},
       {"input i in 5..1 = 1;", "bad-value", "1", "at least 5"},
       {"sequence q for 2 us { some; }", "wrong-length", "2 us", "when n = 0"},
       {"assert duration(some) < 5 us;", "assert", "duration(some) < 5 us", "when n = 5"},
       {"assert n + k < 8;", "assert", "n + k < 8", "when n = 5 and k = 3"}},
      generator(
          "input n in 0..5 = 2; input k in 0..3 = 1; trigger T;\n"
          "sequence some { repeat n { hold 1 us; } } mode first { some; repeat 5 - n { hold 1 us; } }\n"));
}

TEST_CASE("only what nothing names is unused") {
  check_mistakes({{"chart c for 1 us { }", "unused", "c", "the chart `c`"},
                  {"sequence q { }", "unused", "q", "the sequence `q`"},
                  {"param p = 1;", "unused", "p", "the param `p`"},
                  {"chart c(x, y) for x { } mode m { c(1 us, 2); }", "unused", "y", "the parameter `y`"}},
                 with_a_mode);
  CHECK(findings_of(generator(R"(
    param fast = false; param skew = 1 ns; param place = 5; param limit = 1 us; const n = 0;
    chart quick for 0.5 us { } chart measured for 3 us { }
    signal D { delay = skew; } wiring { D: bit place; } assert limit > 0 s;
    mode m { if fast { quick; hold 1 us / n; } hold duration(measured); })")) == "");
}

TEST_CASE("a design is kept when its waveform is whole") {
  const auto is_kept = [](std::string_view from, std::string_view to) {
    const elaborate::Compilation compilation =
        elaborate::Compilation::from_text("test.phi", replaced(reference_design(), from, to));
    CHECK(has_errors(compilation.diagnostics()));
    return compilation.design() != nullptr;
  };
  CHECK(is_kept("repeat 708", "repeat 709"));
  CHECK(is_kept("const lines", "assert false; const lines"));
  CHECK(is_kept("const lines", "const spare = 1 / 0; const lines"));
  CHECK(is_kept("drive SUB", "wiring { SUB: bit 9; } // drive SUB"));
  CHECK_FALSE(is_kept("62 px;", "2.5 us;"));
  CHECK_FALSE(is_kept("bias = 9 V", "bias = 9"));
}

TEST_CASE("each language case of cases.json gives its one finding") {
  const std::vector<std::string> rules{"syntax",   "unknown-name",    "duplicate-name", "unit-mismatch",
                                       "off-grid", "conflict",        "recursion",      "wrong-length",
                                       "assert",   "unconnected-pin", "too-large"};
  int faulty = 0;
  for (const auto& each : nlohmann::json::parse(read_file(source_path("tests/data/cases.json")))) {
    std::string text = reference_design();
    for (const auto& edit : each["edits"])
      text = replaced(text, edit[0].get<std::string>(), edit[1].get<std::string>());
    const std::string rule = each["rule"].is_null() ? "" : each["rule"].get<std::string>();
    const elaborate::Compilation compilation = elaborate::Compilation::from_text("test.phi", text);
    INFO(each["name"].get<std::string>(), "\n", findings_of(compilation));
    const bool is_ours = std::ranges::count(rules, rule) > 0;
    faulty += is_ours ? 1 : 0;
    CHECK(compilation.diagnostics().size() == (is_ours ? 1 : 0));
    for (const Diagnostic& error : compilation.diagnostics()) CHECK(error.rule == rule);
  }
  CHECK(faulty == 12);
}

}  // namespace
}  // namespace phic::test
