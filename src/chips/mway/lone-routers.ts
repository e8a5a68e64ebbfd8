import type { Routers } from '../../core/chip.js';
import type { State } from '../../core/state.js';
import type { Hardware } from './options.js';
import { RESET, type Pins } from './pins.js';
import { RouterArray } from './router.js';

/** Routers that count their own edges, as a board's does. Since every edge changes that count, they never rest. */
export class LoneRouters implements Routers {
  readonly array: RouterArray;
  private readonly secondEdge: Uint8Array;

  constructor(
    hardware: Hardware,
    private readonly shape: Pins,
    private readonly pins: Int32Array,
    state: State,
    count = 1,
    slow = false,
  ) {
    this.array = new RouterArray(hardware, shape, pins, state, 0, count, slow);
    this.secondEdge = state.uint8(count);
  }

  /** Whether the node's next edge is a second one. */
  atSecondEdge(node: number): boolean {
    return this.secondEdge[node] === 1;
  }

  clock(node: number): boolean {
    const { shape, secondEdge } = this;
    this.array.clock(node, this.atSecondEdge(node));
    secondEdge[node] = this.pins[node * shape.words + shape.registerPort] & RESET ? 0 : secondEdge[node] ^ 1;
    return true;
  }
}
