/** Random coordinates that try a router's comparators, for `traffic` steps. */
import type { Dice } from '../core/random.js';

/** A ring's last coordinate, and a place on it. Rings of every order of size are as likely. */
export function randomRing(dice: Dice, bits: number): { last: number; here: number } {
  const last = dice.below(2 ** dice.pick([bits, bits, dice.between(1, bits)]));
  return {
    last,
    here: dice.pick([
      0,
      last,
      last >> 1,
      dice.between(0, last),
      dice.between(0, last),
      dice.between(0, last),
    ]),
  };
}

/** Another place on that ring, often one bit away or about half-way round. */
export function otherPlace(dice: Dice, bits: number, { last, here }: { last: number; here: number }): number {
  const halfway = (here + ((last + 1) >> 1) + dice.between(-1, 1) + last + 1) % (last + 1);
  const flipped = here ^ (1 << dice.below(bits));
  return dice.pick([
    halfway,
    flipped <= last ? flipped : halfway,
    dice.between(0, last),
    dice.between(0, last),
  ]);
}
