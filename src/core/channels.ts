import { InputError } from '../base/errors.js';
import { unknown } from '../base/text.js';
import type { Lane } from './chip.js';
import { directionName, type Topology } from './topology.js';

/** A channel as users name it: by the node and port that drive it. */
export interface ChannelName {
  readonly coordinates: readonly number[];
  readonly node: string;
  readonly port: string;
  readonly vc: number;
}

/** Numbers and names the channels of a topology. Every node has one channel for each lane. */
export class Channels {
  constructor(
    readonly topology: Topology,
    readonly lanes: readonly Lane[],
  ) {}

  nodeOf(channel: number): number {
    return Math.floor(channel / this.lanes.length);
  }

  /** A table by channel number, for loops in which `laneOf` and its division would cost too much. */
  perChannel(value: (lane: Lane) => number): Uint8Array {
    const { length } = this.lanes;
    const table = new Uint8Array(this.topology.nodes * length);
    table.set(this.lanes.map(value));
    for (let filled = length; filled < table.length; filled *= 2) table.copyWithin(filled, 0, filled);
    return table;
  }

  laneOf(channel: number): Lane {
    return this.lanes[channel % this.lanes.length];
  }

  /** The ports that `channels` knows at a node. */
  ports(node: number): string[] {
    const ports = new Set(this.lanes.flatMap(({ role, port }) => (role === 'edge' ? [] : [port])));
    return [...ports].filter((port) => this.topology.driverOf(node, port) >= 0);
  }

  /** The channel behind which a router's programs queue. */
  programChannel(router: number): number {
    return this.select(router, (lane) => lane.role === 'inject')[0];
  }

  /** The channels that `node` drives by `port`: one for each VC, or just that of `vc`. */
  channels(node: number, port: string, vc?: number): number[] {
    const ports = this.ports(node);
    if (!ports.includes(port)) throw new InputError(unknown('port', port, ports));
    const driver = this.topology.driverOf(node, port);
    const all = this.select(driver, (lane) => lane.role !== 'edge' && lane.port === port);
    return this.withVc(all, port, vc);
  }

  /** The first of `edgeChannels`. */
  edgeChannel(node: number, port: string, vc?: number): number {
    return this.edgeChannels(node, port, vc)[0];
  }

  /** The channels that enter `node` from outside the network at `port`: one for each VC, or just that of `vc`. */
  edgeChannels(node: number, port: string, vc?: number): number[] {
    const lanes = this.select(node, (lane) => lane.role === 'edge');
    const channel = lanes.find((candidate) => this.laneOf(candidate).port === port);
    if (channel === undefined) {
      throw new InputError(unknown('edge port', port, [...new Set(lanes.map((c) => this.laneOf(c).port))]));
    }
    const neighbour = this.neighbour(channel);
    if (neighbour >= 0) {
      const { topology } = this;
      throw new InputError(
        `port ${port} of ${topology.name(node)} is no edge: it leads to ${topology.name(neighbour)}`,
      );
    }
    return this.withVc(
      lanes.filter((each) => this.laneOf(each).port === port),
      port,
      vc,
    );
  }

  /** The node beyond the channel's port, or −1. */
  neighbour(channel: number): number {
    const direction = this.direction(this.laneOf(channel).port);
    return direction < 0 ? -1 : this.topology.neighbour(this.nodeOf(channel), direction);
  }

  /** Whether the channel's flits enter or leave `node`'s router. */
  touches(channel: number, node: number): boolean {
    return this.nodeOf(channel) === node || this.neighbour(channel) === node;
  }

  channelName(channel: number): ChannelName {
    const { port, vc, role } = this.laneOf(channel);
    const coordinates = this.topology.address(this.topology.origin(this.nodeOf(channel), port));
    const direction = role === 'edge' ? this.direction(port) : -1;
    if (direction < 0) return { coordinates, node: this.topology.name(this.nodeOf(channel)), port, vc };
    coordinates[direction >> 1] += direction & 1 ? -1 : 1;
    return { coordinates, node: coordinates.join(','), port: directionName(direction ^ 1), vc };
  }

  /** Such as `1,0 x+`, with the VC where the port has several. */
  channelLabel(channel: number): string {
    const { node, port, vc } = this.channelName(channel);
    const lane = this.laneOf(channel);
    const several = this.lanes.some(
      (other) => other !== lane && other.port === lane.port && other.role === lane.role,
    );
    return `${node} ${port}${several ? ` vc ${vc}` : ''}`;
  }

  /** The channels whose label is `label`, or starts with it as a node's or a port's name does. */
  channelsLabelled(label: string): number[] {
    const [name] = label.split(' ');
    let node: number;
    try {
      node = this.topology.locate(name);
    } catch {
      // A channel that enters at an edge is named for a node that is not there.
      return [];
    }
    return this.select(node, (lane) => this.topology.driverOf(node, lane.port) === node).filter((channel) =>
      `${this.channelLabel(channel)} `.startsWith(`${label.trim()} `),
    );
  }

  /** The channels that carry flits from a grid point towards its neighbour in a direction, for a map. */
  linkChannels(point: number, direction: number): number[] {
    const port = directionName(direction);
    const driver = this.topology.driverOf(point, port);
    return driver < 0 ? [] : this.select(driver, (lane) => lane.role === 'link' && lane.port === port);
  }

  private withVc(all: readonly number[], port: string, vc: number | undefined): number[] {
    const chosen = all.filter((channel) => vc === undefined || this.laneOf(channel).vc === vc);
    if (chosen.length === 0) {
      throw new InputError(
        `port ${port} has no vc ${vc}; it has ${all.map((c) => this.laneOf(c).vc).join(', ')}`,
      );
    }
    return chosen;
  }

  private direction(port: string): number {
    for (let direction = this.topology.size.length * 2 - 1; direction >= 0; direction--) {
      if (directionName(direction) === port) return direction;
    }
    return -1;
  }

  private select(node: number, wanted: (lane: Lane) => boolean): number[] {
    return this.lanes.flatMap((lane, index) => (wanted(lane) ? [node * this.lanes.length + index] : []));
  }
}
