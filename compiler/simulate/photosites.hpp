#pragma once

#include <vector>

#include "compiler/simulate/raster.hpp"
#include "compiler/simulate/vertical_register.hpp"

namespace phic::simulate {

// The rows that see light, and the electrodes that take their charge. A buffer row sees what the nearest row
// of the picture does.
class Photosites {
 public:
  Photosites(const charge::SensorGraph& graph, const Raster& charge, Budget& budget);

  Packet row(std::int64_t row, std::size_t readout) const;
  // Puts the rows that a read gate empties under its electrode.
  void read(const charge::SensorGraph::ReadGate& gate, std::size_t readout, VerticalRegister& into) const;
  // Whether those rows of that readout still lie there.
  bool has_not_moved(const charge::SensorGraph::ReadGate& gate, std::size_t readout,
                     const VerticalRegister& vertical) const;
  // With no photodiodes: puts each row into the well of its cell.
  void expose(PinMask high, std::size_t readout, VerticalRegister& into) const;
  // With no photodiodes: whether every section that sees light has a well, and its drain shut.
  bool can_gather(PinMask high) const;
  bool is_drained(PinMask high) const { return (high & graph_.lit_drains) != 0; }
  // The pins of those sections.
  PinMask pins() const { return pins_; }

 private:
  struct Site {
    std::int64_t row = 0;      // of the picture
    std::int64_t in_cell = 0;  // which row of its cell
    const charge::SensorGraph::Section* section = nullptr;
    std::int64_t first = 0;  // electrode of its cell

    // Of the electrodes on these pins, the farthest from the first end; or else the farthest of all.
    std::int64_t electrode(PinMask pins) const;
  };

  const charge::SensorGraph& graph_;
  const Raster& charge_;
  Budget& budget_;
  std::vector<Site> sites_;
  PinMask pins_ = 0;
};

}  // namespace phic::simulate
