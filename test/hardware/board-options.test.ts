/** Each kind of board says its options, and a farm heeds them. */
import { expect, onTestFinished, test } from 'vitest';
import { probe } from '../../src/board/probe.js';
import { optionHashes } from '../../src/board/variant.js';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { findChip } from '../../src/chips/registry.js';
import { rtlBoard } from '../../src/hdl/rtl-board.js';
import { loadSuite } from '../../src/index.js';
import { runWorker } from '../../src/worker/worker.js';
import { buildForHost, hostBoard } from '../board/firmware/host-board.js';
import { WiredRouter } from '../board/firmware/support.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { resultOf, resultsOf, serve, vectorOf } from '../support/runs.js';
import { startRedis } from '../support/servers.js';

test('the bridge says the options of its Verilog, which has none of the delays', async () => {
  const [mrc, options] = [findChip('mrc'), { stages: 6, padDelay: 3 }];
  const board = await rtlBoard(mrc.router(options));
  onTestFinished(() => board.close());
  const { path: port } = serve(board.logic);
  expect(await probe(port)).toMatchObject(optionHashes(mrc.router({ stages: 6 }).variant));

  const status = async (given: object, compare: 'cycle' | 'flit') => {
    const vector = vectorOf({ chip: 'mrc', topology: 'mesh', size: [2, 1], options: given }, [
      { send: { from: [0, 0], to: [1, 0], data: [1] } },
      { run: 'idle' },
      { expect: { node: [1, 0], received: [[1]] } },
    ]);
    return (await resultOf(vector, { boards: [{ port }], compare })).status;
  };
  expect([
    await status({ stages: 6 }, 'cycle'),
    await status(options, 'cycle'),
    await status(options, 'flit'),
  ]).toEqual(['passed', 'skipped', 'passed']);
});

test('the firmware says the options that it was given', async () => {
  const design = findChip('vc').router({ buffer: 2, packets: 'together' });
  const program = await buildForHost(design, scratch()('firmware'));
  const { path } = serve(hostBoard(program, new WiredRouter(design)));
  expect(await probe(path)).toMatchObject(optionHashes(design.variant));
});

test.each([
  ['says', true, undefined, ['skipped', 'passed']],
  ['is assumed to have', false, undefined, ['passed', 'skipped']],
  ['is given', false, { buffer: 2 }, ['skipped', 'passed']],
])(
  'a farm skips the vectors for other options than its board %s',
  async (_, says, boardOptions, statuses) => {
    const { url: queue } = await startRedis();
    const design = findChip('vc').router(says || boardOptions ? { buffer: 2 } : {});
    const { path } = serve(modelBoard(says ? design : { ...design, variant: undefined }));
    const stopping = new AbortController();
    const ended = runWorker(queue, { workers: 0, ports: [path], signal: stopping.signal });
    onTestFinished(() => (stopping.abort(), ended));
    const suite = loadSuite(['long-links', 'with-buffer'].map((name) => `firmware-vectors/vc/${name}.yaml`));
    const results = await resultsOf(suite, { queue, boards: [{ port: 'farm' }], boardOptions });
    expect(results.map(({ status }) => status)).toEqual(statuses);
  },
);

test('the commands take --board-option, and probe shows what a board says', async () => {
  const design = findChip('vc').router({ buffer: 2 });
  const [port, saying] = [{ ...design, variant: undefined }, design].map(
    (each) => serve(modelBoard(each)).path,
  );
  const network = scratch({ 'n.yaml': '{chip: vc, topology: mesh, size: [2, 1]}' })('n.yaml');
  expect(await flitrig('run', network, '--board', port, '--board-option', 'buffer=2')).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('assumed to have buffer=2'),
  });
  expect((await flitrig('probe', port)).stdout).toMatch(/^options +not stated$.*--board-option/ms);
  expect((await flitrig('probe', saying)).stdout).toMatch(/^options +not the defaults \(0x\w{8}\)$/m);
});
