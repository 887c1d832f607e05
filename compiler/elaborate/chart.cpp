#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/play.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

// One entry of a row, with its time worked out.
struct ChartPoint {
  Ticks tick = 0;
  Name level;
  Span origin;
};

using ChartTrack = std::vector<ChartPoint>;

class ChartPlayer {
 public:
  explicit ChartPlayer(Scope& scope) : scope_(scope), context_(scope.context), chart_(*scope.call.block) {}

  const Node* play() {
    if (chart_.length) {
      attempt(chart_.length->span, [&] { length_ = scope_.ticks(*chart_.length); });
    } else if (chart_.tables.empty()) {
      throw DesignError("syntax", chart_.name.span,
                        fmt::format("the chart `{}` has no length", chart_.name.text),
                        "add one after its name, such as `for 4 tick`");
    }
    for (const syntax::SliceTable& table : chart_.tables)
      attempt(chart_.name.span, [&] { add_table(table); });
    for (const syntax::Row& row : chart_.rows) {
      if (!row.levels.complement)
        attempt(row.levels.span, [&] { add_row(row.pins, timed_track(row.levels)); });
    }
    if (!is_whole_) throw Reported{};
    for (const syntax::Row& row : chart_.rows) {
      if (row.levels.complement)
        attempt(row.levels.span, [&] { add_row(row.pins, complement_track(row.levels)); });
    }
    if (!is_whole_) throw Reported{};
    return steps();
  }

 private:
  struct PinRow {
    Span span;
    ChartTrack track;
  };

  void attempt(Span place, const std::function<void()>& work) {
    is_whole_ &= context_.reporter.attempt(place, work);
  }

  ChartTrack timed_track(const syntax::RowLevels& levels) {
    const Design& design = context_.design;
    ChartTrack track;
    for (const syntax::Entry& entry : levels.entries) {
      Ticks tick = entry.time ? scope_.ticks(*entry.time) : 0;
      if (entry.after && !track.empty())
        tick = countable_ticks(Rational(track.back().tick) + tick, entry.span);
      if (!track.empty() && tick <= track.back().tick) {
        throw DesignError(
            "bad-value", entry.span,
            fmt::format("times in a row must rise, but this entry is at {} and the one before it at {}",
                        ticks_as_source(design, tick), ticks_as_source(design, track.back().tick)),
            entry.time ? "`at` counts from the chart's start, and `after` from the previous entry"
                       : "an entry with no time is at 0; add `at` or `after`");
      }
      if (length_ && tick >= *length_) {
        throw DesignError(
            "bad-value", entry.span,
            fmt::format("this entry is at {}, but the chart lasts only {}", ticks_as_source(design, tick),
                        ticks_as_source(design, *length_)),
            tick == *length_ ? "that tick is the first of whatever plays next; set the level there" : "");
      }
      track.push_back({tick, entry.level, levels.span});
    }
    return track;
  }

  // The row that a pin has among those that are written as `not`, or null.
  const syntax::Row* complement_row(const std::string& pin) const {
    for (const syntax::Row& row : chart_.rows) {
      scope_.spend(1, row.levels.span);
      const auto is_pin = [&](const Name& name) { return library_name(context_.design, name.text) == pin; };
      if (row.levels.complement && std::ranges::any_of(row.pins, is_pin)) return &row;
    }
    return nullptr;
  }

  ChartTrack complement_track(const syntax::RowLevels& levels, std::size_t depth = 0) {
    const Name& other = levels.complement.value();
    const std::string pin = require_pin(context_, other).name;
    ChartTrack track;
    if (const auto found = rows_.find(pin); found != rows_.end()) {
      track = found->second.track;
    } else if (const syntax::Row* row = complement_row(pin)) {
      if (depth > max_pins) {
        if (!context_.reporter.is_first("complements in " + chart_.name.text)) throw Reported{};
        throw DesignError("recursion", levels.span, fmt::format("{} is its own complement", pin),
                          "give one row its levels");
      }
      track = complement_track(row->levels, depth + 1);
    } else {
      throw DesignError("unknown-name", other.span, fmt::format("this chart has no row for {}", pin),
                        "`not` takes the complement of another row of the same chart");
    }
    for (ChartPoint& point : track) {
      if (point.level.text != "low" && point.level.text != "high") {
        throw DesignError(
            "bad-value", levels.span,
            fmt::format("the row of {} goes to `{}`, which has no complement", pin, point.level.text),
            "`not` swaps `low` and `high`; write this row out");
      }
      point = {point.tick, {point.level.text == "low" ? "high" : "low", levels.span}, levels.span};
    }
    return track;
  }

  void add_table(const syntax::SliceTable& table) {
    std::vector<ChartTrack> tracks(table.pins.size());
    Ticks end = 0;
    for (const syntax::Slice& slice : table.slices) {
      if (slice.levels.size() != table.pins.size()) {
        throw DesignError("bad-value", slice.span,
                          fmt::format("this slice has {}, but the table has {}",
                                      count_of(std::ssize(slice.levels), "level"),
                                      count_of(std::ssize(table.pins), "pin")));
      }
      const Ticks start =
          std::exchange(end, countable_ticks(Rational(end) + scope_.ticks(slice.length), slice.span));
      scope_.spend(tracks.size(), slice.span);
      for (std::size_t i = 0; i < tracks.size() && end > start; ++i) {
        const Name level = slice_level(slice.levels[i]);
        if (tracks[i].empty() || tracks[i].back().level.text != level.text)
          tracks[i].push_back({start, level, slice.span});
      }
    }
    if (length_ && *length_ != end) {
      context_.reporter.report({.rule = "wrong-length",
                                .message = fmt::format("the slices last {}, but the chart lasts {}",
                                                       describe_ticks(context_.design, end),
                                                       describe_ticks(context_.design, *length_)),
                                .span = chart_.length ? chart_.length->span : table.pins.front().span});
    }
    length_ = std::max(length_.value_or(0), end);
    for (std::size_t i = 0; i < tracks.size(); ++i) add_row({table.pins[i]}, tracks[i]);
  }

  void add_row(const std::vector<Name>& pins, const ChartTrack& track) {
    for (const Name& name : pins) {
      const NamedPin pin = require_pin(context_, name);
      const auto [row, is_new] = rows_.emplace(pin.name, PinRow{name.span, track});
      if (!is_new) {
        throw DesignError({.rule = "conflict",
                           .message = fmt::format("this chart has two rows for {}", pin.name),
                           .span = name.span,
                           .help = "put all its entries in one row",
                           .related = {{row->second.span, "the other is here"}}});
      }
      scope_.spend(track.size(), name.span);
      for (const ChartPoint& point : track) {
        const Level level = require_level(context_, pin, point.level);
        if (pin.id) settings_[point.tick].push_back({*pin.id, level, point.origin});
      }
    }
  }

  const Node* steps() {
    Graph& graph = context_.design.graph;
    settings_.try_emplace(0);
    std::vector<const Node*> parts;
    for (auto at = settings_.begin(); at != settings_.end(); ++at) {
      const Ticks end = std::next(at) == settings_.end() ? length_.value_or(0) : std::next(at)->first;
      parts.push_back(graph.step(end - at->first, std::move(at->second)));
    }
    return graph.sequence(parts);
  }

  Scope& scope_;
  Context& context_;
  const syntax::Block& chart_;
  std::optional<Ticks> length_;
  std::map<std::string, PinRow> rows_;
  std::map<Ticks, std::vector<Setting>> settings_;
  bool is_whole_ = true;
};

}  // namespace

const Node* play_chart(Scope& scope) { return ChartPlayer(scope).play(); }

}  // namespace phic::elaborate
