#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "compiler/review/review.hpp"

// What every command that reads a design has in common.
namespace phic {

// FILE, then `own`, then -D and -I.
std::vector<Parameter> design_parameters(std::vector<Parameter> own);
Parameter mode_parameter();       // for a command that plays one mode
Parameter only_mode_parameter();  // for one that covers them all
Parameter werror_parameter();
Parameter output_parameter(std::string value,
                           const std::string& help);  // -o, required; read it as "--output"

elaborate::CompileOptions compile_options(const Arguments& arguments);
// The one that --mode names, or the first.
const Mode& chosen_mode(const Design& design, const Arguments& arguments);

// A flag's text in the design's own terms. A faulty one throws a UsageError that names the flag.
Rational time_flag(elaborate::Compilation& compilation, std::string_view flag, std::string_view text,
                   const Binding& binding);
// A mode, a call of a chart or sequence, or `startup`.
const Node* block_flag(elaborate::Compilation& compilation, std::string_view flag, std::string_view text);

// Prints findings as text, on standard error.
void print_diagnostics(const Sources& sources, const Diagnostics& diagnostics);

// Compiles FILE, checks it (in the one mode, if --mode is given) and prints the findings. Unless the errors
// leave no waveform, it then calls `use`, in which compilation.design() is not null. A DesignError from
// `use` is printed like any finding. With --capture, that is checked
// instead, after `prepare` has seen the request. The result is the command's exit status.
ExitStatus with_design(
    const Arguments& arguments,
    const std::function<void(elaborate::Compilation& compilation, const review::Review& review)>& use,
    const std::function<void(elaborate::Compilation&, capture::CaptureRequest&)>& prepare = {});

// The design's files, and those of --capture.
std::vector<std::string> inputs_read(const elaborate::Compilation& compilation, const Arguments& arguments);

}  // namespace phic
