import { FieldError } from '../../base/errors.js';
import { hex, plural } from '../../base/text.js';
import { mix } from '../../core/random.js';
import { MAX_GRID_DIMENSIONS } from '../../core/run-limits.js';
import { axisName } from '../../core/topology.js';
import { KNOWN_FIELDS, TYPE_CODES, type Description } from './description.js';
import { Field } from './field.js';

type Given = NonNullable<Description['fields']>[string];
type Coded = Extract<Given, { bits: unknown }>;
export type OffsetForm = NonNullable<Coded['offset']>;

const ABSENT = new Field(0, 0);
const MAX_LENGTH_BITS = 16;
const MAX_NUMBER_BITS = 32;

const codedOf = (given: Given): Coded =>
  typeof given === 'number' || Array.isArray(given) ? { bits: given } : given;

function fieldOf(name: string, given: Given, flitBits: number): Field {
  const refuse = (reason: string, ...keys: string[]): FieldError =>
    new FieldError(reason, ['fields', name, ...keys]);
  const coded = codedOf(given);
  const [high, low = high] = [coded.bits].flat();
  if (low > high || high >= flitBits)
    throw refuse(`${name} is not within a flit's bits, ${flitBits - 1} to 0`);
  const field = new Field(low, high - low + 1);
  const hasCodes = name === 'type' && coded === given;
  if (coded.offset && !['x', 'y', 'z'].includes(name))
    throw refuse('only x, y and z can be offsets', 'offset');
  if ((hasCodes || coded.offset) && field.width > MAX_LENGTH_BITS)
    throw refuse(`${name} has at most ${MAX_LENGTH_BITS} bits`);
  for (const key of TYPE_CODES) {
    const code = coded[key];
    if (code !== undefined && !hasCodes) throw refuse('only the field type has codes', key);
    if (code === undefined && hasCodes && key !== 'single') throw refuse(`type needs a code for ${key}`);
    if ((code ?? 0) >= 2 ** field.width) throw refuse(`${code} does not fit in type`, key);
  }
  if (hasCodes && coded.body === coded.tail) throw refuse('body and tail need different codes', 'tail');
  return field;
}

/**
 * The fields of a flit, and how they frame packets. Without `tail`, `type` or `length`, each flit is a packet. With
 * `length` or a header module, or if `data` overlaps the address, the first flit is a header alone; otherwise every flit
 * carries both.
 */
export class Fields {
  readonly data: Field;
  /** The destination's coordinates, by dimension, and the form of those that are offsets. */
  readonly axes: readonly Field[];
  readonly offsets: readonly (OffsetForm | undefined)[];
  /** The destination's number, if it has no coordinates. */
  readonly node: Field | undefined;
  /** The bits of the destination, and those that tell where a packet begins and ends. */
  readonly addressBits: bigint;
  readonly framingBits: bigint;
  /** The bits that some field names: in a packet's first flit, and in a later one. */
  readonly namedBits: { readonly first: bigint; readonly later: bigint };
  readonly headerFlits: number;
  /** The lengths that packets may have, in flits. */
  readonly shortest: number;
  readonly longest: number;
  /** Whether a payload has bits of its own. */
  readonly buildable: boolean;
  /** The names of the user's own fields. */
  readonly own: readonly string[];
  /** Those of the user's own fields that have a `value`. One that overlaps the payload is only in a header. */
  private readonly filled: readonly { field: Field; value: number | 'random'; inPayload: boolean }[];
  private readonly fields = new Map<string, Field>();
  private readonly head: Field;
  private readonly tail: Field;
  private readonly length: Field;
  private readonly type: Field;
  private readonly codes: Coded | undefined;
  /** Whether the header's `length` ends a packet. Beside a `tail` or `type`, it is filled in and no more. */
  private readonly counted: boolean;

  constructor(
    description: Pick<Description, 'fields' | 'header' | 'shortest-packet' | 'longest-packet'>,
    readonly flitBits: number,
  ) {
    const {
      fields: given = {},
      header,
      'shortest-packet': least,
      'longest-packet': limit = Infinity,
    } = description;
    const { fields } = this;
    for (const [name, range] of Object.entries(given)) fields.set(name, fieldOf(name, range, flitBits));
    this.data = fields.get('data') ?? new Field(0, flitBits);
    [this.head, this.tail, this.length] = ['head', 'tail', 'length'].map((name) => this.field(name));
    this.axes = Array.from({ length: MAX_GRID_DIMENSIONS }, (_, d) => this.field(axisName(d)));
    this.offsets = [...'xyz'].map((name) => codedOf(given[name] ?? 0).offset);
    // A plain `type`, or a `node` beside coordinates, is a field of the user's own.
    this.codes = codedOf(given.type ?? 0).head === undefined ? undefined : codedOf(given.type);
    this.type = this.codes ? this.field('type') : ABSENT;
    this.node =
      this.masks('xyz') === 0n && this.field('node').width <= MAX_NUMBER_BITS
        ? fields.get('node')
        : undefined;
    const known = [...KNOWN_FIELDS, this.codes && 'type', this.node && 'node'];
    this.own = [...fields.keys()].filter((name) => !known.includes(name));
    this.addressBits = this.masks('xyz') | (this.node?.mask ?? 0n);
    const marks = this.head.mask | this.tail.mask | this.type.mask;
    this.framingBits = marks | this.length.mask;

    const [hasLength, hasEnd] = [fields.has('length'), fields.has('tail') || this.codes !== undefined];
    if (this.length.width > MAX_LENGTH_BITS)
      throw new FieldError(`length has at most ${MAX_LENGTH_BITS} bits`, ['fields', 'length']);
    if (this.codes && (fields.has('head') || fields.has('tail')))
      throw new FieldError('type takes the place of head and tail', ['fields', 'type']);
    const overlaps = (this.addressBits & this.data.mask) !== 0n && fields.has('data');
    this.headerFlits = Number(hasLength || (hasEnd && (overlaps || header !== undefined)));
    const first = this.masks(fields.keys());
    this.namedBits = { first, later: this.headerFlits ? marks | this.masks(['data', ...this.own]) : first };
    this.counted = hasLength && !hasEnd;
    const possible = !this.codes || hasLength || this.hasSingleCode ? 1 : 2;
    this.shortest = Math.max(possible, least ?? (this.codes ? 1 : this.headerFlits + 1));
    this.longest = Math.min(limit, hasLength ? 2 ** this.length.width : hasEnd ? Infinity : 1);
    if (limit < this.shortest)
      throw new FieldError(`with these fields, a packet has at least ${this.shortest} flits`, [
        'longest-packet',
      ]);
    if (this.shortest > this.longest)
      throw new FieldError(`with these fields, a packet has at most ${plural(this.longest, 'flit')}`, [
        'shortest-packet',
      ]);
    this.filled = Object.entries(given).flatMap(([name, range]) => {
      const [{ value }, field] = [codedOf(range), this.field(name)];
      if (value === undefined) return [];
      const refuse = (reason: string): FieldError => new FieldError(reason, ['fields', name, 'value']);
      const inPayload = (field.mask & this.data.mask) !== 0n;
      if (!this.own.includes(name)) throw refuse('only a field of your own takes a value');
      if (field.mask & (this.framingBits | this.addressBits) || (inPayload && this.headerFlits === 0))
        throw refuse(`${name} overlaps a field that flitrig fills in`);
      if (value !== 'random' && value >= 2 ** field.width) throw refuse(`${value} does not fit in ${name}`);
      return { field, value, inPayload };
    });
    this.buildable =
      fields.has('data') && !((marks | (this.headerFlits ? 0n : this.addressBits)) & this.data.mask);
  }

  /** How many flits of its packet are known to follow the flit at `at`, given that number for the flit before it. */
  toCome(before: number, flits: ArrayLike<number>, at: number): number {
    const { codes } = this;
    if (this.counted) return before > 0 ? before - 1 : this.length.value(flits, at);
    if (!codes) return this.tail !== ABSENT && this.tail.value(flits, at) === 0 ? 1 : 0;
    const code = this.type.value(flits, at);
    if (before > 0) return Number(code !== codes.tail);
    if (this.hasSingleCode) return Number(code !== codes.single);
    return Number(this.length === ABSENT || this.length.value(flits, at) > 0);
  }

  /** Whether these flits, of `size` words each, are a whole packet. */
  complete(flits: readonly number[], size: number): boolean {
    if (this.counted) return flits.length / size > this.length.value(flits, 0);
    return this.toCome(Number(flits.length > size), flits, flits.length - size) === 0;
  }

  /** What is wrong with a flit's marks, for the first flit of a packet or for a later one. */
  misframing(flit: ArrayLike<number>, isFirst: boolean): string | undefined {
    const { codes } = this;
    let isHead = this.head === ABSENT ? isFirst : this.head.value(flit, 0) !== 0;
    if (codes) {
      const code = this.type.value(flit, 0);
      const [begins, follows] = [
        code === codes.head || code === codes.single,
        code === codes.body || code === codes.tail,
      ];
      if (!begins && !follows) return `a flit has the type ${code}, which is none of the codes`;
      isHead = isFirst ? begins : !follows;
    }
    if (isHead === isFirst) return undefined;
    return isHead ? 'a head flit came before the tail' : 'a packet does not start with a head flit';
  }

  /** The number of flits that a packet's first says it has, if there is a field for that. */
  statedLength(first: bigint): number | undefined {
    const { length } = this;
    return length === ABSENT ? undefined : Number((first & length.mask) >> BigInt(length.low)) + 1;
  }

  /** ORs into a flit all that marks it as the `index`th of `length`. */
  frame(flit: Int32Array, index: number, length: number): void {
    const { codes } = this;
    const isLast = index === length - 1;
    if (index === 0) this.length.add(flit, length - 1);
    if (index === 0) this.head.add(flit, 1);
    if (isLast) this.tail.add(flit, 1);
    if (!codes) return;
    const first = (isLast ? codes.single : undefined) ?? codes.head;
    this.type.add(flit, (index === 0 ? first : isLast ? codes.tail : codes.body) ?? 0);
  }

  /** ORs the values of the user's own fields into a packet's `index`th flit. Random ones follow from `seed`. */
  fill(flit: Int32Array, index: number, seed: number): void {
    for (let i = 0; i < this.filled.length; i++) {
      const { field, value, inPayload } = this.filled[i];
      for (let word = 0; 32 * word < field.width && (index === 0 || !inPayload); word++)
        field.add(
          flit,
          value === 'random' ? mix(mix(mix(seed, ~i), index), word) : value / 2 ** (32 * word),
          word,
        );
    }
  }

  /** The next flit of a well-formed packet that has had `count` flits, and is to end as soon as it can. */
  closing(first: bigint, count: number): bigint {
    const { tail, type, codes } = this;
    const ends = count + 1 >= Math.max(this.statedLength(first) ?? 1, this.shortest);
    const code = BigInt((ends ? codes?.tail : codes?.body) ?? 0) << BigInt(type.low);
    return (this.headerFlits ? 0n : first & this.addressBits) | code | (ends ? tail.mask & -tail.mask : 0n);
  }

  /** The bits of a packet's `index`th flit that have a meaning to flitrig. Without a `data` field, that is all but the user's own fields. */
  knownBits(index: number): bigint {
    const marks = this.head.mask | this.tail.mask | this.type.mask;
    const own = this.fields.has('data') || this.headerFlits > 0 ? 0n : this.masks(this.own);
    return (
      (index === 0 ? this.addressBits | this.framingBits : marks) |
      (index < this.headerFlits ? 0n : this.data.mask & ~own)
    );
  }

  /** The bits of these fields together. */
  masks(names: Iterable<string>): bigint {
    return [...names].reduce((bits, name) => bits | this.field(name).mask, 0n);
  }

  /** The names of the fields that have some of these bits. */
  having(bits: bigint): string[] {
    return [...this.fields].flatMap(([name, { mask }]) => (mask & bits ? name : []));
  }

  /** A channel of this `width` may lack some fields. */
  describe(flit: bigint, isFirst: boolean, width: number): string {
    const hidden =
      this.headerFlits === 0 ? [] : isFirst ? ['data'] : [...'xyz', 'length', this.node && 'node'];
    const words = [...this.fields].flatMap(([name, field]) => {
      const value = (flit & field.mask) >> BigInt(field.low);
      const isUnderPayload =
        this.headerFlits > 0 && !isFirst && this.own.includes(name) && field.mask & this.data.mask;
      if (hidden.includes(name) || isUnderPayload || field.low >= width) return [];
      if (name === 'head' || name === 'tail') return value ? name : [];
      const code =
        field === this.type ? TYPE_CODES.find((key) => this.codes?.[key] === Number(value)) : undefined;
      return code ?? `${name}=${field.width > 8 ? hex(value) : value}`;
    });
    return words.join(' ') || 'flit';
  }

  /** Whether a packet's only flit has a code that a longer packet's first has not. */
  private get hasSingleCode(): boolean {
    return this.codes?.single !== undefined && this.codes.single !== this.codes.head;
  }

  private field(name: string): Field {
    return this.fields.get(name) ?? ABSENT;
  }
}
