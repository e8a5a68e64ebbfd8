import { Topology } from '../../core/topology.js';

/** A torus whose channels all run towards higher coordinates (section 2). */
export class OneWayTorus extends Topology {
  override readonly diameter: number;

  constructor(size: readonly number[], loopback?: boolean) {
    super('torus', size, loopback);
    this.diameter = size.reduce((sum, length) => sum + length - 1, 0);
  }

  /** The relative address. A cascade's spare dimension has a single node. */
  override offset(from: number, to: number, dimension: number): number {
    if (dimension >= this.size.length) return 0;
    const length = this.size[dimension];
    return (this.coordinate(to, dimension) - this.coordinate(from, dimension) + length) % length;
  }

  /** Where a packet with this relative address arrives. */
  reached(from: number, address: readonly number[]): number {
    if (this.loopback) return from;
    return this.nodeAt(this.size.map((length, d) => (this.coordinate(from, d) + address[d]) % length));
  }

  /** The next or the previous node in each of `ports` dimensions, at `node * ports + dimension`. */
  adjacent(ports: number, way: 'next' | 'previous'): Int32Array {
    const nodes = new Int32Array(this.nodes * ports);
    const back = Number(way === 'previous');
    for (let node = 0; node < this.nodes; node++) {
      for (let d = 0; d < ports; d++)
        nodes[node * ports + d] = d < this.size.length ? this.neighbour(node, 2 * d + back) : node;
    }
    return nodes;
  }
}
