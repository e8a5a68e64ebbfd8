import type { State } from '../../../core/state.js';
import { INPUT_DEPTH } from '../flit.js';
import { CONTROL, PORTS } from '../pins.js';

/** A buffer or an output VC is numbered `node * VCS_PER_NODE + port * 8 + vc`. */
export const VCS_PER_NODE = 64;

/** A slot has a flit's three words, with the check bits where a control word has them, then when it arrived. */
export const ARRIVAL = 3;
const SLOT = 4;
/** Above those bits of its control word, a slot names the next of its list. */
const NEXT_SHIFT = 23;
export const STORED = (1 << NEXT_SHIFT) - 1;

/** Slots come in pages of 16, and the first pages of all routers stand together. */
const PAGE_SHIFT = 4;
const PAGE = SLOT << PAGE_SHIFT;
const SLOTS = PORTS * INPUT_DEPTH;

/** A buffer's `ends` has the number of its first slot, and above it that of its last. */
const LAST_SHIFT = 16;

/**
 * The FIFOs of VCs 0 to 4 at every input. They are lists in a pool for each router, which reuses the slot freed last:
 * most buffers are nearly empty, and rings of their own would miss the cache at almost every flit.
 */
export class InputBuffers {
  readonly slots: Int32Array;
  readonly counts: Uint8Array;
  /** At `node * 8 + input`, a bit for each VC that holds a flit; at `node * 8 + PORTS`, a bit for each such input. */
  readonly occupied: Uint8Array;
  private readonly ends: Int32Array;
  /** Each router's first free slot. */
  private readonly free: Int32Array;

  constructor(
    private readonly routers: number,
    state: State,
  ) {
    this.slots = state.int32(routers * ((SLOTS >> PAGE_SHIFT) + 1) * PAGE);
    this.counts = state.uint8(routers * VCS_PER_NODE);
    this.ends = state.int32(routers * VCS_PER_NODE);
    this.occupied = state.uint8(routers * 8);
    this.free = state.int32(routers);
    for (let node = 0; node < routers; node++) this.reset(node);
  }

  /** Where in `slots` the buffer's front flit stands. */
  front(buffer: number): number {
    return this.place(buffer >> 6, this.ends[buffer] & 0xffff);
  }

  /** Likewise for all its flits. */
  all(buffer: number): number[] {
    const places: number[] = [];
    for (
      let at = this.front(buffer);
      places.length < this.counts[buffer];
      at = this.place(buffer >> 6, this.next(at))
    )
      places.push(at);
    return places;
  }

  /** The buffer must have room. */
  push(buffer: number, low: number, high: number, control: number, arrival: number): void {
    const { slots, ends, occupied } = this;
    const node = buffer >> 6;
    const slot = this.free[node];
    const at = this.place(node, slot);
    this.free[node] = this.next(at);
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + CONTROL] = control;
    slots[at + ARRIVAL] = arrival;
    if (this.counts[buffer]++ > 0) {
      slots[this.place(node, ends[buffer] >> LAST_SHIFT) + CONTROL] |= slot << NEXT_SHIFT;
      ends[buffer] = (ends[buffer] & 0xffff) | (slot << LAST_SHIFT);
      return;
    }
    ends[buffer] = slot | (slot << LAST_SHIFT);
    occupied[buffer >> 3] |= 1 << (buffer & 7);
    occupied[(buffer >> 3) | PORTS] |= 1 << ((buffer >> 3) & 7);
  }

  pop(buffer: number): void {
    const { ends, occupied } = this;
    const node = buffer >> 6;
    const slot = ends[buffer] & 0xffff;
    const at = this.place(node, slot);
    ends[buffer] += this.next(at) - slot;
    this.slots[at + CONTROL] = this.free[node] << NEXT_SHIFT;
    this.free[node] = slot;
    if (--this.counts[buffer] > 0) return;
    occupied[buffer >> 3] &= ~(1 << (buffer & 7));
    if (occupied[buffer >> 3] === 0) occupied[(buffer >> 3) | PORTS] &= ~(1 << ((buffer >> 3) & 7));
  }

  reset(node: number): void {
    this.counts.fill(0, node * VCS_PER_NODE, (node + 1) * VCS_PER_NODE);
    this.occupied.fill(0, node * 8, (node + 1) * 8);
    this.free[node] = 0;
    for (let slot = 0; slot < SLOTS; slot++)
      this.slots[this.place(node, slot) + CONTROL] = (slot + 1) << NEXT_SHIFT;
  }

  private place(node: number, slot: number): number {
    return ((slot >> PAGE_SHIFT) * this.routers + node) * PAGE + ((slot * SLOT) & (PAGE - 1));
  }

  private next(at: number): number {
    return this.slots[at + CONTROL] >>> NEXT_SHIFT;
  }
}
