#include "backends/vcd/logic_changes.hpp"

#include <algorithm>

#include "backends/limits.hpp"
#include "backends/vcd/change_counter.hpp"
#include "backends/vcd/pattern_printer.hpp"
#include "backends/vcd/variables.hpp"
#include "compiler/waveform/merge.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::vcd {
namespace {

// Walks the graph down to pieces that are short enough to be printed from a pattern.
class PatternPlayer {
 public:
  PatternPlayer(const Design& design, const TimeBase& base, PatternPrinter& printer)
      : design_(design), base_(base), printer_(printer), counter_(design) {}

  // More than once only if the node ends at the levels that it starts from.
  void play(const Node* node, Levels entry, std::int64_t times) {
    const Ticks changes = counter_.of(node, entry).timestamps;
    if (changes == 0) {
      printer_.skip(node->ticks * times);
    } else if (changes <= limits::vcd_pattern_changes) {
      printer_.print(pattern(node, entry.only(node->touched)), times);
    } else {
      for (; times > 0; --times) play_parts(node, entry);
    }
  }

 private:
  void play_parts(const Node* node, Levels entry) {
    for (const Node* child : node->children) {
      play(child, entry, 1);
      entry = child->levels_after(entry);
    }
    if (node->kind == Node::Kind::repeat) play(node->body(), entry, node->count.times - 1);
  }

  const VcdPattern& pattern(const Node* node, Levels entry) {
    if (const auto found = patterns_.find({node, entry}); found != patterns_.end()) return found->second;
    if (memory_ > limits::vcd_pattern_bytes) {
      patterns_.clear();
      memory_ = 0;
    }
    VcdPattern made(base_.length(node->ticks));
    Word before = design_.word(entry);
    for_each_change(node, entry, 0, node->ticks, [&](Ticks tick, Levels levels) {
      const Word word = design_.word(levels);
      if (word != before) made.add(base_.length(tick), vcd_line_values(design_, word, word ^ before));
      before = word;
      return true;
    });
    memory_ += made.memory();
    return patterns_.emplace(std::pair(node, entry), std::move(made)).first->second;
  }

  const Design& design_;
  const TimeBase& base_;
  PatternPrinter& printer_;
  ChangeCounter counter_;
  std::map<std::pair<const Node*, Levels>, VcdPattern> patterns_;
  std::size_t memory_ = 0;
};

}  // namespace

void write_logic_changes(const Design& design, const VcdWindow& window, const Sink& sink) {
  if (window.first_tick + 1 == window.end_tick) return;
  Graph graph;
  PatternPrinter printer(window.base, window.first_tick + 1, sink);
  PatternPlayer(design, window.base, printer)
      .play(slice(graph, window.played, window.first_tick + 1, window.end_tick),
            levels_at(window.played, design.idle(), window.first_tick), 1);
  printer.flush();
}

// In stretches whose timestamps have the same number of digits.
Int128 logic_changes_size(const Design& design, const VcdWindow& window) {
  Graph graph;
  ChangeCounter counter(design);
  Int128 size = 0;
  Ticks from = window.first_tick + 1;
  Timestamp largest = 9;
  for (int digits = 1; from < window.end_tick; ++digits, largest = largest * 10 + 9) {
    const Ticks to = window.base.tick_at(std::min(largest, window.end - 1)) + 1;
    if (to <= from) continue;
    const auto counts =
        counter.of(slice(graph, window.played, from, to), levels_at(window.played, design.idle(), from - 1));
    size += Int128{counts.timestamps} * (digits + 2) + counts.values * vcd_line_value_size;
    from = to;
  }
  return size;
}

}  // namespace phic::vcd
