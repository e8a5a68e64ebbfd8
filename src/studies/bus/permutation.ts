/** Routing a permutation on an N×N torus, one packet per node per step: Yen-Wen Lu's thesis, section 6.2. */
import { InputError } from '../../base/errors.js';
import { below, mix } from '../../core/random.js';
import { estimate, type Estimate } from '../sweep/estimate.js';
import type { Alignment } from './alignment.js';

export const ARCHITECTURES = ['links', 'global-bus', 'reconfigurable-bus', 'segmented-bus'] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

export interface BusTorus extends Alignment {
  readonly architecture: Architecture;
  /** N. */
  readonly size: number;
  /** Packets that a node can hold. */
  readonly buffers: number;
  /** L, the length of a token ring. Like the alignment, it matters only to the segmented bus. */
  readonly segment: number;
}

/** A bus along a row (axis 0) or a column. Its ring is `length` places from `start`; it also reaches the next place. */
interface Bus {
  readonly axis: number;
  readonly line: number;
  readonly start: number;
  readonly length: number;
  token: number;
}

const STAY = -1;
/** Far more steps than a permutation needs: only a torus with too few buffers to move gets there. */
const STEPS_PER_NODE = 1000;

class Permutation {
  /** The destinations of each node's packets, oldest first. */
  private readonly queues: number[][];
  /** Buffers that are occupied or reserved. One that is vacated in a step is free only in the next. */
  private readonly taken: Int32Array;
  private readonly buses: Bus[] = [];
  private draws = 0;

  constructor(
    private readonly torus: BusTorus,
    private readonly seed: number,
    destinations?: readonly number[],
  ) {
    const { architecture, size, shift, offset } = torus;
    this.queues = (destinations ?? this.shuffled(size * size)).map((to, node) => (to === node ? [] : [to]));
    this.taken = Int32Array.from(this.queues, (queue) => queue.length);
    if (architecture === 'links') return;
    const segment = architecture === 'segmented-bus' ? torus.segment : size;
    // Rows come first, so a node with both tokens tries its row's bus first.
    for (const axis of [0, 1]) {
      for (let line = 0; line < size; line++) {
        for (let at = 0; at < size; at += segment) {
          const length = Math.min(segment, size - at);
          const start = (line * shift + axis * offset + at) % size;
          this.buses.push({ axis, line, start, length, token: this.draw(length) });
        }
      }
    }
  }

  /** Moves at most one packet from each node (equation 6.7). False when all have arrived already. */
  step(): boolean {
    const { queues, taken } = this;
    const moves = new Map<number, number>();
    const decide = (node: number, to: number | undefined): void => {
      if (to === undefined) return;
      moves.set(node, to);
      if (to !== STAY && to !== queues[node][0]) taken[to]++;
    };
    for (const bus of this.buses) {
      const node = this.nodeAt(bus, bus.token);
      if (queues[node].length > 0 && !moves.has(node)) decide(node, this.byBus(bus, node));
    }
    for (let node = 0; node < queues.length; node++) {
      if (queues[node].length > 0 && !moves.has(node)) decide(node, this.byLink(node));
    }
    for (const [node, to] of moves) {
      if (to === STAY) continue;
      const [destination] = queues[node].splice(0, 1);
      taken[node]--;
      if (to !== destination) queues[to].push(destination);
    }
    for (const bus of this.buses) this.passToken(bus);
    return moves.size > 0;
  }

  private draw(limit: number): number {
    return below(mix(this.seed, this.draws++), limit);
  }

  private shuffled(count: number): number[] {
    const order = Array.from({ length: count }, (_, i) => i);
    for (let i = count - 1; i > 0; i--) {
      const j = this.draw(i + 1);
      [order[i], order[j]] = [order[j], order[i]];
    }
    return order;
  }

  private coordinate(node: number, axis: number): number {
    return axis === 0 ? node % this.torus.size : Math.floor(node / this.torus.size);
  }

  private moved(node: number, axis: number, by: number): number {
    const { size } = this.torus;
    const from = this.coordinate(node, axis);
    return node + (((from + by + size) % size) - from) * size ** axis;
  }

  private nodeAt({ axis, line, start }: Bus, place: number): number {
    const { size } = this.torus;
    const along = (start + place) % size;
    return axis === 0 ? line * size + along : along * size + line;
  }

  /** The shorter way round, signed, that the node's first packet has to go. */
  private ahead(node: number, axis: number): number {
    const { size } = this.torus;
    const forward = (this.coordinate(this.queues[node][0], axis) - this.coordinate(node, axis) + size) % size;
    return 2 * forward > size ? forward - size : forward;
  }

  /** A packet is consumed at its destination, and needs no buffer there. */
  private hasRoom(node: number, to: number): boolean {
    return to === this.queues[node][0] || this.taken[to] < this.torus.buffers;
  }

  /** Algorithms 1 and 3. Undefined leaves the packet to the links. */
  private byBus(bus: Bus, node: number): number | undefined {
    const { size } = this.torus;
    const ahead = this.ahead(node, bus.axis);
    if (ahead === 0) return undefined;
    const place = (bus.token + ahead + size) % size;
    if (place <= bus.length)
      return this.hasRoom(node, this.nodeAt(bus, place)) ? this.nodeAt(bus, place) : STAY;
    const end = this.nodeAt(bus, place - bus.length <= size - place ? bus.length : 0);
    return end !== node && this.hasRoom(node, end) ? end : undefined;
  }

  /** The randomised routing of section 4.4, which deroutes a blocked packet at once, as equations 4.4 and 4.5 do. */
  private byLink(node: number): number {
    const [nearer, farther]: number[][] = [[], []];
    const signs = [0, 1].map((axis) => Math.sign(this.ahead(node, axis)));
    for (const [axis, sign] of signs.entries()) {
      if (sign === 0) farther.push(this.moved(node, axis, 1), this.moved(node, axis, -1));
      else nearer.push(this.moved(node, axis, sign));
      if (!signs.includes(0)) farther.push(this.moved(node, axis, -sign));
    }
    for (const ways of [nearer, farther]) {
      const open = ways.filter((to) => this.hasRoom(node, to));
      if (open.length > 0) return open[this.draw(open.length)];
    }
    return STAY;
  }

  /** Algorithm 2: on a reconfigurable bus the token passes over nodes with nothing to send. */
  private passToken(bus: Bus): void {
    for (let passed = 0; passed < bus.length; passed++) {
      bus.token = (bus.token + 1) % bus.length;
      if (this.torus.architecture === 'global-bus' || this.queues[this.nodeAt(bus, bus.token)].length > 0)
        return;
    }
  }
}

/** Steps until every packet has arrived. Node x + N·y sends to `destinations[x + N·y]`; by default, at random. */
export function stepsOf(torus: BusTorus, seed: number, destinations?: readonly number[]): number {
  const permutation = new Permutation(torus, seed, destinations);
  let steps = 0;
  while (permutation.step()) {
    if (++steps > STEPS_PER_NODE * torus.size) {
      throw new InputError(`${torus.architecture} jams with ${torus.buffers} buffers a node; give it more`);
    }
  }
  return steps;
}

/** Over random permutations, which are the same for every architecture. */
export function meanSteps(torus: BusTorus, permutations: number, seed = 1): Estimate {
  return estimate(Array.from({ length: permutations }, (_, i) => stepsOf(torus, mix(seed, i))));
}
