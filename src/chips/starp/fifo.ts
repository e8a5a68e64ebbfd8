/** The two-flit FIFO of section 7.4.2: a count, then its flits, front first. Empty places hold 0. */
export const FIFO_SIZE = 3;
export const DEPTH = 2;

export function isEmpty(state: Int32Array, fifo: number): boolean {
  return state[fifo] === 0;
}

export function isFull(state: Int32Array, fifo: number): boolean {
  return state[fifo] === DEPTH;
}

export function front(state: Int32Array, fifo: number): number {
  return state[fifo + 1];
}

export function push(state: Int32Array, fifo: number, flit: number): void {
  state[fifo + ++state[fifo]] = flit;
}

export function pop(state: Int32Array, fifo: number): number {
  const flit = state[fifo + 1];
  state[fifo + 1] = state[fifo + 2];
  state[fifo + 2] = 0;
  state[fifo]--;
  return flit;
}

export function flitsIn(state: Int32Array, fifo: number): bigint[] {
  return Array.from(state.subarray(fifo + 1, fifo + 1 + state[fifo]), BigInt);
}
