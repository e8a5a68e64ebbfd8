import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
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

test('models with one name and the same pins get virtual boards of their own', async () => {
  // This ring is the example's, but for a `mask` by which every router inverts the byte that it ejects.
  const masking = (mask: string) => `
    import ring from ${JSON.stringify(pathToFileURL('fixtures/models/ring.mjs').href)};
    import { z } from ${JSON.stringify(pathToFileURL('node_modules/zod/index.js').href)};
    const design = (options) => {
      const plain = ring.router();
      const model = (count, pins) => {
        const routers = plain.model(count, pins);
        const clock = (node) => {
          const busy = routers.clock(node);
          if (pins[5 * node + 4]) pins[5 * node + 4] ^= ${mask};
          return busy;
        };
        return { clock };
      };
      return { ...plain, model };
    };
    export default {
      ...ring,
      options: { mask: z.int().optional() },
      router: (options) => design(options),
      network(config) {
        const [plain, router] = [ring.network(config), design(config.options)];
        const build = (fabric) => ({ ...plain.build(fabric), routers: router.model(4, fabric.pins) });
        return { ...plain, router, build };
      },
    };`;
  const vector = (chip: string, mask: number, options = {}) =>
    JSON.stringify({
      network: { chip, topology: 'torus', size: [4], options },
      steps: [
        { inject: { node: [0], flits: [0x50] } },
        { run: 'idle' },
        { expect: { node: [0], received: [[0x50 ^ mask]] } },
      ],
    });
  const path = scratch({
    'one.mjs': masking('1'),
    'any.mjs': masking('options.mask ?? 2'),
    'a.yaml': vector('one.mjs', 1),
    'b.yaml': vector('any.mjs', 2),
    'c.yaml': vector('any.mjs', 4, { mask: 4 }),
  });
  const { stdout } = await flitrig('test', path(), '--board', 'virtual', '--out', path('out'));
  expect(stdout).toContain('3 passed, 0 failed, 0 skipped');
});
