#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "backends/names.hpp"
#include "backends/printable.hpp"
#include "backends/target.hpp"
#include "cli/depfile.hpp"
#include "cli/design_input.hpp"
#include "cli/outputs.hpp"
#include "cli/terminal.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

// Of a form that C, Verilog and VHDL all take: a letter first, and underscores only singly and inside.
std::string legal_build_name(std::string_view text) {
  const std::string name = identifier_characters(text, false);
  if (name.empty()) return "timing";
  return name.front() >= '0' && name.front() <= '9' ? "timing_" + name : name;
}

std::string chosen_build_name(const Arguments& arguments) {
  const auto given = arguments.one("--name");
  if (!given) return legal_build_name(std::filesystem::path(arguments.all("FILE").front()).stem().string());
  if (legal_build_name(*given) != *given) {
    throw UsageError(fmt::format(
        "--name takes a letter, then letters, digits and single underscores between them, not '{}'; try '{}'",
        *given, legal_build_name(*given)));
  }
  return *given;
}

std::vector<std::string> targets_that_take(const std::string& flag) {
  std::vector<std::string> names;
  for (const Target& target : all_targets()) {
    if (std::ranges::count(target.flags, flag, &TargetFlag::name) > 0) names.push_back(target.name);
  }
  return names;
}

std::map<std::string, std::string> given_target_flags(const Target& target, const Arguments& arguments) {
  std::map<std::string, std::string> flags;
  for (const auto& [name, values] : arguments.given) {
    const std::vector<std::string> takers = targets_that_take(name);
    if (takers.empty()) continue;
    if (std::ranges::count(takers, target.name) == 0) {
      throw UsageError(
          fmt::format("--target {} takes no {}; that is for {}", target.name, name, join_words(takers)));
    }
    flags[name] = values.back();
  }
  return flags;
}

// The target's flag whose value this is, for a message about it.
std::string flag_given(const std::map<std::string, std::string>& flags, std::string_view text) {
  const auto found = std::ranges::find_if(flags, [&](const auto& flag) { return flag.second == text; });
  return found == flags.end() ? "the value" : found->first;
}

std::vector<std::string> build_inputs(const Sources& sources, const Target& target,
                                      const Arguments& arguments) {
  std::vector<std::string> inputs = files_read(sources);
  for (const TargetFlag& flag : target.flags) {
    if (flag.value == "FILE" && arguments.has(flag.name)) inputs.push_back(*arguments.one(flag.name));
  }
  return inputs;
}

bool may_build(const review::Review& review, bool forced) {
  if (review.malformed) {
    print_message(forced ? "Nothing was written: --force overrides limits, not errors in the language.\n"
                         : "Nothing was written.\n");
    return false;
  }
  if (review.failed()) {
    print_message(forced ? "Building in spite of the errors. These outputs may damage the sensor.\n"
                         : "Nothing was written. --force would build in spite of the errors.\n");
  }
  return forced || !review.failed();
}

const OutputFile& only_output(const BuildResult& result) {
  if (result.files.size() == 1) return result.files.front();
  std::vector<std::string> names;
  for (const OutputFile& file : result.files) {
    if (file.stands_alone) return file;
    names.push_back(file.name);
  }
  throw UsageError(fmt::format("-o - takes one file, but this makes {}; give a folder", join_words(names)));
}

void write_build(const BuildResult& result, const std::vector<std::string>& inputs,
                 const Arguments& arguments) {
  const std::string folder = arguments.all("--output").front();
  Outputs outputs(inputs);
  std::vector<std::string> paths;
  if (folder == "-") {
    outputs.write(folder, only_output(result).bytes);
  } else {
    for (const OutputFile& file : result.files) {
      const std::filesystem::path path = std::filesystem::path(folder) / file.name;
      paths.push_back(path.string());
      outputs.make_folder(path.parent_path().string());
      outputs.write(paths.back(), file.bytes);
    }
  }
  if (const auto depfile = arguments.one("--depfile")) {
    const std::vector<std::string> named = arguments.all("--depfile-target");
    outputs.write(*depfile, depfile_text(named.empty() ? paths : named, inputs));
  }
  outputs.commit();

  for (const std::string& line : result.summary) print_message(line + "\n");
  for (const std::string& path : paths) print_message(fmt::format("Wrote {}\n", path));
}

ExitStatus run_build(const Arguments& arguments) {
  const std::vector<Target> targets = all_targets();
  const Target& target = *std::ranges::find(targets, arguments.all("--target").front(), &Target::name);
  const std::string name = chosen_build_name(arguments);
  const auto flags = given_target_flags(target, arguments);
  if (arguments.has("--depfile") && arguments.one("--output") == "-") {
    throw UsageError("--depfile needs outputs with names, not -o -");
  }
  if (arguments.has("--depfile-target") && !arguments.has("--depfile"))
    throw UsageError("--depfile-target needs --depfile");

  bool built = false;
  const ExitStatus status =
      with_design(arguments, [&](elaborate::Compilation& compilation, const review::Review& review) {
        if (!may_build(review, arguments.has("--force"))) return;
        const BuildResult result = target.build({
            .design = *compilation.design(),
            .name = name,
            .flags = flags,
            .evaluate_seconds =
                [&](std::string_view text) {
                  return time_flag(compilation, flag_given(flags, text), text,
                                   compilation.design()->default_binding());
                },
            .evaluate_block =
                [&](std::string_view text) { return block_flag(compilation, flag_given(flags, text), text); },
        });
        write_build(result, build_inputs(compilation.sources(), target, arguments), arguments);
        built = true;
      });
  // A forced build succeeds, or make would throw its outputs away.
  return built ? ExitStatus::success : status;
}

}  // namespace

Command build_command() {
  std::vector<Parameter> parameters{
      {.name = "--target", .value = "TARGET", .help = "What to make", .required = true},
      output_parameter("DIR", "The folder to write into"),
      {"--name", "NAME", "The stem of the files and of the names in them; by default the design's"},
      {"--force", "", "Build even if the design breaks a limit"},
      werror_parameter(),
      {"--depfile", "FILE", "Also write a rule for make or ninja that lists every file read"},
      {"--depfile-target", "PATH", "The target of that rule; by default every file written"},
  };
  std::vector<std::vector<std::string>> descriptions;
  for (const Target& target : all_targets()) {
    parameters.front().choices.push_back(target.name);
    descriptions.push_back({target.name, target.description});
    for (const TargetFlag& flag : target.flags) {
      if (std::ranges::count(parameters, flag.name, &Parameter::name) > 0) continue;
      const std::string takers = join_words(targets_that_take(flag.name));
      parameters.push_back({flag.name, flag.value, fmt::format("{} (for {})", flag.help, takers)});
    }
  }
  return {
      .name = "build",
      .summary = "Compile a design for an FPGA or a microcontroller",
      .examples = {"phic build camera.phi --target verilog --name tg -o rtl",
                   "phic build camera.phi --target c -o firmware --depfile firmware/camera.d"},
      .parameters = design_parameters(std::move(parameters)),
      .run = run_build,
      .details = "Targets:\n" + aligned_table(descriptions),
  };
}

}  // namespace phic
