# A made-up full-frame sensor whose three-phase register has a summing well and a drain.
format: 1
sensor: SUM
pins:
  P1: {role: clock}
  P2: {role: clock}
  P3: {role: clock}
  E1: {role: clock}
  E2: {role: clock}
  E3: {role: clock}
  SW: {role: clock}
  DG: {role: clock}
  RG: {role: clock}
  OS: {role: other}
tables:
  Features:
    drive frequency: {frequency: E1, max: 1 GHz}
pixel_clock: E1
structure:
  rows: {black_before: 2, picture: 12}
  columns: {dummy: 2, picture: 8}
  vertical: [P1, P2, P3]
  registers: [{output: OS, cell: [E1, E2, E3], entry: [E1, E2], summing_well: SW, reset: RG, drain: DG}]
