/** Keeps the texts that vectors were read from, so that a worker can read the very same vectors. */
import { InputError } from '../../base/errors.js';
import { collectingFiles, fromFiles, type FileTexts } from '../../base/text-file.js';
import { NotPortable } from '../../farm/executor.js';
import type { Vector } from '../vector.js';
import { discoverVectors } from './discovery.js';
import { loadVector } from './vector-file.js';

/** Roughly what it costs to find a vector's files and to read it again elsewhere. */
export const RELOAD_MILLISECONDS = 100;

interface Origin {
  readonly vector: Vector;
  /** Those of the whole suite. */
  readonly texts: FileTexts;
  own?: FileTexts;
}

/** By steps, which a renamed copy of a vector shares and an altered one does not. */
const origins = new WeakMap<Vector['steps'], Origin>();

/** As `discoverVectors`, and the vectors can be sent to workers. */
export function discoverSuite(paths: readonly string[]): ReturnType<typeof discoverVectors> {
  const { result, texts } = collectingFiles(() => discoverVectors(paths));
  for (const vector of result.vectors) origins.set(vector.steps, { vector, texts });
  return result;
}

export function noVectorsIn(paths: readonly string[]): InputError {
  return new InputError(`no vectors found in ${paths.join(', ')}`);
}

/** The vectors of these files and folders, fit for workers. Throws if there are none, or with a line for each bad file. */
export function loadSuite(paths: readonly string[]): Vector[] {
  const { vectors, errors } = discoverSuite(paths);
  const [first, ...others] = errors;
  if (others.length > 0)
    throw new InputError([first.reason, ...others.map(({ message }) => message)].join('\n'), first.place);
  if (errors.length > 0) throw first;
  if (vectors.length === 0) throw noVectorsIn(paths);
  return vectors;
}

export function modelInCode(file: string): NotPortable {
  return new NotPortable('its chip is a model in code, and jobs carry only data; run it without --queue', {
    file,
  });
}

/** The files that a vector was read from, as they were then. Throws `NotPortable`. */
export function filesOf({ steps, network, underTest, file }: Vector): FileTexts {
  const origin = origins.get(steps);
  if (
    origin?.vector.network !== network ||
    origin.vector.underTest !== underTest ||
    origin.vector.file !== file
  )
    throw new NotPortable('only a vector as `loadSuite` gives it can be sent to a worker', { file });
  try {
    return (origin.own ??= collectingFiles(() => fromFiles(origin.texts, () => loadVector(file))).texts);
  } catch (error) {
    // These texts have been read once, so nothing else can be refused.
    throw error instanceof InputError ? modelInCode(file) : error;
  }
}
