/** A chip's bundled suite on one mutant, judged as `flitrig test` judges it. */
import { packageFile } from '../../src/base/package-files.js';
import type { CompareLevel, RouterDesign } from '../../src/core/chip.js';
import { Bench } from '../../src/run/bench.js';
import { loadSuite } from '../../src/vectors/files/discovery.js';
import type { VectorResult } from '../../src/vectors/suite.js';
import { outcomeOf, testVector } from '../../src/vectors/vector-test.js';
import type { Vector } from '../../src/vectors/vector.js';
import { select } from './schema.js';

/** Its RTL board holds one design whatever a vector asks for, so the vectors for other options are skipped. */
export class FixedBench extends Bench {
  constructor(
    private readonly design: RouterDesign,
    powerUp?: number,
  ) {
    super({ boards: [{ port: 'rtl' }], simulator: 'verilator', timeoutSeconds: 60, powerUp }, true);
  }

  override board(index: number) {
    return super.board(index, this.design);
  }
}

export const suiteOf = (chip: string) => loadSuite([packageFile(`firmware-vectors/${chip}`)]);

/**
 * The results of the vectors that were not skipped, up to the first that fails or ends in an error. They run in their
 * order on one new board, since a bug in a reset may show only in what an earlier vector has left behind.
 */
export function runUntilFailure(
  schema: RouterDesign,
  mutant: number,
  vectors: readonly Vector[],
  compare?: CompareLevel,
) {
  select(mutant);
  return new FixedBench(schema).use(async (bench) => {
    const results: VectorResult[] = [];
    for (const vector of vectors) {
      // A broken router may crash the harness, which is a finding and must not end the other mutants' trials.
      const outcome = await testVector(bench, vector, { ...bench.options, compare }).catch((error: Error) =>
        outcomeOf({ status: 'error', reason: error.stack }),
      );
      if (outcome.status !== 'skipped') results.push({ name: vector.name, file: vector.file, ...outcome });
      if (outcome.status === 'failed' || outcome.status === 'error') break;
    }
    return results;
  });
}
