#include "compiler/program/fingerprint.hpp"

#include <doctest/doctest.h>

namespace phic::test {

TEST_CASE("a padded waveform matches only with holds at its ends, and only up to the limit") {
  using program::Fingerprint;
  const auto hold = [](Ticks ticks) { return Fingerprint({0, 0b11, ticks}); };
  const auto pulse = [](Ticks high) {
    return Fingerprint({0b01, 0b10, high}).then(Fingerprint({0, 0b10, 9 - high}));
  };
  const Fingerprint wanted = hold(2).then(pulse(4).repeated(1'000'000));
  for (const Word entry : {0b00U, 0b11U}) {
    CHECK(wanted.plays_padded(wanted, entry, 0, 0));
    CHECK(hold(3).then(wanted).then(hold(4)).plays_padded(wanted, entry, 3, 7));
    CHECK(!hold(3).then(wanted).then(hold(4)).plays_padded(wanted, entry, 3, 6));
    CHECK(!hold(3).then(wanted).then(hold(4)).plays_padded(wanted, entry, 2, 7));
    CHECK(!hold(2).then(pulse(5).repeated(1'000'000)).plays_padded(wanted, entry, 3, 7));
    // The first edge comes too soon, and then the last hold is cut short.
    CHECK(!hold(1).then(pulse(4).repeated(1'000'000)).then(hold(4)).plays_padded(wanted, entry, 3, 7));
    CHECK(!hold(3).then(wanted).plays_padded(wanted.then(hold(1)), entry, 3, 7));
  }
}

}  // namespace phic::test
