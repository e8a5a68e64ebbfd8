import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { identityOf } from '../base/output-file.js';

const OUTPUT_FLAGS = ['out', 'trace', 'junit', 'csv', 'svg', 'channels'];
const INPUT_FLAGS = ['packets', 'chip'];
/** The commands whose `--out` is a vector. */
const WRITE_VECTORS = ['import', 'shrink'];

/**
 * Refuses, before a command starts, an output that would replace one of its inputs, another of its outputs, or a
 * YAML file. The last is what `--junit vectors/*.yaml` does when the report's name is forgotten.
 */
export function guardOutputs(command: Command): void {
  const flags = command.opts<Record<string, unknown>>();
  const given = (names: readonly string[]): { name: string; path: string }[] =>
    names.flatMap((name) => (typeof flags[name] === 'string' ? { name, path: flags[name] } : []));
  const outputs = given(OUTPUT_FLAGS);
  const inputs = [...command.args, ...given(INPUT_FLAGS).map(({ path }) => path)];
  for (const output of outputs) {
    const { name, path } = output;
    const identity = identityOf(path);
    const twin = outputs.find(
      (other) =>
        other !== output &&
        (identity
          ? identityOf(other.path) === identity
          : resolve(other.path) === resolve(path) && !path.startsWith('/dev/')),
    );
    if (twin) throw new InputError(`--${name} and --${twin.name} name one file`, { file: path });
    if (!identity) continue;
    const input = inputs.find((candidate) => identityOf(candidate) === identity);
    if (input !== undefined) throw new InputError(`--${name} would replace ${input}; choose another file`);
    if (/\.ya?ml$/i.test(path) && !WRITE_VECTORS.includes(command.name()))
      throw new InputError(`--${name} would replace the YAML file ${path}; choose another file`);
  }
}
