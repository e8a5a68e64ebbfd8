import { FieldError, InputError } from '../../base/errors.js';
import { hex } from '../../base/text.js';
import type { PacketFormat } from '../../core/chip.js';
import { axisName, type Topology } from '../../core/topology.js';
import { joinWords, splitWords, valuesOf, wordsFor } from '../../core/words.js';
import { KNOWN_FIELDS, type Description } from './description.js';

interface Field {
  readonly low: bigint;
  readonly width: number;
}

const maskOf = ({ low, width }: Field): bigint => ((1n << BigInt(width)) - 1n) << low;
const DEFAULT_LENGTH = 4;
const MAX_LENGTH = 1024;
const MAX_LENGTH_BITS = 16;

/**
 * Packets as chip.yaml's fields describe them. Without `tail` or `length`, each flit is a packet. With `length`, or if
 * `data` overlaps the address, the first flit is a header alone; otherwise every flit carries both.
 */
export class Fields {
  readonly wordBits: number;
  private readonly fields = new Map<string, Field>();
  private readonly data: Field;
  private readonly headerFlits: number;
  /** Whether the header's `length` ends a packet. Beside a `tail`, it is filled in and no more. */
  private readonly counted: boolean;
  private readonly longest: number;

  constructor(
    given: Description['fields'] = {},
    private readonly flitBits: number,
  ) {
    for (const [name, range] of Object.entries(given)) {
      const [high, low = high] = [range].flat();
      if (low > high || high >= flitBits)
        throw new FieldError(`${name} is not within a flit's bits, ${flitBits - 1} to 0`, ['fields', name]);
      this.fields.set(name, { low: BigInt(low), width: high - low + 1 });
    }
    this.data = this.fields.get('data') ?? { low: 0n, width: flitBits };
    this.wordBits = this.data.width;
    const [length, hasTail] = [this.fields.get('length'), this.fields.has('tail')];
    if (length && length.width > MAX_LENGTH_BITS)
      throw new FieldError(`length has at most ${MAX_LENGTH_BITS} bits`, ['fields', 'length']);
    const overlaps = [...'xyz'].some((axis) => this.mask(axis) & maskOf(this.data));
    this.headerFlits = Number(length !== undefined || (overlaps && hasTail && this.fields.has('data')));
    this.counted = length !== undefined && !hasTail;
    this.longest = length ? 2 ** length.width : hasTail ? Infinity : 1;
  }

  /** How many flits of its packet are known to follow a flit, given that number for the flit before it. */
  toCome(before: number, flit: bigint): number {
    if (this.counted) return before > 0 ? before - 1 : this.get('length', flit);
    return Number(this.fields.has('tail') && this.get('tail', flit) === 0);
  }

  get hasHead(): boolean {
    return this.fields.has('head');
  }

  /** A field's value, or 0 if there is no such field. */
  get(name: string, flit: bigint): number {
    return Number((flit & this.mask(name)) >> (this.fields.get(name)?.low ?? 0n));
  }

  /** Why packets cannot be addressed on this topology, or nothing if they can. */
  whyUnroutable({ size }: Topology): string | undefined {
    const short = size.findIndex((side, d) => side > 2 ** (this.fields.get(axisName(d))?.width ?? 0));
    return short < 0
      ? undefined
      : `chip.yaml needs a field ${axisName(short)} that can hold ${size[short] - 1}, the destination's coordinate`;
  }

  /** The flits of a packet. */
  packet(topology: Topology, to: number, data: readonly bigint[]): bigint[] {
    const own = this.masks(['head', 'tail', ...(this.headerFlits ? [] : 'xyz')]);
    if (!this.fields.has('data') || own & maskOf(this.data)) {
      throw new InputError(
        'to build packets, chip.yaml needs a field data that does not overlap the others; inject takes raw flits',
      );
    }
    if (data.length === 0) throw new FieldError('a packet needs data', ['data']);
    if (data.length > this.wordsIn(this.longest)) {
      const reason = this.fields.has('length')
        ? `the length field counts at most ${this.longest - 1} words`
        : 'without a tail or length field, a packet is one word';
      throw new FieldError(reason, ['data']);
    }
    const address = topology
      .coordinates(to)
      .reduce((flit, value, d) => flit | this.put(axisName(d), value), 0n);
    const body = data.map((word) => (word << this.data.low) | (this.headerFlits ? 0n : address));
    const flits = this.headerFlits ? [address | this.put('length', data.length), ...body] : body;
    return flits.map(
      (flit, i) =>
        flit | this.put('head', Number(i === 0)) | this.put('tail', Number(i === flits.length - 1)),
    );
  }

  /** The next flit of a well-formed packet that begins with `flits`, and is to end as soon as it can. */
  closing(flits: readonly bigint[]): bigint {
    const address = this.headerFlits ? 0n : flits[0] & this.masks('xyz');
    return address | this.put('tail', Number(flits.length >= this.get('length', flits[0])));
  }

  /** The bits of a packet's `index`th flit that have a meaning to flitrig. Without a `data` field, that is all but the user's own fields. */
  knownBits(index: number): bigint {
    const header = index === 0 ? this.masks([...'xyz', 'length']) : 0n;
    const own = this.fields.has('data') || this.headerFlits > 0 ? 0n : this.masks(this.own);
    return header | this.masks(['head', 'tail']) | (index < this.headerFlits ? 0n : maskOf(this.data) & ~own);
  }

  /** The names of the user's own fields. */
  get own(): string[] {
    return [...this.fields.keys()].filter((name) => !KNOWN_FIELDS.includes(name));
  }

  /** The bits of these fields together. */
  masks(names: Iterable<string>): bigint {
    return [...names].reduce((bits, name) => bits | this.mask(name), 0n);
  }

  /** The payload words of a packet of so many flits. */
  wordsIn(length: number): number {
    return length - this.headerFlits;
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
          ? flits.length / size > this.get('length', joinWords(flits, 0, size))
          : this.toCome(0, last(flits)) === 0,
      payload: (flits) =>
        valuesOf(flits, flitBits)
          .slice(headerFlits)
          .flatMap((flit) => splitWords((flit & maskOf(this.data)) >> this.data.low, wordsFor(wordBits))),
      destinations: (flits) => {
        const first = joinWords(flits, 0, size);
        return [{ node: topology.nodeAt(topology.size.map((_, d) => this.get(axisName(d), first))), tag: 0 }];
      },
      tag: () => 0,
      describe: (flits) => {
        const header = headerFlits > 0 && flits.length === size;
        const shown = [...this.fields].filter(
          ([name]) => headerFlits === 0 || !(header ? ['data'] : [...'xyz', 'length']).includes(name),
        );
        const words = shown.flatMap(([name, field]) => {
          const value = (last(flits) & maskOf(field)) >> field.low;
          if (name === 'head' || name === 'tail') return value ? [name] : [];
          return [`${name}=${field.width > 8 ? hex(value) : value}`];
        });
        return words.join(' ') || 'flit';
      },
    };
  }

  private mask(name: string): bigint {
    const field = this.fields.get(name);
    return field ? maskOf(field) : 0n;
  }

  private put(name: string, value: number): bigint {
    return (BigInt(value) << (this.fields.get(name)?.low ?? 0n)) & this.mask(name);
  }
}
