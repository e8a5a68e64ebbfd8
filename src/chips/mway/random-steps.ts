/** The m-way's part of a `traffic` step with programs: the router is told that it stands anywhere in any network. */
import type { RandomStep } from '../../core/chip.js';
import type { Dice } from '../../core/random.js';
import { directionName } from '../../core/topology.js';
import { otherPlace, randomRing } from '../random-places.js';
import type { Grid } from './grid.js';

const COORDINATE_BITS = 8;
const [HEAD, TAIL] = [1n << 129n, 1n << 128n];
const ENABLED = 8;

/** `SIDES` stays, since the router would otherwise drive out of turn. Every route leads to a processor. */
export function* randomSteps(
  grid: Grid,
  dimensions: number,
  node: number,
  dice: Dice,
): Generator<RandomStep[], never> {
  const ports = Array.from({ length: 2 * grid.size.length }, (_, direction) => directionName(direction));
  // The channels of its `lo` and `hi` sides: it drives the first by its − port.
  const sides = ports
    .filter((port) => grid.driverOf(node, port) >= 0)
    .map((port) => grid.sharedChannel(node, port))
    .reverse();
  const way = (): number => dice.below(grid.processors);
  for (;;) {
    const rings = Array.from({ length: dimensions }, (_, d) => {
      const ring = randomRing(dice, COORDINATE_BITS);
      const real = d < grid.size.length ? sides.map((side) => grid.coordinate(side, d)) : undefined;
      const anywhere = [ring.here, dice.chance(0.5) ? ring.here : otherPlace(dice, COORDINATE_BITS, ring)];
      const places = real && dice.chance(0.5) ? real : anywhere;
      return { last: ring.last, places, real };
    });
    const writes = [
      ...rings.flatMap(({ last, places: [lo, hi] }, d) => [
        [`PLACE${d}`, lo | (hi << 8) | (last << 16)],
        [`WAYS${d}`, way() | (way() << 8)],
      ]),
      ['MODE', ENABLED + dice.below(8)],
      // The lowest buffer stays in the low class, so that every header can go on.
      ['CLASSES', dice.below(2 ** 24) | 1],
      [dice.pick([dice.between(3, 15), dice.between(0x30, 0x3f)]).toString(16), dice.below(2 ** 24)],
    ];
    const packets = sides.flatMap((_, side) =>
      dice.some(4, 16, () => {
        const first = dice.below(dimensions + 1);
        const coordinates = rings.map(({ last, places, real }, d) => {
          const here = places[1 - side];
          const stays = d < first || (d > first && dice.chance(0.5));
          const wanted = stays ? here : otherPlace(dice, COORDINATE_BITS, { last, here });
          if (!real) return wanted;
          // The processor routes by the real network, and must hand the header to this router.
          const [near, far] = [real[side], real[1 - side]];
          return grid.kind === 'mesh' && near !== far && wanted !== near && wanted > near === far > near
            ? wanted
            : far;
        });
        const header = coordinates.reduce(
          (bits, value, d) => bits | (BigInt(value) << BigInt(8 * d + 8)),
          HEAD | BigInt(way()),
        );
        const flits = [header, ...dice.some(0, 1, () => dice.bits(128))];
        return {
          node: sides[side] + grid.points * way(),
          port: 'inject',
          flits: flits.with(-1, flits[flits.length - 1] | TAIL),
        };
      }),
    );
    yield [
      { node, text: writes.map(([name, value]) => `${name} ${value.toString(16)}`).join('\n') },
      ...packets,
    ];
  }
}
