/** Sections 2 and 3: where a head goes. */
import { lowestBit } from '../../../core/node-set.js';
import {
  ADAPTIVE,
  ADAPTIVE_VC,
  FIELD_MASKS,
  FIELD_SHIFTS,
  FINAL,
  INITIAL_SHIFT,
  MINUS_SHIFT,
  namedPort,
  REQUEST_VC,
  RESPONSE,
  RESPONSE_VC,
} from '../flit.js';
import { DATELINE_SHIFT, VC_PLUS, WHOAMI } from '../maintenance-flit.js';
import { HOST, Z_MINUS, Z_PLUS } from '../pins.js';
import type { Registers } from './registers.js';

/** The ports in direction order. */
export const DIRECTION_ORDER = [0, 2, 4, 1, 3, 5];

/** A route has the deterministic output VC, as `port * 8 + vc`, in these bits, and the adaptive one above them. */
export const DETERMINISTIC = 0x3f;
/** The adaptive output VC is 0 if there is none. */
export const ADAPTIVE_SHIFT = 6;

/** The route of a head, whose words are `low` and `top`, at the front of a buffer. */
export function decodeHead(registers: Registers, buffer: number, low: number, top: number): number {
  const node = buffer >> 6;
  const input = (buffer >> 3) & 7;
  const vc = buffer & 7;
  const base = top & RESPONSE ? RESPONSE_VC : REQUEST_VC;
  const initial = input === HOST ? namedPort(low >> INITIAL_SHIFT) : -1;
  if (initial >= 0) return initial * 8 + base;
  if (input === Z_PLUS && low & FINAL) return HOST * 8 + base;

  const whoAmI = registers.read(node, WHOAMI);
  const left = unsatisfied(low, whoAmI);
  if (left === 0) return (low & FINAL ? Z_MINUS : HOST) * 8 + base;

  const output = DIRECTION_ORDER[lowestBit(left)];
  const dimension = output >> 1;
  const entry = dimension * 8 + ((low >> FIELD_SHIFTS[dimension]) & 7);
  const upper =
    output === (input ^ 1) && vc !== ADAPTIVE_VC
      ? vc | (whoAmI >> (DATELINE_SHIFT + dimension))
      : registers.read(node, VC_PLUS + (output & 1)) >> entry;
  const adaptive = low & ADAPTIVE ? DIRECTION_ORDER[31 - Math.clz32(left)] * 8 + ADAPTIVE_VC : 0;
  return (adaptive << ADAPTIVE_SHIFT) | (output * 8 + base + (upper & 1));
}

/** A bit for each direction still to travel, in direction order. */
function unsatisfied(low: number, whoAmI: number): number {
  const differs = low ^ whoAmI;
  const dimensions =
    (differs & FIELD_MASKS[0] ? 1 : 0) |
    (differs & FIELD_MASKS[1] ? 2 : 0) |
    (differs & FIELD_MASKS[2] ? 4 : 0);
  const minus = low >> MINUS_SHIFT;
  return (dimensions & ~minus) | ((dimensions & minus) << 3);
}
