/** Coverage and shrinking for the library. Each call opens its boards, and releases them before it ends. */
import { InputError } from '../base/errors.js';
import { readText } from '../base/text-file.js';
import { YamlSource } from '../base/yaml/source.js';
import type { RunOptions } from '../run/run.js';
import type { Vector } from '../vectors/vector.js';
import { coverageOf, type SuiteCoverage } from './router-suites.js';
import { Runner } from './runner.js';
import { shrinkVector, type ShrinkResult } from './shrink-sources.js';

function onOwnRunner<T>(options: RunOptions, work: (runner: Runner) => Promise<T>): Promise<T> {
  const runner = new Runner(options);
  return work(runner).finally(() => runner.close());
}

/** What the vectors make each router do, and the holes. They must pass. */
export async function measureCoverage(
  vectors: readonly Vector[],
  options: RunOptions = {},
): Promise<SuiteCoverage> {
  return onOwnRunner(options, (runner) => coverageOf(vectors, runner));
}

/**
 * Cuts a vector that fails on a board to a minimal one, or gives nothing if it passes. No file is written: `out` is
 * where the text is meant to be saved, and paths in it start from there.
 */
export async function shrinkFailure(
  file: string,
  out: string,
  options: RunOptions,
): Promise<ShrinkResult | undefined> {
  if (!options.boards?.length) throw new InputError('shrinking needs the board that fails');
  return onOwnRunner(options, (runner) => shrinkVector(new YamlSource(readText(file), file), out, runner));
}
