#include "backends/fpga/tables/replay.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <variant>

#include "compiler/program/verify.hpp"

namespace phic::fpga::tables {
namespace {

// Where a stretch of rows stops: at the end of the cycle, at a return through a link register, or at the test
// of a loop. The last two also name what must not be used again inside the stretch.
struct CycleEnd {
  auto operator<=>(const CycleEnd&) const = default;
};
using ReplayGoal = std::variant<CycleEnd, std::size_t, Condition>;

struct ReplayedRows {
  program::Fingerprint fingerprint;
  std::size_t last_row = 0;
  std::set<ReplayGoal> used;
  std::set<std::size_t> listens;  // the latches that listened throughout

  void add(const ReplayedRows& inner, std::int64_t times) {
    fingerprint = fingerprint.then(inner.fingerprint.repeated(times));
    used.insert(inner.used.begin(), inner.used.end());
    keep_listening(inner.listens);
  }

  void keep_listening(const std::set<std::size_t>& latches) {
    std::erase_if(listens, [&](std::size_t latch) { return !latches.contains(latch); });
  }
};

void require_of_table(bool holds, const std::string& fault) {
  if (!holds) throw std::logic_error("the table " + fault + ", so it was not written");
}

class TableReplay {
 public:
  explicit TableReplay(const Table& table) : table_(table) {
    for (const TableRow& row : table.rows) fingerprints_.emplace_back(row.state);
  }

  program::Fingerprint play(std::optional<std::size_t> mode, const Binding& binding) {
    if (binding != binding_) done_.clear();
    binding_ = binding;
    if (!mode) return play_startup();
    for (std::size_t row = 0; row < table_.boot_row(); ++row) {
      const CycleEntry& entry = table_.wiring.entries[row];
      if (entry.mode == *mode && none_is_empty(entry.needs)) return replay_from(row, CycleEnd{}).fingerprint;
    }
    return {};
  }

 private:
  // The boot row's own tick comes before tick 0.
  program::Fingerprint play_startup() {
    fingerprints_.at(table_.boot_row()) =
        program::Fingerprint(program::State{table_.rows[table_.boot_row()].state.word, 0, 0});
    require_of_table(table_.rows[table_.boot_row()].state.ticks == 1, "starts late");
    return replay_from(table_.boot_row(), CycleEnd{}).fingerprint;
  }

  std::int64_t passes(const TableRow& row, Condition loop) const {
    if (loop.kind == Condition::Kind::fixed_loop) return row.counts.at(loop.index);
    if (loop.kind == Condition::Kind::waiting)
      return binding_.passes.at(table_.wiring.latches.at(loop.index));
    return binding_.times(table_.wiring.input_counters.at(loop.index));
  }

  bool none_is_empty(const Conditions& needs) const {
    return std::ranges::all_of(needs, [&](const Condition& need) {
      return need.kind != Condition::Kind::not_empty || passes({}, need) > 0;
    });
  }

  const ReplayedRows& replay_from(std::size_t first_row, const ReplayGoal& goal) {
    if (const auto found = done_.find({first_row, goal}); found != done_.end()) return found->second;
    require_of_table(unfinished_.insert({first_row, goal}).second, "never finishes a loop");
    ReplayedRows played{.listens = table_.rows.at(first_row).listens};
    std::optional<std::size_t> row = first_row;
    for (std::size_t steps = 0; row; ++steps) {
      require_of_table(steps <= table_.rows.size(), "never finishes a cycle");
      played.last_row = *row;
      row = play_row(played, goal);
    }
    require_of_table(!played.used.contains(goal), "uses a counter or a link register twice at once");
    unfinished_.erase({first_row, goal});
    return done_[{first_row, goal}] = played;
  }

  // The next row, or none at the goal.
  std::optional<std::size_t> play_row(ReplayedRows& played, const ReplayGoal& goal) {
    const TableRow& row = table_.rows.at(played.last_row);
    played.fingerprint = played.fingerprint.then(fingerprints_[played.last_row]);
    played.keep_listening(row.listens);
    const std::optional<std::size_t> next = follow_exits(played, goal);
    if (!row.calls) return next;
    played.used.insert(*row.calls);
    if (next && next != row.link) played.add(replay_from(*next, *row.calls), 1);
    return row.link;
  }

  std::optional<std::size_t> follow_exits(ReplayedRows& played, const ReplayGoal& goal) {
    const TableRow& row = table_.rows[played.last_row];
    Conditions finished;
    for (const RowExit& exit : row.exits) {
      if (!none_is_empty(exit.needs)) continue;
      if (exit.needs.empty()) return exit.target;
      const Condition loop = *exit.needs.begin();
      if (loop.kind == Condition::Kind::not_empty) return exit.target;
      if (ReplayGoal(loop) == goal) return std::nullopt;
      if (finished.insert(loop).second) play_later_passes(played, loop, exit.target);
    }
    if (!row.ends && !row.returns) return row.next;
    require_of_table(goal == (row.returns ? ReplayGoal(*row.returns) : CycleEnd{}),
                     "leaves a loop or a call early");
    return std::nullopt;
  }

  void play_later_passes(ReplayedRows& played, Condition loop, std::size_t first_row) {
    const ReplayedRows& pass = replay_from(first_row, loop);
    require_of_table(pass.last_row == played.last_row, "ends a loop in two places");
    require_of_table(loop.kind != Condition::Kind::waiting || pass.listens.contains(loop.index),
                     "can miss a trigger");
    played.add(pass, passes(table_.rows[played.last_row], loop) - 1);
    played.used.insert(loop);
  }

  const Table& table_;
  std::vector<program::Fingerprint> fingerprints_;
  Binding binding_;
  std::map<std::pair<std::size_t, ReplayGoal>, ReplayedRows> done_;
  std::set<std::pair<std::size_t, ReplayGoal>> unfinished_;
};

}  // namespace

void verify_table(const Design& design, const Table& table) {
  TableReplay replay(table);
  program::verify_player(design, [&](std::optional<std::size_t> mode, const Binding& binding) {
    return replay.play(mode, binding);
  });
}

}  // namespace phic::fpga::tables
