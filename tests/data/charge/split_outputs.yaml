# A made-up full-frame sensor with two phases, and two registers that split in the middle.
format: 1
sensor: SPLIT
pins:
  V1: {role: clock}
  V2: {role: clock}
  PFG: {role: clock}
  FDG: {role: clock}
  XG: {role: clock}
  H1A: {role: clock}
  H1B: {role: clock}
  H1L: {role: clock}
  H2: {role: clock}
  RG: {role: clock}
  LA: {role: other}
  RA: {role: other}
  LB: {role: other}
  RB: {role: other}
tables:
  Features:
    drive frequency: {frequency: H2, max: 1 GHz}
pixel_clock: H2
structure:
  rows: {black_before: 1, buffer_before: 1, picture: 12, buffer_after: 1, black_after: 1}
  columns: {dummy: 2, buffer_before: 1, picture: 4}
  sections: [{cell: [V1, V2], drain: PFG, dump: {gate: FDG, cell: 1}}]
  registers:
    - {output: [LA, RA], mirrored: [RA], cell: [H2, H1A], entry: H1A, summing_well: H1L}
    - {output: [LB, RB], mirrored: [RB], cell: [H2, H1B], entry: H1B, summing_well: H1L, gates: [XG]}
  reset: RG
