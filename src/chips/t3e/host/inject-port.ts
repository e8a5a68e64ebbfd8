import type { Fabric } from '../../../core/network.js';
import { ADAPTIVE_VC, DEPTH, FLIT_WORDS } from '../flit.js';
import {
  channelOf,
  CONTROL,
  CREDIT_SHIFT,
  EJECT,
  INJECT,
  INJECT_PORT,
  VALID,
  VC_SHIFT,
  WORDS,
} from '../pins.js';

/** The registers by which a host drives its router, and its credits. */
export class InjectPort {
  /** Each node's three words of pins for the next cycle. */
  private readonly next: Int32Array;
  private readonly credits: Uint8Array;

  constructor(private readonly fabric: Fabric) {
    const { nodes } = fabric.network.topology;
    this.next = fabric.state.int32(nodes * FLIT_WORDS);
    this.credits = fabric.state.uint8(nodes * ADAPTIVE_VC).fill(DEPTH);
  }

  wire(node: number): void {
    const { pins } = this.fabric;
    for (let word = 0; word < FLIT_WORDS; word++)
      pins[node * WORDS + INJECT + word] = this.next[node * FLIT_WORDS + word];
  }

  /** Starts a clock edge: idles the pins, and takes the router's credits. Returns whether anything changed. */
  clock(node: number): boolean {
    const { next, credits } = this;
    const at = node * FLIT_WORDS;
    const returned = this.fabric.pins[node * WORDS + EJECT + CONTROL] >> CREDIT_SHIFT;
    if ((returned | next[at + CONTROL]) === 0) return false;
    next[at] = next[at + 1] = next[at + CONTROL] = 0;
    for (let vc = 0; returned >> vc !== 0; vc++) {
      if ((returned >> vc) & 1 && credits[node * ADAPTIVE_VC + vc] < DEPTH)
        credits[node * ADAPTIVE_VC + vc]++;
    }
    return true;
  }

  isOpen(node: number, vc: number): boolean {
    if (vc >= ADAPTIVE_VC) return true;
    return (
      this.credits[node * ADAPTIVE_VC + vc] > 0 && !this.fabric.stalled(channelOf(node, INJECT_PORT, vc))
    );
  }

  /** The VC must be open, and no flit sent yet at this edge. */
  send(node: number, vc: number, low: number, high: number, top: number): void {
    const { next } = this;
    const at = node * FLIT_WORDS;
    next[at] = low;
    next[at + 1] = high;
    next[at + CONTROL] |= top | VALID | (vc << VC_SHIFT);
    if (vc < ADAPTIVE_VC) this.credits[node * ADAPTIVE_VC + vc]--;
  }

  /** Gives the router a credit for VC 0 or 2 of `eject`. */
  credit(node: number, vc: number): void {
    this.next[node * FLIT_WORDS + CONTROL] |= 1 << (CREDIT_SHIFT + (vc >> 1));
  }
}
