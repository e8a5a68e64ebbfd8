import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { neighboringFactor } from '../../src/studies/bus/alignment.js';
import { delays } from '../../src/studies/bus/delays.js';
import { ARCHITECTURES, meanSteps, stepsOf } from '../../src/studies/bus/permutation.js';
import { analyticSteps } from '../../src/studies/bus/segment-length.js';
import { flitrig } from '../support/cli.js';

const TORUS = { architecture: 'links', size: 12, buffers: 5, segment: 4, shift: 0, offset: 0 } as const;
/** Only node 0 sends. */
const lone = (x: number, y: number) =>
  Array.from({ length: 144 }, (_, node) => (node === 0 ? x + 12 * y : node));

describe('a lone packet', () => {
  const somewhere = [fc.nat(11), fc.nat(11), fc.nat()] as const;
  const distance = (x: number, y: number) => Math.min(x, 12 - x) + Math.min(y, 12 - y);

  it('takes its distance over links, and no longer with buses', () => {
    fc.assert(
      fc.property(...somewhere, (x, y, seed) => {
        const [links, ...buses] = ARCHITECTURES.map((architecture) =>
          stepsOf({ ...TORUS, architecture }, seed, lone(x, y)),
        );
        expect(links).toBe(distance(x, y));
        expect(Math.max(...buses)).toBeLessThanOrEqual(links);
      }),
    );
  });

  it('has the tokens of a reconfigurable bus after one step, so it arrives in three', () => {
    fc.assert(
      fc.property(...somewhere, (x, y, seed) => {
        expect(
          stepsOf({ ...TORUS, architecture: 'reconfigurable-bus' }, seed, lone(x, y)),
        ).toBeLessThanOrEqual(3);
      }),
    );
  });

  it('crosses a segment a step: 0 to 4, then 4 to 6', () => {
    for (let seed = 0; seed < 20; seed++) {
      expect([2, 3]).toContain(stepsOf({ ...TORUS, architecture: 'segmented-bus' }, seed, lone(6, 0)));
    }
  });
});

it('ranks the architectures as Table 6.1 does', () => {
  const steps = ARCHITECTURES.map(
    (architecture) =>
      meanSteps({ architecture, size: 30, buffers: 10, segment: 6, shift: 1, offset: 3 }, 8).mean,
  );
  expect(steps).toEqual(steps.toSorted((a, b) => b - a));
});

it('works out equations 6.1 to 6.6', () => {
  // R_out 2000, R_t 1600; C_in 90, C_out 14.4, C_t 110, C'_in 194.4; a link has 284 fF and 10 Ω.
  const expected = {
    link: 2.3 * (2000 * 388.4 + 900) + 2840,
    longWire: 2.3 * (2000 * 672.4 + 1800) + 4 * 2840,
    bus: 2.3 * (2000 * 762.4 + 10 * (284 + 270)) + 2 * 2840,
    transmissionGates: 2.3 * (2000 * 1422.4 + 10 * (284 + 440 + 270) + 1600 * 3 * 594) + 2 * 2840,
    repeaters: 2.3 * (2000 * 208.8 + 20 * 304.4 + 3200 * 588.4) + 2 * 2840,
  };
  for (const [kind, ns] of Object.entries(delays(2, { length: 1000, sheetResistance: 0.08 }))) {
    expect(ns * 1e6, kind).toBeCloseTo(expected[kind], 3);
  }
});

it('works out equations 6.10 and 6.19', () => {
  // With r = 4 and L = 4 the gains are 1.5, then 1 + (1.625 − 1) / 2, then 1 + (0.84375 − 1) / 2.
  expect(analyticSteps(8, 4)).toBeCloseTo(3 + 0.265625 / (1 + (0.19921875 - 1) / 2), 6);
  // On the diagonal of a 2×2 tile each end point has one other on it, and two at distance 2.
  expect(neighboringFactor(8, 2, { shift: 1, offset: 0 })).toBe(0.375 + 2 / 16);
});

it('prints the study, and refuses a segment longer than a row', async () => {
  const [good, bad] = await Promise.all([
    flitrig('bus', '--size', '20', '--segment', '10', '--json'),
    flitrig('bus', '--size', '8', '--segment', '9'),
  ]);
  expect(JSON.parse(good.stdout)).toMatchObject({
    shift: 1,
    offset: 5,
    architectures: ARCHITECTURES.map((architecture) => ({ architecture })),
  });
  expect(bad).toMatchObject({ code: 2, stderr: expect.stringContaining('longer than a row') });
});
