#include "dsl/importers/lsst/routine_parser.hpp"

#include <utility>

#include <fmt/core.h>

#include "dsl/limits.hpp"

namespace phic::lsst {
namespace {

Operand read_name(Line& line, bool through_pointer) {
  const Token name = line.expect(Token::Kind::name, "a name");
  return {through_pointer, {.kind = Expression::Kind::name, .text = name.text, .span = name.span}};
}

Operand read_operand(Line& line) {
  return line.accept("@") ? read_name(line, true) : Operand{false, parse_expression(line)};
}

void read_call(Line& line, Instruction& call) {
  call.target = read_operand(line);
  if (!line.accept("repeat")) return;
  line.expect("(");
  call.count = read_operand(line);
  line.expect(")");
}

}  // namespace

RoutineParser::RoutineParser(Definition label, std::string ending)
    : routine_{std::move(label)}, ending_(std::move(ending)) {}

void RoutineParser::read(Line& line) {
  read_instruction(line, line.comments());
  while (!line.done() && !ended_) read_instruction(line, {});
  line.expect_end();
}

void RoutineParser::read_instruction(Line& line, const Comments& comments) {
  using Kind = Instruction::Kind;
  const Token keyword = line.expect(Token::Kind::name, "an instruction");
  Instruction made{.code = line.code(), .span = line.span(), .comments = comments};
  if (keyword.text == "CALL" || keyword.text == "JSR") {
    made.kind = keyword.text == "CALL" ? Kind::call : Kind::jump;
    read_call(line, made);
    add(std::move(made));
  } else if (keyword.text == "SET") {
    made.kind = Kind::set;
    made.target = read_name(line, false);
    made.value = parse_condition(line);
    add(std::move(made));
  } else if (keyword.text == "IF" || keyword.text == "WHILE") {
    made.kind = keyword.text == "IF" ? Kind::if_then : Kind::while_do;
    open_block(line, std::move(made), keyword.text == "IF" ? "THEN" : "DO");
  } else if (keyword.text == "FI" || keyword.text == "DONE") {
    close_block(keyword, keyword.text == "FI" ? Kind::if_then : Kind::while_do, comments);
  } else if (keyword.text == "RTS" || keyword.text == "END") {
    end(keyword, comments);
  } else {
    throw DesignError(import_rule, keyword.span, fmt::format("`{}` is not an instruction", keyword.text),
                      fmt::format("use CALL, JSR, SET, IF, WHILE or {}", ending_));
  }
}

void RoutineParser::open_block(Line& line, Instruction block, std::string_view keyword) {
  if (open_blocks_.size() == limits::lsst_block_depth) {
    throw DesignError(import_rule, block.span,
                      fmt::format("blocks nest more than {} deep", limits::lsst_block_depth));
  }
  open_blocks_.push_back(std::move(block));
  open_blocks_.back().value = parse_condition(line);
  line.expect(keyword);
}

void RoutineParser::close_block(const Token& keyword, Instruction::Kind kind, const Comments& comments) {
  if (open_blocks_.empty() || open_blocks_.back().kind != kind) {
    throw DesignError(
        import_rule, keyword.span,
        fmt::format("this {} closes no {}", keyword.text, keyword.text == "FI" ? "IF" : "WHILE"));
  }
  Instruction block = std::move(open_blocks_.back());
  open_blocks_.pop_back();
  block.closing = comments;
  add(std::move(block));
}

void RoutineParser::end(const Token& keyword, const Comments& comments) {
  ended_ = true;
  routine_.closing = comments;
  if (!open_blocks_.empty()) {
    const Instruction& block = open_blocks_.back();
    throw DesignError(
        import_rule, block.span,
        block.kind == Instruction::Kind::if_then ? "this IF has no FI" : "this WHILE has no DONE");
  }
  if (keyword.text != ending_) {
    throw DesignError(import_rule, keyword.span,
                      fmt::format("{} must end with {}, not {}", routine_.name, ending_, keyword.text),
                      "a subroutine ends with RTS, and a main with END");
  }
}

void RoutineParser::add(Instruction instruction) {
  (open_blocks_.empty() ? routine_.body : open_blocks_.back().body).push_back(std::move(instruction));
}

}  // namespace phic::lsst
