import { tap } from 'rxjs';
import { expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { runTraffic } from '../../src/index.js';
import { loadSuite } from '../../src/vectors/files/discovery.js';
import { collect, resultsOf, serve, starpMesh, VIRTUAL } from '../support/runs.js';
import { startSer2net } from '../support/servers.js';

const network = starpMesh(3, 3);
const vectors = loadSuite(['walking-bits', 'turns'].map((name) => `firmware-vectors/starp/${name}.yaml`));
const behindSer2net = (faults: string[] = [], options = '') =>
  startSer2net(serve(modelBoard(network.design.router, { faults })).path, options);

test('a board behind ser2net does all that it does on its own port, twice in a row', async () => {
  const { url } = await behindSer2net([], 'banner: "ser2net port \\\\p\\\\r\\\\n"');
  const work = (results) =>
    results.map(({ status, cycles, boards: [{ flits, checkedPins }] }) => ({
      status,
      cycles,
      flits,
      checkedPins,
    }));
  const direct = work(await resultsOf(vectors, VIRTUAL));
  expect(direct.map(({ status }) => status)).toEqual(['passed', 'passed']);
  for (const sync of ['predict', 'lockstep'] as const)
    expect(work(await resultsOf(vectors, { boards: [{ port: url }], sync }))).toEqual(direct);
});

test('a stuck bit is found through it', async () => {
  const { url } = await behindSer2net(['stuck-bit:port=x+,bit=4']);
  const [{ failure }] = await resultsOf(vectors, { boards: [{ port: url }] });
  expect(failure).toMatchObject({ kind: 'mismatch', board: url, port: 'x+', bits: [4] });
});

test('a second host is turned away, and the death of ser2net is a link failure', async () => {
  const { url, stop } = await behindSer2net();
  const boards = [{ node: '1,1', port: url }];
  let started: () => void;
  const underWay = new Promise<void>((resolve) => (started = resolve));
  const first = collect(runTraffic(network, { boards, cycles: 1e9 }).pipe(tap(() => started())));
  await underWay;
  const [second] = await resultsOf(vectors, { boards });
  expect(second).toMatchObject({
    status: 'error',
    reason: expect.stringMatching(/closed the connection|was lost/),
  });
  await stop();
  expect((await first).error).toMatchObject({ name: 'LinkError' });
});
