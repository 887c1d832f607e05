#include <array>
#include <limits>
#include <optional>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "backends/limits.hpp"
#include "backends/mcu/c_text.hpp"
#include "backends/mcu/refusal.hpp"
#include "backends/mcu/rp2040/scripts.hpp"
#include "backends/mcu/rp2040/shaping.hpp"
#include "backends/mcu/rp2040/system_clock.hpp"
#include "backends/mcu/rp2040/underrun.hpp"
#include "backends/mcu/rp2040/verify.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu::rp2040 {
namespace {

constexpr std::int64_t rp2040_ram_bytes = 262'144;
constexpr unsigned last_gpio = 29;

// The SDK has pico.h, clock_stop, and NAME_init for each of the others.
constexpr std::string_view pico_sdk_names =
    "pico clock adc clocks gpio i2c mutex pll pwm queue rtc runtime sem spi uart xosc";

PinSpan checked_pin_span(const Design& design) {
  if (design.lines.empty())
    throw DesignError("target", design.modes.front().span, "the design has no line to drive",
                      "declare a `signal`");
  if (const Line& line = design.lines.back(); line.bit > last_gpio) {
    throw DesignError(
        "target", line.span,
        fmt::format("{} is bit {}, but the RP2040's GPIOs are 0 to {}", line.name, line.bit, last_gpio),
        "in `wiring`, give each line its GPIO as its bit");
  }
  return {design.lines.front().bit, design.word_bits() - design.lines.front().bit};
}

std::int64_t rp2040_ram_needed(const Design& design, const PioTables& tables) {
  constexpr std::int64_t player_bytes = 64;  // the other variables of runtime/tg.c
  return tables.segment_bytes() + tables.list_bytes() + player_bytes +
         8 * (std::ssize(design.inputs) + std::ssize(design.triggers));
}

program::WholeWordPlan shaped_plan(program::WholeWordPlan plan, const PioShape& shape, bool rotate) {
  const auto reshape = [&](program::CycleSchedule& schedule) {
    if (rotate) schedule = with_loops_rotated(schedule, std::numeric_limits<Cycles>::max());
    schedule = shaped_for_pio(std::move(schedule), shape);
  };
  reshape(plan.startup.schedule);
  for (program::PlannedCycle& cycle : plan.cycles) reshape(cycle.schedule);
  return plan;
}

Diagnostic with_span_note(Diagnostic refusal, const PioShape& shape, PinSpan pins) {
  constexpr Cycles short_hold = 32;  // below this, splitting the holds is a likely cause
  if (shape.longest_state < short_hold) {
    refusal.notes.push_back(
        fmt::format("the lines span {} GPIOs, which leaves a word room to hold for only {} cycles; put them "
                    "closer together",
                    pins.count, shape.longest_state));
  }
  return refusal;
}

// Tries short and long segments, and rotated loops where a tick is too short to stand alone.
PioTables smallest_pio_tables(const Design& design, const CpuClock& clock, PinSpan pins) {
  const program::WholeWordPlan plan = program::plan_whole_words(design, clock.cycles_per_tick);
  // A second list is written while the first plays.
  PioShape shape{.longest_state = (Cycles{1} << (32 - pins.count)) - 1 + shortest_pio_state,
                 .lists = design.modes.size() > 1 || !design.inputs.empty() ? 2 : 1};
  std::optional<PioTables> best;
  std::optional<Diagnostic> refusal;
  for (const bool rotate : {false, true}) {
    if (rotate && (best || clock.cycles_per_tick >= shortest_pio_state)) break;
    for (const std::int64_t words : limits::unrolled_pio_words) {
      shape.unrolled_words = words;
      try {
        const program::WholeWordPlan shaped = shaped_plan(plan, shape, rotate);
        PioTables tables = pack_pio_tables(shaped, pins, shape.lists);
        const std::int64_t bytes = rp2040_ram_needed(design, tables);
        if (best && bytes >= rp2040_ram_needed(design, *best)) continue;
        if (bytes <= rp2040_ram_bytes) check_fifo_underrun(design, clock, shaped);
        best = std::move(tables);
      } catch (const DesignError& error) {
        refusal = with_span_note(error.diagnostic, shape, pins);
      } catch (const program::ScheduleTooLarge&) {
        continue;
      }
    }
  }
  if (refusal && (!best || rp2040_ram_needed(design, *best) > rp2040_ram_bytes)) throw DesignError(*refusal);
  if (!best) throw program::ScheduleTooLarge{};
  return std::move(*best);
}

PioTables pio_tables_or_advice(const Design& design, const CpuClock& clock, PinSpan pins) {
  try {
    return smallest_pio_tables(design, clock, pins);
  } catch (const DesignError& error) {
    throw with_clock_that_fits(error.diagnostic, clock,
                               [&](const CpuClock& slower) { smallest_pio_tables(design, slower, pins); });
  }
}

constexpr std::string_view ways_to_save_ram =
    "each pass of a loop that holds other loops takes a block for each segment, up to an input's most: lower "
    "such counts, wait with `hold` or a short repeated chart, keep the lines on neighbouring GPIOs, or use "
    "--target c";

std::string help_with_ram(const PioTables& tables, std::int64_t bytes, std::int64_t budget) {
  if (bytes <= rp2040_ram_bytes)
    return fmt::format("give --ram {} if the rest of the program still fits", bytes);
  const std::int64_t blocks = (budget - (bytes - tables.list_bytes())) / tables.lists / dma_block_bytes - 1;
  if (blocks <= 0) return std::string(ways_to_save_ram);
  return fmt::format("a cycle takes {} blocks, and {} would fit; {}", tables.list_blocks, blocks,
                     ways_to_save_ram);
}

PioTables pio_tables_within_budget(const BuildRequest& request, const CpuClock& clock, PinSpan pins) {
  const Design& design = request.design;
  const auto given = request.flags.find("--ram");
  const std::int64_t budget = given == request.flags.end()
                                  ? limits::default_rp2040_ram_bytes
                                  : whole_flag("--ram", given->second, 1, rp2040_ram_bytes);
  try {
    PioTables tables = pio_tables_or_advice(design, clock, pins);
    const std::int64_t bytes = rp2040_ram_needed(design, tables);
    if (bytes <= budget) return tables;
    throw DesignError(
        "target", design.modes[tables.largest_mode].span,
        fmt::format(
            "the player needs {} bytes of RAM, but may take {}; {} are for segments and {} for DMA blocks",
            bytes, budget, tables.segment_bytes(), tables.list_bytes()),
        help_with_ram(tables, bytes, budget));
  } catch (const program::ScheduleTooLarge&) {
    throw DesignError(
        "target", design.modes.front().span,
        fmt::format("with every call written out, the design is far larger than the RP2040's {} bytes of RAM",
                    rp2040_ram_bytes),
        std::string(ways_to_save_ram));
  }
}

std::string pio_steps_text(const PioTables& tables) {
  constexpr std::array kinds{"SEND", "RING", "LOOP", "ARM", "UNTIL"};
  std::string text = "static const @_step @_steps[] = {\n";
  for (const PioStep& step : tables.steps) {
    text += fmt::format("    {{@@_{}, {}, {}, {}, {}, {}}},\n", kinds.at(static_cast<std::size_t>(step.kind)),
                        step.slope, step.source, unsigned_literal(step.passes), step.length, step.first);
  }
  return text + "};\n";
}

std::string pio_scripts_text(const PioTables& tables) {
  std::string text = "static const @_script @_scripts[] = {\n";
  for (const PioScript& script : tables.scripts) {
    std::string ranges;
    for (const inputs::InputRange& range : script.inputs) {
      ranges += fmt::format("{}{{{}, {}}}", ranges.empty() ? "" : ", ", range.least, range.most);
    }
    text += fmt::format("    {{{}, {}, {}, {}, {}{}}},\n", script.mode, hex_literal(script.entry),
                        hex_literal(script.exit), script.first_step, script.steps,
                        ranges.empty() ? "" : ", {" + ranges + "}");
  }
  return text + "};\n";
}

std::string pio_tables_text(const Design& design, const PioTables& tables, PinSpan pins) {
  std::vector<std::string> words;
  words.reserve(tables.words.size());
  for (const std::uint32_t word : tables.words) words.push_back(fmt::format("{:#010x}", word));
  return fmt::format(
             "#define @@_FIRST_PIN {}U\n#define @@_PIN_COUNT {}U\n#define @@_LISTS {}\n#define "
             "@@_LIST_BLOCKS {}U\n",
             pins.first, pins.count, tables.lists, tables.list_blocks) +
         "/* Volatile keeps them in RAM: a miss in the flash cache would make the DMA late. */\n" +
         c_array(fmt::format("static volatile uint32_t @_segments[] __attribute__((aligned({})))",
                             tables.alignment),
                 words) +
         pio_steps_text(tables) + pio_scripts_text(tables) + input_range_tables(design) +
         input_default_table(design);
}

BuildResult build_rp2040(const BuildRequest& request) {
  const Design& design = request.design;
  refuse_taken_name(request.name, pico_sdk_names, "the Pico SDK");
  const CpuClock clock = chosen_cpu_clock(request, rp2040_speeds());
  const PinSpan pins = checked_pin_span(design);
  const PioTables tables = pio_tables_within_budget(request, clock, pins);
  const std::string header =
      design_macros(design) + fmt::format("\n#define @@_CPU_HZ {}UL\n#define @@_IDLE {}\n", clock.hertz,
                                          hex_literal(design.word(design.idle())));
  BuildResult result{
      .files = {instantiate_runtime(request, "mcu/rp2040/runtime/tg.h", header),
                instantiate_runtime(request, "mcu/rp2040/runtime/tg.c",
                                    pio_tables_text(design, tables, pins))},
      .summary = {fmt::format("The player takes {} bytes of RAM: {} and {} of {}; a tick is {}",
                              rp2040_ram_needed(design, tables),
                              count_of(static_cast<std::int64_t>(tables.segments), "segment"),
                              count_of(tables.lists, "list"), count_of(tables.list_blocks, "DMA block"),
                              clock.describe(clock.cycles_per_tick))},
  };
  verify_rp2040_files(request, clock, result.files);
  for (const std::string& note : system_clock_notes(clock.hertz)) result.summary.push_back(note);
  return result;
}

}  // namespace

Target rp2040_target() {
  return {
      .name = "rp2040",
      .description = "A PIO program fed by chained DMA, for the RP2040 (Raspberry Pi Pico)",
      .flags = {cpu_clock_flag(),
                {"--ram", "BYTES", "The most RAM that the player may take; by default 65536"}},
      .build = build_rp2040,
  };
}

}  // namespace phic::mcu::rp2040
