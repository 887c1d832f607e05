// Commands and files that worked with 0.1.0 work with this build.
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/released/release.hpp"

namespace phic::test {
namespace {

struct RecordedCommand {
  std::string command;
  std::vector<std::string> lines;
};

// The file has "$ COMMAND" lines, each followed by what 0.1.0 gave. `count` guards against a file cut short.
std::vector<RecordedCommand> recorded_commands(const ReleaseCopy& release, const std::string& file,
                                               std::size_t count) {
  std::vector<RecordedCommand> commands;
  std::istringstream text(release.read(file));
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("$ ")) {
      commands.push_back({line.substr(2), {}});
    } else if (!line.empty() && !line.starts_with('#')) {
      commands.at(commands.size() - 1).lines.push_back(line);
    }
  }
  REQUIRE(commands.size() == count);
  return commands;
}

void check_transcript(const std::string& file, std::size_t count) {
  const ReleaseCopy release;
  for (const RecordedCommand& recorded : recorded_commands(release, file, count)) {
    const Outcome outcome = release.run(recorded.command);
    std::string wanted;
    for (const std::string& line : recorded.lines) wanted += line + "\n";
    INFO(fmt::format("$ {}\n{}", recorded.command, outcome.err));
    CHECK(outcome.out + (outcome.status == 0 ? "" : fmt::format("exit {}\n", outcome.status)) == wanted);
  }
}

// Adds a line such as ".modes[].ticks number" for each value.
void add_json_keys(const nlohmann::json& value, const std::string& path, std::set<std::string>& keys) {
  if (!value.is_structured()) {
    keys.insert(path + " " + value.type_name());
    return;
  }
  for (const auto& item : value.items()) {
    add_json_keys(item.value(), path + (value.is_array() ? "[]" : "." + item.key()), keys);
  }
}

TEST_CASE("each command, flag, target and format gives the same files and exit status") {
  check_transcript("commands.txt", 64);
}

TEST_CASE("the examples pass, with the built-in parts and with the released part files") {
  check_transcript("designs.txt", 6);
}

TEST_CASE("the examples give the same waveforms and tables" * doctest::test_suite("large")) {
  check_transcript("checksums.txt", 36);
}

TEST_CASE("each rule keeps its name") {
  const std::string listed = ReleaseCopy().must_run("phic explain");
  std::istringstream rules(read_file(source_path("tests/released/rules.txt")));
  int count = 0;
  for (std::string rule; rules >> rule; ++count) {
    CHECK_MESSAGE(("\n" + listed).find("\n  " + rule + " ") != std::string::npos, rule);
  }
  CHECK(count == 42);
}

TEST_CASE("each JSON key keeps its place and its type") {
  const ReleaseCopy release;
  for (const RecordedCommand& recorded : recorded_commands(release, "json_keys.txt", 7)) {
    INFO(recorded.command);
    std::set<std::string> keys;
    add_json_keys(nlohmann::json::parse(release.must_run(recorded.command)), "", keys);
    CHECK_FALSE(recorded.lines.empty());
    for (const std::string& key : recorded.lines) CHECK_MESSAGE(keys.contains(key), key);
  }
}

}  // namespace
}  // namespace phic::test
