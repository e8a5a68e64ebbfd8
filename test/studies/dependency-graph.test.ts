import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { checkDependencies, createNetwork, runTraffic } from '../../src/index.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';

const vc = (topology: 'mesh' | 'torus', size: number[], options = {}) =>
  createNetwork({ chip: 'vc', topology, size, options });

test.each([
  ['mesh', 'dimension-order', 2, 'direct'],
  ['torus', 'dimension-order', 2, 'direct'],
  ['mesh', 'negative-first', 1, 'direct'],
  ['mesh', 'planar', 3, 'direct'],
  ['torus', 'virtual-network', 6, 'direct'],
  ['torus', 'star-channel', 4, 'extended'],
] as const)('chapter 4 proves a %s free under %s routing', (topology, routing, vcs, graph) => {
  expect(checkDependencies(vc(topology, [5, 5], { routing, vcs }))).toMatchObject({
    deadlockFree: true,
    graph,
  });
});

test('a ring without datelines has a cycle round it, and traffic deadlocks there', async () => {
  const network = vc('torus', [6], { datelines: false, vcs: 1, buffer: 2 });
  const { deadlockFree, cycle } = checkDependencies(network);
  expect(deadlockFree).toBe(false);
  expect(new Set(cycle).size).toBe(6);
  const run = lastValueFrom(runTraffic(network, { traffic: 'tornado', load: 12, length: 12, cycles: 20 }));
  await expect(run).rejects.toMatchObject({ failure: { kind: 'deadlock' } });
});

test('the command prints the cycle and exits 1, or exits 0', async () => {
  const [mesh, torus] = await Promise.all(
    ['mesh', 'torus'].map((topology) =>
      flitrig(
        'deadlock',
        scratch({ 'n.yaml': `{chip: starp, topology: ${topology}, size: [5, 5]}` })('n.yaml'),
      ),
    ),
  );
  expect(mesh).toMatchObject({ code: 0, stdout: expect.stringContaining('no cycle') });
  expect(torus.code).toBe(1);
  expect(torus.stdout.match(/depends on/g)).toHaveLength(5);
});
