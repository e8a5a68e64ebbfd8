import { FieldError, InputError } from '../../base/errors.js';
import { hex } from '../../base/text.js';
import type { PacketFormat, PacketSource } from '../../core/chip.js';
import { MAX_GRID_DIMENSIONS } from '../../core/run-limits.js';
import { axisName, type Topology } from '../../core/topology.js';
import { joinWords, splitWords, wordsFor } from '../../core/words.js';
import { KNOWN_FIELDS, type Description } from './description.js';
import { Field } from './field.js';

type PacketContent = Pick<PacketSource, 'destination' | 'length' | 'word'>;

const ABSENT = new Field(0, 0);
const DEFAULT_LENGTH = 4;
const MAX_LENGTH = 1024;
const MAX_LENGTH_BITS = 16;

/**
 * Packets as chip.yaml's fields describe them. Without `tail` or `length`, each flit is a packet. With `length`, or if
 * `data` overlaps the address, the first flit is a header alone; otherwise every flit carries both.
 */
export class Fields {
  readonly wordBits: number;
  readonly head: Field;
  /** The bits of all fields together. */
  readonly namedBits: bigint;
  /** The destination's coordinates, by dimension. */
  readonly axes: readonly Field[];
  private readonly fields = new Map<string, Field>();
  private readonly tail: Field;
  private readonly length: Field;
  private readonly data: Field;
  private readonly headerFlits: number;
  /** Whether the header's `length` ends a packet. Beside a `tail`, it is filled in and no more. */
  private readonly counted: boolean;
  private readonly longest: number;
  /** Whether a payload has bits of its own. */
  private readonly buildable: boolean;

  constructor(
    given: Description['fields'] = {},
    private readonly flitBits: number,
  ) {
    for (const [name, range] of Object.entries(given)) {
      const [high, low = high] = [range].flat();
      if (low > high || high >= flitBits)
        throw new FieldError(`${name} is not within a flit's bits, ${flitBits - 1} to 0`, ['fields', name]);
      this.fields.set(name, new Field(low, high - low + 1));
    }
    this.data = this.fields.get('data') ?? new Field(0, flitBits);
    [this.head, this.tail, this.length] = ['head', 'tail', 'length'].map((name) => this.field(name));
    this.axes = Array.from({ length: MAX_GRID_DIMENSIONS }, (_, d) => this.field(axisName(d)));
    this.wordBits = this.data.width;
    this.namedBits = this.masks(this.fields.keys()) | this.data.mask;
    const [length, hasTail] = [this.fields.get('length'), this.fields.has('tail')];
    if (length && length.width > MAX_LENGTH_BITS)
      throw new FieldError(`length has at most ${MAX_LENGTH_BITS} bits`, ['fields', 'length']);
    const overlaps = (this.masks('xyz') & this.data.mask) !== 0n;
    this.headerFlits = Number(length !== undefined || (overlaps && hasTail && this.fields.has('data')));
    this.counted = length !== undefined && !hasTail;
    this.longest = length ? 2 ** length.width : hasTail ? Infinity : 1;
    const beside = this.masks(['head', 'tail', ...(this.headerFlits ? [] : 'xyz')]);
    this.buildable = this.fields.has('data') && !(beside & this.data.mask);
  }

  /** How many flits of its packet are known to follow the flit at `at`, given that number for the flit before it. */
  toCome(before: number, flits: ArrayLike<number>, at: number): number {
    if (this.counted) return before > 0 ? before - 1 : this.length.value(flits, at);
    return this.tail !== ABSENT && this.tail.value(flits, at) === 0 ? 1 : 0;
  }

  get hasHead(): boolean {
    return this.head !== ABSENT;
  }

  /** A field's value, or 0 if there is no such field. */
  get(name: string, flit: bigint): number {
    const { mask, low } = this.field(name);
    return Number((flit & mask) >> BigInt(low));
  }

  /** Why packets cannot be addressed on this topology, or nothing if they can. */
  whyUnroutable({ size }: Topology): string | undefined {
    const short = size.findIndex((side, d) => side > 2 ** this.axes[d].width);
    return short < 0
      ? undefined
      : `chip.yaml needs a field ${axisName(short)} that can hold ${size[short] - 1}, the destination's coordinate`;
  }

  /** The flits of a packet. */
  packet(topology: Topology, to: number, data: readonly bigint[]): bigint[] {
    this.checkPayload(data.length);
    const words = data.flatMap((value) => splitWords(value, wordsFor(this.wordBits)));
    const length = data.length + this.headerFlits;
    const content: PacketContent = { destination: () => to, length: () => length, word: (_, i) => words[i] };
    const flit = new Int32Array(wordsFor(this.flitBits));
    return Array.from({ length }, (_, index) => {
      this.build(flit, index, topology, content, 0);
      return joinWords(flit, 0, flit.length);
    });
  }

  /** Makes `flit` the `index`th of the packet that a source has next for a host. */
  build(flit: Int32Array, index: number, topology: Topology, source: PacketContent, host: number): void {
    const { headerFlits } = this;
    const length = source.length(host);
    const size = wordsFor(this.wordBits);
    this.checkPayload(length - headerFlits);
    for (let i = 0; i < flit.length; i++) flit[i] = 0;
    if (index < headerFlits) this.length.add(flit, length - headerFlits);
    else
      for (let i = 0; i < size; i++)
        this.data.add(flit, source.word(host, (index - headerFlits) * size + i), i);
    if (index === 0 || headerFlits === 0) {
      const to = source.destination(host);
      for (let d = 0; d < topology.size.length; d++) this.axes[d].add(flit, topology.coordinate(to, d));
    }
    if (index === 0) this.head.add(flit, 1);
    if (index === length - 1) this.tail.add(flit, 1);
  }

  /** The next flit of a well-formed packet that has had `count` flits, and is to end as soon as it can. */
  closing(first: bigint, count: number): bigint {
    const address = this.headerFlits ? 0n : first & this.masks('xyz');
    const ends = count >= this.get('length', first);
    return address | (ends ? this.tail.mask & -this.tail.mask : 0n);
  }

  /** The bits of a packet's `index`th flit that have a meaning to flitrig. Without a `data` field, that is all but the user's own fields. */
  knownBits(index: number): bigint {
    const header = index === 0 ? this.masks([...'xyz', 'length']) : 0n;
    const own = this.fields.has('data') || this.headerFlits > 0 ? 0n : this.masks(this.own);
    return header | this.masks(['head', 'tail']) | (index < this.headerFlits ? 0n : this.data.mask & ~own);
  }

  /** The names of the user's own fields. */
  get own(): string[] {
    return [...this.fields.keys()].filter((name) => !KNOWN_FIELDS.includes(name));
  }

  /** The bits of these fields together. */
  masks(names: Iterable<string>): bigint {
    return [...names].reduce((bits, name) => bits | this.field(name).mask, 0n);
  }

  format(topology: Topology): PacketFormat {
    const { flitBits, wordBits, headerFlits } = this;
    const size = wordsFor(flitBits);
    const last = (flits: readonly number[]): bigint => joinWords(flits, flits.length - size, size);
    return {
      wordBits,
      length: (wanted = DEFAULT_LENGTH) => {
        if (wanted > MAX_LENGTH)
          throw new InputError(`a packet has at most ${MAX_LENGTH} flits, not ${wanted}`);
        return Math.min(Math.max(wanted, headerFlits + 1), this.longest);
      },
      complete: (flits) =>
        this.counted
          ? flits.length / size > this.length.value(flits, 0)
          : this.toCome(0, flits, flits.length - size) === 0,
      payload: (flits) => {
        const words: number[] = [];
        for (let at = headerFlits * size; at < flits.length; at += size)
          for (let i = 0; 32 * i < wordBits; i++) words.push(this.data.word(flits, at, i));
        return words;
      },
      destinations: (flits) => [
        { node: topology.nodeAt(topology.size.map((_, d) => this.axes[d].value(flits, 0))), tag: 0 },
      ],
      tag: () => 0,
      describe: (flits) => {
        const header = headerFlits > 0 && flits.length === size;
        const shown = [...this.fields].filter(
          ([name]) => headerFlits === 0 || !(header ? ['data'] : [...'xyz', 'length']).includes(name),
        );
        const words = shown.flatMap(([name, field]) => {
          const value = (last(flits) & field.mask) >> BigInt(field.low);
          if (name === 'head' || name === 'tail') return value ? [name] : [];
          return [`${name}=${field.width > 8 ? hex(value) : value}`];
        });
        return words.join(' ') || 'flit';
      },
    };
  }

  private field(name: string): Field {
    return this.fields.get(name) ?? ABSENT;
  }

  private checkPayload(words: number): void {
    if (!this.buildable) {
      throw new InputError(
        'to build packets, chip.yaml needs a field data that does not overlap the others; inject takes raw flits',
      );
    }
    if (words === 0) throw new FieldError('a packet needs data', ['data']);
    if (words + this.headerFlits > this.longest) {
      const reason = this.fields.has('length')
        ? `the length field counts at most ${this.longest - 1} words`
        : 'without a tail or length field, a packet is one word';
      throw new FieldError(reason, ['data']);
    }
  }
}
