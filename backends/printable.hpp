#pragma once

#include <string>
#include <string_view>
#include <vector>

// Users' text, made fit for a terminal or a report.
namespace phic {

// Valid UTF-8 on one line that moves no cursor: a tab becomes a space, another control character its
// picture ("␛"), and a stray byte or a mark that reorders text becomes "�".
std::string printable(std::string_view text);
// The same, but line ends stay.
std::string printable_lines(std::string_view text);

// The same, cut short if it is longer than any real message.
std::string short_printable(std::string_view text);

// How many terminal cells printable text takes: two for a wide character, none for a combining one.
std::size_t display_width(std::string_view text);

// Valid UTF-8 cut to its first or last `count` characters, with "..." where some are left out.
std::string keep_first(std::string_view text, std::size_t count);
std::string keep_last(std::string_view text, std::size_t count);

// Rows of cells, made printable and lined up. The first `right_aligned` columns are set to the right.
std::string aligned_table(const std::vector<std::vector<std::string>>& rows, std::size_t right_aligned = 0);

// Printable text with the characters that XML and HTML reserve written as entities.
std::string xml_escaped(std::string_view text);

}  // namespace phic
