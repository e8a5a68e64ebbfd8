import { createNetwork } from '../chips/registry.js';
import type { NetworkConfig } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { valueAt, type Path } from '../core/validation.js';
import { readText } from './text-file.js';
import { YamlSource } from './yaml-source.js';

/** The network that stands at `path` of a file. */
export function readNetwork(source: YamlSource, path: Path): Network {
  return source.within(path, () => createNetwork(valueAt(source.value, path) as NetworkConfig));
}

export function loadNetwork(file: string): Network {
  return readNetwork(new YamlSource(readText(file), file), []);
}
