import { hex } from '../../src/base/text.js';
import { loadVector } from '../../src/index.js';
import { starpVector } from '../support/runs.js';
import { exact, observe, type Paper } from './figure.js';

async function line(from: number, to: number, words: number) {
  const send = { from: [from, 0], to: [to, 0], data: Array(words).fill(1) };
  return (
    await observe(
      starpVector([3, 1], [{ send }, { run: 'idle' }, { expect: { node: [1, 0], received: [] } }]),
    )
  ).on;
}

export const starp: Paper = {
  citation:
    'Lu, Efficient Multiprocessor Communications: Networks, Algorithms, Simulation, and Implementation (STARP)',
  async figures() {
    // The + ports boot with the token, so a packet that goes - must fetch it.
    const [east, west] = [await line(0, 2, 64), await line(2, 0, 1)];
    const stream = east('1,0 x+');
    const looped = (await observe(loadVector('firmware-vectors/starp/thesis-loop-back.yaml'))).on('0,0 y-');
    return [
      exact('7.5.2: cycles a hop, with the token', 3, stream[0].tick - east('0,0 x+')[0].tick),
      exact('7.5.2: cycles a hop, without it', 3, west('1,0 x-')[0].tick - west('2,0 x-')[0].tick),
      exact('7.5.2: flits a cycle a port', 1, stream.length / (stream.at(-1)!.tick - stream[0].tick + 1)),
      exact('7.6.3: flits of the loop-back example', 18, looped.length),
      exact(
        '7.6.3: its Header and MemAdd',
        '0x0100 0x0810',
        looped
          .slice(0, 2)
          .map(({ value }) => hex(value & 0xffffn, 16))
          .join(' '),
      ),
    ];
  },
};
