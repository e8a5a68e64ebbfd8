import { lowestBit } from '../../../core/node-set.js';
import { ADDRESS_BITS, coordinateBits } from '../flit.js';
import { LAST_SHIFT } from '../pins.js';

/** What a router can work out about a mesh or torus from its place pins and a head. */
export class Grid {
  readonly host: number;
  /** The bits of an address that are in use. */
  readonly address: number;
  readonly bits: number;
  private readonly mask: number;
  private readonly dimensionOfBit: Uint8Array;

  constructor(
    readonly dimensions: number,
    readonly torus: boolean,
  ) {
    this.host = 2 * dimensions;
    this.bits = coordinateBits(dimensions);
    this.mask = (1 << this.bits) - 1;
    this.address = (1 << (this.bits * dimensions)) - 1;
    this.dimensionOfBit = new Uint8Array(ADDRESS_BITS).map((_, bit) => bit / this.bits);
  }

  /** Of a place or a head. */
  coordinate(word: number, dimension: number): number {
    return (word >> (dimension * this.bits)) & this.mask;
  }

  /** The lowest dimension that is left to travel. There must be one. */
  firstDimension(place: number, head: number): number {
    return this.dimensionOfBit[lowestBit(place ^ head)];
  }

  /** The port of the shortest way along a dimension, or −1 if there is no way to go. */
  port(place: number, head: number, dimension: number): number {
    const here = this.coordinate(place, dimension);
    const there = this.coordinate(head, dimension);
    if (here === there) return -1;
    if (!this.torus) return 2 * dimension + (there < here ? 1 : 0);
    const size = this.last(place, dimension) + 1;
    const twice = 2 * (there > here ? there - here : there - here + size);
    return 2 * dimension + (twice === size ? here & 1 : twice > size ? 1 : 0);
  }

  /** 1 if the way that starts at `port` takes the wrap-around link, else 0. */
  wrapsAhead(place: number, head: number, port: number): number {
    const backwards = this.coordinate(head, port >> 1) < this.coordinate(place, port >> 1) ? 1 : 0;
    return backwards ^ (port & 1);
  }

  /** 1 if a link port is on the border, so that on a torus its link wraps round, else 0. */
  border(place: number, port: number): number {
    return this.coordinate(place, port >> 1) === (port & 1 ? 0 : this.last(place, port >> 1)) ? 1 : 0;
  }

  /** Whether a link port leads to another node. */
  linked(place: number, port: number): boolean {
    return this.torus ? this.last(place, port >> 1) > 0 : this.border(place, port) === 0;
  }

  private last(place: number, dimension: number): number {
    return this.coordinate(place >> LAST_SHIFT, dimension);
  }
}
