#pragma once

#include <string>
#include <variant>
#include <vector>

#include "backends/fpga/tables/assemble.hpp"
#include "backends/names.hpp"

// The top module, in neither language: ports, and the wires that join them to the sequencer's parts.
namespace phic::fpga::hdl {

struct Signal {
  std::string name;
  unsigned bits = 0;  // 0 for a single bit that is no vector
};

// Some bits of a signal, or with no name that many zeros.
struct Slice {
  Signal signal;
  tables::Field field;
};

struct Assignment {
  Signal target;
  std::vector<Slice> slices;  // lowest first
};

struct TopPort {
  enum class Role { clock, reset, mode, input, trigger, write, line };

  Role role = Role::line;
  Signal signal;
  std::size_t index = 0;  // into the design's inputs, triggers or lines
  std::string comment;
};

struct Instance {
  // A number, or binary digits.
  using Value = std::variant<std::size_t, std::string>;

  std::string module;
  std::string name;
  std::vector<std::pair<std::string, Value>> parameters;
  std::vector<std::pair<std::string, std::string>> connections;  // port, signal
};

struct TopModule {
  std::string name;
  std::vector<TopPort> ports;
  std::vector<Signal> wires;
  std::vector<Assignment> assignments;
  std::vector<Instance> instances;
  std::vector<std::string> renamed;  // for the user: which names could not stay
};

TopModule make_top(const Design& design, const std::string& name, const tables::AssembledTable& assembled,
                   const NameRules& rules);

// The low bits of `value` in binary.
std::string binary_digits(std::int64_t value, unsigned bits);
// A word's lines in binary, without gaps.
std::string line_digits(const Design& design, Word word);

}  // namespace phic::fpga::hdl
