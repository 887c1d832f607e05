#include <doctest/doctest.h>

#include "backends/fpga/tables/assemble.hpp"
#include "backends/fpga/tables/replay.hpp"
#include "tests/support/crowded_design.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

std::string refusal_of(const std::string& text, const fpga::tables::TableOptions& options = {}) {
  try {
    fpga::tables::assemble_table(*compile_clean(text).design(), options);
  } catch (const DesignError& error) {
    CHECK(error.diagnostic.span);
    return error.diagnostic.rule.name() + ": " + error.what();
  }
  return "";
}

const std::string pulse_design =
    "clock 1 MHz; signal A, B; input n in 0..3 = 1; chart a for 2 tick { A: high, low at 1 tick; }"
    "chart b for 2 tick { B: high, low at 1 tick; }";

fpga::tables::LayoutFile layout_of(const std::string& text, const fpga::tables::TableOptions& options) {
  const elaborate::Compilation compilation = compile_clean(text);
  const fpga::tables::AssembledTable assembled = fpga::tables::assemble_table(*compilation.design(), options);
  const Scratch scratch;
  scratch.write("old.layout",
                fpga::tables::layout_text(*compilation.design(), assembled.layout, assembled.table.wiring));
  fpga::tables::LayoutFile file = fpga::tables::read_layout_file(scratch.path("old.layout"));
  file.path = "old.layout";
  return file;
}

}  // namespace

TEST_CASE("rows equal the waveform, whichever routines become calls") {
  for (std::uint64_t seed = 100; seed < 160; ++seed) {
    const std::string text = crowded_design(seed);
    INFO(text);
    const elaborate::Compilation compilation = compile_clean(text);
    const Design& design = *compilation.design();
    const program::Program program =
        program::lower(design, seed % 2 == 0 ? program::Prefer::whole_words : program::Prefer::fewer_ops);
    for (const std::size_t call_size : {2U, 1000U}) {
      CHECK_NOTHROW(fpga::tables::verify_table(
          design, fpga::tables::make_table(design, program, {call_size, 1 + seed % 3})));
    }
    CHECK_NOTHROW(fpga::tables::assemble_table(design, {.writable = true, .hold_bits = 1, .count_bits = 2}));
  }
}

TEST_CASE("the ICX424AL's table takes at most 1 KiB, and no flipped bit changes what it plays unnoticed") {
  const elaborate::Compilation compilation = compile_clean(read_file(source_path("tests/data/icx424.phi")));
  const Design& design = *compilation.design();
  const auto [table, layout, memory] = fpga::tables::assemble_table(design, {});
  CHECK(memory.bytes().size() <= 1024);
  CHECK_NOTHROW(fpga::tables::verify_table(
      design, {fpga::tables::decode_rows(design, layout, table.wiring, memory), table.wiring}));
  const fpga::tables::RowFields fields(design, layout, table.wiring);
  for (std::size_t row = 0; row < memory.depth(); ++row) {
    std::vector<fpga::tables::Field> used{fields.word, fields.hold};
    if (!table.rows[row].ends) used.push_back(fields.next);
    if (!table.rows[row].counts.empty()) used.push_back(fields.counts.at(0));
    for (const fpga::tables::Field field : used) {
      const fpga::tables::Field bit = fpga::tables::bit_of(field, row % field.bits);
      fpga::tables::Memory damaged(memory.width(), memory.depth());
      for (std::size_t each = 0; each < memory.depth(); ++each) {
        for (const fpga::tables::NamedField& named : fields.all) {
          const bool here = each == row && named.field.at == field.at;
          damaged.put(each, named.field,
                      memory.get(each, named.field) ^ (here ? 1U << (bit.at - field.at) : 0U));
        }
      }
      INFO("row ", row, ", bit ", bit.at);
      CHECK_THROWS_AS(
          fpga::tables::verify_table(
              design, {fpga::tables::decode_rows(design, layout, table.wiring, damaged), table.wiring}),
          std::logic_error);
    }
  }
}

TEST_CASE("a table may fill --depth, but not pass it") {
  const std::string text = pulse_design + "mode m { a; b; }";
  CHECK(refusal_of(text, {.depth = 5}).empty());
  CHECK(refusal_of(text, {.depth = 4}) == "target: the table needs 5 rows, but --depth allows 4");
}

TEST_CASE("the longest holds and counts are split into a few rows") {
  const elaborate::Compilation compilation =
      compile_clean(pulse_design + "mode m { hold 4e18 tick + 1 tick; repeat 2e18 { a; } }");
  const fpga::tables::AssembledTable assembled = fpga::tables::assemble_table(*compilation.design(), {});
  CHECK(assembled.layout.hold_bits == 16);
  CHECK(assembled.layout.count_bits == 16);
  CHECK(assembled.table.rows.size() < 40);
}

TEST_CASE("64 loops may be skipped at once, but not 65") {
  const auto design_with = [](int loops) {
    std::string inputs;
    std::string body;
    for (int index = 0; index < loops; ++index) {
      const std::string name = "n" + std::to_string(index / 2);
      if (index % 2 == 0) inputs += "input " + name + " in 0..2 = 0;";
      body += (index % 2 == 0 ? "repeat " : "repeat 2 - ") + name + " { a; }";
    }
    return pulse_design + inputs + "mode m { b; " + body + " b; }";
  };
  CHECK(refusal_of(design_with(64)).empty());
  CHECK(refusal_of(design_with(65)) ==
        "too-large: more than 64 loops can end or be skipped between two ticks");
}

TEST_CASE("a writable sequencer has a spare exit up to 60 MHz") {
  const std::string text = pulse_design + "mode m { repeat 5 { a; } }";
  CHECK(layout_of(replaced(text, "1 MHz", "60 MHz"), {.writable = true}).layout.exits == 2);
  CHECK(layout_of(replaced(text, "1 MHz", "61 MHz"), {.writable = true}).layout.exits == 1);
}

TEST_CASE("a later design fits a sequencer's layout, or is told why not") {
  const fpga::tables::LayoutFile file =
      layout_of(pulse_design + "mode m { b; repeat n { a; } }", {.writable = true});
  const fpga::tables::TableOptions options{true, std::nullopt, file.layout.hold_bits, file.layout.count_bits,
                                           file};
  const std::string refused = "target: the sequencer of old.layout cannot play this design: ";
  CHECK(refusal_of(pulse_design + "mode m { hold 1 s; repeat 9 { b; a; } repeat n + 7 { a; } }", options)
            .empty());
  CHECK(refusal_of(pulse_design + "mode m { b; repeat 3 - n { a; } }", options) ==
        refused + "it has `input0 counts n` where the design needs `input0 counts 3 - n`");
  CHECK(
      refusal_of(pulse_design + "mode m { b; repeat n { repeat 2 { repeat 3 { repeat 9 { a; } b; } a; } } }",
                 options) == refused + "it needs loop_counters 3 (it has 2)");
}

}  // namespace phic::test
