# From onsemi's datasheet KAF-50100/D, revision 4. A comment marks whatever is not stated there.
# The left and the right pins of one name are taken to be tied together, but for the outputs.
format: 1
sensor: KAF-50100
description: onsemi full-frame CCD with two or four outputs, 8176 x 6132, monochrome or Bayer colour

options:
  colour: {values: [monochrome, bayer]}
  register_b: {values: [clocked, grounded], description: "with two outputs, H1B may be grounded"}

pins:
  V1: {role: clock, description: vertical phase 1}
  V2: {role: clock, description: "vertical phase 2, the last before the register"}
  H1A: {role: clock, description: phase 1 of register A}
  H1B: {role: clock, description: phase 1 of register B}
  H1L: {role: clock, description: last phase-1 gate of both registers}
  H2: {role: clock, description: phase 2 of both registers}
  RG: {role: clock, description: reset gate}
  XG: {role: clock, description: gate from register A to register B}
  PFG: {role: clock, description: flush gate of the whole array}
  FDG: {role: clock, description: dump gate of one row}
  VDD: {role: rail, description: amplifier supply}
  VSS: {role: rail, description: amplifier return; not ground}
  RD: {role: rail, description: reset drain}
  OG: {role: rail, description: output gate}
  LOD: {role: rail, description: overflow drain}
  VSUB: {role: ground, description: substrate}
  VOUTLA: {role: other, description: left output of register A}
  VOUTRA: {role: other, description: right output of register A}
  VOUTLB: {role: other, description: left output of register B}
  VOUTRB: {role: other, description: right output of register B}

pixel_clock: H1A

# The last of the black rows, and one of the dummy columns, are for the maker's tests. H1L has a pin of its own
# and stays high while H1A pushes a row into register B, so it is described as a summing well.
structure:
  - rows: {black_before: 29, buffer_before: 16, picture: 6132, buffer_after: 16, black_after: 27}
    columns: {dummy: 20, black_before: 28, buffer_before: 16, picture: 4088}
    sections:
      - {cell: [V1, V2], drain: PFG, dump: {gate: FDG, cell: 1}}
    registers:
      - {output: [VOUTLA, VOUTRA], mirrored: VOUTRA, cell: [H2, H1A], entry: H1A, summing_well: H1L}
      - {output: [VOUTLB, VOUTRB], mirrored: VOUTRB, cell: [H2, H1B], entry: H1B, summing_well: H1L, gates: XG}
    reset: RG
  - when: {colour: bayer}
    mosaic: [GR, BG]
    inferred: the first colour of the mosaic is a guess

tables:
  Absolute Maximum Ratings:
    diode pins:
      {rating: [RD, VDD, VSS, VOUTLA, VOUTRA, VOUTLB, VOUTRB], against: VSUB, min: -0.5 V, max: 20 V}
    gate pins: {rating: [V1, V2, H1A, H1B, H1L, H2, OG, PFG, FDG, XG], against: VSUB, min: -14.3 V, max: 14.5 V}
    RG: {rating: RG, against: VSUB, min: -0.5 V, max: 14.5 V}
    LOD: {rating: LOD, against: VSUB, min: -0.5 V, max: 13.5 V}
    overlapping gates:
      - {rating: V1, against: [V2, H2], min: -14.3 V, max: 14.5 V}
      - {rating: [H1A, H1B, H1L], against: H2, min: -14.3 V, max: 14.5 V}
      - {rating: H1L, against: OG, min: -14.3 V, max: 14.5 V}
      - {rating: [PFG, FDG], against: [V1, V2], min: -14.3 V, max: 14.5 V}
      - {rating: XG, against: [H1A, H1B, H2], min: -14.3 V, max: 14.5 V}
    other gates:
      - {rating: V1, against: [H1A, H1B, H1L], min: -14.3 V, max: 14.5 V}
      - {rating: V2, against: XG, min: -14.3 V, max: 14.5 V}
      - {rating: H2, against: [PFG, FDG], min: -14.3 V, max: 14.5 V}
      - {rating: PFG, against: FDG, min: -14.3 V, max: 14.5 V}
    output current: {unchecked: a design does not describe the load (max 30 mA)}
    operating temperature: {temperature: operating, min: 0 °C, max: 60 °C}

  DC levels:
    reset drain: {supply: RD, min: 11.3 V, typ: 11.5 V, max: 11.7 V}
    amplifier return: {supply: VSS, min: 0.5 V, typ: 0.7 V, max: 1 V}
    amplifier supply: {supply: VDD, min: 14.5 V, typ: 15 V, max: 15.5 V}
    output gate: {supply: OG, min: -2.2 V, typ: -2 V, max: -1.8 V}
    overflow drain: {supply: LOD, min: 9.8 V, typ: 10 V, max: 10.2 V}
    output load: {unchecked: "a design does not describe it (a sink of 5 mA, max 10 mA, at about 7.5 V)"}

  Clock levels:
    V1 and V2 low: {level: [V1.low, V2.low], typ: -9 V ± 0.2 V}
    V1 high: {level: V1.high, typ: 2.5 V ± 0.2 V}
    V2 high: {level: V2.high, typ: 3.5 V ± 0.2 V}
    H1 and H2 low:
      - {level: [H1A.low, H2.low], typ: -4 V ± 0.2 V}
      - {level: H1B.low, typ: -4 V ± 0.2 V, when: {register_b: clocked}}
    H1L low: {level: H1L.low, typ: -6 V ± 0.2 V}
    H1, H1L and H2 high:
      - {level: [H1A.high, H1L.high, H2.high], typ: 2 V ± 0.2 V}
      - {level: H1B.high, typ: 2 V ± 0.2 V, when: {register_b: clocked}}
    # Inferred: the tolerance is that of the other levels.
    H1B is grounded, so XG stays low:
      - {level: [H1B.low, H1B.high], typ: 0 V ± 0.2 V, when: {register_b: grounded}}
      - {count: XG rises between V2 falls and V2 falls, exactly: 0, when: {register_b: grounded}}
    RG low: {level: RG.low, typ: 1 V ± 0.2 V}
    RG high: {level: RG.high, typ: 8 V ± 0.2 V}
    PFG and FDG low: {level: [PFG.low, FDG.low], typ: -9 V ± 0.2 V}
    PFG and FDG high: {level: [PFG.high, FDG.high], typ: 5 V ± 0.2 V}
    XG low: {level: XG.low, typ: -4.5 V ± 0.2 V}
    XG high: {level: XG.high, typ: 3 V ± 0.2 V}

  # Of all the pins of one name together, to the substrate.
  Capacitance:
    vertical clocks:
      circuit: {V1: {capacitance: 568 nF}, V2: {capacitance: 645 nF}}
    horizontal clocks:
      circuit:
        H1A: {capacitance: 491 pF}
        H1B: {capacitance: 541 pF}
        H1L: {capacitance: 17 pF}
        H2: {capacitance: 1025 pF}
    reset gate:
      circuit: {RG: {capacitance: 15 pF}}
    flush gate:
      circuit: {PFG: {capacitance: 322 nF}}
    dump gate:
      circuit: {FDG: {capacitance: 120 pF}}
    gate between the registers:
      circuit: {XG: {capacitance: 265 pF}}

  Timing:
    fH, horizontal rate:
      - {frequency: H1A, max: 18 MHz}
      - {unchecked: "the rate is stated for a duty of 50 %, with no tolerance"}
    fV, vertical rate of 25 kHz:
      - {interval: V1 rises to V1 rises, min: 40 us, rule: frequency}
      - {interval: V2 rises to V2 rises, min: 40 us, rule: frequency}
    VVCR, V1 and V2 cross-over: {cross_point: [V2, V1], min: 0 V, typ: 1 V, max: 2.7 V}
    VHCR, H1 and H2 cross-over:
      - {cross_point: [H1A, H2], min: -2 V, typ: -1 V, max: 0 V}
      - {cross_point: [H2, H1A], min: -2 V, typ: -1 V, max: 0 V}
      - {cross_point: [H1B, H2], min: -2 V, typ: -1 V, max: 0 V, when: {register_b: clocked}}
      - {cross_point: [H2, H1B], min: -2 V, typ: -1 V, max: 0 V, when: {register_b: clocked}}
    VH1LCR, H1L and H2 cross-over: {cross_point: [H1L, H2], min: -2 V, typ: -1 V, max: 1 V}
    # The table's note measures it at 0 V, and the figure at 90 %. This follows the note.
    tVw, vertical pulse width: {switching: [V1, V2], measured_at: 0 V, twh: {min: 20 us}}
    tHS, horizontal setup: {interval: V2 falls to H2 switches, min: 5 us}
    tD1, V2 to H1A: {interval: V2 falls to H1A falls, min: 5 us}
    tD2, H1A to XG:
      - {interval: H1A falls to XG falls, min: 30 us}
      - {steady: H1A stays low while XG falls}
    tD3, XG to V2:
      - {interval: XG falls to V2 falls, min: 5 us}
      - {steady: V2 stays high while XG falls}
    tRGw, reset pulse width: {switching: RG, twh: {min: 5 ns}}
    vertical edges:
      switching: [V1, V2]
      tr: {min: 5 % of width, max: 10 % of width}
      tf: {min: 5 % of width, max: 10 % of width}
    # Inferred: the long pulse of H1 during a line transfer is outside this limit.
    horizontal edges:
      switching: [H1A, H1B, H2]
      tr: {min: 5 % of width, max: 10 % of width or 10 ns}
      tf: {min: 5 % of width, max: 10 % of width or 10 ns}
      running: true
    reset edges:
      switching: RG
      tr: {min: 5 % of width, max: 10 % of width}
      tf: {min: 5 % of width, max: 10 % of width}
    tPFG, flush:
      - {interval: V2 falls to PFG falls, min: 180 us}
      - {steady: V2 stays low while PFG falls}
    tFDG, line dump:
      - {interval: V2 falls to FDG falls, min: 20 us}
      - {steady: V2 stays low while FDG falls}
    tHV and tRV, output delays:
      unchecked: "the sensor sets them (typ 10 ns from H1L, and 5 ns from RG); `require` them of your sampling edges"
    line time: {unchecked: "it follows from the other rows (275.7 us; 315.7 us for two lines with four outputs)"}
    readout time: {unchecked: "it follows from the other rows (1.71 s; 0.98 s with four outputs)"}
    RG should never stop: {unchecked: no longest pause is stated; keep RG running through the line transfer}

  Power-up:
    order: {unchecked: "a design does not describe it; the datasheet suggests VSUB first, and a flush after the clocks start"}
