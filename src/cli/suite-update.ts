/** `flitrig test --update`. */
import { updateGoldens } from '../assurance/goldens.js';
import { InputError } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import { plural } from '../base/text.js';
import type { Bench } from '../run/bench.js';
import { MisfitError } from '../run/placement.js';
import { discoverVectors } from '../vectors/files/discovery.js';
import { ChecksNothing } from '../vectors/files/vector-file.js';
import type { Vector } from '../vectors/vector.js';
import { note } from './terminal.js';

/** Records the goldens of the `wanted` vectors. What it cannot update is left for the test that follows to report. */
export async function updateSuite(
  paths: readonly string[],
  wanted: (vector: Pick<Vector, 'name' | 'file'>) => boolean,
  bench: Bench,
): Promise<void> {
  if (paths.length === 0) throw new InputError('--update needs the files or folders that it may rewrite');
  const { vectors, errors } = discoverVectors(paths);
  const blank = errors.flatMap((error) =>
    error instanceof ChecksNothing && error.place ? error.place.file : [],
  );
  if (blank.length < errors.length) return;
  for (const { file } of [...vectors, ...blank.map((path) => ({ name: '', file: path }))].filter(wanted)) {
    try {
      const { changed, failure } = await updateGoldens(file, bench, blank.includes(file));
      if (changed > 0) note(`${file}: recorded ${plural(changed, 'expectation')}`);
      if (failure)
        note(`${file}: not updated, since more than a recorded value fails: ${failureLines(failure)[0]}`);
    } catch (error) {
      if (!(error instanceof MisfitError)) throw error;
    }
  }
}
