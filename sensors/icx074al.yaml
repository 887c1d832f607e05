# From Sony's datasheet, table by table. A comment marks whatever is not stated there.
format: 1
sensor: ICX074AL
description: Sony 1/2-inch progressive-scan interline CCD with two outputs, 659 x 494, monochrome

pins:
  V1: {role: clock, spellings: Vφ1, description: vertical register transfer clock}
  V2: {role: clock, levels: [low, high, read], spellings: Vφ2, description: vertical register transfer clock}
  V3: {role: clock, levels: [low, high, read], spellings: Vφ3, description: vertical register transfer clock}
  VHOLD: {role: clock, spellings: VHOLDφ, description: vertical register final stage accumulation clock}
  VOG: {role: clock, spellings: VOGφ, description: vertical register final stage transfer clock}
  H1: {role: clock, spellings: Hφ1, description: horizontal register transfer clock}
  H2: {role: clock, spellings: Hφ2, description: horizontal register transfer clock}
  HHG1: {role: clock, levels: [low, mid, high], spellings: HHGφ1, description: gate between the two registers}
  HHG2: {role: clock, levels: [low, mid, high], spellings: HHGφ2, description: gate between the two registers}
  RG: {role: clock, ac_coupled: true, spellings: φRG, description: reset gate clock}
  SUB: {role: clock, ac_coupled: true, spellings: φSUB, description: substrate (overflow drain)}
  VDD: {role: rail, description: supply voltage}
  VL: {role: rail, description: protective transistor bias}
  HIS: {role: rail, description: test pin at the supply voltage}
  GND: {role: ground}
  HIG1: {role: ground, spellings: HIGφ1, description: test pin}
  HIG2: {role: ground, description: test pin}
  POG: {role: ground, spellings: POGφ, description: test pin}
  VOUT1: {role: other, description: signal output 1}
  VOUT2: {role: other, description: signal output 2}
  CGG1: {role: other, description: output amplifier 1 gate}
  CGG2: {role: other, description: output amplifier 2 gate}

pixel_clock: H1

# The geometry is from Device Structure.
structure:
  rows: {dummy: 5, black_before: 8, picture: 494, black_after: 2}
  columns: {dummy: 16, black_before: 2, picture: 659, black_after: 31}
  vertical: [V2, V1, V3]
  readout: [[V2, V3]]
  horizontal: {entry: H1, other: H2, last: entry}
  registers:
    - {output: VOUT1, gates: [VHOLD, VOG]}
    - {output: VOUT2, gates: [HHG1, HHG2]}
  reset: RG
  drain: SUB
  inferred: the registers are taken to be like the ICX424AL's; the gates' order and working are a guess
  gates_inferred: true

tables:
  Features:
    horizontal drive frequency: {unchecked: the datasheet states none; the pulse widths bound it}

  Pin Description:
    note 1, CGG1 and CGG2: {unchecked: a design does not describe the 1 uF or more from each to ground}
    note 2, HIS is at the supply voltage:
      - {supply: HIS, min: 14.55 V, typ: 15 V, max: 15.45 V}
      - {supply: HIS - VDD, typ: 0 V}
      - {unchecked: "no tolerance is stated for the match, so HIS is held to the range of VDD"}
    note 2, HIG1, HIG2 and POG are grounded:
      - {grounded: [HIG1, HIG2, POG]}
      - {unchecked: "where a design has no rail for one of them, it is taken to be at 0 V"}

  Absolute Maximum Ratings:
    SUB - GND: {rating: SUB, against: GND, min: -0.3 V, max: 55 V}
    VDD, VOUT1, VOUT2, HIS, CGG1, CGG2 - GND:
      {rating: [VDD, VOUT1, VOUT2, HIS, CGG1, CGG2], against: GND, min: -0.3 V, max: 18 V}
    VDD, VOUT1, VOUT2, HIS, CGG1, CGG2 - SUB:
      {rating: [VDD, VOUT1, VOUT2, HIS, CGG1, CGG2], against: SUB, min: -55 V, max: 10 V}
    V1, V2, V3, VHOLD, VOG - GND: {rating: [V1, V2, V3, VHOLD, VOG], against: GND, min: -15 V, max: 20 V}
    V1, V2, V3, VHOLD, VOG - SUB: {rating: [V1, V2, V3, VHOLD, VOG], against: SUB, max: 10 V}
    # Inferred: VHOLD and VOG count as vertical clock pins, and HHG1 and HHG2 as horizontal ones.
    difference between vertical clock pins:
      difference: [V1, V2, V3, VHOLD, VOG]
      max: 15 V
      pulse: {max: 27 V, width_under: 10 us, duty_under: 0.1 %}
    difference between horizontal clock pins: {difference: [H1, H2, HHG1, HHG2], max: 17 V}
    H1, H2 - VOG: {rating: [H1, H2], against: VOG, min: -17 V, max: 17 V}
    H1, H2 - GND: {rating: [H1, H2], against: GND, min: -10 V, max: 15 V}
    H1, H2 - SUB: {rating: [H1, H2], against: SUB, min: -55 V, max: 10 V}
    VL - SUB: {rating: VL, against: SUB, min: -65 V, max: 0.3 V}
    V2, V3, VDD, VOUT1, VOUT2, HIS, HIG1, HIG2, POG - VL:
      {rating: [V2, V3, VDD, VOUT1, VOUT2, HIS, HIG1, HIG2, POG], against: VL, min: -0.3 V, max: 27.5 V}
    RG - GND: {rating: RG, against: GND, min: -0.3 V, max: 22.5 V}
    # Inferred: the pins are those that note 3 (4) of the DC characteristics tests at 15 V.
    V1, CGG1, CGG2, H1, H2, HHG1, HHG2, VHOLD, VOG - VL:
      {rating: [V1, CGG1, CGG2, H1, H2, HHG1, HHG2, VHOLD, VOG], against: VL, min: -0.3 V, max: 17.5 V}
    storage temperature: {temperature: storage, min: -30 °C, max: 80 °C}
    operating temperature: {temperature: operating, min: -10 °C, max: 60 °C}

  Bias Conditions:
    supply voltage: {supply: VDD, min: 14.55 V, typ: 15 V, max: 15.45 V}
    substrate voltage adjustment range: {supply: SUB.bias, min: 9 V, max: 18.5 V}
    substrate voltage adjustment precision:
      code: SUB
      values: {9: 9 V, A: 10 V, C: 11 V, d: 12 V, E: 13 V, f: 14 V, G: 15 V, h: 16 V, J: 17 V, K: 18 V}
      then_tenths: true
      precision: ±0.1 V
    note 2, VL is the vertical clocks' low level:
      - {supply: VL, min: -8 V, typ: -7.5 V, max: -7 V}
      - {supply: VL - (V1.low + V3.low)/2, typ: 0 V, subject: VL less VVL}
      - {unchecked: "no tolerance is stated for the match, so VL is held to the range of VVL"}

  DC Characteristics:
    supply current: {unchecked: the sensor draws it (typ 10 mA)}
    input currents, notes 3 and 4: {unchecked: leakage in the maker's test (max 1 uA; 10 uA into SUB)}

  Clock Voltage Conditions:
    readout clock voltage VVT: {level: [V2.read, V3.read], min: 14.55 V, typ: 15 V, max: 15.45 V}
    vertical transfer clock VVH02: {level: V2.high, min: -0.05 V, typ: 0 V, max: 0.05 V}
    # V2 is held to the narrower row above.
    vertical transfer clock VVH1, VVH2, VVH3: {level: [V1.high, V3.high], min: -0.2 V, typ: 0 V, max: 0.05 V}
    vertical transfer clock VVL1, VVL2, VVL3: {level: [V1.low, V2.low, V3.low], min: -8 V, typ: -7.5 V, max: -7 V}
    vertical transfer clock VφV: {amplitude: [V1, V2, V3], min: 6.8 V, typ: 7.5 V, max: 8.05 V}
    vertical transfer clock |VVL1 - VVL3|: {level: abs(V1.low - V3.low), max: 0.1 V}
    high-level coupling VVHH: {coupling: [V1, V2, V3], at: high, above: 0.5 V}
    high-level coupling VVHL: {coupling: [V1, V2, V3], at: high, below: 0.5 V}
    low-level coupling VVLH: {coupling: [V1, V2, V3], at: low, above: 0.5 V}
    low-level coupling VVLL: {coupling: [V1, V2, V3], at: low, below: 0.5 V}
    horizontal transfer clock VφH: {amplitude: [H1, H2], min: 4.75 V, typ: 5 V, max: 5.75 V}
    horizontal transfer clock VHL: {level: [H1.low, H2.low], min: -0.05 V, typ: 0 V, max: 0.05 V}
    reset gate clock VφRG:
      - {amplitude: RG, min: 4.5 V, typ: 5 V, max: 5.5 V}
      - {unchecked: a design does not describe the 0.01 uF that RG is driven through}
    reset gate clock VRGLH - VRGLL: {coupling: RG, at: low, ripple: 0.8 V}
    reset gate clock VRGH: {level: RG.high - VDD, min: 0.4 V, typ: 0.6 V, max: 0.8 V}
    substrate clock VφSUB: {amplitude: SUB, min: 21.5 V, typ: 22.5 V, max: 23.5 V}
    vertical final stage clocks VVHOLDH, VVOGH: {level: [VHOLD.high, VOG.high], min: -0.05 V, typ: 0 V, max: 0.05 V}
    vertical final stage clocks VVHOLDL, VVOGL: {level: [VHOLD.low, VOG.low], min: -8 V, typ: -7.5 V, max: -7 V}
    inter-horizontal clocks VHHG1H, VHHG2H: {level: [HHG1.high, HHG2.high], min: 4.75 V, typ: 5 V, max: 5.25 V}
    inter-horizontal clocks VHHG1L, VHHG2L: {level: [HHG1.low, HHG2.low], min: -8 V, typ: -7.5 V, max: -7 V}
    inter-horizontal clocks VHHG1M, VHHG2M: {level: [HHG1.mid, HHG2.mid], min: -0.05 V, typ: 0 V, max: 0.05 V}

  Clock Switching Characteristics:
    readout clock:
      {switching: [V2, V3], at: read, twh: {min: 2.3 us, typ: 2.5 us}, tr: {typ: 0.5 us}, tf: {typ: 0.5 us}}
    # Stated for the CXD1268M, and applied to every driver.
    vertical transfer clock: {switching: [V1, V2, V3], tf: {min: 15 ns, max: 350 ns}}
    horizontal transfer clock H1:
      switching: H1
      twh: {min: 24 ns, typ: 29 ns}
      twl: {min: 26 ns, typ: 31 ns}
      tr: {typ: 10 ns, max: 17.5 ns}
      tf: {typ: 10 ns, max: 17.5 ns}
      tf_below_tr: 2 ns
    horizontal transfer clock H2:
      switching: H2
      twh: {min: 26 ns, typ: 31 ns}
      twl: {min: 24 ns, typ: 29 ns}
      tr: {typ: 10 ns, max: 15 ns}
      tf: {typ: 10 ns, max: 15 ns}
      tf_below_tr: 2 ns
    note 2, cross-point voltage VCR: {cross_point: [H1, H2], min: 2.5 V}
    horizontal transfer clock during parallel-serial conversion:
      unchecked: typical values only (edges of 10 ns); these edges are held to the rows for imaging
    reset gate clock:
      {switching: RG, twh: {min: 11 ns, typ: 13 ns}, twl: {typ: 64 ns}, tr: {typ: 2 ns}, tf: {typ: 2 ns}}
    substrate clock: {switching: SUB, twh: {min: 1.6 us, typ: 1.9 us}, tr: {max: 0.5 us}, tf: {max: 0.5 us}}
    vertical final stage clocks: {switching: [VHOLD, VOG], tr: {typ: 20 ns}, tf: {typ: 20 ns}}
    inter-horizontal register transfer clocks:
      - {switching: [HHG1, HHG2], tr: {typ: 20 ns}, tf: {typ: 20 ns}}
      - {switching: [HHG1, HHG2], at: mid, tr: {typ: 20 ns}, tf: {typ: 20 ns}}
    horizontal transfer clock overlap: {overlap: [H1, H2], min: 24 ns, typ: 29 ns}

  # How the parts are joined is inferred from their symbols.
  Clock Equivalent Circuit Constants:
    vertical transfer clocks:
      circuit:
        V1: {resistance: 10 ohm, capacitance: 3300 pF}
        V2: {resistance: 10 ohm, capacitance: 4700 pF}
        V3: {resistance: 10 ohm, capacitance: 4700 pF}
      between: {V1 and V2: 1000 pF, V2 and V3: 22 pF, V3 and V1: 100 pF}
      ground_resistance: 15 ohm
    horizontal transfer clocks:
      circuit:
        H1: {resistance: 24 ohm, capacitance: 60 pF}
        H2: {resistance: 30 ohm, capacitance: 69 pF}
      between: {H1 and H2: 40 pF}
    vertical final stage clocks:
      circuit:
        VHOLD: {capacitance: 19 pF}
        VOG: {capacitance: 12 pF}
    inter-horizontal register transfer clocks:
      circuit:
        HHG1: {capacitance: 23 pF}
        HHG2: {capacitance: 19 pF}
    reset gate clock:
      circuit:
        RG: {capacitance: 9 pF}
    substrate clock:
      circuit:
        SUB: {capacitance: 400 pF}
