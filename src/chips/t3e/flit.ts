/** A flit is three words: `low` and `high` are its 64-bit word, and `top` is bits 69:64. */
export const FLIT_BITS = 70;
export const FLIT_WORDS = 3;

// In `top`.
export const TOP = 0x3f;
export const HEAD = 0x20;
export const TAIL = 0x10;
export const KIND = 0xf;
export const RESPONSE = 8;

// In a head's `low`.
export const ADDRESS = 0xffff;
export const MINUS_SHIFT = 16;
export const ADAPTIVE = 1 << 19;
export const INITIAL_SHIFT = 20;
export const FINAL = 1 << 23;
export const LENGTH_SHIFT = 24;
export const OPERATION_SHIFT = 28;

// In a head's `high`.
export const SOURCE = 0xfff;
export const COUNT_SHIFT = 16;

/** Where x, y and z stand in a physical address. */
export const FIELD_SHIFTS = [0, 4, 12];
export const FIELD_MASKS = [0xf, 0xff0, 0xf000];

export const REQUEST_VC = 0;
export const RESPONSE_VC = 2;
export const ADAPTIVE_VC = 4;
export const BARRIER_VC = 5;
export const MAINTENANCE_VC = 6;

export const DEPTH = 12;
const ADAPTIVE_DEPTH = 22;
/** Flits in all the buffers of one input. */
export const INPUT_DEPTH = ADAPTIVE_VC * DEPTH + ADAPTIVE_DEPTH;

export function depthOf(vc: number): number {
  return vc === ADAPTIVE_VC ? ADAPTIVE_DEPTH : DEPTH;
}

export function physicalAddress(coordinates: readonly number[]): number {
  return coordinates.reduce((address, value, dimension) => address | (value << FIELD_SHIFTS[dimension]), 0);
}

export function coordinatesOf(address: number): number[] {
  return FIELD_MASKS.map((mask, dimension) => (address & mask) >> FIELD_SHIFTS[dimension]);
}

/** The port that a three-bit field of an initial hop or a parent names, or −1. */
export function namedPort(field: number): number {
  return (field & 7) === 7 ? -1 : (field & 7) - 1;
}
