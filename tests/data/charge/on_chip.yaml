# A made-up linear sensor that clocks its own register.
format: 1
sensor: CHIP
pins:
  SH: {role: clock}
  ICG: {role: clock}
  M: {role: clock}
  OS: {role: other}
tables:
  Features:
    drive frequency: {frequency: M, max: 1 GHz}
pixel_clock: M
structure:
  rows: {picture: 1}
  columns: {dummy: 2, black_before: 1, picture: 8, black_after: 1}
  readout: [{SH: high, ICG: low}]
  drain: {SH: high, ICG: high}
  registers: [{output: OS, on_chip: {clock: M, cycles: 2, runs: {ICG: high}}}]
