# From Sony's datasheet, table by table. A comment marks whatever is not stated there.
format: 1
sensor: ICX413AQ
description: Sony APS-size frame-readout interline CCD, 3040 x 2024, Bayer colour

pins:
  V1: {role: clock, levels: [low, high, read], spellings: Vφ1, description: vertical register transfer clock}
  V2: {role: clock, spellings: Vφ2, description: vertical register transfer clock}
  V3: {role: clock, levels: [low, high, read], spellings: Vφ3, description: vertical register transfer clock}
  V4: {role: clock, spellings: Vφ4, description: vertical register transfer clock}
  H1A: {role: clock, spellings: Hφ1A, description: horizontal register transfer clock}
  H1B: {role: clock, spellings: Hφ1B, description: horizontal register transfer clock}
  H1C: {role: clock, spellings: Hφ1C, description: horizontal register transfer clock}
  H2A: {role: clock, spellings: Hφ2A, description: horizontal register transfer clock}
  H2B: {role: clock, spellings: Hφ2B, description: horizontal register transfer clock}
  H2C: {role: clock, spellings: Hφ2C, description: horizontal register transfer clock}
  LH: {role: clock, spellings: LHφ, description: horizontal register final stage transfer clock}
  RG: {role: clock, ac_coupled: true, spellings: φRG, description: reset gate clock}
  SUB: {role: clock, ac_coupled: true, spellings: [φSUB, VSUB], description: substrate bias and clock}
  VDD: {role: rail, description: supply voltage}
  VL: {role: rail, description: protective transistor bias}
  GND: {role: ground}
  VOUT: {role: other, description: signal output}
  VSS: {role: other, description: output amplifier source}

pixel_clock: H1A

# The geometry is from Device Structure.
structure:
  # The dummy row is half a cell, so only one field has it.
  rows: {dummy: 1, black_before: 4, picture: 2024, black_after: 2}
  columns: {dummy: 31, black_before: 20, picture: 3040, black_after: 50}
  mosaic: [GB, RG]
  vertical: [V1, V2, V3, V4]
  readout: [V3, V1]
  horizontal: {entry: [H1A, H1B, H1C], other: [H2A, H2B, H2C, LH], last: other}
  registers: [{output: VOUT}]
  reset: RG
  drain: SUB
  inferred: the electrodes' order is the ICX453's; the rows of V1 and V3 and the mosaic's first colour are a guess

tables:
  Features:
    horizontal drive frequency: {frequency: H1A, max: 25 MHz}

  Absolute Maximum Ratings:
    VDD, VOUT, RG - SUB: {rating: [VDD, VOUT, RG], against: SUB, min: -40 V, max: 10 V}
    V1, V3 - SUB: {rating: [V1, V3], against: SUB, min: -50 V, max: 15 V}
    V2, V4, VL - SUB: {rating: [V2, V4, VL], against: SUB, min: -50 V, max: 0.3 V}
    LH, H1, H2, GND - SUB:
      {rating: [LH, H1A, H1B, H1C, H2A, H2B, H2C, GND], against: SUB, min: -40 V, max: 0.3 V}
    VDD, VOUT, RG - GND: {rating: [VDD, VOUT, RG], against: GND, min: -0.3 V, max: 18 V}
    V1, V2, V3, V4 - GND: {rating: [V1, V2, V3, V4], against: GND, min: -10 V, max: 18 V}
    LH, H1, H2 - GND: {rating: [LH, H1A, H1B, H1C, H2A, H2B, H2C], against: GND, min: -10 V, max: 7 V}
    V1, V3 - VL: {rating: [V1, V3], against: VL, min: -0.3 V, max: 28 V}
    V2, V4, LH, H1, H2, GND - VL:
      {rating: [V2, V4, LH, H1A, H1B, H1C, H2A, H2B, H2C, GND], against: VL, min: -0.3 V, max: 15 V}
    difference between vertical clock pins:
      difference: [V1, V2, V3, V4]
      max: 15 V
      pulse: {max: 24 V, width_under: 10 us, duty_under: 0.1 %}
    H1 - H2:
      - {rating: H1A, against: H2A, min: -7 V, max: 7 V}
      - {rating: H1B, against: H2B, min: -7 V, max: 7 V}
      - {rating: H1C, against: H2C, min: -7 V, max: 7 V}
    H1, H2 - V4: {rating: [H1A, H1B, H1C, H2A, H2B, H2C], against: V4, min: -17 V, max: 17 V}
    storage temperature: {temperature: storage, min: -30 °C, max: 80 °C}
    guaranteed temperature of performance: {temperature: performance, min: -10 °C, max: 60 °C}
    operating temperature: {temperature: operating, min: -10 °C, max: 75 °C}

  Bias Conditions:
    supply voltage: {supply: VDD, min: 14.55 V, typ: 15 V, max: 15.45 V}
    output amplifier source: {unchecked: a design does not describe the 750 to 900 ohm from VSS to ground}
    substrate voltage adjustment range: {supply: SUB.bias, min: 8 V, max: 15 V}
    note 1, VL is the vertical clocks' low level:
      - {supply: VL, min: -8.5 V, typ: -8 V, max: -7.5 V}
      - {supply: VL - (V3.low + V4.low)/2, typ: 0 V, subject: VL less VVL}
      - {unchecked: "no tolerance is stated for the match, so VL is held to the range of VVL"}
    note 2, reset gate clock: {unchecked: a design does not say whether the board puts a DC bias on RG}

  DC Characteristics:
    supply current: {unchecked: the sensor draws it (typ 7 mA)}

  Clock Voltage Conditions:
    readout clock voltage VVT: {level: [V1.read, V3.read], min: 14.55 V, typ: 15 V, max: 15.45 V}
    vertical transfer clock VVH1, VVH2: {level: [V1.high, V2.high], min: -0.05 V, typ: 0 V, max: 0.05 V}
    vertical transfer clock VVH3, VVH4: {level: [V3.high, V4.high], min: -0.2 V, typ: 0 V, max: 0.05 V}
    vertical transfer clock VVL1, VVL2, VVL3, VVL4:
      {level: [V1.low, V2.low, V3.low, V4.low], min: -8.5 V, typ: -8 V, max: -7.5 V}
    vertical transfer clock VφV: {amplitude: [V1, V2, V3, V4], typ: 8 V}
    vertical transfer clock VVH3 - VVH: {level: V3.high - (V1.high + V2.high)/2, min: -0.25 V, max: 0.1 V}
    vertical transfer clock VVH4 - VVH: {level: V4.high - (V1.high + V2.high)/2, min: -0.25 V, max: 0.1 V}
    high-level coupling VVHH: {coupling: [V1, V2, V3, V4], at: high, above: 0.5 V}
    high-level coupling VVHL: {coupling: [V1, V2, V3, V4], at: high, below: 0.5 V}
    low-level coupling VVLH: {coupling: [V1, V2, V3, V4], at: low, above: 0.5 V}
    low-level coupling VVLL: {coupling: [V1, V2, V3, V4], at: low, below: 0.5 V}
    horizontal transfer clock VφH: {amplitude: [H1A, H1B, H1C, H2A, H2B, H2C], min: 5.75 V, typ: 6 V, max: 7 V}
    horizontal transfer clock VHL:
      {level: [H1A.low, H1B.low, H1C.low, H2A.low, H2B.low, H2C.low], min: -0.05 V, typ: 0 V, max: 0.05 V}
    cross-point voltage VCR:
      - {cross_point: [H1A, H2A], typ: 3 V}
      - {cross_point: [H1B, H2B], typ: 3 V}
      - {cross_point: [H1C, H2C], typ: 3 V}
    horizontal final stage transfer clock VLHH: {level: LH.high, min: 5.75 V, typ: 6 V, max: 7 V}
    horizontal final stage transfer clock VLHL: {level: LH.low, min: -0.05 V, typ: 0 V, max: 0.05 V}
    reset gate clock VφRG: {amplitude: RG, min: 4.75 V, typ: 5 V, max: 5.25 V}
    reset gate clock VRGLH - VRGLL: {coupling: RG, at: low, ripple: 0.4 V}
    reset gate clock VRGL - VRGLm: {coupling: RG, at: low, overshoot: 0.5 V}
    substrate clock VφSUB: {amplitude: SUB, min: 22 V, typ: 23 V, max: 24 V}

  # The datasheet gives typical values only.
  Clock Switching Characteristics (25 MHz):
    readout clock: {switching: [V1, V3], at: read, twh: {typ: 7.5 us}, tr: {typ: 1.5 us}, tf: {typ: 1.5 us}}
    # Stated for the CXD1268M.
    vertical transfer clock: {switching: [V1, V2, V3, V4], tr: {typ: 2 us}, tf: {typ: 2 us}}
    horizontal transfer clock:
      switching: [H1A, H1B, H1C, H2A, H2B, H2C]
      twh: {typ: 15 ns}
      twl: {typ: 15 ns}
      tr: {typ: 5 ns}
      tf: {typ: 5 ns}
    horizontal final stage transfer clock:
      {switching: LH, twh: {typ: 17 ns}, twl: {typ: 17 ns}, tr: {typ: 3 ns}, tf: {typ: 3 ns}}
    # The datasheet gives no tolerance: 1 ns is our figure.
    note 1, LH in phase with H2 (the 1 ns is phic's figure):
      - {phase_match: [LH, H2A], within: ±1 ns}
      - {phase_match: [LH, H2B], within: ±1 ns}
      - {phase_match: [LH, H2C], within: ±1 ns}
    reset gate clock: {switching: RG, twh: {typ: 7 ns}, tr: {typ: 2 ns}, tf: {typ: 2 ns}}
    substrate clock: {switching: SUB, twh: {typ: 6 us}}
    horizontal transfer clock overlap:
      - {overlap: [H1A, H2A], typ: 17 ns}
      - {overlap: [H1B, H2B], typ: 17 ns}
      - {overlap: [H1C, H2C], typ: 17 ns}

  # How the parts are joined is inferred from their symbols. The horizontal figures are taken to be those of
  # each pair of pins, which is the heavier reading.
  Clock Equivalent Circuit Constants:
    vertical transfer clocks:
      circuit:
        V1: {resistance: 18 ohm, capacitance: 18000 pF}
        V2: {resistance: 18 ohm, capacitance: 15000 pF}
        V3: {resistance: 18 ohm, capacitance: 18000 pF}
        V4: {resistance: 18 ohm, capacitance: 15000 pF}
      between:
        V1 and V2: 18000 pF
        V3 and V4: 18000 pF
        V2 and V3: 10000 pF
        V4 and V1: 10000 pF
        V1 and V3: 6800 pF
        V2 and V4: 8200 pF
      ground_resistance: 3.9 ohm
    horizontal transfer clocks A:
      circuit:
        H1A: {resistance: 2.2 ohm, capacitance: 18 pF}
        H2A: {resistance: 2.2 ohm, capacitance: 27 pF}
      between: {H1A and H2A: 221 pF}
    horizontal transfer clocks B:
      circuit:
        H1B: {resistance: 2.2 ohm, capacitance: 18 pF}
        H2B: {resistance: 2.2 ohm, capacitance: 27 pF}
      between: {H1B and H2B: 221 pF}
    horizontal transfer clocks C:
      circuit:
        H1C: {resistance: 2.2 ohm, capacitance: 18 pF}
        H2C: {resistance: 2.2 ohm, capacitance: 27 pF}
      between: {H1C and H2C: 221 pF}
    horizontal final stage transfer clock:
      circuit:
        LH: {resistance: 39 ohm, capacitance: 8 pF}
    reset gate clock:
      circuit:
        RG: {resistance: 39 ohm, capacitance: 6 pF}
    substrate clock:
      circuit:
        SUB: {capacitance: 2700 pF}
