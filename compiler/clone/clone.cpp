#include "compiler/clone/clone.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "compiler/capture/step_decoder.hpp"
#include "compiler/charge/charge.hpp"
#include "compiler/clone/clock_recovery.hpp"
#include "compiler/clone/cycle.hpp"
#include "compiler/clone/design_text.hpp"
#include "compiler/clone/signals.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/syntax/token.hpp"
#include "dsl/wording.hpp"

namespace phic::clone {
namespace {

// The clock itself, in a simulation: its edges are half a tick apart.
PinMask pins_faster_than(const std::vector<capture::Step>& steps, double period) {
  std::array<Ticks, max_pins> last{};
  std::array<std::int64_t, max_pins> excess{};  // of the quick edges over the others
  for (std::size_t index = 1; index < steps.size(); ++index) {
    for (const PinId pin : pins_in(steps[index - 1].levels.differences(steps[index].levels)))
      excess[pin] +=
          static_cast<double>(steps[index].from - std::exchange(last[pin], steps[index].from)) < 0.55 * period
              ? 1
              : -1;
  }
  PinMask pins = 0;
  for (PinId pin = 0; pin < max_pins; ++pin) pins |= excess[pin] > 2 ? mask_of(pin) : 0;
  return pins;
}

class Cloner {
 public:
  explicit Cloner(const CloneRequest& request) : request_(request), input_(request.files) {}

  Clone run() {
    find_lines();
    read_steps();
    if (has_errors(clone_.findings)) return std::move(clone_);
    choose_cycle();
    std::string text = heading() + design_text(*board_, pieces_->all, startup_, mode_, taken_names());
    if (const std::string claim = claim_of(text); !claim.empty())
      text.insert(text.find('\n', text.rfind("\nmode ") + 1),
                  "\n  " + claim + "  // inferred from what arrives whole");
    verify(text);
    clone_.text = text;
    return std::move(clone_);
  }

 private:
  void report(Severity severity, std::string message, std::string help = {}) {
    clone_.findings.push_back(
        {.rule = "import", .severity = severity, .message = std::move(message), .help = std::move(help)});
  }

  std::vector<std::string> names_of(PinMask pins) const {
    std::vector<std::string> names;
    for (const PinId pin : pins_in(pins)) names.push_back(board_->pins[pin].name);
    return names;
  }

  void find_lines() {
    std::optional<capture::LineFinder> finder;
    if (request_.board != nullptr) {
      board_ = request_.board->design();
      if (!board_->modes.empty() || board_->startup->ticks > 0)
        throw UsageError(
            "--board takes a file with no mode and no start-up block, since the recording gives those");
      finder.emplace(*board_, request_.files.maps);
      input_.read_headers([&](const formats::Variable& each) { finder->add_variable(each); });
    } else {
      std::vector<formats::Variable> variables;
      input_.read_headers([&](const formats::Variable& each) {
        if (variables.size() == limits::spice_vectors)
          throw UsageError("the recording has too many variables; give --board");
        variables.push_back(each);
      });
      const Signals signals = choose_signals(variables, request_.files.maps);
      signals_ = elaborate::Compilation::from_text(
          "signals", fmt::format("signal {};", fmt::join(signals.names, ", ")), {.board_only = true});
      if (has_errors(signals_->diagnostics()))
        throw UsageError(signals_->diagnostics().front().message + "; rename it with --map");
      board_ = signals_->design();
      finder.emplace(*board_, signals.maps);
      for (const formats::Variable& each : variables) finder->add_variable(each);
    }
    input_.find_lines(*board_, *finder);
    for (PinId pin = 0; pin < board_->pin_count(); ++pin) pins_ |= mask_of(pin) & input_.recorded();
  }

  void read_steps() {
    const capture::TimeBase& time = input_.time();
    const double period = 1 / request_.hertz / time.tick;
    ClockRecovery clock(period);
    capture::StepDecoder decoder(*board_, time, input_.recorded());
    std::optional<Ticks> end;
    bool is_cut = false;
    decoder.decode_all(
        input_.lines(), input_.name(), [&](const std::vector<capture::Step>& steps, bool /*is_last*/) {
          if (!end && !steps.empty()) leave_out(pins_faster_than(steps, period));
          for (const capture::Step& step : steps) {
            is_cut = is_cut || (end && step.from != *end) || clock.size() == limits::cloned_steps;
            if (is_cut) return;
            clock.add({step.from, step.to, step.levels.only(pins_)});
            end = step.to;
          }
        });
    for (const Diagnostics& found : {decoder.findings(), input_.findings(decoder.end())}) {
      for (Diagnostic each : found) {
        each.span = {};
        clone_.findings.push_back(std::move(each));
      }
    }
    if (has_errors(clone_.findings)) return;
    if (!end) throw UsageError(fmt::format("the lines have no levels in {}", input_.name()));
    if (is_cut)
      report(Severity::warning,
             fmt::format("only the recording up to {} is imported", format_si(time.time_of(*end), "s", 6)));
    judge_grid(clock);
    steps_ = clock.finish();
  }

  void leave_out(PinMask pins) {
    if (pins == 0) return;
    const std::string names = join_words(names_of(pins));
    if (request_.board != nullptr || std::popcount(pins) > 1 || pins == pins_)
      throw UsageError(
          fmt::format("the edges of {} come faster than the ticks of --clock {}", names, request_.clock));
    report(Severity::note, names + " is left out: it switches twice in a tick, as the clock itself does");
    pins_ &= ~pins;
  }

  // Edges that have nothing to do with the ticks are moved by 0.29 of one.
  void judge_grid(const ClockRecovery& clock) {
    const double tick = 1 / request_.hertz;
    const double most = clock.most_moved() < 1e-6 ? 0 : clock.most_moved();
    const std::string moved =
        fmt::format("{} ({} of a tick)", format_si(most * tick, "s", 2), format_si(most, "%", 2));
    if (clock.usually_moved() > 0.25) {
      throw UsageError(fmt::format(
          "the edges of {} are not on the ticks of --clock {}; give the generator's own clock, and "
          "record at over twice that rate",
          input_.name(), request_.clock));
    }
    grid_words_ = fmt::format("No edge was moved by more than {}. The clock measures {}.", moved,
                              format_si(1 / (clock.mean_period() * input_.time().tick), "Hz", 7));
    if (clock.most_moved() > 0.45)
      report(Severity::warning, "some edges lie halfway between two ticks, and may be on the wrong one",
             "record at a higher sample rate");
    if (clock.has_doubtful_pause())
      report(Severity::warning, "a pause is too long for its ticks to be counted surely",
             "give --clock with more digits, or record at a higher sample rate");
    if (clock.lost_pulses() != 0)
      report(Severity::warning, fmt::format("pulses on {} are shorter than a tick, and are left out",
                                            join_words(names_of(clock.lost_pulses()))));
    is_simulation_ = clock.starts_on_tick() && clock.most_moved() < 0.02;
  }

  // A recording from an instrument begins anywhere, and then its first lines are better left out.
  void choose_cycle() {
    const std::optional<Cycle> found = find_cycle(steps_);
    if (!found) {
      report(Severity::warning, "the recording does not repeat, so all of it is taken for one cycle",
             "record at least two whole frames");
    }
    cycle_ = found.value_or(Cycle{0, steps_.end});
    take_apart(0);
    if (found && (cycle_.start > 0 || !is_simulation_)) try_natural_start();
    if (found && steps_.end - found->start < 2 * cycle_.length - cycle_.length / 100)
      report(Severity::warning, "the cycle is not seen twice, so it may be longer than it seems",
             "record at least two whole frames");
    clone_.summary =
        fmt::format("The cycle is {} ({}), from {} into the recording. {}",
                    format_si(static_cast<double>(cycle_.length) / request_.hertz, "s", 4),
                    count_of(cycle_.length, "tick"),
                    format_si(static_cast<double>(cycle_.start) / request_.hertz, "s", 6), grid_words_);
  }

  // A start-up block may end as the cycle does, which makes the cycle seem to begin too early.
  void try_natural_start() {
    const Ticks found = cycle_.start;
    const std::size_t entries = pieces_->entries;
    const Ticks start =
        found + (pieces_->natural_start(found, found + cycle_.length, pins_) - found) % cycle_.length;
    if (start == found || start + cycle_.length > steps_.end) return;
    cycle_.start = start;
    take_apart(found > 0 ? 0 : start);
    if (pieces_->entries + (found > 0 ? 0 : 2) < entries) return;
    cycle_.start = found;
    take_apart(0);
  }

  // What the sensor delivers, if that is less than every pixel.
  std::string claim_of(const std::string& text) const {
    if (!board_->sensor) return "";
    const elaborate::Compilation compiled = compile(text);
    const std::optional<charge::SensorGraph> graph = charge::find_sensor_graph(*compiled.design());
    return graph ? picture_statement(charge::likely_claim(*compiled.design(), *graph)) : "";
  }

  // What comes before `first` is left out.
  void take_apart(Ticks first) {
    first_ = first;
    const Ticks end = cycle_.start + cycle_.length;
    idle_ =
        request_.board != nullptr ? board_->idle() : steps_.levels_at(cycle_.start > first ? first : end - 1);
    const PinMask not_idle = idle_.differences(steps_.levels_at(first));
    const PinMask wraps = steps_.levels_at(end - 1).differences(steps_.levels_at(cycle_.start));
    pieces_.emplace(steps_);
    startup_ = cycle_.start > first ? std::optional(pieces_->add(first, cycle_.start, pins_, not_idle))
                                    : std::nullopt;
    mode_ = pieces_->add(cycle_.start, end, pins_, wraps | (startup_ ? 0 : not_idle));
    // A pin that keeps its level into the next cycle makes the first one look different.
    if (startup_ != mode_) return;
    startup_.reset();
    cycle_.start = first;
  }

  std::string heading() const {
    std::string text = "// Recovered from a recording by phic import.\n// " + grid_words_ + "\n";
    if (request_.board != nullptr) {
      std::string path;
      for (const char c : request_.board_path)
        path += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
      text += fmt::format("include \"{}\";\n", path);
    } else {
      if (const PinMask low = pins_ & ~idle_.ones)
        text += fmt::format("signal {};\n", fmt::join(names_of(low), ", "));
      if (const PinMask high = pins_ & idle_.ones)
        text += fmt::format("signal {} {{ idle = high; }}\n", fmt::join(names_of(high), ", "));
    }
    if (board_->tick == 0) return text + fmt::format("\nclock {};\n", request_.clock);
    if (std::abs(board_->seconds(1) * request_.hertz - 1) > 1e-3)
      throw UsageError(fmt::format("the board's clock is {}, and not --clock {}",
                                   format_si(1 / board_->seconds(1), "Hz", 6), request_.clock));
    return text + "\n";
  }

  std::set<std::string> taken_names() const {
    const Sources& sources = request_.board != nullptr ? request_.board->sources() : signals_->sources();
    std::set<std::string> names;
    for (FileId file = 1; file <= sources.files().size(); ++file) {
      if (sources.file(file).name.ends_with(".yaml")) continue;
      for (const syntax::Token& token : syntax::tokenize(sources.file(file).text, file))
        names.emplace(token.text);
    }
    return names;
  }

  elaborate::Compilation compile(const std::string& text) const {
    auto compiled = elaborate::Compilation::from_text(request_.output, text,
                                                      {.include_folders = request_.include_folders});
    const Diagnostics& found = compiled.diagnostics();
    if (const auto error = std::ranges::find(found, Severity::error, &Diagnostic::severity);
        error != found.end())
      throw UsageError("the recording makes no valid design: " + error->message);
    return compiled;
  }

  void verify(const std::string& text) const {
    const elaborate::Compilation compiled = compile(text);
    const Design& design = *compiled.design();
    Graph graph;
    const Ticks ticks = steps_.end - 1 - first_;
    const Node* played =
        graph.sequence({design.startup, graph.repeat(design.modes.front().cycle, ticks / cycle_.length + 1)});
    std::vector<std::pair<PinId, PinId>> pins;
    for (const PinId pin : pins_in(pins_))
      pins.emplace_back(pin, design.find_pin(board_->pins[pin].name).value());
    std::size_t next = steps_.index_at(first_);
    bool is_same = true;
    for_each_change(played, design.idle(), 0, std::max<Ticks>(ticks, 1), [&](Ticks tick, Levels levels) {
      is_same = next < steps_.changes.size() &&
                std::max(steps_.changes[next].tick - first_, Ticks{0}) == tick &&
                std::ranges::all_of(pins, [&](const auto& pin) {
                  return steps_.changes[next].levels[pin.first] == levels[pin.second];
                });
      ++next;
      return is_same;
    });
    if (!is_same || (next < steps_.changes.size() && steps_.changes[next].tick < steps_.end - 1))
      throw std::logic_error("the recovered design does not play the recording");
  }

  const CloneRequest& request_;
  capture::CaptureInput input_;
  Clone clone_;
  std::optional<elaborate::Compilation> signals_;
  const Design* board_ = nullptr;
  PinMask pins_ = 0;
  TickSteps steps_;
  std::string grid_words_;
  bool is_simulation_ = false;
  Cycle cycle_;
  Ticks first_ = 0;
  Levels idle_;
  std::optional<Pieces> pieces_;
  std::optional<std::size_t> startup_;
  std::size_t mode_ = 0;
};

}  // namespace

Clone clone_recording(const CloneRequest& request) { return Cloner(request).run(); }

}  // namespace phic::clone
