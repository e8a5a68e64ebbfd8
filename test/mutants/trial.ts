/** What becomes of each of a chip's mutants. */
import { basename } from 'node:path';
import type { RouterDesign } from '../../src/core/chip.js';
import type { VectorResult } from '../../src/vectors/suite.js';
import type { Dice } from '../hunt/dice.js';
import { LoadedRouter } from './loaded-router.js';
import { Observer } from './observer.js';
import { SOUND } from './schema.js';
import { legalStimulus, noisyStimulus } from './stimulus.js';
import { runUntilFailure, suiteOf } from './suite.js';

/**
 * - `caught`: a vector fails at the chip's default level.
 * - `cycle`: none does, but one fails at `--compare cycle`.
 * - `survived`: no vector fails, and legal stimulus shows the mutant at the pins.
 * - `error`: the suite ends in a crash or a failure of the link, which is no verdict.
 * - `noise`: only noise on the pins shows it.
 * - `unseen`: nothing shows it, so it may be the same router.
 * - `oscillates`: it is no synchronous design.
 */
export type Fate = 'caught' | 'cycle' | 'survived' | 'error' | 'noise' | 'unseen' | 'oscillates';

export interface Finding {
  readonly fate: Fate;
  /** How it showed. */
  readonly evidence: readonly string[];
  /** For a caught mutant, whether the legal stimulus shows it too. */
  readonly soaked?: boolean;
}

export interface TrialSettings {
  readonly dice: Dice;
  /** The least length of the legal episodes together. */
  readonly cycles: number;
}

const notPassed = (results: readonly VectorResult[]) =>
  results
    .filter(({ status }) => status !== 'passed')
    .map(({ file, status, failure, reason }) => `${basename(file)} ${status}: ${failure?.summary ?? reason}`);

/** Tries the `count` mutants of a schema. Throws if its sound router does not pass, which voids every figure. */
export async function tryMutants(schema: RouterDesign, count: number, { dice, cycles }: TrialSettings) {
  const router = await LoadedRouter.of(schema);
  const vectors = suiteOf(schema.chip);
  const isExact = vectors[0].network.design.defaultCompare === 'cycle';
  const sound = await runUntilFailure(schema, SOUND, vectors);
  const exact = isExact ? [] : await runUntilFailure(schema, SOUND, vectors, 'cycle');
  const faults = notPassed([...sound, ...exact]);
  if (sound.length === 0 || faults.length > 0)
    throw new Error(`the unmutated ${schema.chip} does not pass: ${faults.join('\n')}`);

  const legal = new Observer(router, await legalStimulus(router, dice, cycles));
  const noise = new Observer(router, noisyStimulus(schema, legal.stretches, dice));
  const fails = (results: readonly VectorResult[]) => results.at(-1)?.status === 'failed';

  const findingOf = async (mutant: number): Promise<Finding> => {
    // The soak judges caught mutants too. The share of them that it shows says how much it may miss among the others.
    const shown = legal.firstDifference(mutant);
    if (router.oscillated) return { fate: 'oscillates', evidence: [] };
    const results = await runUntilFailure(schema, mutant, vectors);
    const evidence = [...(shown ? [`soak: ${shown}`] : []), ...notPassed(results).slice(-3)];
    if (fails(results)) return { fate: 'caught', evidence, soaked: shown !== undefined };
    if (results.at(-1)?.status === 'error') return { fate: 'error', evidence };
    const byCycle = isExact ? [] : await runUntilFailure(schema, mutant, vectors, 'cycle');
    if (fails(byCycle))
      return { fate: 'cycle', evidence: [...evidence, `by cycle: ${notPassed(byCycle).at(-1)}`] };
    // The sound router passes every vector, so one that ends inconclusive has seen other pins.
    if (evidence.length > 0) return { fate: 'survived', evidence };
    const noisy = noise.firstDifference(mutant);
    return noisy ? { fate: 'noise', evidence: [`noise: ${noisy}`] } : { fate: 'unseen', evidence };
  };
  const findings: Finding[] = [];
  for (let mutant = 1; mutant <= count; mutant++) findings.push(await findingOf(mutant));
  return { findings, vectors: sound.length, cycles: legal.cycles, resets: legal.stretches.length };
}
