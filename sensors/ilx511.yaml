# From Sony's datasheet E94108-TE. A comment marks whatever is not stated there.
format: 1
sensor: ILX511
description: Sony linear CCD with an on-chip timing generator, 2048 elements

options:
  sample_and_hold: {values: [off, on], description: "SHSW is tied to VDD for off, and to GND for on"}

pins:
  CLK: {role: clock, spellings: φCLK, description: one cycle to an element}
  ROG: {role: clock, spellings: φROG, description: "readout gate, active low"}
  VDD: {role: rail, description: supply}
  SHSW: {role: rail, optional: true, description: chooses whether the output is sampled and held}
  GND: {role: ground}
  VGG: {role: other, description: output gate bias}
  VOUT: {role: other, description: signal output}

pixel_clock: CLK

# D1 to D12, the optical black D13 to D30, D31 and D32, the picture, and D33 to D38. Sample-and-hold delays them
# by one cycle, which the chart calls D0.
structure:
  - rows: {picture: 1}
    columns: {dummy: 12, black_before: 18, buffer_before: 2, picture: 2048, black_after: 6}
    readout: [{ROG: low}]
    registers:
      - {output: VOUT, on_chip: {clock: CLK, runs: {ROG: high}, valid: {CLK: high}}}
    inferred: D31 and D32, between the optical black and the picture, are taken to see light
  - when: {sample_and_hold: on}
    columns: {dummy: 13, black_before: 18, buffer_before: 2, picture: 2048, black_after: 6}
    registers:
      - {output: VOUT, on_chip: {clock: CLK, runs: {ROG: high}}}

tables:
  Absolute Maximum Ratings:
    supply voltage: {rating: VDD, against: GND, max: 6 V}
    operating temperature: {temperature: operating, min: -10 °C, max: 60 °C}
    storage temperature: {temperature: storage, min: -30 °C, max: 80 °C}
    clock pins: {unchecked: the datasheet gives no rating; their levels are held to the operating conditions}

  Operating conditions:
    supply voltage: {supply: VDD, min: 4.5 V, typ: 5 V, max: 5.5 V}
    clock high level: {level: [CLK.high, ROG.high], min: 4.5 V, typ: 5 V, max: 5.5 V}
    clock low level: {level: [CLK.low, ROG.low], min: 0 V, max: 0.5 V}
    SHSW is at VDD without sample-and-hold, and at GND with it:
      - {supply: SHSW, min: 4.5 V, max: 5.5 V, when: {sample_and_hold: off}}
      - {grounded: SHSW, when: {sample_and_hold: on}}
    VGG: {unchecked: the datasheet gives no voltage for it}
    supply current: {unchecked: "the sensor draws it (typ 5 mA, max 10 mA)"}
    input capacitance:
      - circuit: {CLK: {capacitance: 10 pF}}
      - {unchecked: no figure is known for ROG}

  Clock timing:
    frequency: {frequency: CLK, max: 2 MHz}
    t1 and t2, fall and rise: {switching: CLK, tr: {typ: 10 ns, max: 100 ns}, tf: {typ: 10 ns, max: 100 ns}}
    # Inferred: the chart's long pulse around ROG is outside this limit.
    duty: {duty: CLK, min: 40 %, typ: 50 %, max: 60 %, running: true}
    pulses in a line: {count: CLK falls between ROG rises and ROG falls, min: 2088}

  Readout gate timing:
    # Its minimum is 0, so it only fixes the order.
    t5, CLK is high before ROG falls: {steady: CLK stays high while ROG falls}
    t7, ROG pulse width: {switching: ROG, twl: {min: 3000 ns, typ: 5000 ns}}
    t9, ROG to CLK: {interval: ROG rises at end to CLK falls at start, min: 1000 ns, typ: 3000 ns}
    t6 and t8, fall and rise: {switching: ROG, tr: {typ: 10 ns}, tf: {typ: 10 ns}}
    CLK stops during ROG: {count: CLK falls between ROG falls and ROG rises, exactly: 0}

  Output:
    t10, CLK falls to the reference level:
      unchecked: "the sensor sets it (40 ns to 280 ns, typ 115 ns)"
    t11, CLK rises to the signal:
      unchecked: "the sensor sets it (55 ns to 205 ns, typ 120 ns); `require` it of your sampling edge, while CLK is high"
      when: {sample_and_hold: off}
    t12, CLK falls to the held signal:
      unchecked: "the sensor sets it (10 ns to 240 ns, typ 165 ns); `require` it of your sampling edge"
      when: {sample_and_hold: on}
    DC level: {unchecked: the sensor sets it (about 2.8 V); light drives it down}
    saturation: {unchecked: "the sensor sets it (min 0.6 V, typ 0.8 V)"}
    impedance: {unchecked: a design does not describe the load (typ 250 ohm)}
