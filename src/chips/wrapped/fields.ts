import type { PacketFormat } from '../../core/chip.js';
import { FieldError, InputError } from '../../core/errors.js';
import { hex } from '../../core/text.js';
import { axisName, type Topology } from '../../core/topology.js';
import { joinWords, splitWords, valuesOf, wordsFor } from '../../core/words.js';
import type { Description } from './description.js';

interface Field {
  readonly low: bigint;
  readonly width: number;
}

const maskOf = ({ low, width }: Field): bigint => ((1n << BigInt(width)) - 1n) << low;
const DEFAULT_LENGTH = 4;
const MAX_LENGTH = 1024;

/**
 * Packets as chip.yaml's fields describe them. Without `tail`, each flit is a packet. If `data` overlaps the address,
 * the first flit is a header alone; otherwise every flit carries both.
 */
export class Fields {
  readonly wordBits: number;
  private readonly fields = new Map<string, Field>();
  private readonly data: Field;
  private readonly headerFlits: number;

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
    const overlaps = [...'xyz'].some((axis) => this.mask(axis) & maskOf(this.data));
    this.headerFlits = Number(overlaps && this.fields.has('tail') && this.fields.has('data'));
  }

  isTail(flit: bigint): boolean {
    return !this.fields.has('tail') || this.get('tail', flit) !== 0;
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
    const own = ['head', 'tail', ...'xyz'].reduce((mask, name) => mask | this.mask(name), 0n);
    if (!this.fields.has('data') || (this.headerFlits === 0 && own & maskOf(this.data))) {
      throw new InputError(
        'to build packets, chip.yaml needs a field data that does not overlap the others; inject takes raw flits',
      );
    }
    if (data.length === 0 || (data.length > 1 && !this.fields.has('tail'))) {
      throw new FieldError(
        this.fields.has('tail') ? 'a packet needs data' : 'without a tail field, a packet is one word',
        ['data'],
      );
    }
    const address = topology
      .coordinates(to)
      .reduce((flit, value, d) => flit | this.put(axisName(d), value), 0n);
    const body = data.map((word) => (word << this.data.low) | (this.headerFlits ? 0n : address));
    const flits = this.headerFlits ? [address, ...body] : body;
    return flits.map(
      (flit, i) =>
        flit | this.put('head', Number(i === 0)) | this.put('tail', Number(i === flits.length - 1)),
    );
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
        return this.fields.has('tail') ? Math.max(wanted, headerFlits + 1) : 1;
      },
      complete: (flits) => this.isTail(last(flits)),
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
          ([name]) => headerFlits === 0 || !(header ? ['data'] : [...'xyz']).includes(name),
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
