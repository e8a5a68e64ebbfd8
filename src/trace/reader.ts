import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import protobuf from 'protobufjs';
import { z } from 'zod';
import { blocksOf } from '../base/blocks.js';
import { InputError, messageOf, withFile, type Failure } from '../base/errors.js';
import { mebibytes } from '../base/text.js';
import { validate } from '../base/validation.js';
import { createNetwork, wrappedChip } from '../chips/registry.js';
import type { TraceBatch } from '../core/batch.js';
import type { NetworkConfig } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { ChunkDecoder, largestChunk } from './chunk-decoder.js';
import {
  decodeChunk,
  decodeHeader,
  isIntact,
  LAST_CHUNK,
  MAGIC,
  MAX_HEADER_BYTES,
  peekChunk,
  VERSION,
  type ChunkRecord,
  type HeaderRecord,
  type TraceInfo,
} from './format.js';
import { recordedChip } from './recorded-chip.js';

/** Enough for a record's length and a chunk's first fields. */
const HEAD_BYTES = 48;

interface Extent {
  readonly from: number;
  readonly to: number;
  readonly head: Buffer;
}

interface IndexEntry {
  readonly offset: number;
  readonly start: number;
  readonly hasSnapshot: boolean;
}

/** As much of a stored failure as a reader relies on. */
const failureSchema = z.looseObject({
  kind: z.string(),
  summary: z.string(),
  cycle: z.number(),
  details: z.array(z.string()),
  channels: z.array(z.string()).optional(),
  inconclusive: z.string().optional(),
});

/** Whether a file begins as a trace does. */
export function isTrace(file: string): boolean {
  const [head] = blocksOf(file, HEAD_BYTES);
  return head.includes(`\n${String.fromCharCode(MAGIC.length)}${MAGIC}`);
}

/**
 * A trace file, read a chunk at a time. Call `close` when done.
 *
 * @throws {@link InputError} if the file is no trace, or on reaching a part of it that is damaged.
 */
export class TraceReader {
  readonly network: Network;
  readonly info: TraceInfo;
  /** Whether the file has its closing chunk. If not, it is read up to its last whole chunk. */
  readonly complete: boolean;
  readonly firstTick: number;
  private readonly descriptor: number;
  private readonly size: number;
  private readonly firstChunk: number;
  private knownDecoder: ChunkDecoder | undefined;
  private entries: IndexEntry[] | undefined;

  constructor(readonly file: string) {
    this.descriptor = withFile(file, () => openSync(file, 'r'));
    try {
      this.size = fstatSync(this.descriptor).size;
      const extent = this.extentAt(0);
      if (!extent?.head.includes(MAGIC))
        throw this.refuse('this is not a flitrig trace, or is cut off in its header');
      const header = this.readHeader(extent);
      this.network = this.networkOf(header);
      this.info = { title: header.title, seed: header.seed, boards: header.boards };
      this.firstTick = header.firstTick;
      this.firstChunk = extent.to;
      this.complete = this.bytes(this.size - LAST_CHUNK.length, this.size).equals(LAST_CHUNK);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** What to tell the user about a file that is not complete. */
  get warning(): string | undefined {
    return this.complete
      ? undefined
      : `${this.file}: the recording was cut short; reading up to its last whole chunk`;
  }

  /**
   * The batches from one that starts at or before tick `from`. The first sets every pin that is not 0, as if the
   * run began there. Damage within the file is an error.
   */
  *batches(from = 0): Generator<TraceBatch> {
    let offset = from > 0 ? this.seek(from) : this.firstChunk;
    let expectedStart = offset === this.firstChunk ? this.firstTick : undefined;
    for (;;) {
      const found = this.chunkAt(offset);
      if (!found || found.chunk.last) return;
      const { chunk, next } = found;
      if (chunk.start !== (expectedStart ?? chunk.start))
        throw this.refuse(`a chunk is missing before byte ${offset}`);
      const decoder = this.decoder(offset === this.firstChunk ? chunk : undefined);
      yield this.attempt(`the chunk at byte ${offset}`, () =>
        decoder.batchOf(chunk, expectedStart === undefined),
      );
      expectedStart = chunk.end;
      offset = next;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Where the run ends, and why if it failed. */
  ending(): { end: number; failure?: Failure } {
    // After a crash the very last chunk may be torn.
    for (const { offset } of this.index().slice(-2).reverse()) {
      const chunk = this.chunkAt(offset)?.chunk;
      if (!chunk) continue;
      const read = (): Failure => validate(failureSchema, JSON.parse(chunk.failure)) as Failure;
      return { end: chunk.end, failure: chunk.failure ? this.attempt('its verdict', read) : undefined };
    }
    return { end: this.firstTick };
  }

  /** The chunk at `offset` and the offset after it; nothing if a crash has cut the file there. */
  private chunkAt(offset: number): { chunk: ChunkRecord; next: number } | undefined {
    const extent = this.extentAt(offset);
    if (extent && extent.to - extent.from > largestChunk(this.network))
      throw this.refuse(`the chunk at byte ${offset} is damaged: it is longer than this network's can be`);
    const record = extent && this.bytes(extent.from, extent.to);
    if (extent && record && isIntact(record)) {
      return {
        chunk: this.attempt(`the chunk at byte ${offset}`, () => decodeChunk(record)),
        next: extent.to,
      };
    }
    if (this.complete || (extent && extent.to < this.size))
      throw this.refuse(`the chunk at byte ${offset} is damaged`);
    return undefined;
  }

  /** `first` is the first chunk, if it is at hand. */
  private decoder(first: ChunkRecord | undefined): ChunkDecoder {
    if (this.knownDecoder) return this.knownDecoder;
    const copies = (first ?? this.chunkAt(this.firstChunk)?.chunk)?.copies ?? [];
    const create = (): ChunkDecoder => new ChunkDecoder(this.network, copies);
    return (this.knownDecoder = this.attempt(`the chunk at byte ${this.firstChunk}`, create));
  }

  /** The offset of the last chunk with a snapshot that starts by `tick`. */
  private seek(tick: number): number {
    return (
      this.index().findLast(({ start, hasSnapshot }) => hasSnapshot && start <= tick)?.offset ??
      this.firstChunk
    );
  }

  /** Made once, from a few bytes of each chunk. */
  private index(): readonly IndexEntry[] {
    if (this.entries) return this.entries;
    const entries: IndexEntry[] = [];
    for (let offset = this.firstChunk, extent; (extent = this.extentAt(offset)); offset = extent.to) {
      const { head } = extent;
      const { start, last, hasSnapshot } = this.attempt(`the chunk at byte ${offset}`, () => peekChunk(head));
      if (last) break;
      entries.push({ offset, start, hasSnapshot });
    }
    return (this.entries = entries);
  }

  private readHeader(extent: Extent): HeaderRecord {
    if (extent.to - extent.from > MAX_HEADER_BYTES)
      throw this.refuse(`its header is damaged: it is longer than ${mebibytes(MAX_HEADER_BYTES)}`);
    const record = this.bytes(extent.from, extent.to);
    if (!isIntact(record)) throw this.refuse('its header is damaged');
    const header = this.attempt('its header', () => decodeHeader(record));
    if (header.version !== VERSION) {
      throw this.refuse(
        `its format is version ${header.version}, and this flitrig reads version ${VERSION}; upgrade flitrig`,
      );
    }
    return header;
  }

  private networkOf(header: HeaderRecord): Network {
    const network = this.attempt('its network', () => {
      const config = JSON.parse(header.network) as NetworkConfig;
      if (!header.chipDescription) return createNetwork(config);
      const description: unknown = JSON.parse(header.chipDescription);
      if (description !== null) return createNetwork(config, () => wrappedChip(description));
      return createNetwork({ ...config, options: {} }, (name) => recordedChip(name, header));
    });
    const place = (pin: { name: string; width: number; word: number; shift: number }): string =>
      `${pin.name} ${pin.width} ${pin.word} ${pin.shift}`;
    if (
      header.pins.map(place).join() !== network.layout.pins.map(place).join() ||
      header.lanes.length !== network.lanes.length
    ) {
      throw this.refuse(`it was recorded with other pins or channels than ${network.chip.name} has`);
    }
    return network;
  }

  /** The record whose length stands at `offset`, unless the file ends within it. */
  private extentAt(offset: number): Extent | undefined {
    const head = this.bytes(offset, Math.min(this.size, offset + HEAD_BYTES));
    const lengthBytes = head.findIndex((byte) => byte < 0x80) + 1;
    if (lengthBytes < 1 || lengthBytes > 5) return undefined;
    const length = protobuf.Reader.create(head).uint32();
    const from = offset + lengthBytes;
    return from + length > this.size
      ? undefined
      : { from, to: from + length, head: head.subarray(lengthBytes) };
  }

  private bytes(from: number, to: number): Buffer {
    const buffer = Buffer.allocUnsafe(to - from);
    return buffer.subarray(
      0,
      withFile(this.file, () => readSync(this.descriptor, buffer, 0, buffer.length, from)),
    );
  }

  private attempt<T>(what: string, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw this.refuse(`${what} cannot be read: ${messageOf(error)}`);
    }
  }

  private refuse(reason: string): InputError {
    return new InputError(reason, { file: this.file });
  }
}
