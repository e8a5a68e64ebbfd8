import { hex } from '../../base/text.js';
import type { Fabric } from '../../core/network.js';
import { splitWords, wordsFor } from '../../core/words.js';
import type { Fields } from './fields.js';
import { FlitQueues } from './flit-queues.js';
import { descriptionOf, holdsOffers, type Interface } from './interface.js';

const FORWARD = 1;
const BACK = 2;
const HOLD_HINT = 'if the design is meant to do that, give the channel hold: false';

/** Derives flits from a node's pins, and holds its side of each channel to the protocol. */
export class ChannelDecoder {
  /** For each channel of each node: the flags of the previous tick, the credits in use, the flits still to come of a packet, and the flit on offer. */
  private readonly flags: Uint8Array;
  private readonly outstanding: Int32Array;
  private readonly toCome: Int32Array;
  private readonly offered: FlitQueues;
  private readonly holds: Uint8Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly design: Interface,
    private readonly fields: Fields,
  ) {
    const count = fabric.network.topology.nodes * design.channels.length;
    const { length } = design.channels;
    this.holds = new Uint8Array(count).map((_, channel) =>
      Number(
        holdsOffers(
          descriptionOf(fabric.network.routerAt(Math.floor(channel / length)), design),
          design.channels[channel % length],
        ),
      ),
    );
    this.flags = fabric.state.uint8(count);
    this.outstanding = fabric.state.int32(count);
    this.toCome = fabric.state.int32(count);
    this.offered = new FlitQueues(count, 1, design.flitBits, fabric.state);
  }

  /** `reports` is false for a channel whose flits its sender's node reports. */
  decode(node: number, lane: number, reports: boolean): boolean {
    const { fabric, design, offered, flags, fields } = this;
    const { port, direction, protocol, rules, wires, credits } = design.channels[lane];
    const hold = this.holds[node * design.channels.length + lane] !== 0;
    const [channel, base] = [node * design.channels.length + lane, node * design.layout.words];
    const previous = flags[channel];
    const now = {
      forward: wires.forward.isHigh(fabric.pins, base),
      back: wires.back.isHigh(fabric.pins, base),
    };
    const before = { forward: (previous & FORWARD) !== 0, back: (previous & BACK) !== 0 };
    const violate = (summary: string, ...details: string[]): void => {
      if (!fabric.tampered.has(node))
        fabric.violate(node, port, `${protocol} channel ${direction}: ${summary}`, details);
    };

    const hints = protocol === 'valid-ready' ? [HOLD_HINT] : [];
    const [culprit, rule = ''] = rules.breach(now, before, this.outstanding[channel], credits) ?? [];
    if (culprit === (direction === 'out' ? 'sender' : 'receiver') && (hold || protocol !== 'valid-ready'))
      violate(rule, ...hints);
    if (protocol === 'credit') this.outstanding[channel] += Number(now.forward) - Number(now.back);

    const [crosses, pending] = [rules.crosses(now, before), rules.pending(now)];
    const data = crosses || pending ? wires.data.read(fabric.pins, base) : 0n;
    const earlier = offered.count(channel) > 0 ? offered.pop(channel) : undefined;
    // With a handshake, the sender may move on as soon as it sees the answer; with valid-ready, only after the edge.
    const mustStay = protocol === 'valid-ready' ? hold && now.forward : !crosses && pending;
    if (direction === 'out' && mustStay && earlier !== undefined && earlier !== data) {
      violate(
        'the data changed while it was on offer',
        `from ${hex(earlier, design.flitBits)} to ${hex(data, design.flitBits)}`,
        ...hints,
      );
    }
    if (pending) offered.push(channel, data);

    const inPacket = this.toCome[channel] > 0;
    if (crosses && reports) {
      const flit = protocol === 'valid-ready' ? data : (earlier ?? data);
      const at = fabric.wideFlit(channel);
      fabric.flits.values.set(splitWords(flit, wordsFor(design.flitBits)), at);
      if (fields.hasHead && (fields.get('head', flit) === 0) !== inPacket) {
        violate(
          inPacket ? 'a head flit came before the tail' : 'a packet does not start with a head flit',
          `flit ${hex(flit, design.flitBits)}`,
        );
      }
      this.toCome[channel] = fields.toCome(this.toCome[channel], flit);
    }
    flags[channel] = (now.forward ? FORWARD : 0) | (now.back ? BACK : 0);
    return flags[channel] !== previous || crosses || (protocol === 'credit' && now.back);
  }
}
