#include "backends/mcu/rp2040/verify.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <utility>

#include "backends/limits.hpp"
#include "backends/mcu/decoding.hpp"
#include "backends/mcu/rp2040/scripts.hpp"
#include "compiler/program/verify.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu::rp2040 {
namespace {

using program::Fingerprint;

// What the C compiler would find in the files.
struct ParsedPlayer {
  Word lines = 0;
  Word idle = 0;
  PinSpan pins;
  PioTables tables;
};

PioStep parse_step(TextReader& text) {
  constexpr std::array<std::string_view, 5> kinds{"SEND", "RING", "LOOP", "ARM", "UNTIL"};
  const auto kind = std::ranges::find(kinds, text.word());
  require(kind != kinds.end(), "a step is of no known kind");
  text.expect(",");
  // The casts are those of tg_step's fields.
  return {.kind = static_cast<PioStep::Kind>(kind - kinds.begin()),
          .slope = static_cast<int>(text.number()),
          .source = static_cast<std::uint16_t>(text.number()),
          .passes = static_cast<std::uint32_t>(text.number()),
          .length = static_cast<std::uint32_t>(text.number()),
          .first = static_cast<std::uint32_t>(text.number())};
}

PioScript parse_script(TextReader& text) {
  PioScript script{.mode = text.index(), .entry = text.index(), .exit = text.index()};
  script.first_step = text.index();
  script.steps = text.index();
  if (!text.take("{")) return script;
  for (; text.take("{"); text.take(",")) {
    script.inputs.push_back({text.number(), text.number()});
    text.expect("}");
  }
  text.expect("}");
  return script;
}

ParsedPlayer parse_player(const std::string& name, const std::vector<OutputFile>& files) {
  const std::string upper = to_upper(name) + "_";
  const std::string& source = bytes_of(files, name + ".c");
  const auto macro = [&](const std::string& text, const char* suffix) {
    return TextReader(text).skip_past("#define " + upper + suffix + " ").index();
  };
  ParsedPlayer player{.lines = macro(bytes_of(files, name + ".h"), "ALL_LINES"),
                      .idle = macro(bytes_of(files, name + ".h"), "IDLE"),
                      .pins = {static_cast<unsigned>(macro(source, "FIRST_PIN")),
                               static_cast<unsigned>(macro(source, "PIN_COUNT"))}};
  require(player.pins.first + player.pins.count < 32, "the pins do not fit a word");
  PioTables& tables = player.tables;
  tables.list_blocks = static_cast<std::int64_t>(macro(source, "LIST_BLOCKS"));

  TextReader text(source);
  tables.alignment = text.skip_past(name + "_segments[] __attribute__((aligned(").number();
  for (text.skip_past("{"); !text.take("};");)
    tables.words.push_back(static_cast<std::uint32_t>(text.number()));
  for (text.skip_past(name + "_steps[] = {"); text.take("{"); text.expect("},")) {
    text.expect(upper);
    tables.steps.push_back(parse_step(text));
  }
  for (text.skip_past(name + "_scripts[] = {"); text.take("{"); text.expect("},"))
    tables.scripts.push_back(parse_script(text));
  require(!tables.scripts.empty(), "there is no script");
  return player;
}

// What some steps play, and how many blocks of a list they take.
struct DecodedSteps {
  Fingerprint played;
  std::int64_t blocks = 0;

  void append(const Fingerprint& more, Int128 more_blocks) {
    played = played.then(more);
    blocks = static_cast<std::int64_t>(std::min(blocks + more_blocks, Int128{limits::dma_blocks}));
  }
};

// Follows tg_add_steps, but decodes the body of a loop once.
class ScriptDecoder {
 public:
  explicit ScriptDecoder(const ParsedPlayer& player) : player_(player), tables_(player.tables) {}

  const DecodedSteps& decode(const PioScript& script, const Binding& binding) {
    if (binding != binding_) scripts_.clear();
    binding_ = binding;
    const std::pair key(script.first_step, script.steps);
    if (const auto found = scripts_.find(key); found != scripts_.end()) return found->second;
    require(script.first_step + script.steps <= tables_.steps.size(), "a script runs past the last step");
    return scripts_[key] = decode_pass(script.first_step, script.steps, TriggerModel(binding));
  }

 private:
  // One pass stands for all, so it must leave the triggers as it found them.
  DecodedSteps decode_pass(std::size_t first, std::size_t count, const TriggerModel& entry) {
    DecodedSteps whole;
    TriggerModel triggers = entry;
    for (std::size_t at = first; at < first + count; ++at) {
      const PioStep& step = tables_.steps[at];
      if (step.kind == PioStep::Kind::arm) {
        triggers.arm(step.source);
        whole.append({}, 1);
      } else if (step.kind == PioStep::Kind::send || step.kind == PioStep::Kind::ring) {
        if (passes_of(step) > 0) whole.append(decode_block(step), 1);
      } else {
        require(at + step.length < first + count, "a loop runs past the steps around it");
        decode_loop(whole, at, triggers);
        at += step.length;
      }
    }
    require(triggers == entry, "a trigger is armed but not waited for");
    return whole;
  }

  void decode_loop(DecodedSteps& whole, std::size_t at, TriggerModel& triggers) {
    const PioStep& step = tables_.steps[at];
    const DecodedSteps pass = decode_pass(at + 1, step.length, triggers);
    if (step.kind == PioStep::Kind::loop)
      return whole.append(pass.played.repeated(passes_of(step)), Int128{pass.blocks} * passes_of(step));
    const int early_polls = step.passes == 0 ? 1 : 0;  // it begins with a jump to its test
    constexpr int test_blocks = 3;                     // two, and a tg_fork
    whole.append(pass.played.repeated(triggers.poll_until_seen(step.source) - early_polls),
                 pass.blocks + test_blocks + early_polls);
  }

  std::uint32_t passes_of(const PioStep& step) const {
    if (step.slope == 0) return step.passes;
    require(step.source < binding_.inputs.size(), "an input does not exist");
    return step.passes +
           static_cast<std::uint32_t>(step.slope) * static_cast<std::uint32_t>(binding_.inputs[step.source]);
  }

  Fingerprint decode_block(const PioStep& step) {
    const std::uint64_t transfers = std::uint64_t{passes_of(step)} * step.length;
    require(transfers > 0 && transfers >> 32 == 0, "a DMA block cannot count its words");
    if (step.kind == PioStep::Kind::send) return decode_words(step.first, transfers);
    // The DMA wraps the low bits of its read address, and at most 15 of them.
    const std::size_t bytes = 4 * step.length;
    require(std::has_single_bit(bytes) && bytes <= 1U << 15 && step.first % step.length == 0 &&
                static_cast<std::size_t>(tables_.alignment) % bytes == 0,
            "a ring is not aligned to its size");
    return decode_words(step.first, step.length).repeated(passes_of(step));
  }

  const Fingerprint& decode_words(std::size_t first, std::size_t count) {
    const auto [segment, added] = segments_.try_emplace({first, count});
    if (!added) return segment->second;
    require(first + count <= tables_.words.size(), "a segment runs past the last word");
    for (std::size_t at = first; at < first + count; ++at) {
      // `out pins` and `out x` take a cycle each, and `jmp x--` takes x + 1.
      const Word pins = (tables_.words[at] & ((Word{1} << player_.pins.count) - 1)) << player_.pins.first;
      const Cycles x = tables_.words[at] >> player_.pins.count;
      segment->second = segment->second.then(Fingerprint({pins & player_.lines, 0, x + 3}));
    }
    return segment->second;
  }

  using Range = std::pair<std::size_t, std::size_t>;  // the first, and how many

  const ParsedPlayer& player_;
  const PioTables& tables_;
  Binding binding_;
  std::map<Range, DecodedSteps> scripts_;
  std::map<Range, Fingerprint> segments_;
};

// Chooses as tg_find_script does.
class ScriptIndex {
 public:
  explicit ScriptIndex(const std::vector<PioScript>& scripts) {
    for (auto script = scripts.begin() + 1; script != scripts.end(); ++script)
      scripts_[{script->mode, script->entry}].push_back(&*script);
  }

  const PioScript& find(const program::CycleTest& test, Word entry) {
    const std::vector<const PioScript*>& candidates = scripts_[{test.mode, entry}];
    const auto found = std::ranges::find_if(candidates, [&](const PioScript* script) {
      return std::ranges::equal(script->inputs, test.binding.inputs, &inputs::InputRange::contains);
    });
    require(found != candidates.end(), "no script fits a mode and its inputs");
    return **found;
  }

 private:
  std::map<std::pair<std::size_t, Word>, std::vector<const PioScript*>> scripts_;
};

}  // namespace

void verify_rp2040_files(const BuildRequest& request, const CpuClock& clock,
                         const std::vector<OutputFile>& files) {
  const Design& design = request.design;
  const ParsedPlayer player = parse_player(request.name, files);
  const std::vector<PioScript>& scripts = player.tables.scripts;
  require(player.idle == design.word(design.idle()), "the idle levels are wrong");
  ScriptDecoder decoder(player);
  ScriptIndex index(scripts);

  // Each entry word has scripts of its own, so all are tried.
  program::TestPlan plan{.cycles_per_tick = clock.cycles_per_tick, .entry_words = scripts.size()};
  for (auto script = scripts.begin() + 1; script != scripts.end(); ++script)
    plan.cases.push_back({script->mode, script->inputs});

  program::for_each_cycle_test(design, plan, [&](const program::CycleTest& test) {
    const DecodedSteps& startup = decoder.decode(scripts.front(), test.binding);
    program::require_match(design, std::nullopt,
                           startup.played.plays_like(test.startup, player.idle) &&
                               scripts.front().exit == test.startup.after(player.idle));
    for (const Word entry : test.entries) {
      // As tg_write_list: the first cycle is left out of the list if the later ones start at the same step.
      const PioScript& first = index.find(test, entry);
      const PioScript& later = index.find(test, first.exit);
      const bool shared = first.first_step == later.first_step;
      const DecodedSteps& cycle = decoder.decode(shared ? later : first, test.binding);
      program::require_match(
          design, test.mode,
          cycle.played.plays_like(test.cycle, entry) && first.exit == test.cycle.after(entry));
      // Each cycle ends with a jump, and tg_newest_has_begun needs a spare block.
      const std::int64_t blocks = (entry == scripts.front().exit ? startup.blocks : 0) +
                                  (shared ? 0 : cycle.blocks + 1) +
                                  decoder.decode(later, test.binding).blocks + 1;
      require(blocks < player.tables.list_blocks, "a cycle does not fit its list of DMA blocks");
    }
  });
}

}  // namespace phic::mcu::rp2040
