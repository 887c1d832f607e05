#include "backends/mcu/avr/verify.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <tuple>

#include "backends/limits.hpp"
#include "backends/mcu/avr/interpreter.hpp"
#include "backends/mcu/decoding.hpp"
#include "compiler/program/lines.hpp"
#include "compiler/program/verify.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu::avr {
namespace {

// Each call plays this many cycles. Its two bytes differ, and a cycle with no edge that is one CPU cycle too
// long adds up to more than a call's overhead.
constexpr std::int64_t verified_cycles = 0xFE01;
static_assert(verified_cycles > limits::avr_call_overhead_cycles);

// tg_counts[n] = offset + sign * tg_inputs[input]
struct CountAssignment {
  std::int64_t offset = 0;
  int sign = 1;
  std::size_t input = 0;
};

// One `if` of tg_run.
struct DispatchCase {
  program::ModeCase when;
  std::vector<CountAssignment> counts;
  std::size_t routine = 0;
};

std::size_t parse_input(TextReader& text, const BuildRequest& request) {
  text.expect(request.name + "_inputs[");
  const std::size_t input = text.index();
  require(input < request.design.inputs.size(), "an input does not exist");
  text.expect("]");
  return input;
}

DispatchCase parse_case(TextReader& text, const BuildRequest& request, const Assembly& assembly) {
  DispatchCase parsed{.when = {text.index(), inputs::declared_ranges(request.design)}};
  while (text.take("&&")) {
    inputs::InputRange& range = parsed.when.inputs[parse_input(text, request)];
    if (text.take(">=")) {
      range.least = std::max(range.least, text.number());
    } else {
      text.expect("<=");
      range.most = std::min(range.most, text.number());
    }
  }
  text.expect(") {");
  for (; text.take(request.name + "_counts["); text.expect(";")) {
    require(text.index() == parsed.counts.size(), "the counts are not set in order");
    text.expect("] = (int64_t)");
    CountAssignment& count = parsed.counts.emplace_back(CountAssignment{.offset = text.number()});
    count.sign = text.take("-") ? -1 : 1;
    if (count.sign > 0) text.expect("+");
    count.input = parse_input(text, request);
  }
  const auto routine = assembly.routines.find(text.word());
  require(routine != assembly.routines.end(), "a routine is missing");
  parsed.routine = routine->second;
  text.expect("();");
  text.expect("}");
  return parsed;
}

std::vector<DispatchCase> parse_dispatch(const std::string& source, const BuildRequest& request,
                                         const Assembly& assembly) {
  std::vector<DispatchCase> cases;
  TextReader text(source);
  for (text.skip_past("static void " + request.name + "_run(unsigned mode) {"); !text.take("}");) {
    text.expect("if (mode ==");
    cases.push_back(parse_case(text, request, assembly));
    if (cases.back().counts.empty()) continue;
    require(cases.back().counts.size() <=
                TextReader(source).skip_past("int64_t " + request.name + "_counts[").index(),
            "there are more counts than their array holds");
  }
  return cases;
}

const DispatchCase& chosen_case(const std::vector<DispatchCase>& cases, const program::CycleTest& test) {
  const auto fits = [&](const DispatchCase& each) {
    return each.when.mode == test.mode &&
           std::ranges::equal(each.when.inputs, test.binding.inputs, &inputs::InputRange::contains);
  };
  require(std::ranges::count_if(cases, fits) == 1, "not exactly one routine fits a mode and its inputs");
  return *std::ranges::find_if(cases, fits);
}

void append_bytes(std::vector<std::uint8_t>& bytes, std::int64_t value, std::size_t count) {
  for (std::size_t byte = 0; byte < count; ++byte)
    bytes.push_back(static_cast<std::uint8_t>(value >> (8 * byte)));
}

// As tg_play and tg_run leave it.
AvrMemory memory_for(const std::string& name, const DispatchCase& chosen, const Binding& binding,
                     bool starting) {
  AvrMemory memory;
  append_bytes(memory[name + "_starting"], starting ? 1 : 0, sizeof(std::uint8_t));
  append_bytes(memory[name + "_cycles"], verified_cycles, sizeof(std::uint16_t));
  for (const CountAssignment& count : chosen.counts) {
    append_bytes(memory[name + "_counts"], count.offset + count.sign * binding.inputs[count.input],
                 sizeof(std::int64_t));
  }
  return memory;
}

bool call_plays(const program::Fingerprint& call, const program::Fingerprint& wanted, Word entry) {
  return call.plays_padded(wanted, entry, limits::avr_prologue_cycles, limits::avr_call_overhead_cycles);
}

}  // namespace

void verify_avr_files(const BuildRequest& request, const CpuClock& clock,
                      const std::vector<OutputFile>& files) {
  const Design& design = request.design;
  const Assembly assembly = parse_assembly(bytes_of(files, request.name + "_routines.S"));
  const std::vector<DispatchCase> cases =
      parse_dispatch(bytes_of(files, request.name + ".c"), request, assembly);
  const Word idle = TextReader(bytes_of(files, request.name + ".h"))
                        .skip_past("#define " + to_upper(request.name) + "_IDLE ")
                        .index();
  require(idle == design.word(design.idle()), "the idle levels are wrong");

  // Most inputs matter to few routines, so many calls are alike.
  AvrCall call{.lines = program::all_lines(design), .trigger_pins = chosen_trigger_pins(request)};
  std::map<std::tuple<std::size_t, AvrMemory, std::vector<std::int64_t>>, program::Fingerprint> calls;
  const auto play = [&](const program::CycleTest& test, bool starting) {
    const DispatchCase& chosen = chosen_case(cases, test);
    call.routine = chosen.routine;
    call.memory = memory_for(request.name, chosen, test.binding, starting);
    const auto [played, added] = calls.try_emplace({call.routine, call.memory, test.binding.passes});
    if (added) played->second = run_avr_call(assembly, call, test.binding);
    return played->second;
  };

  program::TestPlan plan{.cycles_per_tick = clock.cycles_per_tick};
  for (const DispatchCase& each : cases) plan.cases.push_back(each.when);
  program::for_each_cycle_test(design, plan, [&](const program::CycleTest& test) {
    const program::Fingerprint cycles = test.cycle.repeated(verified_cycles);
    const program::Fingerprint later_call = play(test, false);
    for (const Word entry : test.entries)
      program::require_match(design, test.mode, call_plays(later_call, cycles, entry));
    program::require_match(design, std::nullopt,
                           call_plays(play(test, true), test.startup.then(cycles), idle));
  });
}

}  // namespace phic::mcu::avr
