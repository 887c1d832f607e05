# From Toshiba's datasheet of the TCD1304DG, revision 1.4. A comment marks whatever is not stated there.
format: 1
sensor: TCD1304
description: Toshiba linear CCD with on-chip drivers and a shutter, 3648 elements

pins:
  M: {role: clock, spellings: φM, description: master clock; four cycles to an element}
  SH: {role: clock, description: shift gate}
  ICG: {role: clock, description: integration clear gate}
  VDD: {role: rail, description: digital supply}
  VAD: {role: rail, optional: true, description: "analogue supply; without a rail, it is taken to be tied to VDD"}
  SS: {role: ground}
  OS: {role: other, description: signal output}

# D0 is on the output as ICG rises, so the clock has only D1 to D15 to bring out as dummies. Then come D16 to
# D28, which are shielded, the transition D29 to D31, the picture, and D32 to D45.
structure:
  rows: {picture: 1}
  columns: {dummy: 15, black_before: 13, buffer_before: 3, picture: 3648, black_after: 14}
  readout: [{SH: high, ICG: low}]
  drain: {SH: high, ICG: high}
  registers:
    - {output: OS, on_chip: {clock: M, cycles: 4, runs: {ICG: high}}}
  inferred: an element is taken to end at a fall of M, as the TCD1254's does

tables:
  Absolute Maximum Ratings:
    clocks and supplies: {rating: [M, SH, ICG, VDD, VAD], against: SS, min: -0.3 V, max: 7 V}
    operating temperature: {temperature: operating, min: -25 °C, max: 60 °C}
    storage temperature: {temperature: storage, min: -40 °C, max: 100 °C}

  Operating conditions:
    supply voltage: {supply: [VDD, VAD], min: 3 V, typ: 4 V, max: 5.5 V}
    # Inferred: the note gives no tolerance. 0.3 V is ours.
    note, VAD equals VDD: {supply: VAD - VDD, min: -0.3 V, typ: 0 V, max: 0.3 V}
    clock high level: {level: [M.high, SH.high, ICG.high], min: 3 V, typ: 4 V, max: 5.5 V}
    note, clock high level against VDD:
      {level: [M.high - VDD, SH.high - VDD, ICG.high - VDD], min: -0.5 V, max: 0 V}
    clock low level: {level: [M.low, SH.low, ICG.low], min: 0 V, typ: 0 V, max: 0.44 V}

  # The data rate is a quarter of the master clock's in every column, so it needs no row of its own.
  Clock characteristics:
    master clock at least 0.8 MHz, data rate 0.2 MHz: {interval: M rises to M rises, max: 1250 ns, rule: frequency}
    master clock at most 4 MHz, data rate 1 MHz:
      {interval: M rises to M rises, min: 250 ns, rule: frequency, when: {VDD: {min: 4 V}}}
    master clock at most 2.4 MHz, data rate 0.6 MHz:
      {interval: M rises to M rises, min: 416.6 ns, rule: frequency, when: {VDD: {under: 4 V}}}
    input capacitance:
      circuit:
        M: {capacitance: 10 pF}
        SH: {capacitance: 600 pF}
        ICG: {capacitance: 250 pF}

  # The datasheet marks no threshold, so these are between the 50 % points.
  Timing requirements:
    t1, ICG pulse delay: {interval: SH falls to ICG rises, min: 1000 ns, typ: 5000 ns}
    t2, pulse timing of ICG and SH: {interval: ICG falls to SH rises, min: 100 ns, typ: 500 ns, max: 1000 ns}
    t3, SH pulse width: {interval: SH rises to SH falls, min: 1000 ns, rule: pulse-width}
    t4, pulse timing of ICG and M: {steady: M stays high while ICG rises, measured_at: 50 %}
    # An interval runs to the next such edge, so t1 and t2 alone would pass edges that are out of order.
    t1 to t3, the SH pulse lies inside the ICG pulse:
      - {steady: SH stays low while ICG falls}
      - {count: SH falls between ICG falls and ICG rises, min: 1}
      - {interval: ICG falls to ICG rises, min: 2100 ns}
    integration time: {interval: SH falls to SH falls, min: 10 us}

  Electronic shutter:
    SH pulses are equally wide: {equal: SH rises to SH falls}
    SH pulses are evenly spaced:
      unchecked: the chart draws them so, but no row says that the last period may not be longer
    light: {unchecked: a design does not describe it (under 1000 times what gives 450 mV in 10 ms)}

  Output:
    DC level: {unchecked: "the sensor sets it (1.5 V to 3.5 V, typ 2.5 V); light drives it down"}
    saturation: {unchecked: "the sensor sets it (min 450 mV, typ 600 mV)"}
    impedance: {unchecked: "a design does not describe the load (typ 0.5 kohm, max 1 kohm)"}
    power: {unchecked: "the sensor draws it (typ 25 mW, max 75 mW)"}

  Power-up:
    # Inferred from the limit on the high level against VDD.
    order: {unchecked: a design does not describe it; do not start the clocks before the supply}
