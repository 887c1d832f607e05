#include <doctest/doctest.h>

#include "dsl/diagnostic.hpp"
#include "dsl/limits.hpp"
#include "dsl/quantity.hpp"
#include "dsl/text_file.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

using namespace std::string_view_literals;

std::string quantity_text(std::string_view text, Dimension dimension) {
  try {
    return parse_quantity(text, dimension).to_string();
  } catch (const DesignError& error) {
    return error.diagnostic.rule.name() + ": " + error.diagnostic.message + " | " + error.diagnostic.help;
  }
}

TEST_CASE("every encoding and line ending gives the same text") {
  const std::string plain = "a = 5 µs;\n// –\n";
  CHECK(decode_text(plain) == plain);
  CHECK(decode_text("\xEF\xBB\xBF" + plain) == plain);
  CHECK(decode_text("a = 5 µs;\r\n// –\r\n\x1A") == plain);
  CHECK(decode_text("a = 5 µs;\r// –\r") == plain);
  CHECK(decode_text("a = 5 \xB5s;\n// \x96\n") == plain);
  CHECK(decode_text("a = 5 µs;\n// \x96\n") == plain);
  CHECK(decode_text("\xFF\xFEx\0\xB5\0\r\0\n\0\x3D\xD8\x00\xDE"sv) == "xµ\n😀");
  CHECK(decode_text("\xFE\xFF\0x\0\xB5\0\n"sv) == "xµ\n");
  CHECK(decode_text("x\0y\0\n\0"sv) == "xy\n");
  CHECK(decode_text("\0x\0y\0\n"sv) == "xy\n");
  CHECK(decode_text("\xFF\xFE\x3D\xD8x\0"sv) == "\uFFFDx");
  CHECK(decode_text("").empty());
}

TEST_CASE("a file that cannot be read is refused with the cause") {
  const Scratch scratch;
  Sources sources;
  CHECK_THROWS_WITH_AS(load_text_file(sources, "/dev/null"), "cannot read /dev/null: it is a device",
                       UsageError);
  CHECK_THROWS_WITH_AS(load_text_file(sources, scratch.path()), doctest::Contains("it is a folder"),
                       UsageError);
  CHECK_THROWS_WITH_AS(load_text_file(sources, scratch.path("none")), doctest::Contains("No such file"),
                       UsageError);
  scratch.write("large", std::string(limits::text_bytes + 1, ' '));
  CHECK_THROWS_WITH_AS(load_text_file(sources, scratch.path("large")), doctest::Contains("2 MiB"),
                       DesignError);
  scratch.write("largest", std::string(limits::text_bytes, ' '));
  CHECK(sources.file(load_text_file(sources, scratch.path("largest"))).text.size() == limits::text_bytes);
}

TEST_CASE("numbers are exact") {
  const std::vector<std::pair<std::string, std::string>> cases{{"12", "12"},
                                                               {"24.54", "1227/50"},
                                                               {"1e-6", "1/1000000"},
                                                               {"2.5E+3", "2500"},
                                                               {"1_000", "1000"},
                                                               {"0x1F", "31"},
                                                               {"010", "10"},
                                                               {"0e999999999", "0"},
                                                               {"0.1 + 0.2", "3/10"},
                                                               {"2 + 3 * 4", "14"},
                                                               {"(2 + 3) * 4", "20"},
                                                               {"8 / 4 / 2", "1"},
                                                               {"8 - 4 - 2", "2"},
                                                               {"- -3", "3"},
                                                               {"3%", "3/100"},
                                                               {"1 ms * 1 kHz", "1"},
                                                               {"ceil(2.1)", "3"},
                                                               {"floor(-2.1)", "-3"},
                                                               {"round(2.5)", "3"},
                                                               {"round(-2.5)", "-3"},
                                                               {"min(3, 1, 2)", "1"},
                                                               {"max(1,5)", "5"},
                                                               {"abs(-2)", "2"},
                                                               {"mod(7, 3)", "1"},
                                                               {"mod(-1, 3)", "2"},
                                                               {"1e−3", "1/1000"},
                                                               {"2 × 3", "6"},
                                                               {"1 kohm * 1 nF / us", "1"},
                                                               {"1." + std::string(60, '0'), "1"}};
  for (const auto& each : cases) {
    INFO(each.first);
    CHECK(quantity_text(each.first, dimension::number) == each.second);
  }
}

TEST_CASE("what is pasted from a datasheet reads as it looks") {
  for (const char* text :
       {"-7.5 V", "−7.5V", "–7.5\u00A0V", "\u20117.5\u2009V", "-7500\u202FmV", "\2267.5\xA0V"}) {
    CHECK(quantity_text(text, dimension::voltage) == "-15/2");
  }
  for (const char* text : {"2 us", "2 \u00B5s", "2\u03BCs", "2 \xB5s"}) {
    CHECK(quantity_text(text, dimension::time) == "1/500000");
  }
  for (const char* text : {"10 ohm", "10 \u03A9", "10\u2126"})
    CHECK(quantity_text(text, dimension::resistance) == "10");
  for (const char* text : {"40 degC", "40 °C", "40℃"})
    CHECK(quantity_text(text, dimension::temperature) == "40");
}

TEST_CASE("what is ambiguous or impossible gets its cause") {
  const std::vector<std::tuple<std::string, Dimension, std::string>> cases{
      {"7,5 V", dimension::voltage, "write a decimal point"},
      {".5 V", dimension::voltage, "a digit on each side"},
      {"24 mhz", dimension::frequency, "did you mean `MHz`?"},
      {"1/60 s", dimension::time, "write `1 s / 60`"},
      {"5", dimension::time, "unit-mismatch: expected a time, but this is a plain number"},
      {"1 V + 1 s", dimension::voltage, "cannot add a voltage and a time"},
      {"1 V * 1 s", dimension::voltage, "a value in V s"},
      {"1e999999999", dimension::number, "too-large"},
      {"1e-999999999999999999999999", dimension::number, "too-large"},
      {"1e30 * 1e30", dimension::number, "too-large"},
      {"1 / (2 - 2)", dimension::number, "division by zero"},
      {"mod(1, 0)", dimension::number, "division by zero"},
      {"5 V +- 1 V", dimension::voltage, "cannot have a tolerance"},
      {"nan", dimension::number, "expected a number"},
      {"1 2", dimension::number, "syntax"},
      {"", dimension::number, "expected a value"}};
  for (const auto& [text, dimension, cause] : cases)
    CHECK(doctest::String(quantity_text(text, dimension).c_str()) == doctest::Contains(cause.c_str()));
}

}  // namespace
}  // namespace phic::test
