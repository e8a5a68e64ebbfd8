import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import {
  asapScheduler,
  filter,
  fromEvent,
  map,
  observeOn,
  pipe,
  Subject,
  takeUntil,
  type MonoTypeOperatorFunction,
} from 'rxjs';
import { InputError, LinkError, messageOf } from '../../base/errors.js';
import type { RouterDesign } from '../../core/chip.js';
import { openPseudoTerminal } from '../ports/pseudo-terminal.js';
import type { Transport } from '../ports/transport.js';
import { deframe, frame } from '../protocol/framing.js';
import { decodeRequest, type Room } from '../protocol/messages.js';
import { createDevice } from './faults.js';
import { pace } from './pace.js';
import { PinServer, type Device } from './pin-server.js';

/** What a small FPGA has room for. */
const DEFAULT_ROOM: Room = { requestRoom: 4096, replyRoom: 512, replySlots: 16 };

export interface WireOptions {
  /** Paces the wire in both directions. Default: as fast as the machine goes. */
  readonly baud?: number;
  /** Milliseconds added to a round trip. */
  readonly latency?: number;
}

export interface VirtualBoardOptions extends WireOptions {
  /** Each `NAME` or `NAME:KEY=VALUE,…`. */
  readonly faults?: readonly string[];
  readonly room?: Room;
  /** For a self-timed chip: the router ignores the clock, and runs to rest whenever inputs are applied. */
  readonly clockless?: boolean;
}

/** A board as a function from the bytes that it receives to those that it sends. */
export type BoardLogic = MonoTypeOperatorFunction<Uint8Array>;

export interface ServedBoard {
  /** What to give to `--board`. */
  readonly path: string;
  close(): Promise<void>;
}

/** More ticks than the slowest self-timed router needs to come to rest. One in reset, or with a fault, may never. */
const LONGEST_SETTLING = 4096;

function withoutClock({ chip, selfTimed }: RouterDesign, { pins, router }: Device): Device {
  if (!selfTimed) throw new InputError(`${chip} is a clocked chip, so its board cannot be clockless`);
  const settle = (): boolean => {
    for (let tick = 0; tick < LONGEST_SETTLING && router.clock(0);) tick++;
    return true;
  };
  return { pins, router: { clock: () => false, settle } };
}

/** The chip's model behind the board protocol. All subscriptions talk to the one router. */
export function modelBoard(design: RouterDesign, options: VirtualBoardOptions = {}): BoardLogic {
  const device = createDevice(design, options.faults);
  const server = new PinServer(
    design,
    options.clockless ? withoutClock(design, device) : device,
    options.room ?? DEFAULT_ROOM,
  );
  const logic: BoardLogic = pipe(
    deframe(),
    map(decodeRequest),
    filter((request) => request !== undefined),
    map((request) => frame(server.answer(request))),
  );
  return behindWire(logic, options);
}

export function behindWire(logic: BoardLogic, { baud, latency = 0 }: WireOptions): BoardLogic {
  return pipe(pace(baud), logic, pace(baud, latency));
}

export function connectInMemory(logic: BoardLogic): Transport {
  const requests = new Subject<Uint8Array>();
  return {
    bytes: requests.pipe(observeOn(asapScheduler), logic),
    write: (bytes) => requests.next(bytes),
    close: () => Promise.resolve(requests.complete()),
  };
}

export function serveOnPseudoTerminal(logic: BoardLogic): ServedBoard {
  const terminal = openPseudoTerminal();
  // If the board's side fails, the host sees what it would if a board were unplugged.
  const serving = terminal.bytes
    .pipe(logic)
    .subscribe({ next: (bytes) => terminal.write(bytes), error: () => void terminal.close() });
  return {
    path: terminal.path,
    close() {
      serving.unsubscribe();
      return terminal.close();
    },
  };
}

/** Serves one host at a time, on the loopback address only. Port 0 picks a free one. */
export async function serveOnTcp(logic: BoardLogic, port: number): Promise<ServedBoard> {
  let host: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => socket.destroy());
    if (host && !host.destroyed) return void socket.destroy();
    host = socket;
    fromEvent(socket, 'data', (chunk: Buffer) => chunk)
      .pipe(logic, takeUntil(fromEvent(socket, 'close')))
      .subscribe({ next: (bytes) => socket.write(bytes), error: () => socket.destroy() });
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw new LinkError(`cannot listen on port ${port}: ${messageOf(error)}`);
  }
  return {
    path: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      host?.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
