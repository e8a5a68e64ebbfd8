import type { Network } from '../../core/network.js';
import { NONE, type Shape } from './shape.js';

/** What each track of each node is wired to. The arrays are indexed by slot: `node * shape.tracks + track`. */
export class Wiring {
  /** The router that feeds the track and the one that it feeds; NONE for a host or the far end of an edge. */
  readonly upstream: Int32Array;
  readonly downstream: Int32Array;
  /** The channels by which its flits enter and leave. */
  readonly incoming: Int32Array;
  readonly outgoing: Int32Array;

  constructor(
    readonly shape: Shape,
    readonly network: Network,
  ) {
    const { topology, lanes } = network;
    const { tracks, host, injectLane } = shape;
    const slots = (): Int32Array => new Int32Array(topology.nodes * tracks).fill(NONE);
    [this.upstream, this.downstream, this.incoming, this.outgoing] = [slots(), slots(), slots(), slots()];
    for (let node = 0; node < topology.nodes; node++) {
      this.incoming[node * tracks + host] = node * lanes.length + injectLane;
      this.outgoing[node * tracks + host] = node * lanes.length + injectLane + 1;
      for (let track = 0; track < host; track++) this.connect(node, track);
    }
    this.incoming.forEach((channel, slot) => {
      if (channel !== NONE) return;
      this.incoming[slot] = Math.floor(slot / tracks) * lanes.length + injectLane + 2 + (slot % tracks);
    });
  }

  /** The slot that an `inject` or `edge` channel feeds. */
  slotOf(channel: number): number {
    const { shape, network } = this;
    return network.nodeOf(channel) * shape.tracks + shape.trackOf(channel % shape.lanes.length);
  }

  /** A track's output word holds its data, for the next router, and its acknowledge, for the one before. */
  listeners(node: number, track: number): number[] {
    const slot = node * this.shape.tracks + track;
    return [this.upstream[slot], this.downstream[slot]].filter((other) => other !== NONE);
  }

  private connect(node: number, track: number): void {
    const { automaton, tracks, lanes } = this.shape;
    const { topology } = this.network;
    const turned = automaton === 'hypercube' && !topology.loopback ? topology.coordinate(node, track) : 0;
    const direction = this.shape.directionOf(track) + turned;
    const channel = node * lanes.length + (automaton === 'torus' ? track : direction);
    const next = topology.neighbour(node, direction);
    this.outgoing[node * tracks + track] = channel;
    if (next < 0) return;
    this.downstream[node * tracks + track] = next;
    this.upstream[next * tracks + track] = node;
    this.incoming[next * tracks + track] = channel;
  }
}
