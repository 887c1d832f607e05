#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace phic {
inline namespace waveform {

// Folds more values into a hash.
template <typename... Values>
std::size_t hash_with(std::size_t seed, const Values&... values) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  ((seed = (seed ^ std::hash<Values>{}(values)) * golden_ratio, seed ^= seed >> 29), ...);
  return seed;
}

// For unordered containers whose key has a hash() member.
struct MemberHash {
  std::size_t operator()(const auto& key) const { return key.hash(); }
};

}  // namespace waveform
}  // namespace phic
