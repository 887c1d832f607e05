#pragma once

#include <cstdint>
#include <map>
#include <optional>

namespace phic::checks {

// Each period in a capture may be a sample off, but a run of them is still only one sample off. So many
// periods pin a rate down that no single one can.
class PeriodTally {
 public:
  struct Mean {
    double seconds = 0;
    double uncertainty = 0;
    std::int64_t periods = 0;
  };

  // Every period of the clock must be added.
  void add(double seconds, std::int64_t count);
  // Of the shortest periods or the longest. `gaps` is how often the capture breaks off.
  std::optional<Mean> mean(bool of_shortest, double sample_uncertainty, std::int64_t gaps) const;

 private:
  std::map<float, Mean> kinds_;  // each holds a sum
  std::int64_t others_ = 0;      // for which there was no room
};

}  // namespace phic::checks
