import { LinkError } from '../base/errors.js';
import { hex, printable } from '../base/text.js';
import type { RouterDesign } from '../core/chip.js';
import { DEFAULT_BAUD, DEFAULT_TIMEOUT_SECONDS, type OpenOptions } from './ports/transport.js';
import { applyChanges } from './protocol/changes.js';
import type { Connection, Run } from './protocol/connection.js';
import type { Greeting, ReplyKind } from './protocol/messages.js';

/** Receives the reply to one request. `image` is the board's outputs, and is valid only during the call. */
export interface RunListener {
  /** The sample before a clock edge. */
  tick(image: Uint8Array): void;
  /** The reply's kind and its last sample. */
  end(kind: ReplyKind, image: Uint8Array): void;
}

export function withLinkDefaults(given: Partial<OpenOptions>): OpenOptions {
  const { baud = DEFAULT_BAUD, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = given;
  return { ...given, baud, timeoutSeconds };
}

export function brokeProtocol(how: string): LinkError {
  return new LinkError(`the board broke the protocol: ${how}`);
}

export function holdsAnotherChip(greeting: Greeting, { chip, layout }: RouterDesign): boolean {
  return greeting.layout !== layout.hash && greeting.chip !== chip;
}

/** Why the board that sent this greeting cannot stand in for such a router, or nothing if it can. */
export function unfitFor(greeting: Greeting, design: RouterDesign): string | undefined {
  const { chip, layout } = design;
  if (greeting.layout === layout.hash) return undefined;
  if (holdsAnotherChip(greeting, design))
    return `wrong chip: the board holds "${printable(greeting.chip)}", not ${chip}`;
  return `wrong pins: the board's ${chip} has layout ${hex(greeting.layout, 32)}, not ${hex(layout.hash, 32)}`;
}

/** A connected board. It outlives runs, and keeps the last output image, since replies carry only changes to it. */
export class Board {
  /** Whether its router answers without a clock edge. It is found out at the first reset of a self-timed chip. */
  clockless: boolean | undefined;
  private reported: Uint8Array | undefined;

  constructor(
    /** As the user named it. */
    readonly port: string,
    readonly connection: Connection,
  ) {}

  run({ layout }: RouterDesign, run: Run, listener: RunListener): void {
    const image = (this.reported ??= new Uint8Array(layout.outputs.bytes));
    this.connection.request(run, (reply) => {
      let ticks = 0;
      const sound = applyChanges(reply.samples, image, () => {
        ticks++;
        listener.tick(image);
        return true;
      });
      if (!sound) throw brokeProtocol('a reply writes beyond the output pins, or ends within a write');
      if (ticks !== reply.ticks)
        throw brokeProtocol(`a reply counts ${reply.ticks} ticks and holds ${ticks}`);
      listener.end(reply.kind, image);
    });
  }
}
