#include "tests/backends/fpga/hdl/simulation.hpp"

#include <algorithm>
#include <bit>
#include <random>

#include <fmt/core.h>

#include "tests/support/crowded_design.hpp"

namespace phic::test {
namespace {

// The ports at one rising edge.
struct PortValues {
  std::size_t mode = 0;
  std::vector<std::int64_t> inputs;
  std::vector<bool> triggers;
};

unsigned simulated_input_bits(const Input& input) {
  return std::max(1U, static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(input.most))));
}

unsigned simulated_mode_bits(const Design& design) {
  return static_cast<unsigned>(std::bit_width(design.modes.size() - 1));
}

// Any value that the ports can carry, in range or not.
PortValues random_ports(const Design& design, std::mt19937_64& random, std::uint64_t trigger_odds) {
  PortValues values{.mode = random() % (1U << simulated_mode_bits(design))};
  for (const Input& input : design.inputs) {
    values.inputs.push_back(static_cast<std::int64_t>(random() >> (64 - simulated_input_bits(input))));
  }
  while (values.triggers.size() < design.triggers.size())
    values.triggers.push_back(random() % trigger_odds == 0);
  return values;
}

std::string vector_line(const Design& design, bool reset, const PortValues& values, Levels levels) {
  std::string line = reset ? "1" : "0";
  const auto add = [&](std::uint64_t value, unsigned bits) {
    while (bits-- > 0) line += (value >> bits & 1) != 0 ? '1' : '0';
  };
  add(values.mode, simulated_mode_bits(design));
  for (std::size_t index = 0; index < values.inputs.size(); ++index) {
    add(static_cast<std::uint64_t>(values.inputs[index]), simulated_input_bits(design.inputs[index]));
  }
  for (const bool trigger : values.triggers) add(trigger ? 1 : 0, 1);
  for (const Line& each : design.lines) add(design.word(levels) >> each.bit, 1);
  return line + "\n";
}

// Edge 0 is the reset's. Tick t appears at edge t + 2, and sees the ports of edge t.
std::string stretch_vectors(const Design& design, const NaivePlay& play,
                            const std::vector<PortValues>& edges) {
  const TriggerSeen seen = [&](std::size_t trigger, Ticks start, Ticks now) {
    return now >= std::ssize(edges) ||
           std::any_of(edges.begin() + start, edges.begin() + now,
                       [&](const PortValues& edge) { return edge.triggers[trigger]; });
  };
  std::vector<Levels> ticks;
  play(ticks, std::nullopt, {}, seen);
  while (ticks.size() < edges.size()) {
    PortValues taken = edges[ticks.size()];
    for (std::size_t index = 0; index < taken.inputs.size(); ++index) {
      taken.inputs[index] =
          std::clamp(taken.inputs[index], design.inputs[index].least, design.inputs[index].most);
    }
    play(ticks, std::min(taken.mode, design.modes.size() - 1), taken.inputs, seen);
  }
  std::string text;
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    text += vector_line(design, edge == 0, edges[edge], edge < 2 ? design.idle() : ticks[edge - 2]);
  }
  return text;
}

}  // namespace

NaivePlay naive_play_of(const RandomDesign& random) {
  return
      [&random](auto& ticks, std::optional<std::size_t> mode, const auto& inputs, const TriggerSeen& seen) {
        if (mode) random.play_cycle(ticks, *mode, inputs, seen);
        if (!mode) ticks = random.play_startup();
      };
}

NaivePlay naive_play_of(const Design& design, std::size_t limit) {
  return [&design, limit](auto& ticks, std::optional<std::size_t> mode, const auto& inputs,
                          const TriggerSeen& seen) {
    play_naively(design, mode ? design.modes[*mode].cycle : design.startup, inputs, seen, 2 * limit, ticks);
  };
}

Simulation::Simulation(const Scratch& scratch, const Design& design, const NaivePlay& play,
                       std::uint64_t seed, std::size_t ticks)
    : scratch_(scratch), ports_{{"rst"}}, lines_(design.lines.size()) {
  if (design.modes.size() > 1) ports_.push_back({"mode", simulated_mode_bits(design)});
  for (const Input& input : design.inputs) ports_.push_back({input.name, simulated_input_bits(input)});
  for (const Trigger& trigger : design.triggers) ports_.push_back({trigger.name});
  for (const Line& line : design.lines) ports_.push_back({line.name});
  for (const Port& port : ports_) width_ += std::max(port.bits, 1U);

  std::mt19937_64 random(seed);
  std::string vectors;
  for (const std::uint64_t trigger_odds : {2U, 20U, 5U}) {
    std::vector<PortValues> edges(ticks + random() % 16);
    for (PortValues& edge : edges) edge = random_ports(design, random, trigger_odds);
    vectors += stretch_vectors(design, play, edges);
    clocks_ += edges.size();
  }
  scratch.write("vectors.txt", vectors);
}

std::string Simulation::icarus(const std::string& sources) const {
  std::string connections;
  std::size_t top = width_;
  for (const Port& port : ports_) {
    const std::size_t bits = std::max(port.bits, 1U);
    connections +=
        fmt::format(", .{}({}[{}:{}])", port.name, top > lines_ ? "now" : "levels", top - 1, top - bits);
    top -= bits;
  }
  scratch_.write("drive.v", fmt::format(R"(module drive;
  reg [{0}:0] vectors[1:{1}], now;
  wire [{2}:0] levels;
  reg clk = 0;
  integer n;
  tg under_test (.clk(clk){3});
  initial begin
    $readmemb("vectors.txt", vectors, 1, {1});
    for (n = 1; n <= {1}; n = n + 1) begin
      now = vectors[n];
      #1 clk = 1;
      #1 clk = 0;
      if (levels !== now[{2}:0]) $display("line %0d: %b, not %b", n, levels, now[{2}:0]);
    end
    $display("same");
  end
endmodule
)",
                                        width_ - 1, clocks_, lines_ - 1, connections));
  const std::string out =
      scratch_.must_run("iverilog -g2001 -s drive -o drive drive.v " + sources + " && vvp -n drive");
  return out.substr(0, out.find('\n'));
}

std::string Simulation::ghdl() const {
  std::string connections;
  std::size_t top = width_;
  for (const Port& port : ports_) {
    connections += fmt::format(", {} => {}({}{})", port.name, top > lines_ ? "ports" : "levels", top - 1,
                               port.bits > 0 ? fmt::format(" downto {}", top - port.bits) : "");
    top -= std::max(port.bits, 1U);
  }
  scratch_.write("drive.vhd", fmt::format(R"(library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;
entity drive is end;
architecture test of drive is
  signal ports : std_logic_vector({0} downto 0);
  signal levels : std_logic_vector({2} downto 0);
  signal clk : std_logic := '0';
begin
  under_test : entity work.tg port map (clk => clk{3});
  process
    file vectors : text open read_mode is "vectors.txt";
    variable buffered, verdict : line;
    variable bits : bit_vector({0} downto 0);
  begin
    for n in 1 to {1} loop
      readline(vectors, buffered);
      read(buffered, bits);
      ports <= to_stdlogicvector(bits);
      wait for 1 ns; clk <= '1';
      wait for 1 ns; clk <= '0';
      assert levels = ports({2} downto 0) report "line " & integer'image(n);
    end loop;
    write(verdict, string'("same"));
    writeline(output, verdict);
    wait;
  end process;
end;
)",
                                          width_ - 1, clocks_, lines_ - 1, connections));
  const std::string out = scratch_.must_run("ghdl -c --std=93 vhdl/*.vhd drive.vhd -r drive 2>&1");
  return out.substr(0, out.find('\n'));
}

}  // namespace phic::test
