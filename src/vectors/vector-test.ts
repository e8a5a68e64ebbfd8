/** A vector's verdict in a suite: its replay, and what a report needs beyond that. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf, NoNetlistError, NoVerilogError, withDetail, type Failure } from '../base/errors.js';
import { closing } from '../base/observe.js';
import { copyOutputFile } from '../base/output-file.js';
import type { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import type { RunCounts } from '../run/rig.js';
import { provenFailure, type RunResult, type RunSettings } from '../run/run.js';
import { isOnlyUnjudged } from '../run/verdict.js';
import { replay } from './replay.js';
import type { Part, Vector } from './vector.js';

export interface TracePair {
  readonly model: string;
  readonly board: string;
}

export interface Outcome extends RunCounts {
  /** `error` is a failure of the board or the link. */
  readonly status: 'passed' | 'failed' | 'inconclusive' | 'skipped' | 'error';
  readonly seconds: number;
  readonly failure?: Failure;
  /** In an inconclusive run: what went wrong, though no board was seen to cause it. */
  readonly observed?: Failure;
  /** The checks that could not be judged, if there are any. */
  readonly unjudged?: readonly string[];
  /** Why it was skipped or is inconclusive, or what went wrong with the link. */
  readonly reason?: string;
  /** It was skipped because a board holds another chip. */
  readonly forAnotherChip?: true;
  /** The files that were saved for a failure on a board. */
  readonly traces?: TracePair;
  /** Whose board it ran on, if that was a farm's. */
  readonly ranOn?: { readonly worker: string; readonly port: string };
}

export interface TraceFiles {
  /** Records the run. */
  readonly run?: string;
  /** For a failure on a board. */
  readonly failure?: TracePair;
}

type Verdict = Pick<Outcome, 'status'> & Partial<Outcome>;

export function outcomeOf(verdict: Verdict, seconds = 0): Outcome {
  return { cycles: 0, seconds, boards: [], exercised: [], ...verdict };
}

/** Replays a vector, and gives its verdict. `options` replace those of the bench. */
export async function testVector(
  bench: Bench,
  vector: Vector,
  options: RunOptions,
  files: TraceFiles = {},
): Promise<Outcome> {
  const started = performance.now();
  const test = (run?: string): Promise<Verdict> => verdictOn(bench, vector, options, { ...files, run });
  // Whether the board's trace is wanted is known only at the end, so the run is always recorded.
  const verdict = await (options.boards?.length && files.failure && files.run === undefined
    ? inTemporaryFolder(bench.signal, (folder) => test(join(folder, 'run.trace')))
    : test(files.run));
  return outcomeOf(verdict, (performance.now() - started) / 1000);
}

export function inTemporaryFolder<T>(signal: AbortSignal, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-'));
  return closing(
    () => rmSync(folder, { recursive: true, force: true }),
    signal,
    () => work(folder),
  );
}

const recordedTo = (file: string | undefined, { name }: Vector): RunSettings =>
  file === undefined ? {} : { recordTo: { file, title: name } };

async function verdictOn(
  bench: Bench,
  vector: Vector,
  options: RunOptions,
  files: TraceFiles,
): Promise<Verdict> {
  let result: RunResult;
  let reached = vector.steps.length;
  const onPart = ({ first, steps }: Part): unknown => (reached = first + steps.length);
  try {
    result = await replay(bench, vector, { ...options, onPart, ...recordedTo(files.run, vector) });
  } catch (error) {
    if (error instanceof NoVerilogError) return { status: 'skipped', reason: error.reason };
    throw error;
  }
  if (result.status === 'skipped') {
    const { misfit, ...verdict } = result;
    return misfit === 'chip' ? { ...verdict, forAnotherChip: true } : verdict;
  }
  if (result.boards.length === 0) return result;
  if (isOnlyUnjudged(result) && !result.exercised.includes(true))
    return {
      ...result,
      status: 'skipped',
      unjudged: undefined,
      reason: 'no flit or checked pin reaches a board',
    };
  if (result.status !== 'failed') return result;
  try {
    // The model's trace must end with the same part as the board's.
    const played = { ...vector, steps: vector.steps.slice(0, reached) };
    return { ...result, ...(await consultModel(bench, played, options, files, result.failure)) };
  } catch (error) {
    if (error instanceof NoNetlistError || error instanceof NoVerilogError) return result;
    throw error;
  }
}

/** Runs a vector that failed on a board on the model alone, so that a wrong vector is not blamed on the board. */
async function consultModel(
  bench: Bench,
  vector: Vector,
  options: RunOptions,
  files: TraceFiles,
  onBoard: Failure,
): Promise<Pick<Outcome, 'failure' | 'traces'>> {
  let [failure, traces] = [onBoard, files.failure];
  const settings = {
    ...options,
    onModel: true,
    strict: false,
    scoreboard: [],
    ...recordedTo(traces?.model, vector),
  };
  const alone = provenFailure(await replay(bench, vector, settings));
  try {
    if (traces && files.run !== undefined) copyOutputFile(files.run, traces.board);
  } catch (error) {
    [failure, traces] = [
      withDetail(failure, `the traces could not be saved: ${messageOf(error)}`),
      undefined,
    ];
  }
  if (!alone) return { failure, traces };
  const isOwn = vector.network.design.router.wrapped !== undefined;
  const start = `this vector fails on ${isOwn ? "the Verilog's netlist" : 'the model'} alone too`;
  if (isAlike(alone, onBoard))
    return {
      failure: withDetail(
        failure,
        `${start}, and in the same way: check the vector ${isOwn ? 'and the Verilog' : 'first'}`,
      ),
    };
  const how = `cycle ${alone.cycle}: ${alone.summary}`;
  return { failure: withDetail(failure, `${start}, but in another way: ${how}`), traces };
}

/** Their cycles may differ, since a board that drives the network has its own timing. */
function isAlike(a: Failure, b: Failure): boolean {
  const keys = ['kind', 'summary', 'node', 'port', 'place'] as const;
  return (
    keys.every((key) => isDeepStrictEqual(a[key], b[key])) &&
    a.details.every((line) => b.details.includes(line))
  );
}
