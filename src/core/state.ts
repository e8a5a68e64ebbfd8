/** A copy of every array of a `State`. */
export type Checkpoint = readonly Uint8Array[];

/**
 * Hands out the typed arrays that hold a machine's state. Whatever a tick changes must live in one of them:
 * a rollback restores these and nothing else.
 */
export class State {
  private readonly regions: Uint8Array[] = [];

  int32(length: number): Int32Array {
    return this.keep(new Int32Array(length));
  }

  uint8(length: number): Uint8Array {
    return this.keep(new Uint8Array(length));
  }

  /** For tick counts, which outgrow 32 bits. */
  float64(length: number): Float64Array {
    return this.keep(new Float64Array(length));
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

  private keep<T extends ArrayBufferView>(array: T): T {
    this.regions.push(new Uint8Array(array.buffer));
    return array;
  }
}
