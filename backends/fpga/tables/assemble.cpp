#include "backends/fpga/tables/assemble.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "backends/fpga/tables/replay.hpp"
#include "backends/fpga/tables/subroutines.hpp"
#include "backends/limits.hpp"
#include "compiler/program/lines.hpp"
#include "dsl/wording.hpp"

namespace phic::fpga::tables {
namespace {

constexpr unsigned usual_field_bits = 16;           // wider counters would slow the clock
constexpr std::size_t rows_not_worth_a_call = 128;  // calls cost logic, and this much fits any block RAM
constexpr std::int64_t fastest_clock_with_spare_exit = 60'000'000;  // Hz
constexpr std::size_t no_calls = SIZE_MAX;

std::optional<std::int64_t> table_flag(const BuildRequest& request, const std::string& flag,
                                       std::int64_t least, std::int64_t most) {
  const auto found = request.flags.find(flag);
  return found == request.flags.end() ? std::nullopt
                                      : std::optional(whole_flag(flag, found->second, least, most));
}

// `repeat n + 3` becomes `repeat n` and `repeat 3`, so that the logic depends only on the input's range.
program::Program with_offsets_in_rows(const Design& design, const program::Program& program) {
  return program::rewrite_program(
      program, [&](program::ProgramBuilder&, program::Ops& ops, const program::Op& op, const program::Op&) {
        ops.push_back(op);
        if (op.count.kind != Count::Kind::input) return;
        const std::int64_t always = program::fewest_passes(design, op.count);
        ops.back().count.offset -= always;
        if (always > 0) ops.push_back(program::repeat_op(op.routine, always));
      });
}

Layout with_room_to_spare(const Design& design, const Table& table, std::optional<std::size_t> depth) {
  // A spare exit lengthens the longest path, so only a slow clock gets one.
  const unsigned spare_exits = design.tick * fastest_clock_with_spare_exit >= 1 ? 1 : 0;
  const std::size_t rows = depth.value_or(std::max<std::size_t>(256, table.rows.size() * 3 / 2));
  Layout layout = tightest_layout(table);
  layout.writable = true;
  layout.address_bits = std::clamp(bits_for(rows - 1), 1U, most_address_bits);
  layout.hold_bits = layout.count_bits = usual_field_bits;
  layout.loop_counters += 2;
  layout.exits = std::clamp<unsigned>(layout.exits + spare_exits, 1, most_exits);
  layout.end_exits |= spare_exits;
  layout.keep_lines = program::all_lines(design);
  layout.count_fields = std::max(layout.count_fields + spare_exits, 1U);
  while (!counts_fit(table, layout.count_fields)) ++layout.count_fields;
  return layout;
}

Layout fitted_layout(const Design& design, const Table& table, const TableOptions& options) {
  Layout layout =
      options.writable ? with_room_to_spare(design, table, options.depth) : tightest_layout(table);
  layout.hold_bits = options.hold_bits.value_or(layout.hold_bits);
  layout.count_bits = options.count_bits.value_or(layout.count_bits);
  return layout;
}

[[noreturn]] void refuse_layout(const Design& design, const LayoutFile& file, const std::string& reason,
                                const std::string& help) {
  throw DesignError("target", design.modes.front().span,
                    fmt::format("the sequencer of {} cannot play this design: {}", file.path, reason), help);
}

void require_same_wiring(const Design& design, const Table& table, const LayoutFile& file) {
  const std::vector<std::string> needed = wiring_lines(design, table.wiring);
  if (needed == file.wiring) return;
  const auto [need, have] = std::ranges::mismatch(needed, file.wiring);
  refuse_layout(design, file,
                fmt::format("it has {} where the design needs {}",
                            have == file.wiring.end() ? "nothing" : "`" + *have + "`",
                            need == needed.end() ? "nothing" : "`" + *need + "`"),
                "this is logic, not timing: build a new sequencer, without --layout");
}

void require_room(const Design& design, const Table& table, const LayoutFile& file) {
  Layout needed = tightest_layout(table);
  const bool fields_fit = counts_fit(table, file.layout.count_fields);
  needed.count_fields = fields_fit ? 0 : std::max(needed.count_fields, file.layout.count_fields + 1);
  std::vector<std::string> shortfalls;
  for (const LayoutSize& size : layout_sizes()) {
    if (needed.*size.member <= file.layout.*size.member) continue;
    shortfalls.push_back(
        fmt::format("{} {} (it has {})", size.name, needed.*size.member, file.layout.*size.member));
  }
  if ((needed.keep_lines & ~file.layout.keep_lines) != 0 ||
      (file.layout.keep_lines & ~program::all_lines(design)) != 0) {
    shortfalls.push_back(
        fmt::format("keep_lines 0x{:X} (it has 0x{:X})", needed.keep_lines, file.layout.keep_lines));
  }
  if (shortfalls.empty()) return;
  refuse_layout(design, file, "it needs " + join_words(shortfalls),
                "put these figures in the file, and build the sequencer again with --layout");
}

program::Program program_to_fit(const Design& design, const TableOptions& options, program::Prefer prefer) {
  program::Program program = program::lower(design, prefer);
  if (options.writable) program = with_offsets_in_rows(design, program);
  return program::split_to_fit(program, Ticks{1} << options.hold_bits.value_or(usual_field_bits),
                               (std::int64_t{1} << options.count_bits.value_or(usual_field_bits)) - 1);
}

// Tries ways of sharing rows, and keeps the smallest table that fits the options.
class TableSearch {
 public:
  TableSearch(const Design& design, const TableOptions& options) : design_(design), options_(options) {}

  AssembledTable run() && {
    for (const program::Prefer prefer : {program::Prefer::whole_words, program::Prefer::fewer_ops}) {
      const program::Program program = program_to_fit(design_, options_, prefer);
      if (rows_without_calls(program) >> most_address_bits == 0) attempt(program, {.least_rows = no_calls});
      if (best_ && best_->table.rows.size() <= rows_not_worth_a_call) break;
      for (const std::size_t least_rows : {48U, 24U, 12U}) {
        for (std::size_t tail = 1; tail <= limits::call_tail_rows && attempt(program, {least_rows, tail});)
          ++tail;
      }
    }
    if (best_) return std::move(*best_);
    if (!refusal_.span) refusal_.span = design_.modes.front().span;
    throw DesignError(refusal_);
  }

 private:
  // Returns whether a longer tail could make the sequencer faster.
  bool attempt(const program::Program& program, CallStyle style) {
    std::optional<Table> table;
    try {
      table = make_table(design_, program, style);
      consider(*table);
    } catch (const DesignError& error) {
      const std::size_t rows = table ? table->rows.size() : SIZE_MAX;
      if (rows <= refused_rows_) refusal_ = error.diagnostic;
      refused_rows_ = std::min(refused_rows_, rows);
    }
    const Layout layout = table ? tightest_layout(*table) : Layout{};
    return layout.exits + layout.end_exits > 1;
  }

  void consider(const Table& table) {
    require_depth(
        table.rows.size(), options_.depth, design_.modes.front().span,
        "each mode and each different kind of line takes rows, and so does splitting a hold or a count");
    if (options_.layout) {
      require_same_wiring(design_, table, *options_.layout);
      require_room(design_, table, *options_.layout);
    }
    const Layout layout = options_.layout ? options_.layout->layout : fitted_layout(design_, table, options_);
    // Speed is worth a tenth more memory.
    const std::size_t cost =
        table.rows.size() * RowFields(design_, layout, table.wiring).width * (10 + layout.end_exits);
    if (cost >= best_cost_) return;
    best_cost_ = cost;
    best_ = {table, layout, encode_rows(design_, layout, table)};
  }

  const Design& design_;
  const TableOptions& options_;
  std::optional<AssembledTable> best_;
  std::size_t best_cost_ = SIZE_MAX;
  Diagnostic refusal_;  // of the table with the fewest rows
  std::size_t refused_rows_ = SIZE_MAX;
};

}  // namespace

std::vector<TargetFlag> table_flags() {
  return {{"--depth", "ROWS", "Refuse a table of more rows; with --writable, the size of the RAM"},
          {"--hold-bits", "BITS", "Width of the field that times a row; longer holds are split"},
          {"--count-bits", "BITS", "Width of the field that counts a loop; larger counts are split"},
          {"--writable", "", "The table is a RAM with a write port, and has room for other timing"},
          {"--layout", "FILE", "Fit the sequencer that an earlier build's .layout file describes"}};
}

TableOptions table_options(const BuildRequest& request) {
  TableOptions options{.writable = request.flags.contains("--writable")};
  if (const auto depth = table_flag(request, "--depth", 1, INT64_MAX)) options.depth = *depth;
  if (const auto bits = table_flag(request, "--hold-bits", 1, 48)) options.hold_bits = *bits;
  if (const auto bits = table_flag(request, "--count-bits", 2, 48)) options.count_bits = *bits;
  if (!request.flags.contains("--layout")) return options;
  if (options.hold_bits || options.count_bits) {
    throw UsageError(
        "--layout fixes the widths of the fields, so it cannot go with --hold-bits or --count-bits");
  }
  const LayoutFile file = read_layout_file(request.flags.at("--layout"));
  if (options.writable && !file.layout.writable) {
    throw UsageError(
        fmt::format("{} was written without --writable, so it cannot go with --writable", file.path));
  }
  return {file.layout.writable, options.depth, file.layout.hold_bits, file.layout.count_bits, file};
}

void require_depth(std::size_t rows, std::optional<std::size_t> depth, Span span, const std::string& help) {
  if (!depth || rows <= *depth) return;
  throw DesignError("target", span,
                    fmt::format("the table needs {} rows, but --depth allows {}", rows, *depth), help);
}

AssembledTable assemble_table(const Design& design, const TableOptions& options) {
  if (design.lines.empty()) {
    throw DesignError("target", design.modes.front().span, "the design has no logic line to put in a table",
                      "declare a `signal`, or `drive` a pin");
  }
  AssembledTable assembled = TableSearch(design, options).run();
  const Wiring& wiring = assembled.table.wiring;
  verify_table(design, {decode_rows(design, assembled.layout, wiring, assembled.memory), wiring});
  return assembled;
}

}  // namespace phic::fpga::tables
