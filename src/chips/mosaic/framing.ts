/**
 * Follows the symbols on a channel, to tell a leading zero from a filler and a tail from an idle line. A position
 * is a part of a field in its two low bits, and above them the number of fields that are yet to begin.
 */
import type { Lane } from '../../core/chip.js';
import type { Shape } from '../automata/shape.js';
import type { Alphabet } from './alphabet.js';

const SIGN = 0;
const DIGITS = 1;
const ZEROS = 2;
const FIELD = 4;

/** Between packets. */
export const IDLE = 0;
export const BODY = 3;

/** The position of a packet's first symbol on a lane. */
export function startOf(shape: Shape, lane: Lane): number {
  const fields = shape.dimensions - shape.firstDimension(lane);
  if (fields === 0) return BODY;
  return lane.role === 'inject' ? fields * FIELD + SIGN : (fields - 1) * FIELD + DIGITS;
}

export function fieldsLeft(position: number): number {
  return position >> 2;
}

/** The position after `symbol`. It is BODY once the body's first symbol has passed. */
export function after({ dot, tail }: Alphabet, position: number, symbol: number): number {
  if (symbol === tail) return IDLE;
  const part = position % FIELD;
  if (part === BODY || (part === DIGITS && symbol < dot)) return position;
  if (part !== SIGN && symbol === dot) return position - part + ZEROS;
  return position < FIELD ? BODY : position - part - FIELD + DIGITS;
}

/** Whether `symbol` is more than an idle line or a filler. */
export function isFlit({ dot, tail }: Alphabet, position: number, symbol: number): boolean {
  return symbol !== (position === IDLE ? tail : position === BODY ? dot : -1);
}
