#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "backends/mcu/c/rows.hpp"
#include "backends/mcu/c_text.hpp"
#include "compiler/program/lines.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu::c {
namespace {

bool wants_bsrr(const BuildRequest& request) {
  const auto given = request.flags.find("--words");
  if (given == request.flags.end() || given->second == "port") return false;
  if (given->second != "bsrr")
    throw UsageError(fmt::format("--words takes port or bsrr, not '{}'", given->second));
  for (const Line& line : request.design.lines) {
    if (line.bit < 16) continue;
    throw DesignError(
        "target", line.span,
        fmt::format("{} is bit {}, but a BSRR word sets and resets bits 0 to 15", line.name, line.bit),
        "give every line a bit below 16 in `wiring`, or use --words port");
  }
  return true;
}

bool has_sources(const Design& design) { return !design.inputs.empty() || !design.triggers.empty(); }

bool has_keeps(const CTables& tables) {
  return std::ranges::any_of(tables.states, [](const program::State& state) { return state.keep != 0; });
}

std::size_t most_index(const Design& design, const CTables& tables) {
  return std::max({tables.rows.size(), design.modes.size(), design.inputs.size(), design.triggers.size()});
}

std::string c_header_text(const Design& design, const CTables& tables, bool bsrr) {
  const Word lines = program::all_lines(design);
  const Word idle = design.word(design.idle());
  std::string text = design_macros(design);
  text += fmt::format("\n#define @@_BSRR {:d} /* whether words are for a set/reset register */\n", bsrr);
  text += fmt::format("#define @@_IDLE {} /* the word to hold before the first tick */\n",
                      hex_literal(bsrr ? idle | (idle ^ lines) << 16 : idle));
  text += fmt::format("typedef {} @_word;\n", bsrr ? "uint32_t" : unsigned_type(lines));
  text += fmt::format("\n#define @@_DEPTH {}\ntypedef {} @_lines;\n", tables.depth, unsigned_type(lines));
  return text + fmt::format("typedef {} @_index;\ntypedef {} @_count;\n",
                            unsigned_type(most_index(design, tables)), unsigned_type(tables.most_count));
}

std::string c_rows_text(const Design& design, const CTables& tables) {
  constexpr std::array kinds{"STATE", "END", "REPEAT", "MORE", "FEWER", "UNTIL"};
  std::string text = "static const @_row @_rows[] @@_FLASH = {\n";
  for (std::size_t index = 0; index < tables.rows.size(); ++index) {
    const CRow& row = tables.rows[index];
    if (index == 0 || tables.rows[index - 1].kind == CRow::Kind::end) {
      text += fmt::format("    /* row {}{}{} */\n", index, row.label.empty() ? "" : ": ",
                          comment_safe(row.label));
    }
    text +=
        fmt::format("    {{{}, {}, {}@@_{}}},\n", unsigned_literal(row.amount), unsigned_literal(row.link),
                    has_sources(design) ? unsigned_literal(row.source) + ", " : "",
                    kinds.at(static_cast<std::size_t>(row.kind)));
  }
  return text + "};\n";
}

std::string c_states_text(const CTables& tables) {
  std::vector<std::string> words;
  std::vector<std::string> keeps;
  for (const program::State& state : tables.states) {
    words.push_back(hex_literal(state.word));
    keeps.push_back(hex_literal(state.keep));
  }
  const std::string text = c_array("static const @_lines @_states[] @@_FLASH", words);
  if (!has_keeps(tables)) return text;
  return text + "/* The lines that each state leaves as they were. */\n" +
         c_array("static const @_lines @_keeps[] @@_FLASH", keeps);
}

std::string c_inputs_text(const Design& design) {
  if (design.inputs.empty()) return {};
  std::vector<std::string> initial;
  for (const Input& input : design.inputs) {
    initial.push_back(unsigned_literal(static_cast<std::uint64_t>(input.initial - input.least)));
  }
  return input_range_tables(design, " @@_FLASH") +
         c_array("static const @_count @_initial[] @@_FLASH", initial);
}

std::string c_tables_text(const Design& design, const CTables& tables) {
  std::vector<std::string> modes;
  for (const std::size_t row : tables.modes) modes.push_back(unsigned_literal(row));
  return fmt::format("#define @@_STARTUP {}U\n#define @@_KEEPS {:d}\n", tables.startup, has_keeps(tables)) +
         c_rows_text(design, tables) + c_array("static const @_index @_first_rows[] @@_FLASH", modes) +
         c_states_text(tables) + c_inputs_text(design);
}

BuildResult build_c(const BuildRequest& request) {
  const Design& design = request.design;
  const bool bsrr = wants_bsrr(request);
  const CTables tables = pack_c_tables(design, program::lower(design));
  return {
      .files = {instantiate_runtime(request, "mcu/c/runtime/tg.h", c_header_text(design, tables, bsrr)),
                instantiate_runtime(request, "mcu/c/runtime/tg.c", c_tables_text(design, tables))},
      .summary = {fmt::format("{} and {}; a word has {} bits", count_of(std::ssize(tables.rows), "row"),
                              count_of(std::ssize(tables.states), "state"),
                              bsrr ? 32 : 8 * unsigned_bytes(program::all_lines(design)))},
  };
}

}  // namespace

Target c_target() {
  return {
      .name = "c",
      .description = "Tables and a player in C99, for DMA or a timer interrupt",
      .flags = {{"--words", "port|bsrr",
                 "Words for a port's data register, or for an STM32's set/reset register"}},
      .build = build_c,
  };
}

}  // namespace phic::mcu::c
