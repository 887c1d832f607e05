#include "backends/fpga/tables/layout.hpp"

#include <algorithm>
#include <bit>

#include "backends/limits.hpp"
#include "compiler/program/lines.hpp"

namespace phic::fpga::tables {
namespace {

void raise_to(unsigned& size, std::size_t needed) { size = std::max(size, static_cast<unsigned>(needed)); }

constexpr std::array condition_kinds{Condition::Kind::fixed_loop, Condition::Kind::input_loop,
                                     Condition::Kind::waiting, Condition::Kind::not_empty};

std::set<std::size_t> ones_in(const Memory& memory, std::size_t row, Field field) {
  std::set<std::size_t> ones;
  for (std::size_t bit = 0; bit < field.bits; ++bit) {
    if (memory.get(row, bit_of(field, bit)) != 0) ones.insert(bit);
  }
  return ones;
}

std::optional<std::size_t> one_in(const Memory& memory, std::size_t row, Field field) {
  const std::set<std::size_t> ones = ones_in(memory, row, field);
  return ones.empty() ? std::nullopt : std::optional(*ones.begin());
}

void decode_exits(const RowFields& fields, const Memory& memory, std::size_t address, TableRow& row) {
  for (const ExitFields& slot : fields.exits) {
    RowExit exit{.target = memory.get(address, slot.target)};
    for (const Condition::Kind kind : condition_kinds) {
      for (const std::size_t index : ones_in(memory, address, slot.needs_of(kind))) {
        exit.needs.insert({kind, index});
        if (kind != Condition::Kind::fixed_loop) continue;
        row.counts[index] =
            static_cast<std::int64_t>(memory.get(address, fields.counts.at(index % fields.counts.size())));
      }
    }
    if (memory.get(address, slot.used) != 0) row.exits.push_back(exit);
  }
}

}  // namespace

const std::vector<LayoutSize>& layout_sizes() {
  static const std::vector<LayoutSize> sizes{
      {"address_bits", &Layout::address_bits, 1, most_address_bits},
      {"hold_bits", &Layout::hold_bits, 1, 48},
      {"count_bits", &Layout::count_bits, 2, 48},
      {"loop_counters", &Layout::loop_counters, 0, limits::layout_registers},
      {"count_fields", &Layout::count_fields, 0, limits::layout_registers},
      {"exits", &Layout::exits, 0, most_exits},
      {"end_exits", &Layout::end_exits, 0, 1},
      {"links", &Layout::links, 0, limits::layout_registers},
  };
  return sizes;
}

bool counts_fit(const Table& table, unsigned count_fields) {
  return std::ranges::all_of(table.rows, [&](const TableRow& row) {
    if (count_fields == 0) return row.counts.empty();
    std::set<std::size_t> fields;
    for (const auto& [counter, passes] : row.counts) fields.insert(counter % count_fields);
    return fields.size() == row.counts.size();
  });
}

Layout tightest_layout(const Table& table) {
  Layout layout{.end_exits = !table.wiring.input_counters.empty() && has_exit_at_end(table.rows) ? 1U : 0U};
  raise_to(layout.address_bits, bits_for(table.rows.size() - 1));
  for (const TableRow& row : table.rows) {
    layout.keep_lines |= row.state.keep;
    raise_to(layout.hold_bits, bits_for(static_cast<std::uint64_t>(row.state.ticks - 1)));
    raise_to(layout.exits, row.exits.size());
    if (row.calls) raise_to(layout.links, *row.calls + 1);
    for (const auto& [counter, passes] : row.counts) {
      raise_to(layout.loop_counters, counter + 1);
      raise_to(layout.count_bits, bits_for(static_cast<std::uint64_t>(passes)));
    }
  }
  while (!counts_fit(table, layout.count_fields)) ++layout.count_fields;
  return layout;
}

RowFields::RowFields(const Design& design, const Layout& layout, const Wiring& wiring) {
  word = add("word", design.lines.size());
  keep = add("keep", static_cast<std::size_t>(std::popcount(layout.keep_lines)));
  hold = add("hold", layout.hold_bits);
  next = add("next", layout.address_bits);
  ends = add("ends", 1);
  returns = add("returns", layout.links);
  calls = add("calls", layout.links);
  listens = add("listens", wiring.latches.size());
  // A row that calls ends no loop, so the two share their bits.
  link = add("link", layout.links > 0 ? layout.address_bits : 0);
  width = link.at;
  for (unsigned index = 0; index < layout.count_fields; ++index) {
    counts.push_back(add("count" + std::to_string(index), layout.count_bits));
  }
  width = std::max(width, link.end());
  for (unsigned index = 0; index < layout.exits; ++index) {
    const std::string name = "exit" + std::to_string(index);
    exits.push_back(
        {add(name + ".target", layout.address_bits),
         add(name + ".used", 1),
         {add(name + ".loop", layout.loop_counters), add(name + ".input", wiring.input_counters.size()),
          add(name + ".waiting", wiring.latches.size()), add(name + ".some", wiring.input_counters.size())}});
  }
}

Field RowFields::add(const std::string& name, std::size_t bits) {
  const Field field{width, static_cast<unsigned>(bits)};
  if (bits > 0) all.push_back({name, field});
  width = field.end();
  return field;
}

Word pack_bits(Word word, Word mask) {
  Word packed = 0;
  for (Word bit = 1; mask != 0; mask &= mask - 1, bit <<= 1) {
    if ((word & mask & -mask) != 0) packed |= bit;
  }
  return packed;
}

Word unpack_bits(Word packed, Word mask) {
  Word word = 0;
  for (; mask != 0; mask &= mask - 1, packed >>= 1) {
    if ((packed & 1) != 0) word |= mask & -mask;
  }
  return word;
}

Memory encode_rows(const Design& design, const Layout& layout, const Table& table) {
  const RowFields fields(design, layout, table.wiring);
  Memory memory(fields.width, table.rows.size());
  for (std::size_t address = 0; address < table.rows.size(); ++address) {
    const TableRow& row = table.rows[address];
    const auto put = [&](Field field, auto value) {
      memory.put(address, field, static_cast<std::uint64_t>(value));
    };
    put(fields.word, pack_bits(row.state.word, program::all_lines(design)));
    put(fields.keep, pack_bits(row.state.keep, layout.keep_lines));
    put(fields.hold, row.state.ticks - 1);
    put(fields.next, row.next);
    put(fields.ends, row.ends);
    put(fields.link, row.link);
    if (row.returns) put(bit_of(fields.returns, *row.returns), 1);
    if (row.calls) put(bit_of(fields.calls, *row.calls), 1);
    for (const std::size_t latch : row.listens) put(bit_of(fields.listens, latch), 1);
    for (const auto& [counter, passes] : row.counts)
      put(fields.counts.at(counter % layout.count_fields), passes);
    for (std::size_t index = 0; index < row.exits.size(); ++index) {
      const ExitFields& slot = fields.exits.at(index);
      put(slot.target, row.exits[index].target);
      put(slot.used, 1);
      for (const Condition& need : row.exits[index].needs)
        put(bit_of(slot.needs_of(need.kind), need.index), 1);
    }
  }
  return memory;
}

std::vector<TableRow> decode_rows(const Design& design, const Layout& layout, const Wiring& wiring,
                                  const Memory& memory) {
  const RowFields fields(design, layout, wiring);
  std::vector<TableRow> rows(memory.depth());
  for (std::size_t address = 0; address < rows.size(); ++address) {
    TableRow& row = rows[address];
    row.state = {.word = unpack_bits(memory.get(address, fields.word), program::all_lines(design)),
                 .keep = unpack_bits(memory.get(address, fields.keep), layout.keep_lines),
                 .ticks = static_cast<Ticks>(memory.get(address, fields.hold)) + 1};
    row.next = memory.get(address, fields.next);
    row.ends = memory.get(address, fields.ends) != 0;
    row.link = memory.get(address, fields.link);
    row.returns = one_in(memory, address, fields.returns);
    row.calls = one_in(memory, address, fields.calls);
    row.listens = ones_in(memory, address, fields.listens);
    decode_exits(fields, memory, address, row);
  }
  return rows;
}

}  // namespace phic::fpga::tables
