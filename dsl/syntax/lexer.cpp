#include <boost/spirit/home/x3.hpp>

#include "dsl/syntax/token.hpp"

namespace phic::syntax {
namespace lexical {
namespace {

namespace x3 = boost::spirit::x3;
using x3::char_;
using x3::lit;

// X3's own character classes assert on bytes past ASCII, so every set is spelt out.
const auto digit = char_('0', '9');
const auto hex_digit = digit | char_('a', 'f') | char_('A', 'F');
const auto character = char_ >> *char_('\x80', '\xBF');

// Some of these come with text that is pasted from a datasheet.
const x3::symbols<> blank{" ",      "\t",     "\n",     "\f",     "\v",     "\u00A0", "\u00AD",
                          "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007", "\u2008",
                          "\u2009", "\u200A", "\u200B", "\u202F", "\u2060", "\u3000", "\uFEFF"};
const x3::symbols<> greek{"\u00B5", "\u03BC", "\u03A9", "\u2126", "\u03C6", "\u03D5",
                          "\u03A6", "Ø",      "ø",      "∅",      "°",      "℃"};
const x3::symbols<std::string_view> punctuation{
    {";", ";"},  {",", ","},        {":", ":"},        {".", "."},      {"..", ".."},    {"(", "("},
    {")", ")"},  {"{", "{"},        {"}", "}"},        {"=", "="},      {"==", "=="},    {"!=", "!="},
    {"≠", "!="}, {"<", "<"},        {"<=", "<="},      {"≤", "<="},     {">", ">"},      {">=", ">="},
    {"≥", ">="}, {"+", "+"},        {"*", "*"},        {"×", "*"},      {"/", "/"},      {"%", "%"},
    {"-", "-"},  {"\u2010", "-"},   {"\u2011", "-"},   {"\u2212", "-"}, {"\u2013", "-"}, {"+-", "+-"},
    {"±", "+-"}, {"+\u2212", "+-"}, {"+\u2013", "+-"}, {"+/-", "+-"}};

const auto comment = ("//" >> *(char_ - '\n')) | ("/*" >> *(char_ - "*/") >> "*/");
const auto gap = *(blank | comment);

const auto letter = char_('a', 'z') | char_('A', 'Z') | '_' | greek;
const auto word = letter >> *(letter | digit);

const auto digits = digit >> *(-lit('_') >> digit);
const auto hexadecimal = '0' >> char_("xX") >> hex_digit >> *(-lit('_') >> hex_digit);
const auto exponent = char_("eE") >> -(char_("+-") | "\u2212" | "\u2013") >> +digit;
const auto number = hexadecimal | (digits >> -('.' >> digits) >> -exponent);

const auto quote = lit('"') | "“" | "”" | "„";
const auto quoted_byte = lit("\\\"") | "\\\\" | (char_ - '\n');

class Lexer {
 public:
  Lexer(std::string_view text, FileId file) : text_(text), at_(text.begin()), file_(file) {}

  Token next() {
    const auto* const previous_end = at_;
    eat(gap);
    const auto* const start = at_;
    Token token;
    token.starts_line = std::string_view(previous_end, start).find('\n') != std::string_view::npos;
    token.kind = eat_token(token.text);
    if (token.kind != Token::Kind::symbol && token.kind != Token::Kind::quoted) token.text = {start, at_};
    token.span = {file_, offset(start), offset(at_)};
    return token;
  }

 private:
  template <typename Parser>
  bool eat(const Parser& parser) {
    return x3::parse(at_, text_.end(), parser);
  }

  // The text between `open` and `close`.
  template <typename Open, typename Close>
  bool eat_quoted(const Open& open, const Close& close, std::string_view& text) {
    boost::iterator_range<const char*> inside;
    if (!x3::parse(at_, text_.end(), open >> x3::raw[*(quoted_byte - close)] >> close, inside)) return false;
    text = {inside.begin(), inside.end()};
    return true;
  }

  Token::Kind eat_token(std::string_view& text) {
    using Kind = Token::Kind;
    if (at_ == text_.end()) return Kind::end;
    if (eat(word)) return Kind::word;
    if (eat(number)) return Kind::number;
    if (eat("/*" >> *char_)) return Kind::unclosed_comment;
    if (x3::parse(at_, text_.end(), punctuation, text)) return Kind::symbol;
    // Curly quotes are text between straight ones, and quotes anywhere else.
    if (eat_quoted(lit('"'), lit('"'), text) || eat_quoted(quote, quote, text)) return Kind::quoted;
    if (eat(quote >> *(char_ - '\n'))) return Kind::unclosed_quote;
    eat(character);
    return Kind::stray;
  }

  std::uint32_t offset(const char* at) const { return static_cast<std::uint32_t>(at - text_.begin()); }

  std::string_view text_;
  const char* at_;
  FileId file_;
};

}  // namespace
}  // namespace lexical

std::vector<Token> tokenize(std::string_view text, FileId file) {
  lexical::Lexer lexer(text, file);
  std::vector<Token> tokens;
  do {
    tokens.push_back(lexer.next());
  } while (tokens.back().kind != Token::Kind::end);
  return tokens;
}

}  // namespace phic::syntax
