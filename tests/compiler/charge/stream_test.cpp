#include <doctest/doctest.h>

#include "compiler/charge/charge_stream.hpp"
#include "compiler/limits.hpp"
#include "tests/compiler/charge/rig.hpp"

// A waveform that is fed step by step and then ends, as a recording does.
namespace phic::test {
namespace {

void feed_steps(charge::ChargeStream& stream, const Node* node) {
  if (node->kind == Node::Kind::step) return stream.play(node);
  for (std::int64_t pass = 0; pass < node->passes(); ++pass) {
    for (const Node* child : node->children) feed_steps(stream, child);
  }
}

charge::Verdict streamed(const std::string& statements) {
  const elaborate::Compilation compilation =
      compile_clean(three_phase_rig().design("mode m { " + statements + " }"));
  const Design& design = *compilation.design();
  const charge::SensorGraph graph = charge::find_sensor_graph(design).value();
  const charge::PinDelays delays(design, graph, design.tick.to_double());
  Budget budget(limits::charge_steps);
  charge::Translator translator(delays, {}, nullptr, budget);
  charge::ChargeStream stream(translator, {}, translator.decoder().state_at(design.idle()), std::nullopt, {},
                              nullptr, budget);
  feed_steps(stream, design.modes.front().cycle);
  const Recording cut_off;
  return stream.verdict(&cut_off);
}

}  // namespace

TEST_CASE("a stream says nothing of what comes before its first readout") {
  const std::string no_well = "V2_low; V2_high; ";
  const charge::Verdict before = streamed(no_well + "read; repeat 16 { line; }");
  CHECK(before.faults.empty());
  CHECK(before.delivery.rows == 12);
  CHECK(before.delivery.columns == 8);

  const charge::Verdict after = streamed("read; " + no_well + "repeat 16 { line; }");
  REQUIRE(after.faults.size() == 1);
  CHECK(after.faults.front().kind == charge::FaultKind::no_well);
}

TEST_CASE("what the end of a stream cuts off is not lost") {
  const std::string half = "read; repeat 8 { line; } ";
  const charge::Verdict cut = streamed(half + "shift; repeat 5 { pixel; }");
  CHECK(cut.faults.empty());
  CHECK(cut.delivery.rows >= 4);

  const charge::Verdict overrun = streamed(half + "read;");
  REQUIRE(overrun.faults.size() == 1);
  CHECK(overrun.faults.front().kind == charge::FaultKind::overrun);
  CHECK(overrun.faults.front().rows == 7);
}

}  // namespace phic::test
