/** Routers whose outputs depend on their inputs within a tick, and how a network of them settles. */
import { listed } from '../base/text.js';
import type { Routers } from './chip.js';
import type { Fabric } from './network.js';
import { namesOfBits, setBits } from './pins.js';

/** Routers that take the place of a chip's own, and are stepped all at once. */
export interface Replacement extends Required<Routers> {
  /** Takes every node's inputs, before the calls of `settle`, or with `edge` before those of `clock`. */
  step(edge: boolean): void;
  /** The nodes that have outputs which depend on inputs within a tick, each with the mask of those outputs. */
  readonly combinational: ReadonlyMap<number, Int32Array>;
  /** Some of those inputs can come from a neighbour. */
  readonly mayLoop: boolean;
  /** The mask of the node's outputs that `settle` now leaves as they are, if it may leave any. */
  kept(node: number): Int32Array | undefined;
  /** Whether the machine's `waits` and `inspect` know nothing of the node's router. */
  hides(node: number): boolean;
}

const SHOWN_WIRES = 6;

export class Settler {
  /** For each node, 1 more than the last tick in which a board's outputs were put on its pins. Those stay. */
  readonly forced: Float64Array;
  private readonly nodes: number[];
  /** No path without a loop is longer. */
  private readonly mostRounds: number;
  private readonly checksLoops: boolean;
  private readonly earlier: Int32Array;

  /** `rewire` wires the network again. `wake` is told of each node whose outputs have changed. */
  constructor(
    private readonly fabric: Fabric,
    private readonly routers: Replacement,
    private readonly wake: (node: number) => void,
    private readonly rewire: () => void,
  ) {
    const { topology, lanes, config } = fabric.network;
    this.nodes = [...routers.combinational.keys()];
    this.forced = fabric.state.float64(topology.nodes);
    this.mostRounds = 2 * this.nodes.length * (lanes.length + 1);
    const feedsItself = config.loopback === true || (topology.kind === 'torus' && topology.size.includes(1));
    this.checksLoops = routers.mayLoop && (this.nodes.length > 1 || feedsItself);
    this.earlier = new Int32Array(fabric.pins.length);
  }

  /**
   * Brings a wired network to rest. A loop either never comes to rest, or holds whatever it was left with. To find the
   * second kind, the network settles once more from the opposite of every output.
   */
  settle(): void {
    const { pins, network } = this.fabric;
    if (!this.comeToRest() || !this.checksLoops) return;
    const { words, inputs } = network.layout;
    const first = pins.slice();
    for (const [node, mask] of this.routers.combinational) {
      if (!this.isFree(node)) continue;
      for (let word = 0; word < mask.length; word++) pins[node * words + inputs.words + word] ^= mask[word];
      this.wake(node);
    }
    this.rewire();
    if (!this.comeToRest()) return;
    if (this.restoreKept(first) && !this.comeToRest()) return;
    const wires = this.differences(first);
    pins.set(first);
    if (wires.length > 0) this.report('they keep either value', wires);
  }

  /** Bits that nothing writes keep either value without being a loop. Returns whether any had changed. */
  private restoreKept(first: Int32Array): boolean {
    const { pins, network } = this.fabric;
    const { words, inputs } = network.layout;
    let changed = 0;
    for (const node of this.nodes) {
      this.routers.kept(node)?.forEach((mask, word) => {
        const at = node * words + inputs.words + word;
        changed |= (pins[at] ^ first[at]) & mask;
        pins[at] = (pins[at] & ~mask) | (first[at] & mask);
      });
    }
    if (changed !== 0) this.rewire();
    return changed !== 0;
  }

  private isFree(node: number): boolean {
    return this.forced[node] !== this.fabric.tick + 1;
  }

  private comeToRest(): boolean {
    for (let round = 0; round < this.mostRounds; round++) if (!this.round()) return true;
    const wires = new Map<string, Wire>();
    for (let round = 0; round < this.mostRounds; round++) {
      this.earlier.set(this.fabric.pins);
      this.round();
      for (const wire of this.differences(this.earlier)) wires.set(wire.name, wire);
    }
    this.report('they never come to rest', [...wires.values()]);
    return false;
  }

  private round(): boolean {
    let changed = false;
    this.routers.step(false);
    for (const node of this.nodes) {
      if (!this.isFree(node) || !this.routers.settle(node)) continue;
      this.wake(node);
      changed = true;
    }
    if (changed) this.rewire();
    return changed;
  }

  private differences(other: Int32Array): Wire[] {
    const { pins, network } = this.fabric;
    const { layout, topology } = network;
    const wires: Wire[] = [];
    for (const node of this.nodes) {
      for (let word = layout.inputs.words; word < layout.words; word++) {
        const flips = pins[node * layout.words + word] ^ other[node * layout.words + word];
        if (flips === 0) continue;
        const bits = setBits([flips]).map((bit) => 32 * word + bit);
        for (const { pin, name } of namesOfBits(layout, bits))
          wires.push({ node, name: `${name} at ${topology.name(node)}`, isData: pin.data === true });
      }
    }
    return wires;
  }

  private report(how: string, wires: readonly Wire[]): void {
    const { fabric } = this;
    const sorted = wires.toSorted((a, b) => Number(a.isData) - Number(b.isData));
    fabric.violation ??= {
      kind: 'protocol',
      summary: `a combinational loop between routers: ${listed(
        sorted.map(({ name }) => name),
        SHOWN_WIRES,
      )}`,
      cycle: fabric.network.cycleOf(fabric.tick),
      node: fabric.network.topology.name(sorted[0].node),
      details: [`these outputs depend on themselves within a cycle, and ${how}`],
    };
  }
}

interface Wire {
  readonly node: number;
  readonly name: string;
  readonly isData: boolean;
}
