# Tests the format on an interline part with two vertical phases. It is not a sensor file to rely on: the
# figures are what two open cameras do, and the datasheet was not seen. The left and right R and H1BIN are tied.
format: 1
sensor: KAI-11002
options:
  outputs: {values: [two, one]}
pins:
  V1: {role: clock}
  V2: {role: clock, levels: [low, high, read]}
  FD: {role: clock}
  H1SL: {role: clock}
  H1BL: {role: clock}
  H1SR: {role: clock}
  H1BR: {role: clock}
  H2SL: {role: clock}
  H2BL: {role: clock}
  H2SR: {role: clock}
  H2BR: {role: clock}
  H1BIN: {role: clock}
  R: {role: clock}
  SUB: {role: clock, ac_coupled: true}
  VDD: {role: rail}
  RD: {role: rail}
  OG: {role: rail}
  ESD: {role: rail}
  GND: {role: ground}
  VOUTL: {role: other}
  VOUTR: {role: other}
structure:
  - rows: {black_before: 16, buffer_before: 8, picture: 2672, buffer_after: 8, black_after: 17}
    columns: {dummy: 4, black_before: 19, buffer_before: 13, picture: 2004}
    sections: [{cell: [V1, V2], dump: {gate: FD, cell: 0}}]
    readout: V2
    drain: SUB
    reset: R
    registers:
      - output: [VOUTL, VOUTR]
        mirrored: VOUTR
        cell: [[H2SL, H2BL, H2SR, H2BR], [H1SL, H1BL, H1SR, H1BR]]
        entry: H1SL
        summing_well: H1BIN
  # H1BR and H2BR change places, which turns the right half round.
  - when: {outputs: one}
    columns: {dummy: 4, black_before: 19, buffer_before: 13, picture: 4008, buffer_after: 13, black_after: 19}
    registers:
      - output: VOUTL
        cell: [[H2SL, H2BL, H2SR, H1BR], [H1SL, H1BL, H1SR, H2BR]]
        entry: H1SL
        summing_well: H1BIN
tables:
  Sequence:
    tVCCD: {switching: V1, measured_at: 50 %, twl: {min: 3.5 us}}
    tHD: {interval: V2.high falls to H1SL falls, min: 3.5 us}
    t3P: {interval: V2.high rises to V2.read rises, min: 120 us}
    tV3rd: {interval: V2.read rises to V2.read falls, min: 10 us}
    t3D: {interval: V2.read falls to V2.high falls, min: 20 us}
