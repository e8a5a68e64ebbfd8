/** Counts trials by what was true and what flitrig said. */
import type { Trial } from './trial.js';

const COLUMNS = [
  'runs',
  'wrong: caught',
  'wrong: inconclusive',
  'wrong: passed',
  'sound: passed',
  'sound: inconclusive',
  'sound: failed',
  'truth unknown',
  'no verdict',
] as const;
type Column = (typeof COLUMNS)[number];

function columnOf({ truth, verdict: { status } }: Trial): Column {
  if (status === 'skipped' || status === 'error') return 'no verdict';
  if (truth.board === 'unknown') return 'truth unknown';
  if (truth.board === 'sound') return `sound: ${status}`;
  return status === 'failed' ? 'wrong: caught' : `wrong: ${status}`;
}

/** Whether a failure that a wrong board caused is reported at another node, or at none. */
export function isMisplaced({ truth, verdict: { failure } }: Trial): boolean {
  return truth.board === 'wrong' && failure !== undefined && !truth.nodes.includes(failure.node!);
}

/** A false pass, a false failure, or a run that broke off. */
export function isMistake(trial: Trial): boolean {
  return trial.verdict.status === 'error' || ['wrong: passed', 'sound: failed'].includes(columnOf(trial));
}

export class Tally {
  /** The numbers of the runs for which `isMistake` holds. */
  readonly mistakes: number[] = [];
  inconclusive = 0;
  misplaced = 0;
  private readonly rows = new Map<string, Map<Column, number>>();

  add(trial: Trial): void {
    for (const name of [`${trial.chip} ${trial.level}`, 'total']) {
      const row = this.rows.get(name) ?? new Map<Column, number>();
      for (const column of ['runs', columnOf(trial)] as const) row.set(column, (row.get(column) ?? 0) + 1);
      this.rows.set(name, row);
    }
    if (isMistake(trial)) this.mistakes.push(trial.run);
    if (trial.verdict.status === 'inconclusive') this.inconclusive++;
    if (isMisplaced(trial)) this.misplaced++;
  }

  /** `row` is a chip and a level, such as "trc flit". */
  count(column: Column, row = 'total'): number {
    return this.rows.get(row)?.get(column) ?? 0;
  }

  table(): string {
    const line = (name: string, cells: (string | number)[]) =>
      `  ${name.padEnd(15)}${cells.map((cell) => String(cell).padStart(9)).join('')}`;
    const names = [...this.rows.keys()].filter((name) => name !== 'total').sort();
    return [
      line('', ['', 'wrong', 'wrong', 'wrong', 'sound', 'sound', 'sound', 'truth', 'no']),
      line('', [
        'runs',
        'caught',
        'inconcl.',
        'passed',
        'passed',
        'inconcl.',
        'failed',
        'unknown',
        'verdict',
      ]),
      ...[...names, 'total'].map((name) =>
        line(
          name,
          COLUMNS.map((column) => this.count(column, name)),
        ),
      ),
    ].join('\n');
  }
}
