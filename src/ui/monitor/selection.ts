import type { Network } from '../../core/network.js';

/** The place and port that the monitor looks at. */
export class Selection {
  /** A host. Its ports include those of routers that sit between its grid point and the next. */
  private place: number;
  /** Kept while the selection passes places that lack it. */
  private wanted: string;

  /** By default the node in the middle, which tends to be the busiest. */
  constructor(
    private readonly network: Network,
    node?: number,
  ) {
    const { topology } = network;
    const chosen = node ?? topology.nodeAt(topology.size.map((side) => (side - 1) >> 1));
    this.wanted = network.ports(chosen)[0];
    this.place = topology.origin(chosen, this.wanted);
  }

  get point(): number {
    return this.network.topology.pointOf(this.place);
  }

  /** The node that drives the port. */
  get node(): number {
    return this.network.topology.driverOf(this.place, this.port);
  }

  /** One for each VC of the port. */
  get channels(): number[] {
    return this.network.channels(this.place, this.port);
  }

  move(dx: number, dy: number): void {
    const { topology } = this.network;
    const moved = topology
      .coordinates(this.point)
      .map((value, d) => Math.max(0, Math.min(topology.size[d] - 1, value + ([dx, dy][d] ?? 0))));
    this.place = topology.nodeAt(moved);
  }

  /** Planes are in node order, so this steps through every dimension past the second. */
  stepPlane(direction: 1 | -1): void {
    const { size, points } = this.network.topology;
    this.place = (this.point + direction * size[0] * (size.at(1) ?? 1) + points) % points;
  }

  stepPort(direction: 1 | -1): void {
    const ports = this.network.ports(this.place);
    this.wanted = ports[(ports.indexOf(this.port) + direction + ports.length) % ports.length];
  }

  selectChannel(channel: number): void {
    const { network } = this;
    this.wanted = network.laneOf(channel).port;
    this.place = network.topology.origin(network.nodeOf(channel), this.wanted);
  }

  private get port(): string {
    const ports = this.network.ports(this.place);
    return ports.includes(this.wanted) ? this.wanted : ports[0];
  }
}
