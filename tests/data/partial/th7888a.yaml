# Tests the format on a frame-transfer part. It is not a sensor file to rely on: three pages of the datasheet
# were seen. The order of the phases and the memory's length are guesses, and the six register pins are taken
# as two phases.
format: 1
sensor: TH7888A
options:
  outputs: {values: [one, two]}
pins:
  P1: {role: clock, spellings: ΦP1}
  P2: {role: clock, spellings: ΦP2}
  P3: {role: clock, spellings: ΦP3}
  P4: {role: clock, spellings: ΦP4}
  M1: {role: clock, spellings: ΦM1}
  M2: {role: clock, spellings: ΦM2}
  M3: {role: clock, spellings: ΦM3}
  M4: {role: clock, spellings: ΦM4}
  M: {role: clock, spellings: ΦM}
  L1: {role: clock, spellings: ΦL1}
  L2: {role: clock, spellings: ΦL2}
  R: {role: clock, spellings: ΦR}
  A: {role: clock, spellings: ΦA}
  VSS: {role: ground}
  VOS1: {role: other}
  VOS2: {role: other}
pixel_clock: L1
structure:
  - rows: {dummy: 1, black_before: 12, buffer_before: 3, picture: 1024, buffer_after: 3, black_after: 13}
    columns: {dummy: 13, black_before: 16, buffer_before: 5, picture: 1024}
    sections:
      - {cell: [M1, M2, M3, M4], cells: 1056, store: true}
      - {cell: [P1, P2, P3, P4], cells: 1056}
    horizontal: {entry: L1, other: L2, last: entry}
    registers: [{output: VOS1, gates: M}]
    reset: R
  - when: {outputs: two}
    columns: {dummy: 13, black_before: 16, buffer_before: 5, picture: 512}
    registers: [{output: [VOS1, VOS2], mirrored: VOS2, gates: M}]
tables:
  Clock levels:
    zones, high:
      {level: [P1.high, P2.high, P3.high, P4.high, M1.high, M2.high, M3.high, M4.high], typ: 8 V ± 0.5 V}
    gate and register, high: {level: [M.high, L1.high, L2.high], typ: 9 V ± 0.5 V}
    antiblooming gate, high: {level: A.high, min: 3 V, typ: 4 V, max: 7 V}
    reset, high: {level: R.high, min: 10 V, typ: 12 V, max: 13 V}
    reset, low: {level: R.low, min: 0 V, typ: 2 V, max: 3 V}
    other lows:
      level: [P1.low, P2.low, P3.low, P4.low, M1.low, M2.low, M3.low, M4.low, M.low, A.low, L1.low, L2.low]
      min: 0 V
      max: 0.8 V
  Rates:
    register: {frequency: L1, max: 20 MHz}
    zone to zone: {interval: P1 rises to P1 rises, min: 800 ns, rule: frequency}
