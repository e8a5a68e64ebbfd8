import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { z } from 'zod';
import { descriptionSchema, networkSchema } from '../chips/registry.js';
import { InputError, withFile } from '../core/errors.js';
import { packageFile } from '../core/package-files.js';
import { respell } from '../core/spelling.js';
import { valueAt } from '../core/validation.js';
import { vectorSchema } from './schema.js';
import { readText } from './text-file.js';
import { readVector } from './vector-file.js';
import type { Vector } from './vector.js';
import { YamlSource } from './yaml/source.js';

const ANY_FILE = z.strictObject(
  Object.fromEntries(
    [vectorSchema, networkSchema, descriptionSchema]
      .flatMap(({ shape }) => Object.keys(shape))
      .map((key) => [key, z.unknown()]),
  ),
);

function bundledSuites(): string {
  const folder = packageFile('firmware-vectors');
  const nearby = relative('', folder);
  return nearby.startsWith('..') ? folder : nearby || '.';
}

/** The YAML files under a folder, in name order. Hidden folders and node_modules are left out. */
function yamlFiles(folder: string, visited: Set<string>): string[] {
  const real = withFile(folder, () => realpathSync(folder));
  if (visited.has(real)) return [];
  visited.add(real);
  const names = withFile(folder, () => readdirSync(folder)).filter(
    (name) => !name.startsWith('.') && name !== 'node_modules',
  );
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    if (withFile(path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory())
      return yamlFiles(path, visited);
    if (/\.ya?ml\.txt$/i.test(name)) process.emitWarning(`${path} is left out, since its name ends in .txt`);
    return /\.ya?ml$/i.test(name) ? [path] : [];
  });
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
  const vectors: Vector[] = [];
  const errors: InputError[] = [];
  const attempt = (read: () => void): void => {
    try {
      read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  };
  const load = (file: string, named: boolean): void => {
    const source = new YamlSource(readText(file), file);
    if (!isCompanion(source)) vectors.push(readVector(source));
    else if (named)
      throw new InputError('this is a network or a chip, not a vector: it has no steps', {
        file,
      });
  };
  for (const path of paths.length > 0 ? paths : [bundledSuites()]) {
    attempt(() => {
      if (!withFile(path, () => statSync(path)).isDirectory()) return load(path, true);
      for (const file of yamlFiles(path, new Set())) attempt(() => load(file, false));
    });
  }
  return { vectors, errors };
}
