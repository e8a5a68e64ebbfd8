import { finalize, Subject, type Observable } from 'rxjs';
import { gradeGates, type GateGrade } from '../../assurance/gates/grade-gates.js';
import { gradeSuite, type Grade } from '../../assurance/grade-suite.js';
import type { GradeOptions } from '../../assurance/grade.js';
import type { Skipped } from '../../assurance/router-suites.js';
import { InputError } from '../../base/errors.js';
import { groupBy } from '../../base/groups.js';
import { plural } from '../../base/text.js';
import { describeShard } from '../../farm/shard.js';
import { loadSuite } from '../../vectors/files/discovery.js';
import type { FarmFlags } from '../flags.js';
import { printGateGrade } from '../gate-report.js';
import { Interrupt } from '../interrupt.js';
import { statusLine } from '../progress.js';
import { farmOptions } from '../run-options.js';
import { EXIT, note, print, printJson, printVerdict } from '../terminal.js';

interface GradeFlags extends GradeOptions, FarmFlags {
  readonly json?: boolean;
  readonly gates?: boolean;
  readonly sample?: number;
  readonly search?: number;
  readonly seed?: number;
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
  const { compare, quietWindow, shard, json, gates, sample, search, seed } = flags;
  if (!gates && (sample ?? search ?? seed) !== undefined)
    throw new InputError('--sample, --search and --seed need --gates');
  const interrupt = new Interrupt();
  const routers: (Grade | GateGrade)[] = [];
  const skipped: Skipped[] = [];
  const [vectors, options] = [loadSuite(paths), { compare, quietWindow, ...farmOptions(flags) }];
  const progress = new Subject<string>();
  const gateOptions = {
    ...options,
    sample,
    search,
    seed,
    onProgress: (text: string) => progress.next(text),
    onSkipped: (each: Skipped) => skipped.push(each),
  };
  const grades: Observable<Grade | GateGrade> = gates
    ? gradeGates(vectors, gateOptions)
    : gradeSuite(vectors, options);
  let line = progress.pipe(statusLine(String)).subscribe();
  await grades
    .pipe(
      interrupt.ends(),
      finalize(() => line.unsubscribe()),
    )
    .forEach((result) => {
      line.unsubscribe();
      routers.push(result);
      if (!json && 'modules' in result) printGateGrade(result);
      else if (!json && 'unobservable' in result) printGrade(result);
      line = progress.pipe(statusLine(String)).subscribe();
    });
  if (skipped.length > 0 && !json)
    printVerdict(
      'SKIP',
      'yellow',
      `${plural(skipped.length, 'vector')} for routers without Verilog, such as ${skipped[0].file}`,
    );
  const missedAny = routers.some(({ missed }) => missed.length > 0);
  const exitCode = interrupt.exitCode ?? (missedAny ? EXIT.routerWrong : EXIT.passed);
  if (json) printJson({ exitCode, shard, routers, skipped: gates && skipped });
  else if (shard) print(`${describeShard(shard)}: only this share of each router's faults was tried`);
  if (interrupt.exitCode) note('interrupted, so not every router was graded');
  return exitCode;
}
