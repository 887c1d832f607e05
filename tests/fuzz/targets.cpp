#include "tests/fuzz/targets.hpp"

#include <filesystem>
#include <fstream>
#include <map>
#include <set>

#include <fmt/core.h>
#include <unistd.h>

#include "backends/text/findings/text.hpp"
#include "compiler/capture/capture.hpp"
#include "compiler/clone/clone.hpp"
#include "compiler/review/review.hpp"
#include "dsl/importers/lsst/import.hpp"
#include "dsl/text_file.hpp"
#include "dsl/wording.hpp"
#include "sensors/library.hpp"

namespace phic::fuzz {
namespace {

class TemporaryFile {
 public:
  TemporaryFile(std::string_view bytes, std::string_view extension)
      : path_(std::filesystem::temp_directory_path() / fmt::format("phic-fuzz-{}{}", ::getpid(), extension)) {
    std::ofstream(path_, std::ios::binary) << bytes;
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { std::filesystem::remove(path_); }

  std::string path() const { return path_.string(); }

 private:
  std::filesystem::path path_;
};

std::string reviewed(std::string_view text) {
  const elaborate::Compilation compilation = elaborate::Compilation::from_text("fuzz.phi", text);
  if (compilation.design() == nullptr && !has_errors(compilation.diagnostics())) {
    throw std::logic_error("there is neither a design nor an error");
  }
  return text::findings::diagnostics_text(compilation.sources(),
                                          review::review_design(compilation).diagnostics);
}

// A board for any sensor, without a clock. A driver's outputs, if there is one, go to the pins that they fit.
std::string board_for(const Sensor& part, const DriverChip* chip = nullptr) {
  std::string text;
  std::set<std::size_t> taken;
  for (const SensorPin& pin : part.pins) {
    if (pin.role == PinRole::rail) text += fmt::format("rail {} = 12 V +- 1%;\n", pin.name);
    if (pin.role != PinRole::clock) continue;
    text += fmt::format("drive {} {{ rise = 5 ns +- 1 ns; fall = 5 ns; delay = 0 ns;", pin.name);
    for (std::size_t i = 0; chip != nullptr && i < chip->outputs.size(); ++i) {
      if (chip->outputs[i].states.size() != pin.levels.size() || !taken.insert(i).second) continue;
      text += fmt::format(" via = U.{};", chip->outputs[i].name);
      break;
    }
    for (std::size_t i = 0; i < pin.levels.size(); ++i)
      text += fmt::format(" {} = {} V;", pin.levels[i], 8 * i);
    text += " }\n";
  }
  return text;
}

// Each clock goes through its levels, a little after the one before.
std::string mode_for(const Sensor& part) {
  std::string rows;
  std::size_t start = 0;
  for (const SensorPin& pin : part.pins) {
    if (pin.role != PinRole::clock) continue;
    rows += fmt::format("{}: low at {} tick", pin.name, start++);
    for (const std::string& level : pin.levels) rows += fmt::format(", {} after 9 tick", level);
    rows += ";\n";
  }
  return "clock 100 MHz; chart all for 2 us {\n" + rows + "}\nmode m { repeat 3 { all; } }\n";
}

const Sensor& usual_sensor() {
  static Sources sources;
  static const Sensor part = load_sensor(sources, add_library_sensor(sources, "ICX424AL").value());
  return part;
}

// Runs `use` on the bytes as a file among `Sources`, and words the refusal if there is one.
template <typename Use>
std::string with_source(std::string_view bytes, const Use& use) {
  Sources sources;
  try {
    return use(sources, sources.add("fuzz", decode_text(bytes)));
  } catch (const DesignError& error) {
    return text::findings::diagnostic_text(sources, error.diagnostic);
  } catch (const UsageError& error) {
    return error.what();
  }
}

// That is another program's to read.
bool is_fst(std::string_view bytes) { return bytes.starts_with('\0') || bytes.starts_with('\xfe'); }

std::string checked_capture(std::string_view bytes, const std::string& probes) {
  if (is_fst(bytes)) return "";
  static std::map<std::string, elaborate::Compilation> boards;
  if (!boards.contains(probes)) {
    boards.emplace(probes,
                   elaborate::Compilation::from_text("board.phi",
                                                     fmt::format("sensor \"{}\";\n{}{}", usual_sensor().name,
                                                                 board_for(usual_sensor()), probes),
                                                     {.board_only = true}));
  }
  const elaborate::Compilation& board = boards.at(probes);
  const TemporaryFile file(bytes, ".vcd");
  // A file of logic levels must say which lines it lacks, and some give no sample rate.
  const std::vector<std::string> lacking{"H1=none", "H2=none", "V2=none", "V3=none", "SUB=none"};
  std::string answer;
  for (const phic::capture::CaptureRequest& request : {phic::capture::CaptureRequest{{{file.path()}}},
                                                       {{{file.path()}, lacking}},
                                                       {{{file.path()}, lacking, {.sample_rate = 1e8}}}}) {
    try {
      return text::findings::diagnostics_text(
          board.sources(), phic::capture::check_capture(*board.design(), request).findings.diagnostics);
    } catch (const UsageError& error) {
      answer = error.what();
    } catch (const DesignError& error) {
      answer = error.what();
    }
    if (probes.empty()) break;
  }
  return answer;
}

}  // namespace

bool may_name_a_file(std::string_view bytes) {
  const std::string text = to_lower(decode_text(bytes));
  return text.find("include") != std::string::npos || text.find(".y") != std::string::npos;
}

std::string design(std::string_view bytes) { return may_name_a_file(bytes) ? "" : reviewed(bytes); }

std::string sensor(std::string_view bytes) {
  return with_source(bytes, [&](const Sources& sources, FileId id) {
    const Sensor part = load_sensor(sources, id);
    const TemporaryFile file(bytes, ".yaml");
    return reviewed(fmt::format("sensor \"{}\";\n{}{}", file.path(), board_for(part), mode_for(part)));
  });
}

std::string driver(std::string_view bytes) {
  return with_source(bytes, [&](const Sources& sources, FileId id) {
    const DriverChip chip = load_driver(sources, id);
    const TemporaryFile file(bytes, ".yaml");
    const Sensor& part = usual_sensor();
    return reviewed(fmt::format("sensor \"{}\"; driver U = \"{}\";\n{}{}", part.name, file.path(),
                                board_for(part, &chip), mode_for(part)));
  });
}

std::string capture(std::string_view bytes) { return checked_capture(bytes, {}); }

// The columns of the files in tests/data/captures are taken for pins of several kinds.
std::string samples(std::string_view bytes) {
  return checked_capture(
      bytes,
      "probes { H1 = \"CH1\"; H2 = \"CH2\"; V2 = \"V(rg)\"; V3 = \"1\"; SUB = \"Channel A\"; V1 = none; }"
      "signal SHP; probes { SHP = \"lines[1]\"; VDD = \"Channel 2\"; }");
}

std::string clone(std::string_view bytes) {
  if (is_fst(bytes)) return "";
  const TemporaryFile file(bytes, ".vcd");
  try {
    return phic::clone::clone_recording({{{file.path()}}, "500 MHz", 500e6}).text.value_or("");
  } catch (const UsageError& error) {
    return error.what();
  }
}

std::string lsst(std::string_view bytes) {
  if (may_name_a_file(bytes)) return "";
  return with_source(bytes, [](Sources& sources, FileId id) {
    Diagnostics diagnostics;
    const auto text = phic::lsst::import_design(sources, id, {}, diagnostics);
    return text::findings::diagnostics_text(sources, diagnostics) +
           (text ? "imported\n" + reviewed(*text) : "");
  });
}

}  // namespace phic::fuzz
