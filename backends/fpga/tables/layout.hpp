#pragma once

#include <array>
#include <string>
#include <vector>

#include "backends/fpga/tables/memory.hpp"
#include "backends/fpga/tables/table.hpp"

namespace phic::fpga::tables {

// Rises when a row's fields change their meaning or their order. docs/tables.md describes them.
inline constexpr unsigned table_format = 1;

// The sizes that a sequencer is built with.
struct Layout {
  bool writable = false;
  unsigned address_bits = 1;
  unsigned hold_bits = 1;
  unsigned count_bits = 2;
  unsigned count_fields = 0;  // loop counter n reads field n modulo this
  unsigned loop_counters = 0;
  unsigned exits = 0;
  unsigned end_exits = 0;  // 1 if a row that takes the inputs may have exits, which is slower
  unsigned links = 0;
  Word keep_lines = 0;
};

// One of Layout's numbers, by its name in a layout file.
struct LayoutSize {
  std::string_view name;
  unsigned Layout::*member;
  unsigned least;
  unsigned most;
};

const std::vector<LayoutSize>& layout_sizes();

Layout tightest_layout(const Table& table);
// Whether each row's loop counters read different count fields.
bool counts_fit(const Table& table, unsigned count_fields);

struct ExitFields {
  Field target;
  Field used;
  // One bit for each counter or latch, in the order of Condition::Kind.
  std::array<Field, 4> needs;

  Field needs_of(Condition::Kind kind) const { return needs.at(static_cast<std::size_t>(kind)); }
};

struct NamedField {
  std::string name;
  Field field;
};

// Where everything is in a row. A field that the design has no use for has no bits.
struct RowFields {
  RowFields(const Design& design, const Layout& layout, const Wiring& wiring);

  Field word, keep, hold, next, ends, returns, calls, link, listens;
  std::vector<Field> counts;
  std::vector<ExitFields> exits;

  std::vector<NamedField> all;  // those with bits, lowest first
  unsigned width = 0;

 private:
  Field add(const std::string& name, std::size_t bits);
};

// Bit n of a field, which may be wider than 64 bits.
inline Field bit_of(Field field, std::size_t n) {
  return {field.at + static_cast<unsigned>(n), n < field.bits ? 1U : 0U};
}

// The bits of `word` that are in `mask`, moved down to close the gaps; and the reverse.
Word pack_bits(Word word, Word mask);
Word unpack_bits(Word packed, Word mask);

Memory encode_rows(const Design& design, const Layout& layout, const Table& table);
// The rows as the sequencer reads them, without labels.
std::vector<TableRow> decode_rows(const Design& design, const Layout& layout, const Wiring& wiring,
                                  const Memory& memory);

}  // namespace phic::fpga::tables
