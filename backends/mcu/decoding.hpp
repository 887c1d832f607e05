#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "backends/target.hpp"

// What the decoders of the AVR and RP2040 outputs share. They read the text of the finished files, and know
// nothing of the schedule that it was written from.
namespace phic::mcu {

// Throws a std::logic_error that says `fault`, unless `holds`.
void require(bool holds, std::string_view fault);

const std::string& bytes_of(const std::vector<OutputFile>& files, const std::string& name);

// Reads generated C or assembly. Every function skips white space first.
class TextReader {
 public:
  explicit TextReader(std::string_view text) : rest_(text) {}

  bool at_end();
  // Whether `text` is next; if so, it is consumed.
  bool take(std::string_view text);
  void expect(std::string_view text);
  TextReader& skip_past(std::string_view text);
  // Letters, digits, '_' and '.'.
  std::string_view word();
  // Decimal or hexadecimal, with C's suffixes. A comma after it is consumed too.
  std::int64_t number();
  std::size_t index();  // a number that is not negative
  std::string_view line();

 private:
  void skip_spaces();

  std::string_view rest_;
};

// The triggers as a Binding has them: each is seen at its `passes`th poll after it was armed. Loops on one
// trigger may nest, so a poll belongs to the latest arming that has not been seen.
class TriggerModel {
 public:
  explicit TriggerModel(const Binding& binding) : passes_(binding.passes), polls_left_(passes_.size()) {}

  void arm(std::size_t trigger);
  // Polls once, and says whether the trigger was seen.
  bool poll(std::size_t trigger);
  // Polls until it is seen, and says how often.
  std::int64_t poll_until_seen(std::size_t trigger);

  bool operator==(const TriggerModel&) const = default;

 private:
  std::vector<std::int64_t>& armings(std::size_t trigger);

  std::vector<std::int64_t> passes_;
  std::vector<std::vector<std::int64_t>> polls_left_;
};

}  // namespace phic::mcu
