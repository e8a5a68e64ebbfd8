/** Builds a design's packets, and reads them back. */
import { FieldError, InputError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { Lane, PacketFormat } from '../../core/chip.js';
import { mix } from '../../core/random.js';
import { joinWords, splitWords, wordsFor } from '../../core/words.js';
import type { Addresses } from './addresses.js';
import type { Fields } from './fields.js';

/** A packet that is to enter the router `at`. */
export interface Content {
  readonly at: number;
  readonly to: number;
  readonly vc: number;
  readonly length: number;
  /** For the fields that are random. */
  readonly seed: number;
  /** The `index`th 32-bit word of its payload. */
  word(index: number): number;
}

const DEFAULT_LENGTH = 4;
const MAX_LENGTH = 1024;
const UNTRACKED = { untracked: true };

export class Packets {
  readonly fields: Fields;

  constructor(readonly addresses: Addresses) {
    this.fields = addresses.fields;
  }

  /** The flits of a packet with this payload. */
  carrying(data: readonly bigint[], route: Pick<Content, 'at' | 'to' | 'vc'>): bigint[] {
    const { headerFlits, data: field } = this.fields;
    const words = data.flatMap((value) => splitWords(value, wordsFor(field.width)));
    return this.flits({
      ...route,
      seed: words.reduce((hash, word) => mix(hash, word), route.to),
      length: data.length + headerFlits,
      word: (i) => words[i],
    });
  }

  flits(content: Content): bigint[] {
    this.checkLength(content.length);
    const flit = new Int32Array(wordsFor(this.fields.flitBits));
    return Array.from({ length: content.length }, (_, index) => {
      this.build(flit, index, content);
      return joinWords(flit, 0, flit.length);
    });
  }

  /** Makes `flit` the packet's `index`th. */
  build(flit: Int32Array, index: number, content: Content): void {
    const { fields, addresses } = this;
    const { headerFlits, data } = fields;
    const { at, to, vc, length } = content;
    const size = wordsFor(data.width);
    this.checkLength(length);
    for (let i = 0; i < flit.length; i++) flit[i] = 0;
    for (let i = 0; index >= headerFlits && i < size; i++)
      data.add(flit, content.word((index - headerFlits) * size + i), i);
    addresses.write(flit, index, at, to);
    fields.frame(flit, index, length);
    fields.fill(flit, index, content.seed);
    const { module, topology } = addresses;
    if (module.build) {
      const packet = {
        index,
        length,
        at: topology.coordinates(at),
        to: addresses.coordinatesOf(to),
        vc,
        size: topology.size,
      };
      flit.set(splitWords(module.build(joinWords(flit, 0, flit.length), packet), flit.length));
    }
    if (topology.loopback && index === 0 && topology.nodeAt(addresses.destination(flit, at)) !== at)
      throw new InputError(
        `in loop-back no link leads from ${topology.name(at)} to ${topology.name(to)}, and this design's packets name their destination`,
      );
  }

  /** For a router alone, every packet is due at that one node. Without `tracked`, no account is kept of any. */
  format(isAlone: boolean, tracked: boolean, widthOf: (lane: Lane) => number): PacketFormat {
    const { fields, addresses } = this;
    const { headerFlits, data } = fields;
    const size = wordsFor(fields.flitBits);
    return {
      wordBits: data.width,
      length(wanted = DEFAULT_LENGTH) {
        if (wanted > MAX_LENGTH)
          throw new InputError(`a packet has at most ${MAX_LENGTH} flits, not ${wanted}`);
        return Math.min(Math.max(wanted, fields.shortest), fields.longest);
      },
      complete: (flits) => fields.complete(flits, size),
      payload(flits) {
        const words: number[] = [];
        for (let at = headerFlits * size; at < flits.length; at += size)
          for (let i = 0; 32 * i < data.width; i++) words.push(data.word(flits, at, i));
        return words;
      },
      destinations: (flits, source) => [
        { node: isAlone ? 0 : addresses.topology.nodeAt(addresses.destination(flits, source)), tag: 0 },
      ],
      ...(!tracked && { traits: () => UNTRACKED }),
      tag: () => 0,
      describe: (flits, lane) =>
        fields.describe(joinWords(flits, flits.length - size, size), flits.length === size, widthOf(lane)),
    };
  }

  private checkLength(length: number): void {
    const { buildable, headerFlits, shortest, longest } = this.fields;
    if (!buildable)
      throw new InputError(
        'to build packets, chip.yaml needs a field data that does not overlap the others; inject takes raw flits',
      );
    if (length < shortest)
      throw new FieldError(
        length === headerFlits
          ? 'a packet needs data'
          : `a packet carries at least ${plural(shortest - headerFlits, 'word')}`,
        ['data'],
      );
    if (length > longest)
      throw new FieldError(
        longest === 1
          ? 'without a tail or length field, a packet is one word'
          : `a packet carries at most ${longest - headerFlits} words`,
        ['data'],
      );
  }
}
