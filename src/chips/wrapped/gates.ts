import type { ControlWires } from '../../core/chip.js';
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

  /** From the wires as their ends drive them: `forward` as the receiver sees it, and `back` as the sender does. */
  pass(channel: number, { protocol }: Channel, { forward, back }: ControlWires): ControlWires {
    const stalled = this.fabric.stalled(channel);
    const held = this.held[channel] !== 0;
    if (protocol === 'credit') return { forward, back: !stalled && (back || held) };
    if (!stalled) return { forward, back };
    if (protocol === 'valid-ready') return { forward: forward && held, back: back && held };
    return { forward: protocol === 'two-phase' ? held : forward && held, back };
  }

  clock(channel: number, kind: Channel, driven: ControlWires): boolean {
    const before = this.held[channel];
    const seen = this.pass(channel, kind, driven);
    if (kind.protocol === 'credit') this.held[channel] += Number(driven.back) - Number(seen.back);
    else this.held[channel] = Number(seen.forward && (kind.protocol !== 'valid-ready' || !seen.back));
    return this.held[channel] !== before;
  }
}
