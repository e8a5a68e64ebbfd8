import { InputError } from '../base/errors.js';
import { mebibytes } from '../base/text.js';
import { MAX_STATE_BYTES } from './run-limits.js';

/** A copy of every array of a `State`. */
export type Checkpoint = readonly Uint8Array[];

/**
 * Hands out the typed arrays that hold a machine's state. Whatever a tick changes must live in one of them:
 * a rollback restores these and nothing else.
 */
export class State {
  private readonly regions: Uint8Array[] = [];
  private allocated = 0;

  get bytes(): number {
    return this.allocated;
  }

  int32(length: number): Int32Array {
    return this.allocate(Int32Array, length);
  }

  uint8(length: number): Uint8Array {
    return this.allocate(Uint8Array, length);
  }

  /** For tick counts, which outgrow 32 bits. */
  float64(length: number): Float64Array {
    return this.allocate(Float64Array, length);
  }

  /** Copies the state, into `spare` if given, which saves allocating. */
  save(spare?: Checkpoint): Checkpoint {
    if (!spare) return this.regions.map((region) => region.slice());
    this.regions.forEach((region, i) => spare[i].set(region));
    return spare;
  }

  restore(checkpoint: Checkpoint): void {
    this.regions.forEach((region, i) => region.set(checkpoint[i]));
  }

  /** Makes arrays that live elsewhere, as in a WebAssembly memory, part of the state. */
  include(...arrays: ArrayBufferView[]): void {
    for (const { buffer, byteOffset, byteLength } of arrays) {
      this.count(byteLength);
      this.regions.push(new Uint8Array(buffer, byteOffset, byteLength));
    }
  }

  private allocate<T extends ArrayBufferView>(
    Type: { new (length: number): T; readonly BYTES_PER_ELEMENT: number },
    length: number,
  ): T {
    this.count(length * Type.BYTES_PER_ELEMENT);
    const array = new Type(length);
    this.regions.push(new Uint8Array(array.buffer));
    return array;
  }

  private count(bytes: number): void {
    this.allocated += bytes;
    if (this.allocated > MAX_STATE_BYTES) {
      throw new InputError(
        `this network needs more than ${mebibytes(MAX_STATE_BYTES)}, which is the most; use fewer nodes or smaller buffers`,
      );
    }
  }
}
