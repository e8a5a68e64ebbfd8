import { encode, IDLE, mesh, spell, watch } from '../support/automata.js';
import { exact, type Figure, type Paper } from './figure.js';
import { fitLatency, LENGTHS, ROUTE_MESH, ROUTES } from './latency-fit.js';

/** The table of 1.2 as printed, with time flowing to the left, and the channel that each line describes. */
const TABLE = [
  ['source', '0,0 inject', 'T M M M M . 3 + 1 2 +'],
  ['node 1', '0,0 x+', 'T M M M M . 3 + 1 1'],
  ['node 2', '1,0 x+', 'T M M M M . 3 + 1 0'],
  ['node 3', '2,0 x+', 'T M M M M . 3 + . 3'],
  ['node 4', '3,0 x+', 'T M M M M . 3 + . 2'],
  ['node 5', '4,0 x+', 'T M M M M . 3 + . 1'],
  ['node 6', '5,0 x+', 'T M M M M . 3 + . .'],
  ['node 7', '6,0 y+', 'T M M M M . 2'],
  ['node 8', '6,1 y+', 'T M M M M . 1'],
  ['node 9', '6,2 y+', 'T M M M M . .'],
];
const MESSAGE = '2130';

export async function headerTable(): Promise<Figure[]> {
  const inject = { node: [0, 0], flits: encode(`+21+3.${MESSAGE}T`) };
  const { on, deliveries } = await watch(mesh('mosaic', [7, 4]), [{ inject }, IDLE]);
  const print = (symbols: string) => `\`${[...symbols.replace(MESSAGE, 'MMMM')].reverse().join(' ')}\``;
  const stored = deliveries
    .filter(({ node }) => node === 6 + 3 * 7)
    .flatMap(({ payload }) =>
      payload.map((word) => [...word.toString(4).padStart(4, '0')].reverse().join('')),
    );
  return [
    ...TABLE.map(([name, channel, line]) => exact(`1.2: ${name}`, `\`${line}\``, print(spell(on(channel))))),
    exact('1.2: destination', '`M M M M`', print(stored.join(''))),
  ];
}

export const mosaic: Paper = {
  citation: 'Flaig, VLSI Mesh Routing Systems (Mosaic)',
  async figures() {
    const figures = await headerTable();
    for (const flitBits of [3, 5]) {
      const fit = await fitLatency(mesh('mosaic', ROUTE_MESH, { flitBits }), ROUTES, LENGTHS);
      figures.push({
        what: `1.1: cycles of latency with p = 2, ${flitBits}-bit flits, up to a constant`,
        paper: '2D + 1⌈L/W⌉',
        ours: `${fit.perHop}D + ${fit.perFlit}⌈L/W⌉ + ${fit.constant}, ± ${fit.error}`,
        agrees: fit.perHop === 2 && fit.perFlit === 1 && fit.error === 0,
      });
    }
    const send = { from: [0, 0], to: [1, 0], data: Array(10).fill(0x1234) };
    const ejected = (await watch(mesh('mosaic', [2, 1]), [{ send }, IDLE])).on('1,0 eject');
    return [
      ...figures,
      exact('2.5: cycles a word, 3-bit flits', 8, (ejected.at(-1)!.tick - ejected[0].tick) / 10),
    ];
  },
};
