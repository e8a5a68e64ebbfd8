/** The instruction formats of section 7.6. The opcode values are ours. */
export const NOP = 0x0000;
export const ROUT = 0x1000;
export const LSRI = 0x2000;
export const OPCODE = 0xf000;

export const MULTICAST = 0x800;

/** A ROUT's T, S1 and S2 bits. */
export const MODE = 0x700;
export const SET_ID_HIGH = 0x100;
export const SET_TOKEN = 0x200;
export const SET_ID = 0x300;
export const SW_SET = 0x400;
export const SW_RESET = 0x500;
export const HOST_SET = 0x600;
export const HOST_RESET = 0x700;

/** LSRI's registers. The last is our extension. */
export const DEST_LOW = 0;
export const DEST_HIGH = 1;
export const LOCAL_LOW = 2;
export const LOCAL_HIGH = 3;
export const DEST_EXTENSION = 4;
export const REGISTERS = 5;

/** An operand's pairs run N, E, W, S from bit 0; these are the shifts for x+, x-, y+ and y-. */
const PAIR_SHIFTS = [2, 4, 0, 6];

export function pairFor(operand: number, port: number): number {
  return (operand >> PAIR_SHIFTS[port]) & 3;
}

export function isSetToken(instruction: number): boolean {
  return (instruction & (OPCODE | MODE)) === (ROUT | SET_TOKEN);
}

export function givesToken(instruction: number, port: number): boolean {
  return pairFor(instruction, port) === 3;
}

const MODE_NAMES = [
  'flag only',
  'set ID high',
  'set token',
  'set ID',
  'SW_set',
  'SW_reset',
  'Host_set',
  'Host_reset',
];

/** An instruction's kind: a ROUT's mode, or a LSRI's register. */
export function instructionName(instruction: number): string {
  if ((instruction & OPCODE) === ROUT) return `ROUT ${MODE_NAMES[(instruction & MODE) >> 8]}`;
  return (instruction & OPCODE) === LSRI ? `LSRI ${(instruction >> 8) & 15}` : 'NOP';
}

export const INSTRUCTION_NAMES = [
  NOP,
  ...MODE_NAMES.map((_, mode) => ROUT | (mode << 8)),
  ...Array.from({ length: REGISTERS }, (_, register) => LSRI | (register << 8)),
].map(instructionName);

export const BOOT_CYCLES = 3;

/** What a host issues in a cycle of its boot. The + ports get the token, so each channel has one. */
export function bootInstruction(cycle: number, x: number, y: number): number {
  if (cycle === 0) return ROUT | SET_TOKEN | 0x0f;
  if (cycle === 1) return ROUT | SET_ID | ((x & 15) << 4) | (y & 15);
  return ROUT | SET_ID_HIGH | (x & 0x70) | (y >> 4);
}
