// Usage: node emulate.js JOB.json...
//
// Runs firmware.c in rp2040js. A job is {calls: [[cycle, call, argument...]...], end, dma_cycles}, beside JOB.bin.
// The state machine's time stands still during a call. JOB.out gets the calls' results on one line, and then a
// line for each change of the pads: the cycle, the pins that are high and the pins that are driven.
//
// rp2040js gives the PIO no clock, the DMA no delay and the FIFO no join, so those three are added here.
import {readFileSync, writeFileSync} from 'node:fs';
import {ConsoleLogger, GPIOPinState, LogLevel, Simulator} from 'rp2040js';

const mailbox = 0x20041000;
const dmaRegisters = 0x50000000;
const joinTransmit = 1 << 30;

class Pico {
  constructor(image, dmaCycles) {
    ({rp2040: this.chip, clock: this.clock} = new Simulator());
    this.chip.logger = new ConsoleLogger(LogLevel.Warn, true);
    this.chip.flash.set(image);
    this.chip.core.PC = 0x10000000;
    this.chip.core.SP = 0x20042000;
    this.cycle = 0;
    this.high = this.driven = 0;
    this.changed = false;
    this.changes = [];
    for (const pio of this.chip.pio) pio.run = () => {};
    for (const channel of this.chip.dma.channels) this.slowDown(channel, dmaCycles);
    for (const pin of this.chip.gpio) pin.addListener((state) => this.notePad(pin.index, state));
    this.runCpu();
  }

  // A nanosecond of the emulator's clock stands for a cycle. Only the control channel wraps its write address.
  slowDown(channel, [controlWord, dataWord]) {
    const schedule = channel.transferAlarm.schedule.bind(channel.transferAlarm);
    channel.transferAlarm.schedule = () => {
      this.refuseRace(channel);
      schedule(channel.ctrl & 0x400 ? controlWord : dataWord);
    };
  }

  // On the chip, a chain can start a channel before a write to that channel's registers has landed.
  refuseRace({index, chainTo, writeAddr}) {
    if (chainTo !== index && (writeAddr & ~0x3f) === dmaRegisters + 0x40 * chainTo) {
      throw new Error(`channel ${index} writes to the channel that it chains to`);
    }
  }

  notePad(index, state) {
    const mask = 1 << index;
    this.high = state === GPIOPinState.High ? this.high | mask : this.high & ~mask;
    this.driven = state <= GPIOPinState.High ? this.driven | mask : this.driven & ~mask;
    this.changed = true;
  }

  recordPads(cycle) {
    if (this.changed) this.changes.push(`${cycle} ${this.high} ${this.driven}`);
    this.changed = false;
  }

  runCpu() {
    let stopped = false;
    this.chip.onBreak = () => (stopped = true);
    for (let steps = 0; !stopped; ++steps) {
      if (steps > 2e7) throw new Error('the firmware hangs');
      this.clock.tick(this.chip.core.executeInstruction());
    }
  }

  call(words) {
    words.forEach((word, index) => this.chip.writeUint32(mailbox + 4 * index, word >>> 0));
    this.runCpu();
    for (const pio of this.chip.pio) {
      for (const {txFIFO, shiftCtrl} of pio.machines) {
        if (shiftCtrl & joinTransmit && txFIFO.size === 4) txFIFO.buffer = new Uint32Array(8);
      }
      pio.checkChangedPins();
    }
    this.recordPads(this.cycle - 1);
    return this.chip.readUint32(mailbox);
  }

  runUntil(end) {
    const machine = this.chip.pio.flatMap((pio) => pio.machines).find((each) => each.enabled);
    for (; machine && this.cycle < end; ++this.cycle) {
      this.skipCountdown(machine, end);
      machine.step();
      machine.pio.checkChangedPins();
      this.recordPads(this.cycle);
      this.clock.tick(1);
    }
    this.cycle = end;
  }

  // A `jmp x--` to itself, while the DMA waits, is counted rather than stepped.
  skipCountdown(machine, end) {
    if (this.clock.nextAlarm || machine.pio.instructions[machine.pc] !== (0x40 | machine.pc)) return;
    const cycles = Math.min(machine.x, end - 1 - this.cycle);
    machine.x -= cycles;
    this.cycle += cycles;
  }
}

for (const path of process.argv.slice(2)) {
  const job = JSON.parse(readFileSync(path, 'utf8'));
  const pico = new Pico(readFileSync(path.replace(/json$/, 'bin')), job.dma_cycles);
  const results = job.calls.map(([cycle, ...words]) => {
    pico.runUntil(cycle);
    return pico.call(words);
  });
  pico.runUntil(job.end);
  writeFileSync(path.replace(/json$/, 'out'), `${results.join(' ')}\n${pico.changes.join('\n')}\n`);
}
