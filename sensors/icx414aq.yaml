# From Sony's datasheet, table by table. A comment marks whatever is not stated there.
format: 1
sensor: ICX414AQ
description: Sony 1/2-inch progressive-scan interline CCD, 659 x 494, Bayer colour

pins:
  V1: {role: clock, spellings: Vφ1, description: vertical register transfer clock}
  V2: {role: clock, levels: [low, high, read], spellings: Vφ2, description: vertical register transfer clock}
  V3: {role: clock, levels: [low, high, read], spellings: Vφ3, description: vertical register transfer clock}
  H1: {role: clock, spellings: Hφ1, description: horizontal register transfer clock}
  H2: {role: clock, spellings: Hφ2, description: horizontal register transfer clock}
  RG: {role: clock, ac_coupled: true, spellings: φRG, description: reset gate clock}
  SUB: {role: clock, ac_coupled: true, spellings: φSUB, description: substrate clock}
  VDD: {role: rail, description: supply voltage}
  VL: {role: rail, description: protective transistor bias}
  SUBCIR: {role: rail, optional: true, description: supply of the substrate bias generator}
  GND: {role: ground}
  VOUT: {role: other, description: signal output}
  CGG: {role: other, description: output amplifier gate}
  CSUB: {role: other, description: substrate bias}

pixel_clock: H1
speeds: [12.27 MHz, 24.54 MHz]

# The geometry is from Device Structure.
structure:
  rows: {dummy: 5, black_before: 8, picture: 494, black_after: 2}
  columns: {dummy: 16, black_before: 2, picture: 659, black_after: 31}
  mosaic: [GB, RG]
  vertical: [V2, V1, V3]
  readout: [[V2, V3]]
  horizontal: {entry: H1, other: H2, last: entry}
  registers: [{output: VOUT}]
  reset: RG
  drain: SUB
  inferred: the registers are taken to be like the ICX424AL's; the mosaic's first colour is a guess

tables:
  Features:
    horizontal drive frequency: {frequency: H1, max: 24.54 MHz}

  Pin Description:
    note 1, CGG: {unchecked: a design does not describe the 1 uF or more from CGG to ground}
    note 2, CSUB: {unchecked: a design does not describe the 0.1 uF or more from CSUB to ground}

  Absolute Maximum Ratings:
    SUB - GND: {rating: SUB, against: GND, min: -0.3 V, max: 55 V}
    VDD, VOUT, CGG, SUBCIR - GND: {rating: [VDD, VOUT, CGG, SUBCIR], against: GND, min: -0.3 V, max: 18 V}
    VDD, VOUT, CGG, SUBCIR - SUB: {rating: [VDD, VOUT, CGG, SUBCIR], against: SUB, min: -55 V, max: 10 V}
    V1, V2, V3 - GND: {rating: [V1, V2, V3], against: GND, min: -15 V, max: 20 V}
    V1, V2, V3 - SUB: {rating: [V1, V2, V3], against: SUB, max: 10 V}
    difference between vertical clock pins:
      difference: [V1, V2, V3]
      max: 15 V
      pulse: {max: 27 V, width_under: 10 us, duty_under: 0.1 %}
    note 1, 16 V at power-on and power-off: {unchecked: a design does not describe how its supplies come up}
    difference between horizontal clock pins: {difference: [H1, H2], max: 17 V}
    H1, H2 - V3: {rating: [H1, H2], against: V3, min: -16 V, max: 16 V}
    H1, H2 - GND: {rating: [H1, H2], against: GND, min: -10 V, max: 15 V}
    H1, H2 - SUB: {rating: [H1, H2], against: SUB, min: -55 V, max: 10 V}
    VL - SUB: {rating: VL, against: SUB, min: -65 V, max: 0.3 V}
    V2, V3 - VL: {rating: [V2, V3], against: VL, min: -0.3 V, max: 27.5 V}
    RG - GND: {rating: RG, against: GND, min: -0.3 V, max: 22.5 V}
    V1, H1, H2, GND - VL: {rating: [V1, H1, H2, GND], against: VL, min: -0.3 V, max: 17.5 V}
    storage temperature: {temperature: storage, min: -30 °C, max: 80 °C}
    performance guarantee temperature: {temperature: performance, min: -10 °C, max: 60 °C}
    operating temperature: {temperature: operating, min: -10 °C, max: 75 °C}

  Bias Conditions:
    supply voltage: {supply: VDD, min: 14.55 V, typ: 15 V, max: 15.45 V}
    note 1, VL is the vertical clocks' low level:
      - {supply: VL, min: -8 V, typ: -7.5 V, max: -7 V}
      - {supply: VL - (V1.low + V3.low)/2, typ: 0 V, subject: VL less VVL}
      - {unchecked: "no tolerance is stated for the match, so VL is held to the widest range of VVL"}
    note 2, substrate clock:
      # The code is the voltage for a board that biases SUB itself, so a design that gives it is such a board.
      - {open: SUBCIR, only_with_code: true}
      - {unchecked: "without the code, a design does not say whether the board or the sensor biases SUB"}
    note 2, substrate voltage code:
      code: SUB
      values: {A: 5 V, C: 6 V, d: 7 V, E: 8 V, f: 9 V, G: 10 V, h: 11 V, J: 12 V}
      then_tenths: true
    note 2, substrate voltage adjustment:
      unchecked: no precision is stated, so a bias that differs from the code only shows among the margins
    note 3, reset gate clock: {unchecked: a design does not say whether the board puts a DC bias on RG}

  DC Characteristics:
    supply current: {unchecked: "the sensor draws it (min 4 mA, typ 7 mA, max 9 mA)"}

  Clock Voltage Conditions:
    readout clock voltage VVT: {level: [V2.read, V3.read], min: 14.55 V, typ: 15 V, max: 15.45 V}
    vertical transfer clock VVH02: {level: V2.high, min: -0.05 V, typ: 0 V, max: 0.05 V}
    # V2 is held to the narrower row above.
    vertical transfer clock VVH1, VVH2, VVH3: {level: [V1.high, V3.high], min: -0.2 V, typ: 0 V, max: 0.05 V}
    vertical transfer clock VVL1, VVL2, VVL3 (24.54 MHz):
      {level: [V1.low, V2.low, V3.low], min: -7.8 V, typ: -7.5 V, max: -7.2 V, when: {speed: 24.54 MHz}}
    vertical transfer clock VVL1, VVL2, VVL3 (12.27 MHz):
      {level: [V1.low, V2.low, V3.low], min: -8 V, typ: -7.5 V, max: -7 V, when: {speed: 12.27 MHz}}
    vertical transfer clock Vφ1, Vφ2, Vφ3: {amplitude: [V1, V2, V3], min: 6.8 V, typ: 7.5 V, max: 8.05 V}
    vertical transfer clock |VVL1 - VVL3|: {level: abs(V1.low - V3.low), max: 0.1 V}
    high-level coupling VVHH: {coupling: [V1, V2, V3], at: high, above: 0.5 V}
    high-level coupling VVHL: {coupling: [V1, V2, V3], at: high, below: 0.5 V}
    low-level coupling VVLH: {coupling: [V1, V2, V3], at: low, above: 0.5 V}
    low-level coupling VVLL: {coupling: [V1, V2, V3], at: low, below: 0.5 V}
    horizontal transfer clock VφH: {amplitude: [H1, H2], min: 4.75 V, typ: 5 V, max: 5.25 V}
    horizontal transfer clock VHL: {level: [H1.low, H2.low], min: -0.05 V, typ: 0 V, max: 0.05 V}
    cross-point voltage VCR: {cross_point: [H1, H2], min: 0.8 V, typ: 2.5 V}
    reset gate clock VφRG: {amplitude: RG, min: 4.5 V, typ: 5 V, max: 5.5 V}
    reset gate clock VRGLH - VRGLL: {coupling: RG, at: low, ripple: 0.8 V}
    reset gate clock VRGL - VRGLm: {coupling: RG, at: low, overshoot: 0.5 V}
    substrate clock VφSUB: {amplitude: SUB, min: 21.5 V, typ: 22.5 V, max: 23.5 V}

  Clock Switching Characteristics (24.54 MHz):
    when: {speed: 24.54 MHz}
    readout clock:
      {switching: [V2, V3], at: read, twh: {min: 2.3 us, typ: 2.5 us}, tr: {typ: 0.5 us}, tf: {typ: 0.5 us}}
    # Stated for the CXD3400N, and applied to every driver.
    vertical transfer clock: {switching: [V1, V2, V3], tf: {min: 15 ns, max: 250 ns}}
    horizontal transfer clock:
      switching: [H1, H2]
      twh: {min: 10.5 ns, typ: 14.6 ns}
      twl: {min: 10.5 ns, typ: 14.6 ns}
      tr: {typ: 6.4 ns, max: 10.5 ns}
      tf: {typ: 6.4 ns, max: 10.5 ns}
      tf_below_tr: 2 ns
    reset gate clock:
      {switching: RG, twh: {min: 6 ns, typ: 8 ns}, twl: {typ: 25.8 ns}, tr: {typ: 4 ns}, tf: {typ: 3 ns}}
    substrate clock: {switching: SUB, twh: {min: 0.75 us, typ: 0.9 us}, tr: {max: 0.5 us}, tf: {max: 0.5 us}}
    horizontal transfer clock overlap: {overlap: [H1, H2], min: 10.5 ns, typ: 14.6 ns}

  Clock Switching Characteristics (12.27 MHz):
    when: {speed: 12.27 MHz}
    readout clock:
      {switching: [V2, V3], at: read, twh: {min: 4.6 us, typ: 5 us}, tr: {typ: 0.5 us}, tf: {typ: 0.5 us}}
    vertical transfer clock: {switching: [V1, V2, V3], tf: {min: 15 ns, max: 350 ns}}
    horizontal transfer clock H1:
      switching: H1
      twh: {min: 24 ns, typ: 30 ns}
      twl: {min: 25 ns, typ: 31.5 ns}
      tr: {typ: 10 ns, max: 17.5 ns}
      tf: {typ: 10 ns, max: 17.5 ns}
      tf_below_tr: 2 ns
    horizontal transfer clock H2:
      switching: H2
      twh: {min: 26.5 ns, typ: 31.5 ns}
      twl: {min: 25 ns, typ: 30 ns}
      tr: {typ: 10 ns, max: 15 ns}
      tf: {typ: 10 ns, max: 15 ns}
      tf_below_tr: 2 ns
    reset gate clock:
      {switching: RG, twh: {min: 11 ns, typ: 13 ns}, twl: {typ: 62.5 ns}, tr: {typ: 3 ns}, tf: {typ: 3 ns}}
    substrate clock: {switching: SUB, twh: {min: 1.5 us, typ: 1.8 us}, tr: {max: 0.5 us}, tf: {max: 0.5 us}}
    horizontal transfer clock overlap: {overlap: [H1, H2], min: 21.5 ns, typ: 25.5 ns}

  # How the parts are joined is inferred from their symbols.
  Clock Equivalent Circuit Constants:
    vertical transfer clocks:
      circuit:
        V1: {resistance: 27 ohm, capacitance: 3900 pF}
        V2: {resistance: 27 ohm, capacitance: 3300 pF}
        V3: {resistance: 22 ohm, capacitance: 3300 pF}
      between: {V1 and V2: 2200 pF, V2 and V3: 2200 pF, V3 and V1: 1800 pF}
      ground_resistance: 100 ohm
    horizontal transfer clocks:
      circuit:
        H1: {resistance: 16 ohm, capacitance: 47 pF}
        H2: {resistance: 16 ohm, capacitance: 47 pF}
      between: {H1 and H2: 30 pF}
    reset gate clock:
      circuit:
        RG: {resistance: 39 ohm, capacitance: 6 pF}
    substrate clock:
      circuit:
        SUB: {capacitance: 390 pF}
