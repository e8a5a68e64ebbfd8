import { FieldError } from '../../../base/errors.js';
import { hex } from '../../../base/text.js';
import { mix } from '../../../core/random.js';
import type { State } from '../../../core/state.js';
import { UNITS } from '../maintenance-flit.js';

export const MEMORY_BYTES = 0x800;
/** The barrier units' states, their counts of barriers and their counts of eurekas, a word for each unit. */
export const UNIT_STATES = 0x4000;
export const BARRIER_COUNTS = 0x4100;
export const EUREKA_COUNTS = 0x4200;
const UNIT_BYTES = 3 * UNITS * 8;
/** From here on memory reads as noise, so that the gets of `flitrig run` differ from each other. */
export const NOISE = 0x10000;

const HALVES = (MEMORY_BYTES + UNIT_BYTES) / 4;

export function checkRange(address: number, count: number, withUnits = true): void {
  if (address % 8 !== 0) throw new FieldError(`address ${hex(address)} is not a multiple of 8`, ['address']);
  const end = address + 8 * count;
  if (end <= MEMORY_BYTES || (withUnits && address >= UNIT_STATES && end <= UNIT_STATES + UNIT_BYTES)) return;
  throw new FieldError(
    `${hex(address)} to ${hex(end - 1)} is outside a host's memory, which ends at ${hex(MEMORY_BYTES - 1)}`,
    ['address'],
  );
}

/** The hosts' memories and memory-mapped barrier units, as 32-bit halves of words. */
export class Memory {
  private readonly halves: Int32Array;

  constructor(nodes: number, state: State) {
    this.halves = state.int32(nodes * HALVES);
  }

  read(node: number, address: number): number {
    if (address >= NOISE) return mix(node, address | 0);
    const index = indexOf(address);
    return index < 0 ? 0 : this.halves[node * HALVES + index];
  }

  write(node: number, address: number, half: number): void {
    const index = indexOf(address);
    if (index >= 0) this.halves[node * HALVES + index] = half;
  }

  /** A write by a packet, which reaches memory alone. */
  store(node: number, address: number, low: number, high: number): void {
    if (address >= MEMORY_BYTES) return;
    this.write(node, address, low);
    this.write(node, address + 4, high);
  }
}

function indexOf(address: number): number {
  if (address < MEMORY_BYTES) return address >> 2;
  const offset = address - UNIT_STATES;
  return offset >= 0 && offset < UNIT_BYTES ? (MEMORY_BYTES + offset) >> 2 : -1;
}
