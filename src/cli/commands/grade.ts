import { gradeSuite, type Grade } from '../../assurance/grade-suite.js';
import type { GradeOptions } from '../../assurance/grade.js';
import { groupBy } from '../../base/groups.js';
import { plural } from '../../base/text.js';
import { describeShard } from '../../farm/shard.js';
import { loadSuite } from '../../vectors/files/discovery.js';
import type { FarmFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { farmOptions } from '../run-options.js';
import { EXIT, note, print, printJson, printVerdict } from '../terminal.js';

interface GradeFlags extends GradeOptions, FarmFlags {
  readonly json?: boolean;
}

function printGrade({ router, compare, vectors, faults, caught, missed, unobservable }: Grade): void {
  const counts = `${caught} of ${faults} faults caught, ${missed.length} missed, ${unobservable.length} unobservable`;
  const summary = `${router}, ${plural(vectors, 'vector')}, --compare ${compare}: ${counts}`;
  if (missed.length === 0) printVerdict('PASS', 'green', summary);
  else printVerdict('FAIL', 'red', summary);
  for (const { description, fault } of missed) print(`  missed: ${description.padEnd(48)}  --fault ${fault}`);
  for (const [reason, group] of groupBy(unobservable, (fault) => fault.reason))
    print(`  unobservable, since ${reason}:`, ...group.map(({ description }) => `    ${description}`));
}

export default async function grade(paths: string[], flags: GradeFlags): Promise<number> {
  const { compare, quietWindow, shard, json } = flags;
  const interrupt = new Interrupt();
  const routers: Grade[] = [];
  await gradeSuite(loadSuite(paths), { compare, quietWindow, ...farmOptions(flags) })
    .pipe(interrupt.ends())
    .forEach((result) => {
      routers.push(result);
      if (!json) printGrade(result);
    });
  const missedAny = routers.some(({ missed }) => missed.length > 0);
  const exitCode = interrupt.exitCode ?? (missedAny ? EXIT.routerWrong : EXIT.passed);
  if (json) printJson({ exitCode, shard, routers });
  else if (shard) print(`${describeShard(shard)}: only this share of each router's faults was tried`);
  if (interrupt.exitCode) note('interrupted, so not every router was graded');
  return exitCode;
}
