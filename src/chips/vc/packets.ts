import { InputError } from '../../base/errors.js';
import type { Destination, PacketFormat, PacketTraits } from '../../core/chip.js';
import { ADDRESS, DATA, DATA_BITS, HEAD, MARK_SHIFT, MULTICAST, TAIL } from './flit.js';
import type { Plan } from './plan.js';

const DEFAULT_LENGTH = 5;

const TRACKED: PacketTraits = {};
const UNTRACKED: PacketTraits = { untracked: true };

export function packetFormat({ design, topology, nodeAt }: Plan): PacketFormat {
  const { markMask, multicast, switching, options } = design;
  const markOf = (head: number): number => (head >> MARK_SHIFT) & markMask;
  /** All of a head that must arrive as it was sent. */
  const tagOf = (head: number): number => head & (HEAD | TAIL | (markMask << MARK_SHIFT) | ADDRESS);

  function heads(flits: readonly number[]): number {
    let count = 1;
    if (multicast.forking && flits[0] & MULTICAST)
      while (count < flits.length && flits[count] & HEAD) count++;
    return count;
  }

  return {
    wordBits: DATA_BITS,

    length(wanted = Math.min(DEFAULT_LENGTH, switching.longest)) {
      if (wanted <= switching.longest) return Math.max(1, wanted);
      throw new InputError(
        `${options.switching} needs a whole packet to fit a buffer: ${switching.longest} flits here, not ${wanted}`,
      );
    },

    complete: (flits) => (flits[flits.length - 1] & TAIL) !== 0,

    payload(flits) {
      if (flits.length === 1) return [markOf(flits[0])];
      const words = flits.slice(heads(flits));
      if (words.length > 0) words[words.length - 1] &= DATA;
      return words;
    },

    destinations(flits, source) {
      const destinations: Destination[] = [];
      for (let at = 0, end = heads(flits); at < end; at++)
        destinations.push({
          node: topology.loopback ? source : nodeAt[flits[at] & ADDRESS],
          tag: tagOf(flits[at]),
        });
      return destinations;
    },

    // A raw head can name a place beyond the edge of a mesh, and leaves there.
    traits: (flits) => (nodeAt[flits[0] & ADDRESS] < 0 && !topology.loopback ? UNTRACKED : TRACKED),

    tag: (flits) => tagOf(flits[0]),

    describe(flits) {
      const flit = flits[flits.length - 1];
      const node = nodeAt[flit & ADDRESS];
      const kind = flit & HEAD ? `head to ${node < 0 ? 'no node' : topology.name(node)}` : 'data';
      return flit & TAIL ? `${kind}, tail` : kind;
    },
  };
}
