#include "tests/support/firmware.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/waveform/query.hpp"

namespace phic::test {

std::optional<Diagnostic> try_build(const Target& target, const Design& design, const Scratch& folder,
                                    const TargetFlags& flags, const std::string& name) {
  try {
    for (const OutputFile& file : target.build({design, name, flags}).files)
      folder.write(file.name, file.bytes);
    return std::nullopt;
  } catch (const DesignError& error) {
    return error.diagnostic;
  }
}

std::string refusal_of(const Target& target, std::string_view text, const TargetFlags& flags) {
  const elaborate::Compilation compilation = compile_clean(text);
  const auto refusal = try_build(target, *compilation.design(), Scratch(), flags);
  if (!refusal) return {};
  const auto line_of = [&](Span span) { return compilation.sources().position(span.file, span.begin).line; };
  std::string lines;
  for (const Related& related : refusal->related) lines += fmt::format("{},", line_of(related.span));
  return fmt::format("{}{}: {}; {}", lines, line_of(refusal->span), refusal->message, refusal->help);
}

std::string first_difference(const std::vector<WordChange>& played, const std::vector<WordChange>& wanted) {
  const auto [got, due] = std::ranges::mismatch(played, wanted);
  if (got == played.end() && due == wanted.end()) return {};
  const auto shown = [](auto change, const std::vector<WordChange>& all) {
    return change == all.end() ? "nothing" : fmt::format("{:#x} at {}", change->word, change->cycle);
  };
  return fmt::format("change {} is {}, not {}", got - played.begin(), shown(got, played), shown(due, wanted));
}

WiredDesign::WiredDesign(std::uint64_t seed, const RandomOptions& options, std::string_view clock,
                         std::vector<unsigned> bits, unsigned mark_bit)
    : random_(seed, options), bits_(std::move(bits)), mark_(Word{1} << mark_bit), mark_ticks_(options.grid) {
  text_ = replaced(random_.text(), "clock 1 MHz;", fmt::format("clock {};", clock));
  text_ = options.startup ? replaced(text_, "startup {", "startup { mark;") : text_ + "startup { mark; }\n";
  text_ += fmt::format("signal MARK;\nchart mark for {} tick {{ MARK: high; }}\nwiring {{ MARK: bit {};",
                       mark_ticks_, mark_bit);
  for (std::size_t index = 0; index < bits_.size(); ++index)
    text_ += fmt::format(" S{}: bit {};", index, bits_[index]);
  text_ += " }\n";
}

Word WiredDesign::word(Levels levels) const {
  Word word = 0;
  for (std::size_t index = 0; index < bits_.size(); ++index)
    word |= (levels.ones >> index & 1) << bits_[index];
  return word;
}

Word WiredDesign::idle() const { return word(random_.idle()); }

std::vector<Levels> WiredDesign::play_startup() const {
  std::vector<Levels> ticks(static_cast<std::size_t>(mark_ticks_), random_.idle());
  std::ranges::copy(random_.play_startup(), std::back_inserter(ticks));
  return ticks;
}

std::vector<WordChange> WiredDesign::changes(const std::vector<Levels>& ticks, std::size_t from,
                                             std::int64_t cycles_per_tick) const {
  std::vector<WordChange> changes;
  for (std::size_t tick = from; tick < ticks.size(); ++tick) {
    if (tick > 0 && ticks[tick] == ticks[tick - 1]) continue;
    changes.push_back({static_cast<std::int64_t>(tick - from) * cycles_per_tick, word(ticks[tick]) | mark_});
  }
  return changes;
}

std::vector<WordChange> waveform_changes(const Design& design, std::size_t mode, const Binding& binding,
                                         int cycles, std::int64_t cycles_per_tick) {
  Graph graph;
  const Node* played = bind_counts(
      graph, graph.sequence({design.startup, graph.repeat(design.modes[mode].cycle, cycles)}), binding);
  std::vector<WordChange> changes;
  for_each_change(played, design.idle(), 0, played->ticks, [&](Ticks tick, Levels levels) {
    if (tick > 0 || levels != design.idle()) changes.push_back({tick * cycles_per_tick, design.word(levels)});
    return true;
  });
  return changes;
}

bool pulsed_between(std::size_t trigger, Ticks from, Ticks to) {
  for (; from < to; ++from) {
    if (pulses_at(trigger, from)) return true;
  }
  return false;
}

}  // namespace phic::test
