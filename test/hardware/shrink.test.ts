import { expect, test } from 'vitest';
import { loadVector } from '../../src/index.js';
import { flitrig, start } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { serveMutant } from '../support/mutants.js';
import { resultOf, starpMesh } from '../support/runs.js';
import { inTerminal } from '../support/terminal.js';

test('a Verilog bug that needs contention shrinks from 10,000 packets to five or fewer', async () => {
  // When x+, x- and y- ask for y+ in the same cycle, x- always wins. No two packets can show that.
  const port = await serveMutant(starpMesh(1, 1).design.router, {
    file: 'starp_router.v',
    from: '.request_i(request)',
    to: ".request_i(o == 2 && request[0] && request[1] && request[3] ? 5'b00010 : request)",
  });
  const path = scratch({ 'mesh.yaml': '{ chip: starp, topology: mesh, size: [3, 3] }' });
  const run = [path('mesh.yaml'), '--load', '0.2', '--cycles', '34000', '--json'];
  expect(JSON.parse((await flitrig('run', ...run)).stdout).packets.delivered).toBeGreaterThanOrEqual(10_000);

  const { code, stdout } = await flitrig(
    'shrink',
    ...run,
    '--board',
    `1,1=${port}`,
    '--out',
    path('small.yaml'),
  );
  expect(code).toBe(0);
  const { original } = JSON.parse(stdout);
  expect(original.packets, 'packets sent before the bug showed').toBeGreaterThan(100);

  const vector = loadVector(path('small.yaml'));
  const packets = vector.steps.filter(({ kind }) => kind === 'send' || kind === 'inject').length;
  expect(packets).toBeGreaterThanOrEqual(3);
  expect(packets).toBeLessThanOrEqual(5);
  const { kind, node, port: where } = original.failure;
  expect((await resultOf(vector, { boards: [{ port }] })).failure).toMatchObject({ kind, node, port: where });
  expect((await resultOf(vector)).status).toBe('passed');
});

test('the hint of a failed run, and of an endless monitor, shrinks that failure', async () => {
  const cwd = scratch({ 'mesh.yaml': '{ chip: starp, topology: mesh, size: [3, 3] }' })();
  const run = 'mesh.yaml --seed 5 --board 1,1=virtual --fault stuck-bit:port=x+,bit=4'.split(' ');
  const watched = inTerminal(['monitor', ...run, '--exit'], { cwd, columns: 200, script: '"$@"' });
  const { stdout } = await start(['run', ...run], { cwd }).result;
  expect(await watched.exited).toBe(1);
  const [, failure] = /^FAIL (.*)/m.exec(stdout)!;
  for (const report of [stdout, watched.text()]) {
    const next = /next: flitrig (shrink .*)/.exec(report)![1].split(' ');
    expect(await start(next, { cwd }).result).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(failure),
    });
  }
});
