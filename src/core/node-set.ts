import type { State } from './state.js';

/**
 * The nodes that are awake. A two-level bit set: it drains in node order, so a trace does not depend on who woke
 * whom, and a sleeping region costs one bit for each 32 nodes.
 */
export class NodeSet {
  private readonly nodes: Int32Array;
  private readonly summary: Int32Array;

  constructor(count: number, state: State) {
    this.nodes = state.int32(Math.ceil(count / 32));
    this.summary = state.int32(Math.ceil(count / 1024));
  }

  add(node: number): void {
    const { nodes } = this;
    const before = nodes[node >> 5];
    if (before === 0) this.summary[node >> 10] |= 1 << (node >> 5);
    nodes[node >> 5] = before | (1 << node);
  }

  /** Adds nodes 0 to `count` − 1. */
  fill(count: number): void {
    for (let node = 0; node < count; node++) this.add(node);
  }

  /** Writes the members to `list`, lowest first, and returns their number. */
  list(list: Int32Array): number {
    const { nodes, summary } = this;
    let count = 0;
    for (let s = 0; s < summary.length; s++) {
      for (let words = summary[s]; words !== 0; words &= words - 1) {
        const word = (s << 5) + lowestBit(words);
        for (let bits = nodes[word]; bits !== 0; bits &= bits - 1)
          list[count++] = (word << 5) + lowestBit(bits);
      }
    }
    return count;
  }

  clear(): void {
    const { nodes, summary } = this;
    for (let s = 0; s < summary.length; s++) {
      for (let words = summary[s]; words !== 0; words &= words - 1) nodes[(s << 5) + lowestBit(words)] = 0;
      summary[s] = 0;
    }
  }
}

/** The position of the lowest set bit. `bits` must not be 0. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
