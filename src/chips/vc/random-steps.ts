/** The VC router's part of a `traffic` step with programs: its straps put it anywhere in any mesh or torus. */
import type { RandomStep } from '../../core/chip.js';
import type { Dice } from '../../core/random.js';
import { directionName } from '../../core/topology.js';
import { otherPlace, randomRing } from '../random-places.js';
import { coordinateBits, DATA_BITS, HEAD, packAddress, TAIL } from './flit.js';

export function* randomSteps(dimensions: number, node: number, dice: Dice): Generator<RandomStep[], never> {
  const bits = coordinateBits(dimensions);
  const ports = [
    'inject',
    ...Array.from({ length: 2 * dimensions }, (_, direction) => directionName(direction)),
  ];
  for (;;) {
    const rings = Array.from({ length: dimensions }, () => randomRing(dice, bits));
    const [address, last] = (['here', 'last'] as const).map((key) =>
      packAddress(rings.map((ring) => ring[key])),
    );
    const packet = (): bigint[] => {
      const first = dice.pick([dice.below(dimensions), dice.below(dimensions + 1)]);
      const to = rings.map((ring, d) =>
        d < first || (d > first && dice.chance(0.5)) ? ring.here : otherPlace(dice, bits, ring),
      );
      const flits = [
        BigInt(HEAD | packAddress(to)),
        ...dice.some(0, dice.pick([0, 0, 3]), () => dice.bits(DATA_BITS)),
      ];
      return flits.with(-1, flits[flits.length - 1] | BigInt(TAIL));
    };
    yield [
      { node, pins: { address, last, torus: Number(dice.chance(0.8)), loopback: Number(dice.chance(0.05)) } },
      ...ports.map((port) => ({ node, port, flits: dice.some(4, 16, packet).flat() })),
    ];
  }
}
