import type { ControlWires } from '../../core/chip.js';
import { below, mix } from '../../core/random.js';
import { roundRobin } from '../arbiter.js';
import type { Channel } from './channel.js';
import type { Fields } from './fields.js';
import type { Handshakes } from './handshakes.js';

/** What a monitor knows of each lane. It goes on updating these. */
interface Seen {
  readonly handshakes: Handshakes;
  /** The flits that its present packet has had, and the first flit of its latest packet. */
  readonly had: Int32Array;
  readonly firstFlits: readonly (bigint | undefined)[];
  /** In how many ticks an offer has been refused since a flit last crossed. */
  readonly refused: Float64Array;
  readonly offersStay: readonly boolean[];
  /** No neighbour is the design itself. */
  readonly hasStandIns: boolean;
}

/** Inputs are tried once no flit has moved for so many ticks, which is well within a drain's quiet window. */
const STILL_TICKS = 32;

/**
 * Takes the place of a router's neighbours in a drain: it accepts every flit, and completes each packet that has begun
 * to enter. A sender may wait for ready, or turn to another VC, and then leaves no offer that shows an input to be shut
 * for good. So an input that looks shut is offered the header of its latest packet again.
 */
export class Drainer {
  /** It has completed a packet with a flit of its own. */
  madeUp = false;
  /** It has sent such a flit to an input that cannot refuse one. */
  mayHaveOverrun = false;
  private ticks = 0;
  private lastFlit = 0;
  /** The lanes that are being tried. */
  private tried: Set<number> | undefined;
  /** The lanes that have been offered a header again. */
  private readonly repeats = new Set<number>();
  /** The lanes in the order in which their latest packets began. */
  private readonly byAge = new Set<number>();

  constructor(
    private readonly channels: readonly Channel[],
    private readonly fields: Fields,
    private readonly seen: Seen,
  ) {}

  /** Call before the flit is counted in `had`. */
  noteFlit(lane: number): void {
    this.lastFlit = this.ticks;
    this.tried?.delete(lane);
    if (this.seen.had[lane] > 0) return;
    this.byAge.delete(lane);
    this.byAge.add(lane);
  }

  /** A port where a refused offer must stay, and so keeps back the rest of another VC's packet, which it may be waiting for. */
  get stuckPort(): string | undefined {
    const { handshakes, had, offersStay } = this.seen;
    if (!this.isStill) return undefined;
    return this.channels.find(
      ({ rules, vc }, lane) =>
        offersStay[lane] &&
        rules.pending(handshakes.wires(lane)) &&
        this.vcsWith(lane - vc, (_, other) => other !== lane && had[other] > 0) !== 0,
    )?.port;
  }

  get hasOfferedRepeat(): boolean {
    return this.repeats.size > 0;
  }

  /** Whether a flit crossed, in the last tick, on a lane that has been offered a header again. */
  get hasRepeated(): boolean {
    return [...this.repeats].some((lane) => {
      const { forward, back } = this.seen.handshakes.wires(lane);
      return forward && back;
    });
  }

  /** Sets the inputs for one tick. */
  drive(pins: Int32Array): void {
    const { channels } = this;
    this.ticks++;
    if (this.isStill)
      this.tried ??= new Set(channels.flatMap((_, lane) => (this.looksShut(lane) ? lane : [])));
    channels.forEach(({ direction, vc }, lane) => {
      if (vc > 0) return;
      if (direction === 'out') this.accept(lane, pins);
      else this.complete(lane, pins);
    });
  }

  private get isStill(): boolean {
    return this.ticks - this.lastFlit > STILL_TICKS;
  }

  private looksShut(lane: number): boolean {
    const { handshakes, had, firstFlits, refused, hasStandIns } = this.seen;
    const { direction, protocol, vcs } = this.channels[lane];
    const mayHide = direction === 'in' && protocol === 'valid-ready' && (vcs > 1 || !hasStandIns);
    return (
      mayHide &&
      had[lane] === 0 &&
      firstFlits[lane] !== undefined &&
      (refused[lane] > 0 || !handshakes.wires(lane).back)
    );
  }

  /** The mask of the VCs of a channel for which something holds. */
  private vcsWith(first: number, holds: (wires: ControlWires, lane: number) => boolean): number {
    let mask = 0;
    for (let vc = 0; vc < this.channels[first].vcs; vc++)
      if (holds(this.seen.handshakes.wires(first + vc), first + vc)) mask |= 1 << vc;
    return mask;
  }

  private accept(first: number, pins: Int32Array): void {
    const { protocol, rules, wires, vcs } = this.channels[first];
    const answers = this.vcsWith(first, ({ forward }, lane) =>
      protocol === 'credit'
        ? this.seen.handshakes.creditsInUse(lane) > 0
        : rules.keys[0] === 'valid' || forward,
    );
    // VCs take turns at a shared credit wire, or the credits of the first could outlast the drain's patience with the last.
    const isOneOfMany = wires.back.index !== undefined && answers !== 0;
    wires.back.write(pins, 0, isOneOfMany ? 1 << roundRobin(answers, this.ticks % vcs) : answers);
  }

  /**
   * An offer that must stay keeps the other VCs waiting, so it goes to one that is ready. Where the wires do not tell,
   * it goes to the oldest packet, which is the likeliest to hold what the others wait for.
   */
  private safest(first: number, sending: number, pins: Int32Array): number {
    const { back } = this.channels[first].wires;
    const ready = back.isShared ? 0 : sending & back.read(pins, 0);
    if (ready !== 0 || !(back.isShared || this.isStill)) return ready;
    const oldest = [...this.byAge].find(
      (lane) => lane - this.channels[lane].vc === first && this.seen.had[lane] > 0,
    );
    return oldest === undefined ? sending : 1 << (oldest - first);
  }

  private complete(first: number, pins: Int32Array): void {
    const { handshakes, had, firstFlits, offersStay } = this.seen;
    const { protocol, rules, credits, wires, vcs } = this.channels[first];
    if ((vcs === 1 || offersStay[first]) && this.vcsWith(first, (seen) => rules.pending(seen))) return;
    let sending = this.vcsWith(first, ({ forward, back }, lane) => {
      const hasRoom =
        protocol === 'credit'
          ? handshakes.creditsInUse(lane) < credits
          : protocol !== 'four-phase' || !(forward || back);
      return (had[lane] > 0 && hasRoom) || this.tried?.has(lane) === true;
    });
    if (protocol === 'valid-ready' && offersStay[first] && sending & (sending - 1))
      sending = this.safest(first, sending, pins);
    // Strict turns could keep missing a router that takes each VC in cycles of its own.
    const vc = sending === 0 ? 0 : roundRobin(sending, below(mix(first, this.ticks), vcs));
    const toggled = protocol === 'two-phase' ? Number(handshakes.wires(first).forward) : 0;
    wires.forward.write(pins, 0, (sending & (1 << vc)) ^ toggled);
    if (sending === 0) return;
    const [header = 0n, count] = [firstFlits[first + vc], had[first + vc]];
    wires.data.write(pins, 0, count === 0 ? header : this.fields.closing(header, count));
    if (count === 0) this.repeats.add(first + vc);
    else this.madeUp = true;
    this.mayHaveOverrun ||= protocol === 'valid';
  }
}
