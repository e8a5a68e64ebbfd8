import { lowestBit } from '../../../core/node-set.js';
import { HEAD, TAIL } from '../flit.js';
import { CREDIT } from '../pins.js';
import type { Registers } from './registers.js';

/** Circuit switching: a head's credit goes back only when the next node's credit for that head has come. */
export class Acknowledgements {
  /** For each output slot, the input slot whose head awaits its credit, plus 1. */
  private readonly awaited: Int32Array;
  /** For each input port, the VCs whose withheld credit is now due. */
  private readonly due: Int32Array;

  constructor(private readonly registers: Registers) {
    this.awaited = registers.add(registers.slots);
    this.due = registers.add(registers.ports);
  }

  /** Whether the credit for a flit that leaves is to be withheld. */
  withholds(node: number, flit: number, input: number, output: number): boolean {
    if ((flit & (HEAD | TAIL)) !== HEAD) return false;
    this.awaited[node * this.registers.slots + output] = input + 1;
    return true;
  }

  credited(node: number, output: number): void {
    const { slots, ports, vcBits, vcMask } = this.registers;
    const input = this.awaited[node * slots + output] - 1;
    if (input < 0) return;
    this.awaited[node * slots + output] = 0;
    this.due[node * ports + (input >> vcBits)] |= 1 << (input & vcMask);
  }

  /** Latches a due credit at each port that has no other in this cycle. Returns whether any was due. */
  release(node: number): boolean {
    const { due } = this;
    const { latch, ports, design } = this.registers;
    const { creditField, creditShift } = design.pinout;
    let any = false;
    for (let end = node * ports; end < (node + 1) * ports; end++) {
      if (due[end] === 0) continue;
      any = true;
      if (latch[end] & CREDIT) continue;
      latch[end] = (latch[end] & ~creditField) | CREDIT | (lowestBit(due[end]) << creditShift);
      due[end] &= due[end] - 1;
    }
    return any;
  }
}
