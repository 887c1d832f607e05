#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "compiler/design/design.hpp"
#include "dsl/embedded.hpp"

namespace phic {

struct OutputFile {
  std::string name;  // inside the output folder
  std::string bytes;
  bool stands_alone = false;  // of several files, the one that `-o -` prints
};

// A flag of `phic build` that only some targets take. Targets that share a flag describe it alike.
struct TargetFlag {
  std::string name;   // "--depth"
  std::string value;  // "ROWS"; empty for a switch
  std::string help;
};

struct BuildRequest {
  const Design& design;
  std::string name;                          // a valid identifier, from --name
  std::map<std::string, std::string> flags;  // those given, by name; a switch has an empty value
  // A flag's text in the design's own terms; see Compilation.
  std::function<Rational(std::string_view)> evaluate_seconds;
  std::function<const Node*(std::string_view)> evaluate_block;
};

struct BuildResult {
  std::vector<OutputFile> files;
  std::vector<std::string> summary;  // lines for the user, such as table sizes
};

// One value of `--target`. The file NAME_target.cpp defines `Target NAME_target()`, and the build lists it.
struct Target {
  std::string name;
  std::string description;
  std::vector<TargetFlag> flags;
  // Throws a DesignError for a design that the target cannot play, and a UsageError for a faulty flag.
  BuildResult (*build)(const BuildRequest& request) = nullptr;
};

std::vector<Target> all_targets();

// The players' own sources, backends/*/*/runtime/*, by paths such as "mcu/c/runtime/player.c".
std::span<const EmbeddedFile> runtime_files();

}  // namespace phic
