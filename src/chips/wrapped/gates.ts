import type { Fabric } from '../../core/network.js';
import type { Channel } from './interface.js';

/**
 * Where `stall` acts: in the wires of each channel, and in such a way that neither end sees its protocol broken. So a
 * flit that the receiver has already been offered still crosses, as do those that the sender has credits for.
 */
export class Gates {
  /** The credits held back, or else the forward wire that the receiver must go on seeing. */
  private readonly held: Int32Array;

  constructor(private readonly fabric: Fabric) {
    const { network, state } = fabric;
    this.held = state.int32(network.topology.nodes * network.lanes.length);
  }

  /** Whether it holds nothing. Credits that it has held back take some ticks to leave once a stall has ended. */
  isEmpty(channel: number): boolean {
    return this.held[channel] === 0;
  }

  /** The forward wire as the receiver sees it, if the sender drives it so. */
  forward(channel: number, { protocol }: Channel, driven: boolean): boolean {
    if (!this.fabric.stalled(channel) || protocol === 'credit') return driven;
    return this.held[channel] !== 0 && (driven || protocol === 'two-phase');
  }

  /** The wire back as the sender sees it, if the receiver drives it so. */
  back(channel: number, { protocol }: Channel, driven: boolean): boolean {
    const stalled = this.fabric.stalled(channel);
    if (protocol === 'credit') return !stalled && (driven || this.held[channel] !== 0);
    return driven && !(stalled && protocol === 'valid-ready' && this.held[channel] === 0);
  }

  /** Takes the wires as their ends drive them. */
  clock(channel: number, kind: Channel, forward: boolean, back: boolean): boolean {
    const before = this.held[channel];
    const seenBack = this.back(channel, kind, back);
    if (kind.protocol === 'credit') this.held[channel] += Number(back) - Number(seenBack);
    else
      this.held[channel] =
        this.forward(channel, kind, forward) && !(kind.protocol === 'valid-ready' && seenBack) ? 1 : 0;
    return this.held[channel] !== before;
  }
}
