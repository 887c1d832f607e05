#include "cli/run_time_flags.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/flags.hpp"
#include "cli/design_input.hpp"
#include "cli/limits.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

struct NamedValue {
  std::size_t index = 0;
  std::string value;
};

// Splits NAME=VALUE, and finds the name among the design's inputs or triggers.
template <typename Named>
NamedValue named_value(const Parameter& flag, const std::string& text, const std::vector<Named>& known,
                       std::string_view noun) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals + 1 == text.size()) {
    throw UsageError(fmt::format("{} takes {}, not '{}'", flag.name, flag.value, text));
  }
  std::vector<std::string> names(known.size());
  std::ranges::transform(known, names.begin(), &Named::name);
  std::string name = text.substr(0, equals);
  name.erase(name.find_last_not_of(' ') + 1);
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw UsageError(fmt::format("{}: {}", flag.name, unknown_choice(noun, name, names)));
  }
  return {static_cast<std::size_t>(found - names.begin()), text.substr(equals + 1)};
}

Ticks wait_ticks(elaborate::Compilation& compilation, const std::string& text, const Binding& binding) {
  const Rational seconds = time_flag(compilation, "--wait", text, binding);
  if (seconds < 0) throw UsageError(fmt::format("--wait cannot be negative, as '{}' is", text));
  const Design& design = *compilation.design();
  if (seconds.to_double() / design.seconds(1) > limits::wait_ticks) {
    throw UsageError(fmt::format("--wait: '{}' is too many ticks to count", text));
  }
  return static_cast<Ticks>((seconds / design.tick).ceil().numerator());
}

}  // namespace

Parameter set_parameter() {
  return {.name = "--set", .value = "INPUT=N", .help = "Give an input this value", .repeatable = true};
}

Parameter wait_parameter() {
  return {.name = "--wait",
          .value = "TRIGGER=TIME",
          .help = "The trigger comes this long after each loop starts to wait for it; by default at once",
          .repeatable = true};
}

Binding chosen_binding(elaborate::Compilation& compilation, const Arguments& arguments) {
  const Design& design = *compilation.design();
  Binding binding = design.default_binding();
  for (const std::string& text : arguments.all("--set")) {
    const auto [index, value] = named_value(set_parameter(), text, design.inputs, "input");
    const Input& input = design.inputs[index];
    binding.inputs[index] = whole_flag("--set " + input.name, value, input.least, input.most);
  }
  const Binding without_waits = binding;
  for (const std::string& text : arguments.all("--wait")) {
    const auto [index, value] = named_value(wait_parameter(), text, design.triggers, "trigger");
    binding.waits.resize(design.triggers.size());
    binding.waits[index] = wait_ticks(compilation, value, without_waits);
  }
  return binding;
}

}  // namespace phic
