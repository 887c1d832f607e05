#include "compiler/program/verify.hpp"

#include <set>
#include <stdexcept>
#include <unordered_map>

#include "compiler/limits.hpp"
#include "compiler/program/lines.hpp"
#include "compiler/program/test_points.hpp"

namespace phic::program {
namespace {

class WaveformHasher {
 public:
  explicit WaveformHasher(const Design& design) : design_(design) {}

  Fingerprint fingerprint(const Node* node, const Binding& binding) {
    bound_.clear();
    return visit(node, binding);
  }

 private:
  const Fingerprint& visit(const Node* node, const Binding& binding) {
    auto& known = node->run_time ? bound_ : fixed_;
    if (const auto found = known.find(node); found != known.end()) return found->second;
    Fingerprint whole;
    if (node->kind == Node::Kind::step) whole = Fingerprint(state_of_step(design_, node));
    for (const Node* child : node->children) whole = whole.then(visit(child, binding));
    if (node->kind == Node::Kind::repeat) whole = whole.repeated(binding.times(node->count));
    return known[node] = whole;
  }

  const Design& design_;
  std::unordered_map<const Node*, Fingerprint> fixed_;
  std::unordered_map<const Node*, Fingerprint> bound_;
};

struct HashedCycle {
  std::string name;
  Fingerprint wanted;
  Fingerprint played;

  Word compare_from(Word entry) const {
    if (!wanted.plays_like(played, entry)) {
      throw std::logic_error("the tables for " + name + " differ from the waveform, so none were written");
    }
    return wanted.after(entry);
  }
};

}  // namespace

Fingerprint fingerprint_waveform(const Design& design, const Node* node, const Binding& binding) {
  return WaveformHasher(design).fingerprint(node, binding);
}

void verify_player(const Design& design, const CyclePlayer& player) {
  WaveformHasher waveform(design);
  std::set<Word> entries;
  std::vector<HashedCycle> cycles;
  for (const Binding& binding : bindings_to_try(design)) {
    const HashedCycle startup{"the start-up block", waveform.fingerprint(design.startup, binding),
                               player(std::nullopt, binding)};
    entries.insert(startup.compare_from(design.word(design.idle())));
    for (std::size_t index = 0; index < design.modes.size(); ++index) {
      const Mode& mode = design.modes[index];
      cycles.push_back({"mode " + mode.name, waveform.fingerprint(mode.cycle, binding), player(index, binding)});
    }
  }
  for (std::vector<Word> untried(entries.begin(), entries.end()); !untried.empty();) {
    const Word entry = untried.back();
    untried.pop_back();
    for (const HashedCycle& cycle : cycles) {
      const Word exit = cycle.compare_from(entry);
      if (entries.size() < limits::verified_entry_words && entries.insert(exit).second) untried.push_back(exit);
    }
  }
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
