import { symlinkSync } from 'node:fs';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { CHIPS } from '../../src/chips/registry.js';
import {
  checkVector,
  InputError,
  LinkError,
  loadNetwork,
  loadSuite,
  RouterFailure,
  runTraffic,
  statistics,
} from '../../src/index.js';
import { starterFiles } from '../../src/vectors/files/project.js';
import { scratch } from '../support/files.js';
import { resultsOf, serve } from '../support/runs.js';

const project = (chip = CHIPS[0]) => scratch(Object.fromEntries(starterFiles(chip)));
const virtual = [{ port: 'virtual' }];

test.each(CHIPS)(
  "a new $name project's vector passes on a board, and fails on one that drops a flit",
  async (chip) => {
    const [vector] = loadSuite([project(chip)()]);
    expect((await checkVector(vector, { boards: virtual })).status).toBe('passed');
    await expect(checkVector(vector, { boards: virtual, faults: ['drop-flit:nth=1'] })).rejects.toThrow(
      RouterFailure,
    );
  },
);

test.each(CHIPS)("a new $name project's network does not deadlock under heavy traffic", async (chip) => {
  const network = loadNetwork(project(chip)('network.yaml'));
  const { packets } = await lastValueFrom(
    runTraffic(network, { load: 0.8, cycles: 400 }).pipe(statistics(network, 400)),
  );
  expect(packets.delivered).toBe(packets.sent);
});

describe('checkVector throws', () => {
  test('for a board that no flit reaches', async () => {
    const [vector] = loadSuite([project()()]);
    await expect(checkVector(vector, { boards: [{ node: '3,0', port: 'virtual' }] })).rejects.toThrow(
      InputError,
    );
  });

  test('for a board that is not there', async () => {
    const path = project();
    const options = { boards: [{ port: path('tty') }], timeoutSeconds: 0.1 };
    await expect(checkVector(loadSuite([path()])[0], options)).rejects.toThrow(LinkError);
  });
});

test('loadSuite throws for a folder without vectors, and for a bad one among good ones', () => {
  expect(() => loadSuite([scratch()()])).toThrow('no vectors found');
  const path = scratch({ ...Object.fromEntries(starterFiles(CHIPS[0])), 'vectors/second.yaml': 'steps: 1' });
  expect(() => loadSuite([path()])).toThrow('second.yaml');
});

test('loadSuite names every bad file of a folder, each once', () => {
  const path = scratch({
    'a.yaml': 'steps: 1',
    'c/d.yaml': 'steps: [',
    'e.yaml': 'network: net.yaml\nsteps: []',
    'f.yaml': 'network: net.yaml\nsteps: []',
    'net.yaml': '{ chip: strap, topology: mesh, size: [1, 1] }',
  });
  symlinkSync('b.yaml', path('b.yaml'));
  expect(() => loadSuite([path()])).toThrow(
    /^\S+a\.yaml:1: .*\n\S+b\.yaml: .*\n\S+d\.yaml:1: .*\n\S+net\.yaml:1: .*$/,
  );
});

test('a result says whether its vector is for another chip, which other pins are not', async () => {
  const files = ['vc/torus-tie', 'vc/every-address-bit-four-vcs', 'starp/send-to-self'];
  const vectors = loadSuite(files.map((name) => `firmware-vectors/${name}.yaml`));
  const { path: port } = serve(modelBoard(vectors[0].network.design.router));
  const results = await resultsOf(vectors, { boards: [{ port }] });
  expect(results.map(({ status, forAnotherChip }) => [status, forAnotherChip])).toEqual([
    ['passed', undefined],
    ['skipped', undefined],
    ['skipped', true],
  ]);
});
