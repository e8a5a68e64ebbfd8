/** Vector files as flitrig writes them: one step per line, but for tables. */
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { stringify } from 'yaml';
import { respell } from '../base/spelling.js';
import { pathFrom } from '../base/text-file.js';
import { hex } from '../base/text.js';
import { valueAt } from '../base/validation.js';
import { YamlSource } from '../base/yaml/source.js';
import type { NetworkConfig } from '../core/chip.js';
import type { Chip } from '../core/network.js';
import { mapFileOptions, networkConfig } from '../vectors/files/network-file.js';
import { stepSchema } from '../vectors/files/schema.js';
import { readNamedFile } from '../vectors/files/step-reader.js';
import type { Vector } from '../vectors/vector.js';

/** A step as a file has it, such as `{run: 'idle'}`. */
export type StepSpec = Readonly<Record<string, unknown>>;

export interface Draft {
  readonly name: string;
  readonly description?: string;
  readonly network: NetworkConfig;
  readonly underTest: string;
  readonly steps: readonly StepSpec[];
}

/** The keys whose numbers are wire values, and so are written in hex. */
const HEX_KEYS = ['data', 'flits', 'received', 'words', 'address', 'value', 'mask'];

/** Hex digits as a file holds them. An editor would round a bare number past 2^53, and find it off the schema. */
export function hexText(value: number | bigint, bits?: number): string {
  return value > Number.MAX_SAFE_INTEGER ? `"${hex(value, bits)}"` : hex(value, bits);
}

/** A value in YAML's flow style. With `inHex`, numbers and strings of digits are written in hex. */
export function flow(value: unknown, inHex = false): string {
  if (Array.isArray(value)) return `[${value.map((item) => flow(item, inHex)).join(', ')}]`;
  if (typeof value === 'number' || typeof value === 'bigint') return inHex ? hexText(value) : String(value);
  if (typeof value === 'string') {
    if (inHex && /^(\d+|0x[\da-f]+)$/i.test(value)) return hexText(BigInt(value));
    const bare = /^[a-z][\w+-]*$/.test(value) && !['true', 'false', 'null'].includes(value);
    return bare ? value : JSON.stringify(value);
  }
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{ ${entries.map(([key, item]) => `${flow(key)}: ${flow(item, HEX_KEYS.includes(key) && (key !== 'words' || Array.isArray(item)))}`).join(', ')} }`;
}

export function stepText(step: StepSpec): string {
  const [[key, body]] = Object.entries(step);
  return `${key}: ${flow(body)}`;
}

/** A node as files name it: a list, unless its name has a part such as `/x`. */
export function nodeSpec(name: string): number[] | string {
  return /^[\d,]+$/.test(name) ? name.split(',').map(Number) : name;
}

/** A table's rows stand on lines of their own. */
function stepLines(step: StepSpec): string[] {
  if (!('table' in step)) return [`  - ${stepText(step)}`];
  const lines = Object.entries(step.table as StepSpec).flatMap(([key, value]) =>
    key === 'rows'
      ? stringify({ rows: value }, { lineWidth: 0 }).trimEnd().split('\n')
      : `${flow(key)}: ${flow(value)}`,
  );
  return ['  - table:', ...lines.map((line) => `      ${line}`)];
}

export function vectorText({ name, description, network, underTest, steps }: Draft): string {
  return [
    stringify({ name, description }, { lineWidth: 110 }).trimEnd(),
    `network: ${flow(network)}`,
    `under-test: ${flow(nodeSpec(underTest))}`,
    'steps:',
    ...steps.flatMap(stepLines),
    '',
  ].join('\n');
}

/** A path that started at one folder, as it is written from another. */
export function movePath(path: string, from: string, to: string): string {
  return isAbsolute(path) ? path : relative(resolve(to), pathFrom(from, path)).split(sep).join('/');
}

/** A network as a file in folder `from` gives it, for a file in folder `to`. */
export function moveNetwork(given: unknown, from: string, to: string): NetworkConfig {
  const config = mapFileOptions(networkConfig(given), (name) => movePath(name, from, to));
  const move = (chip: string): string => (chip.includes('.') ? movePath(chip, from, to) : chip);
  const nodes = config.nodes?.map((entry) => ({ ...entry, chip: move(entry.chip) }));
  return { ...config, chip: move(config.chip), nodes };
}

/** The steps of a vector that has been read without complaint, with their keywords spelt as flitrig writes them. */
export function stepsOf(document: unknown, { sendExtras }: Chip): StepSpec[] {
  const schema = stepSchema(sendExtras);
  return (valueAt(document, ['steps']) as unknown[]).map((step) => respell(schema, step) as StepSpec);
}

/** The network of a vector's text, for a file in folder `to`. */
export function networkIn(source: YamlSource, to: string): NetworkConfig {
  const given = valueAt(source.value, ['network']);
  if (typeof given !== 'string') return moveNetwork(given, dirname(source.file), to);
  const { file, text } = readNamedFile(source, ['network'], given);
  return moveNetwork(new YamlSource(text, file).value, dirname(file), to);
}

/** The same for a vector that has been loaded. */
export function configOf({ origin, file, network }: Vector, to: string): NetworkConfig {
  if (origin) return networkIn(YamlSource.open(file, origin.files), to);
  return {
    ...network.config,
    chip: network.chip.file === undefined ? network.config.chip : movePath(network.chip.file, '.', to),
  };
}
