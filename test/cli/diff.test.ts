import { expect, test } from 'vitest';
import { replayVector } from '../../src/index.js';
import { flitrig } from '../support/cli.js';
import { starpVector } from '../support/runs.js';
import { traceOf } from '../support/traces.js';

test('traces that agree do not hide that a run failed', async () => {
  const [sound, failed] = await Promise.all(
    [[[7]], []].map((received) => {
      const send = { from: [0, 0], to: [1, 0], data: [7] };
      const vector = starpVector([2, 1], [{ send }, { run: 'idle' }, { expect: { node: [1, 0], received } }]);
      return traceOf(vector.network, replayVector(vector));
    }),
  );
  const [text, json] = await Promise.all([
    flitrig('diff', sound.file, failed.file, '--compare', 'packet'),
    flitrig('diff', failed.file, sound.file, '--compare', 'flit', '--json'),
  ]);
  expect(text.code).toBe(0);
  expect(text.stdout).toMatch(/SAME.*\n +but the second run failed:\n.*expected 0 packets, found 1/);
  expect(text.stdout).not.toContain('first run');
  expect(JSON.parse(json.stdout)).toEqual({
    equal: true,
    compare: 'flit',
    failures: { first: expect.objectContaining({ kind: 'expectation', node: '1,0' }) },
  });
});
