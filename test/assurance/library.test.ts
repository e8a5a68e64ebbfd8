import { expect, test } from 'vitest';
import { measureCoverage } from '../../src/assurance/router-suites.js';
import { shrinkFailure } from '../../src/assurance/shrink-sources.js';
import { loadVector, parseVector } from '../../src/index.js';
import { resultOf, VIRTUAL } from '../support/runs.js';

const SELF = 'firmware-vectors/starp/send-to-self.yaml';

test('a packet for its own source leaves the links as holes', async () => {
  const { routers } = await measureCoverage([loadVector(SELF)]);
  expect(routers).toMatchObject([{ router: 'starp', vectors: 1 }]);
  expect(routers[0].ports.holes.join()).toContain('x+');
  expect(routers[0].ports.holes.join()).not.toContain('inject');
});

test('a shrunk vector fails on the faulty board alone, and a sound board gives none', async () => {
  const faulty = { ...VIRTUAL, faults: ['stuck-bit:pin=eject0_data,bit=4'] };
  const shrunk = parseVector((await shrinkFailure(SELF, 'shrunk.yaml', faulty)).text);
  expect([(await resultOf(shrunk, faulty)).status, (await resultOf(shrunk, VIRTUAL)).status]).toEqual([
    'failed',
    'passed',
  ]);
  expect(await shrinkFailure(SELF, 'shrunk.yaml', VIRTUAL)).toBeUndefined();
});
