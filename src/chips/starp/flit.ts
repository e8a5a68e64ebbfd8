/** The flit and packet formats of sections 7.3.2 and 7.3.3. */
import { InputError } from '../../base/errors.js';
import { hex } from '../../base/text.js';
import type { Destination, PacketFormat } from '../../core/chip.js';
import type { Topology } from '../../core/topology.js';

export const FLIT_BITS = 18;
export const FLIT = (1 << FLIT_BITS) - 1;
export const HEAD = 1 << 17;
export const TAIL = 1 << 16;
export const DATA = 0xffff;

export const DX = 1 << 7;
export const DY = 1 << 15;
export const X_ADDRESS = 0x007f;
export const Y_ADDRESS = 0x7f00;

/** SrOut's counter has six bits. */
export const MAX_WORDS = 64;
const DEFAULT_LENGTH = 6;

/** The Header that takes a packet the shortest way from one node to another. */
export function header(topology: Topology, from: number, to: number): number {
  const dx = topology.offset(from, to, 0) > 0 ? DX : 0;
  const dy = topology.offset(from, to, 1) > 0 ? DY : 0;
  return HEAD | dy | (topology.coordinate(to, 1) << 8) | dx | topology.coordinate(to, 0);
}

/** The index of the first Data flit. */
function dataStart(flits: readonly number[]): number {
  let at = 0;
  while (at < flits.length && flits[at] & HEAD) at += 2;
  return at;
}

export function packetFormat(topology: Topology): PacketFormat {
  return {
    wordBits: 32,

    length(wanted = DEFAULT_LENGTH) {
      const longest = 2 + 2 * MAX_WORDS;
      if (wanted > longest)
        throw new InputError(`a STARP packet has at most ${longest} flits, not ${wanted}`);
      return Math.max(4, wanted + (wanted & 1));
    },

    complete: (flits) => (flits[flits.length - 1] & TAIL) !== 0,

    payload(flits) {
      const words: number[] = [];
      for (let at = dataStart(flits); at < flits.length; at += 2) {
        words.push((flits[at] & DATA) | (at + 1 < flits.length ? flits[at + 1] << 16 : 0));
      }
      return words;
    },

    destinations(flits) {
      const destinations: Destination[] = [];
      for (let at = 0, end = dataStart(flits); at < end; at += 2) {
        const node = (flits[at] & X_ADDRESS) + ((flits[at] & Y_ADDRESS) >> 8) * topology.size[0];
        destinations.push({ node, tag: flits[at + 1] });
      }
      return destinations;
    },

    tag: (flits) => flits[1],

    describe(flits) {
      const flit = flits[flits.length - 1];
      if (flit & HEAD) {
        const directions = `Dx${flit & DX ? '+' : '-'} Dy${flit & DY ? '+' : '-'}`;
        return `header to ${flit & X_ADDRESS},${(flit & Y_ADDRESS) >> 8} ${directions}`;
      }
      if (flits.length > 1 && flits[flits.length - 2] & HEAD) return `MemAdd ${hex(flit & DATA, 12)}`;
      return flit & TAIL ? 'data, tail' : 'data';
    },
  };
}
