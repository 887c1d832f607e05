#pragma once

#include <string>
#include <vector>

#include "compiler/checks/findings.hpp"

namespace phic::review {

// Worst first, and those against a typical figure last.
void sort_by_margin(std::vector<checks::Measurement>& measurements);

// Of sorted measurements, each limit once: in the mode that comes closest to it.
std::vector<checks::Measurement> worst_of_each_limit(const std::vector<checks::Measurement>& sorted);

// The error `margin`, for each limit that is met with less than `least_share` to spare. A broken limit
// is left out if one of `findings` already fails it, or is waived.
Diagnostics check_margins(const std::vector<checks::Measurement>& sorted, double least_share,
                          const Diagnostics& findings = {});

// "at least 6 ns", "at most 15.45 V", "typically 12 ns".
std::string limit_in_words(const checks::Measurement& measurement);

}  // namespace phic::review
