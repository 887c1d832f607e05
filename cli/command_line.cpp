#include "cli/command_line.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "cli/help.hpp"
#include "cli/parse_arguments.hpp"
#include "cli/terminal.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

bool is_help_flag(const std::string& word) { return word == "--help" || word == "-h"; }

bool asks_for_help(const std::string& word) { return word == "help" || is_help_flag(word); }

Command find_command(const std::string& name) {
  std::vector<std::string> names;
  for (Command& command : all_commands()) {
    if (command.name == name) return std::move(command);
    names.push_back(command.name);
  }
  if (name.ends_with(".phi"))
    throw UsageError(fmt::format("the command comes first, as in `phic check {}`", name));
  if (name.starts_with('-')) {
    throw UsageError(fmt::format("{} needs a command before it; see `phic --help`", name));
  }
  throw UsageError(unknown_choice("command", name, names));
}

ExitStatus print_and_succeed(std::string_view text) {
  print_output(text);
  return ExitStatus::success;
}

}  // namespace

ExitStatus run_command_line(const std::vector<std::string>& words) {
  if (words.empty()) {
    print_message(program_help(all_commands()));
    return ExitStatus::usage;
  }
  const std::string& first = words.front();
  if (first == "--version") return print_and_succeed(fmt::format("phic {}\n", program_version()));
  if (first == "--man-page") return print_and_succeed(man_page(all_commands()));
  if (first == "--bash-completion") return print_and_succeed(bash_completion(all_commands()));
  if (asks_for_help(first)) {
    return print_and_succeed(words.size() > 1 && !asks_for_help(words[1])
                                 ? command_help(find_command(words[1]))
                                 : program_help(all_commands()));
  }

  const Command command = find_command(first);
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), is_help_flag)) {
    return print_and_succeed(command_help(command));
  }
  return command.run(parse_arguments(command, {words.begin() + 1, words.end()}));
}

}  // namespace phic
