import { dirname } from 'node:path';
import { createNetwork } from '../chips/registry.js';
import type { ChipOptions, NetworkConfig } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { valueAt, type Path } from '../core/validation.js';
import { resolveChip } from './chip-file.js';
import { readText } from './text-file.js';
import { YamlSource } from './yaml-source.js';

/** The network that stands at `path` of a file. */
export function readNetwork(source: YamlSource, path: Path, options?: ChipOptions): Network {
  const given = valueAt(source.value, path) as NetworkConfig | null;
  const config = (options && given?.chip ? { ...given, options: { ...given.options, ...options } } : given) as NetworkConfig;
  return source.within(path, () => createNetwork(config, (name) => resolveChip(name, dirname(source.file))));
}

/** `options` replace those of the file, key by key. */
export function loadNetwork(file: string, options?: ChipOptions): Network {
  return readNetwork(new YamlSource(readText(file), file), [], options);
}
