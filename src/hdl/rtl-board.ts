import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { Observable, Subject } from 'rxjs';
import { InputError, LinkError } from '../base/errors.js';
import { behindWire, type BoardLogic, type WireOptions } from '../board/virtual/virtual-board.js';
import type { RouterDesign } from '../core/chip.js';
import { buildSimulation, type BuildOptions } from './build-simulation.js';
import { MAX_POWER_UP_SEED, type PowerUp } from './options.js';
import { withUserPaths } from './source-place.js';

export interface RtlBoardOptions extends BuildOptions, WireOptions {
  /** How much faster than the bridge's the host's baud rate is: 0.02 is 2% faster. */
  readonly baudError?: number;
  /** Default `zeros`. Any other needs Verilator. */
  readonly powerUp?: PowerUp;
}

export interface RtlBoard {
  /** All subscriptions talk to the one simulation. */
  readonly logic: BoardLogic;
  /** Rejects with a `LinkError` if the simulation exits unexpectedly, and resolves after `close`. */
  readonly ended: Promise<void>;
  close(): Promise<void>;
}

/** As `power_up` of hardware/sim/model.h takes it. */
function powerUpCode(powerUp: PowerUp): number {
  if (powerUp === 'zeros') return 0;
  if (powerUp === 'ones') return -1;
  if (Number.isInteger(powerUp) && powerUp >= 1 && powerUp <= MAX_POWER_UP_SEED) return powerUp;
  throw new InputError(`--power-up takes zeros, ones or a seed from 1 to ${MAX_POWER_UP_SEED}`);
}

function simulatorFor({ simulator, powerUp = 'zeros' }: RtlBoardOptions): RtlBoardOptions['simulator'] {
  if (powerUp === 'zeros') return simulator;
  if (simulator === 'cxxrtl')
    throw new InputError('--power-up needs --simulator verilator: cxxrtl starts every register at 0');
  return 'verilator';
}

/** The Verilog bridge and the design's Verilog router, simulated in a process of their own from the UART's pins on. */
export async function rtlBoard(design: RouterDesign, options: RtlBoardOptions = {}): Promise<RtlBoard> {
  const { baudError = 0, powerUp = 'zeros', onStatus } = options;
  const args = [Math.round(baudError * 1e6), powerUpCode(powerUp)].map(String);
  const { program, folder } = await buildSimulation(design, { ...options, simulator: simulatorFor(options) });
  options.signal?.throwIfAborted();
  // Detached, it does not get the terminal's Ctrl-C. It exits when its pipe closes, so it cannot outlive us.
  const child = spawn(program, args, {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    detached: true,
  });
  const line = child.stdio[3] as Duplex;
  const hdl = design.hdl();
  const relay = (text: string): void => onStatus?.(`RTL board: ${withUserPaths(hdl, text)}`);
  for (const input of [child.stdout, child.stderr]) if (input) createInterface({ input }).on('line', relay);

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
