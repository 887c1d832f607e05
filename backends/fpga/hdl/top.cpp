#include "backends/fpga/hdl/top.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "compiler/program/lines.hpp"

namespace phic::fpga::hdl {
namespace {

using Slices = std::vector<Slice>;

unsigned at_least_one(std::size_t size) { return std::max(static_cast<unsigned>(size), 1U); }
Slice zero_bits(unsigned bits) { return {{}, {0, bits}}; }
Slice whole_signal(const Signal& signal) { return {signal, {0, at_least_one(signal.bits)}}; }

unsigned input_port_bits(const Input& input) {
  return at_least_one(tables::bits_for(static_cast<std::uint64_t>(input.most)));
}

// Joins neighbours, so that the text stays short.
Slices joined_slices(const Slices& slices) {
  Slices joined;
  for (const Slice& slice : slices) {
    const bool goes_on = !joined.empty() && joined.back().signal.name == slice.signal.name &&
                         (slice.signal.name.empty() || joined.back().field.end() == slice.field.at);
    if (goes_on) joined.back().field.bits += slice.field.bits;
    if (!goes_on && slice.field.bits > 0) joined.push_back(slice);
  }
  return joined;
}

class TopMaker {
 public:
  TopMaker(const Design& design, const std::string& name, const tables::AssembledTable& assembled,
           const NameRules& rules)
      : design_(design),
        layout_(assembled.layout),
        wiring_(assembled.table.wiring),
        fields_(design, layout_, wiring_),
        names_(rules),
        top_{.name = name} {
    for (const Count& count : wiring_.input_counters) {
      input_bits_ = std::max(
          input_bits_, tables::bits_for(static_cast<std::uint64_t>(program::most_passes(design, count))));
    }
  }

  TopModule make() && {
    add_ports();
    row_ = wire("row", fields_.width);
    read_ = wire("read", 0);
    address_ = wire("address", layout_.address_bits);
    add_table();
    add_sequencer();
    return std::move(top_);
  }

 private:
  using Role = TopPort::Role;

  void add_ports() {
    top_.ports = {{Role::clock, {names_.claim("clk")}},
                  {Role::reset, {names_.claim("rst")}, 0, "synchronous, active high"}};
    const std::string wanted = std::exchange(top_.name, names_.claim(top_.name));
    if (top_.name != wanted)
      top_.renamed.push_back(wanted + " is reserved, so the top module is " + top_.name);
    add_named_ports();
    if (design_.modes.size() > 1) {
      std::string comment;
      for (std::size_t mode = 0; mode < design_.modes.size(); ++mode) {
        comment += fmt::format("{}{} {}", mode > 0 ? ", " : "", mode, design_.modes[mode].name);
      }
      top_.ports.push_back({Role::mode, {names_.claim("mode"), mode_bits()}, 0, comment});
    }
    if (layout_.writable) {
      top_.ports.push_back({Role::write, {names_.claim("table_write")}, 0, "only while rst is high"});
      top_.ports.push_back({Role::write, {names_.claim("table_address"), layout_.address_bits}, 1});
      top_.ports.push_back({Role::write, {names_.claim("table_row"), fields_.width}, 2});
    }
    std::ranges::stable_sort(top_.ports, {}, &TopPort::role);
  }

  void add_named_ports() {
    std::vector<TopPort> ports;
    for (std::size_t index = 0; index < design_.lines.size(); ++index) {
      ports.push_back({Role::line, {design_.lines[index].name}, index});
    }
    for (std::size_t index = 0; index < design_.inputs.size(); ++index) {
      const Input& input = design_.inputs[index];
      ports.push_back({Role::input,
                       {input.name, input_port_bits(input)},
                       index,
                       fmt::format("{}..{}; the default is {}", input.least, input.most, input.initial)});
    }
    for (std::size_t index = 0; index < design_.triggers.size(); ++index) {
      ports.push_back(
          {Role::trigger, {design_.triggers[index].name}, index, "active high; may be asynchronous"});
    }
    std::vector<std::string> wanted;
    wanted.reserve(ports.size());
    for (const TopPort& port : ports) wanted.push_back(port.signal.name);
    const std::vector<std::string> legal = names_.claim_all(wanted);
    for (std::size_t index = 0; index < ports.size(); ++index) {
      if (legal[index] != wanted[index])
        top_.renamed.push_back(wanted[index] + " is the port " + legal[index]);
      top_.ports.emplace_back(ports[index]).signal.name = legal[index];
    }
  }

  unsigned mode_bits() const { return at_least_one(tables::bits_for(design_.modes.size() - 1)); }

  // The port, or zeros if the design has none such.
  Slice port_or_zeros(Role role, std::size_t index, unsigned bits = 1) const {
    for (const TopPort& port : top_.ports) {
      if (port.role == role && port.index == index) return whole_signal(port.signal);
    }
    return zero_bits(bits);
  }

  Signal wire(const std::string& name, unsigned bits) {
    return top_.wires.emplace_back(Signal{names_.claim(name), bits});
  }

  // Connects a port of the last instance to a new wire that carries `slices`.
  void connect(const std::string& port, const Slices& slices, bool is_vector = true) {
    unsigned bits = 0;
    for (const Slice& slice : slices) bits += slice.field.bits;
    const Signal signal = wire(port, is_vector ? bits : 0);
    top_.assignments.push_back({signal, joined_slices(slices)});
    top_.instances.back().connections.emplace_back(port, signal.name);
  }

  Slice row_field(tables::Field field, unsigned bits_if_absent = 1) const {
    return field.bits > 0 ? Slice{row_, field} : zero_bits(bits_if_absent);
  }

  void add_table() {
    top_.instances.push_back(
        {top_.name + "_table",
         names_.claim("the_table"),
         {{"WIDTH", fields_.width}, {"ADDRESS_BITS", layout_.address_bits}},
         {{"clk", "clk"}, {"read", read_.name}, {"address", address_.name}, {"row", row_.name}}});
    connect("write", {port_or_zeros(Role::write, 0)}, false);
    connect("write_address", {port_or_zeros(Role::write, 1, layout_.address_bits)});
    connect("write_row", {port_or_zeros(Role::write, 2, fields_.width)});
  }

  Slice add_input_count(const Count& count) {
    const Input& input = design_.inputs[count.source];
    const Slice port = port_or_zeros(Role::input, count.source);
    const unsigned bits = std::max(port.field.bits, input_bits_) + 1;
    const Signal result = wire("count", input_bits_);
    top_.instances.push_back({top_.name + "_input",
                              names_.claim("clamp"),
                              {{"BITS", bits},
                               {"COUNT_BITS", input_bits_},
                               {"SUBTRACT", count.sign < 0 ? 1U : 0U},
                               {"LEAST", binary_digits(input.least, bits)},
                               {"MOST", binary_digits(input.most, bits)},
                               {"OFFSET", binary_digits(count.offset, input_bits_)}},
                              {{"clk", "clk"}, {"count", result.name}}});
    connect("value", {port, zero_bits(bits - port.field.bits)});
    return whole_signal(result);
  }

  std::vector<std::pair<std::string, Instance::Value>> sequencer_parameters() const {
    const unsigned inputs = at_least_one(wiring_.input_counters.size());
    std::string modes;
    std::string needs;
    for (const tables::CycleEntry& entry : wiring_.entries) {
      modes.insert(0, binary_digits(static_cast<std::int64_t>(entry.mode), mode_bits()));
      needs.insert(0, inputs, '0');
      for (const tables::Condition& need : entry.needs) needs[inputs - 1 - need.index] = '1';
    }
    return {{"LINE_COUNT", design_.lines.size()},
            {"HOLD_BITS", layout_.hold_bits},
            {"ADDRESS_BITS", layout_.address_bits},
            {"EXITS", at_least_one(layout_.exits)},
            {"END_EXITS", layout_.end_exits},
            {"LOOPS", at_least_one(layout_.loop_counters)},
            {"COUNT_BITS", layout_.count_bits},
            {"INPUTS", inputs},
            {"INPUT_BITS", input_bits_},
            {"LATCHES", at_least_one(wiring_.latches.size())},
            {"LINKS", at_least_one(layout_.links)},
            {"MODE_BITS", mode_bits()},
            {"ENTRIES", wiring_.entries.size()},
            {"IDLE", line_digits(design_, design_.word(design_.idle()))},
            {"ENTRY_MODES", modes},
            {"ENTRY_NEEDS", needs}};
  }

  void add_sequencer() {
    Slices counts;
    for (const Count& count : wiring_.input_counters) counts.push_back(add_input_count(count));
    Slices triggers;
    for (const std::size_t trigger : wiring_.latches)
      triggers.push_back(port_or_zeros(Role::trigger, trigger));
    const Signal lines = wire("levels", at_least_one(design_.lines.size()));
    top_.instances.push_back({top_.name + "_sequencer",
                              names_.claim("the_sequencer"),
                              sequencer_parameters(),
                              {{"clk", "clk"},
                               {"rst", "rst"},
                               {"read", read_.name},
                               {"address", address_.name},
                               {"lines", lines.name}}});
    connect("mode", {port_or_zeros(Role::mode, 0)});
    connect("input_counts", counts.empty() ? Slices{zero_bits(input_bits_)} : counts);
    connect("triggers", triggers.empty() ? Slices{zero_bits(1)} : triggers);
    connect_row_fields();
    connect_loop_fields();
    for (const TopPort& port : top_.ports) {
      const auto bit = static_cast<unsigned>(port.index);
      if (port.role == Role::line) top_.assignments.push_back({port.signal, {{lines, {bit, 1}}}});
    }
  }

  void connect_row_fields() {
    Slices keep;
    std::size_t kept = 0;
    for (const Line& line : design_.lines) {
      keep.push_back(row_field((layout_.keep_lines >> line.bit & 1) != 0
                                   ? tables::bit_of(fields_.keep, kept++)
                                   : tables::Field{}));
    }
    connect("row_word", {row_field(fields_.word)});
    connect("row_keep", keep);
    connect("row_hold", {row_field(fields_.hold)});
    connect("row_next", {row_field(fields_.next)});
    connect("row_ends", {row_field(fields_.ends)}, false);
    connect("row_returns", {row_field(fields_.returns)});
    connect("row_calls", {row_field(fields_.calls)});
    connect("row_link", {row_field(fields_.link, layout_.address_bits)});
    connect("row_listens", {row_field(fields_.listens)});
  }

  void connect_loop_fields() {
    Slices counts;
    for (unsigned counter = 0; counter < at_least_one(layout_.loop_counters); ++counter) {
      const tables::Field field =
          fields_.counts.empty() ? tables::Field{} : fields_.counts[counter % fields_.counts.size()];
      counts.push_back(row_field(field, layout_.count_bits));
    }
    const std::array<std::size_t, 4> sizes{layout_.loop_counters, wiring_.input_counters.size(),
                                           wiring_.latches.size(), wiring_.input_counters.size()};
    Slices targets;
    Slices used;
    Slices needs;
    for (const tables::ExitFields& exit :
         fields_.exits.empty() ? std::vector<tables::ExitFields>(1) : fields_.exits) {
      targets.push_back(row_field(exit.target, layout_.address_bits));
      used.push_back(row_field(exit.used));
      for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
        needs.push_back(row_field(exit.needs.at(kind), at_least_one(sizes.at(kind))));
      }
    }
    connect("row_counts", counts);
    connect("row_targets", targets);
    connect("row_used", used);
    connect("row_needs", needs);
  }

  const Design& design_;
  const tables::Layout& layout_;
  const tables::Wiring& wiring_;
  tables::RowFields fields_;
  Names names_;
  TopModule top_;
  unsigned input_bits_ = 2;
  Signal row_, read_, address_;
};

}  // namespace

TopModule make_top(const Design& design, const std::string& name, const tables::AssembledTable& assembled,
                   const NameRules& rules) {
  return TopMaker(design, name, assembled, rules).make();
}

std::string binary_digits(std::int64_t value, unsigned bits) {
  std::string digits;
  while (bits-- > 0) digits += (value >> bits & 1) != 0 ? '1' : '0';
  return digits;
}

std::string line_digits(const Design& design, Word word) {
  return binary_digits(static_cast<std::int64_t>(tables::pack_bits(word, program::all_lines(design))),
                       static_cast<unsigned>(design.lines.size()));
}

}  // namespace phic::fpga::hdl
