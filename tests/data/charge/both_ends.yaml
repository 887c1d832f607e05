# A made-up full-frame sensor with a split three-phase register at each end.
format: 1
sensor: ENDS
pins:
  A1: {role: clock}
  A2: {role: clock}
  A3: {role: clock}
  A4: {role: clock}
  D1: {role: clock}
  D2: {role: clock}
  D3: {role: clock}
  D4: {role: clock}
  TGA: {role: clock}
  TGD: {role: clock}
  E1: {role: clock}
  E2: {role: clock}
  E3: {role: clock}
  RG: {role: clock}
  OS1: {role: other}
  OS2: {role: other}
  OS3: {role: other}
  OS4: {role: other}
tables:
  Features:
    drive frequency: {frequency: E1, max: 1 GHz}
pixel_clock: E1
structure:
  rows: {picture: 12}
  columns: {dummy: 2, picture: 4}
  sections:
    - {cell: [A1, A2, A3, A4], cells: 6}
    - {cell: [D4, D3, D2, D1], cells: 6}
  registers:
    - {output: [OS1, OS2], mirrored: [OS2], gates: [TGA], cell: [E1, E2, E3], entry: [E1, E2]}
    - {output: [OS3, OS4], mirrored: [OS4], gates: [TGD], cell: [E1, E2, E3], entry: [E1, E2], end: last}
  reset: RG
