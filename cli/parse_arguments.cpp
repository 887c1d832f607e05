#include "cli/parse_arguments.hpp"

#include <algorithm>
#include <deque>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

bool is_switch(const Parameter& parameter) { return !is_operand(parameter) && parameter.value.empty(); }

// CLI11 only sorts out the options: it would split an operand such as "[a,b]". What is missing, repeated or
// not allowed is said below, in our own words.
void declare_option(CLI::App& app, const Parameter& parameter) {
  if (is_switch(parameter)) {
    app.add_flag(parameter.name)->disable_flag_override();
  } else {
    app.add_option(parameter.name)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
        ->allow_extra_args(false);
  }
}

[[noreturn]] void refuse_option(const Command& command, const std::string& word) {
  std::vector<std::string> known;
  for (const Parameter& parameter : command.parameters) {
    if (!is_operand(parameter)) known.push_back(spellings(parameter).back());
  }
  const std::string flag = word.substr(0, word.find('='));
  const auto close = flag.size() > 2 ? closest_name(flag, known) : std::nullopt;
  throw UsageError("there is no option " + flag + (close ? "; did you mean " + *close + "?" : ""));
}

// Has `app` read the options, and returns the other words.
std::deque<std::string> read_options(CLI::App& app, const Command& command,
                                     const std::vector<std::string>& words) {
  app.set_help_flag();
  app.allow_extras();
  for (const Parameter& parameter : command.parameters) {
    if (!is_operand(parameter)) declare_option(app, parameter);
  }
  const auto options_end = std::ranges::find(words, "--");
  try {
    app.parse(std::vector(std::reverse_iterator(options_end), words.rend()));  // it takes them from the back
  } catch (const CLI::ParseError& error) {
    const std::string cause = error.what();
    if (cause.ends_with("missing")) throw UsageError(*(options_end - 1) + " needs a value");
    if (cause.ends_with("override"))
      throw UsageError("--" + cause.substr(0, cause.find(' ')) + " takes no value");
    throw UsageError(cause);
  }

  std::deque<std::string> operands;
  for (const std::string& word : app.remaining()) {
    if (word.size() > 1 && word.starts_with('-')) refuse_option(command, word);
    operands.push_back(word);
  }
  if (options_end != words.end()) operands.insert(operands.end(), options_end + 1, words.end());
  return operands;
}

std::vector<std::string> take_values(const CLI::App& app, const Parameter& parameter,
                                     std::deque<std::string>& operands) {
  if (!is_operand(parameter)) return app.get_option(spellings(parameter).back())->results();
  std::vector<std::string> values;
  for (; !operands.empty() && (values.empty() || parameter.repeatable); operands.pop_front()) {
    values.push_back(operands.front());
  }
  return values;
}

void check_given_values(const Parameter& parameter, const std::vector<std::string>& values) {
  const std::string name = spellings(parameter).back();
  if (values.empty() && parameter.required) {
    const std::string value = parameter.value.empty() ? "" : " " + parameter.value;
    const std::string choices = parameter.choices.empty() ? "" : ": " + join_words(parameter.choices, "or");
    throw UsageError(spellings(parameter).front() + value + " is required" + choices);
  }
  if (is_switch(parameter)) return;
  if (values.size() > 1 && !parameter.repeatable) throw UsageError(name + " is given more than once");
  for (const std::string& value : values) {
    if (value.empty()) throw UsageError(name + " is given an empty value");
    if (!is_operand(parameter) && value.starts_with("--")) {
      throw UsageError(std::string(name).append(" needs a value before ").append(value));
    }
    if (!parameter.choices.empty() && std::ranges::count(parameter.choices, value) == 0) {
      throw UsageError(
          unknown_choice(to_lower(name.substr(name.find_first_not_of('-'))), value, parameter.choices));
    }
  }
}

Arguments match_parameters(const Command& command, const std::vector<std::string>& words) {
  CLI::App app;
  std::deque<std::string> operands = read_options(app, command, words);
  Arguments arguments;
  for (const Parameter& parameter : command.parameters) {
    const std::vector<std::string> values = take_values(app, parameter, operands);
    check_given_values(parameter, values);
    if (values.empty()) continue;
    arguments.given[spellings(parameter).back()] = is_switch(parameter) ? std::vector{std::string()} : values;
  }
  if (!operands.empty()) throw UsageError("'" + operands.front() + "' is one argument too many");
  return arguments;
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  try {
    return match_parameters(command, words);
  } catch (const UsageError& error) {
    throw UsageError(std::string(error.what()) + "\nSee `phic " + command.name + " --help`.");
  }
}

std::vector<std::string> spellings(const Parameter& parameter) {
  const std::size_t comma = parameter.name.find(',');
  if (comma == std::string::npos) return {parameter.name};
  return {parameter.name.substr(0, comma), parameter.name.substr(comma + 1)};
}

}  // namespace phic
