import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { filter, lastValueFrom, tap } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { gradeSuite } from '../../src/assurance/grade-suite.js';
import { modelBoard, type BoardLogic } from '../../src/board/virtual/virtual-board.js';
import { VERSION } from '../../src/farm/job.js';
import { announce, PREFIX, queueName, repliesKey, runKey } from '../../src/farm/roster.js';
import { sweep, whyNotPassed, type SuiteOptions, type VectorResult } from '../../src/index.js';
import { loadSuite } from '../../src/vectors/files/discovery.js';
import { outcomeOf } from '../../src/vectors/vector-test.js';
import { runWorker, type WorkerOptions } from '../../src/worker/worker.js';
import { flitrig, start, startBoard } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { resultsOf, serve, starpMesh, VIRTUAL } from '../support/runs.js';
import { eventually, freePort, startRedis, startRelay } from '../support/servers.js';

const starp = (...names: string[]) => names.map((name) => `firmware-vectors/starp/${name}.yaml`);
const THREE = starp('walking-bits', 'turns', 'send-to-self');
const MESH = { 'n.yaml': '{chip: vc, topology: mesh, size: [4, 4]}' };
const FARM = { boards: [{ port: 'farm' }] };
const untimed = (results) => results.map((result) => ({ ...result, seconds: 0 }));
const statuses = (results) => results.map(({ status }) => status);
const starpBoard = (faults: string[] = []) => modelBoard(starpMesh(1, 1).design.router, { faults });

/** A Redis, and a look at what is in it. */
async function startFarm(settings = {}) {
  const server = await startRedis(settings);
  const redis = new Redis(server.url, { retryStrategy: () => 100 }).on('error', () => undefined);
  onTestFinished(() => redis.disconnect());
  const active = () => redis.llen(`${PREFIX}:${queueName()}:active`);
  /** Jobs and runs have a UUID in their keys. */
  const leftOver = async () => (await redis.keys('*-*-*-*-*')).filter((key) => !key.includes(':worker:'));
  return { ...server, queue: server.url, redis, active, leftOver };
}

/** The command, in a folder without any of the submitter's files. */
async function startWorker(queue: string, ...flags: string[]) {
  const worker = start(['worker', '--queue', queue, ...flags], { cwd: scratch()() });
  onTestFinished(async () => void (worker.child.kill('SIGKILL'), await worker.result));
  await eventually(() => expect(worker.output.stderr).toContain(' offers '));
  return worker;
}

/** The same in this process, which saves its start. Returns what it has said. */
async function hostWorker(queue: string, options: Partial<WorkerOptions>) {
  const said: string[] = [];
  const stopping = new AbortController();
  const ended = runWorker(queue, {
    ...options,
    onStatus: (text) => said.push(text),
    signal: stopping.signal,
  });
  onTestFinished(() => (stopping.abort(), ended));
  await Promise.race([ended, eventually(() => expect(said.join()).toContain(' offers '))]);
  return said;
}

describe('on cores', () => {
  test('suites, grading and sweeps give what they give locally, and leave nothing behind', async () => {
    const { queue, leftOver } = await startFarm();
    await startWorker(queue, '--workers', '1');
    const wrong = readFileSync(THREE[2], 'utf8').replace('words: [0x22221111]', 'words: [0x22221110]');
    const path = scratch({ ...MESH, 'wrong.yaml': wrong });
    // The first reads a program, and the second has flits of 70 bits.
    const suite = loadSuite([
      ...starp('thesis-multicast'),
      'firmware-vectors/t3e/gets.yaml',
      path('wrong.yaml'),
    ]);
    const results = await resultsOf(suite, { queue });
    expect(statuses(results)).toEqual(['passed', 'passed', 'failed']);
    expect(JSON.stringify(untimed(results))).toBe(JSON.stringify(untimed(await resultsOf(suite))));

    const one = loadSuite([THREE[2]]);
    expect(await lastValueFrom(gradeSuite(one, { queue }))).toEqual(await lastValueFrom(gradeSuite(one)));
    const study = { loads: [0.1, 0.2], seeds: 2, vary: { vcs: [1, 2] }, traffic: { cycles: 300 } };
    expect(await lastValueFrom(sweep(path('n.yaml'), { ...study, queue }))).toEqual(
      await lastValueFrom(sweep(path('n.yaml'), study)),
    );
    await eventually(async () => expect(await leftOver()).toEqual([]));

    await expect(resultsOf(loadSuite(['fixtures/models/ring-vector.yaml']), { queue })).rejects.toMatchObject(
      {
        name: 'InputError',
        message: expect.stringContaining('a model in code'),
      },
    );
  });

  test('a worker killed in the middle of a job loses and repeats no result', async () => {
    const { queue, port, redis, active } = await startFarm();
    // It dies as it posts its second reply, which never arrives, so it has a job in hand however fast it is.
    let replies = 0;
    const relay = await startRelay(
      port,
      (chunk) => chunk.includes('\r\nreply\r\n') && ++replies === 2 && doomed.child.kill('SIGKILL'),
    );
    const doomed = await startWorker(`redis://127.0.0.1:${relay}`, '--workers', '1', '--lease', '2');
    const file = scratch(MESH)('n.yaml');
    const study = { loads: [0.1, 0.15, 0.2], seeds: 2, traffic: { cycles: 1000 } };
    const counts: number[] = [];
    const farmed = lastValueFrom(sweep(file, { ...study, queue }).pipe(tap(({ runs }) => counts.push(runs))));
    await doomed.result;
    expect(await active()).toBe(1);
    await hostWorker(queue, { workers: 1, leaseSeconds: 2 });
    expect(await farmed).toEqual(await lastValueFrom(sweep(file, { ...study, workers: 1 })));
    expect(counts).toEqual([1, 2, 3, 4, 5, 6, 6]);
    expect((await redis.xrange(`${PREFIX}:${queueName()}:events`, '-', '+')).flat(2)).toContain('stalled');
  });

  test('of two replies to one job, only the first counts', async () => {
    const { queue, redis } = await startFarm();
    const results = resultsOf(loadSuite(THREE.slice(1)), { queue });
    await eventually(async () => expect(await redis.llen(`${PREFIX}:${queueName()}:wait`)).toBe(2));
    const [run] = await redis.keys(runKey('*'));
    for (const [job, status] of [
      [1, 'failed'],
      [1, 'passed'],
      [0, 'skipped'],
    ] as const) {
      const reply = JSON.stringify({ result: { outcome: outcomeOf({ status }) } });
      await redis.xadd(repliesKey(run.split(':').at(-1)), '*', 'job', job, 'reply', reply);
    }
    expect(statuses(await results)).toEqual(['skipped', 'failed']);
  });

  test('a job keeps its lock for longer than the lease; SIGTERM gives it back, and Ctrl-C removes it', async () => {
    const { queue, redis, active, leftOver } = await startFarm();
    const first = await startWorker(queue, '--workers', '1', '--lease', '2');
    const endless = ['sweep', scratch(MESH)('n.yaml'), '--loads', '0.1', '--cycles', '1e9', '--queue', queue];
    const submitter = start(endless);
    onTestFinished(() => void submitter.child.kill('SIGKILL'));
    await eventually(async () => expect(await active()).toBe(1));
    await sleep(4000);
    first.child.kill('SIGTERM');
    expect(await first.result).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^[^\n]* offers [^\n]*\n$/),
    });
    expect(await redis.lrange(`${PREFIX}:${queueName()}:wait`, 0, -1)).toHaveLength(3);
    expect((await redis.xrange(`${PREFIX}:${queueName()}:events`, '-', '+')).flat(2)).not.toContain(
      'stalled',
    );

    await hostWorker(queue, { workers: 1 });
    await eventually(async () => expect(await active()).toBe(1));
    submitter.child.kill('SIGINT');
    expect((await submitter.result).code).toBe(130);
    await eventually(async () => expect(await leftOver()).toEqual([]));
    expect(statuses(await resultsOf(loadSuite([THREE[2]]), { queue }))).toEqual(['passed']);
  });
});

describe('on boards', () => {
  test('the report names worker and port, and the traces of a failure come back', async () => {
    const { queue } = await startFarm();
    const faults = ['stuck-bit:port=x+,bit=4'];
    const { path: port } = serve(starpBoard(faults));
    await hostWorker(queue, { workers: 0, ports: [port], name: 'lab' });
    const out = scratch();
    const { code, stdout } = await flitrig(
      'test',
      THREE[0],
      THREE[2],
      '--queue',
      queue,
      '--board',
      'farm',
      '--out',
      out(),
    );
    expect(code).toBe(1);
    expect(stdout).toMatch(new RegExp(`^FAIL walking.*\\(board ${port} on lab\\)\n.*bit 4 differs`));
    expect(stdout).toContain(`PASS a packet for its own source  (board ${port} on lab)`);
    const diff = await flitrig('diff', out('walking-bits.model.trace'), out('walking-bits.board.trace'));
    expect(diff).toMatchObject({ code: 1, stdout: expect.stringContaining('bit 4') });

    const idle = { queue, boards: [{ node: '0,0', port: 'farm' }] };
    const far = { queue, boards: [{ node: '9,9', port: 'farm' }] };
    expect(whyNotPassed(await resultsOf(loadSuite([THREE[2]]), far), far)).toMatch(/never exercised/);
    const [local] = await resultsOf(loadSuite([THREE[2]]), {
      boards: [{ node: '0,0', port: 'virtual' }],
      faults,
    });
    const [farmed] = await resultsOf(loadSuite([THREE[2]]), idle);
    expect([farmed.status, farmed.exercised]).toEqual([local.status, [false]]);

    const mixed = loadSuite(['firmware-vectors/t3e/gets.yaml', THREE[2]]);
    expect(await resultsOf(mixed, { ...FARM, queue, queueTimeoutSeconds: 0.1 })).toMatchObject([
      { status: 'error', reason: expect.stringContaining('no worker offers a board with t3e') },
      { status: 'passed', ranOn: { worker: 'lab', port } },
    ]);
  });

  test('a board that dies costs one job, its neighbour does the rest, and it returns when it greets', async () => {
    const { queue } = await startFarm();
    let budget = Infinity;
    const cut: BoardLogic = (bytes) =>
      bytes.pipe(
        filter(({ length }) => (budget -= length) > 0),
        starpBoard(),
      );
    const suite = loadSuite(Array(4).fill(THREE[0]));
    const [{ cycles, boards }] = await resultsOf(suite.slice(0, 1), VIRTUAL);
    const ports = [serve(cut).path, serve(starpBoard()).path];
    const said = await hostWorker(queue, { workers: 0, ports, timeoutSeconds: 3 });
    /** Which board takes a job is chance, and one may do a whole suite before the other asks for work. */
    const untilBothServe = async () => {
      const all: VectorResult[] = [];
      while (!ports.every((port) => all.some(({ ranOn }) => ranOn?.port === port))) {
        all.push(...(await resultsOf(suite, { ...FARM, queue })));
        expect(all.length, 'jobs before both boards had one').toBeLessThan(400);
      }
      return all;
    };

    budget = 300;
    const results = await untilBothServe();
    expect(results.filter(({ status }) => status !== 'passed')).toMatchObject([
      { status: 'error', ranOn: { port: ports[0] } },
    ]);
    // Two jobs on one board at once would reset each other's router.
    for (const result of results.filter(({ status }) => status === 'passed'))
      expect(result).toMatchObject({
        cycles,
        boards: [{ port: ports[1], checkedPins: boards[0].checkedPins }],
      });
    await eventually(() => expect(said.join()).toContain('out of service'));

    budget = Infinity;
    await eventually(() => expect(said.join()).toContain('is back'));
    expect(new Set(statuses(await untilBothServe()))).toEqual(new Set(['passed']));
  });
});

describe('a farm that cannot serve', () => {
  test('says which board went while idle, and does not reopen a closed pseudo-terminal', async () => {
    const { queue } = await startFarm();
    const board = await startBoard('--chip', 'starp');
    onTestFinished(async () => void (await board.stop()));
    const said = await hostWorker(queue, { workers: 0, ports: [board.path], name: 'lab' });
    await board.stop();
    await eventually(() => expect(said.join()).toContain('is given up'));
    const [first] = await reasons({ ...FARM, queue, queueTimeoutSeconds: 0.1 });
    expect(first).toMatch(/^error: .* on lab, board .*: the port was lost/);
  });

  const reasons = async (options: SuiteOptions) =>
    (await resultsOf(loadSuite(THREE.slice(1)), options)).map(({ status, reason }) => `${status}: ${reason}`);

  test('says what it lacks, and takes its jobs back', async () => {
    const { queue, redis, leftOver } = await startFarm();
    const said: string[] = [];
    const brief = { queue, queueTimeoutSeconds: 0.1, onStatus: (text: string) => said.push(text) };
    expect(await reasons(brief)).toEqual([
      `error: queue ${queue}: gave up after 0.1 s, since no worker offers cores`,
      'skipped: not run, since the link failed',
    ]);
    expect(said).toEqual(['waiting up to 0.1 s, since no worker offers cores']);
    await announce(redis, 'a', { name: 'old', version: '0.0.1', cores: 4, boards: [] }, 60);
    expect((await reasons(brief))[0]).toContain('old runs 0.0.1');
    const boards = [{ port: 'p', chip: 'starp', layout: 1 }];
    await announce(redis, 'b', { name: 'lab', version: VERSION, cores: 0, boards }, 60);
    expect((await reasons({ ...brief, ...FARM }))[0]).toMatch(/^skipped: wrong pins/);
    expect(await leftOver()).toEqual([]);
  });

  test('notices a lost job, and a Redis that dies or forgets; a worker outlasts that', async () => {
    const { queue, redis, port, stop } = await startFarm();
    const interfere = async (action: () => Promise<unknown>, queueTimeoutSeconds = 60) => {
      await announce(redis, 'a', { name: 'busy', version: VERSION, cores: 1, boards: [] }, 60);
      const outcome = reasons({ queue, queueTimeoutSeconds });
      await eventually(async () => expect(await redis.llen(`${PREFIX}:${queueName()}:wait`)).toBe(2));
      await action();
      return (await outcome)[0];
    };
    expect(await interfere(() => redis.del(`${PREFIX}:${queueName()}:wait`))).toContain(
      'removed without a reply',
    );
    expect(await interfere(() => redis.flushall())).toMatch(/the jobs are gone|removed without a reply/);
    const said = await hostWorker(queue, { workers: 0, ports: [serve(starpBoard()).path] });
    expect(await interfere(stop, 1)).toContain('no answer');
    await startRedis({ port });
    await eventually(() => expect(said.join()).toContain('connected again'));
    expect(statuses(await resultsOf(loadSuite([THREE[2]]), { ...FARM, queue }))).toEqual(['passed']);
  });

  test('shows no password', async () => {
    const { queue, port } = await startFarm({ password: 'open/sesame' });
    expect((await hostWorker(queue, { workers: 1 })).join()).toContain(` to redis://127.0.0.1:${port};`);
    const nobody = `redis://:sesame@127.0.0.1:${await freePort()}`;
    const runs = await Promise.all([
      flitrig('test', THREE[2], '--queue', `redis://:sesame@127.0.0.1:${port}`, '--json'),
      flitrig('worker', '--queue', nobody),
      flitrig('run', 'x.yaml', `--queue=${nobody}`),
    ]);
    expect(runs.map(({ code }) => code)).toEqual([3, 3, 2]);
    expect(runs[0].stderr).toContain('WRONGPASS');
    expect(runs[1].stderr).toContain('ECONNREFUSED');
    expect(JSON.stringify(runs)).not.toContain('sesame');
    expect((await reasons({ queue: `${queue}/99` }))[0]).toContain('DB index is out of range');
  });
});
