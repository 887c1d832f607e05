#include "backends/mcu/c_text.hpp"

#include <algorithm>
#include <cctype>
#include <limits>

#include <fmt/core.h>

#include "backends/names.hpp"
#include "compiler/program/lines.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu {
namespace {

using Replacements = std::vector<std::pair<std::string_view, std::string>>;

// Replaces each prefix where it starts a word, in one pass.
std::string with_prefixes_replaced(std::string_view text, const Replacements& replacements) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const bool inside_word =
        at > 0 && (std::isalnum(static_cast<unsigned char>(text[at - 1])) != 0 || text[at - 1] == '_');
    const auto found = std::ranges::find_if(replacements, [&](const auto& replacement) {
      return text.substr(at).starts_with(replacement.first);
    });
    if (inside_word || found == replacements.end()) {
      result += text[at++];
    } else {
      result += found->second;
      at += found->first.size();
    }
  }
  return result;
}

// "@@_KIND_NAME" for each item, all different.
template <typename Item>
std::vector<std::string> macro_names(std::string_view kind, const std::vector<Item>& items) {
  std::vector<std::string> wanted;
  wanted.reserve(items.size());
  for (const Item& item : items) wanted.push_back(fmt::format("{}_{}", kind, to_upper(item.name)));
  std::vector<std::string> names = Names({}).claim_all(wanted);
  for (std::string& name : names) name.insert(0, "@@_");
  return names;
}

std::string remark_on(const Design& design, const Mode& mode) {
  return fmt::format("{}, {}{}", count_of(mode.cycle->ticks, "tick"),
                     format_si(design.seconds(mode.cycle->ticks), "s"),
                     mode.cycle->run_time ? " by default" : "");
}

std::string remark_on(const Design&, const Input& input) {
  return fmt::format("{} to {}, at first {}", input.least, input.most, input.initial);
}

std::string remark_on(const Design&, const Trigger&) { return "active high"; }

template <typename Item>
std::string numbering_macros(const Design& design, std::string_view kind, const std::vector<Item>& items) {
  const std::vector<std::string> names = macro_names(kind, items);
  std::string text;
  for (std::size_t index = 0; index < items.size(); ++index) {
    text += fmt::format("#define {} {}U /* {}: {} */\n", names[index], index, comment_safe(items[index].name),
                        remark_on(design, items[index]));
  }
  return text + fmt::format("#define @@_{}S {}\n", kind, items.size());
}

std::string line_macros(const Design& design) {
  // One suffix for all, so that ~MASK is as wide as the word.
  const std::string_view suffix = design.word_bits() > 32 ? "ULL" : design.word_bits() > 16 ? "UL" : "U";
  const std::vector<std::string> names = macro_names("LINE", design.lines);
  std::string text;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const Line& line = design.lines[index];
    text += fmt::format("#define {} {:#x}{} /* {}: bit {} */\n", names[index], Word{1} << line.bit, suffix,
                        comment_safe(line.name), line.bit);
  }
  return text + fmt::format("#define @@_ALL_LINES {:#x}{}\n", program::all_lines(design), suffix);
}

std::string_view literal_suffix(std::uint64_t value) {
  return value > 0xFFFF'FFFF ? "ULL" : value > 0xFFFF ? "UL" : "U";
}

}  // namespace

void refuse_taken_name(const std::string& name, std::string_view taken, std::string_view owner) {
  if (Names({std::string(taken)}).is_free(name)) return;
  throw UsageError(fmt::format(
      "a player named {0} would clash with {1}; give another name, such as --name {0}_timing", name, owner));
}

OutputFile instantiate_runtime(const BuildRequest& request, std::string_view path,
                               std::string_view design_text) {
  constexpr std::string_view opening = "/* design { */\n";
  constexpr std::string_view closing = "/* } design */\n";
  refuse_taken_name(request.name, "stddef stdint", "the C header that it includes");
  const std::string lower = request.name + "_";
  const std::string upper = to_upper(lower);
  const Replacements own{{"tg_", lower}, {"TG_", upper}, {"tg.", request.name + "."}};

  const std::string_view text = embedded_text(runtime_files(), path);
  return {with_prefixes_replaced(path.substr(path.rfind('/') + 1), own),
          "/* Written by phic. Change the design and build again, rather than edit this. */\n" +
              with_prefixes_replaced(text.substr(0, text.find(opening)), own) +
              with_prefixes_replaced(design_text, {{"@_", lower}, {"@@_", upper}}) +
              with_prefixes_replaced(text.substr(text.find(closing) + closing.size()), own)};
}

std::string design_macros(const Design& design) {
  const bool wide = std::ranges::any_of(design.inputs, [](const Input& input) {
    return input.most > std::numeric_limits<std::int32_t>::max();
  });
  return fmt::format("/* A tick is {}: the clock is {} Hz. */\n\n{}\n{}{}{}typedef int{}_t @_value;\n",
                     format_si(design.seconds(1), "s", 6), (Rational(1) / design.tick).to_string(),
                     line_macros(design), numbering_macros(design, "MODE", design.modes),
                     numbering_macros(design, "INPUT", design.inputs),
                     numbering_macros(design, "TRIGGER", design.triggers), wide ? 64 : 32);
}

std::string input_range_tables(const Design& design, std::string_view attribute) {
  if (design.inputs.empty()) return {};
  std::vector<std::string> least;
  std::vector<std::string> most;
  for (const Input& input : design.inputs) {
    least.push_back(std::to_string(input.least));
    most.push_back(std::to_string(input.most));
  }
  return c_array(fmt::format("static const @_value @_least[]{}", attribute), least) +
         c_array(fmt::format("static const @_value @_most[]{}", attribute), most);
}

std::string input_default_table(const Design& design) {
  if (design.inputs.empty()) return {};
  std::vector<std::string> initial;
  for (const Input& input : design.inputs) initial.push_back(std::to_string(input.initial));
  return c_array("static const @_value @_initial[]", initial);
}

std::size_t unsigned_bytes(std::uint64_t most) {
  return most > 0xFFFF'FFFF ? 8 : most > 0xFFFF ? 4 : most > 0xFF ? 2 : 1;
}

std::string unsigned_type(std::uint64_t most) { return fmt::format("uint{}_t", 8 * unsigned_bytes(most)); }

std::string unsigned_literal(std::uint64_t value) {
  return fmt::format("{}{}", value, value > 0x7FFF ? literal_suffix(value) : "");
}

std::string hex_literal(std::uint64_t value) { return fmt::format("{:#x}{}", value, literal_suffix(value)); }

std::string c_array(std::string_view declaration, const std::vector<std::string>& items) {
  constexpr std::size_t width = 100;  // of a line of the output
  std::string text = fmt::format("{} = {{", declaration);
  std::size_t column = width;
  for (const std::string& item : items) {
    if (column + item.size() + 2 > width) {
      text += "\n   ";
      column = 3;
    }
    text += " " + item + ",";
    column += item.size() + 2;
  }
  return text + "\n};\n";
}

std::string comment_safe(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    const bool opens_or_closes =
        !safe.empty() && ((safe.back() == '*' && c == '/') || (safe.back() == '/' && c == '*'));
    if (opens_or_closes) safe += ' ';
    const bool harmless = static_cast<unsigned char>(c) >= ' ' && c != '\\' && c != '?' && c != '@';
    safe += harmless ? c : '_';
  }
  return safe;
}

}  // namespace phic::mcu
