#include "dsl/syntax/build.hpp"
#include "dsl/syntax/parse.hpp"
#include "dsl/syntax/token_parsers.hpp"

// `a > b` commits: once `a` is read, a missing `b` is a syntax error. Nothing is built before the choice
// between two alternatives is certain, since X3 does not undo actions.
namespace phic::syntax {
namespace grammar {

// Tokens

bool is_name(const Token* at) {
  return at->kind == Token::Kind::word && !at->is("and") && !at->is("or") && !at->is("not");
}

// A word that opens a line like a declaration, a row or a property does, follows a missing `;`.
bool is_unit(const Token* at) {
  if (!is_name(at)) return at->is("%");
  const Token* next = at + 1;
  if (at->is("during") && is_name(next)) return false;  // after a count in a `require`
  const bool opens_item = is_name(next) || next->kind == Token::Kind::number ||
                          next->kind == Token::Kind::quoted || next->is(":") || next->is("=") ||
                          next->is(".");
  return !(at->starts_line && opens_item);
}

constexpr TokenParser name{{}, "a name", is_name};
constexpr TokenParser pin{{}, "a pin", is_name};
constexpr TokenParser level{{}, "a level such as `high`", is_name};
constexpr TokenParser unit{{}, "a unit", is_unit};
constexpr TokenParser number{{}, "a number", [](const Token* at) { return at->kind == Token::Kind::number; }};
constexpr TokenParser quoted{
    {}, "text in double quotes", [](const Token* at) { return at->kind == Token::Kind::quoted; }};

// One that is missing at the end of a line is reported, and then taken as read.
const auto semicolon = Around(";"_t, [](const Token*& at, Recovery& recovery, const auto& parse) {
  if (parse()) return true;
  if (!at->starts_line && !at->is("}")) return false;
  recovery.expected(at, "`;`");
  return true;
});

// Expressions, loosest first

template <typename Tag>
using ExpressionRule = x3::rule<Tag, Expression>;
using Form = Expression::Kind;

const ExpressionRule<struct ExpressionTag> expression = "a value";
const ExpressionRule<struct ConjunctionTag> conjunction = "a value";
const ExpressionRule<struct NegationTag> negation = "a value";
const ExpressionRule<struct ComparisonTag> comparison = "a value";
const ExpressionRule<struct TolerancedTag> toleranced = "a value";
const ExpressionRule<struct SumTag> sum = "a value";
const ExpressionRule<struct ProductTag> product = "a value";
const ExpressionRule<struct FactorTag> factor = "a value";
const ExpressionRule<struct CallTag> call = "a name";
const ExpressionRule<struct WordTag> word = "a name";
const ExpressionRule<struct UnitTag> unit_word = "a unit";
const ExpressionRule<struct SettingTag> setting = "a value";

auto leaf(Form form) {
  return [form](auto& context) { _val(context) = leaf_expression(form, std::move(_attr(context))); };
}
auto nest(Form form) {
  return [form](auto& context) { nest_expression(_val(context), form, _attr(context).text); };
}
const auto operand = [](auto& context) { add_operand(_val(context), std::move(_attr(context))); };
const auto literal = [](auto& context) {
  _val(context).number = token_number(*(_where(context).begin() - 1));
  _val(context).text = _attr(context).text;
  _val(context).span = _attr(context).span;
};
const auto with_unit = [](auto& context) {
  nest_expression(_val(context), Form::quantity);
  operand(context);
};

template <typename Operand>
auto infix(TokenParser symbol, const Operand& right) {
  return symbol[nest(Form::binary)] > right[operand];
}

const auto expression_def = conjunction[take] >> *infix("or"_t, conjunction);
const auto conjunction_def = negation[take] >> *infix("and"_t, negation);
const auto negation_def = ("not"_t[leaf(Form::unary)] > nested(negation[operand])) | comparison[take];
const auto comparison_def = toleranced[take] >> -(infix("=="_t, toleranced) | infix("!="_t, toleranced) |
                                                  infix("<"_t, toleranced) | infix("<="_t, toleranced) |
                                                  infix(">"_t, toleranced) | infix(">="_t, toleranced));
const auto toleranced_def = sum[take] >> *infix("+-"_t, sum);
const auto sum_def = product[take] >> *(infix("+"_t, product) | infix("-"_t, product));
const auto product_def = factor[take] >> *(infix("*"_t, factor) | infix("/"_t, factor));
const auto factor_def = spanned((number[literal] >> -unit_word[with_unit]) | call[take] |
                                ("-"_t[leaf(Form::unary)] > nested(factor[operand])) |
                                ("+"_t[leaf(Form::unary)] > nested(factor[operand])) |
                                ("("_t > nested(expression[take]) > ")"_t));
const auto call_def =
    spanned(name[leaf(Form::name)] >>
            -("("_t[set(&Expression::kind, Form::call)] >
              (")"_t | (nested(expression[operand] >> *(","_t > expression[operand])) > ")"_t))));
const auto word_def = name[leaf(Form::name)];
const auto unit_word_def = unit[leaf(Form::name)];
const auto setting_def = quoted[leaf(Form::quoted)] |
                         ((&(name >> "."_t) >> word[take] >> "."_t[nest(Form::member)]) > word[operand]) |
                         (expression[take] >> -(".."_t[nest(Form::range)] > expression[operand]));

BOOST_SPIRIT_DEFINE(expression, conjunction, negation, comparison, toleranced, sum, product, factor, call,
                    word, unit_word, setting)

// Names and properties

const x3::rule<struct NamesTag, std::vector<Name>> names = "a name";
const x3::rule<struct KeyTag, Name> key = "a name";
const x3::rule<struct RuleNameTag, Name> rule_name = "a rule's name";
const x3::rule<struct PropertyTag, Property> property = "a property";
const x3::rule<struct PropertiesTag, std::vector<Property>> properties = "`{`";

const auto extend = [](auto& context) { _val(context).text += _attr(context).text; };

const auto names_def = name[append] >> *(","_t > name[append]);
const auto key_def = spanned(name[take] >> -("."_t[extend] > name[extend]));
const auto rule_name_def = spanned(name[take] >> *("-"_t[extend] > name[extend]));
const auto property_def =
    spanned(key[into(&Property::key)] > "="_t > setting[into(&Property::value)] > semicolon);
const auto properties_def = braced(property[append], "a property such as `low = 0 V;`");

BOOST_SPIRIT_DEFINE(names, key, rule_name, property, properties)

// Charts

const x3::rule<struct EntryTag, Entry> entry = "a level such as `high`";
const x3::rule<struct RowLevelsTag, RowLevels> row_levels = "a level such as `high`";
const x3::rule<struct RowTag, Row> row = "a row";
const x3::rule<struct SliceTag, Slice> slice;
const x3::rule<struct TableTag, SliceTable> table;

const auto entry_def =
    spanned(level[into(&Entry::level)] >>
            -(("at"_t | "after"_t[set(&Entry::after, true)]) > expression[into(&Entry::time)]));
const auto row_levels_def =
    spanned(("not"_t > pin[into(&RowLevels::complement)]) |
            (entry[onto(&RowLevels::entries)] >> *(","_t > entry[onto(&RowLevels::entries)])));
const auto row_def = names[into(&Row::pins)] > ":"_t > row_levels[into(&Row::levels)] > semicolon;
const auto slice_level = level[onto(&Slice::levels)] | number[onto(&Slice::levels)];
const auto slice_def =
    spanned(expression[into(&Slice::length)] > ":"_t > slice_level > *(","_t > slice_level) > semicolon);
const auto table_def = ("slices"_t >> names[into(&SliceTable::pins)]) >
                       braced(slice[onto(&SliceTable::slices)], "a slice such as `100 ns: 1, 0;`");

BOOST_SPIRIT_DEFINE(entry, row_levels, row, slice, table)

// Statements

const x3::rule<struct StatementTag, Statement> statement = "a statement";
const x3::rule<struct ChoiceTag, Statement> choice = "`if`";
const x3::rule<struct StatementsTag, std::vector<Statement>> statements = "`{`";

using Act = Statement::Kind;
auto act(Act kind) { return set(&Statement::kind, kind); }
const auto value = expression[into(&Statement::value)];
const auto body = statements[into(&Statement::body)];

// A keyword before `;` is the name of a chart.
const auto statement_def = spanned(
    (("hold"_t >> !";"_t) > x3::eps[act(Act::hold)] > value > semicolon) |
    (("repeat"_t >> "until"_t >> &name) > x3::eps[act(Act::until)] > word[into(&Statement::value)] > body) |
    (("repeat"_t >> !";"_t) > x3::eps[act(Act::repeat)] > value > body) |
    ("together"_t >> body[act(Act::together)]) | ("fill"_t >> body[act(Act::fill)]) | body[act(Act::group)] |
    (("picture"_t >> "none"_t[act(Act::no_picture)]) > semicolon) |
    ("picture"_t >> properties[into(&Statement::properties)][act(Act::picture)]) | choice[take] |
    (call[into(&Statement::value)] > semicolon));
const auto choice_def = spanned(("if"_t >> !";"_t) > x3::eps[act(Act::choice)] > value > body >
                                -(("else"_t >> !";"_t) > (statements[into(&Statement::otherwise)] |
                                                          nested(choice[onto(&Statement::otherwise)]))));
const auto statements_def = braced(statement[append], "a statement");

BOOST_SPIRIT_DEFINE(statement, choice, statements)

// Declarations

const x3::rule<struct BlockTag, Block> block;
const x3::rule<struct DefinitionTag, Definition> definition;
const x3::rule<struct IncludeTag, Include> include;
const x3::rule<struct SensorTag, SensorChoice> sensor;
const x3::rule<struct InputTag, Input> input;
const x3::rule<struct TriggersTag, Triggers> triggers;
const x3::rule<struct PinsTag, Pins> pins;
const x3::rule<struct DriverTag, DriverChoice> driver;
const x3::rule<struct WireTag, Wire> wire;
const x3::rule<struct WiringTag, Wiring> wiring;
const x3::rule<struct ProbesTag, Probes> probes;
const x3::rule<struct AssertionTag, Assertion> assertion;
const x3::rule<struct PinAtLevelTag, PinAtLevel> pin_at_level = "a pin";
const x3::rule<struct EdgesTag, Edges> edges = "a pin";
const x3::rule<struct IntervalTag, Interval> interval;
const x3::rule<struct SteadyTag, Steady> steady;
const x3::rule<struct SampleTag, Sample> sample;
const x3::rule<struct WaiverTag, Waiver> waiver;
const x3::rule<struct DesignTag, Declarations> design;

auto opens(Block::Kind kind) { return set(&Block::kind, kind); }
const auto block_name = name[into(&Block::name)];
const auto parameters = -("("_t > -names[into(&Block::parameters)] > ")"_t);
const auto length = "for"_t > expression[into(&Block::length)];
const auto block_body = statements[into(&Block::body)];
const auto chart_body =
    braced(table[onto(&Block::tables)] | row[onto(&Block::rows)], "a row such as `H1: high;`");
const auto block_def =
    ("chart"_t > block_name > parameters > -length > chart_body) |
    ("sequence"_t[opens(Block::Kind::sequence)] > block_name > parameters > -length > block_body) |
    ("mode"_t[opens(Block::Kind::mode)] > block_name > -length > block_body) |
    ("startup"_t[into(&Block::name)][opens(Block::Kind::startup)] > block_body);

auto defines(Definition::Kind kind) { return set(&Definition::kind, kind); }
const auto defined_value = expression[into(&Definition::value)] > semicolon;
const auto definition_def =
    ("clock"_t[into(&Definition::name)][defines(Definition::Kind::clock)] > defined_value) |
    (("unit"_t[defines(Definition::Kind::unit)] | "const"_t | "param"_t[defines(Definition::Kind::param)] |
      "rail"_t[defines(Definition::Kind::rail)]) > name[into(&Definition::name)] > "="_t > defined_value);

const auto include_def = "include"_t > quoted[into(&Include::path)] > semicolon;
const auto sensor_def = "sensor"_t > quoted[into(&SensorChoice::part)] >
                        (properties[into(&SensorChoice::properties)] | semicolon);
const auto input_def = "input"_t > name[into(&Input::name)] > "in"_t > expression[into(&Input::least)] >
                       ".."_t > expression[into(&Input::most)] > "="_t > expression[into(&Input::initial)] >
                       semicolon;
const auto triggers_def = "trigger"_t > names[into(&Triggers::names)] > semicolon;

const auto pin_names = names[into(&Pins::names)];
const auto pin_properties = properties[into(&Pins::properties)];
const auto pins_def = ("drive"_t > pin_names > pin_properties) |
                      ("signal"_t[set(&Pins::are_signals, true)] > pin_names > (pin_properties | semicolon));
const auto driver_def = "driver"_t > name[into(&DriverChoice::name)] > "="_t >
                        quoted[into(&DriverChoice::part)] >
                        (properties[into(&DriverChoice::properties)] | semicolon);

const auto bit = "bit"_t > expression[into(&Wire::bit)];
const auto inverted = "inverted"_t[set(&Wire::inverted, true)];
const auto wire_def = names[into(&Wire::lines)] > ":"_t >
                      ((bit >> -(","_t > inverted)) | (inverted >> -(","_t > bit))) > semicolon;
const auto wiring_def = "wiring"_t > braced(wire[onto(&Wiring::wires)], "a line such as `H1: bit 3;`");

const auto probes_def = "probes"_t > properties[into(&Probes::properties)];

const auto assertion_def = "assert"_t > expression[into(&Assertion::condition)] >
                           -(","_t > quoted[into(&Assertion::reason)]) > semicolon;

const auto direction = into(&Edges::direction);
const auto pin_at_level_def = pin[into(&PinAtLevel::pin)] >> -("."_t > level[into(&PinAtLevel::level)]);
const auto edge_pin = pin_at_level[onto(&Edges::pins)];
const auto edges_def = (edge_pin >> *(","_t > edge_pin)) >
                       ("rises"_t[direction] | "falls"_t[direction] | "switches"_t[direction]);

constexpr TokenParser played_name{{}, "the name of a chart, sequence or mode", is_name};
const auto from_edges = edges[into(&Interval::from)];
const auto to_edges = edges[into(&Interval::to)];
const auto were_counted = [](auto& context) { _val(context).counted = std::move(_val(context).from); };
const auto least = expression[into(&Interval::least)];
const auto most = expression[into(&Interval::most)];
const auto exact = [](auto& context) { _val(context).least = _val(context).most = _attr(context); };
const auto interval_def =
    spanned("require"_t > from_edges >
            (("to"_t > to_edges) | ("between"_t[were_counted] > from_edges > "and"_t > to_edges)) >
            ((">="_t > least) | ("<="_t > most) | ("=="_t > expression[exact]) |
             ("in"_t > least > ".."_t > most)) > -("during"_t > played_name[into(&Interval::during)]) >
            -(","_t > quoted[into(&Interval::reason)]) > semicolon);
const auto steady_def =
    spanned(("require"_t >> names[into(&Steady::pins)] >> "stays"_t) > level[into(&Steady::level)] >
            "while"_t > edges[into(&Steady::moving)] > -("during"_t > played_name[into(&Steady::during)]) >
            -(","_t > quoted[into(&Steady::reason)]) > semicolon);

constexpr TokenParser sample_kind{{}, "`reset`, `video`, `line` or `frame`", [](const Token* at) {
                                    return at->is("reset") || at->is("video") || at->is("line") ||
                                           at->is("frame");
                                  }};
const auto sample_def =
    spanned("sample"_t > sample_kind[into(&Sample::kind)] > "on"_t > pin[into(&Sample::pin)] >
            ("rises"_t[into(&Sample::direction)] | "falls"_t[into(&Sample::direction)]) > semicolon);

constexpr TokenParser before_reason{
    {}, "`,` and a reason in quotes", [](const Token* at) { return at->is(","); }};
const auto waiver_def =
    spanned("waive"_t > rule_name[into(&Waiver::rule)] > -("on"_t > (name[onto(&Waiver::subjects)] % ","_t)) >
            before_reason > quoted[into(&Waiver::reason)] > semicolon);

const auto design_def =
    to_the_end(block[append] | definition[append] | include[append] | sensor[append] | input[append] |
                   triggers[append] | pins[append] | driver[append] | wiring[append] | probes[append] |
                   assertion[append] | steady[append] | interval[append] | sample[append] | waiver[append],
               "a declaration");

BOOST_SPIRIT_DEFINE(block, definition, include, sensor, input, triggers, pins, driver, wire, wiring, probes,
                    assertion, pin_at_level, edges, interval, steady, sample, waiver, design)

template <typename Rule>
auto parse_text(const Rule& rule, std::string_view text, FileId file, Diagnostics& errors) {
  const std::vector<Token> tokens = tokenize(text, file);
  Recovery recovery(tokens, errors);
  typename Rule::attribute_type tree;
  const Token* at = tokens.data();
  try {
    const auto parse = [&] {
      return x3::parse(at, &tokens.back(), x3::with<Recovery>(recovery)[rule], tree);
    };
    if (attempt(at, recovery, "a value", parse) && at != &tokens.back())
      recovery.expected(at, "nothing more");
  } catch (const GiveUp&) {
    // `errors` says why.
  }
  return tree;
}

}  // namespace grammar

Declarations parse_design(std::string_view text, FileId file, Diagnostics& errors) {
  return grammar::parse_text(grammar::design, text, file, errors);
}

Expression parse_expression(std::string_view text, FileId file) {
  Diagnostics errors;
  Expression tree = grammar::parse_text(grammar::expression, text, file, errors);
  if (!errors.empty()) throw DesignError(errors.front());
  return tree;
}

}  // namespace phic::syntax
