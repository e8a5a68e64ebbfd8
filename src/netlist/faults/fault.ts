/**
 * One fault of a `Logic`. Its `index` is that of a stuck `node`, of the memory that has a stuck `cell`, of a stuck
 * `output`, or of a register that keeps its value in `reset`.
 */
export interface GateFault {
  readonly kind: (typeof FAULT_KINDS)[number];
  readonly index: number;
  /** The bit of the memory, counted from that of its first word; or the net that should reset the register. */
  readonly part: number;
  readonly value: number;
}

export const FAULT_KINDS = ['node', 'cell', 'output', 'reset'] as const;
