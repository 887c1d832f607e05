#include "backends/mcu/avr/listing.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/limits.hpp"

namespace phic::mcu::avr {
namespace {

constexpr Cycles longest_flagless_delay = 8;  // a longer one is a loop, which changes the flags
constexpr int most_delay_bytes = 4;           // r16 to r19
constexpr std::int64_t rjmp_reach = 2000;     // words; 2048, less a margin

// A loop on a counter of `bytes` bytes takes bytes + 2 cycles a pass, and bytes - 1 more in all.
Cycles delay_passes(Cycles cycles, int bytes) { return (cycles - bytes + 1) / (bytes + 2); }

// Takes what it can of `cycles`, and returns the rest.
Cycles add_delay_loop(AvrLine& line, Cycles cycles) {
  int bytes = 1;
  while (bytes < most_delay_bytes && delay_passes(cycles, bytes) >> (8 * bytes) != 0) ++bytes;
  const Cycles passes = std::min(delay_passes(cycles, bytes), (Cycles{1} << (8 * bytes)) - 1);
  for (int byte = 0; byte < bytes; ++byte) {
    line.text += fmt::format("  ldi r{}, {}\n", 16 + byte, passes >> (8 * byte) & 0xFF);
  }
  line.text += "1:subi r16, 1\n";
  for (int byte = 1; byte < bytes; ++byte) line.text += fmt::format("  sbci r{}, 0\n", 16 + byte);
  line.text += "  brne 1b\n";
  line.words += 2 * bytes + 1;
  return cycles - (passes * (bytes + 2) + bytes - 1);
}

}  // namespace

AvrLine avr_label(const std::string& name) { return {AvrLine::Kind::barrier, name + ":\n", 0, 0}; }

AvrLine avr_delay(Cycles cycles) {
  if (cycles > limits::avr_delay_cycles) throw program::ScheduleTooLarge{};
  AvrLine line{AvrLine::Kind::delay, {}, 0, cycles};
  while (cycles > longest_flagless_delay) cycles = add_delay_loop(line, cycles);
  for (; cycles > 0; cycles -= 2, ++line.words) line.text += cycles == 1 ? "  nop\n" : "  rjmp .+0\n";
  return line;
}

AvrLine avr_jump(const std::string& label, std::int64_t distance) {
  if (distance < rjmp_reach) return {AvrLine::Kind::barrier, fmt::format("  rjmp {}\n", label), 1, 2};
  // Spelt out, since a linker that relaxes would make a jmp one cycle shorter.
  return {AvrLine::Kind::barrier, fmt::format("  .word 0x940c, pm({}) ; jmp\n", label), 2, 3};
}

std::size_t AvrListing::add(AvrLine line) {
  lines_.push_back(std::move(line));
  return lines_.size() - 1;
}

Cycles AvrListing::hoist(const std::vector<AvrLine>& instructions) {
  std::size_t place = lines_.size();
  while (place > 0 && lines_[place - 1].kind != AvrLine::Kind::barrier) {
    const AvrLine& line = lines_[--place];
    if (line.kind == AvrLine::Kind::delay && line.cycles > longest_flagless_delay) break;
  }
  auto next = instructions.begin();
  for (; place < lines_.size(); ++place) {
    if (lines_[place].kind != AvrLine::Kind::delay) continue;
    const auto first = next;
    Cycles left = lines_[place].cycles;
    for (; next != instructions.end() && next->cycles <= left; ++next) left -= next->cycles;
    lines_[place] = avr_delay(left);
    lines_.insert(lines_.begin() + static_cast<std::ptrdiff_t>(place) + 1, first, next);
  }
  Cycles added = 0;
  for (; next != instructions.end(); ++next) added += lines_[add(*next)].cycles;
  return added;
}

std::int64_t AvrListing::words_from(std::size_t place) const {
  std::int64_t words = 0;
  for (; place < lines_.size(); ++place) words += lines_[place].words;
  return words;
}

std::string AvrListing::text() const {
  std::string text;
  for (const AvrLine& line : lines_) text += line.text;
  return text;
}

}  // namespace phic::mcu::avr
