import type { Copy, Debt, Forwarding, PortListener, PortMonitor } from '../../core/ports.js';
import { directionName } from '../../core/topology.js';
import { FLIT, HEAD, TAIL } from './flit.js';
import { HOST_RESET, NOP, OPCODE, ROUT, SW_RESET } from './instructions.js';
import { linkInputs } from './link.js';
import {
  EJECT_ACK,
  HOST_INPUT,
  IN_CONTROL,
  IN_HOST,
  INJECT_ACK,
  INPUTS,
  LOOPBACK,
  OUT,
  OUT_STATUS,
  PORTS,
  RA_IN,
  RA_OUT,
  REQ,
  RESET,
  SENDING,
  SR_IN,
  WORDS,
} from './pins.js';
import { HOST_PRESET, ID, routeHeader, ROUTER_SIZE, SW_PRESETS } from './router-state.js';
import { executeStatus } from './status.js';
import { endFacing, endOutputs, holdsToken, nextEnd } from './token-exchange.js';

const LINKS = Array.from({ length: PORTS }, (_, port) => ({ port: directionName(port) }));
const SR_INS = [SR_IN, SR_IN + 1];

const routingOf = (registers: Int32Array): string =>
  [ID, SW_PRESETS, HOST_PRESET].map((at) => registers[at]).join();

/** STARP at its ports. Inputs and outputs are numbered as the crossbar's. */
export class StarpPorts implements PortMonitor {
  readonly inputs = [...LINKS, { port: 'inject' }];
  readonly outputs = [...LINKS, ...SR_INS.map((_, vc) => ({ port: 'eject', vc }))];
  /** A router's state, of which only the registers that instructions set are kept. */
  private readonly registers = new Int32Array(ROUTER_SIZE);
  /** While a SrIn is refused or both are in use, a packet may pass an earlier one through the other. */
  private mayPass = false;
  private readonly ejecting = SR_INS.map(() => false);
  private forwards = this.forwardings();
  private readonly inPacket = new Array<boolean>(INPUTS).fill(false);
  private readonly before = new Int32Array(WORDS);
  private draining = false;
  /** While draining: the far end of each port, and whether it has had the token yet. */
  private farEnds: { state: number; served: boolean }[] | undefined;

  constructor(private readonly listener: PortListener) {}

  get forward(): Forwarding {
    return this.forwards[Number(this.mayPass)];
  }

  observe(pins: Int32Array): void {
    const { listener, registers } = this;
    const [host, control] = [pins[IN_HOST], pins[IN_CONTROL]];
    this.before.set(pins);
    if (control & RESET) {
      listener.reset();
      this.inPacket.fill(false);
      this.ejecting.fill(false);
      return this.reconfigure(() => registers.fill(0));
    }
    if (host & REQ && !(pins[OUT_STATUS] & INJECT_ACK)) this.enter(HOST_INPUT, host);
    for (let port = 0; port < PORTS; port++) {
      const [input, output] = [pins[port], pins[OUT + port]];
      if ((output & SENDING) === SENDING && !(input & RA_IN)) {
        // The wiring follows the pin, so the neighbour would miss this flit, or get one that is looped back too.
        if (((pins[OUT_STATUS] & LOOPBACK) !== 0) !== this.looped)
          listener.violate(
            `a flit left while \`loopback\` was ${this.looped ? 'low in a' : 'high outside any'} test mode`,
            LINKS[port].port,
          );
        this.leave(port, output);
        if (this.looped) this.enter(port, output);
      } else if (!this.looped && input & RA_IN && !(output & SENDING)) this.enter(port, input);
    }
    this.mayPass = false;
    SR_INS.forEach((output, vc) => {
      const word = pins[OUT + output];
      if (!(word & REQ)) return;
      if (host & (EJECT_ACK << vc)) return void (this.mayPass = true);
      this.ejecting[vc] = !(word & TAIL);
      this.leave(output, word);
    });
    this.mayPass ||= this.ejecting.every(Boolean);
    if ((control & OPCODE) === ROUT) this.reconfigure(() => executeStatus(registers, 0, control));
  }

  debts(): Debt[] {
    const { before, farEnds } = this;
    return this.inputs.flatMap((_, input) => {
      const refuses =
        input === HOST_INPUT ? before[OUT_STATUS] & INJECT_ACK : (before[OUT + input] & SENDING) === RA_OUT;
      if (refuses) return { input, what: 'refuses flits' };
      if (input !== HOST_INPUT && before[OUT_STATUS] & LOOPBACK && !this.looped)
        return { input, what: 'is cut off, since `loopback` is high outside the test modes' };
      return farEnds?.at(input)?.served === false ? { input, what: 'does not give up the token' } : [];
    });
  }

  arbiter(): number {
    return 0;
  }

  /** It first takes the router out of loop-back. Each far end then asks for the token once, to see that it is given. */
  readonly drain = (pins: Int32Array): void => {
    const { registers, inPacket } = this;
    this.draining = true;
    pins[IN_HOST] = inPacket[HOST_INPUT] ? REQ | TAIL : 0;
    pins[IN_CONTROL] = this.looped ? ROUT | (registers[SW_PRESETS] ? SW_RESET : HOST_RESET) : NOP;
    if (this.looped) return void pins.fill(0, 0, PORTS);
    this.farEnds ??= LINKS.map((_, port) => ({ state: endFacing(pins[OUT + port]), served: false }));
    this.farEnds.forEach((end, port) => {
      end.served ||= holdsToken(end.state);
      const own = endOutputs(end.state, inPacket[port] ? TAIL : -1, inPacket[port] || !end.served, false);
      pins[port] = linkInputs(pins[OUT + port], own, false, false);
      end.state = nextEnd(end.state, own, linkInputs(own, pins[OUT + port], false, false), false, false);
    });
  };

  private get looped(): boolean {
    return (this.registers[SW_PRESETS] | this.registers[HOST_PRESET]) !== 0;
  }

  private enter(input: number, word: number): void {
    this.inPacket[input] = !(word & TAIL);
    this.listener.enter(input, BigInt(word & FLIT), (word & TAIL) !== 0);
  }

  private leave(output: number, word: number): void {
    this.listener.leave(output, BigInt(word & FLIT), (word & TAIL) !== 0);
  }

  private reconfigure(change: () => void): void {
    const before = routingOf(this.registers);
    change();
    if (routingOf(this.registers) !== before) this.forwards = this.forwardings();
  }

  private forwardings(): Forwarding[] {
    return [this.forwarding('eject'), this.forwarding(undefined)];
  }

  /** Each header for this node opens a SrIn, and the first for another opens a port. Each gets all that follows (7.4.2). */
  private forwarding(hostQueue: string | undefined): Forwarding {
    const registers = this.registers.slice();
    return (input, flits) => {
      const copies: Copy[] = [];
      for (const [at, flit] of flits.entries()) {
        if (!(Number(flit) & HEAD)) continue;
        if (copies.length > 0 && !this.draining && routingOf(registers) !== routingOf(this.registers))
          this.listener.distrust('the routing changed between the headers of a multicast');
        const output = routeHeader(registers, 0, input, Number(flit));
        if (output !== SR_IN) return [...copies, [{ outputs: [output], flits: flits.slice(at) }]];
        if (copies.length === 1)
          this.listener.distrust('two packets that each want both SrIns can wait for each other');
        if (copies.length === SR_INS.length) return undefined;
        copies.push([{ outputs: SR_INS, flits: flits.slice(at), queue: hostQueue }]);
      }
      return copies;
    };
  }
}
