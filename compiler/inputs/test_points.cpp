#include "compiler/inputs/test_points.hpp"

#include <algorithm>

#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::inputs {
namespace {

Binding all_at(const Design& design, std::int64_t Input::*end) {
  Binding binding = design.default_binding();
  std::ranges::transform(design.inputs, binding.inputs.begin(), end);
  return binding;
}

std::set<std::size_t> inputs_that_vary(const Design& design) {
  std::set<std::size_t> read;
  for (const Mode& mode : design.modes) {
    for (const Node* loop : run_time_loops(mode.cycle)) {
      if (loop->count.kind == Count::Kind::input) read.insert(loop->count.source);
    }
  }
  std::erase_if(read,
                [&](std::size_t index) { return design.inputs[index].least == design.inputs[index].most; });
  return read;
}

}  // namespace

Binding all_at_least(const Design& design) { return all_at(design, &Input::least); }
Binding all_at_most(const Design& design) { return all_at(design, &Input::most); }

std::set<Binding> test_points(const Design& design) {
  const std::set<std::size_t> varying = inputs_that_vary(design);
  std::set<Binding> bindings;
  // Bit n of `corner` puts the nth input at its most, and further inputs take the same bits again.
  for (std::size_t corner = 0; corner < std::size_t{1} << limits::crossed_inputs; ++corner) {
    Binding binding = all_at_least(design);
    std::size_t bit = 0;
    for (const std::size_t index : varying) {
      if ((corner >> bit++ % limits::crossed_inputs & 1U) != 0)
        binding.inputs[index] = design.inputs[index].most;
    }
    bindings.insert(binding);
  }
  for (Binding base : {design.default_binding(), all_at_least(design), all_at_most(design)}) {
    bindings.insert(base);
    for (std::size_t index = 0; index < base.passes.size(); ++index)
      base.passes[index] = static_cast<std::int64_t>(index) + 2;
    bindings.insert(base);
    for (const std::size_t index : varying) {
      const Input& input = design.inputs[index];
      Binding varied = base;
      for (const std::int64_t value : {input.least, input.least + 1, input.most - 1, input.most}) {
        varied.inputs[index] = value;
        bindings.insert(varied);
      }
    }
  }
  return bindings;
}

}  // namespace phic::inputs
