#pragma once

#include <memory>

#include "compiler/formats/channel.hpp"
#include "compiler/formats/input_file.hpp"

// Each reads a file's header. The file must outlive the reader.
namespace phic::formats {

// CSV and its like, from any oscilloscope, logic analyser or simulator.
std::unique_ptr<SampleReader> open_table(InputFile& file, const TimeOptions& options);
// LTspice's and ngspice's own files, in text or binary.
std::unique_ptr<SampleReader> open_spice_raw(InputFile& file);
std::unique_ptr<SampleReader> open_sigrok_session(InputFile& file, const TimeOptions& options);

}  // namespace phic::formats
