# The pins are Sony's. The truth table is inferred to be the CXD1267AN's. The supply ranges and all times
# are unknown, so a design must give its own rise, fall and delay.
format: 1
driver: CXD3400N
description: Sony vertical clock driver with four three-level outputs; truth table inferred, times unknown

supplies:
  VH: unknown
  VM: unknown
  VL: unknown

outputs:
  # The A and B outputs of a phase share its XV input.
  three-level vertical outputs:
    pins: {V1A: [XV1, XSG1A], V1B: [XV1, XSG1B], V3A: [XV3, XSG3A], V3B: [XV3, XSG3B]}
    levels:
      VL: {inputs: [1, 1]}
      VM: {inputs: [0, 1]}
      VH: {inputs: [0, 0]}

  two-level vertical outputs:
    pins: {V2: XV2, V4: XV4}
    levels:
      VL: {inputs: 1}
      VM: {inputs: 0}

  shutter output:
    pins: {SHT: XSHT}
    ac_coupled: true
    levels:
      VL: {inputs: 1}
      VH: {inputs: 0}
