/** Boards that go wrong once, at random, and confess what they really did. */
import { Dice } from './dice.js';
import type { Meddler, Queue } from './stage.js';
import type { Wiring } from './wiring.js';

export interface Sabotage {
  readonly act: Act;
  /** It strikes at the first chance after so many flits, or credits, have left the router. */
  readonly after: number;
  readonly seed: number;
}

export interface Confession {
  /** What it did, if anything. */
  deed?: string;
  /** The deed is wrong whatever else happens in the run. */
  certain?: boolean;
}

interface Scene {
  readonly queues: readonly Queue[];
  readonly wiring: Wiring;
  readonly dice: Dice;
  /** Timing decides which link a packet takes, so another link need not be a wrong one. */
  readonly adaptive: boolean;
  /** Only delivery counts, so a wrong link does no harm if the packet still arrives. */
  readonly detours: boolean;
  confess(deed: string, certain?: boolean): void;
}

/** Takes one output's flits from the chosen one on, until it returns true. So does `wait`, at each tick. */
interface Plot {
  flit(flit: bigint, last: boolean): boolean;
  wait?(): boolean;
}

/** The most ticks for which a saboteur keeps a flit that it means to send. It is well within the quiet window. */
const PATIENCE = 24;

const hex = (flit: bigint) => `0x${flit.toString(16)}`;

const once = (act: (flit: bigint, last: boolean) => void): Plot => ({
  flit(flit, last) {
    act(flit, last);
    return true;
  },
});

/** These start at any flit. */
const FLIT_PLOTS = {
  drop: (_, { confess }) => once((flit) => confess(`dropped ${hex(flit)}`)),

  hold: (queue, { confess }) =>
    once((flit) => {
      queue.entries.push({ flit, due: Infinity });
      confess(`held ${hex(flit)} for ever`);
    }),

  corrupt: (queue, { dice, wiring, confess }) =>
    once((flit) => {
      const other = flit ^ (1n << BigInt(dice.between(0, wiring.bits - 1)));
      queue.push(other);
      confess(`made ${hex(other)} of ${hex(flit)}`);
    }),

  /** It sends a copy, at once or later. Until that crosses, nothing is wrong. */
  invent(queue, { dice, wiring, confess }) {
    const delay = wiring.needsOffer ? 0 : dice.pick([0, dice.between(1, PATIENCE)]);
    let copy: bigint | undefined;
    let ticks = 0;
    return {
      flit(flit) {
        queue.push(flit);
        copy ??= flit;
        return false;
      },
      wait() {
        if (ticks++ < delay) return false;
        confess(`queued a copy of ${hex(copy!)}`, false);
        queue.push(copy!, () => confess(`sent a copy of ${hex(copy!)}, ${delay} ticks later`));
        return true;
      },
    };
  },

  /** It swaps two different flits of one packet. */
  swap(queue, { wiring, confess }) {
    let kept: bigint | undefined;
    return {
      flit(flit, last) {
        if (kept === undefined && !last) {
          kept = flit;
          confess(`kept ${hex(flit)} back`, false);
          return false;
        }
        queue.push(flit);
        if (kept === undefined) return true;
        if (flit === kept || flit === wiring.filler) return false;
        queue.push(kept);
        confess(`swapped ${hex(kept)} and ${hex(flit)}`);
        return true;
      },
    };
  },
} satisfies Record<string, (queue: Queue, scene: Scene) => Plot>;

/** These start at a packet's first flit. */
const PACKET_PLOTS = {
  'drop packet': (_, { confess }) => ({
    flit(flit, last) {
      confess(`dropped a packet, up to ${hex(flit)}`);
      return last;
    },
  }),

  'repeat packet'(queue, { confess }) {
    const flits: bigint[] = [];
    return {
      flit(flit, last) {
        queue.push(flit);
        flits.push(flit);
        if (!last) return false;
        confess('queued a copy of a packet', false);
        for (const copy of flits) queue.push(copy, () => confess(`repeated ${flits.map(hex).join(' ')}`));
        return true;
      },
    };
  },

  misroute(queue, { queues, dice, adaptive, detours, confess }) {
    const { port } = queue.output;
    const others = queues.filter(({ output }) => output.port !== port);
    const ejects = others.filter(({ output }) => output.port === 'eject');
    const target = dice.pick(adaptive && ejects.length > 0 ? ejects : others);
    // Where any link is allowed, only the packet's arrival shows whether one was wrong.
    const certain = !detours || target.output.port === 'eject';
    return {
      flit(flit, last) {
        target.push(flit);
        confess(`sent a packet for ${port} to ${target.output.port}`, certain);
        return last;
      },
    };
  },

  /** The next packet overtakes this one, if it comes in time. Whether that is wrong depends on their flows. */
  reorder(queue, { confess }) {
    const kept: bigint[] = [];
    let [whole, overtaken, ticks] = [false, false, 0];
    const release = () => {
      for (const flit of kept) queue.entries.push({ flit, due: 0 });
      return true;
    };
    return {
      flit(flit, last) {
        if (whole) {
          overtaken = true;
          confess('let a packet overtake another', false);
          queue.push(flit);
          return last && release();
        }
        kept.push(flit);
        whole = last;
        return false;
      },
      wait: () => !overtaken && ++ticks > 2 * PATIENCE && release(),
    };
  },
} satisfies Record<string, (queue: Queue, scene: Scene) => Plot>;

const PLOTS = { ...FLIT_PLOTS, ...PACKET_PLOTS };

export type Act = keyof typeof PLOTS | 'lose credit';

export function saboteur(
  { act, after, seed }: Sabotage,
  confession: Confession,
  setting: Pick<Scene, 'queues' | 'wiring' | 'adaptive' | 'detours'>,
): Meddler {
  let seen = 0;
  if (act === 'lose credit') {
    return {
      losesCredit() {
        if (seen++ !== after) return false;
        Object.assign(confession, { deed: 'lost a credit', certain: true });
        return true;
      },
    };
  }

  let victim: Queue | undefined;
  let plot: Plot | undefined;
  const confess = (deed: string, certain = true) =>
    void Object.assign(confession, { deed: `${victim!.output.port}: ${deed}`, certain });
  const suits = (queue: Queue, flit: bigint) =>
    act in PACKET_PLOTS ? queue.index === 0 : setting.wiring.matters?.(flit) !== false;
  return {
    flit(queue, flit, last) {
      if (!victim && seen++ >= after && suits(queue, flit)) {
        victim = queue;
        plot = PLOTS[act](queue, { ...setting, dice: new Dice(seed), confess });
      }
      if (queue !== victim || !plot) queue.push(flit);
      else if (plot.flit(flit, last)) plot = undefined;
    },
    tick() {
      if (plot?.wait?.()) plot = undefined;
    },
  };
}
