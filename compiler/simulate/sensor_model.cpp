#include "compiler/simulate/sensor_model.hpp"

#include <algorithm>
#include <utility>

namespace phic::simulate {
namespace {

// Rests that differ by less than this share are taken to be equal, since their times are rounded.
constexpr double rest_precision = 1e-7;

}  // namespace

SensorModel::SensorModel(const charge::SensorGraph& graph, const Raster& charge, Levels levels,
                         Budget& budget)
    : graph_(graph),
      photosites_(graph, charge, budget),
      levels_(levels),
      high_(graph.high(levels)),
      switching_(graph.vertical | graph.drain.pins),
      vertical_(graph, budget),
      open_gates_(graph.reading(levels)) {
  for (std::size_t index = 0; index < graph.registers.size(); ++index) {
    under_gates_.emplace_back(graph.registers[index].gates.size());
    horizontal_.emplace_back(graph, index, levels, budget);
  }
}

bool SensorModel::empty() const {
  return vertical_.empty() && std::ranges::all_of(horizontal_, &HorizontalRegister::idle) &&
         std::ranges::all_of(
             under_gates_, [](const auto& packets) { return std::ranges::all_of(packets, &Packet::empty); });
}

// Of what happens at one instant, a row has dropped in before its register moves, and the register has moved
// before the next row touches it.
void SensorModel::drive(Levels levels) {
  const Levels before = std::exchange(levels_, levels);
  const PinMask was_high = std::exchange(high_, graph_.high(levels));
  take_samples(before);
  const bool switches = (before.differences(levels) & switching_) != 0;
  if (switches) {
    if (graph_.read_gates.empty()) {
      end_rest(was_high);
    } else {
      follow_read_gates(was_high);
    }
    if (vertical_.settle(high_)) ++transfers_;
    for (std::size_t index = 0; index < horizontal_.size() && !graph_.sections.empty(); ++index) {
      if ((high_ & exit_of(graph_.registers[index])) == 0) horizontal_[index].end_entry();
    }
  }
  for (HorizontalRegister& each : horizontal_) {
    const bool matters = !each.idle() || (counts_clocks_ && !empty());
    if (each.drive(levels, high_) && matters) ++transfers_;
  }
  for (std::size_t index = 0; index < horizontal_.size(); ++index) {
    if (switches || graph_.registers[index].fed_by) feed_register(index);
  }
}

void SensorModel::take_samples(Levels before) {
  for (const Sample::Kind kind : {Sample::Kind::video, Sample::Kind::reset}) {
    for (const charge::SensorGraph::Strobe& strobe : graph_.strobes) {
      const bool was_low = before[strobe.pin] == 0;
      if (strobe.kind != kind || was_low == (levels_[strobe.pin] == 0) || was_low != strobe.rises) continue;
      for (HorizontalRegister& each : horizontal_) {
        if (kind == Sample::Kind::video && each.is_valid()) each.output.sample_video();
        if (kind == Sample::Kind::reset) each.output.sample_reset();
      }
    }
  }
}

bool SensorModel::is_lit() const {
  return light_ == Light::on || (light_ == Light::drifting && readouts_ == 0);
}

bool SensorModel::begin_readout() {
  if (!is_lit()) return false;
  was_empty_at_readout_ = empty();
  rows_read_ = 0;
  ++readouts_;
  ++transfers_;
  return true;
}

void SensorModel::end_rest(PinMask was_high) {
  if (((was_high ^ high_) & resting_pins()) == 0) return;
  const double rest = std::exchange(rest_, 0);
  if (!photosites_.can_gather(was_high) || photosites_.is_drained(high_) || rest > idle_rest_) return;
  if (light_ == Light::off) longest_rest_ = std::max(longest_rest_, rest);
  if (rest < longest_rest_ * (1 - rest_precision) || !begin_readout()) return;
  photosites_.expose(was_high, readouts_ - 1, vertical_);
  vertical_.settle(was_high);
}

void SensorModel::follow_read_gates(PinMask was_high) {
  const unsigned was_open = std::exchange(open_gates_, graph_.reading(levels_));
  const unsigned read = was_open & ~open_gates_ & ~drained_gates_;
  drained_gates_ = graph_.drain.holds(levels_) ? open_gates_ : drained_gates_ & open_gates_;
  if (graph_.sections.empty()) {
    // The one row drops into the register for as long as the gate is open.
    HorizontalRegister& line = horizontal_.front();
    if (read != 0 && line.is_entering()) {
      line.end_entry();
      ++readouts_;
    }
    if (drained_gates_ != 0) line.cancel_entry();
    return;
  }
  for (std::size_t gate = 0; gate < graph_.read_gates.size(); ++gate) {
    if ((read >> gate & 1U) != 0) read_photodiodes(graph_.read_gates[gate]);
  }
  if (read != 0) vertical_.settle(was_high);
}

// Pulses with no shift between them share one exposure's charge.
void SensorModel::read_photodiodes(const charge::SensorGraph::ReadGate& gate) {
  const unsigned row = 1U << gate.row;
  const bool is_again = (rows_read_ & row) != 0;
  if (is_again && photosites_.has_not_moved(gate, readouts_ - 1, vertical_)) return;
  if ((is_again || rows_read_ == 0) && !begin_readout()) return;
  rows_read_ |= row;
  photosites_.read(gate, readouts_ - 1, vertical_);
}

PinMask SensorModel::exit_of(const charge::SensorGraph::Register& pins) const {
  if (!pins.gates.empty()) return pins.gates.back();
  return pins.at_last_end ? graph_.sections.back().cell.back() : graph_.sections.front().cell.front();
}

Packet SensorModel::take_from_source(const charge::SensorGraph::Register& pins) {
  if (!pins.gates.empty() && (high_ & pins.gates.front()) == 0) return {};
  if (pins.fed_by) {
    HorizontalRegister& source = horizontal_[*pins.fed_by];
    return source.holds_row(high_) ? Packet{} : source.take_row();
  }
  // With two phases, the last electrode holds its charge back from a gate until it falls.
  if (graph_.is_two_phase() && !pins.gates.empty() && (high_ & graph_.sections.front().cell.front()) != 0)
    return {};
  Packet row = vertical_.take(pins.at_last_end);
  if (!row.empty() || vertical_.empty()) rows_read_ = 0;
  if (!row.empty()) rows_out_ += row.rows;
  return row;
}

void SensorModel::feed_register(std::size_t index) {
  const charge::SensorGraph::Register& pins = graph_.registers[index];
  HorizontalRegister& target = horizontal_[index];
  if (graph_.sections.empty()) {
    if (open_gates_ == 0 || drained_gates_ != 0 || target.is_entering() || !is_lit()) return;
    was_empty_at_readout_ = empty();
    Packet row = photosites_.row(0, readouts_);
    // Pulses with no pixel clock between them share one exposure's charge.
    if (transfers_ == transfers_at_read_ && !pins.cell.empty()) std::ranges::fill(row.pixels, 0.0F);
    target.begin_entry(std::move(row));
    transfers_at_read_ = ++transfers_;
    return;
  }
  Packet moving = take_from_source(pins);
  for (std::size_t gate = 0; gate < pins.gates.size(); ++gate) {
    Packet& packet = under_gates_[index][gate];
    if (!moving.empty()) packet.add(std::exchange(moving, {}));
    if (packet.empty()) continue;
    const bool flows_on = gate + 1 == pins.gates.size() || (high_ & pins.gates[gate + 1]) != 0;
    if (flows_on) moving = std::exchange(packet, {});
    if ((high_ & pins.gates[gate]) == 0) packet = {};
  }
  // A row that is dropping in from the last electrode is still within reach of that one's drains.
  const charge::SensorGraph::Section& end =
      pins.at_last_end ? graph_.sections.back() : graph_.sections.front();
  const PinMask dump = !pins.at_last_end && end.dump_electrode == 0 ? end.dump : 0;
  if (pins.gates.empty() && (high_ & (end.drain | dump)) != 0) target.cancel_entry();
  if (moving.empty()) return;
  ++transfers_;
  // By now the grabber is on the next field, and does not expect this row.
  if (!pins.fed_by && moving.origin.readout + 1 != readouts_) moving.origin = {readouts_ - 1, -1};
  target.begin_entry(std::move(moving));
  if ((high_ & exit_of(pins)) == 0) target.end_entry();
}

}  // namespace phic::simulate
