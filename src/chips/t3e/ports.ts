import { plural } from '../../base/text.js';
import type { Debt, Forwarding, PortListener, PortMonitor, RouterPort } from '../../core/ports.js';
import { checkBits } from './check-bits.js';
import {
  ADAPTIVE_VC,
  BARRIER_VC,
  depthOf,
  FLIT_WORDS,
  HEAD,
  LENGTH_SHIFT,
  MAINTENANCE_VC,
  TAIL,
} from './flit.js';
import { flitAt, forwarding, withoutCheck } from './forwarding.js';
import { CONTROL_REGISTER } from './maintenance-flit.js';
import {
  CHECK_SHIFT,
  CONTROL,
  CREDIT_SHIFT,
  creditedVcs,
  CREDITS,
  heldVcs,
  HOST,
  INJECT,
  laneOf,
  LINK_NAMES,
  OUT,
  PORT_NAMES,
  PORTS,
  RESET,
  VALID,
  VC_SHIFT,
  vcOf,
} from './pins.js';
import { UnbufferedPorts, type Arrival } from './unbuffered-ports.js';

function routerPorts(names: readonly string[]): RouterPort[] {
  return names.flatMap((port) => Array.from({ length: 8 }, (_, vc) => ({ port, vc })));
}

const INPUTS = routerPorts([...LINK_NAMES, 'inject', 'from the registers']);
const OUTPUTS = routerPorts([...LINK_NAMES, 'eject']);

/** What the pins have shown of the buffered VCs since a reset. */
class Traffic {
  /** For each input, the credits that the router has not returned, and whether a packet is half-way in. */
  readonly owed = new Int32Array(PORTS * 8);
  readonly entering = new Uint8Array(PORTS * 8);
  /** Likewise for each output, and its receiver. */
  readonly unreturned = new Int32Array(PORTS * 8);
  readonly leaving = new Uint8Array(PORTS * 8);
  /** For each output, the credits that came when none was owed. Timing decides whether the router counts them. */
  readonly extraCredits = new Int32Array(PORTS * 8);
  /** The flits of packets that have entered and not left. */
  inside = 0;
  /** For each port, the VCs that have been held ever since the router was last empty. */
  readonly held = new Int32Array(PORTS);
  /** The heads that have entered since `CONTROL` told the router to discard. */
  readonly doomed = new Set<bigint>();
  /** How many of each other head are inside. One of those may be what leaves. */
  readonly spared = new Map<bigint, number>();
  hasDiscarded = false;
  hasSecondHeads = false;
}

/** The T3E at its ports. Inputs and outputs are numbered `port * 8 + vc`, so some of them are never used. */
export class T3ePorts implements PortMonitor {
  readonly inputs = INPUTS;
  readonly outputs = OUTPUTS;
  forward: Forwarding;
  private traffic = new Traffic();
  private unbuffered: UnbufferedPorts;
  private tick = 0;

  constructor(private readonly listener: PortListener) {
    this.unbuffered = new UnbufferedPorts(listener);
    this.forward = forwarding(this.unbuffered.registers);
  }

  observe(pins: Int32Array): void {
    const { traffic } = this;
    const resetting = (pins[INJECT + CONTROL] & RESET) !== 0;
    const arrivals: Arrival[] = [];
    for (let port = 0, at = 0; port < PORTS && !resetting; port++, at += FLIT_WORDS) {
      const [control, vc] = [pins[at + CONTROL], vcOf(pins[at + CONTROL])];
      const held = heldVcs(port, control);
      traffic.held[port] = traffic.inside === 0 ? held : traffic.held[port] & held;
      this.countCredits(
        port,
        creditedVcs(port, control),
        (pins[OUT + at + CONTROL] & CREDITS) >> CREDIT_SHIFT,
      );
      if (!(control & VALID)) continue;
      const flit = flitAt(pins, at, port);
      if (vc === BARRIER_VC || vc === MAINTENANCE_VC) arrivals.push({ port, vc, flit: withoutCheck(flit) });
      else if (vc < ADAPTIVE_VC || (vc === ADAPTIVE_VC && port !== HOST))
        this.enter(port * 8 + vc, flit, control);
    }
    const rerouted = arrivals.length > 0 && this.unbuffered.enter(this.tick, arrivals);
    for (let port = 0, at = OUT; port < PORTS; port++, at += FLIT_WORDS)
      if (pins[at + CONTROL] & VALID) this.leave(port, flitAt(pins, at, port), pins[at], pins[at + CONTROL]);
    if (rerouted) this.reconfigure();
    if (resetting) this.reset();
    this.tick++;
  }

  debts(): Debt[] {
    const credits = [...this.traffic.owed].flatMap((owed, input) =>
      owed > 0 ? { input, what: `has not returned ${plural(owed, 'credit')}` } : [],
    );
    return credits.length > 0 ? credits : this.unbuffered.debts();
  }

  /** Each deterministic output VC goes round all the buffers. A packet that can adapt has no claim to a turn. */
  arbiter(): number {
    return 0;
  }

  readonly drain = (pins: Int32Array): void => {
    const { entering, owed, unreturned } = this.traffic;
    pins.fill(0, 0, OUT);
    for (let port = 0, at = CONTROL; port < PORTS; port++, at += FLIT_WORDS) {
      for (let vc = 0; vc <= ADAPTIVE_VC; vc++) {
        const lane = port * 8 + vc;
        if (unreturned[lane] > 0) pins[at] |= 1 << (CREDIT_SHIFT + (port === HOST ? vc >> 1 : vc));
        if (!entering[lane] || owed[lane] >= depthOf(vc) || pins[at] & VALID) continue;
        pins[at] |=
          TAIL | VALID | (vc << VC_SHIFT) | (port === HOST ? 0 : checkBits(0, 0, TAIL) << CHECK_SHIFT);
      }
    }
  };

  private get discarding(): boolean {
    return this.unbuffered.registers.read(0, CONTROL_REGISTER) !== 0;
  }

  /** `given` and `returned` have a bit for each VC with a credit to the router and from it. */
  private countCredits(port: number, given: number, returned: number): void {
    const { owed, unreturned, extraCredits } = this.traffic;
    for (let vc = 0, lane = port * 8; (given | returned) >> vc !== 0; vc++, lane++) {
      if ((given >> vc) & 1) {
        if (unreturned[lane] > 0) unreturned[lane]--;
        else extraCredits[lane]++;
      }
      if ((returned >> vc) & 1 && --owed[lane] < 0)
        this.listener.violate(
          `the input ${INPUTS[lane].port} returned a credit for vc ${vc} that was not owed`,
          INPUTS[lane].port,
        );
    }
  }

  private enter(input: number, flit: bigint, control: number): void {
    const { listener, traffic } = this;
    const { entering, owed } = traffic;
    if (++owed[input] > depthOf(input & 7)) listener.distrust('it was sent a flit without a credit');
    // Refuse is discarded, for a credit.
    if (!entering[input] && !(control & HEAD)) return;
    const head = entering[input] ? undefined : withoutCheck(flit);
    if (head !== undefined) this.unbuffered.noteHead(this.tick, input >> 3);
    if (head !== undefined && this.discarding) traffic.doomed.add(head);
    else if (head !== undefined) traffic.spared.set(head, (traffic.spared.get(head) ?? 0) + 1);
    if (entering[input] && control & HEAD) traffic.hasSecondHeads = true;
    this.checkFraming();
    entering[input] = control & TAIL ? 0 : 1;
    traffic.inside++;
    listener.enter(input, flit, !entering[input]);
  }

  private leave(port: number, flit: bigint, low: number, control: number): void {
    const { listener, traffic } = this;
    const vc = vcOf(control);
    const output = port * 8 + vc;
    const fail = (what: string): void =>
      listener.violate(`the output ${PORT_NAMES[port]} sent ${what}`, PORT_NAMES[port]);
    if (laneOf(port, vc) < 0) return fail(`a flit on vc ${vc}, which it lacks`);
    if (vc > ADAPTIVE_VC) return this.unbuffered.leave(port, vc, flit);

    const isHead = !traffic.leaving[output] && (control & HEAD) !== 0;
    traffic.leaving[output] = control & TAIL ? 0 : 1;
    traffic.inside--;
    listener.leave(output, flit, !traffic.leaving[output]);
    const credits = depthOf(vc) + traffic.extraCredits[output] - traffic.unreturned[output]++;
    const length = (low >> LENGTH_SHIFT) & 0xf;
    if (credits < 1) fail(`a flit on vc ${vc} without a credit`);
    if (isHead && vc === ADAPTIVE_VC && credits < length)
      fail(`an adaptive packet of ${plural(length, 'flit')} with only ${plural(credits, 'credit')}`);
    if ((traffic.held[port] >> vc) & 1) fail(`a flit on vc ${vc}, which was held before that flit entered`);
    if (!isHead) return;
    const head = withoutCheck(flit);
    const spared = traffic.spared.get(head) ?? 0;
    if (spared > 1) traffic.spared.set(head, spared - 1);
    else if (!traffic.spared.delete(head) && traffic.doomed.has(head))
      fail('a packet that CONTROL told the router to discard');
  }

  private reconfigure(): void {
    this.forward = forwarding(this.unbuffered.registers);
    if (this.discarding) this.traffic.hasDiscarded = true;
    else this.traffic.doomed.clear();
    this.checkFraming();
  }

  /** A second head is part of its packet, unless the first was discarded, which the pins do not show. */
  private checkFraming(): void {
    if (this.traffic.hasDiscarded && this.traffic.hasSecondHeads)
      this.listener.distrust('it was told to discard, and was sent a packet with a second head');
  }

  private reset(): void {
    const { listener } = this;
    if (this.unbuffered.pending) listener.leaveUnjudged('barrier or maintenance flits that a reset cleared');
    listener.reset();
    this.traffic = new Traffic();
    this.unbuffered = new UnbufferedPorts(listener);
    this.reconfigure();
  }
}
