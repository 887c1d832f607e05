#include <utility>

#include <fmt/core.h>

#include "dsl/importers/lsst/routine_parser.hpp"
#include "dsl/importers/lsst/syntax.hpp"
#include "dsl/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::lsst {
namespace {

constexpr std::array section_names{"includes",  "constants",   "clocks", "pointers",
                                   "functions", "subroutines", "mains",  "triggers"};

Definition read_definition(Line& line) {
  const Token name = line.expect(Token::Kind::name, "a name");
  return {name.text, name.span, line.comments()};
}

Definition read_label(Line& line) {
  Definition label = read_definition(line);
  line.expect(":");
  return label;
}

bool read_level(Line& line) {
  if (line.accept("1")) return true;
  if (line.accept("0")) return false;
  line.fail_expecting("0 or 1");
}

// To the end of the line; a last comma is allowed.
template <typename Read>
void read_list(Line& line, Read read_item) {
  while (!line.done()) {
    read_item();
    if (!line.done()) line.expect(",");
  }
}

Clock read_clock(Line& line) {
  Clock clock{read_label(line)};
  const Expression bit = parse_expression(line);
  if (bit.kind != Expression::Kind::literal || bit.value.is_time || bit.value.amount >= output_bits) {
    throw DesignError(import_rule, bit.span, fmt::format("expected a bit from 0 to {}", output_bits - 1));
  }
  clock.bit = static_cast<unsigned>(bit.value.amount.numerator());
  return clock;
}

Pointer read_pointer(Line& line) {
  for (std::size_t kind = 0; kind < Pointer::keywords.size(); ++kind) {
    if (!line.accept(Pointer::keywords.at(kind))) continue;
    return {read_definition(line), static_cast<Pointer::Kind>(kind), parse_expression(line)};
  }
  line.fail_expecting(join_words({Pointer::keywords.begin(), Pointer::keywords.end()}, "or"));
}

void read_function_part(Line& line, Function& function) {
  if (line.accept("clocks")) {
    line.expect(":");
    function.table_comments.absorb(line.comments());
    read_list(line, [&] { function.clocks.push_back(line.expect(Token::Kind::name, "a clock")); });
  } else if (line.accept("slices")) {
    line.expect(":");
    function.table_comments.absorb(line.comments());
  } else if (line.accept("constants")) {
    line.expect(":");
    function.held_comments.absorb(line.comments());
    read_list(line, [&] {
      const Token clock = line.expect(Token::Kind::name, "a clock");
      line.expect("=");
      function.held.push_back({clock, read_level(line)});
    });
  } else {
    Slice slice{.duration = parse_expression(line), .span = line.span(), .comments = line.comments()};
    line.expect("=");
    read_list(line, [&] { slice.values.push_back(read_level(line)); });
    function.slices.push_back(std::move(slice));
  }
}

bool starts_function(Line line) {
  return line.is_label() && !line.accept("clocks") && !line.accept("slices") && !line.accept("constants");
}

class FileParser {
 public:
  explicit FileParser(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  File parse(Lines split) {
    const std::size_t known = diagnostics_.size();
    for (Line& line : split.lines) {
      try {
        read(line);
      } catch (const DesignError& error) {
        diagnostics_.push_back(error.diagnostic);
        // Outside a section, every further line would be an error too.
        if (!section_ || diagnostics_.size() - known >= limits::lsst_syntax_errors) break;
      }
    }
    close_routine();
    file_.closing.absorb(split.closing);
    return std::move(file_);
  }

 private:
  void read(Line& line) {
    if (line.accept("[")) {
      read_heading(line);
    } else if (section_) {
      read_in_section(line, *section_);
    } else {
      throw DesignError(import_rule, line.span(), "expected a section such as [constants]",
                        "`phic import` reads LSST sequencer files");
    }
  }

  void read_heading(Line& line) {
    close_routine();
    Comments comments = line.comments();
    if (!section_) file_.opening.above = std::exchange(comments.above, {});
    section_.reset();
    for (std::size_t index = 0; index < section_names.size() && !section_; ++index) {
      if (line.accept(section_names.at(index))) section_ = static_cast<Section>(index);
    }
    if (!section_) line.fail_expecting(join_words({section_names.begin(), section_names.end()}, "or"));
    file_.headings[*section_].absorb(comments);
    line.expect("]");
    line.expect_end();
  }

  void read_in_section(Line& line, Section section) {
    switch (section) {
      case Section::includes:
        file_.includes.push_back({line.code(), line.span(), line.comments()});
        return;
      case Section::triggers:
        file_.headings[section].absorb(line.comments());
        file_.headings[section].above.push_back("# trigger " + line.code());
        warn(diagnostics_, line.span(),
             "a design cannot start a mode by a trigger, so this becomes a comment");
        return;
      case Section::constants:
        file_.constants.push_back({read_label(line), parse_expression(line)});
        break;
      case Section::clocks:
        file_.clocks.push_back(read_clock(line));
        break;
      case Section::pointers:
        file_.pointers.push_back(read_pointer(line));
        break;
      case Section::functions:
        read_in_functions(line);
        break;
      case Section::subroutines:
      case Section::mains:
        read_in_routines(line);
        break;
    }
    line.expect_end();
  }

  void read_in_functions(Line& line) {
    if (starts_function(line)) {
      file_.functions.push_back({read_label(line)});
    } else if (file_.functions.empty()) {
      line.fail_expecting("a function's name and a colon");
    } else {
      read_function_part(line, file_.functions.back());
    }
  }

  void read_in_routines(Line& line) {
    if (line.is_label()) {
      close_routine();
      routine_.emplace(read_label(line), section_ == Section::mains ? "END" : "RTS");
    } else if (!routine_ || routine_->ended()) {
      line.fail_expecting("a routine's name and a colon");
    } else {
      routine_->read(line);
    }
  }

  void close_routine() {
    if (!routine_) return;
    const Routine& routine = routine_->routine();
    if (!routine_->ended()) {
      diagnostics_.push_back({.rule = import_rule,
                              .message = fmt::format("{} has no {}", routine.name, routine_->ending()),
                              .span = routine.span});
    }
    (section_ == Section::mains ? file_.mains : file_.subroutines).push_back(routine);
    routine_.reset();
  }

  Diagnostics& diagnostics_;
  File file_;
  std::optional<Section> section_;
  std::optional<RoutineParser> routine_;
};

}  // namespace

File parse_file(const Sources& sources, FileId file, Diagnostics& diagnostics) {
  return FileParser(diagnostics).parse(split_lines(sources, file));
}

}  // namespace phic::lsst
