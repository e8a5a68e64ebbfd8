import type { Lane } from '../../core/chip.js';
import { directionName } from '../../core/topology.js';
import type { Grid } from './grid.js';
import type { Algorithm, Hardware } from './options.js';
import type { Pins } from './pins.js';

/** One network, as its parts see it. Each port has a lane for each buffer: the directions, `inject`, then `eject`. */
export class Design {
  readonly lanes: readonly Lane[];
  readonly injectLane: number;
  readonly ejectLane: number;
  /** For each `2 * node + side`, the channel number of the first buffer that drives it. */
  readonly firstLane: Int32Array;

  constructor(
    readonly grid: Grid,
    readonly hardware: Hardware,
    readonly shape: Pins,
    readonly algorithm: Algorithm,
  ) {
    const { buffers } = hardware;
    const lanesOf = (port: string, role: Lane['role']): Lane[] =>
      Array.from({ length: buffers }, (_, vc) => ({ port, vc, role, pooled: true }));
    const links = grid.wayOf.flatMap((_, direction) => lanesOf(directionName(direction), 'link'));
    this.lanes = [...links, ...lanesOf('inject', 'inject'), ...lanesOf('eject', 'eject')];
    this.injectLane = links.length;
    this.ejectLane = links.length + buffers;
    this.firstLane = grid.channelAt.map((_, side) => {
      const node = side >> 1;
      const lane = node < grid.hosts ? links.length : (2 * grid.dimensionOf(node) + (~side & 1)) * buffers;
      return node * this.lanes.length + lane;
    });
  }

  /** The channel number of a processor's first ejection buffer. */
  ejectChannel(host: number): number {
    return host * this.lanes.length + this.ejectLane;
  }
}
