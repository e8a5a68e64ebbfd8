import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { InputError, withFile } from '../core/errors.js';
import { packageFile } from '../core/package-files.js';
import { valueAt } from '../core/validation.js';
import { readText } from './text-file.js';
import { readVector } from './vector-file.js';
import type { Vector } from './vector.js';
import { YamlSource } from './yaml-source.js';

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
    return /\.ya?ml$/i.test(name) ? [path] : [];
  });
}

/** A network or chip file, as may stand in a folder beside the vectors that use it. */
function isCompanion({ value }: YamlSource): boolean {
  const has = (key: string): boolean => valueAt(value, [key]) !== undefined;
  return (has('chip') || has('pins')) && !has('steps') && !has('network');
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
