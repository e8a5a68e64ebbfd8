import { coverageOf } from '../../assurance/router-suites.js';
import { InputError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import { loadSuite } from '../../vectors/files/discovery.js';
import type { RunFlags } from '../flags.js';
import { printCoverage, withBench } from '../suite-setup.js';
import { EXIT, note, print, printJson } from '../terminal.js';

export default function coverage(paths: string[], flags: RunFlags): Promise<number> {
  const vectors = loadSuite(paths);
  return withBench(flags, async (bench) => {
    const { routers, skipped } = await coverageOf(vectors, bench);
    if (routers.length === 0) throw new InputError(`no vector was run: ${skipped[0].reason}`);
    if (flags.json) printJson({ exitCode: EXIT.passed, routers, skipped });
    else {
      for (const report of routers) {
        print(`${report.router}: ${plural(report.vectors, 'vector')}`);
        printCoverage(report);
      }
      if (skipped.length > 0) note(`${plural(skipped.length, 'vector')} did not fit the board`);
    }
    return EXIT.passed;
  });
}
