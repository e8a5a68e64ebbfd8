/** `grade --gates` and `generate --gates`. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { sampleOf } from '../../src/assurance/gates/grade-gates.js';
import { Grader } from '../../src/assurance/gates/grader.js';
import { netFault } from '../../src/assurance/gates/report.js';
import { simulationJob } from '../../src/assurance/gates/simulation-job.js';
import { trialJob } from '../../src/assurance/gates/trial-job.js';
import { recordVerilogSuites } from '../../src/assurance/router-suites.js';
import type { Executor } from '../../src/farm/executor.js';
import { answerJob, decodeReply, encodeJob } from '../../src/farm/job.js';
import { LocalExecutor } from '../../src/farm/local-executor.js';
import { faultsOf } from '../../src/hdl/netlist-board.js';
import { gradeGates, loadSuite, type CompareLevel, type Vector } from '../../src/index.js';
import { Bench } from '../../src/run/bench.js';
import { start } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { defaultSuite } from '../support/gates.js';
import { resultsOf, VIRTUAL } from '../support/runs.js';

const EXAMPLE = 'hardware/examples/mesh-router';

/** Of a fixed sample of 400 faults, those that each suite catches. docs/benchmarks.md has the figures for all of them. */
const CAUGHT = { starp: 396, trc: 323, mosaic: 371, mrc: 348, t3e: 394, mway: 378, vc: 390 };

test.each(Object.entries(CAUGHT))('the %s suite still catches %i of a sample', async (chip, least) => {
  const { faults, caught } = await lastValueFrom(
    gradeGates(defaultSuite(chip), { sample: 400, seed: 3, search: 0 }),
  );
  expect(faults).toBe(400);
  expect(caught).toBeGreaterThanOrEqual(least);
});

/** It sends every task as a job, as to another machine. */
const remote: Executor = {
  run: async (task) =>
    decodeReply(task.kind, await answerJob(encodeJob(task.kind, task.data()), [simulationJob, trialJob], {})),
  close: () => Promise.resolve(),
};

async function verdicts(vectors: readonly Vector[], compare: CompareLevel, executor: Executor) {
  const [{ recordings }] = (await recordVerilogSuites(vectors, new Bench({ compare }))).suites;
  const all = await faultsOf(recordings[0].router);
  const [grader, faults] = [new Grader(executor, all, { compare }), sampleOf(all.list.faults, 40, 1)];
  const caught = await grader.catchers(
    faults,
    recordings.map((recording) => grader.test(recording)),
  );
  return faults.map((fault) => ({ fault: netFault(all, fault).fault, caught: caught.has(fault) }));
}

describe.each([
  ['firmware-vectors/starp/walking-bits.yaml', 'cycle', remote],
  ['firmware-vectors/mrc/back-to-back.yaml', 'flit', remote],
  [`${EXAMPLE}/vectors/corner.yaml`, 'cycle', remote],
  [`${EXAMPLE}/vectors/corner.yaml`, 'flit', new LocalExecutor(1)],
] as const)('%s by %s', (file, compare, executor) => {
  test('catches just the faults with which a virtual board fails it', async () => {
    const vectors = loadSuite([file]);
    const graded = await verdicts(vectors, compare, executor);
    for (const { fault, caught } of graded) {
      const [{ status }] = await resultsOf(vectors, { ...VIRTUAL, compare, faults: [fault] });
      expect(status === 'failed', fault).toBe(caught);
    }
    expect(new Set(graded.map(({ caught }) => caught)).size).toBe(2);
  });
});

test('shards share the faults, and the four kinds add up in each module', async () => {
  const vectors = loadSuite(['firmware-vectors/mosaic/reset.yaml']);
  const grade = (shard?: { index: number; count: number }) =>
    lastValueFrom(gradeGates(vectors, { search: 0, shard }));
  const [whole, first, second] = [
    await grade(),
    await grade({ index: 1, count: 2 }),
    await grade({ index: 2, count: 2 }),
  ];
  expect(first.caught + second.caught).toBe(whole.caught);
  expect([...first.missed, ...second.missed].map(({ fault }) => fault).sort()).toEqual(
    whole.missed.map(({ fault }) => fault).sort(),
  );
  for (const { faults, caught, missed, untestable, unshown } of whole.modules)
    expect(caught + missed + untestable + unshown).toBe(faults);
  expect(whole.modules.map(({ module }) => module)).toContain('mosaic_fifo');
});

describe("a user's design", () => {
  function project() {
    const path = scratch({});
    cpSync(EXAMPLE, path(), { recursive: true });
    writeFileSync(path('net.yaml'), 'chip: chip.yaml\ntopology: mesh\nsize: [3, 3]\nrouters: rtl\n');
    return { path, cli: (line: string) => start(line.split(' '), { cwd: path() }).result };
  }

  test('has its missed faults listed by line, and generated vectors catch them', async () => {
    const { cli } = project();
    const before = await cli('grade vectors/corner.yaml --gates --compare cycle --search 20');
    expect(before).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/missed: +mesh_router.v:\d+ +inputs\[\d\]\.\w+_q\[\d+\] stuck at/),
    });
    expect(await cli('generate net.yaml --gates --out new --patience 40')).toMatchObject({ code: 0 });
    expect(await cli('test new --strict --board virtual')).toMatchObject({ code: 0 });
    const [{ caught, missed, faults }] = JSON.parse(
      (await cli('grade new --gates --search 3 --json')).stdout,
    ).routers;
    expect(caught / (caught + missed.length)).toBeGreaterThan(0.99);
    expect(caught / faults).toBeGreaterThan(0.9);
  });

  test('that fails under random traffic ends generate, which saves the vector', async () => {
    const { path, cli } = project();
    writeFileSync(
      path('mesh_router.v'),
      readFileSync(path('mesh_router.v'), 'utf8').replace("count_q != 2'd2", "count_q != 2'd3"),
    );
    const { code, stdout } = await cli('generate net.yaml --gates --out new --json');
    expect(code).toBe(1);
    expect(await cli(`test ${JSON.parse(stdout).files.at(-1)}`)).toMatchObject({ code: 1 });
  });

  test('that cannot carry traffic is graded without a search, and says so', async () => {
    const { path, cli } = project();
    writeFileSync(
      path('chip.yaml'),
      readFileSync(path('chip.yaml'), 'utf8').replace(/^ *data: \[\d+, \d+\].*\n|,? data: \[\d+, \d+\]/m, ''),
    );
    const { code, stdout } = await cli('grade vectors/pins.yaml --gates --compare cycle');
    expect([code, stdout]).toEqual([1, expect.stringMatching(/with no search.*needs a field data/)]);
  });

  test.each(['cycle', 'flit'])('is graded at its pins too, by %s', async (compare) => {
    const { code, stdout } = await project().cli(`grade vectors/corner.yaml --compare ${compare} --json`);
    const [{ missed, caught }] = JSON.parse(stdout).routers;
    const faults = missed.map(({ fault }) => fault);
    expect([code, caught > 50]).toEqual([1, true]);
    expect(faults).not.toContain('stuck-bit:pin=rst_ni,bit=0,value=0');
    expect(faults).toContain('stuck-bit:pin=x_i,bit=3,value=0');
  });
});
