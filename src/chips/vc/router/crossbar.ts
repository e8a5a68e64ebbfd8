import { TAIL } from '../flit.js';
import { CREDIT, VALID, VC_SHIFT } from '../pins.js';
import type { Acknowledgements } from './acknowledgements.js';
import { LEAVES, LEAVES_IDLE, STAYS, type Forks } from './forks.js';
import type { Registers } from './registers.js';
import type { RequestFilter } from './request-filter.js';

/** Stage 4: moves a granted flit to its output's latch, and the credit for its place to its input's. */
export class Crossbar {
  private readonly flitField: number;
  private readonly creditField: number;
  private readonly creditShift: number;

  constructor(
    private readonly registers: Registers,
    private readonly filter: RequestFilter | undefined,
    private readonly forks: Forks | undefined,
    private readonly acknowledgements: Acknowledgements | undefined,
  ) {
    const { pinout } = registers.design;
    this.flitField = pinout.flitField;
    this.creditField = pinout.creditField;
    this.creditShift = pinout.creditShift;
  }

  /** `queue` belongs to VC `vc` of port `input`. */
  forward(node: number, queue: number, input: number, vc: number): void {
    const { registers, forks } = this;
    const { latch, front, ports, vcBits, vcMask } = registers;
    const at = node * registers.queues + queue;
    const flit = registers.flits[(at << registers.ringBits) + front[at]];
    const slot = registers.target[at];
    const output = node * ports + (slot >> vcBits);
    latch[output] = (latch[output] & ~this.flitField) | flit | VALID | ((slot & vcMask) << VC_SHIFT);
    registers.spent[node * registers.slots + slot]++;
    if (flit & TAIL) registers.held[output] &= ~(1 << (slot & vcMask));
    this.filter?.sent(node, queue, slot >> vcBits, flit);

    const fate = forks ? forks.sent(at, flit) : flit & TAIL ? LEAVES_IDLE : LEAVES;
    if (fate === STAYS) return;
    const set = node * registers.setWords + (queue >> 5);
    front[at] = (front[at] + 1) & registers.ringMask;
    if (--registers.length[at] === 0) registers.filled[set] &= ~(1 << queue);
    if (fate === LEAVES_IDLE) registers.active[set] &= ~(1 << queue);

    if (this.acknowledgements?.withholds(node, flit, (input << vcBits) | vc, slot)) return;
    const back = node * ports + input;
    latch[back] = (latch[back] & ~this.creditField) | CREDIT | (vc << this.creditShift);
  }
}
