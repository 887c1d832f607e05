#pragma once

#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

namespace phic {
inline namespace design {

// A finding that names no pin is waived by its mode's name, or by no name at all.
bool waiver_covers(const Waiver& waiver, const Diagnostic& finding);

// A check asks this before it lets one finding stand for another: a waived one stands only for itself.
bool is_waived(const Design& design, const Diagnostic& finding);

// Whether the finding is an error that no waiver covers. Only then may a check stop looking for more.
bool fails_design(const Design& design, const Diagnostic& finding);

}  // namespace design
}  // namespace phic
