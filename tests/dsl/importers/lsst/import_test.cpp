#include "dsl/importers/lsst/import.hpp"

#include <algorithm>
#include <random>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/waveform/query.hpp"
#include "dsl/text_file.hpp"
#include "dsl/wording.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

using Edits = std::vector<std::pair<std::string, std::string>>;
using Messages = std::vector<std::string>;

struct Imported {
  std::optional<std::string> design;
  Messages messages;  // each "the text that it points at: message"

  // Whatever imports must also compile.
  elaborate::Compilation compiled() const {
    REQUIRE_MESSAGE(design.has_value(), messages.front());
    return compile_clean(design.value_or(""));
  }

  Ticks ticks(std::string_view block) const { return compiled().evaluate_block(block)->ticks; }
  bool has(std::string_view text) const { return design.value_or("").find(text) != std::string::npos; }
};

std::string camera_file() { return read_file(source_path("tests/dsl/importers/lsst/camera.seq")); }

Imported import_text(const std::string& text) {
  Sources sources;
  Diagnostics diagnostics;
  Imported imported{
      lsst::import_design(sources, sources.add("camera.seq", decode_text(text)), {}, diagnostics)};
  for (const Diagnostic& each : diagnostics) {
    imported.messages.push_back(fmt::format("{}: {}", sources.text(each.span), each.message));
  }
  CHECK(imported.design.has_value() != has_errors(diagnostics));
  return imported;
}

Imported import_camera(const Edits& edits = {}) {
  std::string text = camera_file();
  for (const auto& [from, to] : edits) text = replaced(text, from, to);
  return import_text(text);
}

Messages warnings_of(const Edits& edits) {
  const Imported imported = import_camera(edits);
  imported.compiled();
  return imported.messages;
}

std::string error_of(const std::string& from, const std::string& to) {
  const Imported imported = import_camera({{from, to}});
  CHECK_FALSE(imported.design);
  CHECK(imported.messages.size() == 1);
  return imported.messages.at(0);
}

// `count` copies of the text, with {N} replaced by 0, 1, ... and {M} by the next number.
std::string numbered(int count, const std::string& text) {
  std::string all;
  for (int index = 0; index < count; ++index) {
    all += fmt::format(fmt::runtime(text), fmt::arg("N", index), fmt::arg("M", index + 1));
  }
  return all;
}

TEST_CASE("the design keeps the file's names, comments and layout") {
  const Imported imported = import_camera();
  CHECK(imported.messages.empty());
  CHECK(imported.design.value_or("") == read_file(source_path("tests/dsl/importers/lsst/camera.phi")));
}

TEST_CASE("the design plays the file's bits, and drives low what a function does not name") {
  const elaborate::Compilation compilation = import_camera().compiled();
  const Design& design = *compilation.design();
  CHECK(design.tick == Rational::fraction(1, 100'000'000));
  CHECK(design.word(design.idle()) == 0x210);
  CHECK(design.modes.front().name == "Read");
  CHECK(design.modes.front().cycle->ticks == 4 * (450 + 3 * 15) + 10 * 15);

  std::vector<std::pair<Ticks, Word>> changes;
  for_each_change(design.modes.front().cycle, design.idle(), 480, 950, [&](Ticks tick, Levels levels) {
    changes.emplace_back(tick, design.word(levels));
    return true;
  });
  CHECK(changes == decltype(changes){
                       {480, 0x200}, {490, 0x211}, {495, 0x610}, {695, 0x510}, {895, 0x210}, {945, 0x200}});
}

TEST_CASE("line ends, a missing last one, and numbers for names change nothing") {
  const auto plain = import_camera().design;
  REQUIRE(plain.has_value());
  CHECK(import_camera({{"\n", "\r\n"}}).design == plain);
  CHECK(import_camera({{"\n", "\r"}}).design == plain);
  CHECK(import_text(camera_file().substr(0, camera_file().size() - 1)).design == plain);
  CHECK(import_camera({{"CALL  Shift", "CALL 1"}, {"Waiting   Default", "Waiting 0"}}).design == plain);
  CHECK(import_camera({{"JSR   Frame", "JSR 32"}}).design == plain);
}

TEST_CASE("the clock is the file's, or 10 ns") {
  CHECK(import_camera({{"clockperiod: 10 ns", "clockperiod: 20 ns"}}).ticks("Shift") == 225);
  CHECK(import_camera({{"clockperiod: 10 ns", ""}}).ticks("Shift") == 450);
}

TEST_CASE("names that phi has a use for are changed") {
  const Imported imported =
      import_camera({{"StepP", "V"}, {"Line", "not"}, {"ADC", "STEP"}, {"Shift", "tick"}});
  CHECK(imported.ticks("tick_chart") == 450);
  CHECK(imported.has("repeat until STEP_trigger"));
}

TEST_CASE("SET, IF and WHILE are carried out, and the constants that they read are pinned") {
  const Imported imported = import_camera({{"CALL  Pixel repeat(Cols)", R"(
      SET n 1
      WHILE n < Rows DO
        CALL Pixel repeat(n)
        IF n * 2 == 4 THEN
          CALL Shift
        FI
        SET n n + 1
      DONE)"}});
  CHECK(imported.ticks("Frame") == 4 * 495 + (1 + 2 + 3) * 15 + 450);
  CHECK(imported.has("assert Rows == 4,"));

  const auto loop = [](int passes) {
    return fmt::format("SET n 0\nWHILE n != {} DO\nSET n n+1\nDONE\nRTS", passes);
  };
  CHECK(warnings_of({{"RTS", loop(1000)}}).empty());
  CHECK(import_camera({{"RTS", loop(1001)}}).messages.at(0).ends_with("not over after 1000 passes"));
}

TEST_CASE("input ranges keep every mode playable") {
  const Imported emptied = import_camera({{"CALL  Pixel repeat(Cols)", ""}});
  CHECK(emptied.has("input ReadRows in 1..65535 = 4;"));
  emptied.compiled();
  CHECK(warnings_of({{"CALL  Pixel repeat(Cols)", ""}, {"ReadRows  4", "ReadRows 0"}}) ==
        Messages{"Read: Read plays nothing, and a mode must take time, so it ends with a hold of one tick"});
  const Imported nested = import_camera({{"JSR   Frame", "JSR Frame repeat(@ReadRows)"}});
  CHECK(nested.has("input ReadCols in 0..1048575 = 3;"));
  CHECK(import_camera({{"JSR   Frame", "JSR Frame repeat(@ReadRows)"},
                       {"[functions]", "REP_FUNC Spare 1\n[functions]"}})
            .has("input Spare in 0..4194303 = 1;"));
  nested.compiled();
}

TEST_CASE("what the board would get wrong is a warning, from just past each limit") {
  const auto check_limit = [](const std::string& from, const std::string& within, const std::string& past,
                              const std::string& message) {
    CHECK(warnings_of({{from, within}}).empty());
    CHECK(join_words(warnings_of({{from, past}})) == message);
  };
  check_limit("500ns", "655350 ns", "655360 ns",
              "655360 ns: this slice is 65536 ticks, but the board's 16 bits hold 65535 (655.35 us)");
  check_limit("500ns", "510 ns", "519 ns",
              "519 ns: this slice is not a whole number of 10 ns ticks, and is cut to 510 ns");
  check_limit("500ns", "30 ns", "20 ns", "20 ns: this slice is 2 ticks, but the board needs 3 here");
  check_limit("100 ns", "20 ns", "0 ns", "0 ns: this slice is 0 ticks, but the board needs 2 here");
  check_limit("repeat(Cols)", "repeat(4194303)", "repeat(4194304)",
              "4194304: this count is 4194304, but the board holds at most 4194303");
  check_limit("repeat(@ReadRows)", "repeat(65535)", "repeat(65536)",
              "65536: this count is 65536, but the board holds at most 65535");
  check_limit("ReadRows  4", "ReadRows 65535", "ReadRows 65536",
              "65536: this count is 65536, but the board holds at most 65535");
  check_limit("1 us  = 1,  1", numbered(16, "1{N} us = 1, 1\n"), numbered(17, "1{N} us = 1, 1\n"),
              "116 us = 1, 1: Default has 17 slices, but the board holds 16");
  const auto functions = [](int count) { return numbered(count, "F{N}:\n1 us =\n") + "[subroutines]"; };
  check_limit("[subroutines]", functions(13), functions(14),
              "F13: F13 is function 16, but the board holds only 0 to 15");
  const auto pointers = [](int count) { return numbered(count, "REP_FUNC R{N} 1\n") + "[functions]"; };
  check_limit("[functions]", pointers(15), pointers(16),
              "R15: the board holds 16 REP_FUNC pointers, and R15 is one more");
  const auto chain = [](int count) {
    return numbered(count, "L{N}:\nJSR L{M}\nRTS\n") +
           fmt::format("L{}:\nCALL Pixel\nRTS\n[mains]\nDeep:\nJSR L0\nEND", count);
  };
  check_limit("[mains]", chain(14), chain(15), "Deep: Deep nests 16 subroutines, but the board holds 15");
  const auto calls = [](int count) { return numbered(count, "CALL Pixel repeat({M})\n"); };
  check_limit("CALL  Pixel repeat(Cols)", calls(990), calls(991),
              "Frame: the program needs 1025 words, but the board holds 1024");
  CHECK(join_words(warnings_of({{"2 us", "1 ms"}})) ==
        "StepP: this slice is 100000 ticks, but the board's 16 bits hold 65535 (655.35 us)");
  CHECK(import_camera({{"500ns", "519 ns"}}).ticks("Shift") == 451);
}

TEST_CASE("what the observatory's compiler passes over is a warning") {
  CHECK(warnings_of({{"S1=1", "S1=1, SHU=1"}}) ==
        Messages{"SHU: SHU is not in [clocks], so it drives nothing"});
  CHECK(warnings_of({{"= 0, 0", "= 0, 0, 1"}}) ==
        Messages{"100 ns = 0, 0, 1: this slice has 3 values for 2 clocks; the rest are ignored"});
  CHECK(warnings_of({{"ADC: 0", "ADC: 0\nTRG: 0"}}).at(0).starts_with("TRG: ADC and TRG are both bit 0"));
  CHECK(warnings_of({{"(@ReadCols)", "(@ReadRows)"}}) ==
        Messages{"ReadRows: ReadRows is a REP_SUBR, but on the board CALL reads a REP_FUNC"});

  const Imported held = import_camera({{"S1=1", "S1=1, P3=1"}});
  CHECK(held.messages == Messages{"P3: Shift names P3 again, so this one has no effect"});
  CHECK(held.has("P3, S1: high;"));
  const Imported twice = import_camera({{"clockperiod", "StepP: 1 us\nclockperiod"}});
  CHECK(twice.messages == Messages{"StepP: StepP is defined twice, and only this one counts"});
  CHECK(twice.ticks("Shift") == 250);
}

TEST_CASE("each fault is one error, at its place") {
  CHECK(error_of("2 us", "2.5 us") == ".: expected the end of the line, but found `.`");
  CHECK(error_of("ADC: 0", "ADC: 32") == "32: expected a bit from 0 to 31");
  CHECK(error_of("= 0, 0", "= 0, 2") == "2: expected 0 or 1, but found `2`");
  CHECK(error_of("= 0, 0", "= 0") == "100 ns = 0: this slice has 1 value for 2 clocks");
  CHECK(error_of("CALL  Shift", "CALL Shfit") == "Shfit: there is no function named Shfit");
  CHECK(error_of("CALL  Shift", "CALL 9") == "9: there is no function number 9");
  CHECK(error_of("CALL  Shift", "JSR Frame") == "JSR   Line  repeat(@ReadRows): Line ends up calling itself");
  CHECK(error_of("CALL  Shift", "JSR @Waiting") ==
        "Waiting: Waiting is a PTR_FUNC, but JSR needs a PTR_SUBR");
  CHECK(error_of("CALL  Shift", "IF 1 THEN") == "IF 1 THEN: this IF has no FI");
  CHECK(error_of("(@ReadRows)", "(infinity)") == "infinity: only a CALL can repeat for ever");
  CHECK(error_of("(Cols)", "(StepP)") == "StepP: expected a count, but this is a duration");
  CHECK(error_of("(Cols)", "(1 - Rows)") == "1 - Rows: this is -3, which cannot be a count");
  CHECK(error_of("(Rows + 1)", "Cols") == "Cols: Cols depends on itself");
  CHECK(error_of("repeat(Cols)\n        RTS", "") == "Frame: Frame has no RTS");
  CHECK(error_of("# A made-up", "clock 1 MHz;\n") == "clock 1 MHz;: expected a section such as [constants]");
}

TEST_CASE("a damaged file gives errors or a design that compiles") {
  const std::string whole = camera_file();
  std::mt19937 random(1);
  int designs = 0;
  int refusals = 0;
  for (int round = 0; round < 400; ++round) {
    std::string text = whole;
    text.replace(random() % whole.size(), random() % 12,
                 whole.substr(random() % whole.size(), random() % 12));
    CAPTURE(text);
    const Imported imported = import_text(text);
    if (imported.design) imported.compiled();
    if (text != whole) ++(imported.design ? designs : refusals);
  }
  CHECK(designs > 50);
  CHECK(refusals > 100);
}

TEST_CASE("includes merge by name, and the including file has the last word") {
  const Scratch folder;
  folder.must_run("mkdir library");
  folder.write("library/camera.seq", camera_file());
  folder.write("slow.seq", "[constants]\nStepP: 9 us\nRows: 1\n");
  folder.write("mine.seq", "[includes]\ncamera.seq\nold/place/slow.seq\n[constants]\nRows: 2\n");
  const Outcome lost = folder.run("phic import mine.seq -o mine.phi");
  CHECK(lost.status == 1);
  CHECK(lost.err.find("cannot find camera.seq") != std::string::npos);
  CHECK_FALSE(std::filesystem::exists(folder.path("mine.phi")));

  folder.must_run("phic import mine.seq -I library -o mine.phi && phic check mine.phi");
  CHECK(compile_clean(folder.read("mine.phi")).evaluate_block("Frame")->ticks == 4 * (1850 + 45) + 6 * 15);

  folder.write("slow.seq", "[includes]\nmine.seq\n");
  CHECK(folder.run("phic import mine.seq -I library -o -").err.find("includes itself") != std::string::npos);
  CHECK(folder.run("phic import nothing.seq -o -").status == 2);
}

}  // namespace
}  // namespace phic::test
