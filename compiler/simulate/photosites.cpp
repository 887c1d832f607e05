#include "compiler/simulate/photosites.hpp"

#include <algorithm>

namespace phic::simulate {

Photosites::Photosites(const charge::SensorGraph& graph, const Raster& charge, Budget& budget)
    : graph_(graph), charge_(charge), budget_(budget) {
  const Structure::Extent& rows = graph.structure->rows;
  std::int64_t row = -rows.lead();
  for (const charge::SensorGraph::Section& section : graph.sections) {
    if (section.store) continue;
    pins_ |= section.pins | section.drain;
    for (std::int64_t first = section.first; first < section.end(); first += section.phases()) {
      for (std::int64_t in_cell = 0; in_cell < graph.structure->rows_per_cell(); ++in_cell, ++row) {
        if (row >= -rows.buffer_before && row < rows.picture + rows.buffer_after)
          sites_.push_back({row, in_cell, &section, first});
      }
    }
  }
}

std::int64_t Photosites::Site::electrode(PinMask pins) const {
  for (std::int64_t phase = section->phases() - 1; phase >= 0; --phase) {
    if ((section->cell[static_cast<std::size_t>(phase)] & pins) != 0) return first + phase;
  }
  return first + section->phases() - 1;
}

Packet Photosites::row(std::int64_t row, std::size_t readout) const {
  budget_.spend(charge_.width);
  const auto first =
      charge_.bytes.begin() + std::clamp<std::int64_t>(row, 0, charge_.height - 1) * charge_.width;
  return {{first, first + charge_.width}, {readout, row}};
}

void Photosites::read(const charge::SensorGraph::ReadGate& gate, std::size_t readout,
                      VerticalRegister& into) const {
  for (const Site& site : sites_) {
    if (site.in_cell == gate.row) into.put(site.electrode(gate.landing), row(site.row, readout));
  }
}

// The last row tells, since no other can have taken its place.
bool Photosites::has_not_moved(const charge::SensorGraph::ReadGate& gate, std::size_t readout,
                               const VerticalRegister& vertical) const {
  const auto last = std::find_if(sites_.rbegin(), sites_.rend(),
                                 [&](const Site& each) { return each.in_cell == gate.row; });
  if (last == sites_.rend()) return true;
  const Packet* packet = vertical.under(last->electrode(gate.landing));
  return packet != nullptr && packet->origin >= Packet::Origin{readout, last->row};
}

void Photosites::expose(PinMask high, std::size_t readout, VerticalRegister& into) const {
  for (const Site& site : sites_) into.put(site.electrode(high), row(site.row, readout));
}

bool Photosites::can_gather(PinMask high) const {
  return !is_drained(high) &&
         std::ranges::all_of(graph_.sections, [&](const charge::SensorGraph::Section& each) {
           return each.store || graph_.is_two_phase() || (high & each.pins) != 0;
         });
}

}  // namespace phic::simulate
