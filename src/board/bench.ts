import { existsSync, realpathSync } from 'node:fs';
import type { RouterDesign } from '../core/chip.js';
import { InputError, LinkError } from '../core/errors.js';
import { Board } from './board.js';
import {
  DEFAULT_BAUD,
  DEFAULT_TIMEOUT_SECONDS,
  type OpenOptions,
  type Transport,
} from './ports/transport.js';
import { Connection } from './protocol/connection.js';
import type { ServedBoard } from './virtual/virtual-board.js';

/** One `--board`. */
export interface BoardChoice {
  /** As `x,y`. Default: the vector's `under-test` node, or the first. */
  readonly node?: string;
  /** A device path, `tcp://HOST:PORT` or `virtual`. */
  readonly port: string;
}

export interface BenchOptions {
  readonly boards?: readonly BoardChoice[];
  /** The line speed. It also paces a `virtual` board, which otherwise runs unpaced. */
  readonly baud?: number;
  /** For `virtual` boards: milliseconds added to a round trip, and their faults. */
  readonly latency?: number;
  readonly faults?: readonly string[];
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

const isSimulated = (port: string): boolean => port === 'virtual';

/** The boards of one command. They stay open from run to run, since opening a port may reset a board. */
export class Bench {
  readonly choices: readonly BoardChoice[];
  private readonly opened = new Map<string, Promise<Board>>();
  private readonly served: ServedBoard[] = [];
  private readonly closing = new AbortController();
  private closed: Promise<void> | undefined;

  constructor(private readonly options: BenchOptions) {
    const choices = (this.choices = options.boards ?? []);
    const device = ({ port }: BoardChoice): string => (existsSync(port) ? realpathSync(port) : port);
    choices.forEach((choice, index) => {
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
    if (
      (options.faults?.length || options.latency !== undefined) &&
      !choices.some(({ port }) => isSimulated(port))
    ) {
      throw new InputError('--fault and --latency need --board virtual');
    }
  }

  /** The board of each choice. A `virtual` one is made for the design; a real one may turn out not to fit it. */
  boardsFor(design: RouterDesign): Promise<Board[]> {
    return Promise.all(
      this.choices.map((choice, index) => {
        const key = isSimulated(choice.port)
          ? `${index} ${design.chip} ${design.layout.hash}`
          : String(index);
        const board = this.opened.get(key) ?? this.open(choice, design);
        this.opened.set(key, board);
        return board;
      }),
    );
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
      const path = isSimulated(choice.port) ? await this.serve(design) : choice.port;
      return new Board(choice.port, await Connection.open(await openPort(path, options), options));
    } catch (error) {
      throw error instanceof LinkError ? new LinkError(`${describeChoice(choice)}: ${error.message}`) : error;
    }
  }

  private async serve(design: RouterDesign): Promise<string> {
    const { modelBoard, serveOnPseudoTerminal } = await import('./virtual/virtual-board.js');
    const board = serveOnPseudoTerminal(modelBoard(design, this.options));
    this.served.push(board);
    return board.path;
  }
}

/** Opens a device path or a `tcp://` address. serialport is loaded only if it is needed. */
export async function openPort(port: string, options: OpenOptions): Promise<Transport> {
  if (port.startsWith('tcp:')) return (await import('./ports/tcp.js')).openTcp(port, options);
  return (await import('./ports/serial.js')).openSerial(port, options);
}
