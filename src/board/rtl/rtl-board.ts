import { spawn } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { createInterface } from 'node:readline';
import { Observable, Subject } from 'rxjs';
import type { RouterDesign } from '../../core/chip.js';
import { LinkError } from '../../core/errors.js';
import { behindWire, type BoardLogic, type WireOptions } from '../virtual/virtual-board.js';
import { buildSimulation, type BuildOptions } from './build-simulation.js';

export interface RtlBoardOptions extends BuildOptions, WireOptions {
  /** How much faster than the bridge's the host's baud rate is: 0.02 is 2% faster. */
  readonly baudError?: number;
}

export interface RtlBoard {
  /** All subscriptions talk to the one simulation. */
  readonly logic: BoardLogic;
  /** Rejects with a `LinkError` if the simulation ends of itself, and resolves after `close`. */
  readonly ended: Promise<void>;
  close(): Promise<void>;
}

/** The Verilog bridge and the design's Verilog router, simulated in a process of their own from the UART's pins on. */
export async function rtlBoard(design: RouterDesign, options: RtlBoardOptions = {}): Promise<RtlBoard> {
  const { baudError = 0, onStatus } = options;
  const program = await buildSimulation(design, options);
  options.signal?.throwIfAborted();
  // A session of its own keeps a terminal's Ctrl-C from it. It ends with its line, and so with this process.
  const child = spawn(program, [String(Math.round(baudError * 1e6))], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    detached: true,
  });
  const line = child.stdio[3] as Duplex;
  for (const input of [child.stdout, child.stderr])
    if (input) createInterface({ input }).on('line', (text) => onStatus?.(`RTL board: ${text}`));

  let closed = false;
  const ended = new Promise<void>((resolve, reject) => {
    child.on('error', (error) => reject(new LinkError(`cannot start the RTL board: ${error.message}`)));
    child.on('close', (code, signal) =>
      closed
        ? resolve()
        : reject(new LinkError(`the RTL board's simulation ended with ${signal ?? `code ${code}`}`)),
    );
  });
  const sent = new Subject<Uint8Array>();
  line.on('data', (bytes: Buffer) => sent.next(bytes));
  line.on('error', () => line.destroy());
  const settled = ended.then(
    () => sent.complete(),
    (error) => sent.error(error),
  );

  const logic: BoardLogic = (received) =>
    new Observable((subscriber) => {
      subscriber.add(sent.subscribe(subscriber));
      return received.subscribe({
        next: (bytes) => line.write(bytes),
        error: (error) => subscriber.error(error),
      });
    });
  return {
    logic: behindWire(logic, options),
    ended,
    close() {
      closed = true;
      child.kill();
      return settled;
    },
  };
}
