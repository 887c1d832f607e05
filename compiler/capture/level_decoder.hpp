#pragma once

#include <array>
#include <vector>

#include "compiler/design/design.hpp"
#include "compiler/limits.hpp"

namespace phic::capture {

// Turns logic lines back into the levels of the pins: the reverse of Design::word.
class LevelDecoder {
 public:
  struct Decoded {
    Word word = 0;
    Levels levels;
    PinMask undefined = 0;  // the pins whose lines select none of their levels
  };

  explicit LevelDecoder(const Design& design);

  const Decoded& decode(Word word) {
    Decoded& slot = recent_[word % recent_.size()];
    if (slot.word != word) slot = decode_uncached(word);
    return slot;
  }

 private:
  struct PinLines {
    Word mask = 0;
    std::vector<Word> at_level;
  };

  Decoded decode_uncached(Word word) const;

  std::vector<PinLines> pins_;
  std::array<Decoded, limits::decoder_cache_slots> recent_;
};

}  // namespace phic::capture
