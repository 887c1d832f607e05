#include "compiler/program/test_points.hpp"

namespace phic::program {
namespace {

constexpr std::size_t most_crossed_inputs = 5;  // every mix of their ends is tried

// Bit n of `corner` puts input n at its most, and further inputs take the same bits again.
Binding corner_binding(const Design& design, std::size_t corner) {
  Binding binding = design.default_binding();
  for (std::size_t index = 0; index < design.inputs.size(); ++index) {
    const Input& input = design.inputs[index];
    binding.inputs[index] = (corner >> index % most_crossed_inputs & 1) != 0 ? input.most : input.least;
  }
  return binding;
}

}  // namespace

std::set<Binding> bindings_to_try(const Design& design) {
  constexpr std::size_t corners = std::size_t{1} << most_crossed_inputs;
  std::set<Binding> bindings;
  for (std::size_t corner = 0; corner < corners; ++corner) bindings.insert(corner_binding(design, corner));
  for (Binding base :
       {design.default_binding(), corner_binding(design, 0), corner_binding(design, corners - 1)}) {
    bindings.insert(base);
    for (std::size_t index = 0; index < base.passes.size(); ++index) {
      base.passes[index] = static_cast<std::int64_t>(index) + 2;
    }
    bindings.insert(base);
    for (std::size_t index = 0; index < design.inputs.size(); ++index) {
      const Input& input = design.inputs[index];
      if (input.least == input.most) continue;
      Binding varied = base;
      for (const std::int64_t value : {input.least, input.least + 1, input.most - 1, input.most}) {
        varied.inputs[index] = value;
        bindings.insert(varied);
      }
    }
  }
  return bindings;
}

}  // namespace phic::program
