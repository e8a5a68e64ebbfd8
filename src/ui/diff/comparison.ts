import { NEVER } from 'rxjs';
import { InputError } from '../../base/errors.js';
import { hex, plural } from '../../base/text.js';
import { differingBits, tickOf, type Pair } from '../../trace/alignment.js';
import { describeFinding, type Finding } from '../../trace/findings.js';
import type { DecodedFlit } from '../../trace/flits.js';
import { failureBanner, fit, scrollTo, wrap, type Line, type Span } from '../terminal/line.js';
import { arrows, opposites, type Binding, type Page, type Size, type View } from '../terminal/view.js';
import type { Divergence } from './divergence.js';

type Row = Pair<DecodedFlit>;

const PAGE_ROWS = 15;

/** How a row's two sides relate, as the gutter shows it. */
function relation({ first, second }: Row): string {
  if (!first || !second) return first ? '<' : '>';
  return first.value !== second.value ? '≠' : first.tick !== second.tick ? '~' : ' ';
}

/** Two traces side by side, one channel at a time. */
export class Comparison implements View {
  readonly changes = NEVER;
  readonly bindings: readonly Binding[];
  readonly legend: Line[] = [
    [['≠', 'bold'], '                     the flits differ; ^ marks the bits of the selected pair'],
    [['<  >', 'bold'], '                  only the first has this flit, or only the second'],
    [['~', 'bold'], '                     the same flit in another cycle'],
  ];

  private filter = '';
  private finding = 0;
  private channel: number | undefined;
  private row = 0;

  constructor(private readonly divergence: Divergence) {
    const { network, failure } = divergence;
    const finding = 'the next finding, or the previous';
    const difference = "the channel's next differing row, or its previous";
    this.bindings = [
      ...opposites(finding, ['n'], ['N', 'p'], (by) => this.goTo(this.finding + by), 'next finding'),
      ...opposites(difference, [']'], ['['], (by) => this.seekDifference(by), 'next difference'),
      {
        keys: ['/'],
        help: 'only channels whose name contains some text',
        hint: 'filter',
        run: () => ({ label: 'channel, such as 1,1 x+', submit: (text: string) => this.setFilter(text) }),
      },
      ...arrows(
        'another channel, or another row',
        (dx, dy) => (dx === 0 ? this.scroll(dy) : this.stepChannel(dx)),
        'move',
      ),
      { keys: ['pgdn', 'ctrl-d'], help: 'a page down, or up', run: () => this.scroll(PAGE_ROWS) },
      { keys: ['pgup', 'ctrl-u'], help: 'a page down, or up', run: () => this.scroll(-PAGE_ROWS) },
      { keys: ['home', 'g'], help: 'the first row, or the last', run: () => this.scroll(-Infinity) },
      { keys: ['end', 'G'], help: 'the first row, or the last', run: () => this.scroll(Infinity) },
    ];
    const tick = failure.cycle * network.design.ticksPerCycle;
    const named = network
      .channelsLabelled(`${failure.node} ${failure.port ?? ''}`)
      .find((channel) => this.channels.includes(channel));
    if (this.findings.length > 0) this.goTo(0);
    else this.showChannel(named ?? this.channels.at(0), tick);
  }

  page({ width, height }: Size): Page {
    const { network, names, failure, analysis } = this.divergence;
    const { findings, rows, channel } = this;
    const verdict = failureBanner(failure, width, Math.max(2, Math.floor(height / 7)));
    const listed = Math.max(1, Math.min(findings.length, height >> 2));
    const top = scrollTo(this.finding, findings.length, listed);
    const list = findings.slice(top, top + listed).flatMap((finding, i): Line[] => {
      const chosen = top + i === this.finding;
      const lines = wrap(describeFinding(network, finding), width - 2).slice(0, chosen ? 2 : 1);
      return lines.map((line, part) => [
        [`${chosen && part === 0 ? '►' : ' '} ${line}`, chosen ? 'heavy' : undefined],
      ]);
    });
    if (findings.length === 0)
      list.push([
        ['no flit differs here; the difference is in other pins, or in where the traces end', 'dim'],
      ]);
    const scope = [
      this.filter && ` on "${this.filter}"`,
      analysis.cutAt === undefined ? '' : ` up to cycle ${network.cycleOf(analysis.cutAt)}`,
    ].join('');
    const detail = this.bitRows(rows.at(this.row), width);
    const tableHeight = height - verdict.length - list.length - 1 - detail.length;
    const place =
      channel === undefined
        ? 'no flits'
        : `${network.channelLabel(channel)}  row ${this.row + 1} of ${rows.length}`;
    const panes = [
      { height: verdict.length, lines: verdict },
      {
        title: [[plural(findings.length, 'finding') + scope, 'bold']] as Line,
        height: list.length + 1,
        lines: list,
      },
      {
        title: [[place, 'bold']] as Line,
        height: tableHeight,
        lines: this.table({ width, height: tableHeight - 1 }, names),
      },
    ];
    return {
      title: [['flitrig diff', 'bold'], `  ${network.describe()}`],
      columns: [{ width, panes }],
      footer: detail,
    };
  }

  private passes(channel: number): boolean {
    return this.divergence.network.channelLabel(channel).includes(this.filter);
  }

  private get channels(): number[] {
    return [...this.divergence.analysis.rows.keys()]
      .filter((channel) => this.passes(channel))
      .sort((a, b) => a - b);
  }

  private get findings(): Finding[] {
    return this.divergence.analysis.findings.filter(({ channels }) =>
      channels.some((channel) => this.passes(channel)),
    );
  }

  private get rows(): readonly Row[] {
    return (this.channel === undefined ? undefined : this.divergence.analysis.rows.get(this.channel)) ?? [];
  }

  private goTo(index: number): void {
    const { findings } = this;
    if (findings.length === 0) return;
    this.finding = (index + findings.length) % findings.length;
    const { channel, channels, row, tick } = findings[this.finding];
    if (this.passes(channel)) [this.channel, this.row] = [channel, row];
    else {
      this.showChannel(
        channels.find((each) => this.passes(each)),
        tick,
      );
      if (relation(this.rows[this.row]) === ' ') this.seekDifference(1);
    }
  }

  private showChannel(channel: number | undefined, tick: number): void {
    this.channel = channel;
    const row = this.rows.findIndex((pair) => tickOf(pair) >= tick);
    this.row = row < 0 ? Math.max(0, this.rows.length - 1) : row;
  }

  private stepChannel(direction: number): void {
    const { channels } = this;
    const index = this.channel === undefined ? 0 : channels.indexOf(this.channel) + direction;
    this.showChannel(channels.at(index % channels.length), tickOf(this.rows.at(this.row) ?? {}));
  }

  private scroll(rows: number): void {
    this.row = Math.max(0, Math.min(this.rows.length - 1, this.row + rows));
  }

  /** Rows that only differ in time count only if nothing else does. */
  private seekDifference(direction: 1 | -1): void {
    const relations = this.rows.map(relation);
    const wanted = relations.some((each) => each !== ' ' && each !== '~') ? '≠<>' : '~';
    const beyond = (each: string, row: number): boolean =>
      wanted.includes(each) && (row - this.row) * direction > 0;
    const row = direction > 0 ? relations.findIndex(beyond) : relations.findLastIndex(beyond);
    if (row >= 0) this.row = row;
  }

  private setFilter(text: string): void {
    const previous = this.filter;
    this.filter = text;
    if (this.channels.length === 0) {
      this.filter = previous;
      throw new InputError(`no channel with flits has "${text}" in its name`);
    }
    if (this.findings.length > 0) this.goTo(0);
    else this.showChannel(this.channels[0], tickOf(this.rows.at(this.row) ?? {}));
  }

  private table({ width, height }: Size, names: readonly string[]): Line[] {
    const { network } = this.divergence;
    const { rows } = this;
    const half = Math.min(70, (width - 4) >> 1);
    const digits = String(network.cycleOf(rows.length > 0 ? tickOf(rows[rows.length - 1]) : 0)).length + 1;
    const side = (flit: DecodedFlit | undefined, other: DecodedFlit | undefined): Span[] => {
      if (!flit) return [' '.repeat(half)];
      const [own, theirs] = [flit, other ?? flit].map(({ value }) => hex(value, network.design.flitBits));
      const cycle = `${String(network.cycleOf(flit.tick)).padStart(digits)} `;
      const marked = [...own].map((digit, i): Span => [
        digit,
        digit === theirs[i] && other ? undefined : 'bad',
      ]);
      return [
        [cycle, other && other.tick !== flit.tick ? 'medium' : 'dim'],
        ...marked,
        fit(` ${flit.meaning}`, Math.max(0, half - cycle.length - own.length)),
      ];
    };
    const heading = (side: string, name: string): string => {
      const room = Math.max(2, half - side.length);
      return (side + (name.length > room ? `…${name.slice(1 - room)}` : name)).padEnd(half);
    };
    const top = scrollTo(this.row, rows.length, height - 1);
    return [
      [[` ${heading('first: ', names[0])}   ${heading('second: ', names[1])}`, 'accent']],
      ...rows.slice(top, top + height - 1).map((row, i): Line => {
        const mark = relation(row);
        return [
          top + i === this.row ? ['►', 'selected'] : ' ',
          ...side(row.first, row.second),
          [` ${mark === ' ' ? '│' : mark} `, mark === ' ' ? 'dim' : 'bad'],
          ...side(row.second, row.first),
        ];
      }),
    ];
  }

  /** The selected pair in binary, with a mark under each differing bit. */
  private bitRows(row: Row | undefined, width: number): Line[] {
    const { flitBits } = this.divergence.network.design;
    const bits = row ? differingBits(row) : [];
    const grouped = flitBits * 1.25 + 8 <= width;
    const spell = (digit: (bit: number) => string): Span[] =>
      Array.from({ length: flitBits }, (_, i) => flitBits - 1 - i).map((bit) => [
        digit(bit) + (grouped && bit % 4 === 0 ? ' ' : ''),
        bits.includes(bit) ? 'bad' : undefined,
      ]);
    const binary = (label: string, flit?: DecodedFlit): Line => [
      [label.padEnd(8), 'dim'],
      ...(flit ? spell((bit) => String((flit.value >> BigInt(bit)) & 1n)) : ['no flit']),
    ];
    const marks: Line = [
      ' '.repeat(8),
      ...spell((bit) => (bits.includes(bit) ? '^' : ' ')),
      bits.length > 0 ? ` bit${bits.length > 1 ? 's' : ''} ${bits.join(', ')}` : '',
    ];
    return [binary('first', row?.first), binary('second', row?.second), marks];
  }
}
