import { latencies, mesh, send } from '../chips/vc/support.js';
import { exact, type Paper } from './figure.js';

const CASES = [1, 2, 5, 12].flatMap((d) => [2, 5, 16].map((l) => ({ d, l })));

/** What lone packets of L flits through D routers take beyond a formula: one number, if the formula holds. */
async function beyond(switching: string, formula: (l: number, d: number) => number) {
  const sends = CASES.map(({ d, l }) => send([0], [d - 1], l));
  const measured = await latencies(mesh([12], { switching, buffer: 16 }), sends);
  return [...new Set(CASES.map(({ d, l }, i) => measured[i] - formula(l, d)))].join(', ');
}

export const vc: Paper = {
  citation: 'Lu, Efficient Multiprocessor Communications, chapter 3 (the virtual-channel router)',
  async figures() {
    // The equations give a flit one cycle a hop. Here a head takes 5, and a body flit or an acknowledgement 3.
    const wormhole = (l: number, d: number) => l + 5 * d;
    return [
      exact(
        'Equation 3.1, store-and-forward: cycles beyond L(D + 1) and 4 of pipeline a router',
        '0',
        await beyond('store-and-forward', (l, d) => l * (d + 1) + 4 * d),
      ),
      exact('Equation 3.2, wormhole: cycles beyond L + 5D', '0', await beyond('wormhole', wormhole)),
      exact('Equation 3.2, cut-through: cycles beyond L + 5D', '0', await beyond('cut-through', wormhole)),
      exact(
        "Equation 3.3, circuit switching: cycles beyond L − 1 + (5 + 3 + 3)D and the hosts' 2 turn-rounds",
        '0',
        await beyond('circuit', (l, d) => l - 1 + (5 + 3 + 3) * d + 2),
      ),
    ];
  },
};
