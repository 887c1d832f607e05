#include "compiler/capture/capture_input.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include <fmt/core.h>

#include "compiler/capture/channel_lines.hpp"
#include "compiler/formats/readers.hpp"
#include "compiler/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {

struct CaptureInput::File {
  formats::InputFile input;
  std::unique_ptr<formats::SampleReader> samples;
  // Or else:
  std::optional<VcdTokenizer> tokens;
  VcdHeader header;
  std::optional<VcdValues> values;
};

CaptureInput::CaptureInput(const CaptureFiles& files) : request_(files) {
  std::vector<std::string> names;
  for (const std::string& path : files.paths) {
    if (std::ranges::count(files.paths, path) > 1) throw UsageError(fmt::format("{} is given twice", path));
    files_.emplace_back().input = formats::open_input(path, files.progress);
    names.push_back(files_.back().input.name);
  }
  name_ = join_words(names);
}

CaptureInput::~CaptureInput() = default;

void CaptureInput::read_headers(const std::function<void(const formats::Variable&)>& declare) {
  for (std::size_t index = 0; index < files_.size(); ++index) {
    File& file = files_[index];
    // Files of one channel each may all call it the same.
    const std::string scope =
        files_.size() > 1 ? std::filesystem::path(request_.paths[index]).stem().string() + "." : "";
    const auto declare_own = [&](formats::Variable variable) {
      variable.scope.insert(0, scope);
      variable.file = index;
      declare(variable);
    };
    switch (file.input.format) {
      case formats::Format::vcd:
        file.header = read_vcd_header(file.tokens.emplace(file.input.name, file.input.bytes), request_.times,
                                      declare_own);
        continue;
      case formats::Format::table:
        file.samples = formats::open_table(file.input, request_.times);
        break;
      case formats::Format::spice_raw:
        file.samples = formats::open_spice_raw(file.input);
        break;
      case formats::Format::sigrok:
        file.samples = formats::open_sigrok_session(file.input, request_.times);
        break;
    }
    std::ranges::for_each(file.samples->variables, declare_own);
  }
}

void CaptureInput::find_lines(const Design& design, const LineFinder& finder) {
  sources_ = finder.sources(name_);
  channels_.resize(sources_.size());
  for (std::size_t file = 0; file < files_.size(); ++file) {
    if (files_[file].samples) read_channels(file);
  }
  std::vector<VoltProbe> probes = sort_probes(design, finder);
  warn_of_shared_probes(design);
  for (std::size_t index = 0; index < files_.size(); ++index) {
    File& file = files_[index];
    if (file.samples) continue;
    std::vector<LineSource> own(sources_.begin(), sources_.begin() + std::ssize(design.lines));
    for (LineSource& source : own)
      std::erase_if(source.probes, [&](const Probe& each) { return each.file != index; });
    file.values.emplace(*file.tokens, file.header, design, std::move(own));
    if (files_.size() > 1) continue;
    lines_ = &*file.values;
    time_ = {file.header.unit, 0, file.header.sample_period, file.header.sample_period};
    return;
  }
  for (std::size_t file = 0; file < files_.size(); ++file) {
    if (files_[file].values) read_vcd_channels(design, file);
  }
  join_channels(design, std::move(probes));
}

void CaptureInput::read_channels(std::size_t file) {
  std::vector<formats::Pick> picks;
  std::vector<std::size_t> subjects;
  for (std::size_t subject = 0; subject < sources_.size(); ++subject) {
    const std::vector<Probe>& probes = sources_[subject].probes;
    if (probes.empty() || probes.front().file != file) continue;
    picks.push_back({probes.front().code, probes.front().place});
    subjects.push_back(subject);
  }
  if (picks.empty()) return;
  std::vector<formats::Channel> channels = files_[file].samples->read(picks);
  for (std::size_t index = 0; index < picks.size(); ++index) {
    const formats::Channel& channel = channels[index];
    if (channel.is_empty() || (channel.is_volts && channel.has_unknown)) {
      throw UsageError(fmt::format(
          "in {}, {} has {}", files_[file].input.name, sources_[subjects[index]].probes.front().title,
          channel.is_empty() ? "no samples" : "both volts and unknown logic levels"));
    }
    channels_[subjects[index]] = std::move(channels[index]);
  }
}

void CaptureInput::read_vcd_channels(const Design& design, std::size_t file) {
  const VcdHeader& header = files_[file].header;
  std::vector<LineInterval> intervals;
  for (files_[file].values->read(intervals); !intervals.empty(); files_[file].values->read(intervals)) {
    for (std::size_t line = 0; line < design.lines.size(); ++line) {
      if (sources_[line].probes.empty() || sources_[line].probes.front().file != file) continue;
      formats::Channel& channel = channels_[line] ? *channels_[line] : channels_[line].emplace();
      channel.sample_period = header.sample_period;
      const Word mask = Word{1} << design.lines[line].bit;
      for (const LineInterval& each : intervals) {
        const bool is_high = ((each.high & mask) != 0) != sources_[line].inverted;
        const float value = (each.unknown & mask) != 0 || !each.recorded ? NAN : is_high ? 1 : 0;
        for (const Ticks time : {each.from, each.to})
          channel.add({static_cast<double>(time) * header.unit, value});
      }
    }
  }
}

// Volts are the pin itself, unless each of its several lines has a channel of its own.
bool CaptureInput::shows_pin(const Design& design, std::size_t subject) const {
  if (!channels_[subject] || !channels_[subject]->is_volts) return false;
  const std::optional<PinId> pin = design.find_pin(sources_[subject].subject);
  if (subject >= design.lines.size()) return true;
  bool has_other_lines = false;
  for (std::size_t line = 0; pin && line < design.lines.size(); ++line) {
    if (line == subject || design.lines[line].pin != *pin) continue;
    if (sources_[line].probes.empty()) return true;
    has_other_lines = true;
  }
  return pin && !has_other_lines;
}

// Settles which pins are recorded, and leaves sources for those alone.
std::vector<VoltProbe> CaptureInput::sort_probes(const Design& design, const LineFinder& finder) {
  std::vector<VoltProbe> probes;
  PinMask by_volts = 0;
  PinMask unrecorded = 0;
  for (std::size_t subject = 0; subject < sources_.size(); ++subject) {
    LineSource& source = sources_[subject];
    const std::optional<PinId> pin =
        subject < design.lines.size() ? design.lines[subject].pin : design.find_pin(source.subject);
    if (pin && source.is_unrecorded) unrecorded |= mask_of(*pin);
    if (shows_pin(design, subject)) {
      if (source.inverted && !(pin && design.pins[*pin].is_signal))
        throw UsageError(fmt::format("volts are {} itself, so they cannot be inverted", source.subject));
      probes.push_back({source.subject, &*channels_[subject], source.inverted});
      by_volts |= pin ? mask_of(*pin) : 0;
    } else if (subject >= design.lines.size() && !source.probes.empty()) {
      if (source.is_mapped) {
        throw UsageError(
            fmt::format("{} holds logic levels, but {} is no logic line; map the lines that drive it",
                        source.probes.front().title, source.subject));
      }
      source.probes.clear();
    }
  }
  // An oscilloscope has few channels, so nobody need list the lines that it lacks.
  const bool has_volts =
      std::ranges::any_of(channels_, [](const auto& each) { return each && each->is_volts; });
  std::vector<std::size_t> missing;
  for (std::size_t line = 0; line < design.lines.size(); ++line) {
    const PinMask pin = mask_of(design.lines[line].pin);
    if (!sources_[line].probes.empty() || ((by_volts | unrecorded) & pin) != 0) continue;
    missing.push_back(line);
  }
  if (!missing.empty() && !has_volts) finder.refuse_missing(name_, missing);
  for (const std::size_t line : missing) unrecorded |= mask_of(design.lines[line].pin);
  recorded_ = by_volts | ~unrecorded;
  for (std::size_t line = 0; line < design.lines.size(); ++line) {
    if (((by_volts | unrecorded) & mask_of(design.lines[line].pin)) != 0 &&
        std::ranges::count(probes, sources_[line].subject, &VoltProbe::subject) == 0)
      sources_[line].probes.clear();
  }
  return probes;
}

void CaptureInput::warn_of_shared_probes(const Design& design) {
  for (auto second = sources_.begin(); second != sources_.end(); ++second) {
    const auto first = std::find_if(sources_.begin(), second, [&](const LineSource& each) {
      return !each.probes.empty() && !second->probes.empty() &&
             each.probes.front().title == second->probes.front().title;
    });
    if (first == second) continue;
    const auto line = std::ranges::find(design.lines, second->subject, &Line::name);
    findings_.push_back(
        {.rule = "capture",
         .severity = Severity::warning,
         .message = fmt::format("{} and {} are both read from {}, so any skew between them is not seen",
                                first->subject, second->subject, second->probes.front().title),
         .span = line != design.lines.end() ? line->span : Span{},
         .help = fmt::format("give each its own probe, or say --map {}=none", second->subject),
         .pins = {first->subject, second->subject}});
  }
}

void CaptureInput::join_channels(const Design& design, std::vector<VoltProbe> probes) {
  double start = -HUGE_VAL;
  double end = HUGE_VAL;
  double finest = HUGE_VAL;
  for (std::size_t subject = 0; subject < sources_.size(); ++subject) {
    if (sources_[subject].probes.empty() || !channels_[subject]) continue;
    const formats::Channel& channel = *channels_[subject];
    start = std::max(start, channel.first_time());
    end = std::min(end, channel.last_time());
    finest = std::min(finest, channel.sample_period);
    time_.sample_period = std::max(time_.sample_period, channel.sample_period);
    const bool has_own_error = std::ranges::count(probes, &channel, &VoltProbe::channel) > 0;
    if (!has_own_error) time_.sample_uncertainty = std::max(time_.sample_uncertainty, channel.sample_period);
  }
  if (std::isinf(start))
    throw UsageError(fmt::format("no line is read from {}, so there is nothing to check", name_));
  if (!(start < end)) {
    throw UsageError(files_.size() > 1
                         ? name_ + " have no time in common"
                         : fmt::format("no time passes in {}, so there is nothing to check", name_));
  }
  // Times before the trigger are negative, and some files give the date.
  constexpr double most_lead = 1e4;
  time_.origin = start < 0 || start > most_lead * (end - start) ? start : 0;
  constexpr double ticks_in_sample = 1024;
  time_.tick = std::max({finest / ticks_in_sample, limits::finest_capture_time,
                         (end - time_.origin) / limits::longest_capture_ticks});
  time_.sample_period = std::max(time_.sample_period, time_.tick);
  time_.sample_uncertainty = std::max(time_.sample_uncertainty, time_.tick);

  auto joined = std::make_unique<ChannelLines>(design, time_, start, end);
  if (!probes.empty()) {
    measured_ = std::make_unique<MeasuredBoard>(design, std::move(probes), time_.origin);
    for (const VoltProbe& probe : measured_->probes) {
      if (const std::optional<PinId> pin = design.find_pin(probe.subject)) joined->add_volts(*pin, probe);
    }
  }
  for (std::size_t line = 0; line < design.lines.size(); ++line) {
    const LineSource& source = sources_[line];
    if (source.probes.empty() || !channels_[line] ||
        (measured_ && std::ranges::count(measured_->probes, source.subject, &VoltProbe::subject) > 0))
      continue;
    joined->add_logic(design.lines[line], *channels_[line], source.inverted);
  }
  joined_ = std::move(joined);
  lines_ = joined_.get();
}

Diagnostics CaptureInput::findings(Ticks end) const {
  Diagnostics found = findings_;
  if (measured_) found.insert(found.end(), measured_->notes.begin(), measured_->notes.end());
  for (const File& file : files_) {
    if (file.samples ? !file.samples->is_cut_off : !file.values->cut_off()) continue;
    found.push_back({.rule = "capture",
                     .severity = Severity::warning,
                     .message = fmt::format("{} is cut off, and is checked as far as it goes: to {}",
                                            file.input.name, format_si(time_.time_of(end), "s", 9)),
                     .time = time_.time_of(end)});
  }
  return found;
}

}  // namespace phic::capture
