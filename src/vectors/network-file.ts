import { dirname, isAbsolute, join } from 'node:path';
import { CHIPS, createNetwork } from '../chips/registry.js';
import type { ChipOptions, NetworkConfig } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { valueAt, type Path } from '../core/validation.js';
import { resolveChip } from './chip-file.js';
import { readText } from './text-file.js';
import { YamlSource } from './yaml-source.js';

/** Replaces options that name files by their content, so that a trace's header needs no other file. */
function withFiles(config: NetworkConfig, beside: string): NetworkConfig {
  // It has not been checked yet.
  const { chip, options } = (config as Partial<NetworkConfig> | null) ?? {};
  const keys = CHIPS.find(({ name }) => name === String(chip).toLowerCase())?.fileOptions ?? [];
  const contents = keys.flatMap((key): [string, unknown][] => {
    const name = options?.[key];
    if (typeof name !== 'string') return [];
    const file = isAbsolute(name) ? name : join(dirname(beside), name);
    return [[key, new YamlSource(readText(file), file).value]];
  });
  return contents.length === 0
    ? config
    : { ...config, options: { ...options, ...Object.fromEntries(contents) } };
}

/** The network that stands at `path` of a file. */
export function readNetwork(source: YamlSource, path: Path, options?: ChipOptions): Network {
  const given = valueAt(source.value, path) as NetworkConfig | null;
  const config = (
    options && given?.chip ? { ...given, options: { ...given.options, ...options } } : given
  ) as NetworkConfig;
  return source.within(path, () =>
    createNetwork(withFiles(config, source.file), (name) => resolveChip(name, dirname(source.file))),
  );
}

/** `options` replace those of the file, key by key. */
export function loadNetwork(file: string, options?: ChipOptions): Network {
  return readNetwork(new YamlSource(readText(file), file), [], options);
}
