# A made-up linear sensor with a two-phase register.
format: 1
sensor: LINE
pins:
  TG: {role: clock}
  H1: {role: clock}
  H2: {role: clock}
  RG: {role: clock}
  OS: {role: other}
tables:
  Features:
    drive frequency: {frequency: H1, max: 1 GHz}
pixel_clock: H1
structure:
  rows: {picture: 1}
  columns: {dummy: 2, black_before: 1, picture: 8, black_after: 1}
  readout: [{TG: high}]
  registers: [{output: OS, cell: [H2, H1], entry: H1, reset: RG}]
