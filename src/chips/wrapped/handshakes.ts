import type { ControlWires } from '../../core/chip.js';
import type { State } from '../../core/state.js';
import { sameWords, wordsFor } from '../../core/words.js';
import type { Channel } from './channel.js';
import type { Description } from './description.js';
import { holdsOffers, type Interface } from './interface.js';
import { wireCode, WIRES } from './protocols.js';

/** Something happens in the next tick even if the wires stay as they are. */
const BUSY = 4;

/** What one channel did in one tick. */
export interface Step {
  /** The wires are not as they were, or a flit or a credit has moved. */
  active: boolean;
  crosses: boolean;
  /** A credit that was in use has come back. */
  credited: boolean;
  /** A flit is on offer and has not been taken: in this tick, and in the one before. */
  pending: boolean;
  wasPending: boolean;
  /** The data wires in this tick and in the one before, where a flit was on offer or crossed. */
  readonly data: Int32Array;
  readonly earlier: Int32Array;
  /** The one of those two that crosses, if a flit does. */
  flit: Int32Array;
  /** The data of an offer that had to stay has changed. */
  altered: boolean;
  /** The rule that the design has broken, and the one that the far end has. */
  broken: string | undefined;
  brokenByFarEnd: string | undefined;
}

/** Follows the channels of some nodes from their own pins: which flits cross, and which rules each end breaks. */
export class Handshakes {
  /** For each channel: the `wireCode` of the previous tick, perhaps with `BUSY`, the credits in use, and the flit on offer. */
  private readonly codes: Uint8Array;
  private readonly credits: Int32Array;
  private readonly offers: Int32Array;
  /** For each channel, whether its sender must keep up an offer. */
  private readonly holds: Uint8Array;
  private readonly step: Step;

  /** `nodes` has the description of the design at each node. Their channels are numbered as a network's are. */
  constructor({ channels, flitBits }: Interface, nodes: readonly Description[], state: State) {
    const [count, size] = [nodes.length * channels.length, wordsFor(flitBits)];
    [this.codes, this.credits, this.offers] = [
      state.uint8(count),
      state.int32(count),
      state.int32(count * size),
    ];
    this.holds = new Uint8Array(count).map((_, channel) => {
      const kind = channels[channel % channels.length];
      return Number(
        kind.protocol !== 'valid-ready' || holdsOffers(nodes[Math.floor(channel / channels.length)], kind),
      );
    });
    const [data, earlier] = [new Int32Array(size), new Int32Array(size)];
    this.step = {
      active: false,
      crosses: false,
      credited: false,
      pending: false,
      wasPending: false,
      data,
      earlier,
      flit: data,
      altered: false,
      broken: undefined,
      brokenByFarEnd: undefined,
    };
  }

  /** The channel's wires as last seen. */
  wires(channel: number): ControlWires {
    return WIRES[this.codes[channel] & ~BUSY];
  }

  creditsInUse(channel: number): number {
    return this.credits[channel];
  }

  /** Takes a channel's next tick. It gives nothing if the channel is idle, and otherwise one object that it reuses. */
  follow(channel: number, kind: Channel, pins: Int32Array, base: number): Readonly<Step> | undefined {
    const { wires, vc } = kind;
    const code = wireCode(wires.forward.isHigh(pins, base, vc), wires.back.isHigh(pins, base, vc));
    return code === this.codes[channel] ? undefined : this.advance(channel, kind, code, pins, base);
  }

  private advance(channel: number, kind: Channel, code: number, pins: Int32Array, base: number): Step {
    const { step, offers, credits } = this;
    const { data, earlier } = step;
    const { rules, protocol } = kind;
    const now = WIRES[code];
    const before = this.wires(channel);
    const holds = this.holds[channel] !== 0;
    const breach = holds ? rules.breach(now, before, credits[channel], kind.credits) : undefined;
    const own = breach?.[0] === (kind.direction === 'out' ? 'sender' : 'receiver');
    step.broken = own ? breach[1] : undefined;
    step.brokenByFarEnd = own ? undefined : breach?.[1];
    if (protocol === 'credit') credits[channel] += Number(now.forward) - Number(now.back);
    const busy =
      protocol === 'credit'
        ? code !== 0 || credits[channel] !== 0
        : rules.pending(now) || rules.crosses(now, now);
    this.codes[channel] = busy ? code | BUSY : code;

    step.crosses = rules.crosses(now, before);
    step.credited = protocol === 'credit' && now.back && credits[channel] >= 0;
    step.pending = rules.pending(now);
    step.wasPending = rules.pending(before);
    step.active = now !== before || step.crosses || (protocol === 'credit' && now.back);
    if (step.crosses || step.pending) kind.wires.data.readWords(pins, base, data, 0);
    for (let i = 0, at = channel * data.length; i < data.length; i++, at++) {
      earlier[i] = offers[at];
      if (step.pending) offers[at] = data[i];
    }
    // With a handshake, the sender may move on as soon as it sees the answer; with valid-ready, only after the edge.
    const mustStay = protocol === 'valid-ready' ? now.forward : step.pending && !step.crosses;
    step.altered = holds && mustStay && step.wasPending && !sameWords(data, earlier);
    step.flit = step.wasPending && protocol !== 'valid-ready' ? earlier : data;
    return step;
  }
}
