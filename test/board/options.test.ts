import { copyFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { firmwareHeader } from '../../src/board/firmware-header.js';
import { optionHashes } from '../../src/board/variant.js';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { findChip } from '../../src/chips/registry.js';
import {
  createNetwork,
  InputError,
  LinkError,
  loadSuite,
  measureCoverage,
  runTraffic,
  type ChipOptions,
  type RunOptions,
} from '../../src/index.js';
import { scratch } from '../support/files.js';
import { collect, resultOf, resultsOf, serve, vectorOf } from '../support/runs.js';

const routerOf = (chip: string, options: ChipOptions = {}) => findChip(chip).router(options);
const hashesOf = (chip: string, options?: ChipOptions) => optionHashes(routerOf(chip, options).variant);
const board = (chip: string, options?: ChipOptions) => [
  { port: serve(modelBoard(routerOf(chip, options))).path },
];
/** As one that was flashed before greetings had options. */
const silent = (chip: string, options?: ChipOptions) => [
  { port: serve(modelBoard({ ...routerOf(chip, options), variant: undefined })).path },
];

const bundled = (name: string) => `firmware-vectors/vc/${name}.yaml`;
const networkOf = (chip: string, options: ChipOptions) => ({
  chip,
  topology: 'mesh' as const,
  size: [2, 1],
  options,
});
const own = (chip: string, options: ChipOptions = {}) =>
  vectorOf(networkOf(chip, options), [
    { send: { from: [0, 0], to: [1, 0], data: [1] } },
    { run: 'idle' },
    { expect: { node: [1, 0], received: [[1]] } },
  ]);
const statusesOf = async (paths: string[], options: RunOptions) =>
  (await resultsOf(loadSuite(paths), options)).map(({ status }) => status);

/** From Python's zlib, by the formula of docs/board-protocol.md. Flashed boards hold them, so they must never change. */
const DEFAULTS = 0x41db25ea;

describe('the hashes', () => {
  test.each([
    ['vc', {}, DEFAULTS, DEFAULTS],
    ['vc', { switching: 'circuit', buffer: 2, packets: 'together' }, 0x7cd5494c, 0xee7a5e3a],
    ['mway', { depth: 3 }, DEFAULTS, 0xbb1dce22],
    ['starp', {}, 0, 0],
  ])('of %s with %j are as documented', (chip, options, behaviourOptions, allOptions) => {
    expect(hashesOf(chip, options)).toEqual({ behaviourOptions, allOptions });
  });

  test.each([
    ['vc', { buffer: 8, delay: 3, skew: 1, dimensions: 3, vcs: 4, channels: 'token-exchange' }],
    ['vc', { routing: 'up-down' }],
    ['mway', { buffers: 3, ways: 10, depth: 2, processors: 2, routing: 'adaptive' }],
    ['mrc', { stages: 4, seed: 9, automaton: 'torus' }],
  ])('of %s leave out %j: defaults, and what the pins tell or the router never sees', (chip, options) => {
    expect(hashesOf(chip, options)).toEqual(hashesOf(chip));
  });

  test.each([
    [{ switching: 'cut-through', buffer: 4 }, { longest: 4 }],
    [{ routing: 'dimension-reversal' }, { reversals: 3 }],
    [{ routing: 'derouting', switching: 'cut-through' }, { patience: 16 }],
  ])('of vc with %j are the same with its default %j', (options, given) => {
    expect(hashesOf('vc', { ...options, ...given })).toEqual(hashesOf('vc', options));
  });

  test.each([
    ['vc', { vcs: 1 }],
    ['vc', { vcs: 3 }],
    ['vc', { routing: 'shortest-path' }],
    ['vc', { datelines: false }],
    ['vc', { queues: 'damq' }],
    ['mway', { dimensions: 3 }],
  ])('of %s tell %j from the usual router with those pins', (chip, options) => {
    expect(hashesOf(chip, options).behaviourOptions).not.toBe(DEFAULTS);
  });

  test("of the Verilog leave out the model's delays", () => {
    const { variant } = routerOf('mrc', { stages: 6, padDelay: 3, jitter: 1, seed: 2 });
    expect(optionHashes(variant, 'verilog')).toEqual(hashesOf('mrc', { stages: 6 }));
  });

  test('of a packaged chip state its timing only if it was given', () => {
    expect(firmwareHeader(routerOf('mway'))).toMatch(/BEHAVIOUR_OPTIONS 0x41db25eaUL\n.*ALL_OPTIONS 0x0+UL/);
    expect(firmwareHeader(routerOf('mway', { depth: 3 }))).toContain('ALL_OPTIONS 0xbb1dce22UL');
  });
});

describe('a board that says its options', () => {
  test('skips the bundled vectors for other options, and passes those for other wires', async () => {
    const others = ['buffer', 'circuit', 'cut-through', 'one-vc', 'store-and-forward', 'tree-multicast'];
    const suite = loadSuite([bundled('long-links'), ...others.map((name) => bundled(`with-${name}`))]);
    const [wires, ...rest] = await resultsOf(suite, { boards: board('vc') });
    expect([wires, ...rest].map(({ status }) => status)).toEqual(['passed', ...others.map(() => 'skipped')]);
    expect(rest[0].reason).toMatch(
      /wrong options: the network needs buffer=2, and the board was built with the defaults$/,
    );
  });

  test.each(['cycle', 'flit', 'packet'] as const)('is unfit at %s with other behaviour', async (compare) => {
    const boards = board('vc', { buffer: 4 });
    expect(await resultOf(own('vc'), { boards, compare })).toMatchObject({ status: 'skipped' });
    expect(await resultOf(own('vc', { buffer: 4 }), { boards, compare })).toMatchObject({ status: 'passed' });
  });

  test('is unfit only at cycle with other timing', async () => {
    const boards = board('mrc', { stages: 6, padDelay: 2 });
    expect(await resultOf(own('mrc'), { boards })).toMatchObject({ status: 'passed' });
    expect(await resultOf(own('mrc'), { boards, compare: 'cycle' })).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('wrong timing options for --compare cycle'),
    });
  });

  test('is believed over --board-option', async () => {
    const options = { boards: board('vc'), boardOptions: { buffer: 2 } };
    expect(await statusesOf([bundled('long-links'), bundled('with-buffer')], options)).toEqual([
      'passed',
      'skipped',
    ]);
  });

  test('is a link failure in traffic for other options', async () => {
    const { error } = await collect(
      runTraffic(createNetwork(networkOf('vc', { buffer: 4 })), { boards: board('vc') }),
    );
    expect(error).toBeInstanceOf(LinkError);
    expect(error.message).toContain('wrong options');
  });
});

describe('a board that does not say', () => {
  const PAIR = [bundled('long-links'), bundled('with-buffer')];

  test('has the defaults for bundled vectors, by any path to them', async () => {
    const [boards, path] = [silent('vc'), scratch()];
    symlinkSync(resolve('firmware-vectors/vc'), path('link'));
    expect(await resultsOf(loadSuite([...PAIR, path('link/with-buffer.yaml')]), { boards })).toMatchObject([
      { status: 'passed' },
      { status: 'skipped', reason: expect.stringMatching(/assumed to have the defaults; --board-option/) },
      { status: 'skipped' },
    ]);
    expect((await measureCoverage(loadSuite(PAIR), { boards })).skipped).toMatchObject([{ file: PAIR[1] }]);
  });

  test('has the options that its pins tell', async () => {
    expect(await statusesOf([bundled('with-four-vcs')], { boards: silent('vc', { vcs: 4 }) })).toEqual([
      'passed',
    ]);
  });

  test("runs a user's vectors and traffic unasked", async () => {
    const copy = scratch()('copy.yaml');
    copyFileSync(PAIR[1], copy);
    const boards = silent('vc', { buffer: 2 });
    expect(await statusesOf([copy], { boards })).toEqual(['passed']);
    const run = runTraffic(createNetwork(networkOf('vc', { buffer: 2 })), { boards, cycles: 50 });
    expect((await collect(run)).error).toBeUndefined();
  });

  test("has the options that are given, for a user's vectors too", async () => {
    const options = { boards: silent('vc', { buffer: 2 }), boardOptions: { buffer: 2 } };
    expect(await statusesOf(PAIR, options)).toEqual(['skipped', 'passed']);
    expect((await resultOf(own('vc'), options)).reason).toContain('assumed to have buffer=2');
  });

  test('has the timing that is given only at cycle', async () => {
    const options = { boards: silent('mrc', { stages: 6 }), boardOptions: { stages: 6 } };
    expect((await resultOf(own('mrc'), options)).status).toBe('passed');
    expect((await resultOf(own('mrc'), { ...options, compare: 'cycle' })).status).toBe('skipped');
  });

  test('cannot be given an option that its chip lacks, and no simulated board takes one', async () => {
    const refused = (boards: RunOptions['boards'], boardOptions: ChipOptions) =>
      expect(resultOf(own('vc'), { boards, boardOptions })).rejects;
    await refused(silent('vc'), { bufer: 2 }).toThrow(/--board-option: .*bufer/);
    await refused([{ port: 'virtual' }], { buffer: 2 }).toThrow(InputError);
  });
});
