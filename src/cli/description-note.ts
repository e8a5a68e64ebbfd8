/** What the commands say of a check of chip.yaml. */
import type { DescriptionCheck } from '../assurance/check-description.js';
import { formatPlace, InputError } from '../base/errors.js';
import type { Chip } from '../core/network.js';
import { Bench } from '../run/bench.js';
import { note } from './terminal.js';

export function suspectLines({ suspects }: DescriptionCheck): string[] {
  return suspects.map(
    (suspect, i) =>
      `${i === 0 ? '' : 'or '}${formatPlace(suspect)} ${i === 0 ? 'looks' : 'is'} wrong: ${suspect.reason}`,
  );
}

/** Checks a design's Verilog against its chip.yaml, and says what looks wrong. Gives nothing if it cannot be checked. */
export async function noteSuspects(chip: Chip): Promise<DescriptionCheck | undefined> {
  if (chip.file === undefined) return undefined;
  const { checkDescription } = await import('../assurance/check-description.js');
  try {
    const check = await checkDescription(chip, new Bench({}));
    if (check.suspects.length > 0)
      note(
        `with no board, the Verilog of ${chip.name} fails the simplest packets. Unless it is at fault itself,`,
      );
    suspectLines(check).forEach(note);
    return check;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
