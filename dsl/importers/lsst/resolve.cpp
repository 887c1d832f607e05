#include <set>

#include "dsl/importers/lsst/program.hpp"
#include "dsl/limits.hpp"

namespace phic::lsst {
namespace {

constexpr std::string_view idle_function = "Default";
constexpr std::size_t routine_alignment = 8;

class Resolver {
 public:
  Resolver(const File& file, Diagnostics& diagnostics)
      : file_(file), diagnostics_(diagnostics), constants_(file), program_{file} {}

  // Each stage relies on those before it.
  std::optional<Program> resolve() {
    for (const auto stage : {&Resolver::read_values, &Resolver::read_bodies, &Resolver::link_pointers,
                             &Resolver::link_calls, &Resolver::order_subroutines}) {
      attempt([&] { (this->*stage)(); });
      if (has_errors(diagnostics_)) return std::nullopt;
    }
    return std::move(program_);
  }

 private:
  template <typename Work>
  void attempt(Work work) {
    try {
      work();
    } catch (const DesignError& error) {
      if (faulty_.insert(error.diagnostic.span).second) diagnostics_.push_back(error.diagnostic);
    }
  }

  void read_values() {
    for (const Constant& constant : file_.constants) attempt([&] { constants_.value(constant.value); });
    for (const Pointer& pointer : file_.pointers) {
      if (pointer.is_count()) attempt([&] { program_.counts[&pointer] = constants_.count(pointer.value); });
    }
    for (const Clock& clock : file_.clocks) add_output(clock);
    program_.tick = constants_.tick();
  }

  void add_output(const Clock& clock) {
    const auto first = std::ranges::find(program_.outputs, clock.bit, &Clock::bit);
    if (first == program_.outputs.end()) {
      program_.outputs.push_back(&clock);
      return;
    }
    warn(
        diagnostics_, clock.span,
        fmt::format("{0} and {1} are both bit {2}, so they become one line, {0}, that is high when either is",
                    (*first)->name, clock.name, clock.bit));
  }

  void read_bodies() {
    std::size_t next_id = 1;
    for (const Function& function : file_.functions) {
      attempt([&] {
        Table& table =
            program_.tables.emplace_back(resolve_table(program_, function, constants_, diagnostics_));
        table.id = function.name == idle_function ? 0 : next_id++;
        if (table.id == 0) program_.idle = table.rows.front().outputs;
      });
    }
    // In the order of the program memory.
    for (const Routine& main : file_.mains) attempt([&] { program_.mains.push_back(placed(main)); });
    for (const Routine& each : file_.subroutines)
      attempt([&] { program_.subroutines.push_back(placed(each)); });
  }

  Body placed(const Routine& routine) {
    Body body = unroll(program_, routine, constants_);
    if (program_.words > 0) body.address = (program_.words / routine_alignment + 1) * routine_alignment;
    program_.words = body.address + body.calls.size() + 1;
    return body;
  }

  void link_pointers() {
    for (const Pointer& pointer : file_.pointers) {
      attempt([&] {
        if (pointer.kind == Pointer::Kind::function) program_.targets[&pointer] = function(pointer.value);
        if (pointer.kind == Pointer::Kind::subroutine) program_.targets[&pointer] = subroutine(pointer.value);
        if (pointer.kind == Pointer::Kind::main) put_first(look_up(file_.mains, pointer.value, "main"));
      });
    }
  }

  void put_first(const Routine& main) {
    const auto body = std::ranges::find(program_.mains, &main, &Body::routine);
    std::rotate(program_.mains.begin(), body, body + 1);
  }

  void link_calls() {
    for (auto* bodies : {&program_.subroutines, &program_.mains}) {
      for (Body& body : *bodies) {
        for (Call& call : body.calls) attempt([&] { link(call); });
      }
    }
  }

  void link(Call& call) {
    const bool is_function = call.instruction->kind == Instruction::Kind::call;
    const auto& [through_pointer, name] = call.instruction->target;
    if (!through_pointer) {
      call.callee = is_function ? function(name) : subroutine(name);
      return;
    }
    call.through = &look_up(file_.pointers, name, "pointer");
    if (call.through->kind != (is_function ? Pointer::Kind::function : Pointer::Kind::subroutine)) {
      throw DesignError(import_rule, name.span,
                        fmt::format("{} is a {}, but {}", name.text, call.through->keyword(),
                                    is_function ? "CALL needs a PTR_FUNC" : "JSR needs a PTR_SUBR"));
    }
    call.callee = program_.targets.at(call.through);
  }

  Callee function(const Expression& name) {
    if (name.kind == Expression::Kind::name) {
      return {true,
              static_cast<std::size_t>(&look_up(file_.functions, name, "function") - &file_.functions[0])};
    }
    const auto id = static_cast<std::size_t>(constants_.count(name));
    const auto found = std::ranges::find(program_.tables, id, &Table::id);
    if (found == program_.tables.end()) {
      throw DesignError(import_rule, name.span, fmt::format("there is no function number {}", id));
    }
    return {true, static_cast<std::size_t>(found - program_.tables.begin())};
  }

  Callee subroutine(const Expression& name) {
    const auto& bodies = program_.subroutines;
    const auto found =
        name.kind == Expression::Kind::name
            ? std::ranges::find(bodies, &look_up(file_.subroutines, name, "subroutine"), &Body::routine)
            : subroutine_at(name);
    return {false, static_cast<std::size_t>(found - bodies.begin())};
  }

  std::vector<Body>::const_iterator subroutine_at(const Expression& number) {
    const auto address = static_cast<std::size_t>(constants_.count(number));
    const auto found = std::ranges::find(program_.subroutines, address, &Body::address);
    if (found == program_.subroutines.end()) {
      throw DesignError(import_rule, number.span, fmt::format("no subroutine starts at address {}", address),
                        "use the subroutine's name");
    }
    warn(diagnostics_, number.span,
         fmt::format("address {} is taken for {}, where the observatory's Python compiler puts it", address,
                     found->routine->name));
    return found;
  }

  void order_subroutines() {
    std::vector<std::size_t> callers;
    for (std::size_t index = 0; index < program_.subroutines.size(); ++index) order_from(index, callers);
  }

  void order_from(std::size_t index, std::vector<std::size_t>& callers) {
    if (std::ranges::count(program_.callees_first, index) > 0) return;
    callers.push_back(index);
    for (const Call& call : program_.subroutines[index].calls) {
      if (call.callee.is_function) continue;
      const std::string& name = file_.subroutines[call.callee.index].name;
      if (std::ranges::count(callers, call.callee.index) > 0) {
        throw DesignError(import_rule, call.instruction->span,
                          fmt::format("{} ends up calling itself", name));
      }
      if (callers.size() > limits::lsst_call_depth) {
        throw DesignError(import_rule, call.instruction->span,
                          fmt::format("{} is more than {} calls deep", name, limits::lsst_call_depth));
      }
      order_from(call.callee.index, callers);
    }
    callers.pop_back();
    program_.callees_first.push_back(index);
  }

  const File& file_;
  Diagnostics& diagnostics_;
  Constants constants_;
  Program program_;
  std::set<Span> faulty_;
};

}  // namespace

std::optional<Program> resolve(const File& file, Diagnostics& diagnostics) {
  return Resolver(file, diagnostics).resolve();
}

}  // namespace phic::lsst
