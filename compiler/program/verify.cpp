#include "compiler/program/verify.hpp"

#include <map>
#include <stdexcept>
#include <string>

#include "compiler/inputs/test_points.hpp"
#include "compiler/program/lines.hpp"
#include "compiler/waveform/fold.hpp"

namespace phic::program {
namespace {

// Hashes what has no run-time count once for all bindings.
class WaveformHasher {
 public:
  WaveformHasher(const Design& design, std::int64_t cycles_per_tick)
      : fixed_([&design, cycles_per_tick](const Node* node, const std::vector<Fingerprint>& children) {
          if (node->kind != Node::Kind::step) return joined(children, node->passes());
          State state = state_of_step(design, node);
          if (state.ticks > INT64_MAX / cycles_per_tick) return Fingerprint(state).repeated(cycles_per_tick);
          state.ticks *= cycles_per_tick;
          return Fingerprint(state);
        }) {}

  // It refers to this hasher and to the binding.
  Fold<Fingerprint> with(const Binding& binding) {
    return Fold<Fingerprint>(
        [&binding](const Node* node, const std::vector<Fingerprint>& children) {
          return joined(children, node->kind == Node::Kind::repeat ? binding.times(node->count) : 1);
        },
        [this](const Node* node) { return node->run_time ? std::nullopt : std::optional(fixed_(node)); });
  }

 private:
  static Fingerprint joined(const std::vector<Fingerprint>& parts, std::int64_t passes) {
    Fingerprint whole;
    for (const Fingerprint& part : parts) whole = whole.then(part);
    return passes == 1 ? whole : whole.repeated(passes);
  }

  Fold<Fingerprint> fixed_;
};

// The lowest and highest corners of a case and its middle, and the neighbours of the corners outside it,
// where another case must take over.
std::vector<inputs::Point> points_around(const inputs::InputBox& box, const inputs::InputBox& declared) {
  inputs::Point low;
  inputs::Point middle;
  inputs::Point high;
  for (std::size_t index = 0; index < declared.size(); ++index) {
    const inputs::InputRange range = box.at(index).within(declared[index]);
    if (range.is_empty()) return {};
    low.push_back(range.least);
    middle.push_back(range.least + (range.most - range.least) / 2);
    high.push_back(range.most);
  }
  std::vector<inputs::Point> points{low, middle, high};
  for (std::size_t index = 0; index < declared.size(); ++index) {
    if (low[index] > declared[index].least) --points.emplace_back(low)[index];
    if (high[index] < declared[index].most) ++points.emplace_back(high)[index];
  }
  return points;
}

// The modes to try at each binding.
std::map<Binding, std::set<std::size_t>> tests_to_run(const Design& design,
                                                      const std::vector<ModeCase>& cases) {
  std::map<Binding, std::set<std::size_t>> tests;
  for (const Binding& binding : inputs::test_points(design)) {
    for (std::size_t mode = 0; mode < design.modes.size(); ++mode) tests[binding].insert(mode);
  }
  constexpr std::int64_t late_trigger = 3;  // passes: a peeled one, one that loops back, and the last
  for (const ModeCase& each : cases) {
    for (const inputs::Point& point : points_around(each.inputs, inputs::declared_ranges(design))) {
      for (const std::int64_t passes : {std::int64_t{1}, late_trigger})
        tests[{.inputs = point, .passes = std::vector(design.triggers.size(), passes)}].insert(each.mode);
    }
  }
  return tests;
}

struct HashedCycle {
  std::size_t mode = 0;
  const Binding* binding = nullptr;
  Fingerprint startup;
  Fingerprint cycle;
};

std::set<Word> entry_words(const Design& design, const std::vector<HashedCycle>& cycles, std::size_t most) {
  std::set<Word> entries;
  for (const HashedCycle& each : cycles) entries.insert(each.startup.after(design.word(design.idle())));
  for (std::vector<Word> untried(entries.begin(), entries.end()); !untried.empty();) {
    const Word entry = untried.back();
    untried.pop_back();
    for (const HashedCycle& each : cycles) {
      const Word exit = each.cycle.after(entry);
      if (entries.size() < most && entries.insert(exit).second) untried.push_back(exit);
    }
  }
  return entries;
}

}  // namespace

Fingerprint fingerprint_waveform(const Design& design, const Node* node, const Binding& binding) {
  return WaveformHasher(design, 1).with(binding)(node);
}

void for_each_cycle_test(const Design& design, const TestPlan& plan,
                         const std::function<void(const CycleTest&)>& visit) {
  const std::map<Binding, std::set<std::size_t>> tests = tests_to_run(design, plan.cases);
  WaveformHasher hasher(design, plan.cycles_per_tick);
  std::vector<HashedCycle> cycles;
  for (const auto& [binding, modes] : tests) {
    Fold<Fingerprint> hash = hasher.with(binding);
    for (const std::size_t mode : modes)
      cycles.push_back({mode, &binding, hash(design.startup), hash(design.modes.at(mode).cycle)});
  }
  const std::set<Word> entries = entry_words(design, cycles, plan.entry_words);
  for (const HashedCycle& each : cycles) visit({each.mode, *each.binding, each.startup, each.cycle, entries});
}

void require_match(const Design& design, std::optional<std::size_t> mode, bool matches) {
  if (matches) return;
  const std::string name = mode ? "mode " + design.modes[*mode].name : "the start-up block";
  throw std::logic_error("the output for " + name + " differs from the waveform, so nothing was written");
}

void verify_player(const Design& design, const CyclePlayer& player) {
  for_each_cycle_test(design, {}, [&](const CycleTest& test) {
    if (test.mode == 0) {
      const Word idle = design.word(design.idle());
      require_match(design, std::nullopt, player(std::nullopt, test.binding).plays_like(test.startup, idle));
    }
    const Fingerprint played = player(test.mode, test.binding);
    for (const Word entry : test.entries)
      require_match(design, test.mode, played.plays_like(test.cycle, entry));
  });
}

void verify_program(const Design& design, const Program& program) {
  std::vector<Fingerprint> fingerprints;
  std::optional<Binding> hashed_binding;
  verify_player(design, [&](std::optional<std::size_t> mode, const Binding& binding) {
    if (hashed_binding != binding) fingerprints.clear();
    hashed_binding = binding;
    while (fingerprints.size() < program.routines.size()) {
      Fingerprint whole;
      for (const Op& op : program.routines[fingerprints.size()].ops) {
        if (op.kind == Op::Kind::state) whole = whole.then(Fingerprint(op.state));
        if (op.kind == Op::Kind::call) whole = whole.then(fingerprints.at(op.routine));
        if (op.kind == Op::Kind::loop)
          whole = whole.then(fingerprints.at(op.routine).repeated(binding.times(op.count)));
      }
      fingerprints.push_back(whole);
    }
    return fingerprints.at(mode ? program.modes.at(*mode) : program.startup);
  });
}

}  // namespace phic::program
