#include "compiler/design/sweep.hpp"

#include <algorithm>

#include "dsl/wording.hpp"

namespace phic::inline design {

std::vector<Binding> input_sweep(const Design& design) {
  const Binding defaults = design.default_binding();
  std::vector<Binding> sweep{defaults};
  const auto add = [&](const Binding& binding) {
    if (std::ranges::find(sweep, binding) == sweep.end()) sweep.push_back(binding);
  };
  Binding least = defaults;
  Binding most = defaults;
  Binding halfway = defaults;
  for (std::size_t i = 0; i < design.inputs.size(); ++i) {
    const Input& input = design.inputs[i];
    for (const std::int64_t value : {input.least, input.most}) {
      Binding one = defaults;
      one.inputs[i] = value;
      add(one);
    }
    least.inputs[i] = input.least;
    most.inputs[i] = input.most;
    halfway.inputs[i] = (input.least + input.most) / 2;
  }
  add(least);
  add(most);
  add(halfway);
  return sweep;
}

std::string describe_inputs(const Design& design, const Binding& binding) {
  std::vector<std::string> values;
  values.reserve(design.inputs.size());
  for (std::size_t i = 0; i < design.inputs.size(); ++i) {
    values.push_back(design.inputs[i].name + " = " + std::to_string(binding.inputs[i]));
  }
  return join_words(values);
}

}  // namespace phic::inline design
