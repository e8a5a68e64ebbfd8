/** `flitrig test --update`. */
import { InputError } from '../core/errors.js';
import { plural } from '../core/text.js';
import { updateGoldens } from '../vectors/assurance/goldens.js';
import { Misfit, type Runner } from '../vectors/assurance/runner.js';
import { discoverVectors } from '../vectors/discovery.js';
import { failureLines } from '../vectors/report.js';
import { ChecksNothing } from '../vectors/vector-file.js';
import type { Vector } from '../vectors/vector.js';
import { note } from './terminal.js';

/** Records the goldens of the `wanted` vectors. What it cannot update is left for the test that follows to report. */
export async function updateSuite(
  paths: readonly string[],
  wanted: (vector: Pick<Vector, 'name' | 'file'>) => boolean,
  runner: Runner,
): Promise<void> {
  if (paths.length === 0) throw new InputError('--update needs the files or folders that it may rewrite');
  const { vectors, errors } = discoverVectors(paths);
  const blank = errors.flatMap((error) =>
    error instanceof ChecksNothing && error.place ? error.place.file : [],
  );
  if (blank.length < errors.length) return;
  for (const { file } of [...vectors, ...blank.map((path) => ({ name: '', file: path }))].filter(wanted)) {
    try {
      const { changed, failure } = await updateGoldens(file, runner, blank.includes(file));
      if (changed > 0) note(`${file}: recorded ${plural(changed, 'expectation')}`);
      if (failure)
        note(`${file}: not updated, since more than a recorded value fails: ${failureLines(failure)[0]}`);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
    }
  }
}
