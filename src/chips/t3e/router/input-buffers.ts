import type { State } from '../../../core/state.js';
import { DEPTH, depthOf, INPUT_DEPTH } from '../flit.js';
import { PORTS } from '../pins.js';

/** A buffer or an output VC is numbered `node * VCS_A_NODE + port * 8 + vc`. */
export const VCS_A_NODE = 64;

/** A stored flit is its three words, with the check bits where a control word has them, then when it arrived. */
export const ARRIVAL = 3;
const SLOT = 4;

/** The FIFOs of VCs 0 to 4 at every input. */
export class InputBuffers {
  readonly slots: Int32Array;
  readonly counts: Uint8Array;
  /** At `node * 8 + input`, a bit for each VC that holds a flit; at `node * 8 + PORTS`, a bit for each such input. */
  readonly occupied: Uint8Array;
  private readonly fronts: Uint8Array;

  constructor(count: number, state: State) {
    this.slots = state.int32(count * PORTS * INPUT_DEPTH * SLOT);
    this.counts = state.uint8(count * VCS_A_NODE);
    this.fronts = state.uint8(count * VCS_A_NODE);
    this.occupied = state.uint8(count * 8);
  }

  /** Where in `slots` the buffer's front flit stands. */
  front(buffer: number): number {
    return firstSlot(buffer) + this.fronts[buffer] * SLOT;
  }

  /** Likewise for the flit that has `index` others before it. */
  slot(buffer: number, index: number): number {
    const place = this.fronts[buffer] + index;
    const depth = depthOf(buffer & 7);
    return firstSlot(buffer) + (place < depth ? place : place - depth) * SLOT;
  }

  /** Adds a flit, and returns where the caller is to write it. The buffer must have room. */
  push(buffer: number): number {
    this.occupied[buffer >> 3] |= 1 << (buffer & 7);
    this.occupied[(buffer >> 3) | PORTS] |= 1 << ((buffer >> 3) & 7);
    return this.slot(buffer, this.counts[buffer]++);
  }

  pop(buffer: number): void {
    const { fronts, occupied } = this;
    if (--this.counts[buffer] > 0) {
      if (++fronts[buffer] === depthOf(buffer & 7)) fronts[buffer] = 0;
      return;
    }
    // Starting afresh keeps a lightly used buffer in few cache lines.
    fronts[buffer] = 0;
    occupied[buffer >> 3] &= ~(1 << (buffer & 7));
    if (occupied[buffer >> 3] === 0) occupied[(buffer >> 3) | PORTS] &= ~(1 << ((buffer >> 3) & 7));
  }

  reset(node: number): void {
    this.counts.fill(0, node * VCS_A_NODE, (node + 1) * VCS_A_NODE);
    this.occupied.fill(0, node * 8, (node + 1) * 8);
  }
}

function firstSlot(buffer: number): number {
  const input = (buffer >> 6) * PORTS + ((buffer >> 3) & 7);
  return (input * INPUT_DEPTH + (buffer & 7) * DEPTH) * SLOT;
}
