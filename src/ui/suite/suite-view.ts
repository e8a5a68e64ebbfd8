import { Subject } from 'rxjs';
import { InputError } from '../../base/errors.js';
import { failureLines, failurePlace, inconclusiveLines, unjudgedLines } from '../../base/failure-text.js';
import type { CompareLevel } from '../../core/chip.js';
import { TraceReader } from '../../trace/reader.js';
import type { VectorResult } from '../../vectors/suite.js';
import { Comparison } from '../diff/comparison.js';
import { findDivergence } from '../diff/divergence.js';
import { bar, scrollTo, wrap, type Line, type Style } from '../terminal/line.js';
import { opposites, type Binding, type Page, type Size, type View } from '../terminal/view.js';

const VERDICTS: Readonly<Record<VectorResult['status'], [string, Style]>> = {
  passed: ['PASS', 'good'],
  failed: ['FAIL', 'bad'],
  inconclusive: ['INC?', 'medium'],
  skipped: ['SKIP', 'medium'],
  error: ['LINK', 'bad'],
};

/** A suite's progress. It closes at the end unless there are failures to open. */
export class SuiteView implements View {
  readonly changes = new Subject<void>();
  readonly legend: Line[] = [["A failure on a board opens as the model's trace beside the board's."]];
  readonly bindings: readonly Binding[] = [
    {
      keys: ['enter', 'l', 'right'],
      help: "compare the failure's traces",
      hint: 'compare',
      run: () => this.open(),
    },
    ...opposites(
      'the next failure, or the previous',
      ['n'],
      ['N'],
      (by) => this.seekFailure(by),
      'next failure',
    ),
    { keys: ['down', 'j'], help: 'select a vector', hint: 'down', run: () => this.select(this.selected + 1) },
    { keys: ['up', 'k'], help: 'select a vector', hint: 'up', run: () => this.select(this.selected - 1) },
  ];

  private readonly results: VectorResult[] = [];
  /** Until the user picks a row or one fails, the selection follows the run. */
  private chosen: number | undefined;
  private status = '';
  private done = false;

  constructor(
    private readonly names: readonly string[],
    private readonly compare?: CompareLevel,
  ) {}

  add(result: VectorResult): void {
    if (result.status === 'failed') this.chosen ??= this.results.length;
    this.results.push(result);
    this.say('');
  }

  /** What the run is waiting for. */
  say(status: string): void {
    this.status = status;
    this.changes.next();
  }

  finish(): void {
    this.done = true;
    if (this.results.some(({ traces }) => traces)) this.say('');
    else this.changes.complete();
  }

  page({ width, height }: Size): Page {
    const { names, results, selected } = this;
    const count = (status: VectorResult['status']): number =>
      results.filter((result) => result.status === status).length;
    const title: Line = [
      ['flitrig test', 'bold'],
      [
        `  ${bar(results.length / names.length, Math.max(4, Math.min(40, width - 62)))}`,
        count('failed') > 0 ? 'bad' : count('inconclusive') > 0 ? 'medium' : 'good',
      ],
      ` ${results.length}/${names.length}  ${count('passed')} passed, ${count('failed')} failed, ${count('skipped')} skipped${count('inconclusive') > 0 ? `, ${count('inconclusive')} inconclusive` : ''}${this.done ? ', done' : ''}`,
    ];
    const detail = this.detail()
      .flatMap((line) => wrap(line, width))
      .slice(0, height >> 1);
    const listHeight = height - (detail.length > 0 ? detail.length + 1 : 0);
    const top = scrollTo(selected, names.length, listHeight);
    const lines = names.slice(top, top + listHeight).map((name, i): Line => {
      const result = results.at(top + i);
      const verdict: [string, Style] = result
        ? VERDICTS[result.status]
        : top + i === results.length && !this.done
          ? ['RUN ', 'accent']
          : ['    ', 'dim'];
      return [
        top + i === selected ? '►' : ' ',
        verdict,
        ' ',
        [name, top + i === selected ? 'selected' : result ? undefined : 'dim'],
        [result?.status === 'passed' && result.unjudged ? '  (some checks not judged)' : '', 'medium'],
      ];
    });
    const result = results.at(selected);
    const detailPane = {
      title: [
        [result ? failurePlace(result.file, result.failure ?? result.observed) : 'waiting', 'bold'],
      ] as Line,
      height: height - listHeight,
      lines: detail.map((line) => [line]),
    };
    return { title, columns: [{ width, panes: [{ height: listHeight, lines }, detailPane] }], footer: [] };
  }

  private get selected(): number {
    return this.chosen ?? Math.min(this.results.length, this.names.length - 1);
  }

  private detail(): string[] {
    const result = this.results.at(this.selected);
    if (result?.failure) return failureLines(result.failure);
    if (result?.status === 'inconclusive') return inconclusiveLines(result);
    if (result?.unjudged) return unjudgedLines(result.unjudged);
    return [result ? (result.reason ?? '') : this.status].filter(Boolean);
  }

  private select(index: number): void {
    this.chosen = Math.max(0, Math.min(this.names.length - 1, index));
  }

  private seekFailure(direction: 1 | -1): void {
    const failures = this.results.flatMap(({ status }, index) =>
      status === 'failed' || status === 'inconclusive' ? [index] : [],
    );
    const beyond = (index: number): boolean => (index - this.selected) * direction > 0;
    this.chosen =
      (direction > 0
        ? (failures.find(beyond) ?? failures.at(0))
        : (failures.findLast(beyond) ?? failures.at(-1))) ?? this.chosen;
  }

  private open(): View {
    const traces = this.results.at(this.selected)?.traces;
    if (!traces) throw new InputError('only a vector that failed on a board has two traces to compare');
    const [model, board] = [traces.model, traces.board].map((file) => new TraceReader(file));
    try {
      const divergence = findDivergence(model, board, this.compare);
      if (!divergence) throw new InputError("the board's trace agrees with the model's");
      return new Comparison(divergence);
    } finally {
      model.close();
      board.close();
    }
  }
}
