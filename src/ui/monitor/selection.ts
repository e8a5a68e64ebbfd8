import type { Network } from '../../core/network.js';

/** The node and port that the monitor looks at. */
export class Selection {
  node: number;
  /** The lanes of each port that a node drives. */
  private readonly ports: number[][];
  private port = 0;

  /** By default the node in the middle, which tends to be the busiest. */
  constructor(
    private readonly network: Network,
    node?: number,
  ) {
    const { topology, lanes } = network;
    this.node = node ?? topology.nodeAt(topology.size.map((side) => (side - 1) >> 1));
    const driven = lanes.flatMap((lane, index) => (lane.role === 'edge' ? [] : [{ port: lane.port, index }]));
    const names = [...new Set(driven.map(({ port }) => port))];
    this.ports = names.map((name) => driven.filter(({ port }) => port === name).map(({ index }) => index));
  }

  /** One for each VC of the port. */
  get channels(): number[] {
    return this.ports[this.port].map((lane) => this.node * this.network.lanes.length + lane);
  }

  move(dx: number, dy: number): void {
    const { topology } = this.network;
    const moved = topology
      .coordinates(this.node)
      .map((value, d) => Math.max(0, Math.min(topology.size[d] - 1, value + ([dx, dy][d] ?? 0))));
    this.node = topology.nodeAt(moved);
  }

  /** Planes are in node order, so this steps through every dimension past the second. */
  stepPlane(direction: 1 | -1): void {
    const { size, points } = this.network.topology;
    const point = this.network.topology.nodeAt(this.network.topology.coordinates(this.node));
    this.node = (point + direction * size[0] * (size.at(1) ?? 1) + points) % points;
  }

  stepPort(direction: 1 | -1): void {
    this.port = (this.port + direction + this.ports.length) % this.ports.length;
  }

  selectChannel(channel: number): void {
    const { network } = this;
    this.node = network.nodeOf(channel);
    this.port = Math.max(
      0,
      this.ports.findIndex(([lane]) => network.lanes[lane].port === network.laneOf(channel).port),
    );
  }
}
