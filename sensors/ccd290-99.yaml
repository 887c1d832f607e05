# From e2v's datasheet A1A-778871, version 2. A comment marks whatever is not stated there.
# The supply pins of one kind, such as OD1 to OD16, are taken to be tied together.
format: 1
sensor: CCD290-99
description: e2v full-frame CCD with 16 outputs and summing wells, 9216 x 9232, monochrome

options:
  silicon: {values: [standard, deep_depletion]}
  gain: {values: [high, low], description: "for low gain, SW acts as the output gate and OG joins the output node"}

pins:
  A1: {role: clock, description: phase 1 of the bottom image section}
  A2: {role: clock, description: phase 2 of the bottom image section}
  A3: {role: clock, description: phase 3 of the bottom image section}
  A4: {role: clock, description: phase 4 of the bottom image section}
  D1: {role: clock, description: phase 1 of the top image section}
  D2: {role: clock, description: phase 2 of the top image section}
  D3: {role: clock, description: phase 3 of the top image section}
  D4: {role: clock, description: phase 4 of the top image section}
  TGA: {role: clock, description: transfer gate into the bottom register}
  TGD: {role: clock, description: transfer gate into the top register}
  E1: {role: clock, spellings: F1, description: phase 1 of the bottom register}
  E2: {role: clock, spellings: F2, description: phase 2 of the bottom register}
  E3: {role: clock, spellings: F3, description: phase 3 of the bottom register}
  G1: {role: clock, spellings: H1, description: phase 1 of the top register}
  G2: {role: clock, spellings: H2, description: phase 2 of the top register}
  G3: {role: clock, spellings: H3, description: phase 3 of the top register}
  SWA: {role: clock, description: summing wells of the bottom register}
  SWD: {role: clock, description: summing wells of the top register}
  RGA: {role: clock, spellings: ØRA, description: reset gates of the bottom outputs}
  RGD: {role: clock, spellings: ØRD, description: reset gates of the top outputs}
  OD: {role: rail, description: output drains}
  RD: {role: rail, description: reset drains}
  OG: {role: rail, description: "output gates, OGA and OGD"}
  DD: {role: rail, description: "dump drains, DDA and DDD"}
  SS: {role: rail, description: substrate}
  OS1: {role: other, description: output 1}
  OS2: {role: other, description: output 2}
  OS3: {role: other, description: output 3}
  OS4: {role: other, description: output 4}
  OS5: {role: other, description: output 5}
  OS6: {role: other, description: output 6}
  OS7: {role: other, description: output 7}
  OS8: {role: other, description: output 8}
  OS9: {role: other, description: output 9}
  OS10: {role: other, description: output 10}
  OS11: {role: other, description: output 11}
  OS12: {role: other, description: output 12}
  OS13: {role: other, description: output 13}
  OS14: {role: other, description: output 14}
  OS15: {role: other, description: output 15}
  OS16: {role: other, description: output 16}

pixel_clock: E1

structure:
  - rows: {picture: 9232}
    columns: {dummy: 27, picture: 1152}
    sections:
      - {cell: [A1, A2, A3, A4], cells: 4616}
      - {cell: [D4, D3, D2, D1], cells: 4616}
    registers:
      - output: [OS1, OS2, OS3, OS4, OS5, OS6, OS7, OS8]
        mirrored: [OS5, OS6, OS7, OS8]
        gates: TGA
        cell: [E1, E2, E3]
        entry: [E1, E2]
        summing_well: SWA
        reset: RGA
      - output: [OS16, OS15, OS14, OS13, OS12, OS11, OS10, OS9]
        mirrored: [OS12, OS11, OS10, OS9]
        end: last
        gates: TGD
        cell: [G1, G2, G3]
        entry: [G1, G2]
        summing_well: SWD
        reset: RGD
    inferred: the outputs are taken to be numbered round the chip, so that OS16 is above OS1
  # A pixel arrives as phase 2 falls.
  - when: {gain: low}
    registers:
      - output: [OS1, OS2, OS3, OS4, OS5, OS6, OS7, OS8]
        mirrored: [OS5, OS6, OS7, OS8]
        gates: TGA
        cell: [E3, E1, E2]
        entry: [E1, E2]
        reset: RGA
      - output: [OS16, OS15, OS14, OS13, OS12, OS11, OS10, OS9]
        mirrored: [OS12, OS11, OS10, OS9]
        end: last
        gates: TGD
        cell: [G3, G1, G2]
        entry: [G1, G2]
        reset: RGD

tables:
  Maximum ratings:
    image clocks and transfer gates:
      {rating: [A1, A2, A3, A4, D1, D2, D3, D4, TGA, TGD], against: SS, min: -20 V, max: 20 V}
    register clocks and summing wells: {rating: [E1, E2, E3, G1, G2, G3, SWA, SWD], against: SS, min: -20 V, max: 20 V}
    reset gates: {rating: [RGA, RGD], against: SS, min: -20 V, max: 20 V}
    OG: {rating: OG, against: SS, min: -20 V, max: 20 V}
    OD: {rating: OD, against: SS, min: -0.3 V, max: 35 V}
    RD: {rating: RD, against: SS, min: -0.3 V, max: 25 V}
    DD: {rating: DD, against: SS, min: -0.3 V, max: 35 V}
    output current: {unchecked: a design does not describe the load (max 20 mA in OS and DOS)}
    operating temperature: {temperature: operating, min: 153 K, max: 323 K}
    storage temperature: {temperature: storage, min: 148 K, max: 358 K}
    temperature of the guarantee: {unchecked: "performance is stated at 173 K only, with no range"}
    rate of cooling and heating: {unchecked: a design does not describe it (max 5 K a minute)}

  # The datasheet measures these from the image clocks' low level, so a design may put 0 V where it likes.
  # Inferred: it gives the low levels and those for low gain with no tolerance. The 1 V is ours.
  Operating voltages:
    image clocks and transfer gates, high:
      level: [A1.high - A1.low, A2.high - A1.low, A3.high - A1.low, A4.high - A1.low, D1.high - A1.low,
              D2.high - A1.low, D3.high - A1.low, D4.high - A1.low, TGA.high - A1.low, TGD.high - A1.low]
      min: 9 V
      typ: 11 V
      max: 12 V
    image clocks and transfer gates, low:
      level: [A2.low - A1.low, A3.low - A1.low, A4.low - A1.low, D1.low - A1.low, D2.low - A1.low,
              D3.low - A1.low, D4.low - A1.low, TGA.low - A1.low, TGD.low - A1.low]
      typ: 0 V ± 1 V
    register clocks, high:
      level: [E1.high - A1.low, E2.high - A1.low, E3.high - A1.low, G1.high - A1.low, G2.high - A1.low,
              G3.high - A1.low]
      min: 9 V
      typ: 10 V
      max: 12 V
    register clocks, low:
      level: [E1.low - A1.low, E2.low - A1.low, E3.low - A1.low, G1.low - A1.low, G2.low - A1.low,
              G3.low - A1.low]
      typ: 1 V ± 1 V
    summing wells:
      - {level: [SWA.high - A1.low, SWD.high - A1.low], min: 9 V, typ: 10 V, max: 12 V, when: {gain: high}}
      - {level: [SWA.low - A1.low, SWD.low - A1.low], typ: 1 V ± 1 V, when: {gain: high}}
      - level: [SWA.low - A1.low, SWA.high - A1.low, SWD.low - A1.low, SWD.high - A1.low]
        typ: 2 V ± 1 V
        when: {gain: low}
    # The table starts at 9 V, and its note asks for more.
    reset gates, high:
      - {level: [RGA.high - A1.low, RGD.high - A1.low], min: 10 V, typ: 12 V, max: 13 V, when: {silicon: standard}}
      - {level: [RGA.high - A1.low, RGD.high - A1.low], min: 12 V, max: 13 V, when: {silicon: deep_depletion}}
    reset gates, low: {level: [RGA.low - A1.low, RGD.low - A1.low], typ: 0 V ± 1 V}
    OG:
      - {supply: OG - A1.low, min: 1 V, typ: 2 V, max: 5 V, when: {gain: high}}
      # 18 V, or 20 V with SS high.
      - {supply: OG - A1.low, min: 17 V, typ: 18 V, max: 21 V, when: {gain: low}}
    OD: {supply: OD - A1.low, min: 25 V, typ: 29 V, max: 31 V}
    RD: {supply: RD - A1.low, min: 16 V, typ: 17 V, max: 19 V}
    DD: {supply: DD - A1.low, min: 15 V, typ: 18 V, max: 20 V}
    SS: {supply: SS - A1.low, min: 0 V, typ: 0 V, max: 10 V}
    settings of one device: {unchecked: each device comes with its own; the ranges are what a camera must be able to give}
    output load:
      unchecked: "a design does not describe it (5 mA, or 2.2 to 10 kohm, on each OS and DOS; they sit near 24 V, behind 400 ohm)"

  # Typical, at mid-level.
  Capacitance:
    image section A:
      circuit:
        A1: {capacitance: 20 nF}
        A2: {capacitance: 20 nF}
        A3: {capacitance: 20 nF}
        A4: {capacitance: 20 nF}
      between: {A1 and A2: 70 nF, A2 and A3: 70 nF, A3 and A4: 70 nF, A4 and A1: 70 nF}
    image section D:
      circuit:
        D1: {capacitance: 20 nF}
        D2: {capacitance: 20 nF}
        D3: {capacitance: 20 nF}
        D4: {capacitance: 20 nF}
      between: {D1 and D2: 70 nF, D2 and D3: 70 nF, D3 and D4: 70 nF, D4 and D1: 70 nF}
    transfer gates:
      circuit: {TGA: {capacitance: 150 pF}, TGD: {capacitance: 150 pF}}
    # The figures are each phase's total, which is taken to be to the substrate.
    register E/F:
      circuit: {E1: {capacitance: 450 pF}, E2: {capacitance: 600 pF}, E3: {capacitance: 650 pF}}
    register G/H:
      circuit: {G1: {capacitance: 450 pF}, G2: {capacitance: 600 pF}, G3: {capacitance: 650 pF}}

  # A section may shift either way, so toi and tri are given for both orders of its phases. An edge is compared
  # with the first step of its line transfer.
  Line transfer:
    Ti, line transfer time: {unchecked: "its 120 us is tdrt + 3 toi + tdtr, and each of those is held"}
    toi, step of the image clocks:
      - {interval: A4 rises to A1 rises, min: 25 us}
      - {interval: A1 rises to A4 rises, min: 25 us}
      - {interval: A1 rises to A2 rises, min: 25 us}
      - {interval: A2 rises to A1 rises, min: 25 us}
      - {interval: A2 rises to A3 rises, min: 25 us}
      - {interval: A3 rises to A2 rises, min: 25 us}
      - {interval: A3 rises to A4 rises, min: 25 us}
      - {interval: A4 rises to A3 rises, min: 25 us}
      - {interval: D4 rises to D1 rises, min: 25 us}
      - {interval: D1 rises to D4 rises, min: 25 us}
      - {interval: D1 rises to D2 rises, min: 25 us}
      - {interval: D2 rises to D1 rises, min: 25 us}
      - {interval: D2 rises to D3 rises, min: 25 us}
      - {interval: D3 rises to D2 rises, min: 25 us}
      - {interval: D3 rises to D4 rises, min: 25 us}
      - {interval: D4 rises to D3 rises, min: 25 us}
    tdi, overlap of opposite phases:
      - {interval: A4 rises to A2 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
      - {interval: A1 rises to A3 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
      - {interval: A2 rises to A4 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
      - {interval: A3 rises to A1 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
      - {interval: D4 rises to D2 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
      - {interval: D1 rises to D3 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
      - {interval: D2 rises to D4 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
      - {interval: D3 rises to D1 falls, min: 0 ns, typ: 30 ns, max: 500 ns}
    tri and tfi, image and transfer gate edges:
      - switching: [A1, A2, A3, A4, D1, D2, D3, D4, TGA, TGD]
        tr: {min: 2 us, typ: 5 us}
        tf: {min: 2 us, typ: 5 us}
      - switching: [A1, A2, A3, A4, TGA]
        tr: {max: 0.3 of A4 rises to A1 rises}
        tf: {max: 0.3 of A4 rises to A1 rises}
      - switching: [A1, A2, A3, A4, TGA]
        tr: {max: 0.3 of A1 rises to A4 rises}
        tf: {max: 0.3 of A1 rises to A4 rises}
      - switching: [D1, D2, D3, D4, TGD]
        tr: {max: 0.3 of D4 rises to D1 rises}
        tf: {max: 0.3 of D4 rises to D1 rises}
      - switching: [D1, D2, D3, D4, TGD]
        tr: {max: 0.3 of D1 rises to D4 rises}
        tf: {max: 0.3 of D1 rises to D4 rises}
    tdrt, register stops to line transfer:
      - {interval: E1 switches to TGA rises, min: 15 us, typ: 30 us}
      - {interval: E2 switches to TGA rises, min: 15 us, typ: 30 us}
      - {interval: E3 switches to TGA rises, min: 15 us, typ: 30 us}
      - {interval: E1 switches to A4 rises, min: 15 us, typ: 30 us}
      - {interval: E2 switches to A4 rises, min: 15 us, typ: 30 us}
      - {interval: E3 switches to A4 rises, min: 15 us, typ: 30 us}
      - {interval: G1 switches to D4 rises, min: 15 us, typ: 30 us}
      - {interval: G2 switches to D4 rises, min: 15 us, typ: 30 us}
      - {interval: G3 switches to D4 rises, min: 15 us, typ: 30 us}
    tdtr, line transfer to register starts:
      - {interval: A1 falls to E1 switches, min: 30 us, typ: 80 us}
      - {interval: A1 falls to E2 switches, min: 30 us, typ: 80 us}
      - {interval: A1 falls to E3 switches, min: 30 us, typ: 80 us}
      - {interval: D1 falls to G1 switches, min: 30 us, typ: 80 us}
      - {interval: D1 falls to G2 switches, min: 30 us, typ: 80 us}
      - {interval: D1 falls to G3 switches, min: 30 us, typ: 80 us}
      - {interval: TGA falls to E1 switches, min: 30 us}
      - {interval: TGA falls to E2 switches, min: 30 us}
      - {interval: TGA falls to E3 switches, min: 30 us}
      - {interval: TGD falls to G1 switches, min: 30 us}
      - {interval: TGD falls to G2 switches, min: 30 us}
      - {interval: TGD falls to G3 switches, min: 30 us}
    TG restores the outputs' DC level:
      unchecked: no longest time is stated; pulse TG about once a line, even if only the register is in use

  # Inferred: the pause for a line transfer is outside the limits on tw2, tor and twx.
  Register and output:
    Trr, register period:
      - {interval: E1 rises to E1 rises, min: 300 ns, typ: 2000 ns, rule: frequency}
      - {interval: G1 rises to G1 rises, min: 300 ns, typ: 2000 ns, rule: frequency}
    # Each pixel that is read has a reset. A binned one may take several periods of the register.
    pixel rate of 3 MHz:
      - {interval: RGA falls to RGA falls, min: 333.3 ns, rule: frequency}
      - {interval: RGD falls to RGD falls, min: 333.3 ns, rule: frequency}
    tw2, phase 2 width:
      - {switching: E2, measured_at: 50 %, twh: {min: 3 * RGA.tr, max: 1/3 of period}, running: true}
      - {switching: G2, measured_at: 50 %, twh: {min: 3 * RGD.tr, max: 1/3 of period}, running: true}
    trr and tfr, register edges:
      switching: [E1, E2, E3, G1, G2, G3, SWA, SWD]
      tr: {min: 10 ns, typ: 70 ns, max: 5 % of period}
      tf: {min: 10 ns, typ: 70 ns, max: 5 % of period}
    tor, overlap of register phases:
      - {interval: E2 rises to E1 falls, min: 0 ns, typ: 50 ns, max: 5 % of period, running: true}
      - {interval: E3 rises to E2 falls, min: 0 ns, typ: 50 ns, max: 5 % of period, running: true}
      - {interval: E1 rises to E3 falls, min: 0 ns, typ: 50 ns, max: 5 % of period, running: true}
      - {interval: G2 rises to G1 falls, min: 0 ns, typ: 50 ns, max: 5 % of period, running: true}
      - {interval: G3 rises to G2 falls, min: 0 ns, typ: 50 ns, max: 5 % of period, running: true}
      - {interval: G1 rises to G3 falls, min: 0 ns, typ: 50 ns, max: 5 % of period, running: true}
    twx, reset pulse width:
      - switching: RGA
        measured_at: 50 %
        twh: {min: 3 * RGA.tr, max: 0.2 of E2 rises to E2 rises}
        running: true
      - switching: RGD
        measured_at: 50 %
        twh: {min: 3 * RGD.tr, max: 0.2 of G2 rises to G2 rises}
        running: true
    trx and tfx, reset edges:
      switching: [RGA, RGD]
      tr: {min: 10 ns, typ: 50 ns, max: 20 % of width}
      tf: {min: 10 ns, typ: 50 ns, max: 20 % of width}
    tdx, phase 2 to reset:
      - {interval: E2 falls to RGA falls, min: 2 * E2.tf, typ: 150 ns}
      - {interval: G2 falls to RGD falls, min: 2 * G2.tf, typ: 150 ns}
    tdx, the reset ends after phase 2:
      - {steady: E2 stays low while RGA falls, measured_at: 50 %, when: {gain: high}}
      - {steady: G2 stays low while RGD falls, measured_at: 50 %, when: {gain: high}}

  # These hold only in a design that switches SS. Phase 1 or phase 4 makes the last edge of a line transfer.
  Pinning:
    tdp, flush to SS:
      - {interval: A1 switches to SS rises, min: 3 ms}
      - {interval: A4 switches to SS rises, min: 3 ms}
      - {interval: D1 switches to SS rises, min: 3 ms}
      - {interval: D4 switches to SS rises, min: 3 ms}
    tpp, SS high: {interval: SS rises to SS falls, min: 150 ms, rule: pulse-width}
    the image clocks rest:
      - {count: A1 switches between SS rises and SS falls, exactly: 0}
      - {count: D1 switches between SS rises and SS falls, exactly: 0}
    level of SS: {unchecked: "it is 10 V with no tolerance, so only the ratings are held while no pixel comes out"}

  Power-up and power-down:
    the drains are never below SS: {rating: [OD, RD, DD], against: SS, min: 0 V}
    order:
      unchecked: "a design does not describe it; raise OD, RD and DD before SS leaves 0 V, and bring SS back first"
    surges: {unchecked: "a design does not describe the outputs' coupling capacitors, which must not drive OS or DOS"}
