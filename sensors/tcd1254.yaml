# From Toshiba's datasheet of the TCD1254GFG, revision 1.3. A comment marks whatever is not stated there.
format: 1
sensor: TCD1254
description: Toshiba linear CCD with on-chip drivers and a shutter, 2500 elements

pins:
  M: {role: clock, spellings: φM, description: master clock; two cycles to an element}
  SH: {role: clock, description: shift gate}
  ICG: {role: clock, description: integration clear gate}
  VDD: {role: rail, description: digital supply}
  VAD: {role: rail, optional: true, description: "analogue supply; without a rail, it is taken to be tied to VDD"}
  SS: {role: ground}
  OS: {role: other, description: signal output}

# D0 is on the output as ICG rises, so the clock has only D1 to D15 to bring out as dummies. Then come D16 to
# D28, which are shielded, the transition D29 to D31, the picture, and D32 to D46.
structure:
  rows: {picture: 1}
  columns: {dummy: 15, black_before: 13, buffer_before: 3, picture: 2500, black_after: 15}
  readout: [{SH: high, ICG: low}]
  drain: {SH: high, ICG: high}
  registers:
    - {output: OS, on_chip: {clock: M, cycles: 2, runs: {ICG: high}}}

tables:
  Absolute Maximum Ratings:
    clocks and supplies: {rating: [M, SH, ICG, VDD, VAD], against: SS, min: -0.3 V, max: 7 V}
    operating temperature: {temperature: operating, min: -25 °C, max: 60 °C}
    storage temperature: {temperature: storage, min: -40 °C, max: 85 °C}

  Operating conditions:
    supply voltage: {supply: [VDD, VAD], min: 3 V, typ: 4 V, max: 5 V}
    # Inferred: the note gives no tolerance. 0.3 V is ours.
    note, VAD equals VDD: {supply: VAD - VDD, min: -0.3 V, typ: 0 V, max: 0.3 V}
    clock high level: {level: [M.high, SH.high, ICG.high], min: 3 V, typ: 4 V, max: 5 V}
    note, clock high level against VDD:
      {level: [M.high - VDD, SH.high - VDD, ICG.high - VDD], min: -0.5 V, max: 0 V}
    clock low level: {level: [M.low, SH.low, ICG.low], min: 0 V, typ: 0 V, max: 0.44 V}

  # The data rate is half of the master clock's in every column, so it needs no row of its own.
  Clock characteristics:
    master clock 0.4 to 4 MHz, data rate 0.2 to 2 MHz:
      {interval: M rises to M rises, min: 250 ns, typ: 500 ns, max: 2500 ns, rule: frequency}
    input capacitance:
      circuit:
        M: {capacitance: 10 pF}
        SH: {capacitance: 200 pF}
        ICG: {capacitance: 50 pF}

  # The thresholds are where the figure draws its arrows. Inferred: t1 starts where t3 ends.
  Timing requirements:
    t1, ICG pulse delay: {interval: SH falls at start to ICG rises at end, min: 1000 ns, typ: 5000 ns}
    t2, pulse timing of ICG and SH:
      {interval: ICG falls at start to SH rises at start, min: 100 ns, typ: 500 ns, max: 1000 ns}
    t3, SH pulse width: {interval: SH rises at start to SH falls at start, min: 1000 ns, rule: pulse-width}
    t4, pulse timing of ICG and M: {steady: M stays high while ICG rises, measured_at: 50 %}
    # An interval runs to the next such edge, so t1 and t2 alone would pass edges that are out of order.
    t1 to t3, the SH pulse lies inside the ICG pulse:
      - {steady: SH stays low while ICG switches}
      - {interval: ICG falls at start to ICG rises at end, min: 2100 ns}
    integration time: {interval: SH falls to SH falls, min: 10 us}

  Electronic shutter:
    SH pulses are equally wide: {equal: SH rises to SH falls}
    SH pulses are evenly spaced, but for the exposure: {equal: SH falls to SH falls, unless: ICG falls}
    light: {unchecked: a design does not describe it (under 1000 times what gives 0.7 V in 10 ms)}

  Output:
    DC level: {unchecked: "the sensor sets it (1.5 V to 3 V, typ 2.3 V); light drives it down"}
    saturation: {unchecked: "the sensor sets it (min 0.7 V, typ 1 V)"}
    impedance: {unchecked: "a design does not describe the load (typ 0.5 kohm, max 1 kohm)"}
    power: {unchecked: "the sensor draws it (typ 24 mW, max 60 mW)"}

  Power-up:
    first readouts: {unchecked: a design does not say which readouts are kept; throw away the first 10}
