#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "backends/target.hpp"

// The C that every microcontroller target writes. Generated text spells the user's --name as "@_" in lower
// case and "@@_" in capitals, so that it can be told from the design's own names.
namespace phic::mcu {

// The file `path` of runtime_files(), renamed from "tg" to the request's name, with `design_text` in place of
// the sample between its "design" comments.
OutputFile instantiate_runtime(const BuildRequest& request, std::string_view path,
                               std::string_view design_text);

// Throws a UsageError if `name` is one of the words of `taken`, which belong to `owner`.
void refuse_taken_name(const std::string& name, std::string_view taken, std::string_view owner);

// The masks of the lines, the numbers of the modes, inputs and triggers, and the type of an input's value.
std::string design_macros(const Design& design);

// Tables of each input's least and most value. `attribute` follows their names.
std::string input_range_tables(const Design& design, std::string_view attribute = {});
std::string input_default_table(const Design& design);

// The narrowest of uint8_t to uint64_t that holds `most`, and its size.
std::size_t unsigned_bytes(std::uint64_t most);
std::string unsigned_type(std::uint64_t most);

// Literals that keep their value where an int has 16 bits.
std::string unsigned_literal(std::uint64_t value);
std::string hex_literal(std::uint64_t value);

// `declaration = {...};`, with as many items to a line as fit.
std::string c_array(std::string_view declaration, const std::vector<std::string>& items);

// Text that cannot end a comment, nor start another.
std::string comment_safe(std::string_view text);

}  // namespace phic::mcu
