#include "compiler/capture/level_decoder.hpp"

#include <algorithm>

namespace phic::capture {

LevelDecoder::LevelDecoder(const Design& design) {
  for (const Pin& pin : design.pins) pins_.push_back({0, std::vector<Word>(pin.levels.size())});
  for (const Line& line : design.lines) {
    PinLines& pin = pins_[line.pin];
    pin.mask |= Word{1} << line.bit;
    for (std::size_t level = 0; level < pin.at_level.size(); ++level) {
      if (line.value.at(level)) pin.at_level[level] |= Word{1} << line.bit;
    }
  }
  recent_.fill(decode_uncached(0));
}

LevelDecoder::Decoded LevelDecoder::decode_uncached(Word word) const {
  Decoded decoded{word};
  for (std::size_t index = 0; index < pins_.size(); ++index) {
    const PinLines& pin = pins_[index];
    const auto level = std::ranges::find(pin.at_level, word & pin.mask);
    if (level == pin.at_level.end()) {
      decoded.undefined |= mask_of(static_cast<PinId>(index));
    } else {
      decoded.levels.set(static_cast<PinId>(index), static_cast<Level>(level - pin.at_level.begin()));
    }
  }
  return decoded;
}

}  // namespace phic::capture
