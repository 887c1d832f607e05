#pragma once

#include <array>

#include "tests/support/firmware.hpp"

namespace phic {
namespace mcu::rp2040 {
Target rp2040_target();
}
}  // namespace phic

namespace phic::test {

// The calls of firmware.c.
enum class PicoCall { init, play, stop, busy, stalled, set_input, set_trigger, claim_gpio };

// What to call at which cycle of the waveform, and what must come of it.
class PicoJob {
 public:
  explicit PicoJob(std::string description) : description_(std::move(description)) {}

  // Calls at one cycle keep their order.
  void call(std::int64_t cycle, PicoCall call, const std::vector<std::int64_t>& arguments = {},
            int result = 1);

  std::int64_t end = 0;
  std::array<int, 2> dma_cycles{5, 2};  // for a control word and a data word: 22 to start a block
  Word idle = 0;
  Word lines = 0;
  std::optional<std::vector<WordChange>> wanted;

 private:
  friend class PicoBench;
  struct Timed {
    std::int64_t cycle;
    std::string json;
    int result;
  };

  std::string description_;
  std::vector<Timed> calls_;
};

// Builds each job's firmware, and runs them all in one start of the emulator.
class PicoBench {
 public:
  // False if the design is refused.
  bool build(const Design& design, const TargetFlags& flags = {});
  // With the firmware that was last built.
  void add(PicoJob job);
  void run_and_check();

 private:
  void check(std::size_t index) const;

  Scratch folder_;
  std::vector<PicoJob> jobs_;
};

}  // namespace phic::test
