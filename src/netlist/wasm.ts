/** An encoder for the few WebAssembly instructions that the simulator needs. */

export const I32 = 0x7f;
export const V128 = 0x7b;

/** Instructions without immediates. */
const PLAIN = {
  end: [0x0b],
  select: [0x1b],
  loop: [0x03, 0x40],
  if: [0x04, 0x40],
  'br_if 0': [0x0d, 0],
  'i32.lt_u': [0x49],
  'i32.add': [0x6a],
  'i32.sub': [0x6b],
  'i32.mul': [0x6c],
  'i32x4.splat': [0xfd, 0x11],
  not: [0xfd, 0x4d],
  and: [0xfd, 0x4e],
  andnot: [0xfd, 0x4f],
  or: [0xfd, 0x50],
  xor: [0xfd, 0x51],
  bitselect: [0xfd, 0x52],
  any_true: [0xfd, 0x53],
  'i32x4.shl': [0xfd, 0xab, 0x01],
  'i32x4.shr_u': [0xfd, 0xad, 0x01],
} as const;

function unsigned(value: number, into: number[] = []): number[] {
  for (; value >= 0x80; value >>>= 7) into.push((value & 0x7f) | 0x80);
  into.push(value);
  return into;
}

/** One function. Its parameters are its first locals, and are all `i32`. It returns nothing. */
export class Code {
  readonly bytes: number[] = [];
  private readonly locals: number[] = [];

  constructor(readonly parameters = 0) {}

  local(type = V128): number {
    return this.parameters + this.locals.push(type) - 1;
  }

  op(...names: (keyof typeof PLAIN)[]): this {
    for (const name of names) this.bytes.push(...PLAIN[name]);
    return this;
  }

  get(...locals: number[]): this {
    for (const local of locals) this.with([0x20], local);
    return this;
  }

  set(local: number): this {
    return this.with([0x21], local);
  }

  tee(local: number): this {
    return this.with([0x22], local);
  }

  call(index: number): this {
    return this.with([0x10], index);
  }

  i32(value: number): this {
    this.bytes.push(0x41);
    for (; value < -0x40 || value >= 0x40; value >>= 7) this.bytes.push((value & 0x7f) | 0x80);
    this.bytes.push(value & 0x7f);
    return this;
  }

  /** A vector of four equal words. */
  splat(word: number): this {
    this.bytes.push(0xfd, 0x0c, ...new Uint8Array(new Int32Array(4).fill(word).buffer));
    return this;
  }

  /** These four take an address from the stack, and add `offset` to it. */
  load(offset: number): this {
    return this.with([0xfd, 0x00, 4], offset);
  }

  store(offset: number): this {
    return this.with([0xfd, 0x0b, 4], offset);
  }

  loadWord(offset: number, word: number): this {
    return this.with([0xfd, 0x56, 2], offset).with([], word);
  }

  storeWord(offset: number, word: number): this {
    return this.with([0xfd, 0x5a, 2], offset).with([], word);
  }

  /** The function's entry in the code section. */
  body(): Uint8Array {
    const locals = unsigned(this.locals.length).concat(this.locals.flatMap((type) => [1, type]));
    return sized([locals, this.bytes, PLAIN.end]);
  }

  private with(opcode: readonly number[], immediate: number): this {
    this.bytes.push(...opcode);
    unsigned(immediate, this.bytes);
    return this;
  }
}

type Bytes = Uint8Array | readonly number[];

function sized(parts: readonly Bytes[]): Uint8Array {
  const content = Buffer.concat(
    parts.map((part) => (part instanceof Uint8Array ? part : Uint8Array.from(part))),
  );
  return Buffer.concat([Uint8Array.from(unsigned(content.length)), content]);
}

const MAX_PARAMETERS = 4;
const PAGE = 1 << 16;

/** A module that exports its `memory` and the named functions. */
export function encodeModule(
  functions: readonly Code[],
  named: Readonly<Record<string, number>>,
  memoryBytes: number,
): Uint8Array<ArrayBuffer> {
  const section = (id: number, entries: readonly Bytes[]): Uint8Array[] => [
    Uint8Array.of(id),
    sized([unsigned(entries.length), ...entries]),
  ];
  const exported = (name: string, kind: number, index: number): number[] => [
    ...sized([Buffer.from(name)]),
    kind,
    ...unsigned(index),
  ];
  const types = Array.from({ length: MAX_PARAMETERS + 1 }, (_, count) => [
    0x60,
    count,
    ...new Array<number>(count).fill(I32),
    0,
  ]);
  return Buffer.concat([
    Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0),
    ...section(1, types),
    ...section(
      3,
      functions.map(({ parameters }) => [parameters]),
    ),
    ...section(5, [[0, ...unsigned(Math.ceil(memoryBytes / PAGE))]]),
    ...section(7, [
      exported('memory', 2, 0),
      ...Object.entries(named).map(([name, index]) => exported(name, 0, index)),
    ]),
    ...section(
      10,
      functions.map((code) => code.body()),
    ),
  ]);
}
