import { checkDescription } from '../../assurance/check-description.js';
import { failureLines } from '../../base/failure-text.js';
import { plural } from '../../base/text.js';
import { resolveChip } from '../../vectors/files/chip-file.js';
import { suspectLines } from '../description-note.js';
import type { RunFlags } from '../flags.js';
import { withBench } from '../suite-setup.js';
import { EXIT, print, printFailure, printJson, printVerdict } from '../terminal.js';

export default function check(file: string, flags: RunFlags): Promise<number> {
  const chip = resolveChip(file);
  return withBench(flags, async (bench) => {
    const result = await checkDescription(chip, bench);
    const { runs, failure, suspects } = result;
    const exitCode = !failure ? EXIT.passed : suspects.length > 0 ? EXIT.badInput : EXIT.routerWrong;
    if (flags.json) printJson({ exitCode, ...result });
    else if (!failure)
      printVerdict('PASS', 'green', `${chip.name} does as ${file} says, in ${plural(runs, 'run')}`);
    else if (suspects.length === 0) printFailure(failure);
    else
      print(
        ...suspectLines(result),
        'or the design is. It did this:',
        ...failureLines(failure).map((line) => `  ${line}`),
      );
    return exitCode;
  });
}
