import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';

test("the manual's example model passes its vector, carries traffic past a board, and leaves a trace that opens without it", async () => {
  const path = scratch({
    'ring.yaml': `chip: ${resolve('fixtures/models/ring.mjs')}\ntopology: torus\nsize: [6]\n`,
    'bad.mjs': 'export default 7',
    'bad.yaml': 'topology: mesh\nchip: bad.mjs\nsize: [1]',
  });
  const [sound, faulty, traffic, bad] = await Promise.all([
    flitrig('test', 'fixtures/models/ring-vector.yaml', '--board', 'virtual'),
    flitrig(
      'test',
      'fixtures/models/ring-vector.yaml',
      '--board',
      'virtual',
      '--fault',
      'stuck-bit',
      '--out',
      path('out'),
    ),
    flitrig(
      'run',
      path('ring.yaml'),
      '--cycles',
      '500',
      '--board',
      '2=virtual',
      '--trace',
      path('run.trace'),
      '--json',
    ),
    flitrig('run', path('bad.yaml')),
  ]);
  expect([sound.code, faulty.code, traffic.code, bad.code]).toEqual([0, 1, 0, 2]);
  expect(bad.stderr).toMatch(/bad\.yaml:2: .*no Chip/);
  const { packets, flitHops } = JSON.parse(traffic.stdout);
  expect(packets.delivered).toBeGreaterThan(200);
  expect((await flitrig('export', path('run.trace'))).stdout.trimEnd().split('\n')).toHaveLength(flitHops);
});
