#include "backends/mcu/rp2040/scripts.hpp"

#include <algorithm>
#include <map>

#include "backends/mcu/rp2040/shaping.hpp"

namespace phic::mcu::rp2040 {
namespace {

using program::CycleSchedule;

using PioWords = std::vector<std::uint32_t>;

void collect_rings(const CycleSchedule& schedule, std::vector<const CycleSchedule*>& rings) {
  for (const program::ScheduleItem& item : schedule) {
    if (is_ring(item)) rings.push_back(&item.body);
    collect_rings(item.body, rings);
  }
}

class PioPacker {
 public:
  PioPacker(PioTables& tables, PinSpan pins) : tables_(tables), pins_(pins) {}

  // They go first, the longest first, so that each is aligned to its size with no gaps.
  void place_rings(const program::WholeWordPlan& plan) {
    std::vector<const CycleSchedule*> rings;
    collect_rings(plan.startup.schedule, rings);
    for (const program::PlannedCycle& cycle : plan.cycles) collect_rings(cycle.schedule, rings);
    std::ranges::stable_sort(rings, std::greater(), [](const CycleSchedule* ring) { return ring->size(); });
    for (const CycleSchedule* ring : rings) place(ring->begin(), ring->end());
    if (!rings.empty()) tables_.alignment = 4 * std::ssize(*rings.front());
  }

  void add_script(const program::PlannedCycle& cycle) {
    std::vector<PioStep> steps;
    add_steps(steps, cycle.schedule);
    const auto [known, added] = first_steps_.try_emplace(steps, tables_.steps.size());
    if (added) tables_.steps.insert(tables_.steps.end(), steps.begin(), steps.end());
    tables_.scripts.push_back(
        {cycle.mode, cycle.entry, cycle.exit, cycle.inputs, known->second, steps.size()});
  }

 private:
  std::size_t place(CycleSchedule::const_iterator begin, CycleSchedule::const_iterator end) {
    PioWords words;
    for (; begin != end; ++begin) {
      const auto extra_cycles = static_cast<Word>(begin->state.cycles - shortest_pio_state);
      words.push_back(
          static_cast<std::uint32_t>(begin->state.word >> pins_.first | extra_cycles << pins_.count));
    }
    const auto [known, added] = places_.try_emplace(words, tables_.words.size());
    if (added) tables_.words.insert(tables_.words.end(), words.begin(), words.end());
    tables_.segments = places_.size();
    return known->second;
  }

  void add_steps(std::vector<PioStep>& steps, const CycleSchedule& schedule) {
    for (auto item = schedule.begin(); item != schedule.end();) {
      const auto end = std::find_if_not(item, schedule.end(),
                                        [](const program::ScheduleItem& each) { return each.is_state(); });
      if (end != item)
        steps.push_back({.length = static_cast<std::size_t>(end - item), .first = place(item, end)});
      if (end == schedule.end()) break;
      if (end->kind == program::ScheduleItem::Kind::arm) {
        steps.push_back({.kind = PioStep::Kind::arm, .source = end->count.source});
      } else {
        add_loop(steps, *end);
      }
      item = end + 1;
    }
  }

  void add_loop(std::vector<PioStep>& steps, const program::ScheduleItem& loop) {
    const bool from_input = loop.count.kind == Count::Kind::input;
    PioStep step{.kind = loop.count.kind == Count::Kind::trigger ? PioStep::Kind::until : PioStep::Kind::loop,
                 .slope = from_input ? loop.count.sign : 0,
                 .source = loop.count.source,
                 .passes = static_cast<std::uint32_t>(from_input ? loop.count.offset : loop.fewest)};
    if (is_ring(loop)) {
      step.kind = PioStep::Kind::ring;
      step.length = loop.body.size();
      step.first = place(loop.body.begin(), loop.body.end());
      return steps.push_back(step);
    }
    const std::size_t head = steps.size();
    steps.push_back(step);
    add_steps(steps, loop.body);
    steps[head].length = steps.size() - head - 1;
  }

  PioTables& tables_;
  PinSpan pins_;
  std::map<PioWords, std::size_t> places_;
  std::map<std::vector<PioStep>, std::size_t> first_steps_;
};

bool cases_overlap(const inputs::InputBox& one, const inputs::InputBox& other) {
  return std::ranges::equal(one, other, [](const inputs::InputRange& a, const inputs::InputRange& b) {
    return a.least <= b.most && b.least <= a.most;
  });
}

// A list holds a first cycle and, if later ones differ, one of those; each ends with a jump.
void size_lists(const program::WholeWordPlan& plan, PioTables& tables) {
  std::vector<std::int64_t> blocks;
  blocks.reserve(plan.cycles.size());
  for (const program::PlannedCycle& cycle : plan.cycles)
    blocks.push_back(count_dma_blocks(cycle.schedule) + 1);
  std::int64_t most = 0;
  for (std::size_t first = 0; first < blocks.size(); ++first) {
    const PioScript& one = tables.scripts[first + 1];
    for (std::size_t later = 0; later < blocks.size(); ++later) {
      const PioScript& other = tables.scripts[later + 1];
      if (other.mode != one.mode || other.entry != one.exit || !cases_overlap(one.inputs, other.inputs))
        continue;
      const std::int64_t both = blocks[later] + (one.first_step == other.first_step ? 0 : blocks[first]);
      if (both > most) tables.largest_mode = one.mode;
      most = std::max(most, both);
    }
  }
  // One spare, so that the control channel's address is inside a list whenever it is playing that list.
  tables.list_blocks = count_dma_blocks(plan.startup.schedule) + most + 1;
}

}  // namespace

// The linker may leave a gap before them.
std::int64_t PioTables::segment_bytes() const { return 4 * std::ssize(words) + alignment - 4; }

std::int64_t PioTables::list_bytes() const { return lists * (dma_block_bytes * list_blocks + 8); }

PioTables pack_pio_tables(const program::WholeWordPlan& plan, PinSpan pins, std::int64_t lists) {
  PioTables tables{.lists = lists};
  PioPacker packer(tables, pins);
  packer.place_rings(plan);
  packer.add_script(plan.startup);
  for (const program::PlannedCycle& cycle : plan.cycles) packer.add_script(cycle);
  size_lists(plan, tables);
  return tables;
}

}  // namespace phic::mcu::rp2040
