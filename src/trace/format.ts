/** The records of a trace file, as protocols/trace.proto has them. */
import { crc32 } from 'node:zlib';
import protobuf from 'protobufjs';
import { descriptors } from '#embedded';

export const MAGIC = 'flitrig trace';
export const VERSION = 1;
export const MAX_HEADER_BYTES = 2 * 2 ** 20;

/** What a trace says about its run. */
export interface TraceInfo {
  readonly title: string;
  readonly seed?: number;
  readonly boards: readonly { readonly node: string; readonly port: string }[];
}

export interface HeaderRecord extends TraceInfo {
  readonly magic: string;
  readonly version: number;
  readonly network: string;
  readonly pins: readonly { name: string; width: number; output: boolean; word: number; shift: number }[];
  readonly wordsPerNode: number;
  readonly lanes: readonly { port: string; vc: number; role: string }[];
  readonly flitBits: number;
  readonly ticksPerCycle: number;
  readonly firstTick: number;
  readonly chipDescription?: string;
}

export interface ChunkRecord {
  readonly start: number;
  readonly end: number;
  readonly last: boolean;
  readonly snapshot: ArrayLike<number>;
  readonly pins: ArrayLike<number>;
  readonly flits: ArrayLike<number>;
  readonly births: ArrayLike<number>;
  readonly failure: string;
  readonly copies: ArrayLike<number>;
  readonly journal: ArrayLike<number>;
}

const root = protobuf.Root.fromJSON(descriptors);
const Header = root.lookupType('flitrig.trace.Header');
const Chunk = root.lookupType('flitrig.trace.Chunk');

/** The `crc` field: its tag, then four bytes. */
const CRC_TAG = (15 << 3) | 5;
const CRC_SIZE = 5;

const varint = (value: number): Uint8Array => protobuf.Writer.create().uint32(value).finish();

/** A record's parts: its length, its fields, and their checksum. */
function seal(...fields: Uint8Array[]): Uint8Array[] {
  const crc = Buffer.alloc(CRC_SIZE, CRC_TAG);
  crc.writeUInt32LE(
    fields.reduce((sum, part) => crc32(part, sum), 0),
    1,
  );
  return [varint(fields.reduce((length, part) => length + part.length, CRC_SIZE)), ...fields, crc];
}

export function isIntact(record: Buffer): boolean {
  const end = record.length - CRC_SIZE;
  return (
    end >= 0 && record[end] === CRC_TAG && record.readUInt32LE(end + 1) === crc32(record.subarray(0, end))
  );
}

export function encodeHeader(header: HeaderRecord): Buffer {
  return Buffer.concat(seal(Header.encode(header).finish()));
}

type ListName = 'snapshot' | 'pins' | 'flits' | 'births' | 'journal';
const LENGTH_DELIMITED = 2;

/** `lists` are already packed, and a snapshot must be their first. The parts are not joined, which would copy them. */
export function encodeChunk(
  chunk: Partial<Omit<ChunkRecord, ListName>>,
  lists: Partial<Record<ListName, Uint8Array>> = {},
): Uint8Array[] {
  const { failure, copies, ...leading } = chunk;
  const packed = Object.entries(lists).flatMap(([name, bytes]) => {
    const tag = (Chunk.fields[name].id << 3) | LENGTH_DELIMITED;
    return bytes.length === 0
      ? []
      : [protobuf.Writer.create().uint32(tag).uint32(bytes.length).finish(), bytes];
  });
  return seal(Chunk.encode(leading).finish(), ...packed, Chunk.encode({ failure, copies }).finish());
}

/** The bytes that close a complete file. */
export const LAST_CHUNK = Buffer.concat(encodeChunk({ last: true }));

export function decodeHeader(record: Buffer): HeaderRecord {
  return Header.toObject(Header.decode(record), {
    defaults: true,
    arrays: true,
    longs: Number,
  }) as HeaderRecord;
}

export function decodeChunk(record: Buffer): ChunkRecord {
  const chunk = Chunk.decode(record) as unknown as ChunkRecord;
  const { last, snapshot, pins, flits, births, failure, copies, journal } = chunk;
  const [start, end] = [Number(String(chunk.start)), Number(String(chunk.end))];
  return { start, end, last, snapshot, pins, flits, births, failure, copies, journal };
}

/** Reads a chunk's first fields from its first bytes, which is all that a seek needs. */
export function peekChunk(head: Buffer): { start: number; last: boolean; hasSnapshot: boolean } {
  const reader = protobuf.Reader.create(head);
  let [start, last] = [0, false];
  let field = reader.uint32() >>> 3;
  for (; field < Chunk.fields.snapshot.id; field = reader.uint32() >>> 3) {
    const value = protobuf.util.LongBits.from(reader.uint64()).toNumber(true);
    if (field === Chunk.fields.start.id) start = value;
    if (field === Chunk.fields.last.id) last = value !== 0;
  }
  return { start, last, hasSnapshot: field === Chunk.fields.snapshot.id };
}
