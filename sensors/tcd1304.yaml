# The timing and the loads are from the timing page of Toshiba's datasheet, and the timing agrees with
# https://tcd1304.wordpress.com/timing-requirements/. The rest of the datasheet was not at hand, so the
# voltages are not confirmed and the ratings are missing.
format: 1
sensor: TCD1304
description: Toshiba linear CCD, 3648 elements between 32 leading and 14 trailing ones

pins:
  M: {role: clock, spellings: φM, description: master clock; four cycles to an element}
  SH: {role: clock, description: shift gate}
  ICG: {role: clock, description: integration clear gate}
  VDD: {role: rail, description: digital supply}
  VAD: {role: rail, optional: true, description: analogue supply}
  SS: {role: ground}
  OS: {role: other, description: signal output}

tables:
  Absolute Maximum Ratings:
    every row: {unchecked: phic does not have these figures; see the datasheet}

  Operating conditions (not confirmed):
    supply voltage: {supply: [VDD, VAD], min: 3 V, max: 5.5 V}
    clock high level: {level: [M.high, SH.high, ICG.high], min: 3 V, max: 5.5 V}
    clock low level: {unchecked: phic does not have this figure; see the datasheet}

  Timing requirements:
    master clock, 0.8 to 4 MHz: {interval: M rises to M rises, min: 250 ns, max: 1250 ns, rule: frequency}
    t1, ICG pulse delay: {interval: SH falls to ICG rises, min: 1000 ns}
    t2, pulse timing of ICG and SH: {interval: ICG falls to SH rises, min: 100 ns, max: 1000 ns}
    t3, SH pulse width: {interval: SH rises to SH falls, min: 1000 ns, rule: pulse-width}
    t4, pulse timing of ICG and M: {steady: M stays high while ICG rises}
    # An interval runs to the next such edge, so t1 and t2 alone would pass edges that are out of order.
    t1 to t3, the SH pulse lies inside the ICG pulse:
      - {steady: SH stays low while ICG switches}
      - {interval: ICG falls to ICG rises, min: 2100 ns}
    integration time: {interval: SH falls to SH falls, min: 10 us}
    readout of 3694 elements:
      unchecked: "a design does not say which pulses of ICG are flushes; for its readout, require 14776 rises of M between two of ICG"

  Input capacitance:
    clock inputs:
      circuit:
        M: {capacitance: 10 pF}
        SH: {capacitance: 600 pF}
        ICG: {capacitance: 250 pF}
