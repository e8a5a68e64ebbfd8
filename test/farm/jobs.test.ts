import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { lastValueFrom, tap, toArray } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { gradeSuite, gradeSuiteOn } from '../../src/assurance/grade-suite.js';
import { NotPortable, type Executor, type Task } from '../../src/farm/executor.js';
import { answerJob, decodeReply, encodeJob, type JobKind } from '../../src/farm/job.js';
import { LocalExecutor } from '../../src/farm/local-executor.js';
import { InputError, LinkError, RouterFailure, sweep, type SuiteOptions } from '../../src/index.js';
import { loadCurve, sweepJob } from '../../src/studies/sweep/job.js';
import { sweepOn } from '../../src/studies/sweep/sweep.js';
import { loadSuite } from '../../src/vectors/files/discovery.js';
import { runSuiteOn } from '../../src/vectors/suite.js';
import { filesOf, vectorJob } from '../../src/vectors/vector-job.js';
import { listVector } from '../../src/vectors/vector.js';
import answer from '../../src/worker/jobs.js';
import { scratch } from '../support/files.js';
import { resultsOf, VIRTUAL } from '../support/runs.js';

const SELF = 'firmware-vectors/starp/send-to-self.yaml';
const MWAY = 'firmware-vectors/mway/program-place.yaml';
const LINE = '{chip: vc, topology: mesh, size: [2]}';

const send = async (kind: JobKind, data: unknown) => decodeReply(kind, await answer(encodeJob(kind, data)));
/** Sends every task as a job, and lets the later ones finish first. */
function reversing(): Executor {
  let delay = 40;
  return {
    run: (task) => sleep(delay--).then(() => send(task.kind, task.data())) as never,
    close: () => Promise.resolve(),
  };
}

describe('a job', () => {
  const through = async (data: unknown, run: (data: unknown) => Promise<unknown>) => {
    const kind = { name: 'k', data: z.unknown(), result: z.unknown(), run };
    return decodeReply(kind, await answerJob(encodeJob(kind, data), [kind], {}));
  };

  test('loses nothing of a number', async () => {
    const numbers = fc.oneof(
      fc.bigInt(),
      fc.double().filter((x) => x !== 0),
      fc.constantFrom(NaN, Infinity, -Infinity),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(numbers), async (list) => {
        expect(await through({ list }, async (data) => data)).toEqual({ list });
      }),
    );
  });

  test.each([
    new InputError('no such node', { file: 'a.yaml', line: 3 }),
    new LinkError('no answer'),
    new RouterFailure({ kind: 'mismatch', summary: 'bit 1 differs', cycle: 7, bits: [1], details: [] }),
  ])('keeps the kind of $name', async (error) => {
    const thrown = await through(0, () => Promise.reject(error)).catch((caught) => caught);
    expect(thrown).toBeInstanceOf(error.constructor);
    expect(thrown).toEqual(error);
  });

  test("keeps the name of a board's router", async () => {
    const [outcome] = await resultsOf(loadSuite([MWAY]), VIRTUAL);
    expect(outcome.boards[0].router).toMatch(/\/x$/);
    expect(decodeReply(vectorJob, JSON.stringify({ result: { outcome } })).outcome.boards).toEqual(
      outcome.boards,
    );
  });

  test('does not pass a bug off as a verdict, or a bad reply as a result', async () => {
    await expect(through(0, () => Promise.reject(new TypeError('oops')))).rejects.toMatchObject({
      name: 'Error',
    });
    for (const reply of ['', '{}', '{"result":{"outcome":{"status":"passed"}}}'])
      expect(() => decodeReply(vectorJob, reply)).toThrow(LinkError);
  });

  test.each([
    [{ version: '0.0.1' }, 'refuses a job from flitrig 0.0.1'],
    [{ format: 2 }, 'job format 2'],
    [{ data: { files: {}, file: 'n', options: {}, traffic: { Cycles: 9 } } }, 'malformed job'],
    [{ kind: 'shell' }, 'no kind "shell"'],
    [{ data: { files: {} } }, '"file" is missing'],
  ])('with %j is refused', async (change, cause) => {
    const job = { ...JSON.parse(encodeJob(sweepJob, undefined)), ...change };
    const reply = await answer(JSON.stringify(job));
    expect(() => decodeReply(sweepJob, reply)).toThrow(cause);
  });

  test('cannot make a worker read a file, load a module or open a port', async () => {
    const path = scratch({ 'n.yaml': LINE, 'chip.cjs': 'globalThis.wasLoaded = true' });
    const job = { files: { n: LINE }, file: 'n', options: {}, traffic: { cycles: 10 } };
    await expect(send(sweepJob, { ...job, file: path('n.yaml') })).rejects.toThrow('not among the files');
    await expect(
      send(sweepJob, { ...job, traffic: { cycles: 10, packets: path('n.yaml') } }),
    ).rejects.toThrow('"packets"');
    const files = { n: LINE.replace('vc', path('chip.cjs')), [path('chip.cjs')]: '' };
    await expect(send(sweepJob, { ...job, files })).rejects.toThrow('code is not loaded');
    expect(globalThis).not.toHaveProperty('wasLoaded');
    const vector = { files: filesOf(loadSuite([SELF])[0]), file: SELF, name: 'v' };
    await expect(send(vectorJob, { ...vector, boards: [{ port: 'virtual' }] })).rejects.toThrow('"boards"');
    await expect(send(vectorJob, { ...vector, board: { traces: false } })).rejects.toThrow('needs a board');
  });

  test('is made only of a vector as it was loaded', () => {
    const [vector, model] = loadSuite([SELF, 'fixtures/models/ring-vector.yaml']);
    expect(Object.keys(filesOf({ ...vector, name: 'other' }))).toEqual([SELF]);
    for (const other of [{ ...vector, steps: vector.steps.slice(1) }, { ...vector, underTest: 0 }, model])
      expect(() => filesOf(other)).toThrow(NotPortable);
    const path = scratch({
      'n.yaml': `{chip: ${resolve('fixtures/models/ring.mjs')}, topology: torus, size: [4]}`,
    });
    expect(() => loadCurve(path('n.yaml'), {}).task({ cycles: 10 }).data()).toThrow('a model in code');
  });
});

describe('jobs that finish in any order give what one thread gives', () => {
  test('a suite, whose files may be gone by then', async () => {
    const text = readFileSync(SELF, 'utf8').replace(/network: .*/, 'network: n.yaml');
    const path = scratch({
      'n.yaml': '{chip: starp, topology: mesh, size: [3, 3]}',
      'right.yaml': text,
      'wrong.yaml': text.replace('at: [6,', 'at: [5,'),
    });
    const suite = loadSuite([path()]);
    rmSync(path(), { recursive: true });
    const [sent, local] = [
      await lastValueFrom(runSuiteOn(reversing(), suite.map(listVector), {}).pipe(toArray())),
      await resultsOf(suite, { workers: 1 }),
    ].map((results) => results.map((result) => ({ ...result, seconds: 0 })));
    expect(sent.map(({ status }) => status)).toEqual(['passed', 'failed']);
    expect(JSON.stringify(sent)).toBe(JSON.stringify(local));
  });

  test('a grade', async () => {
    const suite = loadSuite([SELF]);
    const local = await lastValueFrom(gradeSuite(suite, { workers: 1 }));
    expect(await lastValueFrom(gradeSuiteOn(reversing(), suite, {}))).toEqual(local);
  });

  test('a sweep, which reads its network once', async () => {
    const file = scratch({ 'n.yaml': LINE })('n.yaml');
    // At the first load no packet is made, so its latency is NaN.
    const study = { loads: [1e-9, 0.2], vary: { vcs: [1, 2] }, traffic: { cycles: 100 } };
    const local = await lastValueFrom(sweep(file, { ...study, workers: 1 }));
    const sent = sweepOn(reversing(), file, study).pipe(tap(() => rmSync(file, { force: true })));
    expect(await lastValueFrom(sent)).toEqual(local);
  });
});

describe('local workers', () => {
  const task = (here: Task['here'], data: Task['data']): Task => ({ kind: sweepJob, here, data });
  const job = { files: { n: LINE }, file: 'n', options: {}, traffic: { cycles: 200 } };

  test('take over while this thread is held up, and hand back what cannot be sent', async () => {
    const executor = new LocalExecutor(2);
    onTestFinished(() => executor.close());
    let release: (value: string) => void;
    const here = async () => 'here';
    const [held, pinned, sent, bad] = [
      task(
        () => new Promise((resolve) => (release = resolve)),
        () => job,
      ),
      task(here, () => {
        throw new NotPortable('code');
      }),
      task(here, () => job),
      task(here, () => ({ ...job, options: { vsc: 1 } })),
    ].map((each) => executor.run(each).catch((error) => error));
    expect(await sent).toEqual(await send(sweepJob, job));
    expect(await bad).toBeInstanceOf(InputError);
    release('held');
    expect([await held, await pinned]).toEqual(['held', 'here']);
  });
});

test.each<[SuiteOptions, string]>([
  [{ queue: 'redis://:sesame/@127.0.0.1' }, 'must be given as redis://'],
  [{ queue: 'redis://127.0.0.1:1', boards: [{ port: 'virtual' }] }, '--board farm'],
  [{ queue: 'redis://127.0.0.1:1', trace: 'a.trace' }, '--trace'],
  [{ queue: 'redis://127.0.0.1:1', faults: ['delay'] }, '--fault'],
  [{ queue: 'redis://127.0.0.1:1', workers: 2 }, 'flitrig worker'],
  [{ boards: [{ port: 'farm' }] }, '--queue'],
  [{ workers: 0 }, 'at least 1'],
])('%j is refused before anything connects', async (options, cause) => {
  const error = await resultsOf(loadSuite([SELF]), options).catch((caught) => caught);
  expect(error).toMatchObject({ name: 'InputError', message: expect.stringContaining(cause) });
  expect(error.message).not.toContain('sesame');
});
