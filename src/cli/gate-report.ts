/** What `grade --gates` and `diagnose` print. */
import { relative } from 'node:path';
import type { Diagnosis } from '../assurance/gates/diagnose.js';
import type { GateGrade } from '../assurance/gates/grade-gates.js';
import type { NetFault, NetPlace } from '../assurance/gates/report.js';
import { groupBy } from '../base/groups.js';
import { listed, plural, thousands } from '../base/text.js';
import { print, printVerdict } from './terminal.js';

/** Of the lines with missed faults, and of the suspects. `--json` has them all. */
const [MOST_LINES, MOST_SUSPECTS, MOST_NEAREST] = [40, 10, 20];

export function placeText({ file, line }: NetPlace): string {
  if (file === undefined) return '';
  return `${relative('.', file).startsWith('..') ? file : relative('.', file)}:${line}`;
}

const faultText = ({ net, value }: NetFault): string =>
  value === 'no-reset' ? `${net} is not reset` : `${net} stuck at ${value}`;

/** It is rounded down, so that 100% means all. */
export const percent = (part: number, whole: number): string =>
  `${(whole === 0 ? 100 : Math.floor((1000 * part) / whole) / 10).toFixed(1)}%`;

/** Columns as wide as their longest text. Those from `numbers` on are set flush right. */
function table(rows: readonly (readonly string[])[], numbers = Infinity): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    `  ${row.map((text, i) => text[i < numbers ? 'padEnd' : 'padStart'](width(i))).join('  ')}`.trimEnd(),
  );
}

export function printGateGrade(grade: GateGrade): void {
  const { router, compare, vectors, faults, allFaults, caught, missed, unshown, searchTicks, ticks } = grade;
  const population =
    faults < allFaults
      ? `${thousands(faults)} of its ${plural(allFaults, 'fault')}`
      : plural(faults, 'fault');
  const summary = `${router}, ${plural(vectors, 'vector')}, --compare ${compare}: ${percent(caught, faults)} of ${population} caught`;
  if (missed.length === 0) printVerdict('PASS', 'green', summary);
  else printVerdict('FAIL', 'red', summary);
  if (grade.searchError)
    print(`  with no search, every fault that may be testable counts as missed, since ${grade.searchError}`);
  else if (searchTicks > 0)
    print(
      `  that is ${percent(caught, caught + missed.length)} of those that the suite or a search shows; they have ${thousands(ticks)} and ${thousands(searchTicks)} ticks`,
    );
  const kinds = ['faults', 'caught', 'missed', 'untestable', 'unshown'] as const;
  const total = {
    ...grade,
    module: 'all',
    missed: missed.length,
    untestable: grade.untestable.length,
    unshown: unshown.length,
  };
  const rows = [...grade.modules, total].map((each) => [
    each.module,
    ...kinds.map((kind) => thousands(each[kind])),
    percent(each.caught, each.faults),
  ]);
  print(...table([['module', ...kinds, 'coverage'], ...rows], 1));
  const timing = unshown.filter(({ changesPins }) => changesPins).length;
  if (timing > 0)
    print(`  ${timing} of the unshown change the pins, in runs that pass at --compare ${compare}`);
  const lines = [...groupBy(missed, placeText)].sort(([, a], [, b]) => b.length - a.length);
  const examples = lines
    .slice(0, MOST_LINES)
    .map(([place, [first, ...more]]) => [
      'missed:',
      place,
      faultText(first) + (more.length > 0 ? `, and ${more.length} more` : ''),
    ]);
  print(...table(examples));
  if (lines.length > MOST_LINES)
    print(`  and in ${plural(lines.length - MOST_LINES, 'more line')}, which --json lists`);
}

export function printDiagnosis({
  router,
  vectors,
  differing,
  firstWrong,
  repeats,
  faults,
  furtherStimuli,
  suspects,
  nearest,
}: Diagnosis): void {
  if (!firstWrong)
    return printVerdict(
      'PASS',
      'green',
      `the board does what the Verilog of ${router} does, in ${plural(vectors, 'vector')}`,
    );
  print(
    `${router}: the board differs from the Verilog in ${differing} of ${plural(vectors, 'vector')}`,
    `first on ${listed(firstWrong.pins, 4)}, ${plural(firstWrong.tick, 'tick')} into ${firstWrong.file}`,
    ...(repeats ? [] : ['that did not happen again when the vectors were played a second time']),
  );
  if (suspects.length === 0)
    return print(
      `no single one of its ${plural(faults, 'fault')} explains that: the board may have several or another kind, a loose wire, or another design`,
      ...(nearest.length > 0
        ? [
            'the registers nearest to that output:',
            ...table(nearest.slice(0, MOST_NEAREST).map((state) => [state.net, placeText(state)])),
            ...(nearest.length > MOST_NEAREST
              ? [`  and ${nearest.length - MOST_NEAREST} more, which --json lists`]
              : []),
          ]
        : []),
    );
  const further =
    furtherStimuli > 0
      ? `, also in ${furtherStimuli} further ${furtherStimuli === 1 ? 'stimulus' : 'stimuli'}`
      : '';
  print(
    `${suspects.length} of ${plural(faults, 'fault')} ${suspects.length === 1 ? 'explains' : 'explain'} all that it did${further}:`,
  );
  const rows = suspects
    .slice(0, MOST_SUSPECTS)
    .flatMap((suspect, i) => [
      [`${i + 1}.`, faultText(suspect), placeText(suspect)],
      ...suspect.equivalents.slice(0, 3).map((same) => ['', `  or ${faultText(same)}`, placeText(same)]),
      ...(suspect.equivalents.length > 3
        ? [['', `  or ${plural(suspect.equivalents.length - 3, 'other equivalent fault')}`, '']]
        : []),
    ]);
  print(...table(rows));
  if (suspects.length > MOST_SUSPECTS)
    print(`  and ${suspects.length - MOST_SUSPECTS} more, which --json lists`);
  const pins = suspects.filter(({ isPin }) => isPin).map(({ net }) => net);
  if (pins.length > 0)
    print(`check the wiring of ${listed(pins, 4)} first: a bad wire looks the same as a stuck pin`);
}
