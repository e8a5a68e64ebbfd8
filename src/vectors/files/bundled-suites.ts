import { readText } from '../../base/text-file.js';
import { valueAt } from '../../base/validation.js';
import { YamlSource } from '../../base/yaml/source.js';
import type { Vector } from '../vector.js';
import { bundledFiles } from './discovery.js';
import { loadSuite } from './suite-files.js';

function onDemand(file: string): Vector[] {
  const nameLine = /^name: .*/m.exec(readText(file));
  if (!nameLine) return loadSuite([file]);
  let vector: Vector | undefined;
  const loaded = (): Vector => (vector ??= loadSuite([file])[0]);
  return [
    {
      name: String(valueAt(new YamlSource(nameLine[0], file).value, ['name'])),
      file,
      get network() {
        return loaded().network;
      },
      get underTest() {
        return loaded().underTest;
      },
      get steps() {
        return loaded().steps;
      },
    },
  ];
}

/**
 * flitrig's own vectors, each of which is loaded when more than its name or file is asked for. They are known to be
 * well-formed, and loading them all first would keep the user waiting for seconds.
 */
export function bundledSuites(): Vector[] {
  return bundledFiles().flatMap(onDemand);
}
