/** Section 2: the generator of the routing tables. A route is the low 24 bits of a head. */
import { ADAPTIVE, FIELD_MASKS, FIELD_SHIFTS, FINAL, INITIAL_SHIFT, MINUS_SHIFT } from './flit.js';
import { PARENT_SHIFT } from './maintenance-flit.js';
import type { Plan } from './options.js';
import { HOST, LINKS, Z_MINUS, Z_PLUS } from './pins.js';
import { DIRECTION_ORDER } from './router/header-decoder.js';
import { crossesDateline, ringOffset, TABLE_ENTRIES } from './vc-tables.js';

export const NO_ROUTE = -1;
export const NO_HOP = -1;

const Z_IS_MINUS = 4 << MINUS_SHIFT;
const INITIAL_HOPS = [NO_HOP, 0, 2, 4];

export class RouteGenerator {
  /** `dead` has a bit for each dead link of each node. */
  constructor(
    private readonly plan: Plan,
    private readonly dead: Uint8Array,
  ) {}

  /** The shortest way with these extra hops, whatever is dead. */
  shortest(from: number, to: number, initial = NO_HOP, final = false): number {
    const { neighbours, addresses, size } = this.plan;
    const start = initial === NO_HOP ? from : neighbours[from * LINKS + initial];
    const end = final ? neighbours[to * LINKS + Z_PLUS] : to;
    let route = addresses[end] | ((initial + 1) << INITIAL_SHIFT);
    for (let dimension = 0; dimension < 3; dimension++) {
      const offset = ringOffset(size[dimension], field(addresses[start], dimension), field(route, dimension));
      if (offset < 0) route |= 1 << (MINUS_SHIFT + dimension);
    }
    return final ? (route & ~Z_IS_MINUS) | FINAL : route;
  }

  /** The best route round what is dead, or `NO_ROUTE`. */
  find(from: number, to: number): number {
    const plain = this.shortest(from, to);
    if (this.hops(from, plain, NO_HOP) < Infinity)
      return this.canAdapt(from, plain) ? plain | ADAPTIVE : plain;
    let [best, fewest] = [NO_ROUTE, Infinity];
    for (const final of [false, true]) {
      for (const initial of INITIAL_HOPS) {
        for (let longWays = 0; longWays < (final ? 4 : 8); longWays++) {
          const route = this.shortest(from, to, initial, final) ^ (longWays << MINUS_SHIFT);
          const hops = this.hops(from, route, initial);
          if (hops < fewest) [best, fewest] = [route, hops];
        }
      }
    }
    return best;
  }

  /** Each node's `BSU` register for a breadth-first tree of the live links, or a tree for each part that they join. */
  spanningTree(): Int32Array {
    const { neighbours, topology } = this.plan;
    const tree = new Int32Array(topology.nodes);
    for (let root = 0; root < tree.length; root++) {
      if (tree[root] !== 0) continue;
      tree[root] = 1 << HOST;
      const queue = [root];
      for (const node of queue) {
        for (let port = 0; port < LINKS; port++) {
          const child = neighbours[node * LINKS + port];
          if (this.isDead(node, port) || tree[child] !== 0) continue;
          tree[node] |= 1 << port;
          tree[child] = (1 << HOST) | (((port ^ 1) + 1) << PARENT_SHIFT);
          queue.push(child);
        }
      }
    }
    return tree;
  }

  /** Infinity if the route meets a dead link, or could close a cycle of section 3. */
  private hops(from: number, route: number, initial: number): number {
    const { neighbours, addresses, size, vcTables } = this.plan;
    let [node, hops] = [from, 0];
    const hop = (port: number): void => {
      hops += this.isDead(node, port) ? Infinity : 1;
      node = neighbours[node * LINKS + port];
    };
    if (initial !== NO_HOP) {
      hop(initial);
      if (field(addresses[node], initial >> 1) === 0) return Infinity;
    }
    for (const port of DIRECTION_ORDER) {
      const dimension = port >> 1;
      if (portOf(route, dimension) !== port) continue;
      const here = field(addresses[node], dimension);
      const distance = this.distance(node, route, dimension);
      const onVc1 = (vcTables[port][here] >> (field(route, dimension) % TABLE_ENTRIES)) & 1;
      if (onVc1 && crossesDateline(size[dimension], here, port & 1 ? -distance : distance)) return Infinity;
      for (let i = 0; i < distance; i++) hop(port);
    }
    if (route & FINAL) hop(Z_MINUS);
    return hops;
  }

  /** Section 2.4: whether every link is sound that leads a packet on this route nearer to its destination. */
  private canAdapt(from: number, route: number): boolean {
    const reached = new Set([from]);
    for (const node of reached) {
      for (let dimension = 0; dimension < 3; dimension++) {
        if (this.distance(node, route, dimension) === 0) continue;
        const port = portOf(route, dimension);
        if (this.isDead(node, port)) return false;
        reached.add(this.plan.neighbours[node * LINKS + port]);
      }
    }
    return true;
  }

  /** The hops that are left in one dimension, the way that the route goes. */
  private distance(node: number, route: number, dimension: number): number {
    const ring = this.plan.size[dimension];
    const forward = field(route, dimension) - field(this.plan.addresses[node], dimension);
    return (ring + (portOf(route, dimension) & 1 ? -forward : forward)) % ring;
  }

  private isDead(node: number, port: number): boolean {
    return ((this.dead[node] >> port) & 1) !== 0;
  }
}

function field(address: number, dimension: number): number {
  return (address & FIELD_MASKS[dimension]) >> FIELD_SHIFTS[dimension];
}

function portOf(route: number, dimension: number): number {
  return dimension * 2 + ((route >> (MINUS_SHIFT + dimension)) & 1);
}
