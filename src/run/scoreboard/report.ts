/** What a scoreboard finds, in the words of a report. */
import type { Failure } from '../../base/errors.js';
import { bitsOf, describeBits, hex } from '../../base/text.js';
import type { Network } from '../../core/network.js';
import type { Debt, Exit, PortMonitor, RouterPort } from '../../core/ports.js';
import { agreeingFlits, hasContent, type Crossing, type Obligation } from './obligation.js';

export type Finding = Pick<Failure, 'kind' | 'summary' | 'details' | 'port' | 'pin' | 'bits'> & {
  readonly tick?: number;
};

interface Candidate {
  readonly obligation: Obligation;
  readonly exit: Exit;
}

const SHOWN_FLITS = 8;

export const portName = ({ port, vc }: RouterPort): string => (vc === undefined ? port : `${port} vc ${vc}`);

export class Reports {
  constructor(
    private readonly network: Network,
    private readonly ports: Pick<PortMonitor, 'inputs' | 'outputs'>,
  ) {}

  /** Why no obligation accounts for a packet that has left, or begun to. `gone` are some that have been fulfilled. */
  unexplained(packet: Crossing, inside: readonly Obligation[], gone: readonly Obligation[]): Finding {
    const candidates = (all: readonly Obligation[], which: 'pending' | 'copies'): Candidate[] =>
      all.flatMap((obligation) => (obligation[which] ?? []).flat().map((exit) => ({ obligation, exit })));
    const pending = candidates(inside, 'pending').filter(
      ({ obligation }) => obligation.ticks[0] <= packet.ticks.at(-1)!,
    );
    const here = ({ exit }: Candidate): boolean => exit.outputs.includes(packet.at);
    const equal = ({ obligation, exit }: Candidate): boolean => hasContent(packet, obligation, exit);
    /** A router that takes a wrong turn rewrites the header for that turn. */
    const equalButHeader = ({ obligation, exit }: Candidate): boolean =>
      exit.flits[0] !== obligation.flits[0] &&
      Math.min(exit.flits.length, packet.flits.length) > 1 &&
      !obligation.pending.flat().some(({ outputs }) => outputs.includes(packet.at)) &&
      hasContent(packet, obligation, { ...exit, flits: exit.flits.with(0, packet.flits[0]) });
    const misrouted = pending.find(equal) ?? pending.find(equalButHeader);
    if (misrouted) return this.misrouted(packet, misrouted.obligation);
    const repeated = candidates([...gone, ...inside], 'copies').findLast(equal);
    if (repeated && packet.whole)
      return this.about(packet, 'a packet left twice', [
        this.entered(repeated.obligation),
        this.left(packet),
      ]);
    const likeness = (each: Candidate): number =>
      Number(here(each)) * 1.5 +
      agreeingFlits(each.exit, packet) +
      packet.flits.filter((flit, i) => flit === each.exit.flits[i]).length;
    const nearest = pending.toSorted((a, b) => likeness(b) - likeness(a)).at(0);
    if (nearest) return this.altered(packet, nearest, pending);
    return { ...this.about(packet, 'flits left that never entered', [this.left(packet)]), kind: 'stray' };
  }

  misrouted(packet: Crossing, obligation: Obligation, exits = obligation.pending.flat()): Finding {
    const names = this.exitsOf(obligation, exits);
    const summary = `a packet left by the wrong ${names.some((name) => name.startsWith(`${this.ports.outputs[packet.at].port} `)) ? 'virtual channel' : 'port'}`;
    const details = [this.entered(obligation), this.left(packet), `it must leave by ${names.join(' or ')}`];
    return this.about(packet, summary, details);
  }

  detour(packet: Crossing, obligation: Obligation): Finding {
    return this.about(packet, 'a packet left by a link that takes it no closer', [
      this.entered(obligation),
      this.left(packet),
    ]);
  }

  deflected(packet: Crossing, obligation: Obligation): Finding {
    return this.about(packet, 'a packet was deflected, though it met no other', [
      this.entered(obligation),
      this.left(packet),
    ]);
  }

  /** `passed` entered before `obligation`, and has not left. Without one, a later packet has already left. */
  outOfOrder(packet: Crossing, obligation: Obligation, passed?: Obligation): Finding {
    const from = portName(this.ports.inputs[obligation.at]);
    const summary = passed
      ? `a packet from ${from} left before an earlier one, which is lost or overtaken`
      : `packets from ${from} changed order`;
    const lines = [passed ?? [], obligation].flat().map((each) => this.entered(each));
    return this.about(packet, summary, [...lines, this.left(packet)]);
  }

  passedOver(packet: Crossing, waiting: Obligation, rival: number, times: number): Finding {
    const [own, other] = [waiting.at, rival].map((input) => portName(this.ports.inputs[input]));
    const summary = `a packet waits at ${own}, and ${times} that came later from ${other} have passed it`;
    return this.about(packet, summary, [
      this.entered(waiting),
      this.left(packet),
      'a round-robin arbiter lets one pass',
    ]);
  }

  unpaid(debt: Debt): Finding {
    const [side, port] =
      'input' in debt
        ? (['input', this.ports.inputs[debt.input]] as const)
        : (['output', this.ports.outputs[debt.output]] as const);
    return {
      kind: 'blocked',
      summary: `at rest, the ${side} ${portName(port)} ${debt.what}`,
      port: port.port,
      details: [],
    };
  }

  /** `leaving` are the packets that stop half-way across an output. */
  stillInside(
    obligations: readonly Obligation[],
    leaving: readonly Crossing[],
  ): Pick<Finding, 'port' | 'details'> {
    const [first] = obligations;
    const exits = new Set(
      first.pending.flat().flatMap(({ outputs }) => outputs.map((at) => this.ports.outputs[at].port)),
    );
    const details = obligations
      .slice(0, 4)
      .map((each) => `${this.entered(each)}, for ${this.exitsOf(each).join(' or ') || 'no output yet'}`);
    const [port] = exits.size === 1 ? exits : [this.ports.inputs[first.at].port];
    return { port, details: [...details, ...leaving.map((packet) => `${this.left(packet)}, and no more`)] };
  }

  private altered(packet: Crossing, { obligation, exit }: Candidate, pending: readonly Candidate[]): Finding {
    const index = Math.min(agreeingFlits(exit, packet), packet.flits.length - 1);
    const [due, found] = [exit.flits.at(index), packet.flits[index]];
    // A router may have stripped flits from the head of the packet.
    const source =
      obligation.flits[index] === due ? index : index + obligation.flits.length - exit.flits.length;
    const given = due === undefined ? undefined : obligation.flits.at(source);
    const details = [
      given === undefined
        ? this.entered(obligation)
        : this.line('in ', [given], this.ports.inputs[obligation.at], obligation.ticks[source]),
      ...(due !== undefined && due !== given ? [`due  ${this.hex(due)}`] : []),
      this.line('out', [found], this.ports.outputs[packet.at], packet.ticks[index]),
    ];
    if (!exit.outputs.includes(packet.at))
      details.push(`it must also leave by ${this.exitsOf(obligation).join(' or ')}`);
    const place = `flit ${index + 1} of a packet`;
    const finding = (summary: string): Finding => ({
      ...this.about(packet, summary, details),
      tick: packet.ticks[index],
    });
    if (due === found) return finding('a packet left before it had entered');
    const bits = due === undefined ? [] : bitsOf((due ^ found) & (exit.masks?.[index] ?? -1n));
    const isLonger = packet.flits.at(index + 1) === due && packet.flits.length !== exit.flits.length;
    const other =
      index > 0
        ? pending.find(
            (each) =>
              each.obligation !== obligation &&
              each.exit.outputs.includes(packet.at) &&
              each.exit.flits.includes(found),
          )
        : undefined;
    const sameRest =
      packet.whole &&
      exit.flits.length === packet.flits.length &&
      exit.flits.every((flit, i) => i <= index || flit === packet.flits[i]);
    if (!sameRest && found === exit.flits.at(index + 1)) return finding(`${place} is missing`);
    if (due === undefined || (isLonger && !other)) return finding(`${place} is extra`);
    if (!other || sameRest) return { ...finding(`${place}: ${describeBits(bits)}`), bits };
    details.push(`the other packet: ${this.entered(other.obligation)}`);
    return finding(`two packets are mixed: ${place} belongs to another`);
  }

  private about(packet: Crossing, summary: string, details: readonly string[]): Finding {
    return {
      kind: 'mismatch',
      summary,
      details,
      port: this.ports.outputs[packet.at].port,
      tick: packet.ticks[0],
    };
  }

  private exitsOf(obligation: Obligation, exits = obligation.pending.flat()): string[] {
    const outputs = exits.flatMap((exit) => exit.outputs);
    return [...new Set(outputs.map((output) => portName(this.ports.outputs[output])))];
  }

  private entered({ at, flits, ticks }: Obligation): string {
    return this.line('in ', flits, this.ports.inputs[at], ticks[0]);
  }

  private left({ at, flits, ticks }: Crossing): string {
    return this.line('out', flits, this.ports.outputs[at], ticks[0]);
  }

  private line(label: string, flits: readonly bigint[], port: RouterPort, tick: number): string {
    const shown = flits.slice(0, SHOWN_FLITS).map((flit) => this.hex(flit));
    if (flits.length > SHOWN_FLITS) shown.push('…');
    return `${label}  ${shown.join(' ')}  at ${portName(port)} in cycle ${this.network.cycleOf(tick)}`;
  }

  private hex(flit: bigint): string {
    return hex(flit, this.network.design.flitBits);
  }
}
