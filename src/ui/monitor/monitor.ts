import { existsSync } from 'node:fs';
import type { Observable } from 'rxjs';
import { InputError, type Failure } from '../../base/errors.js';
import type { Network } from '../../core/network.js';
import { TraceWriter } from '../../trace/writer.js';
import { compact, failureBanner, wrap, type Line, type Span } from '../terminal/line.js';
import {
  arrows,
  opposites,
  type Binding,
  type Column,
  type Page,
  type Pane,
  type Size,
  type View,
} from '../terminal/view.js';
import { BREAKPOINT_FORMS } from './breakpoints.js';
import { Follower } from './follow.js';
import { drawLink, linkTitle } from './link-pane.js';
import { drawMap, MAP_LEGEND, mapSize } from './map.js';
import { BLOCKED_CYCLES, LOAD_CYCLES, Moment } from './moment.js';
import { describeBreakpoints, drawBoards, drawBusiest, drawNode, drawSparklines } from './panes.js';
import type { Player } from './player.js';
import { Selection } from './selection.js';

const TABS = ['link', 'node', 'busiest', 'packet'] as const;
type Tab = (typeof TABS)[number];

/** From this size on, every pane is on show at once. */
const WIDE: Size = { width: 130, height: 32 };
const DETAIL_WIDTH = 42;
const JUMP_CYCLES = 100;

/** The live link monitor. */
export class Monitor implements View {
  readonly bindings: readonly Binding[];
  readonly legend: Line[] = [
    ...MAP_LEGEND,
    [['●  !  (+3)', 'bold'], '            on a link: a flit, a stall, a gap of 3 cycles'],
    [`Loads are over ${LOAD_CYCLES} cycles. Blocked is held up, with no flit for ${BLOCKED_CYCLES} cycles.`],
  ];

  private readonly network: Network;
  private readonly selection: Selection;
  private readonly boards: ReadonlySet<number>;
  private tab: Tab = 'link';
  private follower: Follower | undefined;
  private shownFailure: Failure | undefined;
  private deadlockCycle: readonly number[] = [];

  constructor(
    private readonly player: Player,
    readonly changes: Observable<unknown> = player.changes,
  ) {
    const network = (this.network = player.network);
    this.boards = new Set(player.info.boards.map(({ node }) => network.topology.locate(node)));
    this.selection = new Selection(network, [...this.boards].at(0));
    this.bindings = [...this.timeBindings(), ...this.placeBindings(), ...this.toolBindings()];
  }

  page(size: Size): Page {
    const { player, selection } = this;
    const failure = player.cursor === player.end - 1 ? player.failure : undefined;
    this.selectNewEvent(failure);
    const footer = [
      ...(failure ? failureBanner(failure, size.width, Math.max(1, size.height >> 2)) : []),
      ...wrap(player.message, size.width).map((line): Line => [[line, 'heavy']]),
      ...drawSparklines(player, size.width),
      ...drawBoards(player, size.width).slice(0, Math.max(1, size.height >> 3)),
    ];
    const moment = new Moment(player.history, player.cursor, selection.node, size.width);
    const room = { width: size.width, height: Math.max(1, size.height - footer.length) };
    const wide = size.width >= WIDE.width && size.height >= WIDE.height;
    return {
      title: this.title(size.width),
      columns: wide ? this.allPanes(moment, room) : this.twoPanes(moment, room),
      footer,
    };
  }

  private timeBindings(): Binding[] {
    const { player, network } = this;
    const { ticksPerCycle } = network.design;
    const seek = (tick: number): void => {
      player.message = '';
      player.seek(tick);
    };
    const goTo = (text: string): void => {
      if (!/^\d+$/.test(text)) throw new InputError(`"${text}" is no cycle number`);
      seek((Number(text) + 1) * ticksPerCycle - 1);
    };
    return [
      { keys: [' '], help: 'pause or go on', hint: 'pause', run: () => player.toggle() },
      ...opposites('one tick on, or back', ['.'], [','], (by) => seek(player.target + by), 'step'),
      ...opposites(`${JUMP_CYCLES} cycles on, or back`, [']'], ['['], (by) =>
        seek(player.target + by * JUMP_CYCLES * ticksPerCycle),
      ),
      { keys: ['home', 'g'], help: 'the earliest cycle, or the latest', run: () => seek(player.start) },
      { keys: ['end', 'G'], help: 'the earliest cycle, or the latest', run: () => seek(player.end - 1) },
      { keys: [':'], help: 'go to a cycle', run: () => ({ label: 'go to cycle', submit: goTo }) },
      ...opposites('faster or slower', ['+', '='], ['-'], (by) => player.changeSpeed(by)),
    ];
  }

  private placeBindings(): Binding[] {
    const { selection } = this;
    const port = "the node's next port, or its previous";
    return [
      ...arrows('select a node; the map pans with it', (dx, dy) => selection.move(dx, -dy), 'node'),
      ...['H', 'J', 'K', 'L'].map((key, i) => ({
        keys: [key],
        help: 'eight nodes at a time',
        run: () => selection.move([-8, 0, 0, 8][i], [0, -8, 8, 0][i]),
      })),
      ...opposites('the next plane, or the previous', ['pgup', '>'], ['pgdn', '<'], (by) =>
        selection.stepPlane(by),
      ),
      ...opposites(port, ['tab'], ['shift-tab'], (by) => selection.stepPort(by), 'port'),
      { keys: ['n'], help: 'the busiest link, then the next', run: () => this.selectBusy() },
      ...TABS.map((tab, i) => ({
        keys: [String(i + 1)],
        help: `show ${TABS.join(', ')}`,
        run: () => void (this.tab = tab),
      })),
    ];
  }

  private toolBindings(): Binding[] {
    const { player } = this;
    return [
      {
        keys: ['f'],
        help: "follow the link's latest packet, or stop",
        hint: 'follow',
        run: () => this.follow(),
      },
      {
        keys: ['b'],
        help: 'add a breakpoint, or clear them all',
        hint: 'break',
        run: () => ({
          label: `break at ${BREAKPOINT_FORMS}`,
          submit: (text: string) => player.breakpoints.add(text),
        }),
      },
      { keys: ['B'], help: 'add a breakpoint, or clear them all', run: () => player.breakpoints.clear() },
      {
        keys: ['s'],
        help: 'save the recent history as a trace',
        hint: 'save',
        run: () => ({ label: `save as [${this.defaultFile()}]`, submit: (text: string) => this.save(text) }),
      },
    ];
  }

  /** Moves the selection to a failure or a breakpoint that has just come. */
  private selectNewEvent(failure: Failure | undefined): void {
    const { player, selection, network } = this;
    if (player.focus !== undefined) selection.selectChannel(player.focus);
    player.focus = undefined;
    this.follower?.update(player.history);
    if (failure === this.shownFailure) return;
    this.shownFailure = failure;
    this.deadlockCycle = (failure?.channels ?? []).flatMap((label) => network.channelsLabelled(label));
    const channel =
      failure?.node === undefined
        ? undefined
        : network.channelsLabelled(`${failure.node} ${failure.port ?? ''}`).at(0);
    if (channel !== undefined) selection.selectChannel(channel);
  }

  private selectBusy(): void {
    const { player, selection } = this;
    const busiest = new Moment(player.history, player.cursor, selection.node, 0).busiest();
    const next =
      this.tab === 'busiest'
        ? busiest.findLastIndex((channel) => selection.channels.includes(channel)) + 1
        : 0;
    if (busiest.length > 0) selection.selectChannel(busiest[next % busiest.length]);
    this.tab = 'busiest';
  }

  private follow(): void {
    const { player } = this;
    if (!this.follower) player.seek(player.cursor);
    this.follower = this.follower
      ? undefined
      : new Follower(player.history, this.selection.channels, player.cursor);
    this.tab = this.follower ? 'packet' : 'link';
  }

  private defaultFile(): string {
    return `flitrig-out/cycle-${this.network.cycleOf(Math.max(0, this.player.cursor))}.trace`;
  }

  private save(name: string): void {
    const { player, network } = this;
    const { history } = player;
    const file = name || this.defaultFile();
    if (existsSync(file)) throw new InputError('this file exists; choose another name', { file });
    const writer = new TraceWriter(file, network, player.info, history.start);
    for (const batch of history.batches()) writer.write(batch);
    writer.close(history.end === player.end ? player.failure : undefined);
    player.message = `saved cycles ${network.cycleOf(history.start)} to ${network.cycleOf(history.end - 1)} as ${file}`;
  }

  private title(width: number): Line {
    const { player, network } = this;
    const { cursor, end, playing, ended, speed, cyclesPerSecond } = player;
    const cycle = (tick: number): number => network.cycleOf(Math.max(0, tick));
    const phase =
      network.design.ticksPerCycle > 1 ? `.${Math.max(0, cursor) % network.design.ticksPerCycle}` : '';
    const pace =
      speed === Infinity
        ? `full speed${cyclesPerSecond > 0 ? `, ${compact(cyclesPerSecond)}/s` : ''}`
        : `${compact(speed)}/s`;
    const last = cursor === end - 1;
    const state: Span = playing
      ? [`RUNNING ${pace}`, 'good']
      : ended && last
        ? player.failure
          ? ['FAILED', 'bad']
          : ['ENDED', 'bold']
        : ['PAUSED', 'heavy'];
    const extra = [describeBreakpoints(player), width >= WIDE.width ? player.info.title : '']
      .filter(Boolean)
      .join('  ');
    return [
      ['flitrig', 'bold'],
      `  ${network.describe()}  `,
      [`cycle ${cycle(cursor)}${phase}`, 'bold'],
      last ? '  ' : ` of ${cycle(end - 1)}  `,
      state,
      [extra && `  ${extra}`, 'dim'],
    ];
  }

  private twoPanes(moment: Moment, { width, height }: Size): Column[] {
    const mapWidth = Math.max(12, Math.min(mapSize(this.network, true).width, width - 1 - DETAIL_WIDTH));
    const detail = { width: Math.max(1, width - 1 - mapWidth), height: height - 1 };
    const tabs = TABS.flatMap((tab, i): Span[] => [
      i > 0 ? ' ' : '',
      tab === this.tab ? [`[${i + 1} ${tab}]`, 'bold'] : [`${i + 1} ${tab}`, 'dim'],
    ]);
    const pane = this.pane(this.tab, moment, detail);
    return [
      { width: mapWidth, panes: [this.mapPane(moment, { width: mapWidth, height })] },
      { width: detail.width, panes: [{ title: tabs, height, lines: [pane.title ?? [], ...pane.lines] }] },
    ];
  }

  private allPanes(moment: Moment, { width, height }: Size): Column[] {
    const ideal = mapSize(this.network, true);
    const left = Math.max(Math.floor(width * 0.35), Math.min(ideal.width, Math.floor(width * 0.6)));
    const right = width - 1 - left;
    const mapHeight = Math.min(ideal.height + 1, height - 8);
    const lower = Math.min(15, height >> 1);
    const column = (columnWidth: number, ...panes: Pane[]): Column => ({ width: columnWidth, panes });
    const detail = this.pane(this.tab === 'packet' ? 'packet' : 'node', moment, {
      width: right,
      height: lower,
    });
    return [
      column(
        left,
        this.mapPane(moment, { width: left, height: mapHeight }),
        this.pane('busiest', moment, { width: left, height: height - mapHeight }),
      ),
      column(right, this.pane('link', moment, { width: right, height: height - lower }), detail),
    ];
  }

  private mapPane(moment: Moment, { width, height }: Size): Pane {
    const { point: node, channels } = this.selection;
    const boards = new Set([...this.boards].map((board) => this.network.topology.pointOf(board)));
    const path = new Set(this.follower?.hops.map(({ channel }) => channel) ?? this.deadlockCycle);
    const { title, lines } = drawMap(moment, { node, channels, boards, path }, { width, height: height - 1 });
    return { title: [[title, 'bold']], height, lines };
  }

  private pane(tab: Tab, moment: Moment, { width, height }: Size): Pane {
    const { player, network } = this;
    const { node, channels } = this.selection;
    const size = { width, height: height - 1 };
    const pane = (title: string, lines: Line[]): Pane => ({ title: [[title, 'bold']], height, lines });
    switch (tab) {
      case 'link':
        return pane(linkTitle(moment, channels), drawLink(player.history, moment, channels, size));
      case 'node':
        return pane(
          `node ${network.topology.name(node)}${this.boards.has(node) ? ", the board's twin" : ''}`,
          drawNode(network, player.inspect(node), size),
        );
      case 'busiest':
        return pane('busiest links, in flits a cycle', drawBusiest(moment, channels, size));
      case 'packet':
        return pane(
          'packet',
          this.follower?.lines(player.cursor) ?? [[["f follows the link's latest packet", 'dim']]],
        );
    }
  }
}
