import type { Copy, Exit, Forwarding } from '../../core/ports.js';

/** A packet as it crossed an input or an output, or as much of it as has so far. */
export interface Crossing {
  /** The number of that input or output. */
  readonly at: number;
  readonly flits: bigint[];
  readonly ticks: number[];
  whole: boolean;
}

/** A packet that has entered the router. It is known by its input and its number, never by its content. */
export class Obligation implements Crossing {
  readonly flits: bigint[] = [];
  readonly ticks: number[] = [];
  whole = false;
  /** Another packet was inside the router at some time with it. */
  metRival = false;
  /** For each copy, whether a packet that left has been matched with it. */
  readonly matched: boolean[] = [];
  /** The copies whose match can no longer be revised. */
  readonly final: number[] = [];
  private readonly forwards: Forwarding[];
  private known: { length: number; copies: readonly Copy[] | undefined } | undefined;

  constructor(
    readonly at: number,
    /** Counts the packets of all inputs. */
    readonly number: number,
    forward: Forwarding,
  ) {
    this.forwards = [forward];
  }

  /** The router's configuration has changed, and timing decides whether that applies to this packet. */
  allow(forward: Forwarding): void {
    if (!this.forwards.includes(forward)) this.forwards.push(forward);
    this.known = undefined;
  }

  /** Nothing if the chip does not define them. */
  get copies(): readonly Copy[] | undefined {
    const { at, flits, whole } = this;
    if (this.known?.length === flits.length) return this.known.copies;
    const copies = this.forwards
      .map((forward) => forward(at, flits, whole))
      .reduce((a, b) => a && b && eitherOf(a, b));
    this.known = { length: flits.length, copies };
    return copies;
  }

  /** The copies that have not left. */
  get pending(): readonly Copy[] {
    return this.copies?.filter((_, copy) => !this.matched[copy]) ?? [];
  }

  /** Whether some of it is still inside the router. */
  get due(): boolean {
    return !this.whole || this.pending.some((exits) => !exits.some(({ optional }) => optional));
  }
}

/** The copies of a packet that may follow either of two configurations. One that only one of them makes is optional. */
function eitherOf(a: readonly Copy[], b: readonly Copy[]): readonly Copy[] {
  if (a.length < b.length) return eitherOf(b, a);
  const copies = a.map((exits, i) =>
    i < b.length ? [...exits, ...b[i]] : exits.map((exit) => ({ ...exit, optional: true })),
  );
  const unjudged = 'the number of copies of a packet that was inside the router when its routing changed';
  return a.length === b.length ? copies : copies.map((exits) => exits.map((exit) => ({ ...exit, unjudged })));
}

/** How many of the packet's first flits are as the exit has them. */
export function agreeingFlits({ flits, masks }: Exit, packet: Crossing): number {
  const most = Math.min(flits.length, packet.flits.length);
  let at = 0;
  while (
    at < most &&
    (flits[at] === packet.flits[at] || (masks && !((flits[at] ^ packet.flits[at]) & masks[at])))
  )
    at++;
  return at;
}

/** Whether a packet that has left, or begun to, has the content that this exit of an obligation demands. */
export function hasContent(packet: Crossing, obligation: Obligation, exit: Exit): boolean {
  const { length } = packet.flits;
  if (obligation.ticks[0] > packet.ticks[0] || agreeingFlits(exit, packet) < length) return false;
  const ends = obligation.whole && length === exit.flits.length;
  return ends === packet.whole;
}

export function queueOf(obligation: Obligation, exit: Exit, output: number): string {
  return `${obligation.at} ${exit.queue ?? output}`;
}
