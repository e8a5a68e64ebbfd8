import { plural } from '../../core/text.js';
import { gradeSuite, requireModel, type Grade, type GradeOptions } from '../../vectors/assurance/grade.js';
import { recordSuites } from '../../vectors/assurance/router-suites.js';
import { Runner } from '../../vectors/assurance/runner.js';
import { loadSuite } from '../suite-setup.js';
import { EXIT, print, printJson, printVerdict } from '../terminal.js';

function printGrade({ router, compare, vectors, faults, caught, missed, unobservable }: Grade): void {
  const counts = `${caught} of ${faults} faults caught, ${missed.length} missed, ${unobservable.length} unobservable`;
  const summary = `${router}, ${plural(vectors, 'vector')}, --compare ${compare}: ${counts}`;
  if (missed.length === 0) printVerdict('PASS', 'green', summary);
  else printVerdict('FAIL', 'red', summary);
  for (const { description, fault } of missed) print(`  missed: ${description.padEnd(48)}  --fault ${fault}`);
  for (const reason of new Set(unobservable.map((fault) => fault.reason))) {
    print(`  unobservable, since ${reason}:`);
    print(
      ...unobservable
        .filter((fault) => fault.reason === reason)
        .map(({ description }) => `    ${description}`),
    );
  }
}

export default async function grade(
  paths: string[],
  flags: GradeOptions & { json?: boolean },
): Promise<number> {
  const vectors = loadSuite(paths);
  for (const { network, file } of vectors) requireModel(network, file);
  const { suites } = await recordSuites(vectors, new Runner({ quietWindow: flags.quietWindow }));
  const routers: Grade[] = [];
  for (const suite of suites) {
    const result = await gradeSuite(suite, flags);
    routers.push(result);
    if (!flags.json) printGrade(result);
  }
  const exitCode = routers.some(({ missed }) => missed.length > 0) ? EXIT.routerWrong : EXIT.passed;
  if (flags.json) printJson({ exitCode, routers });
  return exitCode;
}
