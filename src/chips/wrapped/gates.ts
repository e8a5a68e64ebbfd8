import type { Fabric } from '../../core/network.js';
import type { Channel } from './channel.js';

/**
 * Where `stall` acts: in the wires of each channel, and in such a way that neither end sees its protocol broken. So a
 * flit that the receiver has already been offered still crosses, as do those that the sender has credits for.
 *
 * A channel is given by the number of its VC 0, and its wires as masks of VCs.
 */
export class Gates {
  /** For each channel, the VCs with credits held back, or else the forward wires that the receiver must go on seeing. */
  private readonly held: Int32Array;
  /** For each VC, how many credits that is. */
  private readonly credits: Int32Array;

  constructor(private readonly fabric: Fabric) {
    const { network, state } = fabric;
    const count = network.topology.nodes * network.lanes.length;
    [this.held, this.credits] = [state.int32(count), state.int32(count)];
  }

  /** Whether it holds nothing. Credits that it has held back take some ticks to leave once a stall has ended. */
  isEmpty(channel: number): boolean {
    return this.held[channel] === 0;
  }

  /** The forward wires as the receiver sees them, if the sender drives them so. */
  forward(channel: number, kind: Channel, driven: number): number {
    const stalled = kind.protocol === 'credit' ? 0 : this.stalled(channel, kind);
    return (
      (driven & ~stalled) | (stalled & this.held[channel] & (kind.protocol === 'two-phase' ? -1 : driven))
    );
  }

  /** The wires back as the sender sees them, if the receiver drives them so. */
  back(channel: number, kind: Channel, driven: number): number {
    const stalled = this.stalled(channel, kind);
    const held = this.held[channel];
    if (kind.protocol !== 'credit')
      return kind.protocol === 'valid-ready' ? driven & (~stalled | held) : driven;
    const due = (driven | held) & ~stalled;
    return kind.wires.back.index ? due & -due : due;
  }

  /** Takes the wires as their ends drive them. */
  clock(channel: number, kind: Channel, forward: number, back: number): boolean {
    const { held, credits } = this;
    const before = held[channel];
    const seenBack = this.back(channel, kind, back);
    if (kind.protocol === 'credit') {
      held[channel] = 0;
      let growth = 0;
      for (let vc = 0; vc < kind.vcs; vc++) {
        const change = ((back >> vc) & 1) - ((seenBack >> vc) & 1);
        growth += change;
        credits[channel + vc] += change;
        if (credits[channel + vc] > 0) held[channel] |= 1 << vc;
      }
      // Until they have all left, the stall is still at work. Only a stall adds to them, so this cannot hide a livelock.
      if (growth < 0) this.fabric.working();
      return back !== seenBack;
    }
    const waiting = this.forward(channel, kind, forward) & (kind.rules.keys[0] === 'valid' ? ~seenBack : -1);
    held[channel] = kind.wires.back.isShared && waiting !== 0 ? -1 : waiting;
    return held[channel] !== before;
  }

  /** One ready wire cannot refuse one VC and not another. */
  private stalled(channel: number, { vcs, protocol, wires }: Channel): number {
    const { fabric } = this;
    if (fabric.tick >= fabric.stallsEnd || protocol === 'valid') return 0;
    let mask = 0;
    for (let vc = 0; vc < vcs; vc++) if (fabric.stalled(channel + vc)) mask |= 1 << vc;
    return wires.back.isShared && mask !== 0 ? -1 : mask;
  }
}
