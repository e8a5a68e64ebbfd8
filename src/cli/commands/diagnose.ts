import { diagnoseOn } from '../../assurance/gates/diagnose.js';
import { loadSuite } from '../../vectors/files/discovery.js';
import type { RunFlags } from '../flags.js';
import { printDiagnosis } from '../gate-report.js';
import { withStatusLine } from '../progress.js';
import { withBench } from '../suite-setup.js';
import { EXIT, print, printJson } from '../terminal.js';

export default function diagnose(paths: string[], flags: RunFlags): Promise<number> {
  const vectors = loadSuite(paths);
  return withBench(flags, async (bench) => {
    const diagnosis = await withStatusLine(String, (report) => diagnoseOn(bench, vectors, report));
    const { firstWrong, suspects, compare } = diagnosis;
    const mayBeSound = firstWrong !== undefined && suspects.length === 0 && compare !== 'cycle';
    const exitCode = !firstWrong ? EXIT.passed : mayBeSound ? EXIT.inconclusive : EXIT.routerWrong;
    if (flags.json) printJson({ exitCode, ...diagnosis });
    else printDiagnosis(diagnosis);
    if (mayBeSound && !flags.json)
      print(
        `a sound board with other timing differs too; flitrig test --compare ${compare} tells whether this one is wrong`,
      );
    return exitCode;
  });
}
