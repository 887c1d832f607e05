# A made-up interline sensor with two phases and a dump gate.
format: 1
sensor: TWO
pins:
  V1: {role: clock}
  V2: {role: clock, levels: [low, high, read]}
  FD: {role: clock}
  H1: {role: clock}
  H2: {role: clock}
  RG: {role: clock}
  SUB: {role: clock}
  VOUT: {role: other}
tables:
  Features:
    drive frequency: {frequency: H1, max: 1 GHz}
pixel_clock: H1
structure:
  rows: {dummy: 1, black_before: 2, picture: 12, black_after: 1}
  columns: {dummy: 2, black_before: 1, picture: 8, black_after: 1}
  sections: [{cell: [V1, V2], dump: {gate: FD, cell: 0}}]
  readout: [V2]
  horizontal: {entry: H1, other: H2, last: entry}
  registers: [{output: VOUT}]
  reset: RG
  drain: SUB
