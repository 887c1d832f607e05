#include "dsl/importers/lsst/program.hpp"
#include "dsl/limits.hpp"

namespace phic::lsst {
namespace {

// Where a function takes one clock from, as the observatory's compiler decides it.
struct ClockSource {
  const Clock* clock = nullptr;
  std::optional<std::size_t> column;
  bool held_high = false;
};

ClockSource source_of(const Clock& clock, const Function& function) {
  ClockSource source{&clock};
  for (std::size_t column = 0; column < function.clocks.size(); ++column) {
    if (function.clocks[column].text == clock.name) source.column = column;
  }
  for (const Function::Held& held : function.held) {
    if (held.clock.text == clock.name) source = {&clock, std::nullopt, held.value};
  }
  return source;
}

void warn_of_ignored_clocks(const File& file, const Function& function, Diagnostics& diagnostics) {
  std::vector<Token> named = function.clocks;
  for (const Function::Held& held : function.held) named.push_back(held.clock);
  for (auto clock = named.begin(); clock != named.end(); ++clock) {
    const auto again = std::ranges::find(clock + 1, named.end(), clock->text, &Token::text);
    if (find_named(file.clocks, clock->text) == nullptr) {
      warn(diagnostics, clock->span, fmt::format("{} is not in [clocks], so it drives nothing", clock->text));
    } else if (again != named.end()) {
      warn(diagnostics, clock->span,
           fmt::format("{} names {} again, so this one has no effect", function.name, clock->text));
      diagnostics.back().related.push_back({again->span, "this one counts"});
    }
  }
}

Table::Row timed_row(const Slice& slice, const Rational& tick, Constants& constants) {
  const Value duration = constants.value(slice.duration);
  if (duration.amount < 0) throw DesignError(import_rule, slice.duration.span, "this duration is negative");
  const double tick_seconds = duration.is_time ? tick.to_double() : 1;
  if (duration.amount.to_double() / tick_seconds > static_cast<double>(limits::lsst_slice_ticks)) {
    throw DesignError(import_rule, slice.duration.span, "this duration is too long");
  }
  const Rational ticks = duration.is_time ? duration.amount / tick : duration.amount;
  return {&slice, static_cast<std::int64_t>(ticks.floor().numerator()), !duration.is_time, !ticks.is_whole()};
}

Outputs slice_outputs(const Slice& slice, const Function& function, const std::vector<ClockSource>& sources,
                      Diagnostics& diagnostics) {
  const std::string mismatch =
      fmt::format("this slice has {} for {}", count_of(std::ssize(slice.values), "value"),
                  count_of(std::ssize(function.clocks), "clock"));
  if (slice.values.size() > function.clocks.size()) {
    warn(diagnostics, slice.span, mismatch + "; the rest are ignored");
  }
  Outputs outputs = 0;
  for (const ClockSource& source : sources) {
    if (source.column && *source.column >= slice.values.size()) {
      throw DesignError(import_rule, slice.span, mismatch);
    }
    if (source.column ? slice.values[*source.column] : source.held_high) outputs |= 1U << source.clock->bit;
  }
  return outputs;
}

}  // namespace

Table resolve_table(const Program& program, const Function& function, Constants& constants,
                    Diagnostics& diagnostics) {
  warn_of_ignored_clocks(program.file, function, diagnostics);
  std::vector<ClockSource> sources;
  for (const Clock& clock : program.file.clocks) sources.push_back(source_of(clock, function));
  std::ranges::stable_sort(sources, {}, &ClockSource::column);

  Table table{&function};
  for (const ClockSource& source : sources) {
    if (source.column && std::ranges::count(table.columns, source.clock->bit) == 0) {
      table.columns.push_back(source.clock->bit);
    }
  }
  for (const Slice& slice : function.slices) {
    table.rows.push_back(timed_row(slice, program.tick, constants));
    table.rows.back().outputs = slice_outputs(slice, function, sources, diagnostics);
  }
  if (std::ranges::all_of(table.rows, [](const Table::Row& row) { return row.ticks == 0; })) {
    throw DesignError(import_rule, function.span,
                      fmt::format("{} has no slice that takes time", function.name));
  }
  return table;
}

}  // namespace phic::lsst
