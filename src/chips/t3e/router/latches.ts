import type { State } from '../../../core/state.js';
import { FLIT_WORDS } from '../flit.js';
import { CONTROL, OUT, VALID, VC_SHIFT, WORDS } from '../pins.js';

/** A register of one flit at each of a router's ports, for the VCs that have no buffers. */
export class Latches {
  readonly words: Int32Array;
  /** For each node, a bit for each port whose latch holds a flit. */
  readonly full: Uint8Array;

  constructor(count: number, state: State) {
    this.words = state.int32(count * 8 * FLIT_WORDS);
    this.full = state.uint8(count);
  }

  /** Where that latch stands in `words`. */
  at(node: number, port: number): number {
    return (node * 8 + port) * FLIT_WORDS;
  }

  has(node: number, port: number): boolean {
    return ((this.full[node] >> port) & 1) !== 0;
  }

  set(node: number, port: number, low: number, high: number, top: number): void {
    const at = this.at(node, port);
    this.words[at] = low;
    this.words[at + 1] = high;
    this.words[at + CONTROL] = top;
    this.full[node] |= 1 << port;
  }

  /** Empties the latches onto the idle output pins, but for the outputs in `taken`. Returns the outputs used. */
  send(node: number, pins: Int32Array, vc: number, taken: number): number {
    const used = this.full[node] & ~taken;
    this.full[node] &= taken;
    for (let port = 0; used >> port !== 0; port++) {
      if (((used >> port) & 1) === 0) continue;
      const at = this.at(node, port);
      const out = node * WORDS + OUT + port * FLIT_WORDS;
      pins[out] = this.words[at];
      pins[out + 1] = this.words[at + 1];
      pins[out + CONTROL] = this.words[at + CONTROL] | VALID | (vc << VC_SHIFT);
    }
    return used;
  }
}
