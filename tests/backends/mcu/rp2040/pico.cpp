#include "tests/backends/mcu/rp2040/pico.hpp"

#include <algorithm>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/core.h>

namespace phic::test {
namespace {

std::string pico_test_file(std::string_view name) {
  return shell_quoted(source_path(fmt::format("tests/backends/mcu/rp2040/{}", name)).string());
}

}  // namespace

void PicoJob::call(std::int64_t cycle, PicoCall call, const std::vector<std::int64_t>& arguments,
                   int result) {
  std::string json = fmt::format("[{}, {}", cycle, static_cast<int>(call));
  for (const std::int64_t argument : arguments) json += fmt::format(", {}", argument);
  calls_.insert(std::ranges::upper_bound(calls_, cycle, {}, &Timed::cycle), {cycle, json + "]", result});
}

bool PicoBench::build(const Design& design, const TargetFlags& flags) {
  if (try_build(mcu::rp2040::rp2040_target(), design, folder_, flags)) return false;
  folder_.must_run(
      fmt::format("arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb -Og -std=c99 -Wall -Wextra -Wconversion "
                  "-pedantic -Werror -I. "
                  "-nostartfiles -T {} {} tg.c -o firmware.elf && arm-none-eabi-objcopy -O binary "
                  "firmware.elf firmware.bin",
                  pico_test_file("firmware.ld"), pico_test_file("firmware.c")));
  return true;
}

void PicoBench::add(PicoJob job) {
  std::string calls;
  for (const PicoJob::Timed& call : job.calls_) calls += (calls.empty() ? "" : ", ") + call.json;
  folder_.write(fmt::format("job{}.json", jobs_.size()),
                fmt::format(R"({{"end": {}, "dma_cycles": [{}, {}], "calls": [{}]}})", job.end,
                            job.dma_cycles[0], job.dma_cycles[1], calls));
  folder_.write(fmt::format("job{}.bin", jobs_.size()), folder_.read("firmware.bin"));
  jobs_.push_back(std::move(job));
}

void PicoBench::run_and_check() {
  // The emulator warns of any access to a register that it does not know.
  CHECK(folder_.must_run(fmt::format("node {} job*.json 2>&1", pico_test_file("emulate.js"))) == "");
  for (std::size_t index = 0; index < jobs_.size(); ++index) check(index);
}

void PicoBench::check(std::size_t index) const {
  const PicoJob& job = jobs_[index];
  INFO(job.description_);
  std::istringstream output(folder_.read(fmt::format("job{}.out", index)));
  for (const PicoJob::Timed& call : job.calls_) {
    int result = -1;
    output >> result;
    CHECK_MESSAGE(result == call.result, call.json);
  }
  if (!job.wanted) return;

  std::vector<WordChange> played;
  Word ever_driven = 0;
  Word always_driven = ~Word{0};
  WordChange change;
  for (Word driven = 0; output >> change.cycle >> change.word >> driven;) {
    played.push_back(change);
    ever_driven |= driven;
    always_driven &= driven;
  }
  std::vector<WordChange> wanted{{-1, job.idle}};
  wanted.insert(wanted.end(), job.wanted->begin(), job.wanted->end());
  CHECK(first_difference(played, wanted) == "");
  CHECK(ever_driven == job.lines);
  CHECK(always_driven == job.lines);
}

}  // namespace phic::test
