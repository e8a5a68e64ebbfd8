import { FieldError, InputError } from '../base/errors.js';
import { MAX_GRID_DIMENSIONS, MAX_GRID_POINTS } from './run-limits.js';

export type TopologyKind = 'mesh' | 'torus';

const AXES = 'xyzwvuts';

/** `x`, `y`, `z`, then further letters, then `d8` and so on. */
export function axisName(dimension: number): string {
  return AXES[dimension] ?? `d${dimension}`;
}

/** Directions are numbered x+, x-, y+, y-, …, so `direction ^ 1` is the opposite one. */
export function directionName(direction: number): string {
  return axisName(direction >> 1) + (direction & 1 ? '-' : '+');
}

/** A mesh or torus, with x changing fastest in its node numbers. Throws a `FieldError` if it is too large. */
export class Topology {
  /** Grid points. */
  readonly points: number;
  /** The most hops that a shortest route takes. */
  readonly diameter: number;
  private readonly strides: number[] = [];

  constructor(
    readonly kind: TopologyKind,
    readonly size: readonly number[],
    /** Every node is its own neighbour in all directions. */
    readonly loopback = false,
  ) {
    if (size.length > MAX_GRID_DIMENSIONS)
      throw new FieldError(`a network has at most ${MAX_GRID_DIMENSIONS} dimensions, not ${size.length}`, [
        'size',
      ]);
    let points = 1;
    for (const length of size) {
      this.strides.push(points);
      points *= length;
    }
    if (points > MAX_GRID_POINTS)
      throw new FieldError(`a network has at most ${MAX_GRID_POINTS} nodes, not ${size.join('×')}`, ['size']);
    this.points = points;
    this.diameter = size.reduce((sum, length) => sum + (kind === 'torus' ? length >> 1 : length - 1), 0);
  }

  /** All nodes. A chip whose routers do not sit on the grid points overrides this and the naming methods. */
  get nodes(): number {
    return this.points;
  }

  /** Nodes below this number have a host. */
  get hosts(): number {
    return this.points;
  }

  /** Nodes from this number on have a router. */
  get firstRouter(): number {
    return 0;
  }

  /** The router that a node stands for, where a user must name one. */
  routerFor(node: number): number {
    return node;
  }

  /** The node that drives what a user calls this port of `node`, or −1 if there is no such channel. */
  driverOf(node: number, port: string): number;
  driverOf(node: number): number {
    return node;
  }

  /** The host that the flits of this port count as leaving, on a map and in an export. */
  origin(node: number, port: string): number;
  origin(node: number): number {
    return node;
  }

  /** The `port` that the router's pins for this port carry. */
  pinPort(port: string): string {
    return port;
  }

  /** Where the grid points are shared channels: the one that this port drives. Otherwise −1. */
  sharedChannel(node: number, port: string): number;
  sharedChannel(): number {
    return -1;
  }

  /** The grid point at which a node is drawn. */
  pointOf(node: number): number {
    return node;
  }

  /** A host's name as numbers. */
  address(host: number): number[] {
    return this.coordinates(host);
  }

  coordinate(node: number, dimension: number): number {
    return Math.floor(node / this.strides[dimension]) % this.size[dimension];
  }

  coordinates(node: number): number[] {
    return this.size.map((_, dimension) => this.coordinate(node, dimension));
  }

  nodeAt(coordinates: readonly number[]): number {
    return coordinates.reduce((node, value, dimension) => node + value * this.strides[dimension], 0);
  }

  name(node: number): string {
    return this.coordinates(node).join(',');
  }

  /** The node that a user named, as `[x, y]` or `x,y`. */
  locate(name: readonly number[] | string): number {
    const text = typeof name === 'string' ? name : name.join(',');
    const parts = text.split(',').map((part) => part.trim());
    if (parts.length !== this.size.length || !parts.every((part) => /^-?\d+$/.test(part))) {
      throw new InputError(
        `"${text}" is no node: this ${this.describe()} needs ${this.size.map((_, d) => axisName(d)).join(',')}`,
      );
    }
    const coordinates = parts.map(Number);
    if (coordinates.some((value, dimension) => value < 0 || value >= this.size[dimension])) {
      throw new InputError(`node ${text} is outside the ${this.describe()}`);
    }
    return this.nodeAt(coordinates);
  }

  /** The next node in a direction, or −1 at the edge of a mesh. */
  neighbour(node: number, direction: number): number {
    if (this.loopback) return node;
    const dimension = direction >> 1;
    const length = this.size[dimension];
    const from = this.coordinate(node, dimension);
    const to = from + (direction & 1 ? -1 : 1);
    if (this.kind === 'mesh' && (to < 0 || to >= length)) return -1;
    return node + (((to + length) % length) - from) * this.strides[dimension];
  }

  /** `neighbour` for every node and direction, at `node * directions + direction`. */
  neighbours(): Int32Array {
    const directions = this.size.length * 2;
    return new Int32Array(this.points * directions).map((_, i) =>
      this.neighbour(Math.floor(i / directions), i % directions),
    );
  }

  /** Signed hops the shortest way along one dimension. A half-way tie on a torus goes +. */
  offset(from: number, to: number, dimension: number): number {
    const hops = this.coordinate(to, dimension) - this.coordinate(from, dimension);
    if (this.kind === 'mesh') return hops;
    const length = this.size[dimension];
    const forward = (hops + length) % length;
    return forward * 2 > length ? forward - length : forward;
  }

  describe(): string {
    return `${this.size.join('×')} ${this.kind}${this.loopback ? ' in loop-back' : ''}`;
  }
}
