#include "backends/mcu/c/rows.hpp"

#include <algorithm>
#include <map>

#include "compiler/program/lines.hpp"
#include "compiler/program/verify.hpp"

namespace phic::mcu::c {
namespace {

std::uint64_t steps_above_least(const Input& input, std::int64_t value) {
  return static_cast<std::uint64_t>(value - input.least);
}

class CPacker {
 public:
  explicit CPacker(const Design& design) : design_(design) {}

  CTables pack(const program::Program& program) {
    for (const program::Routine& routine : program.routines) add(routine);
    tables_.startup = first_rows_[program.startup];
    for (const program::RoutineId mode : program.modes) tables_.modes.push_back(first_rows_[mode]);
    for (const Input& input : design_.inputs) widen_count_for(steps_above_least(input, input.most));
    return std::move(tables_);
  }

 private:
  void add(const program::Routine& routine) {
    first_rows_.push_back(tables_.rows.size());
    std::size_t depth = 0;
    for (const program::Op& op : routine.ops) {
      tables_.rows.push_back(op.kind == program::Op::Kind::state ? state_row(op.state) : loop_row(op));
      widen_count_for(tables_.rows.back().amount);
      if (op.kind != program::Op::Kind::state) depth = std::max(depth, depths_[op.routine] + 1);
    }
    tables_.rows.push_back({.kind = CRow::Kind::end});
    tables_.rows[first_rows_.back()].label = routine.label;
    depths_.push_back(depth);
    tables_.depth = std::max(tables_.depth, depth);
  }

  CRow state_row(const program::State& state) {
    const auto [entry, added] = state_numbers_.try_emplace({state.word, state.keep}, tables_.states.size());
    if (added) tables_.states.push_back(entry->first);
    return {CRow::Kind::state, static_cast<std::uint64_t>(state.ticks), entry->second};
  }

  CRow loop_row(const program::Op& op) {
    const Count& count = op.count;
    const std::size_t link = first_rows_[op.routine];
    if (op.kind == program::Op::Kind::call) return {CRow::Kind::repeat, 1, link};
    if (count.kind == Count::Kind::fixed)
      return {CRow::Kind::repeat, static_cast<std::uint64_t>(count.times), link};
    if (count.kind == Count::Kind::trigger) return {CRow::Kind::until, 1, link, count.source};
    const auto most = static_cast<std::uint64_t>(program::most_passes(design_, count));
    widen_count_for(most);
    if (count.sign < 0) return {CRow::Kind::fewer, most, link, count.source};
    return {CRow::Kind::more, static_cast<std::uint64_t>(program::fewest_passes(design_, count)), link,
            count.source};
  }

  void widen_count_for(std::uint64_t count) { tables_.most_count = std::max(tables_.most_count, count); }

  const Design& design_;
  CTables tables_;
  std::map<program::State, std::size_t> state_numbers_;
  std::vector<std::size_t> first_rows_;  // of each routine
  std::vector<std::size_t> depths_;
};

// Reads the rows as the player does.
class CDecoder {
 public:
  CDecoder(const Design& design, const CTables& tables) : design_(design), tables_(tables) {}

  program::Fingerprint play(std::optional<std::size_t> mode, const Binding& binding) {
    if (binding != binding_) known_.clear();
    binding_ = binding;
    return play_from(mode ? tables_.modes.at(*mode) : tables_.startup);
  }

 private:
  const program::Fingerprint& play_from(std::size_t first) {
    if (const auto found = known_.find(first); found != known_.end()) return found->second;
    program::Fingerprint whole;
    for (std::size_t at = first; tables_.rows.at(at).kind != CRow::Kind::end; ++at) {
      whole = whole.then(play_row(tables_.rows[at]));
    }
    return known_[first] = whole;
  }

  program::Fingerprint play_row(const CRow& row) {
    if (row.kind != CRow::Kind::state) return play_from(row.link).repeated(passes(row));
    program::State state = tables_.states.at(row.link);
    state.ticks = static_cast<Ticks>(row.amount);
    return program::Fingerprint(state);
  }

  std::int64_t passes(const CRow& row) const {
    if (row.kind == CRow::Kind::repeat) return static_cast<std::int64_t>(row.amount);
    if (row.kind == CRow::Kind::until) return binding_.passes.at(row.source);
    const std::uint64_t steps = steps_above_least(design_.inputs.at(row.source), binding_.inputs[row.source]);
    return static_cast<std::int64_t>(row.kind == CRow::Kind::more ? row.amount + steps : row.amount - steps);
  }

  const Design& design_;
  const CTables& tables_;
  Binding binding_;
  std::map<std::size_t, program::Fingerprint> known_;
};

}  // namespace

CTables pack_c_tables(const Design& design, const program::Program& program) {
  CTables tables = CPacker(design).pack(program);
  CDecoder decoder(design, tables);
  program::verify_player(design,
                         [&](auto mode, const Binding& binding) { return decoder.play(mode, binding); });
  return tables;
}

}  // namespace phic::mcu::c
