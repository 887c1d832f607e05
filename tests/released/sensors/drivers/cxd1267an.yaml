# From Sony's datasheet. Times are into its test load: 1500 and 3300 pF behind 27 ohm, and 500 pF on VSHT.
# At their worst they are slower than the sensors allow, so a design usually gives its own rise and fall.
format: 1
driver: CXD1267AN
description: Sony vertical clock driver with inverting inputs

supplies:
  VH: {min: 14.5 V, max: 15.5 V}
  VM: {typ: 0 V}
  VL: {min: -9 V, max: -6 V}

outputs:
  # XV high with XSG low floats the output. No level has those inputs, so no table can hold them.
  three-level vertical outputs:
    pins: {V1: [XV1, XSG1], V3: [XV3, XSG2]}
    levels:
      VL: {inputs: [1, 1]}
      VM:
        inputs: [0, 1]
        rise: {min: 360 ns, typ: 600 ns, max: 900 ns}
        fall: {min: 180 ns, typ: 300 ns, max: 500 ns}
      VH:
        inputs: [0, 0]
        rise: {min: 330 ns, typ: 550 ns, max: 770 ns}
        fall: {min: 330 ns, typ: 550 ns, max: 770 ns}
    rise_delay: {min: 30 ns, typ: 50 ns, max: 75 ns}
    fall_delay: {min: 50 ns, typ: 80 ns, max: 120 ns}

  two-level vertical outputs:
    pins: {V2: XV2, V4: XV4}
    levels:
      VL: {inputs: 1}
      VM:
        inputs: 0
        rise: {min: 360 ns, typ: 600 ns, max: 900 ns}
        fall: {min: 180 ns, typ: 300 ns, max: 500 ns}
    rise_delay: {min: 30 ns, typ: 50 ns, max: 75 ns}
    fall_delay: {min: 50 ns, typ: 80 ns, max: 120 ns}

  shutter output:
    pins: {VSHT: XSHT}
    ac_coupled: true
    levels:
      VL: {inputs: 1}
      VH:
        inputs: 0
        rise: {min: 30 ns, typ: 50 ns, max: 75 ns}
        fall: {min: 24 ns, typ: 40 ns, max: 60 ns}
    rise_delay: {min: 30 ns, typ: 50 ns, max: 75 ns}
    fall_delay: {min: 50 ns, typ: 80 ns, max: 120 ns}
