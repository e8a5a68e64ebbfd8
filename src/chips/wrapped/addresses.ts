/** How a packet's first flit says where it is going, in one topology. */
import { axisName, directionName, type Topology } from '../../core/topology.js';
import { joinWords, wordsFor } from '../../core/words.js';
import type { Fields, OffsetForm } from './fields.js';
import type { HeaderModule } from './header-module.js';
import type { Interface } from './interface.js';

function encode(offset: number, form: OffsetForm, width: number): number {
  if (offset >= 0) return offset;
  return form === 'sign-magnitude' ? 2 ** (width - 1) - offset : 2 ** width + offset;
}

function decode(value: number, form: OffsetForm, width: number): number {
  if (form === 'unsigned' || value < 2 ** (width - 1)) return value;
  return form === 'sign-magnitude' ? 2 ** (width - 1) - value : value - 2 ** width;
}

export class Addresses {
  /** For each dimension, whether its links run one way round a torus. */
  private readonly oneWay: readonly boolean[];

  constructor(
    design: Interface,
    readonly fields: Fields,
    readonly topology: Topology,
    readonly module: HeaderModule = {},
  ) {
    this.oneWay = topology.size.map(
      (_, d) => topology.kind === 'torus' && design.find(directionName(2 * d + 1), 'out') < 0,
    );
  }

  /** Why packets cannot be addressed on this topology, or nothing if they can. */
  whyUnroutable(): string | undefined {
    const { fields, topology } = this;
    if (fields.node && topology.points > 2 ** fields.node.width)
      return `chip.yaml's field node cannot hold ${topology.points - 1}`;
    if (fields.node) return undefined;
    for (const [d, side] of topology.size.entries()) {
      const [form, { width }] = [fields.offsets[d], fields.axes[d]];
      if (form === 'unsigned' && side > 1 && !this.oneWay[d])
        return `an unsigned offset in ${axisName(d)} needs a torus with one-way links`;
      const most = form && topology.kind === 'torus' && !this.oneWay[d] ? side >> 1 : side - 1;
      if (most >= 2 ** (form && form !== 'unsigned' ? width - 1 : width))
        return `chip.yaml needs a field ${axisName(d)} that can hold ${most}, the destination's ${form ? 'offset' : 'coordinate'}`;
    }
    return undefined;
  }

  /** ORs the destination `to` into the `index`th flit of a packet that is to enter the router `at`. */
  write(flit: Int32Array, index: number, at: number, to: number): void {
    const { fields, topology } = this;
    if (index > 0 && fields.headerFlits > 0) return;
    if (fields.node) return fields.node.add(flit, to);
    for (let d = 0; d < topology.size.length; d++) {
      const [form, axis, side] = [fields.offsets[d], fields.axes[d], topology.size[d]];
      if (!form) axis.add(flit, topology.coordinate(to, d));
      else if (index === 0) {
        const offset = topology.offset(at, to, d);
        axis.add(flit, encode(this.oneWay[d] ? (offset + side) % side : offset, form, axis.width));
      }
    }
  }

  /** The coordinates of a node's number, of which the last may lie outside the network. */
  coordinatesOf(number: number): number[] {
    const { size, points } = this.topology;
    return this.topology.coordinates(number).with(-1, Math.floor(number / (points / size[size.length - 1])));
  }

  /** The coordinates that a packet at the router `at` is for, which may lie outside the network. */
  destination(header: ArrayLike<number>, at: number): readonly number[] {
    const { fields, topology, module } = this;
    const { size } = topology;
    if (module.destination)
      return module.destination(joinWords(header, 0, wordsFor(fields.flitBits)), {
        at: topology.coordinates(at),
        size,
      });
    if (fields.node) return this.coordinatesOf(fields.node.value(header, 0));
    return size.map((side, d) => {
      const offset = this.offset(header, d);
      if (offset === undefined) return fields.axes[d].value(header, 0);
      const place = topology.coordinate(at, d) + (topology.loopback ? 0 : offset);
      return topology.kind === 'torus' ? ((place % side) + side) % side : place;
    });
  }

  /** For each dimension, the directions that bring that packet closer: none, one, or on a torus perhaps both. */
  ways(header: ArrayLike<number>, at: number): number[][] {
    return this.destination(header, at).map((to, d) => {
      const offset = this.offset(header, d);
      if (offset === undefined) return this.closer(d, to - this.topology.coordinate(at, d));
      return offset === 0 ? [] : [2 * d + Number(offset < 0)];
    });
  }

  /** The same for a packet that is `offset` short of an absolute coordinate. */
  closer(dimension: number, offset: number): number[] {
    const { kind, size } = this.topology;
    if (offset === 0) return [];
    const [plus, minus, side] = [2 * dimension, 2 * dimension + 1, size[dimension]];
    if (kind === 'mesh') return [offset > 0 ? plus : minus];
    if (this.oneWay[dimension]) return [plus];
    const twiceForward = 2 * ((offset + side) % side);
    return twiceForward === side ? [plus, minus] : [twiceForward < side ? plus : minus];
  }

  /** What a hop in this direction does to a header: the bits that it flips, and those that may then have either value. */
  hop(header: ArrayLike<number>, direction: number): { flips: bigint; free: bigint } {
    const d = direction >> 1;
    const [form, axis, offset] = [this.fields.offsets[d], this.fields.axes[d], this.offset(header, d)];
    if (!form || offset === undefined) return { flips: 0n, free: 0n };
    const stepped = offset + (direction & 1 ? 1 : -1);
    // A packet that is deflected where it has arrived must go round the ring.
    const rest = stepped < 0 && form === 'unsigned' ? this.topology.size[d] - 1 : stepped;
    const flips = BigInt(axis.value(header, 0) ^ encode(rest, form, axis.width)) << BigInt(axis.low);
    const sign = 1n << BigInt(axis.low + axis.width - 1);
    return { flips: flips & axis.mask, free: form === 'sign-magnitude' && rest === 0 ? sign : 0n };
  }

  private offset(header: ArrayLike<number>, dimension: number): number | undefined {
    const [form, axis] = [this.fields.offsets[dimension], this.fields.axes[dimension]];
    return form && decode(axis.value(header, 0), form, axis.width);
  }
}
