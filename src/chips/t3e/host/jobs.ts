/** The numbers by which a vector's steps reach a host. A job is one of these, and then its entries. */
export const PACKET_JOB = 0;
export const PROGRAM_JOB = 1;

/** An entry's first number has its code in the low byte, and an operand above it. */
export const OPERAND_SHIFT = 8;

/** In either job. The operand is a VC, and the flit's three words follow. */
export const FLIT = 0;

/**
 * In a packet job. The operand has the kind and the flags below. Then come the logical destination, the initial hop,
 * the atomic operation and the halves of the words after the head. The host puts the tick of creation before them.
 */
export const REQUEST = 1;
export const ORDERED = 0x10;
export const FINAL_HOP = 0x20;

/** In a program. The operand is a unit, a number of cycles, a port, or a node; a second stands 12 bits higher. */
export const JOIN = 2;
export const BAR = 3;
export const EUR = 4;
export const EUR_B = 5;
export const AWAIT = 6;
export const WAIT = 7;
export const FLIP = 8;
export const CUT = 9;
export const MEND = 10;
export const KILL = 11;
export const REVIVE = 12;
export const REROUTE = 13;
export const RENAME = 14;
export const SECOND_SHIFT = 12;

export function entry(code: number, operand = 0, second = 0): number {
  return code | ((operand | (second << SECOND_SHIFT)) << OPERAND_SHIFT);
}
