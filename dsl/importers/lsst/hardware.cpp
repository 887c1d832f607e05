#include "dsl/importers/lsst/hardware.hpp"

#include <set>

namespace phic::lsst {
namespace {

constexpr std::int64_t most_slice_ticks = 65'535;
constexpr std::size_t most_slices = 16;
constexpr std::size_t most_functions = 16;
constexpr std::size_t most_pointers = 16;
constexpr std::size_t deepest_calls = 15;
constexpr std::size_t most_words = 1024;
constexpr const char* played_as_written = "the design plays what is written, but the board would not";

// The board adds a tick to the first slice and two to the last, and each must still count one itself.
std::int64_t fewest_ticks(std::size_t row, std::size_t rows) {
  if (row == 0) return 2;
  return row + 1 == rows ? 3 : 1;
}

void check_row(const Program& program, const Table& table, std::size_t index, Diagnostics& diagnostics) {
  const Table::Row& row = table.rows[index];
  const Span span = row.slice->duration.span;
  const auto as_time = [&](std::int64_t ticks) {
    return format_si(static_cast<double>(ticks) * program.tick.to_double(), "s", 9);
  };
  if (row.off_grid) {
    warn(diagnostics, span,
         fmt::format("this slice is not a whole number of {} ticks, and is cut to {}", as_time(1),
                     as_time(row.ticks)),
         "the design says so with floor()");
  }
  if (row.ticks > most_slice_ticks) {
    warn(diagnostics, span,
         fmt::format("this slice is {} ticks, but the board's 16 bits hold {} ({})", row.ticks,
                     most_slice_ticks, as_time(most_slice_ticks)),
         played_as_written);
  }
  if (const std::int64_t fewest = fewest_ticks(index, table.rows.size()); row.ticks < fewest) {
    warn(diagnostics, span,
         fmt::format("this slice is {}, but the board needs {} here", count_of(row.ticks, "tick"), fewest),
         played_as_written);
  }
}

void check_table(const Program& program, const Table& table, Diagnostics& diagnostics) {
  if (table.id == most_functions) {
    warn(diagnostics, table.function->span,
         fmt::format("{} is function {}, but the board holds only 0 to {}", table.function->name, table.id,
                     most_functions - 1),
         played_as_written);
  }
  if (table.rows.size() > most_slices) {
    warn(diagnostics, table.rows[most_slices].slice->span,
         fmt::format("{} has {} slices, but the board holds {}", table.function->name, table.rows.size(),
                     most_slices),
         played_as_written);
  }
  Diagnostics of_rows;
  for (std::size_t row = 0; row < table.rows.size(); ++row) check_row(program, table, row, of_rows);
  // One constant often sets several slices.
  const auto known = std::ssize(diagnostics);
  for (const Diagnostic& each : of_rows) {
    const auto same =
        std::ranges::find(diagnostics.begin() + known, diagnostics.end(), each.message, &Diagnostic::message);
    if (same == diagnostics.end()) {
      diagnostics.push_back(each);
    } else {
      same->related.push_back({each.span, "so is this one"});
    }
  }
}

void check_count(std::int64_t times, std::int64_t most, Span span, Diagnostics& diagnostics) {
  if (times <= most) return;
  warn(diagnostics, span, fmt::format("this count is {}, but the board holds at most {}", times, most),
       played_as_written);
}

void check_pointers(const Program& program, Diagnostics& diagnostics) {
  std::map<Pointer::Kind, std::size_t> seen;
  for (const Pointer& pointer : program.file.pointers) {
    if (seen[pointer.kind]++ == most_pointers) {
      warn(diagnostics, pointer.span,
           fmt::format("the board holds {} {} pointers, and {} is one more", most_pointers, pointer.keyword(),
                       pointer.name),
           played_as_written);
    }
    if (pointer.is_count()) {
      check_count(program.counts.at(&pointer), largest_count(pointer), pointer.value.span, diagnostics);
    }
  }
}

void check_calls(const Body& body, Diagnostics& diagnostics) {
  std::set<const Instruction*> checked;
  for (const Call& call : body.calls) {
    const std::optional<Operand>& count = call.instruction->count;
    if (!count || checked.contains(call.instruction)) continue;
    const std::size_t known = diagnostics.size();
    const bool is_function = call.callee.is_function;
    if (call.count_pointer == nullptr) {
      check_count(call.times, is_function ? most_calls : most_jumps, count->expression.span, diagnostics);
    } else if (is_function != (call.count_pointer->kind == Pointer::Kind::call_count)) {
      warn(diagnostics, count->expression.span,
           fmt::format("{} is a {}, but on the board {}", call.count_pointer->name,
                       call.count_pointer->keyword(),
                       is_function ? "CALL reads a REP_FUNC" : "JSR reads a REP_SUBR"),
           played_as_written);
    }
    if (diagnostics.size() > known) checked.insert(call.instruction);
  }
}

void check_nesting(const Program& program, Diagnostics& diagnostics) {
  std::vector<std::size_t> depths(program.subroutines.size());
  const auto depth_of = [&](const Body& body) {
    std::size_t depth = 0;
    for (const Call& call : body.calls) {
      if (!call.callee.is_function) depth = std::max(depth, depths[call.callee.index] + 1);
    }
    return depth;
  };
  for (const std::size_t index : program.callees_first) depths[index] = depth_of(program.subroutines[index]);
  for (const Body& main : program.mains) {
    if (depth_of(main) <= deepest_calls) continue;
    warn(diagnostics, main.routine->span,
         fmt::format("{} nests {} subroutines, but the board holds {}", main.routine->name, depth_of(main),
                     deepest_calls),
         played_as_written);
  }
}

}  // namespace

void check_hardware(const Program& program, Diagnostics& diagnostics) {
  check_pointers(program, diagnostics);
  if (!program.tables.empty() && std::ranges::count(program.tables, std::size_t{0}, &Table::id) == 0) {
    warn(diagnostics, program.tables.front().function->span,
         "there is no function Default to give the idle levels, so every line idles low");
  }
  for (const Table& table : program.tables) check_table(program, table, diagnostics);
  for (const Body& body : program.subroutines) check_calls(body, diagnostics);
  for (const Body& body : program.mains) check_calls(body, diagnostics);
  check_nesting(program, diagnostics);
  if (program.words > most_words) {
    const Body& last = program.subroutines.empty() ? program.mains.back() : program.subroutines.back();
    warn(diagnostics, last.routine->span,
         fmt::format("the program needs {} words, but the board holds {}", program.words, most_words),
         played_as_written);
  }
}

}  // namespace phic::lsst
