/** Vectors for a test runner, where anything but a pass must throw. */
import { lastValueFrom } from 'rxjs';
import { InputError, LinkError, RouterFailure } from '../core/errors.js';
import { discoverVectors } from './discovery.js';
import { failureLines, failurePlace } from './report.js';
import { runSuite, whyNotPassed, type SuiteOptions, type VectorResult } from './suite.js';
import type { Vector } from './vector.js';

/** The vectors of these files and folders; with none, the bundled suites. Throws if one is bad, or there is none. */
export function loadVectors(...paths: string[]): Vector[] {
  const { vectors, errors } = discoverVectors(paths);
  if (errors.length > 0) throw errors[0];
  if (vectors.length === 0) throw new InputError(`no vectors found in ${paths.join(', ')}`);
  return vectors;
}

/** Resolves only if the vector passed and exercised every board. One that `runSuite` would skip is an `InputError`. */
export async function checkVector(vector: Vector, options: SuiteOptions = {}): Promise<VectorResult> {
  const result = await lastValueFrom(runSuite([vector], options));
  const { status, file, failure, reason } = result;
  if (failure) {
    const message = [failurePlace(file, failure), ...failureLines(failure)].join('\n');
    throw Object.assign(new RouterFailure(failure), { message });
  }
  if (status === 'error') throw new LinkError(reason);
  const shortfall = reason ?? whyNotPassed([result], options);
  if (shortfall !== undefined) throw new InputError(shortfall, { file });
  return result;
}
