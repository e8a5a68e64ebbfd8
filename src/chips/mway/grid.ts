import { FieldError, InputError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import { axisName, directionName, Topology, type TopologyKind } from '../../core/topology.js';
import { MAX_DIMENSIONS, MAX_WAYS } from './options.js';

export const LO = 0;
export const HI = 1;

/** A header has a byte for each coordinate. */
const MAX_SIDE = 256;
const MAX_NODES = 1 << 18;

/**
 * A k-ary m-way network (section 2), whose grid points are channels. Nodes are numbered: every channel's first
 * processor, every channel's second and so on, then the routers. So a channel has its first processor's number.
 */
export class Grid extends Topology {
  /** The sharing factor m. */
  readonly ways: number;
  /** By direction: its way, or −1 if its dimension has no routers. */
  readonly wayOf: readonly number[];
  /** At `2 * node + side`: the channel that the side is on. A processor has only a `lo` side. */
  readonly channelAt: Int32Array;
  /** At `channel * ways + way`: that way's `2 * node + side`, or −1. */
  readonly sideAt: Int32Array;
  /** For each router, from the first. */
  private readonly dimensionOfRouter: number[] = [];
  private readonly directions: ReadonlyMap<string, number>;

  constructor(
    kind: TopologyKind,
    size: readonly number[],
    readonly processors: number,
    loopback = false,
  ) {
    super(kind, size, loopback);
    let ways = processors;
    this.wayOf = size.flatMap((side) => {
      if (side === 1 && !loopback) return [-1, -1];
      return side === 2 && kind === 'mesh' ? [ways, ways++] : [ways++, ways++];
    });
    this.ways = ways;
    this.directions = new Map(this.wayOf.map((_, direction) => [directionName(direction), direction]));
    this.check();

    const channelAt: number[] = [];
    this.sideAt = new Int32Array(this.points * ways).fill(-1);
    const attach = (channel: number, way: number): void => {
      this.sideAt[channel * ways + way] = channelAt.push(channel) - 1;
    };
    for (let host = 0; host < this.hosts; host++) {
      attach(host % this.points, Math.floor(host / this.points));
      channelAt.push(-1);
    }
    for (let channel = 0; channel < this.points; channel++) {
      for (let dimension = 0; dimension < size.length; dimension++) {
        const next = this.neighbour(channel, 2 * dimension);
        if (next < 0) continue;
        attach(channel, this.wayOf[2 * dimension]);
        attach(next, this.wayOf[2 * dimension + 1]);
        this.dimensionOfRouter.push(dimension);
      }
    }
    this.channelAt = Int32Array.from(channelAt);
  }

  override get nodes(): number {
    return this.channelAt.length / 2;
  }

  override get hosts(): number {
    return this.points * this.processors;
  }

  override get firstRouter(): number {
    return this.hosts;
  }

  dimensionOf(router: number): number {
    return this.dimensionOfRouter[router - this.hosts];
  }

  /** The way of `2 * node + side`. */
  wayAt(side: number): number {
    const node = side >> 1;
    if (node < this.hosts) return Math.floor(node / this.points);
    return this.wayOf[2 * this.dimensionOf(node) + (side & 1)];
  }

  /** Every `2 * node + side` on a channel, in the order of their ways. */
  sidesOn(channel: number): number[] {
    return [...this.sideAt.subarray(channel * this.ways, (channel + 1) * this.ways)].filter((s) => s >= 0);
  }

  /** Such as `x+`, or `p0` for a processor. */
  wayName(channel: number, way: number): string {
    const side = way < this.ways ? this.sideAt[channel * this.ways + way] : -1;
    if (side < 0) return `way ${way}`;
    return way < this.processors ? `p${way}` : directionName(2 * this.dimensionOf(side >> 1) + (side & 1));
  }

  override pointOf(node: number): number {
    return node < this.hosts ? node % this.points : this.channelAt[2 * node + LO];
  }

  override coordinate(node: number, dimension: number): number {
    return super.coordinate(this.pointOf(node), dimension);
  }

  override address(host: number): number[] {
    return [...this.coordinates(host), ...(host < this.points ? [] : [this.wayAt(2 * host)])];
  }

  override name(node: number): string {
    if (node < this.points) return super.name(node);
    const part = node < this.hosts ? `p${this.wayAt(2 * node)}` : axisName(this.dimensionOf(node));
    return `${super.name(node)}/${part}`;
  }

  override locate(name: readonly number[] | string): number {
    let text = typeof name === 'string' ? name : name.join(',');
    if (this.processors > 1 && text.split(',').length === this.size.length + 1)
      text = text.replace(/,\s*(\d+)\s*$/, '/p$1');
    const [place, ...parts] = text.split('/');
    const channel = super.locate(place);
    if (parts.length === 0) return channel;
    const nodes = this.sidesOn(channel).flatMap((side) => ((side & 1) === LO ? [side >> 1] : []));
    const names = nodes.map((node) => this.name(node).split('/').at(1) ?? 'p0');
    const part = parts.join('/').trim().toLowerCase();
    if (names.includes(part)) return nodes[names.indexOf(part)];
    throw new InputError(`at ${super.name(channel)}: ${unknown('router or processor', part, names)}`);
  }

  /** Only channels have neighbours. */
  override neighbour(node: number, direction: number): number {
    return node < this.points && this.wayOf[direction] >= 0 ? super.neighbour(node, direction) : -1;
  }

  override routerFor(node: number): number {
    return node < this.hosts ? this.sidesOn(this.pointOf(node))[this.processors] >> 1 : node;
  }

  override driverOf(node: number, port: string): number {
    const direction = this.directions.get(port);
    if (direction === undefined) return node < this.hosts ? node : -1;
    if (node >= this.hosts) return this.dimensionOf(node) === direction >> 1 ? node : -1;
    const channel = this.pointOf(node);
    if (this.neighbour(channel, direction) < 0) return -1;
    return this.sideAt[channel * this.ways + this.wayOf[direction]] >> 1;
  }

  override origin(node: number, port: string): number {
    return node < this.hosts ? node : this.channelAt[2 * node + (port.endsWith('-') ? HI : LO)];
  }

  override pinPort(port: string): string {
    return port.endsWith('+') ? 'hi' : 'lo';
  }

  override sharedChannel(node: number, port: string): number {
    if (port === 'eject' || this.driverOf(node, port) !== node) return -1;
    return this.channelAt[2 * node + (port.endsWith('+') ? HI : LO)];
  }

  private check(): void {
    const { size, points, processors, ways, loopback } = this;
    const refuse = (reason: string, key = 'size'): never => {
      throw new FieldError(reason, [key]);
    };
    if (size.length > MAX_DIMENSIONS || size.some((side) => side > MAX_SIDE))
      refuse(`an m-way header reaches at most ${MAX_DIMENSIONS} dimensions of ${MAX_SIDE} channels`);
    if (loopback && points > 1) refuse('m-way loop-back needs a size such as [1]', 'loopback');
    if (!loopback && points === 1) refuse('one m-way channel has no router, unless loopback is true');
    if (ways > MAX_WAYS) refuse(`a channel would have ${ways} ways, and the most is ${MAX_WAYS}`);
    if (points * (processors + size.length) > MAX_NODES)
      refuse(`an m-way network has at most ${MAX_NODES} processors and routers`);
  }
}
