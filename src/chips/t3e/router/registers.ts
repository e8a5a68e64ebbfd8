import type { State } from '../../../core/state.js';
import {
  ADAPTED,
  BSU,
  CONTROL_REGISTER,
  DISCARDED,
  FLITS,
  UNITS,
  VALUE,
  VC_MINUS,
  VC_PLUS,
  WHOAMI,
} from '../maintenance-flit.js';
import { PORTS } from '../pins.js';

export const REGISTERS = BSU + UNITS;

/** The bits of each register that a write sets. It clears the others. */
const WRITABLE = new Int32Array(REGISTERS)
  .fill(VALUE, FLITS, FLITS + PORTS)
  .fill(VALUE, ADAPTED, DISCARDED + 1)
  .fill(0x77f, BSU);
WRITABLE[WHOAMI] = 0x7ffff;
WRITABLE[VC_PLUS] = WRITABLE[VC_MINUS] = 0xffffff;
WRITABLE[CONTROL_REGISTER] = 1;

/** Section 8: the routers' configuration and performance counters. */
export class Registers {
  /** At `node * REGISTERS + register`. */
  readonly values: Int32Array;

  constructor(count: number, state: State) {
    this.values = state.int32(count * REGISTERS);
  }

  read(node: number, register: number): number {
    return register < REGISTERS ? this.values[node * REGISTERS + register] : 0;
  }

  write(node: number, register: number, value: number): void {
    if (register < REGISTERS) this.values[node * REGISTERS + register] = value & WRITABLE[register];
  }

  count(node: number, register: number): void {
    const at = node * REGISTERS + register;
    this.values[at] = (this.values[at] + 1) & VALUE;
  }

  reset(node: number): void {
    this.values.fill(0, node * REGISTERS, (node + 1) * REGISTERS);
  }
}
