import type { Dice } from '../../../core/random.js';
import { ADAPTIVE_VC, ADDRESS, FIELD_MASKS, FIELD_SHIFTS, MINUS_SHIFT } from '../flit.js';
import { DATELINE_SHIFT } from '../maintenance-flit.js';
import { HOST } from '../pins.js';
import { DIRECTION_ORDER } from '../router/header-decoder.js';

const MOST_DRAWS = 16;

/** Random values for the routing registers, and heads that go where they are wanted under those. */
export class Heads {
  readonly whoami: number;
  /** `VC_PLUS` and `VC_MINUS`. */
  readonly tables: readonly number[];

  constructor(private readonly dice: Dice) {
    this.whoami = dice.below(1 << (DATELINE_SHIFT + 3));
    this.tables = [dice.below(1 << 24), dice.below(1 << 24)];
  }

  /** The address and the directions of a head whose deterministic output, or else whose adaptive output, is `output`. */
  route(output: number, isAdaptive = false): number {
    const { dice } = this;
    let route = (this.whoami & ADDRESS) | (dice.below(8) << MINUS_SHIFT);
    if (output === HOST) return route;
    const others = DIRECTION_ORDER.filter(
      (way, place) => way >> 1 !== output >> 1 && place < DIRECTION_ORDER.indexOf(output) === isAdaptive,
    );
    FIELD_MASKS.forEach((mask, dimension) => {
      const ways = others.filter((way) => way >> 1 === dimension);
      if (dimension !== output >> 1 && (ways.length === 0 || dice.chance(0.5))) return;
      const way = dimension === output >> 1 ? output : dice.pick(ways);
      const most = mask >> FIELD_SHIFTS[dimension];
      const difference = dice.chance(0.5) ? 1 << dice.below(32 - Math.clz32(most)) : dice.between(1, most);
      route ^= difference << FIELD_SHIFTS[dimension];
      route = (route & ~(1 << (MINUS_SHIFT + dimension))) | ((way & 1) << (MINUS_SHIFT + dimension));
    });
    return route;
  }

  /** A route that takes a head from this buffer to the odd or the even VC of `output`, unless there is none (3.2). */
  routeOnVc(input: number, vc: number, output: number, odd: number): number | undefined {
    if (output === HOST) return this.route(output);
    const dimension = output >> 1;
    if (output === (input ^ 1) && vc !== ADAPTIVE_VC)
      return ((vc | (this.whoami >> (DATELINE_SHIFT + dimension))) & 1) === odd
        ? this.route(output)
        : undefined;
    for (let draw = 0; draw < MOST_DRAWS; draw++) {
      const route = this.route(output);
      const entry = 8 * dimension + ((route >> FIELD_SHIFTS[dimension]) & 7);
      if (((this.tables[output & 1] >> entry) & 1) === odd) return route;
    }
    return undefined;
  }
}
