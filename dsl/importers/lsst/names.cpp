#include "dsl/importers/lsst/names.hpp"

#include "dsl/units.hpp"

namespace phic::lsst {

Names::Names(const File& file) : file_(file) {
  std::vector<std::pair<const Definition*, std::string>> clashes;
  const auto claim = [&](const auto& definitions, const char* suffix) {
    for (const Definition& each : definitions) {
      if (!is_reserved_name(each.name) && taken_.insert(each.name).second) {
        given_[&each] = each.name;
      } else {
        clashes.emplace_back(&each, suffix);
      }
    }
  };
  claim(file.mains, "_mode");
  claim(file.clocks, "_line");
  claim(file.pointers, "_pointer");
  claim(file.constants, "_const");
  claim(file.subroutines, "_sequence");
  claim(file.functions, "_chart");
  for (const auto& [definition, suffix] : clashes) given_[definition] = unused(definition->name, suffix);
  trigger_ = unused("STEP", "_trigger");
}

std::string Names::in_phi(const Expression& expression) const {
  return to_phi(expression,
                [this](const std::string& name) { return of(*find_named(file_.constants, name)); });
}

std::string Names::unused(std::string name, const std::string& suffix) {
  while (is_reserved_name(name) || !taken_.insert(name).second) name += suffix;
  return name;
}

}  // namespace phic::lsst
