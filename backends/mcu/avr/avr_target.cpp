#include <algorithm>
#include <numeric>
#include <optional>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "backends/limits.hpp"
#include "backends/mcu/avr/pins.hpp"
#include "backends/mcu/avr/routine.hpp"
#include "backends/mcu/avr/verify.hpp"
#include "backends/mcu/c_text.hpp"
#include "backends/mcu/refusal.hpp"
#include "compiler/program/lines.hpp"
#include "compiler/program/scheduler.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu::avr {
namespace {

using program::ScheduleOptions;

constexpr std::int64_t usual_avr_hertz = 16'000'000;
constexpr std::int64_t fastest_avr_hertz = 20'000'000;
constexpr std::int64_t avr_flash_bytes = 32768;
constexpr Cycles ample_loop_slack = 48;  // a loop whose last state is this long is not worth rotating

// A routine, and when to call it.
struct AvrChoice {
  std::size_t mode = 0;
  inputs::InputBox inputs;
  AvrRoutine routine;
};

std::int64_t avr_routine_bytes(const std::vector<AvrChoice>& choices) {
  std::int64_t bytes = 38;  // their shared ending
  for (const AvrChoice& choice : choices) bytes += choice.routine.bytes;
  return bytes;
}

std::vector<AvrChoice> write_avr_mode(const AvrBoard& board, std::size_t mode, std::size_t number,
                                      ScheduleOptions options) {
  const Design& design = board.design;
  options.cycles_per_tick = board.clock.cycles_per_tick;
  const auto rotated = [&](const program::CycleSchedule& schedule) {
    return options.peel ? with_loops_rotated(schedule, ample_loop_slack) : schedule;
  };
  const program::CycleSchedule startup =
      rotated(program::schedule_cases(design, design.startup, {design.idle()}, options).front().schedule);
  std::vector<AvrChoice> choices;
  for (const program::CaseSchedule& each : program::schedule_cases(
           design, design.modes[mode].cycle, program::levels_between_cycles(design), options)) {
    choices.push_back(
        {mode, each.inputs,
         write_avr_routine(board, number++, design.modes[mode], startup, rotated(each.schedule))});
  }
  return choices;
}

// Each attempt peels more passes than the one before, which spreads the loops' instructions over more states.
std::vector<AvrChoice> write_smallest_avr_mode(const AvrBoard& board, std::size_t mode, std::size_t number) {
  std::optional<Diagnostic> refusal;
  for (const ScheduleOptions& options :
       {ScheduleOptions{}, ScheduleOptions{.peel = true}, ScheduleOptions{.peel = true, .fewest_passes = 1},
        ScheduleOptions{.peel = true, .fewest_passes = 2}}) {
    try {
      std::vector<AvrChoice> choices = write_avr_mode(board, mode, number, options);
      if (!refusal || avr_routine_bytes(choices) <= avr_flash_bytes) return choices;
    } catch (const DesignError& error) {
      refusal = error.diagnostic;
    } catch (const program::ScheduleTooLarge&) {
      if (!refusal) throw;
    }
  }
  throw DesignError(refusal.value());
}

std::vector<AvrChoice> write_avr_modes(const AvrBoard& board) {
  std::vector<AvrChoice> choices;
  for (std::size_t mode = 0; mode < board.design.modes.size(); ++mode) {
    try {
      std::ranges::move(write_smallest_avr_mode(board, mode, choices.size()), std::back_inserter(choices));
    } catch (const program::ScheduleTooLarge&) {
      throw DesignError(
          "target", board.design.modes[mode].span,
          fmt::format("with every call written out, this mode is far larger than the AVR's {} bytes of flash",
                      avr_flash_bytes),
          "use `repeat` for what recurs, or --target c, whose tables share it");
    }
  }
  return choices;
}

std::vector<AvrChoice> write_avr_modes_or_advise(const AvrBoard& board) {
  try {
    return write_avr_modes(board);
  } catch (const DesignError& error) {
    if (!error.diagnostic.limit) throw;  // not a matter of time
    throw with_clock_that_fits(error.diagnostic, board.clock, [&](const CpuClock& slower) {
      write_avr_modes({board.design, slower, board.trigger_pins});
    });
  }
}

std::int64_t checked_flash_bytes(const BuildRequest& request, const std::vector<AvrChoice>& choices) {
  const auto given = request.flags.find("--flash");
  const std::int64_t budget = given == request.flags.end()
                                  ? limits::default_avr_flash_bytes
                                  : whole_flag("--flash", given->second, 1, avr_flash_bytes);
  const std::int64_t bytes = avr_routine_bytes(choices);
  if (bytes <= budget) return bytes;
  const AvrChoice& largest =
      std::ranges::max(choices, {}, [](const AvrChoice& each) { return each.routine.bytes; });
  const Mode& mode = request.design.modes[largest.mode];
  throw DesignError("target", mode.span,
                    fmt::format("the routines need {} bytes of flash, but may take {}; {} are for {}", bytes,
                                budget, largest.routine.bytes, mode.name),
                    bytes <= avr_flash_bytes
                        ? fmt::format("give --flash {} if the rest of the program still fits", bytes)
                        : "use `repeat` for what recurs, build fewer modes, or use --target c");
}

std::string avr_condition(const Design& design, const AvrChoice& choice) {
  std::string text = fmt::format("mode == {}", choice.mode);
  for (std::size_t index = 0; index < choice.inputs.size(); ++index) {
    const auto [least, most] = choice.inputs[index];
    if (least > design.inputs[index].least) text += fmt::format(" && @_inputs[{}] >= {}", index, least);
    if (most < design.inputs[index].most) text += fmt::format(" && @_inputs[{}] <= {}", index, most);
  }
  return text;
}

// The C function that works out the run-time counts and calls the right routine.
std::string avr_dispatch_text(const Design& design, const std::vector<AvrChoice>& choices) {
  std::string declarations;
  std::string body;
  std::size_t slots = 0;
  for (std::size_t number = 0; number < choices.size(); ++number) {
    const std::vector<Count>& counts = choices[number].routine.counts;
    slots = std::max(slots, counts.size());
    declarations += fmt::format("void @_routine_{}(void);\n", number);
    body += fmt::format("  if ({}) {{\n", avr_condition(design, choices[number]));
    for (std::size_t slot = 0; slot < counts.size(); ++slot) {
      body += fmt::format("    @_counts[{}] = (int64_t){} {} @_inputs[{}];\n", slot, counts[slot].offset,
                          counts[slot].sign > 0 ? '+' : '-', counts[slot].source);
    }
    body += fmt::format("    @_routine_{}();\n  }}\n", number);
  }
  if (slots > 0) declarations += fmt::format("int64_t @_counts[{}];\n", slots);
  return fmt::format("{}\nstatic void @_run(unsigned mode) {{\n{}}}\n", declarations, body);
}

std::string avr_header_text(const AvrBoard& board) {
  const Design& design = board.design;
  return design_macros(design) +
         fmt::format(
             "\n#define @@_CPU_HZ {}UL\n#define @@_IDLE {}\n#define @@_WATCHED_PINS {}\n", board.clock.hertz,
             hex_literal(design.word(design.idle())),
             hex_literal(std::accumulate(board.trigger_pins.begin(), board.trigger_pins.end(), Word{0})));
}

BuildResult build_avr(const BuildRequest& request) {
  const Design& design = request.design;
  const CpuClock clock = chosen_cpu_clock(request, {usual_avr_hertz, fastest_avr_hertz});
  check_avr_lines(design);
  const AvrBoard board{design, clock, chosen_trigger_pins(request)};
  const std::vector<AvrChoice> choices = write_avr_modes_or_advise(board);
  const std::int64_t bytes = checked_flash_bytes(request, choices);

  std::string routines;
  for (const AvrChoice& choice : choices) routines += choice.routine.text;
  BuildResult result{
      .files = {instantiate_runtime(request, "mcu/avr/runtime/tg.h", avr_header_text(board)),
                instantiate_runtime(request, "mcu/avr/runtime/tg.c",
                                    input_range_tables(design) + input_default_table(design) +
                                        avr_dispatch_text(design, choices)),
                instantiate_runtime(request, "mcu/avr/runtime/tg_routines.S", routines)},
      .summary = {fmt::format("The routines take {} bytes of flash; a tick is {}", bytes,
                              clock.describe(clock.cycles_per_tick))},
  };
  verify_avr_files(request, clock, result.files);
  if ((program::all_lines(design) & 3) != 0) {
    result.summary.emplace_back(
        "Pins 0 and 1 are also the Uno's serial port; `wiring` can move a line off them");
  }
  return result;
}

}  // namespace

Target avr_target() {
  return {
      .name = "avr",
      .description = "A cycle-exact routine for the ATmega328P (Arduino Uno)",
      .flags = {cpu_clock_flag(),
                {"--flash", "BYTES", "The most flash that the routines may take; by default 28672"},
                {"--triggers", "TRIGGER=PIN,...", "The pin of each trigger"}},
      .build = build_avr,
  };
}

}  // namespace phic::mcu::avr
