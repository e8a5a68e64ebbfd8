import { existsSync, realpathSync } from 'node:fs';
import { InputError, LinkError } from '../base/errors.js';
import { closing } from '../base/observe.js';
import { Board } from '../board/board.js';
import { openPort } from '../board/ports/open.js';
import {
  DEFAULT_BAUD,
  DEFAULT_TIMEOUT_SECONDS,
  type OpenOptions,
  type Transport,
} from '../board/ports/transport.js';
import { Connection } from '../board/protocol/connection.js';
import type { BoardLogic, ServedBoard } from '../board/virtual/virtual-board.js';
import type { RouterDesign } from '../core/chip.js';
import { NO_RTL_FAULTS } from '../hdl/options.js';
import type { BoardChoice, RunOptions } from './options.js';

/** Reads `PORT` or `x,y=PORT`. */
export function parseBoardChoice(text: string): BoardChoice {
  const match = /^([-\d\s,]+(?:\/\w+)?)=(.*)$/s.exec(text);
  const choice = match ? { node: match[1].replace(/\s/g, ''), port: match[2] } : { port: text };
  if (choice.port === '') throw new InputError(`--board "${text}" names no port`);
  return choice;
}

export function describeChoice({ node, port }: BoardChoice): string {
  return node === undefined ? `board ${port}` : `node ${node} (board ${port})`;
}

/** The port name that asks for any board of a queue's workers that fits. */
export const FARM = 'farm';

export const isSimulated = (port: string): boolean => port === 'virtual' || port === 'rtl';

function checkSimulationOptions(
  { faults, latency, simulator, powerUp, boardOptions }: RunOptions,
  ports: readonly string[],
): void {
  if (faults?.length && ports.includes('rtl') && !ports.includes('virtual'))
    throw new InputError(NO_RTL_FAULTS);
  if ((faults?.length && !ports.includes('virtual')) || (latency !== undefined && !ports.some(isSimulated)))
    throw new InputError('--fault and --latency need --board virtual; --latency also suits --board rtl');
  if (simulator && !ports.includes('rtl')) throw new InputError('--simulator needs --board rtl');
  if (powerUp !== undefined && !ports.includes('rtl')) throw new InputError('--power-up needs --board rtl');
  if (boardOptions && ports.every(isSimulated))
    throw new InputError('--board-option needs a --board on a port');
}

/** Two models are the same if one `maker` made them from equal `options`. */
export interface ModelOrigin {
  readonly maker: unknown;
  readonly options?: unknown;
}

/** The boards of one command. They stay open from run to run, since opening a port may reset a board. */
export class Bench {
  readonly choices: readonly BoardChoice[];
  private readonly opened = new Map<string, Promise<Board>>();
  private readonly served: Pick<ServedBoard, 'close'>[] = [];
  private readonly makers: unknown[] = [];
  private readonly said = new Set<string>();
  private readonly closing = new AbortController();
  /** Aborts when the bench is closed, which ends any run on it. */
  readonly signal = this.closing.signal;
  private closed: Promise<void> | undefined;

  /** With `inMemory`, a simulated board speaks the whole protocol with no pseudo-terminal in between, which is faster. */
  constructor(
    readonly options: RunOptions = {},
    private readonly inMemory = false,
  ) {
    const choices = (this.choices = options.boards ?? []);
    const device = ({ port }: BoardChoice): string => (existsSync(port) ? realpathSync(port) : port);
    choices.forEach((choice, index) => {
      if (choice.port === FARM) throw new InputError('--board farm needs `flitrig test --queue`');
      for (const earlier of choices.slice(0, index)) {
        if (earlier.node === choice.node)
          throw new InputError(
            `two boards for ${choice.node ? `node ${choice.node}` : 'the node under test'}`,
          );
        if (!isSimulated(choice.port) && device(earlier) === device(choice)) {
          throw new InputError(`${describeChoice(earlier)} and ${describeChoice(choice)} name one port`);
        }
      }
    });
    checkSimulationOptions(
      options,
      choices.map(({ port }) => port),
    );
  }

  /**
   * The board of a choice. A simulated one is built for `design`; a real one holds whatever it holds. A model that is
   * not bundled needs its `origin`, since its name and its pins do not tell it from another.
   */
  board(index: number, design?: RouterDesign, origin?: ModelOrigin): Promise<Board> {
    const choice = this.choices[index];
    const simulated = isSimulated(choice.port) ? design : undefined;
    const settings =
      choice.port === 'rtl' || simulated?.wrapped ? simulated?.hdl() : simulated?.sampleNetwork.options;
    const model = choice.port === 'virtual' && origin && [this.numberOf(origin.maker), origin.options];
    const key = JSON.stringify([index, simulated?.chip, simulated?.layout.hash, settings, model]);
    const board = this.opened.get(key) ?? this.open(choice, simulated);
    this.opened.set(key, board);
    return board;
  }

  /** Gives a status message, unless an earlier run has. */
  sayOnce(message: string): void {
    if (!this.said.has(message)) this.options.onStatus?.(message);
    this.said.add(message);
  }

  /** Runs `work`, and releases the ports when it ends or `signal` aborts. */
  use<T>(work: (bench: Bench) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return closing(
      () => this.close(),
      signal,
      () => work(this),
    );
  }

  /** Releases every port, also those that are still being opened. */
  close(): Promise<void> {
    this.closing.abort();
    return (this.closed ??= this.release());
  }

  private numberOf(maker: unknown): number {
    if (!this.makers.includes(maker)) this.makers.push(maker);
    return this.makers.indexOf(maker);
  }

  private async release(): Promise<void> {
    await Promise.allSettled(
      [...this.opened.values()].map(async (board) => (await board).connection.close()),
    );
    await Promise.all(this.served.map((board) => board.close()));
  }

  private async open(choice: BoardChoice, simulated?: RouterDesign): Promise<Board> {
    const { baud = DEFAULT_BAUD, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, onStatus } = this.options;
    const options = { baud, timeoutSeconds, onStatus, signal: this.signal };
    try {
      const transport = simulated
        ? this.serve(choice.port, simulated, options)
        : openPort(choice.port, options);
      return new Board(choice.port, await Connection.open(await transport, options));
    } catch (error) {
      throw error instanceof LinkError ? new LinkError(`${describeChoice(choice)}: ${error.message}`) : error;
    }
  }

  private async serve(port: string, design: RouterDesign, options: OpenOptions): Promise<Transport> {
    const virtual = await import('../board/virtual/virtual-board.js');
    const logic = await (port === 'rtl' ? this.simulate(design) : this.model(design));
    if (this.inMemory) return virtual.connectInMemory(logic);
    const board = virtual.serveOnPseudoTerminal(logic);
    this.served.push(board);
    return openPort(board.path, options);
  }

  private async model(router: RouterDesign): Promise<BoardLogic> {
    const { options, signal } = this;
    const { modelBoard } = await import('../board/virtual/virtual-board.js');
    if (!router.wrapped && !options.faults?.length) return modelBoard(router, options);
    const { withModel } = await import('../hdl/netlist-board.js');
    const { design, faults } = await withModel(router, options.faults, {
      onStatus: options.onStatus,
      signal,
    });
    return modelBoard(design, { ...options, faults });
  }

  private async simulate(design: RouterDesign): Promise<BoardLogic> {
    const { rtlBoard } = await import('../hdl/rtl-board.js');
    const board = await rtlBoard(design, { ...this.options, signal: this.signal });
    this.served.push(board);
    return board.logic;
  }
}
