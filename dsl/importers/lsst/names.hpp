#pragma once

#include <map>
#include <set>
#include <string>

#include "dsl/importers/lsst/syntax.hpp"

namespace phic::lsst {

// A sequencer file has a set of names for each section, and a design has one in all. Names are kept, and the
// less visible of two that clash gets a suffix.
class Names {
 public:
  explicit Names(const File& file);

  const std::string& of(const Definition& definition) const { return given_.at(&definition); }
  // Its names must be constants.
  std::string in_phi(const Expression& expression) const;
  const std::string& trigger() const { return trigger_; }

 private:
  std::string unused(std::string name, const std::string& suffix);

  const File& file_;
  std::map<const Definition*, std::string> given_;
  std::set<std::string> taken_;
  std::string trigger_;
};

}  // namespace phic::lsst
