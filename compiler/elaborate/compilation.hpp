#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::elaborate {

struct CompileOptions {
  std::vector<std::string> defines;  // each "NAME=VALUE"
  std::vector<std::string> include_folders;
  bool board_only = false;  // timing comes from a capture, so no clock or mode is needed
};

// A design's text, read and elaborated. The sensor's limits are not checked here.
class Compilation {
 public:
  // Both throw a UsageError for a file that cannot be read or a faulty option. Faults in the design are
  // diagnostics.
  static Compilation from_file(const std::string& path, const CompileOptions& options = {});
  static Compilation from_text(std::string name, std::string_view text, const CompileOptions& options = {});

  Compilation(Compilation&& other) noexcept;
  Compilation& operator=(Compilation&& other) noexcept;
  ~Compilation();

  const Sources& sources() const;
  const Diagnostics& diagnostics() const;
  // Null if the errors leave no whole waveform. A failed assertion or an unconnected pin leaves one.
  const Design* design() const;

  // Command-line text in the design's own terms. These need design(), and throw a UsageError.
  // "3 ms", "780 px", "2 * duration(line)"; with no binding, at the defaults.
  Rational evaluate_seconds(std::string_view text, const Binding* binding = nullptr);
  const Node* evaluate_block(std::string_view text);  // a mode, "scan" or "shift(12 px)"

 private:
  struct State;
  explicit Compilation(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace phic::elaborate
