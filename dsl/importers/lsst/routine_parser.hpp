#pragma once

#include <string>
#include <vector>

#include "dsl/importers/lsst/syntax.hpp"

namespace phic::lsst {

// Reads the instructions of one subroutine or main. A faulty line throws a DesignError.
class RoutineParser {
 public:
  // `ending` is RTS or END.
  RoutineParser(Definition label, std::string ending);

  void read(Line& line);
  bool ended() const { return ended_; }
  const Routine& routine() const { return routine_; }
  const std::string& ending() const { return ending_; }

 private:
  void read_instruction(Line& line, const Comments& comments);
  void open_block(Line& line, Instruction block, std::string_view keyword);
  void close_block(const Token& keyword, Instruction::Kind kind, const Comments& comments);
  void end(const Token& keyword, const Comments& comments);
  void add(Instruction instruction);

  Routine routine_;
  std::string ending_;
  std::vector<Instruction> open_blocks_;
  bool ended_ = false;
};

}  // namespace phic::lsst
