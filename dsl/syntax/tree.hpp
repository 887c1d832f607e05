#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "dsl/rational.hpp"
#include "dsl/source.hpp"

// A .phi file as it is written: no name is resolved, and nothing is computed.
namespace phic::syntax {

// A word, or the text between quotes.
struct Name {
  std::string text;
  Span span;
};

struct Expression {
  enum class Kind {
    number,
    quantity,  // operands: the number, and the unit as a name
    name,
    quoted,
    call,    // `text` is the function, chart or sequence
    unary,   // `text` is the operator
    binary,  // likewise
    range,   // `a .. b`; only a property's value
    member,  // `a.b`; likewise
  };

  Kind kind = Kind::number;
  int depth = 0;  // of the operands below it
  Span span;
  std::string text;
  Rational number;
  std::vector<Expression> operands;
};

// `rise.read = 200 ns;`
struct Property {
  Name key;
  Expression value;
  Span span;
};

// `low at 3 * step`
struct Entry {
  Name level;
  bool after = false;
  std::optional<Expression> time;
  Span span;
};

// What follows a row's colon.
struct RowLevels {
  std::vector<Entry> entries;
  std::optional<Name> complement;
  Span span;
};

struct Row {
  std::vector<Name> pins;
  RowLevels levels;
};

// `130 ns: 1, 0, high;`
struct Slice {
  Expression length;
  std::vector<Name> levels;
  Span span;
};

// `slices RG, S1, S2 { ... }`
struct SliceTable {
  std::vector<Name> pins;
  std::vector<Slice> slices;
};

struct Statement {
  enum class Kind { play, hold, repeat, until, together, fill, choice, group, picture, no_picture };

  Kind kind = Kind::play;
  Expression value;  // the call, time, count, trigger or condition
  std::vector<Statement> body;
  std::vector<Statement> otherwise;
  std::vector<Property> properties;  // of a picture
  Span span;
};

struct Block {
  enum class Kind { chart, sequence, mode, startup };

  Kind kind = Kind::chart;
  Name name;
  std::vector<Name> parameters;
  std::optional<Expression> length;
  std::vector<Row> rows;
  std::vector<SliceTable> tables;
  std::vector<Statement> body;
};

struct Include {
  Name path;
};

struct SensorChoice {
  Name part;
  std::vector<Property> properties;
};

struct Definition {
  enum class Kind { clock, unit, constant, param, rail };

  Kind kind = Kind::constant;
  Name name;
  Expression value;
};

struct Input {
  Name name;
  Expression least;
  Expression most;
  Expression initial;
};

struct Triggers {
  std::vector<Name> names;
};

// A `drive` or a `signal`.
struct Pins {
  bool are_signals = false;
  std::vector<Name> names;
  std::vector<Property> properties;
};

struct DriverChoice {
  Name name;
  Name part;
  std::vector<Property> properties;
};

struct Wire {
  std::vector<Name> lines;
  std::optional<Expression> bit;
  bool inverted = false;
};

struct Wiring {
  std::vector<Wire> wires;
};

// `probes { H1 = "CH1"; }`
struct Probes {
  std::vector<Property> properties;
};

struct Assertion {
  Expression condition;
  Name reason;
};

// `V2`, or `V2.read`
struct PinAtLevel {
  Name pin;
  std::optional<Name> level;
};

// `V1, V2.read switches`
struct Edges {
  std::vector<PinAtLevel> pins;
  Name direction;
};

// `require RG falls to SHP rises >= 5 ns;` or `require H1 rises between HD falls and HD falls == 780;`
struct Interval {
  Edges from;
  Edges to;
  std::optional<Edges> counted;
  std::optional<Expression> least;
  std::optional<Expression> most;
  std::optional<Name> during;
  Name reason;
  Span span;
};

// `require H1 stays high while V1 switches;`
struct Steady {
  std::vector<Name> pins;
  Name level;
  Edges moving;
  std::optional<Name> during;
  Name reason;
  Span span;
};

// `sample video on SHD rises;`
struct Sample {
  Name kind;
  Name pin;
  Name direction;
  Span span;
};

struct Waiver {
  Name rule;
  std::vector<Name> subjects;
  Name reason;
  Span span;
};

using Declaration = std::variant<Include, SensorChoice, Definition, Input, Triggers, Pins, DriverChoice,
                                 Wiring, Probes, Assertion, Interval, Steady, Sample, Waiver, Block>;
using Declarations = std::vector<Declaration>;

}  // namespace phic::syntax
