#include "backends/fpga/tables/flat.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/fpga/tables/listing.hpp"
#include "backends/limits.hpp"
#include "compiler/design/block_plays.hpp"
#include "compiler/program/verify.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::fpga::tables {
namespace {

struct FlatRun {
  Word word = 0;
  std::uint64_t ticks = 0;
};

[[noreturn]] void refuse_flat_size(const Design& design, FlatRows rows) {
  throw DesignError("too-large", design.modes.front().span,
                    fmt::format("the flat table needs more than {} rows", limits::flat_rows),
                    rows == FlatRows::per_tick ? "add --run-length, name a shorter block, or leave out --flat"
                                               : "name a shorter block, or leave out --flat");
}

std::vector<FlatRun> flat_runs(const Design& design, const Node* node, Levels entry, FlatRows rows,
                               std::optional<std::size_t> depth) {
  if (rows == FlatRows::per_tick) {
    const auto ticks = static_cast<std::size_t>(node->ticks);
    require_depth(ticks, depth, design.modes.front().span, "--run-length takes fewer rows");
    if (ticks > limits::flat_rows) refuse_flat_size(design, rows);
  }
  std::vector<FlatRun> runs;
  // Each run lasts to the end until the next one cuts it short.
  for_each_change(node, entry, 0, node->ticks, [&](Ticks tick, Levels levels) {
    const auto rest = static_cast<std::uint64_t>(node->ticks - tick);
    if (runs.size() == limits::flat_rows) refuse_flat_size(design, rows);
    if (!runs.empty()) runs.back().ticks -= rest;
    runs.push_back({design.word(levels), rest});
    return true;
  });
  return runs;
}

std::string flat_listing(const Design& design, const Memory& memory, Field hold) {
  std::string text = fmt::format("A flat table: {}, table format {}.\n\n{:>8}  meaning\n",
                                 memory_size_text(memory), table_format, "bits");
  for (const Line& line : design.lines) text += fmt::format("{:>8}  {}\n", line.bit, line.name);
  if (hold.bits == 0) return text + "\nEach row lasts one tick.\n";
  return text + fmt::format("{:>8}  hold: the ticks that the row lasts, less one\n", field_bits_text(hold));
}

std::vector<std::string> flat_notes(const Design& design, const Node* block, const Node* bound,
                                    Levels entry) {
  std::vector<std::string> notes;
  if (block->run_time) notes.emplace_back("inputs are at their defaults, and each `repeat until` plays once");
  if (design.startup->ticks > 0 && block != design.startup)
    notes.emplace_back("it begins at the levels that the start-up block leaves");
  const program::Fingerprint fingerprint =
      program::fingerprint_waveform(design, bound, design.default_binding());
  const Word first = design.word(entry);
  if (!fingerprint.plays_alike_from(first, fingerprint.after(first))) {
    notes.emplace_back("it holds the first pass; a second one would begin at other levels, and differ");
  }
  return notes;
}

}  // namespace

FlatTable flat_table(const Design& design, const Node* block, FlatRows rows, const TableOptions& options) {
  Graph graph;
  const Node* node = bind_counts(graph, block, design.default_binding());
  if (node->ticks == 0 || design.lines.empty()) {
    throw DesignError("target", design.modes.front().span, "the flat table would be empty");
  }
  // Not block_entry(): the table is played alone, so a pin that another lane has raised must not stay raised.
  const Levels entry = block == design.startup ? design.idle() : levels_after_startup(design);
  const std::vector<FlatRun> runs = flat_runs(design, node, entry, rows, options.depth);

  const unsigned fitted_bits = std::max(1U, bits_for(std::ranges::max(runs, {}, &FlatRun::ticks).ticks - 1));
  const Field word{0, design.word_bits()};
  const Field hold{word.end(), rows == FlatRows::per_tick ? 0 : options.hold_bits.value_or(fitted_bits)};
  const std::uint64_t longest = std::uint64_t{1} << hold.bits;
  std::size_t depth = 0;
  for (const FlatRun& run : runs) depth += (run.ticks - 1) / longest + 1;
  require_depth(depth, options.depth, design.modes.front().span, "without --flat, loops take fewer rows");
  if (depth > limits::flat_rows) refuse_flat_size(design, rows);

  Memory memory(hold.end(), depth);
  std::size_t row = 0;
  for (const FlatRun& run : runs) {
    for (std::uint64_t left = run.ticks; left > 0; left -= std::min(left, longest), ++row) {
      memory.put(row, word, run.word);
      memory.put(row, hold, std::min(left, longest) - 1);
    }
  }
  std::string listing = flat_listing(design, memory, hold);
  return {std::move(memory), std::move(listing), flat_notes(design, block, node, entry)};
}

}  // namespace phic::fpga::tables
