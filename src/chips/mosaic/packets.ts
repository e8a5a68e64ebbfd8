import type { Lane, PacketFormat } from '../../core/chip.js';
import { axisName } from '../../core/topology.js';
import type { Grid } from '../automata/grid.js';
import type { TrafficFlit } from '../automata/senders.js';
import { WORD_BITS, type Alphabet } from './alphabet.js';
import { after, BODY, fieldsLeft, IDLE, startOf } from './framing.js';
import { fieldLength, headerSymbol, signAndMagnitude } from './header.js';

const DEFAULT_WORDS = 2;

/** Traffic pads each field to the network's longest, so that all its packets have one length. */
function trafficFields(
  { topology: { size } }: Grid,
  alphabet: Alphabet,
): { lengths: number[]; total: number } {
  const lengths = size.map((side, d) => fieldLength(alphabet, side - 1, d === size.length - 1));
  return { lengths, total: lengths.reduce((sum, length) => sum + length) };
}

export function trafficFlit(grid: Grid, alphabet: Alphabet): TrafficFlit {
  const { lengths, total } = trafficFields(grid, alphabet);
  const { digitsPerWord } = alphabet;
  const offsets = new Int32Array(lengths.length);
  return (source, node, index) => {
    if (index === source.length(node) - 1) return alphabet.tail;
    if (index >= total) {
      const digit = index - total;
      return alphabet.digit(source.word(node, Math.floor(digit / digitsPerWord)), digit % digitsPerWord);
    }
    const to = source.destination(node);
    for (let d = 0; d < offsets.length; d++) offsets[d] = signAndMagnitude(grid.offset(node, to, d));
    return headerSymbol(alphabet, offsets, index, lengths);
  };
}

/** A packet's header as one list of symbols for each field, and its body without the tail. */
function split({ shape }: Grid, alphabet: Alphabet, flits: readonly number[], lane: Lane) {
  let position = startOf(shape, lane);
  const fields: number[][] = lane.role === 'link' || lane.role === 'edge' ? [[alphabet.plus]] : [];
  const body: number[] = [];
  for (const flit of flits) {
    const next = after(alphabet, position, alphabet.read(flit));
    if (next === IDLE) break;
    if (fieldsLeft(next) < fieldsLeft(position)) fields.push([]);
    (next === BODY ? body : fields[fields.length - 1]).push(flit);
    position = next;
  }
  return { fields, body };
}

/** A packet's tag is the number of symbols in its body, since its words may not show one that is missing. */
export function packetFormat(grid: Grid, alphabet: Alphabet): PacketFormat {
  const { digitsPerWord, maxDigit, dot } = alphabet;
  const isTail = (flit: number): boolean => alphabet.read(flit) === alphabet.tail;
  const valueOf = (digits: readonly number[]): number =>
    digits.reduceRight((value, digit) => value * (maxDigit + 1) + (digit & maxDigit), 0);

  return {
    wordBits: WORD_BITS,

    length(wanted) {
      const frame = trafficFields(grid, alphabet).total + 1;
      const words = wanted === undefined ? DEFAULT_WORDS : Math.ceil((wanted - frame) / digitsPerWord);
      return frame + Math.max(1, words) * digitsPerWord;
    },

    complete: (flits) => isTail(flits[flits.length - 1]),

    payload(flits, lane) {
      const { body } = split(grid, alphabet, flits, lane);
      return Array.from({ length: Math.ceil(body.length / digitsPerWord) }, (_, word) =>
        valueOf(body.slice(word * digitsPerWord, (word + 1) * digitsPerWord)),
      );
    },

    destinations(flits, source, lane) {
      const { fields, body } = split(grid, alphabet, flits, lane);
      const offsets = fields.map(
        ([sign, ...rest]) => (sign === alphabet.minus ? -1 : 1) * valueOf(rest.filter((flit) => flit < dot)),
      );
      return grid.destinations(source, lane, offsets, body.length);
    },

    tag: (flits) => flits.length - 1,

    describe(flits, lane) {
      const flit = flits[flits.length - 1];
      if (isTail(flit)) return 'tail';
      const { fields, body } = split(grid, alphabet, flits, lane);
      if (body.length > 0) return `data ${alphabet.spell(flit)}`;
      const axis = axisName(grid.shape.firstDimension(lane) + fields.length - 1);
      const role = flit < dot ? 'digit' : flit === dot ? 'leading zero' : 'sign';
      return `${axis} ${role} ${alphabet.spell(flit)}`;
    },
  };
}
