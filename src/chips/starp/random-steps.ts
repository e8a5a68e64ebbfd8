/** STARP's part of a `traffic` step with programs: multicasts, other addresses and the test modes. */
import type { RandomStep, Send } from '../../core/chip.js';
import type { Dice } from '../../core/random.js';
import type { Topology } from '../../core/topology.js';
import { HEAD, TAIL } from './flit.js';

/** Now and then a packet goes on to other nodes. */
export function randomMulticast(topology: Topology, send: Send, dice: Dice): Send {
  if (dice.chance(0.8)) return send;
  const next = (): number => topology.neighbour(send.to[0], dice.below(4));
  return {
    ...send,
    to: [
      ...send.to,
      ...dice
        .some(1, 2, () => (dice.chance(0.5) ? next() : dice.below(topology.hosts)))
        .filter((node) => node >= 0),
    ],
  };
}

const COORDINATES = 128;
const PORTS = ['inject', 'x+', 'x-', 'y+', 'y-'];

/** The router gets any address, and packets for that and for others, which often differ from it in one bit. */
export function* randomSteps(node: number, dice: Dice): Generator<RandomStep[], never> {
  const byte = (value = dice.below(256)): string => value.toString(16).padStart(2, '0');
  for (;;) {
    const [x, y] = [dice.below(COORDINATES), dice.below(COORDINATES)];
    const address = [`ROUT 3${byte(((x & 15) << 4) | (y & 15))}`, `ROUT 1${byte((x & 0x70) | (y >> 4))}`];
    const mode = dice.chance(0.1)
      ? [`ROUT ${dice.pick([4, 6])}${byte()}`]
      : [`ROUT 5${byte()}`, `ROUT 7${byte()}`, `ROUT 0${byte()}`];
    const field = (own: number, same: number): number =>
      (dice.below(2) << 7) |
      (dice.chance(same) ? own : dice.pick([own ^ (1 << dice.below(7)), dice.below(COORDINATES)]));
    const packet = (port: string): number[] => {
      // A packet that has left the x dimension does not go back to it.
      const destinations = dice.some(1, dice.pick([1, 1, 3]), () => [
        HEAD | (field(y, 0.5) << 8) | field(x, port[0] === 'y' ? 0.95 : 0.5),
        4 * dice.below(256),
      ]);
      return [
        ...destinations.flat(),
        ...dice.some(1, 5, () => dice.below(2 ** 16)),
        TAIL | dice.below(2 ** 16),
      ];
    };
    const packets = PORTS.map((port) => ({
      node,
      port,
      flits: dice
        .some(1, 3, () => packet(port))
        .flat()
        .map(BigInt),
    }));
    yield [{ node, text: [...address, ...mode].join('\n') }, ...packets];
  }
}
