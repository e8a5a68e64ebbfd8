import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { z } from 'zod';
import { InputError, InputErrors, withFile } from '../../base/errors.js';
import { Files } from '../../base/files.js';
import { packageFile } from '../../base/package-files.js';
import { respell } from '../../base/spelling.js';
import { readText } from '../../base/text-file.js';
import { valueAt } from '../../base/validation.js';
import { YamlSource } from '../../base/yaml/source.js';
import { descriptionSchema, networkSchema } from '../../chips/registry.js';
import type { ChipOptions } from '../../core/chip.js';
import type { RunOptions } from '../../run/options.js';
import type { ListedVector, Vector } from '../vector.js';
import { vectorSchema } from './schema.js';
import { readVector } from './vector-file.js';

const ANY_FILE = z.strictObject(
  Object.fromEntries(
    [vectorSchema, networkSchema, descriptionSchema]
      .flatMap(({ shape }) => Object.keys(shape))
      .map((key) => [key, z.unknown()]),
  ),
);

function bundledFolder(): string {
  const folder = packageFile('firmware-vectors');
  const nearby = relative('', folder);
  return nearby.startsWith('..') ? folder : nearby || '.';
}

/**
 * The `boardOptions` for the vector in `file`. The bundled vectors are written for several routers with the same
 * pins, so they take a board that does not say its options to have the defaults. A user's are written for theirs.
 */
export function boardOptionsFor(file: string, { boards, boardOptions }: RunOptions): ChipOptions | undefined {
  if (boardOptions || !boards?.length) return boardOptions;
  try {
    return realpathSync(file).startsWith(realpathSync(bundledFolder()) + sep) ? {} : undefined;
  } catch {
    // The vector was parsed from text, or this is a bundle without the package's files.
    return undefined;
  }
}

/** Runs `read`, and may keep its failure from ending the search. */
type Attempt = (read: () => void) => void;

/** Visits the YAML files under a folder, in name order. Hidden folders and node_modules are left out. */
function eachYamlFile(
  folder: string,
  visit: (file: string) => void,
  attempt: Attempt,
  seen = new Set<string>(),
): void {
  const real = withFile(folder, () => realpathSync(folder));
  if (seen.has(real)) return;
  seen.add(real);
  const names = withFile(folder, () => readdirSync(folder)).filter(
    (name) => !name.startsWith('.') && name !== 'node_modules',
  );
  for (const name of names.sort()) {
    const path = join(folder, name);
    attempt(() => {
      if (withFile(path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory())
        eachYamlFile(path, visit, attempt, seen);
      else if (/\.ya?ml$/i.test(name)) visit(path);
      else if (/\.ya?ml\.txt$/i.test(name))
        process.emitWarning(`${path} is left out, since its name ends in .txt`);
    });
  }
}

/** flitrig's own vectors. They are known to be well-formed, and loading them all first would take seconds. */
export function listBundledVectors(): ListedVector[] {
  const listed: ListedVector[] = [];
  const list = (file: string): void => {
    const load = (): Vector => loadSuite([file])[0];
    const [nameLine] = /^name: .*/m.exec(readText(file)) ?? [];
    const name = nameLine ? String(valueAt(new YamlSource(nameLine, file).value, ['name'])) : load().name;
    listed.push({ name, file, load });
  };
  eachYamlFile(bundledFolder(), list, (read) => read());
  return listed;
}

/**
 * A network, chip or links file, as may stand in a folder beside the vectors that use it. Its keys are checked, so that
 * a vector with a misspelt key cannot pass for one and be left out.
 */
function isCompanion(source: YamlSource): boolean {
  const { value } = source;
  if (Array.isArray(value)) return value.length > 0 && value.every((link) => typeof link === 'string');
  const has = (key: string): boolean => valueAt(value, [key]) !== undefined;
  if (!(has('chip') || has('pins')) || has('steps') || has('network')) return false;
  source.within([], () => respell(ANY_FILE, value));
  return true;
}

/**
 * Loads the vectors of these files and folders; with none, the bundled suites. A bad file does not hide the next
 * one: each has its entry in `errors`.
 */
export function discoverVectors(paths: readonly string[]): { vectors: Vector[]; errors: InputError[] } {
  const files = new Files();
  const vectors: Vector[] = [];
  const errors: InputError[] = [];
  const attempt: Attempt = (read) => {
    try {
      read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Every vector that names a bad network gives the same error.
      if (!errors.some(({ message }) => message === error.message)) errors.push(error);
    }
  };
  const load = (file: string, named: boolean): void => {
    const source = YamlSource.open(file, files.fork());
    if (!isCompanion(source)) {
      const vector = readVector(source);
      vectors.push({ ...vector, origin: { vector, files: source.files } });
    } else if (named)
      throw new InputError('this is a network or a chip, not a vector: it has no steps', { file });
  };
  for (const path of paths.length > 0 ? paths : [bundledFolder()]) {
    attempt(() => {
      if (!withFile(path, () => statSync(path)).isDirectory()) return load(path, true);
      eachYamlFile(path, (file) => load(file, false), attempt);
    });
  }
  return { vectors, errors };
}

export function noVectorsIn(paths: readonly string[]): InputError {
  return new InputError(`no vectors found in ${paths.join(', ')}`);
}

/**
 * The vectors of these files and folders, or the bundled ones if `paths` is empty. Only vectors that were loaded this
 * way can be sent to another thread or machine.
 *
 * @throws {@link InputError} if there is no vector, or with a line for each bad file.
 */
export function loadSuite(paths: readonly string[]): Vector[] {
  const { vectors, errors } = discoverVectors(paths);
  if (errors.length > 0) throw errors.length === 1 ? errors[0] : new InputErrors(errors);
  if (vectors.length === 0) throw noVectorsIn(paths);
  return vectors;
}
