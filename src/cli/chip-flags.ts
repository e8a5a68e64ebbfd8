import { InputError } from '../base/errors.js';
import { YamlSource } from '../base/yaml/source.js';
import { checkOptions } from '../chips/registry.js';
import type { RouterDesign } from '../core/chip.js';
import { resolveChip } from '../vectors/files/chip-file.js';
import type { NamedChip } from '../waveforms/subject.js';
import type { WaveformFlags } from './flags.js';

export interface ChipFlags {
  readonly chip: string;
  /** Each `KEY=VALUE`, with the value as a network file would have it. */
  readonly option?: readonly string[];
}

export function parseOption(text: string, flag = '--option'): [string, unknown] {
  const [, key, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!key) throw new InputError(`${flag} "${text}" must be KEY=VALUE`);
  try {
    return [key, new YamlSource(value, flag).value];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${flag} ${key}: "${value}" is not a YAML value: ${error.reason}`);
  }
}

/** The router that `--chip` and `--option` name. */
export function chipDesign({ chip: name, option = [] }: ChipFlags): RouterDesign {
  const chip = resolveChip(name);
  return chip.router(checkOptions(chip, Object.fromEntries(option.map((text) => parseOption(text)))));
}

export function namedChip({ chip, option }: WaveformFlags): NamedChip | undefined {
  if (chip !== undefined) return { chip: resolveChip(chip), design: chipDesign({ chip, option }) };
  if (option) throw new InputError('--option needs --chip');
  return undefined;
}

/** Throws if any of these flags was given, so that one which cannot apply is not silently ignored. */
export function refuseFlags(flags: object, names: readonly string[], reason: string): void {
  const given = names.find((name) => name in flags);
  if (given) throw new InputError(`--${given} ${reason}`);
}

export const VCD_FLAGS = ['chip', 'option', 'scope', 'clock', 'drive'];
