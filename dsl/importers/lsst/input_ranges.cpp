#include "dsl/importers/lsst/input_ranges.hpp"

#include "dsl/importers/lsst/hardware.hpp"
#include "dsl/limits.hpp"

namespace phic::lsst {
namespace {

// The lengths of routines in ticks, for one value of each pointer.
class Lengths {
 public:
  Lengths(const Program& program, std::function<std::int64_t(const Pointer*)> value_of)
      : program_(program), value_of_(std::move(value_of)), subroutines_(program.subroutines.size()) {
    for (const std::size_t index : program.callees_first)
      subroutines_[index] = of(program.subroutines[index]);
  }

  double of(const Body& body) const {
    double ticks = 0;
    for (const Call& call : body.calls) ticks += of(call);
    return std::min(ticks, 2 * limits::lsst_main_ticks);
  }

  double of(const Call& call) const {
    const auto times =
        static_cast<double>(call.count_pointer != nullptr ? value_of_(call.count_pointer) : call.times);
    if (!call.callee.is_function) return times * subroutines_[call.callee.index];
    double ticks = 0;
    for (const Table::Row& row : program_.tables[call.callee.index].rows)
      ticks += static_cast<double>(row.ticks);
    return times * ticks;
  }

 private:
  const Program& program_;
  std::function<std::int64_t(const Pointer*)> value_of_;
  std::vector<double> subroutines_;
};

// The first main that is too long with every input at its most, or null.
const Body* overlong_main(const Program& program, const InputRanges& ranges) {
  const Lengths longest(program, [&](const Pointer* pointer) { return ranges.of.at(pointer).most; });
  const auto found = std::ranges::find_if(
      program.mains, [&](const Body& main) { return longest.of(main) > limits::lsst_main_ticks; });
  return found == program.mains.end() ? nullptr : &*found;
}

std::set<const Pointer*> counts_read_by(const Program& program, const Body& main) {
  std::set<const Pointer*> pointers;
  std::set<const Body*> seen;
  for (std::vector<const Body*> left{&main}; !left.empty();) {
    const Body* body = left.back();
    left.pop_back();
    if (!seen.insert(body).second) continue;
    for (const Call& call : body->calls) {
      if (call.count_pointer != nullptr) pointers.insert(call.count_pointer);
      if (!call.callee.is_function) left.push_back(&program.subroutines[call.callee.index]);
    }
  }
  return pointers;
}

// Halves the widest ranges that the main reads. False if they are all down to their defaults.
bool narrow_ranges(const Program& program, const Body& main, InputRanges& ranges) {
  const std::set<const Pointer*> pointers = counts_read_by(program, main);
  std::int64_t widest = 0;
  for (const Pointer* pointer : pointers) {
    const std::int64_t most = ranges.of[pointer].most;
    if (most > program.counts.at(pointer)) widest = std::max(widest, most);
  }
  for (const Pointer* pointer : pointers) {
    std::int64_t& most = ranges.of[pointer].most;
    if (most == widest) most = std::max(most / 2, program.counts.at(pointer));
  }
  return widest > 0;
}

void choose_most(const Program& program, InputRanges& ranges, Diagnostics& diagnostics) {
  for (const auto& [pointer, initial] : program.counts) {
    ranges.of[pointer].most = std::max(initial, largest_count(*pointer));
  }
  while (const Body* main = overlong_main(program, ranges)) {
    if (narrow_ranges(program, *main, ranges)) continue;
    diagnostics.push_back(
        {.rule = import_rule,
         .message = fmt::format("{} plays for too many ticks to count", main->routine->name),
         .span = main->routine->span});
    return;
  }
}

// Follows the first call that takes time at the defaults, and keeps each count on the way above 0.
void keep_from_emptying(const Program& program, const Body& main, const Lengths& defaults,
                        InputRanges& ranges) {
  for (const Body* body = &main; body != nullptr;) {
    const Call& call =
        *std::ranges::find_if(body->calls, [&](const Call& each) { return defaults.of(each) > 0; });
    if (call.count_pointer != nullptr) {
      ranges.of[call.count_pointer].least = 1;
      ranges.of[call.count_pointer].emptied = main.routine;
    }
    body = call.callee.is_function ? nullptr : &program.subroutines[call.callee.index];
  }
}

}  // namespace

InputRanges choose_input_ranges(const Program& program, Diagnostics& diagnostics) {
  InputRanges ranges;
  choose_most(program, ranges, diagnostics);
  const Lengths defaults(program, [&](const Pointer* pointer) { return program.counts.at(pointer); });
  for (const Body& main : program.mains) {
    const Lengths shortest(program, [&](const Pointer* pointer) { return ranges.of.at(pointer).least; });
    if (shortest.of(main) > 0) continue;
    if (defaults.of(main) > 0) {
      keep_from_emptying(program, main, defaults, ranges);
    } else {
      ranges.empty_mains.insert(main.routine);
      warn(diagnostics, main.routine->span,
           fmt::format("{} plays nothing, and a mode must take time, so it ends with a hold of one tick",
                       main.routine->name));
    }
  }
  return ranges;
}

}  // namespace phic::lsst
