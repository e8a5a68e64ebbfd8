import { dirname } from 'node:path';
import { namedAt } from '../../base/files.js';
import { pathFrom } from '../../base/text-file.js';
import { spelling } from '../../base/text.js';
import { validate, valueAt, type Path } from '../../base/validation.js';
import { YamlSource } from '../../base/yaml/source.js';
import { CHIPS, createNetwork, networkSchema } from '../../chips/registry.js';
import type { ChipOptions, NetworkConfig } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import { loadChip } from './chip-file.js';

/** A network as a file gives it, with its keys and keywords spelt as in the schema. Its options are not yet checked. */
export function networkConfig(given: unknown): NetworkConfig {
  const { options, ...config } = validate(networkSchema, given, 'network');
  return options ? { ...config, options } : config;
}

/** The config with a replacement for each option that names a file. */
export function mapFileOptions(
  config: NetworkConfig,
  replace: (name: string, key: string) => unknown,
): NetworkConfig {
  const keys = CHIPS.find(({ name }) => name === config.chip.toLowerCase())?.fileOptions ?? [];
  const replaced = Object.entries(config.options ?? {}).flatMap(([key, name]): [string, unknown][] =>
    typeof name === 'string' && keys.includes(spelling(key, keys)) ? [[key, replace(name, key)]] : [],
  );
  return replaced.length === 0
    ? config
    : { ...config, options: { ...config.options, ...Object.fromEntries(replaced) } };
}

/** Replaces options that name files by their content, so that a trace's header needs no other file. */
function withFiles(config: NetworkConfig, { file, files }: YamlSource): NetworkConfig {
  return mapFileOptions(config, (name, key) =>
    namedAt(['options', key], () => YamlSource.open(pathFrom(dirname(file), name), files).value),
  );
}

function withOptions(config: NetworkConfig, options: ChipOptions): NetworkConfig {
  const given = Object.keys(config.options ?? {});
  const entries = Object.entries(options).map(([key, value]): [string, unknown] => [
    spelling(key, given),
    value,
  ]);
  return { ...config, options: { ...config.options, ...Object.fromEntries(entries) } };
}

/** The network that stands at `path` of a file. */
export function readNetwork(source: YamlSource, path: Path, options: ChipOptions = {}): Network {
  const folder = dirname(source.file);
  return source.within(path, () => {
    const config = withOptions(networkConfig(valueAt(source.value, path)), options);
    return createNetwork(withFiles(config, source), (name) => loadChip(name, folder, source.files));
  });
}

/**
 * Reads a network file. `options` replace those of the file, key by key.
 *
 * @throws {@link InputError} with the file and line at fault.
 */
export function loadNetwork(file: string, options?: ChipOptions): Network {
  return readNetwork(YamlSource.open(file), [], options);
}
