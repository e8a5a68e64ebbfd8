/** Where routing automata stand in a network, and the relative addresses between them. */
import { z } from 'zod';
import { FieldError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { ChipOptions, Destination, Lane, NetworkConfig, Send } from '../../core/chip.js';
import { Topology } from '../../core/topology.js';
import { MAX_DIMENSIONS, SHAPE_OPTIONS, type Shape } from './shape.js';

const MAX_NODES = 65_536;

export const SEND_EXTRAS = {
  offset: z.array(z.int()).optional().describe('Under loopback, the relative address: x, y, …'),
};

/** The network's options, with the shape that its size and topology call for. */
export function inferShape({ topology, size, loopback, options = {} }: NetworkConfig): ChipOptions {
  const { automaton = topology, dimensions = size.length } = z.object(SHAPE_OPTIONS).parse(options);
  if (size.length > MAX_DIMENSIONS)
    throw new FieldError(`a router has at most ${MAX_DIMENSIONS} dimensions, not ${size.length}`, ['size']);
  if (size.reduce((nodes, side) => nodes * side) > MAX_NODES)
    throw new FieldError(`this chip's networks have at most ${MAX_NODES} nodes`, ['size']);
  if (dimensions !== size.length) {
    const reason = `size has ${plural(size.length, 'dimension')}, not ${dimensions}`;
    throw new FieldError(reason, ['options', 'dimensions']);
  }
  if ((automaton === 'torus') !== (topology === 'torus'))
    throw new FieldError(`a ${topology} cannot be built of ${automaton} automata`, ['options', 'automaton']);
  if (automaton === 'hypercube' && !loopback && size.some((side) => side !== 2))
    throw new FieldError('a hypercube has 2 nodes along every dimension', ['size']);
  return { ...options, automaton, dimensions };
}

export class Grid {
  readonly topology: Topology;

  /** `maxOffset` is the largest that a header holds. */
  constructor(
    readonly shape: Shape,
    { topology, size, loopback }: NetworkConfig,
    readonly maxOffset: number,
  ) {
    if (size.some((side) => side > maxOffset + 1))
      throw new FieldError(`a header reaches at most ${maxOffset + 1} nodes a side`, ['size']);
    this.topology = new Topology(topology, size, loopback);
  }

  /** The most links that a packet crosses. */
  get longestRoute(): number {
    const { size, loopback } = this.topology;
    return size.reduce((hops, side) => hops + (loopback ? this.maxOffset : side - 1), 0);
  }

  /** Only a mesh has negative offsets. */
  offset(from: number, to: number, dimension: number): number {
    const { topology } = this;
    const hops = topology.coordinate(to, dimension) - topology.coordinate(from, dimension);
    return hops >= 0 || this.shape.automaton === 'mesh' ? hops : hops + topology.size[dimension];
  }

  /** The relative address of a `send` step. */
  offsetsOf({ from, to, extras }: Send): number[] {
    const { topology } = this;
    const given = SEND_EXTRAS.offset.parse(extras.offset);
    if (to.length !== 1) throw new FieldError('this chip has no multicast: name one node', ['to']);
    if (topology.loopback && to[0] !== from)
      throw new FieldError('in loop-back a node reaches only itself', ['to']);
    if (!given) return topology.size.map((_, dimension) => this.offset(from, to[0], dimension));
    if (!topology.loopback) throw new FieldError('offset needs a network with loopback: true', ['offset']);
    this.checkOffsets(given);
    return given;
  }

  /**
   * Where a packet arrives that enters `source` by `lane`, with an offset for each dimension that it has left:
   * nowhere if it leaves a mesh.
   */
  destinations(source: number, lane: Lane, offsets: readonly number[], tag: number): Destination[] {
    const { topology, shape } = this;
    if (topology.loopback) return [{ node: source, tag }];
    const first = shape.firstDimension(lane);
    const place = topology.coordinates(source);
    offsets.forEach((offset, i) => {
      const d = first + i;
      const hops = Math.abs(offset);
      if (shape.automaton === 'hypercube') place[d] ^= Math.sign(hops);
      else if (shape.automaton === 'torus') place[d] = (place[d] + hops) % topology.size[d];
      else if (lane.role === 'edge' && i === 0) place[d] += lane.port.endsWith('-') ? hops : -hops;
      else place[d] += offset;
    });
    const inside = place.every((coordinate, d) => coordinate >= 0 && coordinate < topology.size[d]);
    return inside ? [{ node: topology.nodeAt(place), tag }] : [];
  }

  private checkOffsets(offsets: readonly number[]): void {
    const { automaton, dimensions } = this.shape;
    if (offsets.length !== dimensions)
      throw new FieldError(`offset needs ${plural(dimensions, 'number')}, one for each dimension`, [
        'offset',
      ]);
    const most = automaton === 'hypercube' ? 1 : this.maxOffset;
    const least = automaton === 'mesh' ? -most : 0;
    const wrong = offsets.findIndex((offset) => offset < least || offset > most);
    if (wrong >= 0)
      throw new FieldError(`an offset here is from ${least} to ${most}, not ${offsets[wrong]}`, [
        'offset',
        wrong,
      ]);
  }
}
