/** What goes wrong on real benches, through the real serialport on pseudo-terminals. */
import { execFile, execFileSync } from 'node:child_process';
import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { promisify } from 'node:util';
import {
  bufferTime,
  concatMap,
  filter,
  identity,
  ignoreElements,
  interval,
  map,
  mergeMap,
  of,
  pipe,
  take,
  tap,
  timer,
} from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openPort } from '../../src/board/ports/open.js';
import { deframe, frame } from '../../src/board/protocol/framing.js';
import { decodeReply, decodeRequest, encodeReply } from '../../src/board/protocol/messages.js';
import { behindWire, modelBoard, type BoardLogic } from '../../src/board/virtual/virtual-board.js';
import {
  LinkError,
  record,
  runTraffic,
  TraceReader,
  type RunOptions,
  type TrafficOptions,
} from '../../src/index.js';
import { Bench } from '../../src/run/bench.js';
import { start, startBoard } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { collect, contentOf, serve, starpMesh } from '../support/runs.js';
import { noisy } from '../support/wires.js';

const mesh = starpMesh(3, 3);
const design = mesh.design.router;
const TRAFFIC = { load: 0.2, cycles: 400 };
const OPEN = { baud: 1_000_000, timeoutSeconds: 1 };
const run = (port: string, options: RunOptions & TrafficOptions = {}) =>
  runTraffic(mesh, { ...TRAFFIC, boards: [{ node: '1,1', port }], ...options });

/** Runs on a board, expects exactly the model's trace, and returns the board's figures. */
async function expectCleanRun(port: string, options: RunOptions & TrafficOptions = {}) {
  const { batches, error, boards } = await collect(run(port, options));
  expect(error).toBeUndefined();
  expect(contentOf(mesh, batches)).toEqual(
    contentOf(mesh, (await collect(run(port, { ...options, boards: [] }))).batches),
  );
  return boards[0];
}

/** For a greeting that never comes. The host needs one round trip within this to tell why. */
const BRIEF = { timeoutSeconds: 1 };

/**
 * Once what this returns is called, a connection's timeouts pass ten times as fast. A short timeout would also be all
 * the time that a busy machine had for the greeting.
 */
function hurrying() {
  const now = performance.now.bind(performance);
  let from = Infinity;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + 9 * Math.max(0, now() - from));
  onTestFinished(() => clock.mockRestore());
  return () => void (from = Math.min(from, now()));
}

const isRun = (message: Buffer) => decodeRequest(message)?.kind === 'RUN';

async function linkFailure(logic: BoardLogic, options: RunOptions = {}) {
  const { error } = await collect(run(serve(logic).path, options));
  expect(error).toBeInstanceOf(LinkError);
  return error.message;
}

const rewriting = (change: object): BoardLogic =>
  pipe(
    modelBoard(design),
    deframe(),
    map((bytes) => frame(encodeReply({ ...decodeReply(bytes)!, ...change }))),
  );

describe('getting connected', () => {
  test('a board that is deaf for 2 s after the port opens is greeted again', async () => {
    let openedAt: number | undefined;
    await expectCleanRun(
      serve(
        pipe(
          filter(() => Date.now() - (openedAt ??= Date.now()) > 2000),
          modelBoard(design),
        ),
      ).path,
    );
  });

  test('a device that appears late is waited for, with a word on what for', async () => {
    const [path, board] = [scratch()('ttyUSB0'), serve(modelBoard(design))];
    const onStatus = vi.fn(() => void setTimeout(() => symlinkSync(board.path, path), 300));
    await expectCleanRun(path, { onStatus });
    expect(onStatus.mock.calls).toEqual([[`waiting up to 5 s for ${path} to appear`]]);
  });

  test('permission denied names the device and its group, and says to log in again', async () => {
    const { path } = serve(modelBoard(design));
    chmodSync(path, 0);
    // Root may open anything, so the program gives that up once its modules are loaded.
    const script = `import { openSerial } from './dist/board/ports/serial.js';
      if (process.getuid() === 0) process.setuid(65534);
      await openSerial(process.argv[1], { baud: 9600, timeoutSeconds: 1 }).catch((error) => console.log(error.message));`;
    const { stdout } = await promisify(execFile)(process.execPath, [
      '--input-type=module',
      '-e',
      script,
      path,
    ]);
    const group = execFileSync('stat', ['-c', '%G', path], { encoding: 'utf8' }).trim();
    expect(stdout).toMatch(
      new RegExp(`permission denied: ${path} belongs to group ${group}\\..*log in again`),
    );
  });

  test('a port that another program holds is refused before anything runs', async () => {
    const { path } = serve(modelBoard(design));
    const holder = await openPort(path, OPEN);
    onTestFinished(() => holder.close());
    const { error, batches } = await collect(run(path));
    expect([error.message, batches]).toEqual([
      `node 1,1 (board ${path}): another program holds the port; close that one first`,
      [],
    ]);
  });

  test('two names for one port are refused', () => {
    const [alias, { path }] = [scratch()('alias'), serve(modelBoard(design))];
    symlinkSync(path, alias);
    expect(
      () =>
        new Bench({
          boards: [
            { node: '0,0', port: path },
            { node: '1,0', port: alias },
          ],
        }),
    ).toThrow('name one port');
  });

  test('NULs, a boot banner and noise before the first frame are dropped and counted', async () => {
    const banner = Buffer.from('\0\0\0Boot loader v2\r\n\x7e\xff\x7d', 'latin1');
    const board = serve(
      pipe(
        modelBoard(design),
        mergeMap((bytes, index) => (index === 0 ? [banner, bytes] : [bytes])),
      ),
    );
    expect((await expectCleanRun(board.path)).bytesDropped).toBe(banner.length - 1);
  });

  test("an earlier run's greeting does not stand in for a dead board", async () => {
    const old = frame(
      encodeReply({
        kind: 'GREETING',
        nonce: 1234,
        version: 1,
        layout: design.layout.hash,
        requestRoom: 4096,
        replyRoom: 512,
        replySlots: 8,
      }),
    );
    expect(
      await linkFailure(
        map(() => old),
        BRIEF,
      ),
    ).toContain('only replies to an earlier run');
  });

  test.each([
    ['silence', ignoreElements(), 'the port is silent', { timeoutSeconds: 0.3 }],
    [
      'a wrong baud rate',
      map((bytes: Uint8Array) => bytes.map((byte) => (byte & 0xf0) | 0x80)),
      'baud rate is probably not 1000000',
      BRIEF,
    ],
    ['an echo', identity, 'TX wired to RX', BRIEF],
    [
      'a wrong protocol version',
      rewriting({ version: 2 }),
      'protocol version 2, and this flitrig version 1; upgrade',
    ],
    [
      'a wrong chip',
      rewriting({ chip: 'other\u001b', layout: 1 }),
      'wrong chip: the board holds "other\\u001b", not starp',
    ],
    ['wrong pins', rewriting({ layout: 1 }), 'wrong pins'],
    ['too little room', rewriting({ requestRoom: 64 }), 'too small for one tick'],
  ])('%s has its own message', async (_, logic, message, options?) => {
    expect(await linkFailure(logic, options)).toContain(message);
  });
});

describe('a poor line', () => {
  test("a modem manager's AT commands do not move the router's clock", async () => {
    const typed = Buffer.from('AT\r\nAT+GCAP\r\n~\0x\xf0~', 'latin1');
    const board = serve(
      pipe(
        mergeMap((bytes, index) => (index % 5 === 0 ? [typed, bytes] : [bytes])),
        modelBoard(design),
      ),
    );
    await expectCleanRun(board.path);
  });

  test.each([
    [
      'a byte at a time',
      concatMap((bytes: Uint8Array) =>
        interval(0).pipe(
          take(bytes.length),
          map((i) => bytes.subarray(i, i + 1)),
        ),
      ),
    ],
    [
      'joined together',
      pipe(
        bufferTime<Uint8Array>(20),
        map((chunks) => Buffer.concat(chunks)),
      ),
    ],
  ])('replies may come %s', async (_, wire) => {
    expect((await expectCleanRun(serve(pipe(modelBoard(design), wire)).path, { cycles: 40 })).retries).toBe(
      0,
    );
  });

  test.each([
    ['predict', 'cycle', 4000],
    ['predict', 'flit', 2000],
    ['lockstep', 'cycle', 400],
  ] as const)(
    'with one byte in 2,000 damaged or dropped each way, %s at the %s level gives the clean trace',
    async (sync, compare, cycles) => {
      const board = serve(
        behindWire(pipe(noisy(1, 2000), modelBoard(design), noisy(2, 2000)), {
          latency: sync === 'predict' ? 4 : 0,
        }),
      );
      expect((await expectCleanRun(board.path, { sync, compare, cycles })).retries).toBeGreaterThan(0);
    },
  );

  test('rollbacks and retries do not disturb each other', async () => {
    const logic = () => modelBoard(design, { faults: ['delay'] });
    const [clean, poor] = await Promise.all(
      [logic(), pipe(noisy(3, 500), logic(), noisy(4, 500))].map((each) =>
        collect(run(serve(each).path, { compare: 'flit', cycles: 120 })),
      ),
    );
    expect([poor.error, poor.boards[0].retries > 0, poor.boards[0].rollbacks > 0]).toEqual([
      undefined,
      true,
      true,
    ]);
    expect(contentOf(mesh, poor.batches)).toEqual(contentOf(mesh, clean.batches));
  });

  test.each([191, 255, 256, 257, 700])(
    'a board with room for %i bytes is never sent more, even with losses',
    async (requestRoom) => {
      // Frames count from their arrival until the board, which is slow, has dealt with them.
      let [held, most] = [0, 0];
      const slowly = concatMap((bytes: Buffer) =>
        timer(2).pipe(
          map(() => bytes),
          tap(() => (held -= bytes.length)),
        ),
      );
      const arrivals = pipe(
        deframe(),
        map(frame),
        tap((bytes) => (most = Math.max(most, (held += bytes.length)))),
      );
      const board = modelBoard(design, { room: { requestRoom, replyRoom: 512, replySlots: 32 } });
      await expectCleanRun(serve(pipe(arrivals, slowly, noisy(5, 1500), board)).path, {
        compare: 'flit',
        cycles: 250,
      });
      expect(most).toBeLessThanOrEqual(requestRoom);
      expect(most).toBeGreaterThan(requestRoom / 2);
    },
  );

  test('a board that fills its replies early is asked for the rest', async () => {
    const device = modelBoard(design, { room: { requestRoom: 4096, replyRoom: 100, replySlots: 8 } });
    let stops = 0;
    const claim = pipe(
      deframe(),
      map((bytes) => decodeReply(bytes)!),
      tap(({ kind }) => (stops += Number(kind === 'FULL'))),
      map((reply) => frame(encodeReply({ ...reply, replyRoom: 512 }))),
    );
    await expectCleanRun(serve(pipe(device, claim)).path);
    expect(stops).toBeGreaterThan(0);
  });

  test('a line that lets only pings through is a link failure, not a hang', async () => {
    const hurry = hurrying();
    const onlyShort = pipe(
      deframe(),
      tap((message) => isRun(message) && hurry()),
      filter((message) => !isRun(message)),
      map(frame),
    );
    expect(await linkFailure(pipe(onlyShort, modelBoard(design)))).toContain('requests do not get through');
  });
});

describe('losing a board', () => {
  test('a board that restarts is not taken for a wrong router', async () => {
    const boards = [modelBoard(design), modelBoard(design)];
    let runs = 0;
    const restarting = pipe(
      deframe(),
      mergeMap((message) => boards[Number((runs += Number(isRun(message))) > 6)](of(frame(message)))),
    );
    expect(await linkFailure(restarting)).toMatch(/has restarted.*last confirmed cycle is \d+/);
  });

  test.each(['predict', 'lockstep'] as const)(
    'a cable pulled under %s names the last confirmed cycle, where the trace ends',
    async (sync) => {
      const board = serve(modelBoard(design));
      const file = scratch()('run.trace');
      const pull = tap(({ end }) => void (end > 100 && board.close()));
      const { error } = await collect(
        run(board.path, { cycles: 1e9, sync, timeoutSeconds: 60 }).pipe(
          record(file, mesh, { title: '', boards: [] }),
          pull,
        ),
      );
      const trace = new TraceReader(file);
      expect(error.message).toMatch(
        new RegExp(
          `^node 1,1 .*the port was lost.* last confirmed cycle is ${[...trace.batches()].at(-1)!.end - 1}$`,
        ),
      );
      expect(trace.complete).toBe(true);
      trace.close();
    },
  );

  test.each([
    ['is unplugged', 'the port was lost'],
    ['falls silent', 'no answer for 5 s'],
  ])('a board that %s while nothing runs is noticed', async (how, message) => {
    let alive = true;
    const board = serve(
      pipe(
        filter(() => alive),
        modelBoard(design),
      ),
    );
    const hurry = hurrying();
    const bench = new Bench({ boards: [{ port: board.path }] });
    onTestFinished(() => bench.close());
    const { connection } = await bench.board(0);
    if (how === 'is unplugged') await board.close();
    else {
      alive = false;
      hurry();
    }
    await expect(connection.until(() => false)).rejects.toThrow(message);
  });

  test('when one of two boards fails, its node is named and both ports are released', async () => {
    const hurry = hurrying();
    let runs = 0;
    const dying = pipe(
      deframe(),
      filter((message) => (runs += Number(isRun(message))) < 8 || (hurry(), false)),
      map(frame),
      modelBoard(design),
    );
    const boards = [modelBoard(design), dying].map((logic, x) => ({
      node: `${x},1`,
      port: serve(logic).path,
    }));
    const { error } = await collect(runTraffic(mesh, { cycles: 1e9, boards }));
    expect(error.message).toMatch(new RegExp(`^node 1,1 \\(board ${boards[1].port}\\): no answer`));
    for (const { port } of boards) await (await openPort(port, OPEN)).close();
  });

  test('the CLI exits 3 when its board is killed', async () => {
    const board = await startBoard('--chip', 'starp');
    const trace = scratch()('run.trace');
    const { result } = start([
      'run',
      'fixtures/networks/starp-mesh-4x4.yaml',
      '--cycles',
      '1e9',
      '--board',
      board.path,
      '--trace',
      trace,
    ]);
    await vi.waitUntil(() => existsSync(trace), { timeout: 30_000 }).finally(() => board.stop('SIGKILL'));
    expect(await result).toMatchObject({ code: 3, stderr: expect.stringContaining('last confirmed cycle') });
  });

  test('a run killed at any byte leaves a board that the next run can use', async () => {
    // The killed run drives the network with a slow router, so it also dies while the board is halted.
    const said: Uint8Array[] = [];
    const options = { compare: 'flit', cycles: 20, quietWindow: 16 } as const;
    await collect(
      run(
        serve(
          pipe(
            tap((bytes) => said.push(bytes)),
            modelBoard(design, { faults: ['delay'] }),
          ),
        ).path,
        options,
      ),
    );
    const conversation = Buffer.concat(said);
    for (let length = 1; length < conversation.length; length += 1 + Math.floor(length / 3)) {
      const leftOver = mergeMap((bytes: Uint8Array, index) =>
        index === 0 ? [conversation.subarray(0, length), bytes] : [bytes],
      );
      await expectCleanRun(serve(pipe(leftOver, modelBoard(design))).path, { cycles: 20 });
    }
  });
});
