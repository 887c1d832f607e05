# Known only from the datasheets of the sensors that it drives. The pin names and the truth table are inferred
# to be the CXD1267AN's: check them before use. A design must give its own rise, fall and delay.
format: 1
driver: CXD1268M
description: Sony vertical clock driver; pins and truth table inferred, times unknown

supplies:
  VH: unknown
  VM: unknown
  VL: unknown

outputs:
  three-level vertical outputs:
    pins: {V1: [XV1, XSG1], V3: [XV3, XSG2]}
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
    pins: {VSHT: XSHT}
    ac_coupled: true
    levels:
      VL: {inputs: 1}
      VH: {inputs: 0}
