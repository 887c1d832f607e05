#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

#include <fmt/core.h>

#include "compiler/formats/readers.hpp"
#include "compiler/formats/text_lines.hpp"
#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::formats {
namespace {

// A file may hold several plots, such as an operating point and then a transient analysis.
class SpiceRawReader : public SampleReader {
 public:
  explicit SpiceRawReader(InputFile& file)
      : is_wide_(peek(file.bytes, 1) != "T" || peek(file.bytes, 2) != "Ti"),
        lines_(file.name, std::move(file.bytes)) {
    for (read_header(); !is_transient(); read_header()) skip_points();
    if (has_flag("fastaccess"))
      fail("it is in LTspice's fast-access form; simulate again without converting it");
    for (std::size_t index = 1; index < vectors_.size(); ++index) {
      const auto& [name, kind] = vectors_[index];
      if (kind.find("voltage") == std::string::npos) continue;
      const bool is_wrapped = to_lower(name).starts_with("v(") && name.ends_with(')');
      variables.push_back({.name = name,
                           .code = std::to_string(index),
                           .alias = is_wrapped ? name.substr(2, name.size() - 3) : fmt::format("V({})", name),
                           .may_be_volts = true});
    }
  }

  std::vector<Channel> read(const std::vector<Pick>& picks) override {
    std::vector<Channel> channels(picks.size());
    std::vector<std::size_t> picked;
    picked.reserve(picks.size());
    for (const Pick& pick : picks) picked.push_back(std::stoul(pick.code));
    const double offset = parse_number(keys_["offset"]).value_or(0);
    double last = -HUGE_VAL;
    for (std::uint32_t row = 0; row < points_ && read_point(); ++row) {
      // LTspice keeps a flag of its own in the sign.
      const double time = (is_ltspice() ? std::abs(values_.front()) : values_.front()) + offset;
      if (!(std::abs(time) < limits::capture_seconds)) fail(fmt::format("point {} has no proper time", row));
      if (time < last) fail("it holds several runs, as .step makes them; simulate one at a time");
      last = time;
      for (std::size_t index = 0; index < picks.size(); ++index) {
        const double volts = values_[picked[index]];
        if (!(std::abs(volts) < limits::capture_volts))
          fail(fmt::format("{} has no proper value at {}", vectors_[picked[index]].first,
                           format_si(time, "s", 6)));
        channels[index].add({time, static_cast<float>(volts), row});
      }
    }
    for (Channel& channel : channels) channel.is_volts = true;
    return channels;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw UsageError(fmt::format("cannot read {}: {}", lines_.name(), cause));
  }

  // LTspice writes UTF-16, whose line ends are two bytes.
  std::optional<std::string> next_line() {
    const std::optional<std::string_view> line = lines_.next();
    if (!line) return std::nullopt;
    std::string text(*line);
    if (is_wide_) {
      lines_.take(1);
      std::erase_if(text, [](char c) { return c == 0 || static_cast<unsigned char>(c) >= 0xFE; });
    }
    return std::string(trimmed(text));
  }

  bool has_flag(std::string_view flag) { return to_lower(keys_["flags"]).find(flag) != std::string::npos; }
  bool is_ltspice() const { return is_wide_ || names_ltspice_; }
  bool is_transient() { return vectors_.front().second == "time" && !has_flag("complex"); }

  void read_header() {
    keys_.clear();
    vectors_.clear();
    for (bool lists_vectors = false;;) {
      const std::optional<std::string> line = next_line();
      if (!line) fail(keys_.empty() ? "it has no transient analysis" : "it ends within its header");
      is_binary_ = *line == "Binary:";
      if (is_binary_ || *line == "Values:") break;
      if (lists_vectors) {
        split_cells(*line, ' ', cells_);
        if (cells_.size() < 3 || vectors_.size() == limits::spice_vectors)
          lines_.fail("expected a variable's number, name and kind");
        vectors_.emplace_back(cells_[1], cells_[2]);
      } else if (const std::size_t colon = line->find(':');
                 colon != std::string::npos && keys_.size() < limits::spice_vectors) {
        keys_[to_lower(line->substr(0, colon))] = trimmed(std::string_view(*line).substr(colon + 1));
      }
      lists_vectors = lists_vectors || *line == "Variables:";
    }
    if (vectors_.empty()) fail("it lists no variables");
    names_ltspice_ = keys_["command"].find("LTspice") != std::string::npos;
    is_single_ = is_ltspice() && !has_flag("double") && !has_flag("complex");
    // ngspice writes the count when the run is over.
    const double points = parse_number(keys_["no. points"]).value_or(0);
    is_counted_ = points > 0;
    points_ = is_counted_ && points < UINT32_MAX ? static_cast<std::uint32_t>(points) : UINT32_MAX;
    values_.assign(vectors_.size() * (is_binary_ && has_flag("complex") ? 2 : 1), 0);
    is_complex_ = has_flag("complex");
  }

  void skip_points() {
    for (std::uint32_t row = 0; row < points_; ++row) {
      if (!read_point()) return;
    }
  }

  bool read_point() {
    const std::size_t count = is_binary_ ? read_binary_point() : read_text_point();
    is_cut_off = count < values_.size() && (count > 0 || is_counted_);
    return count == values_.size();
  }

  // These two return how many values there were.
  std::size_t read_binary_point() {
    for (std::size_t index = 0; index < values_.size(); ++index) {
      const std::size_t size = is_single_ && index > 0 ? sizeof(float) : sizeof(double);
      const std::string_view bytes = lines_.take(size);
      if (bytes.size() < size) return index;
      float single = 0;
      std::memcpy(size == sizeof(float) ? static_cast<void*>(&single) : &values_[index], bytes.data(), size);
      if (size == sizeof(float)) values_[index] = single;
    }
    return values_.size();
  }

  std::size_t read_text_point() {
    for (std::size_t index = 0; index < values_.size();) {
      const std::optional<std::string> line = next_line();
      if (!line) return index;
      split_cells(*line, ' ', cells_);
      if (cells_.empty()) continue;
      const std::optional<double> value = is_complex_ ? 0 : parse_number(cells_.back());
      if (!value && lines_.is_unfinished()) return index;
      if (!value) lines_.fail(fmt::format("expected a number, but found {}", quoted_token(*line)));
      values_[index++] = *value;
    }
    return values_.size();
  }

  bool is_wide_;
  TextLines lines_;
  Cells cells_;
  // Of the plot in hand:
  std::map<std::string, std::string> keys_;
  std::vector<std::pair<std::string, std::string>> vectors_;  // name and kind
  std::vector<double> values_;
  std::uint32_t points_ = 0;
  bool is_counted_ = false;
  bool is_binary_ = false;
  bool is_complex_ = false;
  bool is_single_ = false;  // all but the time
  bool names_ltspice_ = false;
};

}  // namespace

std::unique_ptr<SampleReader> open_spice_raw(InputFile& file) {
  return std::make_unique<SpiceRawReader>(file);
}

}  // namespace phic::formats
