#pragma once

#include "compiler/charge/flow.hpp"
#include "compiler/charge/translator.hpp"

namespace phic::charge {

// What other modes do between two cycles, on a sensor with no photodiodes.
struct OtherModes {
  bool expose = false;
  bool flush = false;
};

// Follows the charge through a waveform that comes piece by piece: single steps, shared nodes or whole
// cycles. The sensor counts as empty until the first readout, so nothing before that is a fault. Throws
// OverBudget.
class ChargeStream {
 public:
  // The translator is bound already, with the same `sweep`. `rest` is as for Translator::translate_after.
  ChargeStream(Translator& translator, const Claim& claim, ClockState start, std::optional<Ticks> rest,
               Pauses pauses, Sweep* sweep, Budget& budget);

  // The node must outlive the stream.
  void play(const Node* node);
  Verdict play_once(const Node* node, const Recording& recording);
  // Plays the node until it leaves everything as it found it, and so shows all that it ever does.
  void play_for_ever(const Node* cycle, OtherModes others);

  // After play() alone, the waveform is `cut_off`: what has not yet come out is not held to be lost.
  Verdict verdict(const Recording* cut_off = nullptr) const {
    return ledger_.verdict(cut_off, static_cast<Ticks>(now_.tick));
  }
  Levels levels() const { return clocks_.pins.commanded; }

 private:
  void skip_alike_cycles(const Node* cycle);

  Translator& translator_;
  Sweep* sweep_;
  Budget& budget_;
  Ledger ledger_;
  Flow flow_;
  ClockState clocks_;
  std::optional<Ticks> rest_;
  Moment now_;
};

}  // namespace phic::charge
