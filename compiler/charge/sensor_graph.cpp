#include "compiler/charge/sensor_graph.hpp"

#include <algorithm>

namespace phic::charge {
namespace {

// Looks the structure's pins up in the design.
class GraphBuilder {
 public:
  explicit GraphBuilder(const Design& design) : design_(design) {}

  std::optional<SensorGraph> build(const Structure& structure) {
    graph_.structure = &structure;
    for (const Structure::Section& each : structure.sections) add_section(each);
    for (const Structure::ReadGate& gate : structure.read_gates) {
      graph_.read_gates.push_back({condition(gate.open), gate.row, one(gate.open.front().pin)});
      graph_.vertical |= graph_.read_gates.back().open.pins;
    }
    graph_.drain = condition(structure.drain);
    for (const Structure::Register& each : structure.registers) add_register(each);
    for (const Sample& sample : design_.samples) {
      graph_.strobes.push_back({sample.kind, sample.pin, sample.rises});
      graph_.all |= mask_of(sample.pin);
    }
    if (!all_found_) return std::nullopt;

    for (PinId id = 0; id < design_.pin_count(); ++id) {
      for (const char* name : {"high", "read"}) {
        if (const auto level = design_.pins[id].find_level(name))
          graph_.high_at.at(*level) |= mask_of(id) & graph_.all;
      }
    }
    return graph_;
  }

 private:
  PinMask one(const std::string& name) {
    const std::optional<PinId> pin = design_.find_pin(name);
    all_found_ = all_found_ && (pin || name.empty());
    if (!pin) return 0;
    graph_.all |= mask_of(*pin);
    return mask_of(*pin);
  }

  PinMask every(const Structure::Pins& names) {
    PinMask pins = 0;
    for (const std::string& name : names) pins |= one(name);
    return pins;
  }

  PinCondition condition(const Structure::Condition& wanted) {
    PinCondition found;
    for (const auto& [name, level_name] : wanted) {
      found.pins |= one(name);
      const std::optional<PinId> pin = design_.find_pin(name);
      const std::optional<Level> level = pin ? design_.pins[*pin].find_level(level_name) : std::nullopt;
      if (pin && level) found.levels.set(*pin, *level);
      all_found_ = all_found_ && level;
    }
    return found;
  }

  void add_section(const Structure::Section& given) {
    SensorGraph::Section section{.first = graph_.sections.empty() ? 0 : graph_.sections.back().end(),
                                 .cells = given.cells,
                                 .store = given.store,
                                 .pins = every(given.cell),
                                 .drain = one(given.drain),
                                 .dump = one(given.dump)};
    for (const std::string& name : given.cell) section.cell.push_back(one(name));
    std::ranges::reverse(section.cell);
    section.dump_electrode = section.first + given.dump_cell * section.phases();
    graph_.vertical |= section.pins | section.drain | section.dump;
    if (!given.store && graph_.structure->read_gates.empty()) {
      graph_.lit |= section.pins;
      graph_.lit_drains |= section.drain;
    }
    graph_.sections.push_back(std::move(section));
  }

  void add_register(const Structure::Register& given) {
    SensorGraph::Register added{.at_last_end = given.at_last_end,
                                .summing_well = one(given.summing_well),
                                .reset = one(given.reset),
                                .drain = one(given.drain)};
    // With no reset gate, each pixel replaces the last.
    if (design_.recording) added.reset &= design_.recording->known;
    for (std::size_t index = 0; index < graph_.registers.size(); ++index) {
      if (graph_.registers[index].at_last_end == given.at_last_end) added.fed_by = index;
    }
    for (const std::string& name : given.gates) added.gates.push_back(one(name));
    graph_.vertical |= every(given.gates) | added.drain;
    if (!added.gates.empty()) {
      added.exit = added.gates.back();
    } else if (!graph_.sections.empty()) {
      added.exit =
          given.at_last_end ? graph_.sections.back().cell.back() : graph_.sections.front().cell.front();
    }
    for (const Structure::Pins& phase : given.cell) added.phases |= added.cell.emplace_back(every(phase));
    for (const std::size_t phase : given.entry) added.entry |= added.cell[phase];
    if (given.on_chip) {
      added.phases = one(given.on_chip->pin);
      added.clocks_per_pixel = given.on_chip->cycles;
      added.runs = condition(given.on_chip->runs);
      added.valid = condition(given.on_chip->valid);
    }
    graph_.registers.push_back(std::move(added));
  }

  const Design& design_;
  SensorGraph graph_;
  bool all_found_ = true;
};

}  // namespace

PinMask SensorGraph::high(Levels levels) const {
  const auto [ones, twos] = levels;
  return (high_at[0] & ~ones & ~twos) | (high_at[1] & ones & ~twos) | (high_at[2] & ~ones & twos) |
         (high_at[3] & ones & twos);
}

unsigned SensorGraph::reading(Levels levels) const {
  unsigned open = 0;
  for (std::size_t gate = 0; gate < read_gates.size(); ++gate) {
    if (read_gates[gate].open.holds(levels)) open |= 1U << gate;
  }
  return open;
}

bool SensorGraph::samples(Sample::Kind kind) const {
  return std::ranges::count(strobes, kind, &Strobe::kind) > 0;
}

bool SensorGraph::is_sampled(Sample::Kind kind, Levels before, Levels after) const {
  return std::ranges::any_of(strobes, [&](const Strobe& each) {
    return each.kind == kind && (before[each.pin] == 0) == each.rises && (after[each.pin] == 0) != each.rises;
  });
}

bool SensorGraph::is_two_ended() const { return std::ranges::any_of(registers, &Register::at_last_end); }

std::optional<SensorGraph> find_sensor_graph(const Design& design) {
  if (!design.sensor || !design.sensor->structure) return std::nullopt;
  return GraphBuilder(design).build(*design.sensor->structure);
}

}  // namespace phic::charge
