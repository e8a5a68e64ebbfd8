import type { ChipOptions, CompareLevel } from '../core/chip.js';
import type { Emulator } from '../core/emulator.js';
import type { PinTracing } from '../core/pin-changes.js';
import type { PowerUp, SimulatorName } from '../hdl/options.js';
import type { SyncMode } from './sync/driver.js';

/** A board, and the node that it replaces: one `--board`. */
export interface BoardChoice {
  /** As `x,y`. Default: the vector's `under-test` node, or the first. */
  readonly node?: string;
  /** A device path, `usb:SERIAL`, `tcp://HOST:PORT`, `virtual` or `rtl`; in a suite on a queue, `farm`. */
  readonly port: string;
}

/** Lets a viewer pause, step and slow a run. It cannot change what happens in it. */
export interface RunControl {
  /** Whether the run must pause. It is asked between ticks, also ahead of what the boards have confirmed. */
  holds(emulator: Emulator): boolean;
  /** Resolves when `holds` may have changed. */
  released(): Promise<void>;
}

/** The boards of a run, and how they are kept in step and compared. These are the flags of `flitrig run`. */
export interface RunOptions {
  readonly boards?: readonly BoardChoice[];
  /**
   * The options of boards that do not say theirs, where they are not the defaults. Without it, the bundled vectors
   * assume the defaults, and any other run accepts such a board if it has the right pins.
   */
  readonly boardOptions?: ChipOptions;
  /** Default `predict`. */
  readonly sync?: SyncMode;
  /** Default: the chip's. */
  readonly compare?: CompareLevel;
  /** A network counts as idle after this many cycles without a flit. Default 64; less than 16 counts as 16. */
  readonly quietWindow?: number;
  /** A run that leaves a check unjudged is inconclusive. */
  readonly strict?: boolean;
  /** Nodes, as `x,y` or `all`, that get a scoreboard. Every board that drives the network has one anyway. */
  readonly scoreboard?: readonly string[];
  /** The line speed. It also paces a `virtual` or `rtl` board, which otherwise runs as fast as it can. */
  readonly baud?: number;
  /** Milliseconds added to the round trip of a `virtual` or `rtl` board. */
  readonly latency?: number;
  /** The faults of `virtual` boards, as `--fault` takes them. */
  readonly faults?: readonly string[];
  /** For `rtl` boards. */
  readonly simulator?: SimulatorName;
  /** For `rtl` boards: what registers without an initial value start with. A number seeds random bits. */
  readonly powerUp?: PowerUp;
  /** How long to wait for a port to appear, and for a board to answer. Default 5. */
  readonly timeoutSeconds?: number;
  /** Is told what the run is waiting for. */
  readonly onStatus?: (message: string) => void;
  /** @internal How the monitor pauses a run. */
  readonly control?: RunControl;
  /** @internal Traffic without boards runs faster if its batches leave the pins out. Default true. */
  readonly tracesPins?: PinTracing;
}
