/** The route, select and allocate functions of section 3.1, for routers and processors alike. */
import { lowestBit } from '../../core/node-set.js';
import { CLASS_SHIFT, WAY_SHIFT, type Pins } from './pins.js';
import { ADAPTIVE, MODE, placeSlot, RING, TORUS } from './registers.js';

/**
 * A route is three sets of ways: those that may use the low class, the high class and the adaptive class. Every
 * way of the route may use the last.
 */
export const ROUTE_WORDS = 3;
const LOW = 0;
const HIGH = 1;
export const ALL_WAYS = 2;

export function routeTo(way: number, routes: Int32Array, at: number): void {
  routes[at + LOW] = routes[at + HIGH] = routes[at + ALL_WAYS] = 1 << way;
}

/** The coordinate in the header that starts at `words[at]`. */
export function coordinateIn(words: ArrayLike<number>, at: number, dimension: number): number {
  return (words[at + ((dimension + 1) >> 2)] >>> (((dimension + 1) & 3) << 3)) & 0xff;
}

/** The routing logic of nodes whose register files stand in `registers`. */
export class RoutingLogic {
  constructor(
    private readonly registers: Int32Array,
    private readonly dimensions: number,
  ) {}

  /** Writes to `routes` the route of the header at `words[from]`, for the channel on one side of a node. */
  route(file: number, side: number, words: Int32Array, from: number, routes: Int32Array, at: number): void {
    const { registers } = this;
    const mode = registers[file + MODE];
    let low = 0;
    let high = 0;
    let all = 0;
    for (let dimension = 0; dimension < this.dimensions && (all === 0 || mode & ADAPTIVE); dimension++) {
      const place = registers[file + placeSlot(dimension)];
      const here = (place >> (side << 3)) & 0xff;
      const to = coordinateIn(words, from, dimension);
      if (to === here) continue;
      const last = place >> 16;
      const ways = registers[file + placeSlot(dimension) + 1];
      const forward = to - here + (to < here ? last + 1 : 0);
      const lean = mode & TORUS ? last + 1 - 2 * forward : to - here;
      const plus = lean >= 0 ? 1 << (ways & 31) : 0;
      const minus = lean <= 0 ? 1 << ((ways >> 8) & 31) : 0;
      if (all === 0) {
        low = plus | minus;
        const group = 2 * to > last;
        if (!(mode & RING) || 2 * (here === last ? 0 : here + 1) > last === group) high |= plus;
        if (!(mode & RING) || 2 * (here === 0 ? last : here - 1) > last === group) high |= minus;
      }
      all |= plus | minus;
    }
    if (all === 0) return routeTo(words[from] & 31, routes, at);
    routes[at + LOW] = low;
    routes[at + HIGH] = high;
    routes[at + ALL_WAYS] = all;
  }
}

/** The classes that a route gives a way, as the class lines carry them. */
export function classesFor(routes: Int32Array, at: number, way: number): number {
  return (
    ((routes[at + LOW] >> way) & 1) |
    (((routes[at + HIGH] >> way) & 1) << 1) |
    (((routes[at + ALL_WAYS] >> way) & 1) << 2)
  );
}

/** The buffers that a CLASSES register puts in these classes. */
export function buffersIn(register: number, classes: number): number {
  return (
    ((classes & 1 ? register : 0) | (classes & 2 ? register >> 8 : 0) | (classes & 4 ? register >> 16 : 0)) &
    0xff
  );
}

const BIT_COUNTS = Uint8Array.from({ length: 256 }, (_, bits) => bits.toString(2).replaceAll('0', '').length);

/** A header's way and class lines, given the inputs of its side at `pins[inputs]`, or 0 if it is not ready. */
export function select(
  shape: Pins,
  pins: Int32Array,
  inputs: number,
  register: number,
  routes: Int32Array,
  at: number,
): number {
  let lines = 0;
  let most = 0;
  for (let ways = routes[at + ALL_WAYS]; ways !== 0; ways &= ways - 1) {
    const way = lowestBit(ways);
    const classes = classesFor(routes, at, way);
    const usable = BIT_COUNTS[shape.stat(pins, inputs + shape.free, way) & buffersIn(register, classes)];
    if (usable <= most) continue;
    most = usable;
    lines = (way << WAY_SHIFT) | (classes << CLASS_SHIFT);
  }
  return lines;
}

/** Of a non-empty set of free buffers, the one to allocate: the low class, which all may need, goes last. */
export function allocate(free: number): number {
  return 31 - Math.clz32(free);
}
