import { lowestBit } from '../../../core/node-set.js';
import type { State } from '../../../core/state.js';
import { HEAD, namedPort, TAIL } from '../flit.js';
import { BSU, PARENT_SHIFT } from '../maintenance-flit.js';
import { PORTS } from '../pins.js';
import { Latches } from './latches.js';
import { REGISTERS, type Registers } from './registers.js';

const CHILDREN = 0x7f;
export const ARRIVED_SHIFT = 16;

/** The word of a barrier flit that has each kind of signal. */
const BARRIER = 0;
const EUREKA = 1;

/** Section 6: a router's place in 32 spanning trees. */
export class BarrierUnits {
  readonly arrived: Latches;
  readonly due: Latches;

  constructor(
    count: number,
    state: State,
    private readonly registers: Registers,
  ) {
    this.arrived = new Latches(count, state);
    this.due = new Latches(count, state);
  }

  /** Handles the flits that arrived in the cycle before. */
  handle(node: number): void {
    const { arrived } = this;
    for (let ports = arrived.full[node]; ports !== 0; ports &= ports - 1) {
      const port = lowestBit(ports);
      for (let word = BARRIER; word <= EUREKA; word++) {
        for (let units = arrived.words[arrived.at(node, port) + word]; units !== 0; units &= units - 1)
          this.signal(node, port, lowestBit(units), word);
      }
    }
    this.completeBarriers(node);
    arrived.full[node] = 0;
  }

  private signal(node: number, port: number, unit: number, word: number): void {
    const tree = this.registers.read(node, BSU + unit);
    if (port === namedPort(tree >> PARENT_SHIFT)) return this.send(node, childrenOf(tree), unit, word);
    if (((tree >> port) & 1) === 0) return;
    if (word === EUREKA) this.send(node, upwards(tree), unit, word);
    else this.registers.values[node * REGISTERS + BSU + unit] |= 1 << (ARRIVED_SHIFT + port);
  }

  /** After all of a cycle's signals, so that a child which signals twice does not count for the next barrier. */
  private completeBarriers(node: number): void {
    const { arrived, registers } = this;
    let units = 0;
    for (let port = 0; port < PORTS; port++)
      if (arrived.has(node, port)) units |= arrived.words[arrived.at(node, port) + BARRIER];
    for (; units !== 0; units &= units - 1) {
      const unit = lowestBit(units);
      const tree = registers.read(node, BSU + unit);
      if (childrenOf(tree) === 0 || tree >> ARRIVED_SHIFT !== childrenOf(tree)) continue;
      registers.write(node, BSU + unit, tree);
      this.send(node, upwards(tree), unit, BARRIER);
    }
  }

  private send(node: number, ports: number, unit: number, word: number): void {
    const { due } = this;
    for (; ports !== 0; ports &= ports - 1) {
      const port = lowestBit(ports);
      if (!due.has(node, port)) due.set(node, port, 0, 0, HEAD | TAIL);
      due.words[due.at(node, port) + word] |= 1 << unit;
    }
  }
}

function childrenOf(tree: number): number {
  const parent = namedPort(tree >> PARENT_SHIFT);
  return tree & CHILDREN & ~(parent < 0 ? 0 : 1 << parent);
}

function upwards(tree: number): number {
  const parent = namedPort(tree >> PARENT_SHIFT);
  return parent < 0 ? tree & CHILDREN : 1 << parent;
}
