#include "tests/compiler/charge/rig_mutation.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>
#include <vector>

#include <doctest/doctest.h>
#include <fmt/core.h>

namespace phic::test {
namespace {

std::size_t pick_below(std::mt19937_64& random, std::size_t count) {
  return static_cast<std::size_t>(random() % count);
}

// `H_high` and `H_low` move every pin whose name starts with H1 or H2.
bool are_edges_of_other_pins(const std::string& a, const std::string& b) {
  const auto pin = [](const std::string& word) {
    return word.starts_with("H1") ? "H" : word.substr(0, word.find('_'));
  };
  return std::isupper(a.front()) != 0 && std::isupper(b.front()) != 0 && pin(a) != pin(b);
}

}  // namespace

std::mt19937_64 mutation_source(std::size_t seed) {
  return std::mt19937_64(seed + std::size_t{1000} * doctest::getContextOptions()->rand_seed);
}

std::string mutated(const std::string& text, const Rig& rig, std::mt19937_64& random) {
  std::vector<std::string> words;
  std::istringstream stream(text);
  for (std::string word; stream >> word;) words.push_back(word);
  const auto is_call = [&](std::size_t at) {
    return words[at].back() == ';' && words[at].size() > 1 && std::isalpha(words[at].front()) != 0 &&
           words[at - 1] != "=" && words[at] != "tick;";
  };
  std::size_t at = 0;
  do {
    at = 1 + pick_below(random, words.size() - 2);
  } while (!is_call(at) && (words[at - 1] != "repeat" || std::isdigit(words[at].front()) == 0));

  const std::string edge = rig.edges[pick_below(random, rig.edges.size())] + ";";
  const std::size_t kind = pick_below(random, 6);
  if (!is_call(at)) {
    words[at] = std::to_string(std::max(std::stoi(words[at]) + static_cast<int>(kind) - 3, 1));
  } else if (kind == 0) {
    words[at] = "hold 1 tick;";
  } else if (kind == 1 && is_call(at + 1)) {
    std::swap(words[at], words[at + 1]);
  } else if (kind == 2 && are_edges_of_other_pins(words[at], words[at + 1])) {
    words[at] = "together { " + words[at];
    words[at + 1] += " }";
  } else if (kind == 3) {
    words[at] = edge;
  } else {
    words[at] += " " + (kind == 4 ? edge : words[at]);
  }
  std::string result;
  for (const std::string& word : words) result += word + (word == "}" ? "\n" : " ");
  return result;
}

PinDelay random_delay(const Rig& rig, std::mt19937_64& random) {
  return {rig.pins[pick_below(random, rig.pins.size())], 1 + static_cast<int>(pick_below(random, 6))};
}

std::string with_delay(std::string board, const PinDelay& delay) {
  const std::string drive = "drive " + delay.pin + " {";
  return board.insert(board.find(drive) + drive.size(),
                      fmt::format(" delay = {} ns;", 500 * delay.half_ticks));
}

}  // namespace phic::test
