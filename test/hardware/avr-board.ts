/** An Arduino Uno in avr8js, running the image that the firmware's Makefile builds. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { avrInstruction, AVRUSART, CPU, usart0Config } from 'avr8js';
import { Observable } from 'rxjs';
import type { BoardLogic } from '../../src/board/virtual/virtual-board.js';
import type { RouterDesign } from '../../src/core/chip.js';
import { writeFirmware } from '../board/firmware/support.js';

export const HERTZ = 16_000_000;
const [FLASH_BYTES, RAM_START, RAM_BYTES] = [32_768, 0x100, 2048];
const [SEI, SLEEP] = [0x9478, 0x9588];
const RXC = 0x80;
/** Fills the RAM at power-on, so that the stack leaves a mark. */
const PAINT = 0xa5;
/** Cycles between turns of the event loop. */
const SLICE = 20_000;

export interface Image {
  readonly program: Uint8Array;
  readonly flash: number;
  readonly ram: number;
  readonly warnings: string;
}

export async function buildForUno(
  design: RouterDesign,
  folder: string,
  ...settings: string[]
): Promise<Image> {
  writeFirmware(design, folder);
  const { stdout, stderr } = await promisify(execFile)('make', ['-s', ...settings], { cwd: folder });
  const [, flash, ram] = /flash (\d+) bytes, RAM (\d+) bytes/.exec(stdout)!.map(Number);
  const program = new Uint8Array(FLASH_BYTES);
  for (const line of readFileSync(join(folder, 'firmware.hex'), 'utf8').trim().split(/\s+/)) {
    const record = Buffer.from(line.slice(1), 'hex');
    if (record[3] === 0) program.set(record.subarray(4, -1), record.readUInt16BE(1));
  }
  return { program, flash, ram, warnings: stderr };
}

export class Uno {
  readonly cpu: CPU;
  readonly usart: AVRUSART;
  /** Bytes that arrived before the one ahead was read. The real receiver holds one more, so this is stricter. */
  overruns = 0;
  private readonly line: number[] = [];
  private asleep = false;

  /** `connect` wires the pins, before power-on. */
  constructor(
    readonly image: Image,
    connect: (cpu: CPU) => void,
  ) {
    const cpu = (this.cpu = new CPU(new Uint16Array(image.program.buffer), RAM_BYTES));
    cpu.data.fill(PAINT, RAM_START);
    this.usart = new AVRUSART(cpu, usart0Config, HERTZ);
    this.keepReceivedByte();
    connect(cpu);
    if (!this.runUntilIdle(HERTZ)) throw new Error('the firmware never came to wait for a request');
  }

  /** The most bytes that the stack has held. */
  get stack() {
    const free = this.cpu.data.subarray(RAM_START + this.image.ram);
    return free.length - free.findIndex((byte) => byte !== PAINT);
  }

  /** Simulated time. It stands still while the firmware sleeps and the line is empty. */
  get seconds() {
    return this.cpu.cycles / HERTZ;
  }

  readonly logic: BoardLogic = (bytes) =>
    new Observable((subscriber) => {
      const sent: number[] = [];
      this.usart.onByteTransmit = (byte) => sent.push(byte);
      let turn: NodeJS.Immediate | undefined;
      const step = () => {
        turn = this.runUntilIdle(SLICE) ? undefined : setImmediate(step);
        if (sent.length > 0) subscriber.next(Uint8Array.from(sent.splice(0)));
      };
      subscriber.add(
        bytes.subscribe((chunk) => {
          if (this.line.length === 0) this.awaitByte();
          for (const byte of chunk) this.line.push(byte);
          turn ??= setImmediate(step);
        }),
      );
      return () => clearImmediate(turn);
    });

  /** Bytes arrive with no gap between them, ready or not. */
  private awaitByte(due = this.cpu.cycles + (10 * HERTZ) / this.usart.baudRate) {
    this.cpu.addClockEvent(() => {
      if (this.cpu.data[usart0Config.UCSRA] & RXC) this.overruns++;
      this.usart.writeByte(this.line.shift()!, true);
      if (this.line.length > 0) this.awaitByte(due + (10 * HERTZ) / this.usart.baudRate);
    }, due - this.cpu.cycles);
  }

  /** avr8js clears RXC on any write to UCSR0B. The chip does so only when the receiver is turned off. */
  private keepReceivedByte() {
    const { cpu, usart } = this;
    const write = cpu.writeHooks[usart0Config.UCSRB];
    cpu.writeHooks[usart0Config.UCSRB] = (...args) => {
      const waiting = cpu.data[usart0Config.UCSRA] & RXC;
      write(...args);
      if (waiting) cpu.setInterruptFlag(usart['RXC']);
      return true;
    };
  }

  /** Adds two rules of the datasheet that avr8js lacks: SLEEP waits for an interrupt, and none follows SEI at once. */
  private runUntilIdle(cycles: number) {
    const { cpu } = this;
    for (const end = cpu.cycles + cycles; cpu.cycles < end;) {
      if (this.asleep) {
        const event = cpu['nextClockEvent'];
        if (!event) return true;
        cpu.cycles = Math.max(cpu.cycles, event.cycles);
      } else {
        const opcode = cpu.progMem[cpu.pc];
        avrInstruction(cpu);
        if (opcode === SEI) continue;
        this.asleep = opcode === SLEEP;
      }
      const { pc } = cpu;
      cpu.tick();
      if (cpu.pc !== pc) this.asleep = false;
    }
    return false;
  }
}
