#include "sensors/structure.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "dsl/diagnostic.hpp"
#include "sensors/library.hpp"
#include "tests/support/tools.hpp"

namespace phic {
namespace {

std::string file_with_structure(const std::string& structure) {
  std::string text = "format: 1\nsensor: PART\noptions: {split: {values: [no, yes]}}\npins:\n";
  for (const std::string pin :
       {"A1", "A2", "A3", "B1", "B2", "B3", "R1", "R2", "R3", "TG", "XG", "SW", "RG", "DG"})
    text += "  " + pin + ": {role: clock}\n";
  for (const std::string pin : {"V1", "V2"})
    text += "  " + pin + ": {role: clock, levels: [low, high, read]}\n";
  for (const std::string pin : {"O1", "O2", "O3", "O4", "O5"}) text += "  " + pin + ": {role: other}\n";
  return text + "tables: {Table: {row: {unchecked: none}}}\nstructure:" + structure;
}

Structure structure_of(const std::string& structure, const std::vector<OptionChoice>& choices = {}) {
  Sources sources;
  return load_sensor(sources, sources.add("part.yaml", file_with_structure(structure)), choices)
      .structure.value();
}

struct StructureFault {
  std::string from;
  std::string to;
  std::string at;  // the start of the text that the error points at
  std::string says;
};

void check_structure_faults(const std::string& structure, const std::vector<StructureFault>& faults) {
  CHECK_NOTHROW(structure_of(structure));
  for (const StructureFault& fault : faults) {
    CAPTURE(fault.to);
    Sources sources;
    const FileId file =
        sources.add("part.yaml", file_with_structure(test::replaced(structure, fault.from, fault.to)));
    try {
      load_sensor(sources, file, {});
      FAIL_CHECK("not refused");
    } catch (const DesignError& error) {
      const std::string at(sources.text(error.diagnostic.span));
      CHECK(error.diagnostic.rule == "sensor-file");
      CHECK_MESSAGE(at.starts_with(fault.at), at);
      CHECK_MESSAGE(error.diagnostic.message.find(fault.says) != std::string::npos, error.diagnostic.message);
    }
  }
}

constexpr const char* two_ended_structure = R"(
  rows: {black_before: 1, buffer_before: 1, picture: 8}
  columns: {dummy: 2, picture: 4}
  sections:
    - {cell: [A1, A2, A3], cells: 4, dump: {gate: DG, cell: 3}}
    - {cell: [B1, B2, B3], cells: 6}
  registers:
    - {output: [O1, O2], mirrored: O2, gates: TG, cell: [R1, R2, R3], entry: [R1, R2], summing_well: SW}
    - {output: [O3, O4], end: last, cell: [R3, R2, R1], entry: R2}
  reset: RG
)";

constexpr const char* interline_structure = R"(
  rows: {picture: 8}
  columns: {picture: 4}
  sections: [{cell: [V2, V1], dump: {gate: DG, cell: 3}}]
  readout: [V1, V2]
  horizontal: {entry: R1, other: R2, last: entry}
  registers: [{output: O1}, {output: O2, gates: XG}]
  drain: SW
)";

constexpr const char* linear_structure = R"(
  rows: {picture: 1}
  columns: {picture: 4}
  readout: [{TG: high, XG: low}]
  drain: {TG: high, XG: high}
  registers: [{output: O1, on_chip: {clock: R1, cycles: 4, runs: XG}}]
)";

}  // namespace

TEST_CASE("a structure gives its sections, registers and mirrored outputs") {
  const Structure structure = structure_of(two_ended_structure);
  CHECK(structure.rows.lead() == 2);
  CHECK(structure.width() == 8);
  CHECK(structure.sections.at(0).dump_cell == 3);
  CHECK(structure.sections.at(1).cells == 6);
  const Structure::Register& first = structure.registers.at(0);
  CHECK(first.entry == std::vector<std::size_t>{0, 1});
  CHECK(structure.column_of(first, 0, 0) == 0);
  CHECK(structure.column_of(first, 1, 0) == 7);
  CHECK(structure.registers.at(1).at_last_end);
  CHECK(structure.registers.at(1).reset == "RG");
}

TEST_CASE("a later layer of a structure replaces keys, under its options only") {
  const std::string layers = R"(
  - {rows: {picture: 8}, columns: {picture: 4}, vertical: [A1, A2], registers: {output: O1, cell: [R1, R2], entry: R1}}
  - {when: {split: yes}, columns: {picture: 2}}
)";
  CHECK(structure_of(layers).columns.picture == 4);
  CHECK(structure_of(layers, {{"split", "yes"}}).columns.picture == 2);
  CHECK(structure_of(layers, {{"split", "yes"}}).rows.picture == 8);
  check_structure_faults(layers, {{"split: yes", "split: maybe", "maybe", "split"},
                                  {"columns: {picture: 2}", "colums: {picture: 2}", "colums", "colums"}});
}

TEST_CASE("only drains, and what serves a further register, may be left still") {
  const Structure structure = structure_of(interline_structure);
  for (const char* pin : {"DG", "XG", "SW"}) CHECK(structure.is_optional(pin));
  for (const char* pin : {"V1", "R1", "TG"}) CHECK_FALSE(structure.is_optional(pin));
}

TEST_CASE("faulty sections are refused at their place") {
  check_structure_faults(two_ended_structure,
                         {{"cells: 6", "cells: 5", "", "the rows need 10 cells"},
                          {"cells: 6", "cells: 6, store: true", "", "not a store have 4"},
                          {", cells: 6", "", "", "cells"},
                          {"[B1, B2, B3]", "[B1]", "", "a vertical cell has"},
                          {"[B1, B2, B3]", "[B1, B2, B1]", "", "at least three pins"},
                          {"[B1, B2, B3]", "[B1, B2]", "", "all the sections have two phases"},
                          {"[B1, B2, B3]", "[B1, B2, O5]", "O5", "clock"},
                          {"[B1, B2, B3]", "[]", "", ""},
                          {"cell: 3", "cell: 4", "4", "3"},
                          {"gate: DG", "gate: A1", "A1", "already has a part"},
                          {"reset: RG", "vertical: [A1, A2, A3]", "", "give only one"},
                          {"reset: RG", "drain: RG", "RG", "that of the photodiodes"}});
  std::string many;
  for (int count = 0; count < 7; ++count) many += "    - {cell: [B1, B2, B3], cells: 2, store: true}\n";
  check_structure_faults(two_ended_structure,
                         {{"  registers:", many + "  registers:", "", "at most 8 sections"}});
}

TEST_CASE("faulty registers are refused at their place") {
  check_structure_faults(
      two_ended_structure,
      {{"[O3, O4]", "[O3, O1]", "O1", "already the output"},
       {"[O3, O4]", "[O3]", "", "same number of outputs"},
       {"mirrored: O2", "mirrored: O3", "O3", "not an output of this register"},
       {"gates: TG", "gates: [TG, TG]", "TG", "listed twice"},
       {"gates: TG", "end: last", "last", "comes after one at the first"},
       {"end: last", "end: first", "", "gates"},
       {"end: last", "end: top", "top", "end"},
       {"[R3, R2, R1]", "[R2]", "", "2 to 16 phases"},
       {"[R3, R2, R1]", "[R3, R2, R3]", "R3", "already has a part"},
       {"[R3, R2, R1]", "[R3, R1]", "R2", "not a phase"},
       {"[R1, R2]", "[R1, R3]", "R3", "neighbours"},
       {"[R1, R2]", "[R1, R2, R3]", "R3", "barrier"},
       {"summing_well: SW", "summing_well: R3", "R3", "already has a part"},
       {"cell: [R3, R2, R1], entry: R2", "on_chip: {clock: XG}", "", "only a sensor of one row"}});
  check_structure_faults(
      interline_structure,
      {{"gates: XG", "end: last", "last", "three or more"},
       {"gates: XG", "gates: XG, entry: R2", "", "cell"},
       {"gates: XG}", "gates: XG}, {output: O3, gates: XG}, {output: O4, gates: XG}, {output: O5, gates: XG}",
        "", "at most 4"}});
}

TEST_CASE("faulty photodiodes are refused at their place") {
  check_structure_faults(interline_structure, {{"[V1, V2]", "[V2, V1]", "V1", "from the output end"},
                                               {"[V1, V2]", "[V1, A1]", "A1", "the level 'read'"},
                                               {"[V1, V2]", "[V1, {A1: high}]", "", "A1 is not"},
                                               {"[V1, V2]", "[V1, {}]", "", ""},
                                               {"[V1, V2]", "[V1, {any: []}]", "", ""},
                                               {"[V1, V2]", "[]", "", ""},
                                               {"cell: 3", "cell: 4", "4", "3"}});
}

TEST_CASE("a faulty linear sensor is refused at its place") {
  check_structure_faults(linear_structure, {{"picture: 1", "picture: 2", "", "has one row"},
                                            {"  readout: [{TG: high, XG: low}]\n", "", "", "readout"},
                                            {"XG: low", "XG: read", "read", "read"},
                                            {"cycles: 4", "cycles: 0", "0", "1"},
                                            {"O1, ", "O1, gates: DG, ", "DG", "that of `readout`"},
                                            {"O1, ", "O1, reset: RG, ", "", "no reset gate"},
                                            {"O1, ", "O1, cell: [R2, R3], ", "", "no `cell`"},
                                            {"}}]", "}}, {output: O2}]", "", "one register"}});
}

}  // namespace phic
