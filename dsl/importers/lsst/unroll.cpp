#include <utility>

#include "dsl/importers/lsst/program.hpp"
#include "dsl/limits.hpp"

namespace phic::lsst {
namespace {

class Unroller {
 public:
  Unroller(Program& program, Constants& constants) : program_(program), constants_(constants) {}

  Body unroll(const Routine& routine) {
    run(routine.body, true);
    pending_.absorb(routine.closing);
    return {&routine, std::move(calls_), std::move(pending_)};
  }

 private:
  // Comments are kept from the first pass only.
  void run(const std::vector<Instruction>& instructions, bool commented) {
    for (const Instruction& instruction : instructions) {
      count_step(instruction);
      if (instruction.kind == Instruction::Kind::call || instruction.kind == Instruction::Kind::jump) {
        add_call(instruction, commented);
        continue;
      }
      if (commented) {
        pending_.absorb(instruction.comments);
        pending_.above.push_back("# Carried out on import: " + instruction.code);
      }
      if (instruction.kind == Instruction::Kind::set) {
        variables_[instruction.target.expression.text] = fixed_value(instruction.value);
      } else {
        run_block(instruction, commented);
      }
    }
  }

  void run_block(const Instruction& block, bool commented) {
    for (int pass = 0; fixed_value(block.value).amount != 0; ++pass) {
      if (pass == limits::lsst_while_passes) {
        throw DesignError(import_rule, block.span,
                          fmt::format("this loop is not over after {} passes", limits::lsst_while_passes));
      }
      count_step(block);
      run(block.body, commented && pass == 0);
      if (block.kind == Instruction::Kind::if_then) break;
    }
    if (commented) pending_.absorb(block.closing);
  }

  void count_step(const Instruction& instruction) {
    if (++steps_ <= limits::lsst_unrolled_steps) return;
    throw DesignError(import_rule, instruction.span,
                      fmt::format("this routine unrolls to more than {} steps", limits::lsst_unrolled_steps));
  }

  void add_call(const Instruction& instruction, bool commented) {
    Call call{&instruction, std::exchange(pending_, {})};
    if (commented) {
      call.comments.absorb({instruction.comments.above});
      call.comments.beside = instruction.comments.beside;
    }
    if (instruction.count) set_count(call, *instruction.count);
    calls_.push_back(std::move(call));
  }

  void set_count(Call& call, const Operand& operand) {
    const Expression& count = operand.expression;
    if (operand.through_pointer) {
      call.count_pointer = &look_up(program_.file.pointers, count, "pointer");
      if (!call.count_pointer->is_count()) {
        throw DesignError(import_rule, count.span,
                          fmt::format("{} is a {}, not a count", count.text, call.count_pointer->keyword()));
      }
      call.times = program_.counts.at(call.count_pointer);
    } else if (count.text == "infinity") {
      if (call.instruction->kind == Instruction::Kind::jump) {
        throw DesignError(import_rule, count.span, "only a CALL can repeat for ever");
      }
      call.endless = true;
    } else if (reads_variable(count)) {
      call.times = as_count(fixed_value(count), count);
    } else {
      call.times = constants_.count(count);
      call.count = &count;
    }
  }

  bool reads_variable(const Expression& expression) const {
    return variables_.contains(expression.text) ||
           std::ranges::any_of(expression.operands,
                               [this](const auto& each) { return reads_variable(each); });
  }

  // A value that the design will no longer compute.
  Value fixed_value(const Expression& expression) {
    return evaluate(expression, [this](const Expression& name) {
      if (const auto found = variables_.find(name.text); found != variables_.end()) return found->second;
      return program_.unrolled_for[name.text] = constants_.named(name);
    });
  }

  Program& program_;
  Constants& constants_;
  std::map<std::string, Value> variables_;
  std::vector<Call> calls_;
  Comments pending_;
  int steps_ = 0;
};

}  // namespace

Body unroll(Program& program, const Routine& routine, Constants& constants) {
  return Unroller(program, constants).unroll(routine);
}

}  // namespace phic::lsst
