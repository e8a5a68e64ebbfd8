import { plural } from '../../base/text.js';
import { importWaveform, type ImportOptions } from '../../vectors/import/import.js';
import { namedChip } from '../chip-flags.js';
import type { WaveformFlags } from '../flags.js';
import { shellPath } from '../shell-path.js';
import { EXIT, note, print, printJson } from '../terminal.js';

interface ImportFlags extends WaveformFlags, Omit<ImportOptions, 'chip'> {
  readonly out: string;
  readonly json?: boolean;
}

export default function importCommand(file: string, flags: ImportFlags): number {
  const { out } = flags;
  const chip = namedChip(flags);
  const chipFile = chip?.chip.description === undefined ? undefined : flags.chip;
  const report = importWaveform(file, out, { ...flags, chip, chipFile });
  const { scope, cycles, checked, beforeReset, warnings } = report;
  for (const warning of warnings) note(`warning: ${warning}`);
  if (flags.json) printJson({ out, ...report });
  else {
    const from = scope ? ` of scope ${scope}` : '';
    const reset = beforeReset > 0 ? `; outputs are checked from cycle ${beforeReset}, after the reset` : '';
    print(`wrote ${out}: ${plural(cycles, 'cycle')}${from}, ${plural(checked, 'checked value')}${reset}`);
    print(`next: flitrig test ${shellPath(out)} --board ${chipFile === undefined ? 'PORT' : 'rtl'}`);
  }
  return EXIT.passed;
}
