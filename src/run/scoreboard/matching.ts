/**
 * Decides which obligation each packet that leaves fulfils. Equal packets from different inputs can be told apart only
 * by what follows them, so recent choices stay open, and are searched again when one leads to a contradiction.
 */
import type { Copy, Exit } from '../../core/ports.js';
import { hasContent, queueOf, type Crossing, type Obligation } from './obligation.js';

/** One way to account for a packet that has left. */
export interface Claim {
  readonly packet: Crossing;
  readonly obligation: Obligation;
  readonly copy: number;
  readonly exit: Exit;
  readonly queue: string;
  /** The latest earlier copy that can leave only through the same queue, and so must have left. */
  readonly after?: Pick<Claim, 'obligation' | 'copy'>;
}

interface Choice {
  /** The oldest obligation first. */
  readonly claims: readonly Claim[];
  /** Choices at different ports cannot affect each other. Absent if one of the packets had a choice of ports. */
  readonly port: string | undefined;
  chosen?: Claim;
}

/** More packets than a router holds. Older choices are final. */
const OPEN_CHOICES = 256;
const SEARCH_STEPS = 50_000;

interface ClaimRules {
  readonly mayUse: (exit: Exit) => boolean;
  readonly openChoices: number;
}

/** The queue that a copy must leave through, if it has no choice. */
function onlyQueue(obligation: Obligation, exits: Copy): string | undefined {
  let only: string | undefined;
  for (const exit of exits) {
    if (exit.optional) return undefined;
    for (const output of exit.outputs) {
      const queue = queueOf(obligation, exit, output);
      if ((only ??= queue) !== queue) return undefined;
    }
  }
  return only;
}

/** Every copy that this packet could be, the oldest first. One that is due on another link counts only if nothing else fits. */
export function claimsFor(packet: Crossing, inside: readonly Obligation[], rules: ClaimRules): Claim[] {
  const [due, optional, elsewhere]: Claim[][] = [[], [], []];
  const isHere = ({ outputs }: Exit): boolean => outputs.includes(packet.at);
  const last = new Map<string, Claim['after']>();
  /** Equal packets of one queue leave in turn, so only as many can be meant as there are choices to make. */
  const equals = new Map<string, number>();
  for (const obligation of inside) {
    const bound = (obligation.copies ?? []).map((exits, copy) => {
      const only = onlyQueue(obligation, exits);
      const queues = new Set<string>();
      const open = obligation.whole && !obligation.final.includes(copy) ? exits : [];
      for (const exit of open.toSorted((a, b) => Number(isHere(b)) - Number(isHere(a)))) {
        if (!rules.mayUse(exit) || !hasContent(packet, obligation, exit)) continue;
        const queue = queueOf(obligation, exit, packet.at);
        const earlier = equals.get(queue) ?? 0;
        if (queues.has(queue) || (queue === only && earlier > rules.openChoices)) continue;
        queues.add(queue);
        if (queue === only) equals.set(queue, earlier + 1);
        // An equal packet that may have been discarded must not take the place of one that has to leave.
        const list = !isHere(exit) ? elsewhere : exits.some((each) => each.optional) ? optional : due;
        list.push({ packet, obligation, copy, exit, queue, after: last.get(queue) });
      }
      return only;
    });
    bound.forEach((queue, copy) => queue !== undefined && last.set(queue, { obligation, copy }));
  }
  return [...due, ...optional, ...elsewhere];
}

export class Matching {
  /** Whether the packets of a queue must leave in order. */
  ordered = true;
  private readonly open: Choice[] = [];
  /** For each queue, the number of the last packet to leave it: by the final choices, and by all. */
  private readonly lastFinal = new Map<string, number>();
  private readonly last = new Map<string, number>();
  /** By input and content: the oldest obligation of a choice that became final before it was certain. */
  private readonly guesses = new Map<string, Obligation>();

  constructor(private readonly onFinal: (claim: Claim) => void) {}

  /** How many packets have an origin that is not certain yet. */
  get openChoices(): number {
    return this.open.length;
  }

  /** Packets that count as gone, though equal ones may have left in their place. */
  get guessed(): Obligation[] {
    return [...this.guesses.values()];
  }

  /** Takes one of the claims, if need be by revising earlier choices. `unknown`: that was too much to search. */
  add(claims: readonly Claim[], port: string | undefined): Claim | 'impossible' | 'unknown' {
    const { open, last } = this;
    const choice: Choice = { claims, port, chosen: claims.find((claim) => this.isFree(claim, last)) };
    if (choice.chosen) take(choice.chosen, last);
    else {
      const found = claims.length > 0 && this.search(choice);
      if (!choice.chosen)
        return found === false && !(this.guesses.size > 0 && claims.length > 0) ? 'impossible' : 'unknown';
    }
    open.push(choice);
    if (open.length > OPEN_CHOICES) this.noteGuess(open[0]);
    if (open.length > OPEN_CHOICES || (open.length === 1 && claims.length === 1)) this.finalise(1);
    return choice.chosen;
  }

  /** Call when the router is empty. No later packet can then have a bearing on the choices so far. */
  close(): void {
    this.finalise(this.open.length);
    this.guesses.clear();
  }

  private noteGuess({ claims, chosen }: Choice): void {
    if (!chosen || claims.length === 1) return;
    const { obligation } = chosen;
    const key = `${obligation.at} ${obligation.flits.join()}`;
    if (obligation.number < (this.guesses.get(key)?.number ?? Infinity)) this.guesses.set(key, obligation);
  }

  private finalise(count: number): void {
    for (const { chosen } of this.open.splice(0, count)) {
      if (!chosen) continue;
      this.lastFinal.set(chosen.queue, chosen.obligation.number);
      this.onFinal(chosen);
    }
  }

  private isFree({ obligation, copy, queue, after }: Claim, last: ReadonlyMap<string, number>): boolean {
    if (obligation.matched[copy]) return false;
    if (!this.ordered) return true;
    return (last.get(queue) ?? -1) <= obligation.number && (!after || after.obligation.matched[after.copy]);
  }

  /** Makes the open choices again, depth first, so that `latest` has a claim too. Gives nothing if it ran out of steps. */
  private search(latest: Choice): boolean | undefined {
    const byPort = [...this.open, latest].every(({ port }) => port !== undefined);
    const earlier = this.open.filter(({ port }) => !byPort || port === latest.port);
    const choices = [...earlier, latest];
    const queues = new Set(choices.flatMap(({ claims }) => claims.map(({ queue }) => queue)));
    const last = new Map([...queues].map((queue) => [queue, this.lastFinal.get(queue) ?? -1]));
    const bits = new Map<string, bigint>();
    const failed = new Set<string>();
    const choose = (index: number, taken: bigint): boolean => {
      if (index === choices.length) return true;
      const state = `${taken.toString(32)} ${[...last.values()].join()}`;
      if (failed.has(state) || failed.size > SEARCH_STEPS) return false;
      for (const claim of choices[index].claims) {
        if (!this.isFree(claim, last)) continue;
        const [name, before] = [`${claim.obligation.number} ${claim.copy}`, last.get(claim.queue) ?? -1];
        const bit = bits.get(name) ?? 1n << BigInt(bits.size);
        bits.set(name, bit);
        take(claim, last);
        if (choose(index + 1, taken | bit)) {
          choices[index].chosen = claim;
          return true;
        }
        claim.obligation.matched[claim.copy] = false;
        last.set(claim.queue, before);
      }
      failed.add(state);
      return false;
    };
    const mark = (matched: boolean): void => {
      for (const { chosen } of earlier) if (chosen) chosen.obligation.matched[chosen.copy] = matched;
    };
    mark(false);
    if (choose(0, 0n)) {
      for (const [queue, number] of last) this.last.set(queue, number);
      return true;
    }
    mark(true);
    return failed.size > SEARCH_STEPS ? undefined : false;
  }
}

function take({ obligation, copy, queue }: Claim, last: Map<string, number>): void {
  obligation.matched[copy] = true;
  last.set(queue, obligation.number);
}
