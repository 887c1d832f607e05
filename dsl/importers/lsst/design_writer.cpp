#include "dsl/importers/lsst/design_writer.hpp"

#include "dsl/importers/lsst/chart_writer.hpp"

namespace phic::lsst {
namespace {

std::string phi_literal(const Value& value) {
  if (!value.is_time) return value.amount.to_string();
  return (value.amount * 1'000'000'000).to_string() + " ns";
}

class DesignWriter {
 public:
  DesignWriter(const Program& program, const InputRanges& ranges)
      : program_(program), file_(program.file), ranges_(ranges), names_(program.file) {}

  std::string write(std::string_view origin) {
    text_.add(Comments{
        {fmt::format("# Imported from {}. It is a plain pattern generator until it names a sensor.", origin),
         ""}});
    text_.add(file_.opening);
    write_constants();
    write_signals();
    write_pointers();
    start_section(Section::functions);
    for (const Table& table : program_.tables) write_chart(text_, program_, table, names_);
    start_section(Section::subroutines);
    for (const Body& body : program_.subroutines) write_routine("sequence", body);
    start_section(Section::mains);
    for (const Body& body : program_.mains) write_routine("mode", body);
    start_section(Section::triggers);
    text_.add(file_.closing);
    return text_.text();
  }

 private:
  void start_section(Section section) {
    text_.blank_line();
    if (file_.headings.contains(section)) text_.add(file_.headings.at(section));
  }

  void write_constants() {
    start_section(Section::includes);
    start_section(Section::constants);
    for (const Constant& constant : file_.constants) {
      text_.add(fmt::format("const {} = {};", names_.of(constant), names_.in_phi(constant.value)),
                constant.comments);
    }
    text_.blank_line();
    const Constant* period = find_named(file_.constants, tick_constant);
    text_.add(period != nullptr ? fmt::format("clock 1 / {};", names_.of(*period)) : "clock 100 MHz;");
    for (const auto& [name, value] : program_.unrolled_for) {
      text_.add(fmt::format(R"(assert {} == {}, "SET, IF and WHILE were carried out for this value";)",
                            names_.of(*find_named(file_.constants, name)), phi_literal(value)));
    }
  }

  void write_signals() {
    start_section(Section::clocks);
    for (const Clock& clock : file_.clocks) {
      if (std::ranges::count(program_.outputs, &clock) == 0) {
        text_.add(clock.comments);
        continue;
      }
      const char* ending = is_set(program_.idle, clock.bit) ? " { idle = high; }" : ";";
      text_.add(fmt::format("signal {}{}", names_.of(clock), ending), clock.comments);
    }
    text_.blank_line();
    text_.open("wiring");
    for (const Clock* clock : program_.outputs) {
      text_.add(fmt::format("{}: bit {};", names_.of(*clock), clock->bit));
    }
    text_.close();
  }

  void write_pointers() {
    start_section(Section::pointers);
    for (const Pointer& pointer : file_.pointers) {
      if (pointer.is_count()) {
        write_input(pointer);
      } else if (pointer.kind == Pointer::Kind::main) {
        text_.add(Comments{pointer.comments.above});
        text_.add(Comments{{fmt::format("# {} is the first mode, and so the default.", pointer.value.text)},
                           pointer.comments.beside});
      } else {
        text_.add(
            fmt::format("sequence {} {{ {}; }}", names_.of(pointer), callee(program_.targets.at(&pointer))),
            pointer.comments);
      }
    }
    if (waits()) {
      text_.blank_line();
      text_.add(fmt::format("trigger {};", names_.trigger()),
                {.beside = "# The host ends an endless repeat"});
    }
  }

  void write_input(const Pointer& pointer) {
    const InputRanges::Range& range = ranges_.of.at(&pointer);
    Comments comments = pointer.comments;
    if (range.emptied != nullptr) {
      comments.beside += fmt::format("{} (at 0, {} would take no time)", comments.beside.empty() ? "#" : "",
                                     names_.of(*range.emptied));
    }
    text_.add(fmt::format("input {} in {}..{} = {};", names_.of(pointer), range.least, range.most,
                          names_.in_phi(pointer.value)),
              comments);
  }

  bool waits() const {
    const auto is_endless = [](const Body& body) { return std::ranges::any_of(body.calls, &Call::endless); };
    return std::ranges::any_of(program_.subroutines, is_endless) ||
           std::ranges::any_of(program_.mains, is_endless);
  }

  void write_routine(std::string_view keyword, const Body& body) {
    text_.open(fmt::format("{} {}", keyword, names_.of(*body.routine)), body.routine->comments);
    for (const Call& call : body.calls) text_.add(statement(call), call.comments);
    if (ranges_.empty_mains.contains(body.routine)) {
      text_.add("hold 1 tick;", {.beside = "# A mode must take time"});
    }
    text_.add(body.closing);
    text_.close();
    text_.blank_line();
  }

  const std::string& callee(Callee callee) const {
    return callee.is_function ? names_.of(file_.functions[callee.index])
                              : names_.of(file_.subroutines[callee.index]);
  }

  std::string statement(const Call& call) const {
    const std::string played =
        (call.through != nullptr ? names_.of(*call.through) : callee(call.callee)) + ";";
    const std::string count = count_text(call);
    return count == "1" ? played : fmt::format("repeat {} {{ {} }}", count, played);
  }

  std::string count_text(const Call& call) const {
    if (call.endless) return "until " + names_.trigger();
    if (call.count_pointer != nullptr) return names_.of(*call.count_pointer);
    return call.count != nullptr ? names_.in_phi(*call.count) : std::to_string(call.times);
  }

  const Program& program_;
  const File& file_;
  const InputRanges& ranges_;
  Names names_;
  PhiText text_;
};

}  // namespace

std::string write_design(const Program& program, const InputRanges& ranges, std::string_view origin) {
  return DesignWriter(program, ranges).write(origin);
}

}  // namespace phic::lsst
