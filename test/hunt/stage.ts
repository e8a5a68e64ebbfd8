/** A stage between a router and its board's pins. It adds delay and buffering, and is where a saboteur works. */
import type { FaultHooks } from '../../src/chips/faults.js';
import { Dice } from './dice.js';
import type { Output, Wiring } from './wiring.js';

export interface Timing {
  readonly seed: number;
  /** The most ticks by which a flit, and a credit, is late. */
  readonly delay: number;
  readonly creditDelay: number;
  /** The share of flits and credits that are late at all. */
  readonly share: number;
  /** The flits that each output buffers. */
  readonly depth: number;
}

export const ON_TIME: Timing = { seed: 0, delay: 0, creditDelay: 0, share: 0, depth: 0 };

/** The flits that wait at one output. */
export class Queue {
  readonly entries: { flit: bigint; due: number; onCross?: () => void }[] = [];
  /** How many flits of its present packet the router has sent. */
  index = 0;

  constructor(
    readonly output: Output,
    private readonly dueTick: (index: number) => number,
  ) {}

  push(flit: bigint, onCross?: () => void): void {
    this.entries.push({ flit, due: this.dueTick(this.index), onCross });
  }
}

/** What becomes of the flits and credits that a router sends. Without these functions, they all go out. */
export interface Meddler {
  /** Is given each flit in place of its queue. `last` says that it ends a packet. */
  flit?(queue: Queue, flit: bigint, last: boolean): void;
  /** Returns whether to lose this credit. */
  losesCredit?(): boolean;
  tick?(): void;
}

export function stage(wiring: Wiring, timing: Timing, meddle?: (queues: Queue[]) => Meddler): FaultHooks {
  const dice = new Dice(timing.seed);
  let tick = 0;
  const lateBy = (most: number) => tick + (most > 0 && dice.chance(timing.share) ? dice.between(1, most) : 0);
  const queues = wiring.outputs.map(
    (output) => new Queue(output, (index) => (wiring.unbroken && index > 0 ? 0 : lateBy(timing.delay))),
  );
  const credits = (wiring.credits ?? []).map((wires) => ({
    wires,
    waiting: [] as { values: number[]; due: number }[],
  }));
  const meddler = meddle?.(queues) ?? {};

  function takeFlit(queue: Queue): void {
    const flit = queue.output.outlet.offer();
    if (flit === undefined) return;
    const last = queue.output.ends(flit, queue.index);
    if (meddler.flit) meddler.flit(queue, flit, last);
    else queue.push(flit);
    queue.index = last ? 0 : queue.index + 1;
  }

  function passCredit({ wires, waiting }: (typeof credits)[number]): void {
    if (wires[0].router.get() && !meddler.losesCredit?.())
      waiting.push({ values: wires.map(({ router }) => router.get()), due: lateBy(timing.creditDelay) });
    wires[0].board.set(0);
    if (waiting[0]?.due <= tick) waiting.shift()!.values.forEach((value, i) => wires[i].board.set(value));
  }

  return {
    beforeEdge() {
      for (const { output, entries } of queues) {
        if (output.outlet.crosses()) entries.shift()!.onCross?.();
        output.outlet.release(entries.length - timing.depth);
      }
    },
    afterEdge() {
      tick++;
      queues.forEach(takeFlit);
      meddler.tick?.();
      // The oldest flit has the first claim on lines that virtual channels share, so that none starves.
      const due = ({ entries }: Queue) => (entries[0]?.due <= tick ? entries[0].due : tick + 1);
      for (const queue of queues.toSorted((a, b) => due(a) - due(b)))
        queue.output.outlet.show(due(queue) <= tick ? queue.entries[0].flit : undefined, tick);
      credits.forEach(passCredit);
    },
  };
}
