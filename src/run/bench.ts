import { existsSync, realpathSync } from 'node:fs';
import { InputError, LinkError } from '../base/errors.js';
import { Board } from '../board/board.js';
import { openPort } from '../board/ports/open.js';
import { DEFAULT_BAUD, DEFAULT_TIMEOUT_SECONDS } from '../board/ports/transport.js';
import { Connection } from '../board/protocol/connection.js';
import type { BoardLogic, ServedBoard } from '../board/virtual/virtual-board.js';
import type { RouterDesign } from '../core/chip.js';
import { NO_RTL_FAULTS, type PowerUp, type SimulatorName } from '../hdl/options.js';

/** One `--board`. */
export interface BoardChoice {
  /** As `x,y`. Default: the vector's `under-test` node, or the first. */
  readonly node?: string;
  /** A device path, `tcp://HOST:PORT`, `virtual` or `rtl`; in a suite on a queue, `farm`. */
  readonly port: string;
}

export interface BenchOptions {
  readonly boards?: readonly BoardChoice[];
  /** The line speed. It also paces a `virtual` or `rtl` board, which otherwise runs unpaced. */
  readonly baud?: number;
  /** Milliseconds added to the round trip of a `virtual` or `rtl` board. */
  readonly latency?: number;
  /** For `virtual` boards. */
  readonly faults?: readonly string[];
  /** For `rtl` boards. */
  readonly simulator?: SimulatorName;
  /** For `rtl` boards: what registers without an initial value start with. A number seeds random bits. */
  readonly powerUp?: PowerUp;
  /** How long to wait for a port to appear, and for a board to answer. */
  readonly timeoutSeconds?: number;
  readonly onStatus?: (message: string) => void;
}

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
  { faults, latency, simulator, powerUp }: BenchOptions,
  ports: readonly string[],
): void {
  if (faults?.length && ports.includes('rtl') && !ports.includes('virtual'))
    throw new InputError(NO_RTL_FAULTS);
  if ((faults?.length && !ports.includes('virtual')) || (latency !== undefined && !ports.some(isSimulated)))
    throw new InputError('--fault and --latency need --board virtual; --latency also suits --board rtl');
  if (simulator && !ports.includes('rtl')) throw new InputError('--simulator needs --board rtl');
  if (powerUp !== undefined && !ports.includes('rtl')) throw new InputError('--power-up needs --board rtl');
}

/** The boards of one command. They stay open from run to run, since opening a port may reset a board. */
export class Bench {
  readonly choices: readonly BoardChoice[];
  private readonly opened = new Map<string, Promise<Board>>();
  private readonly served: Pick<ServedBoard, 'close'>[] = [];
  private readonly closing = new AbortController();
  private closed: Promise<void> | undefined;

  constructor(private readonly options: BenchOptions) {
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

  /** The board of each choice. A simulated one is made for the design; a real one may turn out not to fit it. */
  boardsFor(...designs: RouterDesign[]): Promise<Board[]> {
    return Promise.all(
      this.choices.map((choice, index) => {
        const design = designs.at(index) ?? designs[0];
        const key = isSimulated(choice.port)
          ? `${index} ${design.chip} ${design.layout.hash} ${JSON.stringify(choice.port === 'rtl' ? design.hdl() : design.sampleNetwork.options)}`
          : String(index);
        const board = this.opened.get(key) ?? this.open(choice, design);
        this.opened.set(key, board);
        return board;
      }),
    );
  }

  /** The boards of a bench that has no simulated ones, whatever they hold. */
  realBoards(): Promise<Board[]> {
    return this.boardsFor();
  }

  /** Releases every port, also those that are still being opened. */
  close(): Promise<void> {
    this.closing.abort();
    return (this.closed ??= this.release());
  }

  private async release(): Promise<void> {
    await Promise.allSettled(
      [...this.opened.values()].map(async (board) => (await board).connection.close()),
    );
    await Promise.all(this.served.map((board) => board.close()));
  }

  private async open(choice: BoardChoice, design: RouterDesign): Promise<Board> {
    const { baud = DEFAULT_BAUD, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, onStatus } = this.options;
    const options = { baud, timeoutSeconds, onStatus, signal: this.closing.signal };
    try {
      const path = isSimulated(choice.port) ? await this.serve(choice.port, design) : choice.port;
      return new Board(choice.port, await Connection.open(await openPort(path, options), options));
    } catch (error) {
      throw error instanceof LinkError ? new LinkError(`${describeChoice(choice)}: ${error.message}`) : error;
    }
  }

  private async serve(port: string, design: RouterDesign): Promise<string> {
    const { modelBoard, serveOnPseudoTerminal } = await import('../board/virtual/virtual-board.js');
    const board = serveOnPseudoTerminal(
      port === 'rtl' ? await this.simulate(design) : modelBoard(design, this.options),
    );
    this.served.push(board);
    return board.path;
  }

  private async simulate(design: RouterDesign): Promise<BoardLogic> {
    const { rtlBoard } = await import('../hdl/rtl-board.js');
    const board = await rtlBoard(design, { ...this.options, signal: this.closing.signal });
    this.served.push(board);
    return board.logic;
  }
}
