import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { gradeSuite } from '../../src/assurance/grade-suite.js';
import { findCatcher, jobsFor } from '../../src/assurance/grade.js';
import { recordBoardSuites } from '../../src/assurance/router-suites.js';
import { CHIPS } from '../../src/chips/registry.js';
import { Bench } from '../../src/run/bench.js';
import { flitrig } from '../support/cli.js';
import { directedVectors } from '../support/suites.js';

describe('the bundled suites', () => {
  test.each(CHIPS.map(({ name }) => name))('catch every fault that can be observed: %s', async (chip) => {
    const { suites } = await recordBoardSuites(directedVectors(chip), new Bench({ compare: 'cycle' }));
    expect(suites.map(({ router }) => router)).toContain(chip);
    for (const suite of suites) {
      const { missed, caught, faults } = await lastValueFrom(
        gradeSuite(suite.recordings.map(({ vector }) => vector)),
      );
      expect(missed, suite.router).toEqual([]);
      expect(caught).toBeGreaterThan(0.98 * faults);

      // A chip must not excuse a pin fault that some vector shows.
      const [{ vector, node }] = suite.recordings;
      const jobs = await jobsFor(vector.network, node, { compare: 'cycle' });
      for (const job of jobs.filter(({ unobservable }) => unobservable))
        expect((await findCatcher(job, suite.recordings))?.vector.file, job.fault).toBeUndefined();
    }
  });

  test('do not when cut to one vector, and the command says so', async () => {
    const { code, stdout } = await flitrig('grade', 'firmware-vectors/starp/send-to-self.yaml');
    expect(stdout).toMatch(
      /missed: xp_data_out\[0\] stuck at 0 +--fault stuck-bit:pin=xp_data_out,bit=0,value=0/,
    );
    expect(stdout).toContain('unobservable, since');
    expect(code).toBe(1);
  });
});
