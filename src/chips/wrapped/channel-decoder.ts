import { hex } from '../../base/text.js';
import type { Fabric } from '../../core/network.js';
import { joinWords } from '../../core/words.js';
import type { Channel } from './channel.js';
import type { Fields } from './fields.js';
import { Handshakes, type Step } from './handshakes.js';
import { descriptionOf, type Interface } from './interface.js';

const HOLD_HINT = 'if the design is meant to do that, give the channel hold: false';

/** Derives flits from a node's pins, and holds its side of each channel to the protocol. */
export class ChannelDecoder {
  private readonly handshakes: Handshakes;
  /** For each channel of each node, the flits still to come of a packet. */
  private readonly toCome: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly design: Interface,
    private readonly fields: Fields,
  ) {
    const { network, state } = fabric;
    const { nodes } = network.topology;
    const descriptions = Array.from({ length: nodes }, (_, node) =>
      descriptionOf(network.routerAt(node), design),
    );
    this.handshakes = new Handshakes(design, descriptions, state);
    this.toCome = state.int32(nodes * design.channels.length);
  }

  /**
   * The node's pins start at `base`. `reports` is false for a channel whose flits its sender's node reports. Gives
   * nothing if the channel is idle.
   */
  decode(channel: number, kind: Channel, base: number, reports: boolean): Readonly<Step> | undefined {
    const step = this.handshakes.follow(channel, kind, this.fabric.pins, base);
    if (!step) return undefined;
    if (step.broken !== undefined || (step.altered && kind.direction === 'out'))
      this.reportBreach(channel, kind, step);
    // Credits return one a cycle, and a sender may wait for more of them than a quiet window has cycles.
    if (step.credited) this.fabric.movingInside();
    if (step.crosses && reports) this.reportFlit(channel, kind, step.flit);
    return step;
  }

  private reportBreach(channel: number, kind: Channel, { broken, earlier, data }: Readonly<Step>): void {
    const hints = kind.protocol === 'valid-ready' ? [HOLD_HINT] : [];
    if (broken !== undefined) return this.violate(channel, kind, broken, hints);
    const change = `from ${this.hex(earlier)} to ${this.hex(data)}`;
    this.violate(channel, kind, 'the data changed while it was on offer', [change, ...hints]);
  }

  private reportFlit(channel: number, kind: Channel, flit: Int32Array): void {
    const { fabric, fields, toCome } = this;
    const at = fabric.wideFlit(channel);
    for (let i = 0; i < flit.length; i++) fabric.flits.values[at + i] = flit[i];
    const misframing = fields.misframing(flit, toCome[channel] === 0);
    if (misframing) this.violate(channel, kind, misframing, [`flit ${this.hex(flit)}`]);
    toCome[channel] = fields.toCome(toCome[channel], flit, 0);
  }

  private violate(
    channel: number,
    { port, protocol, direction, vc, vcs }: Channel,
    summary: string,
    details: string[],
  ): void {
    const { fabric } = this;
    const node = fabric.network.nodeOf(channel);
    if (!fabric.tampered.has(node))
      fabric.violate(
        node,
        port,
        `${protocol} channel ${direction}${vcs > 1 ? `, vc ${vc}` : ''}: ${summary}`,
        details,
      );
  }

  private hex(flit: Int32Array): string {
    return hex(joinWords(flit, 0, flit.length), this.design.flitBits);
  }
}
