// Writes the traces that scripts/bench reads. `make_trace jitter` moves each edge of the VCD on standard
// input by up to 50 ps. `make_trace scope` writes the ICX424AL's H1, H2 and RG as an 8-bit oscilloscope
// would.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <random>
#include <string>
#include <vector>

namespace {

void add_jitter() {
  std::mt19937 random(1);
  std::vector<std::pair<long long, std::string>> edges;
  long long now = 0;
  for (std::string line; std::getline(std::cin, line);) {
    if (line.starts_with('#')) {
      std::ranges::sort(edges);
      for (const auto& [time, value] : edges) std::printf("#%lld\n%s\n", time, value.c_str());
      edges.clear();
      now = std::stoll(line.substr(1));
    } else if (now > 0) {
      edges.emplace_back(now - 50 + static_cast<long long>(random() % 101), line);
    } else {
      std::puts(line.c_str());
    }
  }
  std::printf("#%lld\n", now);
}

void write_scope() {
  constexpr double pixel = 40.74;  // ns
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.02);
  const auto volts = [&](double time, double width, double edge) {
    const double since = std::fmod(time, pixel) - 5;
    const double share = std::clamp(std::min(since, width - since) / edge + 0.5, 0.0, 1.0);
    return std::round((5 * share + noise(random)) * 32) / 32;
  };
  std::puts("X,H1,H2,RG,Start,Increment,\nSequence,Volt,Volt,Volt,0,1e-09");
  for (int row = 0; row < 6'000'000; ++row)
    std::printf("%d,%.2e,%.2e,%.2e,\n", row, volts(row, pixel / 2, 7), 5 - volts(row, pixel / 2, 7),
                volts(row, pixel / 4, 4));
}

}  // namespace

int main(int count, char** arguments) {
  if (count == 2 && std::string(arguments[1]) == "jitter") {
    add_jitter();
  } else {
    write_scope();
  }
}
