import { HEAD, MULTICAST, TAIL } from '../flit.js';
import type { Forking } from '../multicast/multicast.js';
import { portOf } from '../routing/choice.js';
import type { Registers } from './registers.js';

/** What becomes of a flit that has crossed the switch, and of its queue. */
export const LEAVES = 0;
export const LEAVES_IDLE = 1;
export const STAYS = 2;

/**
 * The branches of multicast packets. Each head is routed by itself, and opens a branch or follows one. Each body
 * flit then crosses the switch once for each branch. `at` is `node * queues + queue`.
 */
export class Forks {
  /** A port can have a branch in each of two classes. */
  private readonly most: number;
  /** For each queue: its branches' output slots, their number, and the one that the front flit takes next. */
  private readonly branches: Int32Array;
  private readonly count: Int32Array;
  private readonly turn: Int32Array;

  constructor(
    private readonly registers: Registers,
    private readonly forking: Forking,
  ) {
    this.most = 2 * registers.ports;
    this.branches = registers.add(registers.queues * this.most);
    this.count = registers.add(registers.queues);
    this.turn = registers.add(registers.queues);
  }

  /** If the front flit can take a branch that is open, makes that the queue's target. */
  follows(at: number, flit: number): boolean {
    const { wanted, target, vcBits, vcMask, ports } = this.registers;
    const count = this.count[at];
    for (let i = 0; i < count; i++) {
      const slot = this.branches[at * this.most + i];
      const permitted = slot >> vcBits === portOf(wanted[at]) && (wanted[at] & (1 << (slot & vcMask))) !== 0;
      const onward = this.forking.oneLink && slot >> vcBits !== ports - 1;
      if (flit & HEAD && !permitted && !onward && count < this.most) continue;
      target[at] = slot;
      return true;
    }
    return false;
  }

  /** Notes an output VC that a head was granted. */
  granted(at: number, head: number, slot: number): void {
    if (head & MULTICAST || this.count[at] > 0) this.branches[at * this.most + this.count[at]++] = slot;
  }

  sent(at: number, flit: number): number {
    const { count, turn } = this;
    if (count[at] === 0) return flit & TAIL ? LEAVES_IDLE : LEAVES;
    if (flit & HEAD && !(flit & TAIL)) return LEAVES_IDLE;
    turn[at] = (turn[at] + 1) % count[at];
    this.registers.target[at] = this.branches[at * this.most + turn[at]];
    if (turn[at] > 0) return STAYS;
    if (!(flit & TAIL)) return LEAVES;
    count[at] = 0;
    return LEAVES_IDLE;
  }

  /** The output slots that a multicast packet holds. */
  held(at: number): number[] {
    return [...this.branches.subarray(at * this.most, at * this.most + this.count[at])];
  }
}
