/** Random barrier and maintenance flits. */
import type { Dice } from '../../../core/random.js';
import {
  BSU,
  DELTA_WIDTHS,
  maintenanceHigh,
  maintenanceLow,
  PARENT_SHIFT,
  READ,
  REPLY,
  UNITS,
  VALUE,
  withDelta,
  WRITE,
} from '../maintenance-flit.js';
import type { Flit } from './input-pins.js';

const VALUE_BITS = 28;

const maintenance = (top: number, register: number, value: number, route = 0): Flit => [
  maintenanceLow(route, value),
  maintenanceHigh(route, register),
  top,
];

export const write = (register: number, value: number): Flit => maintenance(WRITE, register, value);

/** The reply leaves by `eject`. */
export const read = (register: number): Flit => maintenance(READ, register, 0);

/** A word in which one bit in 2 to the power of `sparseness` is set. */
export function sparseWord(dice: Dice, sparseness: number): number {
  return sparseness === 0 ? -1 : dice.below(2 ** 32) & sparseWord(dice, sparseness - 1);
}

/** Six deltas, of which the first few are 0. A power of two makes the step towards 0 borrow or carry far. */
function randomRoute(dice: Dice): number {
  const first = dice.below(DELTA_WIDTHS.length);
  return DELTA_WIDTHS.reduce((route, width, index) => {
    const power = 1 << dice.below(width);
    const delta = dice.pick([power, -power, power - 1 || 1, ~power, dice.between(1, (1 << width) - 1)]);
    return index === first || (index > first && dice.chance(0.7)) ? withDelta(route, index, delta) : route;
  }, 0);
}

/** A count that soon carries into a random bit. */
export function nearCarry(dice: Dice): number {
  return (dice.below(VALUE + 1) | ((1 << dice.between(1, VALUE_BITS)) - 1)) - dice.below(2);
}

export function writeUnit(dice: Dice, unit: number): Flit {
  return write(BSU + unit, (sparseWord(dice, dice.between(1, 2)) & 0x7f) | (dice.below(8) << PARENT_SHIFT));
}

export function barrierFlit(dice: Dice, sparseness: number): Flit {
  return [sparseWord(dice, sparseness), sparseWord(dice, sparseness + 1), WRITE];
}

/** No flit of these changes a routing register. */
export function maintenanceFlit(dice: Dice): Flit {
  const [register, value, kind] = [dice.below(256), dice.below(VALUE + 1), dice.below(64)];
  const draw = dice.below(10);
  if (draw < 5) return maintenance(kind, register, value, randomRoute(dice));
  if (draw < 6) return maintenance(kind | (REPLY & ~WRITE), register, value);
  if (draw < 7)
    return dice.chance(0.5) ? writeUnit(dice, register % UNITS) : write(register | (64 << (kind & 1)), value);
  return maintenance((kind & ~3) | (READ & ~WRITE), register % dice.pick([4, 64, 256]), randomRoute(dice));
}
