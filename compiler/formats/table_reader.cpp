#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/formats/readers.hpp"
#include "compiler/formats/table_layout.hpp"
#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::formats {
namespace {

bool is_unknown_level(std::string_view text) {
  return !text.empty() && text.find_first_not_of("xXzZuU") == text.npos;
}

// An analyser that lists only the changes does not say its rate, but each step is a whole number of samples.
// Returns the longest such period, or 0. A few steps, or steps that are all alike, show none.
double common_period(std::vector<double> steps, double precision) {
  constexpr std::size_t least_steps = 40;
  constexpr int most_samples = 2000;  // in the shortest step
  std::erase_if(steps, [&](double step) { return step <= 2 * precision; });
  if (steps.size() < least_steps) return 0;
  std::ranges::sort(steps);
  for (int samples = 1; samples <= most_samples && steps.front() / samples > 4 * precision; ++samples) {
    double period = steps.front() / samples;
    double before = 0;
    bool has_slip = false;  // two steps differ by one sample
    const bool fits = std::ranges::all_of(steps, [&](double step) {
      const double count = std::round(step / period);
      if (count * precision / std::max<double>(before, samples) > period / 4)
        return true;  // too long to count
      if (std::abs(step - count * period) > precision * (1.01 + count / std::max<double>(before, samples)))
        return false;
      has_slip = has_slip || (before > 0 && count == before + 1);
      period = step / count;
      before = count;
      return true;
    });
    if (fits) return has_slip ? period : 0;
  }
  return 0;
}

class TableReader : public SampleReader {
 public:
  TableReader(InputFile& file, const TimeOptions& options)
      : options_(options),
        layout_(preview(file)),
        lines_(file.name, std::move(file.bytes), layout_.line_end) {
    for (const TableLayout::Column& column : layout_.columns) variables.push_back(column.variable);
  }

  std::vector<Channel> read(const std::vector<Pick>& picks) override {
    unit_ = seconds_in_unit();
    needed_ =
        std::max({layout_.first_cell, layout_.time_cell.value_or(0), layout_.window_cell.value_or(0)}) + 1;
    for (const Pick& pick : picks) {
      const TableLayout::Column& column = layout_.columns[std::stoul(pick.code)];
      if (column.variable.bits() > 1 && column.radix == 0) {
        throw UsageError(
            fmt::format("in {}, the radix of {} is not stated, and its digits do not show it; export it "
                        "in binary or hexadecimal",
                        lines_.name(), column.variable.title()));
      }
      sources_.push_back({&column, pick.place});
      channels_.emplace_back().is_volts = column.volts.has_value();
      needed_ = std::max(needed_, column.cell + 1);
    }
    for (std::size_t line = 0; line < layout_.header_lines; ++line) lines_.next();
    while (const std::optional<std::string_view> line = lines_.next()) take_line(*line);
    if (rows_ >= 2) settle_times();
    return std::move(channels_);
  }

 private:
  struct Source {
    const TableLayout::Column* column = nullptr;
    std::size_t place = 0;
    std::optional<float> last;
  };

  static TableLayout preview(InputFile& file) {
    const std::string start = peek(file.bytes, limits::table_preview_bytes);
    return find_table_layout(file.name, start, start.size() < limits::table_preview_bytes);
  }

  bool has_times() const { return layout_.time_cell && !layout_.counts_samples; }

  double seconds_in_unit() const {
    if (has_times() && (options_.timescale || layout_.time_unit))
      return options_.timescale.value_or(layout_.time_unit.value_or(1));
    if (has_times()) {
      throw UsageError(fmt::format(
          "in {}, the column {} has no unit of time; if it holds the times, give its unit, as in --timescale "
          "1ns",
          lines_.name(), layout_.time_name.empty() ? "on the left" : quoted_token(layout_.time_name)));
    }
    if (options_.sample_rate) return 1 / *options_.sample_rate;
    if (options_.timescale || layout_.interval)
      return options_.timescale.value_or(layout_.interval.value_or(1));
    throw UsageError(fmt::format(
        "{} has no times and states no sample rate; give it, as in --sample-rate 100MHz", lines_.name()));
  }

  // Text may follow the data, but no data may follow text: there may be a gap, or another recording.
  void take_line(std::string_view line) {
    split_cells(line, layout_.separator, cells_, needed_);
    if (std::ranges::all_of(cells_, &std::string_view::empty) || line.starts_with('#')) return;
    const std::size_t key = layout_.time_cell.value_or(layout_.first_cell);
    const std::optional<double> number = key < cells_.size() ? parse_number(cells_[key]) : std::nullopt;
    const bool is_data =
        number || (!layout_.time_cell && key < cells_.size() && is_unknown_level(cells_[key]));
    if (lines_.is_unfinished() &&
        (is_data ? cells_.size() < needed_ || cells_.back().empty() : line.size() < 3)) {
      is_cut_off = true;
    } else if (!is_data) {
      if (text_.empty()) text_ = quoted_token(trimmed(line));
    } else if (!text_.empty()) {
      lines_.fail(fmt::format("the samples go on after the text {}; keep one recording in a file", text_));
    } else {
      take_row(layout_.time_cell ? number.value_or(0) : rows_);
    }
  }

  void take_row(double count) {
    if (cells_.size() < needed_)
      lines_.fail(fmt::format("this row has only {}", count_of(std::ssize(cells_), "cell")));
    const double time = (has_times() ? 0 : layout_.start) + count * unit_;
    if (!(std::abs(time) < limits::capture_seconds)) lines_.fail("this row's time is too large");
    if (rows_ > 0 && time < last_time_) {
      lines_.fail(
          fmt::format("the time goes back from {} to {}; keep one recording in a file, in order of time",
                      format_si(last_time_, "s", 6), format_si(time, "s", 6)));
    }
    if (layout_.window_cell && cells_[*layout_.window_cell] != cells_[layout_.first_cell])
      lines_.fail("a second window of the capture begins here; export one window at a time");
    if (rows_ == UINT32_MAX) lines_.fail("the table has too many rows; cut it into parts");
    if (rows_ == 0) first_time_ = time;
    if (rows_ > 0 && steps_.size() < limits::table_preview_lines) steps_.push_back(time - last_time_);
    last_time_ = time;
    for (std::size_t index = 0; index < sources_.size(); ++index)
      take_cell(sources_[index], channels_[index], time);
    ++rows_;
  }

  void take_cell(Source& source, Channel& channel, double time) {
    const TableLayout::Column& column = *source.column;
    const std::string_view text = cells_[column.cell];
    const std::optional<double> number = column.radix != 0 ? bit_of(text, source) : parse_number(text);
    if (number && std::isinf(*number)) {
      channel.is_clipped = true;
    } else if (number && std::abs(*number) < limits::capture_volts) {
      source.last = static_cast<float>(*number * column.volts.value_or(1));
    } else if (is_unknown_level(text) && !channel.is_volts) {
      source.last = NAN;
    } else if (!text.empty() && to_lower(text) != "nan") {
      lines_.fail(fmt::format("{} in the column {} is neither volts nor a logic level", quoted_token(text),
                              column.variable.title()));
    }
    if (source.last) channel.add({time, *source.last, rows_});
  }

  static std::optional<double> bit_of(std::string_view digits, const Source& source) {
    const int radix = source.column->radix;
    std::size_t place = source.place;
    if (radix != 10) {
      // A bus may be wider than any number, so only the digit with the bit is read.
      const std::size_t bits = radix == 16 ? 4 : radix == 8 ? 3 : 1;
      if (place / bits >= digits.size()) return digits.empty() ? std::nullopt : std::optional(0.0);
      digits = digits.substr(digits.size() - 1 - place / bits, 1);
      place %= bits;
    }
    const bool is_negative = source.column->is_signed && digits.starts_with('-');
    std::uint64_t value = 0;
    const auto [rest, error] =
        std::from_chars(digits.begin() + (is_negative ? 1 : 0), digits.end(), value, radix);
    if (error != std::errc{} || rest != digits.end() || place >= 64) return std::nullopt;
    return static_cast<double>((is_negative ? 0 - value : value) >> place & 1U);
  }

  // How far printing may have moved a time.
  double precision() const {
    constexpr double single_precision = 2.4e-7;
    const double largest = std::max({std::abs(first_time_), std::abs(last_time_), 1e-30});
    const double power = std::pow(10, std::floor(std::log10(largest / unit_))) * unit_;
    return std::max({layout_.finest_step * unit_, layout_.finest_share * power,
                     layout_.lists_changes ? 0 : single_precision * largest});
  }

  // Printed times may be coarser than the samples. If a steady rate explains them, that is used.
  std::optional<double> steady_interval() const {
    const double mean = (last_time_ - first_time_) / (rows_ - 1);
    for (const double interval :
         {options_.sample_rate ? 1 / *options_.sample_rate : layout_.interval.value_or(mean), mean}) {
      const double allowed = 1.01 * precision() + interval / 100;
      const auto fits = [&](const Channel& channel) {
        Channel::Cursor cursor(channel);
        while (const Channel::Point* point = cursor.next()) {
          if (std::abs(first_time_ + interval * point->row - point->time) > allowed) return false;
        }
        return true;
      };
      if (std::ranges::all_of(channels_, fits)) return interval;
    }
    return std::nullopt;
  }

  // An instrument's, though some rows are missing. A simulator has none.
  double usual_step() const {
    std::vector<double> steps = steps_;
    std::ranges::sort(steps);
    const double usual = steps[steps.size() / 2];
    const auto alike = std::ranges::count_if(
        steps, [&](double step) { return std::abs(step - usual) <= usual / 20 + 2 * precision(); });
    return 10 * alike >= 9 * std::ssize(steps) ? usual : 0;
  }

  void settle_times() {
    const bool has_volts = std::ranges::any_of(channels_, &Channel::is_volts);
    const bool may_be_steady = has_times() && (has_volts || !layout_.lists_changes);
    const std::optional<double> interval = may_be_steady ? steady_interval() : std::nullopt;
    double period = interval.value_or(unit_);
    if (has_times() && !interval) {
      const double step = layout_.finest_step * unit_;
      const double stated = options_.sample_rate ? 1 / *options_.sample_rate : layout_.interval.value_or(0);
      const double samples =
          stated > 0 ? stated : common_period(steps_, std::max(step, limits::finest_capture_time));
      period = has_volts ? usual_step() : samples + step;
    }
    for (Channel& channel : channels_) {
      if (interval) channel.space_evenly(first_time_, *interval);
      channel.sample_period = period;
    }
  }

  TimeOptions options_;
  TableLayout layout_;
  TextLines lines_;
  double unit_ = 1;
  std::size_t needed_ = 0;  // cells of each row
  std::vector<Source> sources_;
  std::vector<Channel> channels_;
  Cells cells_;
  std::string text_;  // that came after the data
  std::uint32_t rows_ = 0;
  double first_time_ = 0;
  double last_time_ = 0;
  std::vector<double> steps_;  // the first few, from row to row
};

}  // namespace

std::unique_ptr<SampleReader> open_table(InputFile& file, const TimeOptions& options) {
  return std::make_unique<TableReader>(file, options);
}

}  // namespace phic::formats
