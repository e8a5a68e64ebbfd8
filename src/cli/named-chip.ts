import { InputError } from '../base/errors.js';
import { resolveChip } from '../vectors/files/chip-file.js';
import type { NamedChip } from '../waveforms/subject.js';
import { chipDesign } from './chip-flags.js';
import type { WaveformFlags } from './waveform-flags.js';

export function namedChip({ chip, option }: WaveformFlags): NamedChip | undefined {
  if (chip !== undefined) return { chip: resolveChip(chip), design: chipDesign({ chip, option }) };
  if (option) throw new InputError('--option needs --chip');
  return undefined;
}

/** A flag that cannot apply must not seem to have been obeyed. */
export function refuseFlags(flags: object, names: readonly string[], reason: string): void {
  const given = names.find((name) => name in flags);
  if (given) throw new InputError(`--${given} ${reason}`);
}

export const VCD_FLAGS = ['chip', 'option', 'scope', 'clock', 'drive'];
