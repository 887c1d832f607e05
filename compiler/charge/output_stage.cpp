#include "compiler/charge/output_stage.hpp"

#include <algorithm>
#include <utility>

#include "compiler/limits.hpp"

namespace phic::charge {
namespace {

// Columns whose charge has become one.
struct PixelSum {
  std::int64_t first = 0;
  std::int64_t last = 0;
  std::int64_t lit = 0;      // how many see light,
  std::int64_t picture = 0;  // are of the picture,
  std::int64_t claimed = 0;  // and are claimed
  Moment start;

  void add(const PixelSum& more) {
    if (more.lit == 0) return;
    if (lit == 0) {
      first = more.first;
      start = more.start;
    }
    last = more.last;
    lit += more.lit;
    picture += more.picture;
    claimed += more.claimed;
  }
};

// Follows the pixels of one line through the summing well to the output, where they add up until the next
// reset.
class LineReader {
 public:
  LineReader(const SensorGraph& graph, const Claim& claim, const std::vector<bool>& claimed,
             std::int64_t residue)
      : columns_(graph.structure->columns),
        bin_(claim.bin_columns),
        claimed_(claimed),
        clocks_per_pixel_(graph.registers.front().clocks_per_pixel),
        clean_from_(residue - columns_.lead()),
        wants_video_(graph.samples(Sample::Kind::video)),
        wants_reset_(graph.samples(Sample::Kind::reset)) {}

  // `clock` counts from the one that brings the register's first stage out.
  void take(std::int64_t clock, const PixelFate& fate, const Moment& moment) {
    sampled_ = sampled_ || fate.late_sample;
    if (clock >= 0 && (clock + 1) % clocks_per_pixel_ == 0) {
      enter(clock / clocks_per_pixel_ - columns_.lead(), fate, moment);
    } else {
      sampled_ = sampled_ || fate.sampled;
      early_reset_sample_ = early_reset_sample_ || fate.reset_sampled;
    }
  }

  // The same for so many clocks. Of single pixels that come out rightly, only the first and last few are
  // taken.
  void take_run(std::int64_t clock, std::int64_t count, const PixelFate& fate, const Moment& moment) {
    constexpr std::int64_t margin = 3;
    const bool is_plain = fate.arrives && fate.fresh && clocks_per_pixel_ == 1 && count > 3 * margin;
    for (const std::int64_t end = clock + count; clock < end;) {
      const std::int64_t alike =
          is_plain ? std::min(columns_like(clock - columns_.lead()), end - clock) : count;
      for (std::int64_t done = 0; done < alike; ++done) {
        const std::int64_t whole = found_.whole_columns;
        take(clock + done, fate, moment);
        if (!is_plain || done != margin || alike <= 3 * margin || found_.fault || found_.unsampled) continue;
        const std::int64_t skipped = alike - 3 * margin;
        found_.whole_columns += skipped * (found_.whole_columns - whole);
        done += skipped;
      }
      clock += alike;
    }
  }

  LineReading finish(const Moment& end) {
    // A sum that the end of a short line cuts off is no second fault.
    if (sum_.lit >= bin_ || ends_window(sum_)) close();
    if (well_.claimed > 0 && well_.lit > bin_) {
      note({.kind = FaultKind::column_bins, .moment = well_.start, .amount = well_.lit});
    } else if (well_.claimed > 0) {
      note({.kind = FaultKind::short_line,
            .moment = end,
            .other = end,
            .amount = well_.first + columns_.lead()});
    }
    return found_;
  }

 private:
  bool is_claimed(std::int64_t column) const {
    return column >= 0 && column < columns_.picture && claimed_[static_cast<std::size_t>(column)];
  }
  // From this column on, before the picture, the window or the older charge begins or ends.
  std::int64_t columns_like(std::int64_t column) const {
    if (column < 0 || column >= columns_.picture) return 1;
    const auto own = claimed_.begin() + column;
    const std::int64_t alike = std::find(own, claimed_.end(), !*own) - own;
    return column < clean_from_ ? std::min(alike, clean_from_ - column) : alike;
  }
  bool ends_window(const PixelSum& sum) const { return sum.claimed > 0 && !is_claimed(sum.last + 1); }

  // The likeliest cause is kept.
  void note(const Fault& fault) {
    std::optional<Fault>& kept = fault.is_of_sampling() ? found_.unsampled : found_.fault;
    const bool adds_up = fault.kind == FaultKind::lost || fault.is_of_sampling();
    if (!kept || fault.kind < kept->kind) {
      kept = fault;
    } else if (fault.kind == kept->kind && adds_up) {
      kept->amount += fault.amount;
    }
  }

  void enter(std::int64_t column, const PixelFate& fate, const Moment& moment) {
    if (column >= -columns_.buffer_before && column < columns_.picture + columns_.buffer_after) {
      well_.add({column, column, 1, column >= 0 && column < columns_.picture ? 1 : 0,
                 is_claimed(column) ? 1 : 0, moment});
    }
    if (is_claimed(column) && fate.no_well) note({.kind = FaultKind::no_well, .moment = moment.on(0)});
    if (is_claimed(column) && fate.drained && !found_.shutter) found_.shutter = moment;
    if (fate.arrives) arrive(std::exchange(well_, {}), fate, moment);
  }

  void arrive(const PixelSum& charge, const PixelFate& fate, const Moment& moment) {
    // What joins a window's last pixel comes after that one could be sampled.
    const bool trails = !fate.fresh && charge.lit > 0 && charge.claimed == 0 && ends_window(sum_);
    if (fate.fresh || trails) {
      close();
      is_spoilt_ = trails;
      reset_sampled_ = fate.reset_sampled || early_reset_sample_;
    }
    early_reset_sample_ = false;
    sum_.add(charge);
    sampled_ = fate.sampled || (sampled_ && charge.lit == 0);
    is_spoilt_ = is_spoilt_ || (charge.lit > 0 && (fate.lost || fate.off_range != 0));
    if (charge.claimed == 0) return;
    if (fate.lost) note({.kind = FaultKind::lost, .moment = moment, .amount = charge.claimed});
    if (fate.off_range != 0)
      note({.kind = FaultKind::off_range, .moment = moment, .amount = fate.off_range - 1});
  }

  // At the edges of the picture and of the window, a sum may be short.
  void close() {
    const PixelSum sum = std::exchange(sum_, {});
    const bool at_edge = sum.first == -columns_.buffer_before ||
                         sum.last == columns_.picture + columns_.buffer_after - 1 || ends_window(sum);
    const bool is_binned = sum.lit == bin_ || (sum.lit < bin_ && at_edge);
    const bool lacks_video = wants_video_ && !sampled_;
    const bool lacks_reset = wants_reset_ && !reset_sampled_;
    if (is_binned && !is_spoilt_ && !lacks_video && !lacks_reset && sum.first >= clean_from_)
      found_.whole_columns += sum.picture;
    if (sum.claimed == 0) return;
    found_.is_sampled = found_.is_sampled || !lacks_video;
    if (!is_binned) note({.kind = FaultKind::column_bins, .moment = sum.start, .amount = sum.lit});
    if (lacks_video) note({.kind = FaultKind::video_unsampled, .moment = sum.start, .amount = sum.claimed});
    if (lacks_reset) note({.kind = FaultKind::reset_unsampled, .moment = sum.start, .amount = sum.claimed});
  }

  const Structure::Extent& columns_;
  std::int64_t bin_;
  const std::vector<bool>& claimed_;
  std::int64_t clocks_per_pixel_;
  std::int64_t clean_from_;  // the first column that did not land on older charge
  bool wants_video_;
  bool wants_reset_;

  PixelSum well_;
  PixelSum sum_;  // at the output, and these three are its own
  bool sampled_ = false;
  bool reset_sampled_ = false;
  bool is_spoilt_ = false;
  bool early_reset_sample_ = false;  // in an earlier clock of the same element
  LineReading found_;
};

}  // namespace

OutputStages::OutputStages(const SensorGraph& graph, const Claim& claim, Budget& budget)
    : graph_(graph), claim_(claim), budget_(budget) {
  const Structure& structure = *graph.structure;
  const Claim::Window window = claim.columns_of(structure);
  const std::int64_t count = structure.columns.picture;
  for (const Structure::Register& each : structure.registers) {
    Register& added =
        registers_.emplace_back(Register{std::vector<bool>(static_cast<std::size_t>(count)), {count, 0}});
    for (std::size_t output = 0; output < each.outputs.size(); ++output) {
      const std::int64_t origin = structure.column_of(each, output, 0);
      const bool is_mirrored = each.outputs[output].mirrored;
      const std::int64_t first =
          std::max<std::int64_t>(is_mirrored ? origin - window.last : window.first - origin, 0);
      const std::int64_t last =
          std::min(is_mirrored ? origin - window.first : window.last - origin, count - 1);
      if (first > last) continue;
      std::fill(added.claimed.begin() + first, added.claimed.begin() + last + 1, true);
      added.window = {std::min(added.window.first, first), std::max(added.window.last, last)};
    }
  }
}

Claim::Window OutputStages::claimed_clocks(std::size_t index) const {
  const auto clock_of = [&](std::int64_t column) {
    return (graph_.structure->columns.lead() + column + 1) * graph_.registers[index].clocks_per_pixel - 1;
  };
  return {clock_of(registers_[index].window.first), clock_of(registers_[index].window.last)};
}

const LineReading& OutputStages::read(const ScanLine& line, std::size_t index) {
  auto& readings = registers_[index].readings;
  for (const auto& [earlier, reading] : readings) {
    if (earlier.start == line.start && earlier.residue == line.residue && earlier.bursts == line.bursts &&
        earlier.last == line.last)
      return reading;
  }
  budget_.spend(graph_.line_clocks() / 2);
  if (readings.size() == limits::remembered_line_readings) readings.pop_front();

  LineReader reader(graph_, claim_, registers_[index].claimed, line.residue);
  std::int64_t clock = line.start - 1;
  Moment moment = line.dropped.value;
  for (const ScanLine::Clocked& clocked : line.bursts) {
    for (const PixelRun& run : clocked.track->runs) {
      moment = clocked.start.value.after(run.at.value);
      const std::int64_t count = std::min(run.count, graph_.line_capacity() - clock);
      reader.take_run(clock, count, run.before, moment);
      clock += count;
    }
  }
  if (line.last) reader.take(clock, *line.last, moment);
  return readings.emplace_back(line, reader.finish(moment)).second;
}

}  // namespace phic::charge
