/** The memory map of a Mosaic host, with the packet interface's registers (2.5). */
import { FieldError } from '../../base/errors.js';
import { hex, plural } from '../../base/text.js';
import type { State } from '../../core/state.js';
import { axisName } from '../../core/topology.js';

const MEMORY_WORDS = 0x800;
const FIRST_REGISTER = 0xff00;
export const INPUT_QUEUE = 0x400;
export const MAX_BUS = 16;

export const OUT_POINTER = 0;
export const OUT_LIMIT = 1;
export const IN_POINTER = 2;
export const IN_LIMIT = 3;
export const ENABLE = 4;
export const STATUS = 5;
/** One count for each event. */
export const TAKEN = 6;
export const BUS = 9;
export const DRAIN = 10;
export const OFFSETS = 11;

/** The bits of ENABLE and STATUS, lowest first. */
export const EVENTS = ['OUT_EMPTY', 'TAIL', 'IN_FULL'];
export const OUT_EMPTY = 1;
export const TAIL = 2;
export const IN_FULL = 4;

/** The registers that a program can write. */
export function registerNames(dimensions: number): Map<string, number> {
  const fixed = { OUT_POINTER, OUT_LIMIT, IN_POINTER, IN_LIMIT, ENABLE, STATUS, BUS, DRAIN };
  const names = new Map<string, number>(Object.entries(fixed));
  for (let d = 0; d < dimensions; d++) names.set(`D${axisName(d).toUpperCase()}`, OFFSETS + d);
  return names;
}

export function checkRange(dimensions: number, address: number, count: number): void {
  const end = FIRST_REGISTER + OFFSETS + dimensions;
  if (address + count <= (address < FIRST_REGISTER ? MEMORY_WORDS : end)) return;
  const map = `memory is 0x0 to ${hex(MEMORY_WORDS - 1)}, and registers ${hex(FIRST_REGISTER)} to ${hex(end - 1)}`;
  throw new FieldError(`no room for ${plural(count, 'word')} from ${hex(address)}: ${map}`, ['address']);
}

/** Every host's memory and registers. */
export class Storage {
  /** `size` for each node. */
  readonly registers: Int32Array;
  readonly size: number;
  private readonly memory: Uint16Array;

  constructor(nodes: number, dimensions: number, state: State) {
    this.size = OFFSETS + dimensions;
    this.registers = state.int32(nodes * this.size);
    this.memory = new Uint16Array(state.uint8(2 * nodes * MEMORY_WORDS).buffer);
    for (let at = 0; at < this.registers.length; at += this.size) {
      this.registers[at + IN_POINTER] = INPUT_QUEUE;
      this.registers[at + IN_LIMIT] = MEMORY_WORDS;
      this.registers[at + BUS] = this.registers[at + DRAIN] = 1;
    }
  }

  /** The address that a pointer register holds, as an index of `memory`. The pointer moves on. */
  private step(node: number, pointer: number): number {
    const at = node * this.size + pointer;
    const address = this.registers[at];
    this.registers[at] = (address + 1) & 0xffff;
    return node * MEMORY_WORDS + (address % MEMORY_WORDS);
  }

  /** Whether OUT_POINTER or IN_POINTER has reached its limit, which is the register after it. */
  atLimit(node: number, pointer: number): boolean {
    return this.registers[node * this.size + pointer] === this.registers[node * this.size + pointer + 1];
  }

  fetch(node: number): number {
    return this.memory[this.step(node, OUT_POINTER)];
  }

  store(node: number, word: number): void {
    this.memory[this.step(node, IN_POINTER)] = word;
  }

  /** As a vector reads, at an address that `checkRange` allows. */
  read(node: number, address: number): number {
    if (address < FIRST_REGISTER) return this.memory[node * MEMORY_WORDS + address];
    return this.registers[node * this.size + address - FIRST_REGISTER];
  }

  write(node: number, address: number, word: number): void {
    if (address < FIRST_REGISTER) this.memory[node * MEMORY_WORDS + address] = word;
    else this.registers[node * this.size + address - FIRST_REGISTER] = word;
  }
}
