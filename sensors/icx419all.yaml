# From Sony's datasheet, table by table. A comment marks whatever is not stated there.
format: 1
sensor: ICX419ALL
description: Sony 1/2-inch interlaced CCIR interline CCD, 752 x 582, monochrome

options:
  substrate:
    values: [internal, external]
    description: whether the sensor makes its substrate bias, or the board sets it to the package's code
  reset_gate:
    values: [ac, dc]
    description: 5 V peak to peak through a capacitor, or 0 V to 9 V directly

pins:
  V1: {role: clock, levels: [low, high, read], spellings: Vφ1, description: vertical register transfer clock}
  V2: {role: clock, spellings: Vφ2, description: vertical register transfer clock}
  V3: {role: clock, levels: [low, high, read], spellings: Vφ3, description: vertical register transfer clock}
  V4: {role: clock, spellings: Vφ4, description: vertical register transfer clock}
  H1: {role: clock, spellings: Hφ1, description: horizontal register transfer clock}
  H2: {role: clock, spellings: Hφ2, description: horizontal register transfer clock}
  RG: {role: clock, ac_coupled: {reset_gate: ac}, spellings: φRG, description: reset gate clock}
  SUB: {role: clock, ac_coupled: true, spellings: φSUB, description: substrate clock}
  VDD: {role: rail, description: output circuit supply voltage}
  VL: {role: rail, description: protective transistor bias}
  RD: {role: rail, spellings: VRD, description: reset drain bias}
  VDSUB: {role: rail, optional: {substrate: external}, description: supply of the substrate bias generator}
  GND: {role: ground}
  VOUT: {role: other, description: signal output}

pixel_clock: H1

# The geometry is from Device Structure.
structure:
  # The dummy row is half a cell, so only one field has it.
  rows: {dummy: 1, black_before: 12, picture: 582, black_after: 2}
  columns: {dummy: 22, black_before: 3, picture: 752, black_after: 40}
  vertical: [V1, V2, V3, V4]
  readout: [V3, V1]
  horizontal: {entry: H1, other: H2, last: entry}
  registers: [{output: VOUT}]
  reset: RG
  drain: SUB
  inferred: the electrodes' order is the ICX453's; the rows of V1 and V3, and that H1 is the last, are a guess

tables:
  Features:
    horizontal drive frequency: {unchecked: the datasheet states none; the overlap limit bounds it}

  Absolute Maximum Ratings:
    SUB - GND: {rating: SUB, against: GND, min: -0.3 V, max: 50 V}
    VDD, RD, VDSUB, VOUT - GND: {rating: [VDD, RD, VDSUB, VOUT], against: GND, min: -0.3 V, max: 18 V}
    VDD, RD, VDSUB, VOUT - SUB: {rating: [VDD, RD, VDSUB, VOUT], against: SUB, min: -55 V, max: 10 V}
    V1, V2, V3, V4 - GND: {rating: [V1, V2, V3, V4], against: GND, min: -15 V, max: 20 V}
    V1, V2, V3, V4 - SUB: {rating: [V1, V2, V3, V4], against: SUB, max: 10 V}
    difference between vertical clock pins:
      difference: [V1, V2, V3, V4]
      max: 15 V
      pulse: {max: 27 V, width_under: 10 us, duty_under: 0.1 %}
    difference between horizontal clock pins: {difference: [H1, H2], max: 17 V}
    H1, H2 - V4: {rating: [H1, H2], against: V4, min: -17 V, max: 17 V}
    RG - GND: {rating: RG, against: GND, min: -10 V, max: 15 V}
    RG - SUB: {rating: RG, against: SUB, min: -55 V, max: 10 V}
    VL - SUB: {rating: VL, against: SUB, min: -65 V, max: 0.3 V}
    pins other than GND and SUB - VL:
      {rating: [V1, V2, V3, V4, H1, H2, RG, VDD, RD, VDSUB, VOUT], against: VL, min: -0.3 V, max: 30 V}
    storage temperature: {temperature: storage, min: -30 °C, max: 80 °C}
    operating temperature: {temperature: operating, min: -10 °C, max: 60 °C}

  # The rows that the datasheet's two tables share.
  Bias Conditions 1 and 2:
    output circuit supply voltage: {supply: VDD, min: 14.55 V, typ: 15 V, max: 15.45 V}
    reset drain voltage:
      - {supply: RD, min: 14.55 V, typ: 15 V, max: 15.45 V}
      - {supply: RD - VDD, typ: 0 V}
      - {unchecked: "no tolerance is stated for VRD = VDD, so each is held to its own range"}
    notes 1 and 3, VL is the vertical clocks' low level:
      - {supply: VL, min: -9.6 V, typ: -9 V, max: -8.5 V}
      - {supply: VL - (V3.low + V4.low)/2, typ: 0 V, subject: VL less VVL}
      - {unchecked: "no tolerance is stated for the match, so VL is held to the range of VVL"}

  Bias Conditions 1 (internal substrate bias):
    when: {substrate: internal}
    substrate bias circuit supply voltage (to ground it, say `substrate = external`):
      {supply: VDSUB, min: 14.55 V, typ: 15 V, max: 15.45 V}
    note 2, substrate clock: {unchecked: a design does not say whether the board puts a DC bias on SUB}

  Bias Conditions 2 (external substrate bias):
    when: {substrate: external}
    note 4, VDSUB is grounded or open: {supply: VDSUB, min: 0 V, max: 0 V}
    substrate voltage adjustment range: {supply: SUB.bias, min: 6 V, max: 14 V}
    substrate voltage adjustment precision:
      code: SUB
      values:
        {E: 6 V, f: 6.5 V, G: 7 V, h: 7.5 V, J: 8 V, K: 8.5 V, L: 9 V, m: 9.5 V, N: 10 V,
         P: 10.5 V, Q: 11 V, R: 11.5 V, S: 12 V, T: 12.5 V, U: 13 V, V: 13.5 V, W: 14 V}
      precision: ±3 %

  DC Characteristics:
    output circuit supply current: {unchecked: "the sensor draws it (typ 5 mA, max 10 mA)"}

  Clock Voltage Conditions:
    readout clock voltage VVT: {level: [V1.read, V3.read], min: 14.55 V, typ: 15 V, max: 15.45 V}
    vertical transfer clock VVH1, VVH2: {level: [V1.high, V2.high], min: -0.05 V, typ: 0 V, max: 0.05 V}
    vertical transfer clock VVH3, VVH4: {level: [V3.high, V4.high], min: -0.2 V, typ: 0 V, max: 0.05 V}
    vertical transfer clock VVL1, VVL2, VVL3, VVL4:
      {level: [V1.low, V2.low, V3.low, V4.low], min: -9.6 V, typ: -9 V, max: -8.5 V}
    vertical transfer clock VφV: {amplitude: [V1, V2, V3, V4], min: 8.3 V, typ: 9 V, max: 9.65 V}
    vertical transfer clock |VVH1 - VVH2|: {level: abs(V1.high - V2.high), max: 0.1 V}
    vertical transfer clock VVH3 - VVH: {level: V3.high - (V1.high + V2.high)/2, min: -0.25 V, max: 0.1 V}
    vertical transfer clock VVH4 - VVH: {level: V4.high - (V1.high + V2.high)/2, min: -0.25 V, max: 0.1 V}
    high-level coupling VVHH: {coupling: [V1, V2, V3, V4], at: high, above: 0.5 V}
    high-level coupling VVHL: {coupling: [V1, V2, V3, V4], at: high, below: 0.5 V}
    low-level coupling VVLH: {coupling: [V1, V2, V3, V4], at: low, above: 0.5 V}
    low-level coupling VVLL: {coupling: [V1, V2, V3, V4], at: low, below: 0.5 V}
    horizontal transfer clock VφH: {amplitude: [H1, H2], min: 4.75 V, typ: 5 V, max: 5.25 V}
    horizontal transfer clock VHL: {level: [H1.low, H2.low], min: -0.05 V, typ: 0 V, max: 0.05 V}
    reset gate clock VRGL:
      {unchecked: a design does not say whether the board puts a DC bias on RG, when: {reset_gate: ac}}
    reset gate clock VφRG (a 9 V drive needs `reset_gate = dc`):
      {amplitude: RG, min: 4.5 V, typ: 5 V, max: 5.5 V, when: {reset_gate: ac}}
    note 1, reset gate clock VRGL: {level: RG.low, min: -0.2 V, typ: 0 V, max: 0.2 V, when: {reset_gate: dc}}
    note 1, reset gate clock VφRG: {amplitude: RG, min: 8.5 V, typ: 9 V, max: 9.5 V, when: {reset_gate: dc}}
    reset gate clock VRGLH - VRGLL: {coupling: RG, at: low, ripple: 0.8 V}
    substrate clock VφSUB: {amplitude: SUB, min: 23 V, typ: 24 V, max: 25 V}

  Clock Switching Characteristics:
    readout clock:
      {switching: [V1, V3], at: read, twh: {min: 2.3 us, typ: 2.5 us}, tr: {typ: 0.5 us}, tf: {typ: 0.5 us}}
    # Stated for the CXD1267AN, and applied to every driver.
    vertical transfer clock: {switching: [V1, V2, V3, V4], tf: {min: 15 ns, max: 250 ns}}
    horizontal transfer clock:
      switching: [H1, H2]
      twh: {typ: 20 ns}
      twl: {typ: 20 ns}
      tr: {typ: 15 ns, max: 19 ns}
      tf: {typ: 15 ns, max: 19 ns}
      tf_below_tr: 2 ns
    horizontal transfer clock during parallel-serial conversion:
      unchecked: typical values only (H1 high and H2 low for 5.38 us, with edges of 10 ns), for one pulse in a line
    reset gate clock:
      {switching: RG, twh: {min: 11 ns, typ: 13 ns}, twl: {typ: 51 ns}, tr: {typ: 3 ns}, tf: {typ: 3 ns}}
    substrate clock: {switching: SUB, twh: {min: 1.5 us, typ: 1.8 us}, tr: {max: 0.5 us}, tf: {max: 0.5 us}}
    horizontal transfer clock overlap: {overlap: [H1, H2], min: 16 ns, typ: 20 ns}

  # How the parts are joined is inferred from their symbols.
  Clock Equivalent Circuit Constants:
    vertical transfer clocks:
      circuit:
        V1: {resistance: 75 ohm, capacitance: 3300 pF}
        V2: {resistance: 82 ohm, capacitance: 3300 pF}
        V3: {resistance: 75 ohm, capacitance: 3300 pF}
        V4: {resistance: 82 ohm, capacitance: 3300 pF}
      between: {V1 and V2: 820 pF, V3 and V4: 820 pF, V2 and V3: 330 pF, V4 and V1: 330 pF}
      ground_resistance: 68 ohm
    horizontal transfer clocks:
      circuit:
        H1: {capacitance: 120 pF}
        H2: {capacitance: 91 pF}
      between: {H1 and H2: 47 pF}
    reset gate clock:
      circuit:
        RG: {capacitance: 11 pF}
    substrate clock:
      circuit:
        SUB: {capacitance: 680 pF}
