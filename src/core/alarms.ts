import type { State } from './state.js';

/** One alarm a node, in a binary heap, so that a host can sleep until its next packet is due. */
export class Alarms {
  /** Entry 0 is the heap's size; the nodes stand from entry 1. */
  private readonly heap: Int32Array;
  /** Each node's entry in the heap, or 0. */
  private readonly entry: Int32Array;
  private readonly due: Float64Array;

  constructor(nodes: number, state: State) {
    this.heap = state.int32(nodes + 1);
    this.entry = state.int32(nodes);
    this.due = state.float64(nodes);
  }

  /** Of two alarms for a node, the earlier stands: a node that wakes sets its next one. */
  set(node: number, tick: number): void {
    const { heap, entry, due } = this;
    if (entry[node] !== 0 && due[node] <= tick) return;
    due[node] = tick;
    let at = entry[node] || ++heap[0];
    for (; at > 1 && due[heap[at >> 1]] > tick; at >>= 1) this.put(heap[at >> 1], at);
    this.put(node, at);
  }

  isSet(node: number): boolean {
    return this.entry[node] !== 0;
  }

  /** Removes and returns a node whose alarm is due by `tick`, or −1. */
  take(tick: number): number {
    const { heap, due } = this;
    if (heap[0] === 0 || due[heap[1]] > tick) return -1;
    const first = heap[1];
    const last = heap[heap[0]--];
    let at = 1;
    for (let child = 2; child <= heap[0]; child = at * 2) {
      if (child < heap[0] && due[heap[child + 1]] < due[heap[child]]) child++;
      if (due[heap[child]] >= due[last]) break;
      this.put(heap[child], at);
      at = child;
    }
    this.put(last, at);
    this.entry[first] = 0;
    return first;
  }

  private put(node: number, at: number): void {
    this.heap[at] = node;
    this.entry[node] = at;
  }
}
