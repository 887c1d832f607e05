# From Renesas's datasheet FN7288, revision 5.00. VSP and VSN are its VS+ and VS-.
format: 1
driver: EL7457
description: Renesas 40 MHz driver with four non-inverting outputs that share one high and one low level

supplies:
  VSP: unknown                    # limited only against VSN
  VSN: {min: -5 V, max: 0 V}
  VH: {min: -2 V, max: 16.5 V}    # these two ranges are the front page's
  VL: {min: -5 V, max: 8 V}
  VIH: unknown                    # the levels of the logic that drives the inputs
  VIL: unknown

outputs:
  outputs:
    pins: {OUTA: INA, OUTB: INB, OUTC: INC, OUTD: IND}
    # At 25 °C. The times are typical: the datasheet gives no limits for them.
    columns: [supplies of ±5 V, supplies of 15 V and 0 V]
    test_load: 1000 pF
    delays_end_at: 10 %
    levels:
      VL:
        inputs: 0
        resistance: [{typ: 4 ohm, max: 6 ohm}, {typ: 3 ohm, max: 5 ohm}]
      VH:
        inputs: 1
        resistance: [{typ: 4.5 ohm, max: 6 ohm}, {typ: 3.5 ohm, max: 5 ohm}]
        rise: [{typ: 13.5 ns}, {typ: 11 ns}]
        fall: [{typ: 13 ns}, {typ: 12 ns}]
    rise_delay: [{typ: 12.5 ns}, {typ: 11.5 ns}]
    fall_delay: [{typ: 14.5 ns}, {typ: 13 ns}]

tables:
  Absolute Maximum Ratings:
    VS+ to VS-: {rating: VSP - VSN, max: 18 V}
    input voltage:
      - {rating: VIH - VSP, max: 0.3 V}
      - {rating: VIL - VSN, min: -0.3 V}
    continuous output current: {unchecked: "a clock pin draws no steady current (max 100 mA); `phic load` gives the peak (typ 2 A)"}
    ambient temperature: {temperature: operating, min: -40 °C, max: 85 °C}
    die temperature: {unchecked: it depends on how the board cools the chip (max 125 °C)}
    storage temperature: {unchecked: a design gives only the temperature in use (-65 °C to 150 °C)}

  Operating Voltage Range:
    VS+ to VS-: {supply: VSP - VSN, min: 5 V, max: 16.5 V}
    VH:
      - {supply: VH - VSN, min: 2.5 V}
      - {supply: VSP - VH, min: 0 V}
    VL: {supply: VSP - VL, min: 0 V}
    VH to VL: {supply: VH - VL, min: 0 V, max: 16.5 V}
    VL to VS-: {supply: VL - VSN, min: 0 V, max: 8 V}

  Features:
    clocking speed: {frequency: outputs, max: 40 MHz}

  Electrical Specifications:
    # With supplies of ±5 V, 2.0 V is enough. No figure is given between the two columns, so the higher holds.
    logic 1 input voltage: {supply: VIH, min: 2.4 V}
    logic 0 input voltage: {supply: VIL, max: 0.8 V}
    mismatch of rise and fall: {unchecked: it is the difference of the rise and fall times (typ 0.5 ns and 1 ns)}
    mismatch of delays: {unchecked: it is the difference of the two delays (typ 2 ns and 1.5 ns)}
    enable and disable delay: {unchecked: "OE is not in the tables: the board holds it high (typ 12 ns)"}
    supply current: {unchecked: "the chip draws it (typ 0.5 mA and 0.8 mA, max 1.5 mA and 2 mA)"}
    input capacitance: {unchecked: "it loads the logic, not the sensor (3.5 pF)"}
    internal load: {unchecked: it adds only to the chip's own power (max 80 pF)}

  Power-up:
    order of the supplies: {unchecked: "a design does not describe it; keep VL below VH, and OE low while powering down"}
