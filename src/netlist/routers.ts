import { groupBy } from '../base/groups.js';
import type { Routers } from '../core/chip.js';
import type { Replacement } from '../core/combinational.js';
import type { Fabric } from '../core/network.js';
import { sameWords } from '../core/words.js';
import { Bank } from './bank.js';
import { NodeTwin, type NetlistNode } from './node-twin.js';
import { LANES } from './routines.js';

/** Routers that are stepped together. */
interface Group {
  step(edge: boolean, detached?: boolean): void;
  show(member: number): boolean;
}

export interface NetlistSettings {
  /** The nodes whose boards drive the network. */
  readonly driven: readonly number[];
  /** A bundled chip's model runs beside its netlist, since only that knows what waits in which buffer. */
  readonly withModels: boolean;
}

/** The routers of a network in which netlists replace some or all of the chip's own. */
export class NetlistRouters implements Replacement {
  readonly twins = new Map<number, NodeTwin>();
  readonly combinational = new Map<number, Int32Array>();
  readonly mayLoop: boolean;
  private readonly groups: Group[] = [];
  /** By node: its group, if it has one, and its place in that. */
  private readonly groupOf: (Group | undefined)[];
  private readonly members: Int32Array;
  /** By node: whether the chip's own router says nothing about it. */
  private readonly hidden: Uint8Array;
  private readonly withModels: boolean;

  constructor(
    private readonly fabric: Fabric,
    private readonly own: Routers,
    nodes: readonly NetlistNode[],
    { driven, withModels }: NetlistSettings,
  ) {
    const { topology, design, layout } = fabric.network;
    this.withModels = withModels && !design.router.wrapped;
    this.groupOf = Array.from({ length: topology.nodes }, () => undefined);
    this.members = new Int32Array(topology.nodes);
    this.hidden = fabric.state.uint8(topology.nodes);
    for (const place of nodes.filter(({ isTwin }) => isTwin)) {
      const twin = new NodeTwin(fabric, place, driven.includes(place.node));
      this.twins.set(place.node, twin);
      this.add(twin, [place]);
    }
    const others = nodes.filter(({ isTwin }) => !isTwin);
    for (const [program, all] of groupBy(others, (place) => place.program)) {
      for (let first = 0; first < all.length; first += LANES) {
        const members = all.slice(first, first + LANES);
        this.add(new Bank(fabric, program, members), members);
      }
    }
    for (const { node, program } of nodes) {
      const mask = program.immediate.subarray(program.layout.inputs.words);
      if (mask.some(Boolean)) this.combinational.set(node, this.twins.get(node)?.asOnPins(mask) ?? mask);
      fabric.pins.fill(0, node * layout.words + layout.inputs.words, (node + 1) * layout.words);
      this.settle(node);
    }
    this.mayLoop = nodes.some(
      ({ node, program }) => this.combinational.has(node) && followsChannels(fabric, node, program.immediate),
    );
  }

  step(edge: boolean): void {
    for (const group of this.groups) group.step(edge);
  }

  clock(node: number): boolean {
    const group = this.groupOf[node];
    if (!group) return this.own.clock(node);
    if (this.hidden[node]) group.show(this.members[node]);
    else this.clockWithModel(node, group);
    // A netlist does not tell whether its state has changed, so its node never sleeps.
    return true;
  }

  settle(node: number): boolean {
    return this.groupOf[node]?.show(this.members[node]) ?? false;
  }

  kept(node: number): Int32Array | undefined {
    return this.twins.get(node)?.kept;
  }

  hides(node: number): boolean {
    return this.hidden[node] !== 0;
  }

  /** Lends out a node's router, cut off from the network, and then puts everything back as it was. */
  async detached(node: number, use: (router: DetachedRouter) => Promise<void>): Promise<void> {
    const { pins, state, network } = this.fabric;
    const { words, inputs } = network.layout;
    const [group, saved] = [this.groupOf[node]!, state.save()];
    const own = pins.subarray(node * words, (node + 1) * words);
    const latest = own.subarray(inputs.words);
    const tick = (given: Int32Array): Promise<Int32Array> => {
      own.set(given.subarray(0, inputs.words));
      group.step(false);
      this.settle(node);
      const sample = latest.slice();
      group.step(true, true);
      this.settle(node);
      return Promise.resolve(sample);
    };
    await use({ latest, tick });
    state.restore(saved);
  }

  private add(group: Group, places: readonly NetlistNode[]): void {
    this.groups.push(group);
    places.forEach(({ node }, member) => {
      [this.groupOf[node], this.members[node], this.hidden[node]] = [group, member, Number(!this.withModels)];
    });
  }

  private clockWithModel(node: number, group: Group): void {
    this.own.clock(node);
    if (group.show(this.members[node])) this.hidden[node] = 1;
  }
}

/** A router outside its network, as a board's `PinStream` is for a drain. */
export interface DetachedRouter {
  /** Its outputs after the last clock edge. */
  readonly latest: Int32Array;
  /** Resolves to the outputs before the edge. */
  tick(pins: Int32Array): Promise<Int32Array>;
}

/** Whether some input besides reset reaches an output within a tick. */
function followsChannels({ network }: Fabric, node: number, immediate: Int32Array): boolean {
  const { layout, reset } = network.routerAt(node);
  const resetAlone = new Int32Array(layout.inputs.words);
  const pin = layout.named('in').get(reset.pin);
  if (pin) resetAlone[pin.word] = immediate[pin.word] & (1 << pin.shift);
  return !sameWords(resetAlone, immediate.subarray(0, layout.inputs.words));
}
