import { InputError } from '../../base/errors.js';
import type { PacketFormat } from '../../core/chip.js';
import { mix } from '../../core/random.js';
import type { Grid } from './grid.js';
import { CONTROL, DATA_WORDS, FLIT_WORDS, HEAD, TAIL } from './pins.js';
import { coordinateIn } from './routing.js';

const DATA_BITS = 128;
export const MAX_DATA_FLITS = 4096;
/** Section 4.1: a header and 64 bytes. */
const DEFAULT_LENGTH = 5;

/** Writes the header for a processor to `words`, from `at`. */
export function writeHeader(grid: Grid, host: number, words: Int32Array, at: number): void {
  words.fill(0, at, at + DATA_WORDS);
  words[at] = grid.wayAt(2 * host);
  for (let byte = 1; byte <= grid.size.length; byte++)
    words[at + (byte >> 2)] |= grid.coordinate(host, byte - 1) << ((byte & 3) << 3);
  words[at + CONTROL] = HEAD;
}

/** The processor that a header names, or −1 if the network has none such. */
function destinationOf(grid: Grid, words: ArrayLike<number>, at = 0): number {
  const coordinates = grid.size.map((_, dimension) => coordinateIn(words, at, dimension));
  const processor = words[at] & 31;
  if (processor >= grid.processors || coordinates.some((value, d) => value >= grid.size[d])) return -1;
  return processor * grid.points + grid.nodeAt(coordinates);
}

export function packetFormat(grid: Grid): PacketFormat {
  return {
    wordBits: DATA_BITS,
    length(wanted = DEFAULT_LENGTH) {
      if (wanted > MAX_DATA_FLITS + 1)
        throw new InputError(`an m-way packet has at most ${MAX_DATA_FLITS + 1} flits, not ${wanted}`);
      return Math.max(2, wanted);
    },
    complete: (flits) => (flits[flits.length - 1] & TAIL) !== 0,
    payload(flits) {
      const words: number[] = [];
      for (let at = FLIT_WORDS; at < flits.length; at += FLIT_WORDS)
        words.push(flits[at], flits[at + 1], flits[at + 2], flits[at + 3]);
      return words;
    },
    destinations(flits) {
      const node = destinationOf(grid, flits);
      return node < 0 ? [] : [{ node, tag: headerTag(flits) }];
    },
    tag: headerTag,
    describe(flits) {
      const at = flits.length - FLIT_WORDS;
      if (!(flits[at + CONTROL] & HEAD)) return flits[at + CONTROL] & TAIL ? 'tail' : 'body';
      const node = destinationOf(grid, flits, at);
      return `header to ${node < 0 ? 'no processor' : grid.name(node)}`;
    },
  };
}

/** A header must arrive unchanged, the bits that routers ignore included. */
function headerTag(flits: readonly number[]): number {
  return mix(mix(mix(mix(0, flits[0]), flits[1]), flits[2]), flits[3]);
}
