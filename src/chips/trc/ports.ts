import type { Debt, Forwarding, PortListener, PortMonitor, RouterPort } from '../../core/ports.js';
import { TAIL } from './packet.js';
import {
  ACK,
  ACK_SHIFT,
  DATA,
  DATELINE_SHIFT,
  FURTHER_SHIFT,
  REQ,
  REQ_SHIFT,
  RESET,
  type Pinout,
} from './pins.js';

/** One direction of a lane. Its REQ line means nothing until it has been low once after reset. */
interface Line {
  defined: boolean;
  level: number;
  /** The flits of its present packet. */
  count: number;
}

/** The routing of sections 3.2 and 3.5, over all chips of a cascade. `datelines` has a bit for each dimension. */
function forwarding({ links, ejectLane }: Pinout, datelines: number): Forwarding {
  return (lane, flits) => {
    const first = lane === ejectLane ? 0 : lane >> 1;
    const zeros = flits.slice(0, links - first).findIndex((flit) => flit !== 0n);
    if (zeros < 0)
      return flits.length < links - first
        ? []
        : [[{ outputs: [ejectLane], flits: flits.slice(links - first) }]];
    const dimension = first + zeros;
    const crossed = dimension === lane >> 1 && ((lane & 1) === 0 || ((datelines >> dimension) & 1) === 1);
    return [
      [
        {
          outputs: [2 * dimension + Number(!crossed)],
          flits: [flits[zeros] - 1n, ...flits.slice(zeros + 1)],
        },
      ],
    ];
  };
}

/** The TRC at its ports. Inputs and outputs are numbered as the lanes are, with the processor's last. */
export class TrcPorts implements PortMonitor {
  readonly inputs: readonly RouterPort[];
  readonly outputs: readonly RouterPort[];
  forward: Forwarding;
  private entering: Line[];
  private leaving: Line[];
  private datelines = 0;
  /** The packets that have begun to enter, and not finished leaving. */
  private inside = 0;
  /** The pins of the last tick. */
  private readonly before: Int32Array;

  constructor(
    private readonly pinout: Pinout,
    private readonly listener: PortListener,
  ) {
    const links = pinout.lanes.slice(0, pinout.ejectLane);
    this.inputs = [
      ...links.map(({ port, vc }) => ({ port: port.replace('+', '-'), vc })),
      { port: 'inject' },
    ];
    this.outputs = [...links.map(({ port, vc }) => ({ port, vc })), { port: 'eject' }];
    this.forward = forwarding(pinout, 0);
    this.before = new Int32Array(pinout.words);
    [this.entering, this.leaving] = [this.undefinedLines(), this.undefinedLines()];
  }

  observe(pins: Int32Array): void {
    const { listener, pinout } = this;
    const { links, out } = pinout;
    if (pins[links] & RESET) {
      listener.reset();
      [this.entering, this.leaving] = [this.undefinedLines(), this.undefinedLines()];
      this.before.set(pins);
      this.inside = 0;
      return;
    }
    const datelines = pins[links] >> DATELINE_SHIFT;
    if (datelines !== this.datelines) this.forward = forwarding(pinout, (this.datelines = datelines));
    const further = (pins[links] >> FURTHER_SHIFT) & 7;
    if (this.inside > 0 && further !== ((this.before[links] >> FURTHER_SHIFT) & 7))
      listener.distrust('`further` changed while a packet was inside');
    this.entering.forEach((line, lane) => {
      // An ACK that the router has just toggled for no flit is its own fault, and not the sender's.
      const early = this.isUnanswered(lane) && this.isUnanswered(lane, pins);
      if (!this.toggles(line, pins[lane >> 1], lane)) return;
      if (early) listener.distrust('a REQ came before the last had its ACK');
      const flit = pins[lane >> 1] & DATA;
      const addresses = further + links - (lane === pinout.ejectLane ? 0 : lane >> 1);
      if (line.count === 0) this.inside++;
      listener.enter(lane, BigInt(flit), this.ends(line, flit, addresses));
    });
    this.leaving.forEach((line, lane) => {
      const [port, vc] = [lane >> 1, lane & 1];
      const word = pins[out + port];
      const awaited = line.level !== ((this.before[port] >> (ACK_SHIFT + vc)) & 1);
      if (!this.toggles(line, word, lane)) return;
      if (awaited) listener.violate('early REQ: the last flit has no ACK yet', this.outputs[lane].port);
      if (vc === 1 && (word ^ this.before[out + port]) & REQ)
        listener.violate('both VCs use the data lines at once', this.outputs[lane].port);
      listener.leave(lane, BigInt(word & DATA), this.ends(line, word & DATA, further + links - port));
      if (line.count === 0) this.inside--;
    });
    this.before.set(pins);
  }

  debts(): Debt[] {
    if (this.before[this.pinout.links] & RESET) return [];
    return this.leaving.flatMap(({ defined }, lane): Debt | [] => {
      if (!defined) return { output: lane, what: 'has not lowered its REQ since reset' };
      return this.isUnanswered(lane) ? { input: lane, what: 'has not acknowledged a flit' } : [];
    });
  }

  /** Each chip of a cascade has its own arbiters, and the processor's packets enter the first. */
  arbiter(lane: number): number {
    return lane === this.pinout.ejectLane ? 0 : lane >> 2;
  }

  readonly drain = (pins: Int32Array): void => {
    let busyPort = -1;
    pins[this.pinout.links] &= ~RESET;
    this.entering.forEach(({ level, count }, lane) => {
      const [port, req, ack] = [lane >> 1, REQ << (lane & 1), ACK << (lane & 1)];
      // Zeros complete the address, if need be, and the next one is the tail.
      const sends = count > 0 && port !== busyPort && !this.isUnanswered(lane);
      if (sends) pins[(busyPort = port)] &= ~DATA;
      pins[port] =
        (pins[port] & ~(req | ack)) |
        (level ^ Number(sends) ? req : 0) |
        (this.leaving[lane].level ? ack : 0);
    });
  };

  private undefinedLines(): Line[] {
    return this.inputs.map(() => ({ defined: false, level: 0, count: 0 }));
  }

  private isUnanswered(lane: number, pins = this.before): boolean {
    const { level, defined } = this.entering[lane];
    const word = pins[this.pinout.out + (lane >> 1)];
    // Until the router has lowered its own lines, its ACK is high and means nothing.
    const ack = this.leaving[lane].defined ? (word >> (ACK_SHIFT + (lane & 1))) & 1 : 0;
    return defined && level !== ack;
  }

  private toggles(line: Line, word: number, lane: number): boolean {
    const level = (word >> (REQ_SHIFT + (lane & 1))) & 1;
    line.defined ||= level === 0;
    if (!line.defined || level === line.level) return false;
    line.level = level;
    return true;
  }

  private ends(line: Line, flit: number, addresses: number): boolean {
    const isTail = line.count++ >= addresses && flit === TAIL;
    if (isTail) line.count = 0;
    return isTail;
  }
}
