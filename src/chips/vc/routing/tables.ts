import type { Topology } from '../../../core/topology.js';
import type { TABLE_ROUTINGS } from '../options.js';

type Allowed = (from: number, to: number) => boolean;

/** Routes to one destination, grown outwards from it. */
class Tree {
  /** Infinity for a node with no route yet. */
  readonly hops: number[];
  readonly ports: number[];
  private readonly links: number;

  constructor(
    private readonly topology: Topology,
    destination: number,
  ) {
    this.links = 2 * topology.size.length;
    this.hops = new Array<number>(topology.nodes).fill(Infinity);
    this.ports = new Array<number>(topology.nodes).fill(this.links);
    this.hops[destination] = 0;
  }

  /** Gives each node that lacks a route the shortest that reaches the tree by allowed links, lowest port first. */
  grow(allowed: Allowed = () => true): this {
    const { topology, hops, ports } = this;
    for (let reach = 0, furthest = Math.max(...hops.filter(Number.isFinite)); reach <= furthest; reach++) {
      for (let node = 0; node < hops.length; node++) {
        for (let port = 0; port < this.links && hops[node] === Infinity; port++) {
          const next = topology.neighbour(node, port);
          if (next < 0 || hops[next] !== reach || !allowed(node, next)) continue;
          hops[node] = reach + 1;
          ports[node] = port;
          furthest = Math.max(furthest, reach + 1);
        }
      }
    }
    return this;
  }
}

/** Each node's hops from the first, or Infinity. */
export function depths(topology: Topology): number[] {
  return new Tree(topology, 0).grow().hops;
}

/**
 * For each destination, the port that each node sends to. `up-down` orders the nodes by their depth below the
 * first, and never follows a link down by a link up, so that no cycle of channels can form.
 */
export function routeTables(topology: Topology, routing: (typeof TABLE_ROUTINGS)[number]): number[][] {
  const depth = depths(topology);
  const down: Allowed = (from, to) => (depth[to] - depth[from] || to - from) > 0;
  return depth.map((_, destination) => {
    const tree = new Tree(topology, destination);
    return (routing === 'up-down' ? tree.grow(down).grow((from, to) => down(to, from)) : tree.grow()).ports;
  });
}
