# A made-up frame-transfer sensor.
format: 1
sensor: STORE
pins:
  P1: {role: clock}
  P2: {role: clock}
  P3: {role: clock}
  M1: {role: clock}
  M2: {role: clock}
  M3: {role: clock}
  H1: {role: clock}
  H2: {role: clock}
  RG: {role: clock}
  VOUT: {role: other}
tables:
  Features:
    drive frequency: {frequency: H1, max: 1 GHz}
pixel_clock: H1
structure:
  rows: {black_before: 2, picture: 12, black_after: 1}
  columns: {dummy: 2, black_before: 1, picture: 8, black_after: 1}
  sections:
    - {cell: [M1, M2, M3], cells: 16, store: true}
    - {cell: [P1, P2, P3], cells: 15}
  horizontal: {entry: H1, other: H2, last: entry}
  registers: [{output: VOUT}]
  reset: RG
