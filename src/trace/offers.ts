import { flitRow, PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { WireBit } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { wordsFor } from '../core/words.js';

/**
 * The flits that hosts have on offer to a user's design. It may pass one on before it acknowledges it, and only the
 * pins show such a flit. In a run that traces no pins, just those that cross in the same tick are found.
 */
export class Offers {
  /** Every node's pins, once a batch has had any, and how far into the present batch they have been played. */
  private pins: Int32Array | undefined;
  private played = 0;

  private constructor(
    private readonly network: Network,
    private readonly lane: number,
    private readonly data: readonly WireBit[],
  ) {}

  /** Gives nothing for a bundled chip, or for a design without `inject`. */
  static of(network: Network): Offers | undefined {
    const lane = network.lanes.findIndex(({ role }) => role === 'inject');
    const channel = network.design.router.wrapped?.channels[lane];
    return channel && new Offers(network, lane, channel.data);
  }

  /**
   * By `inject` channel, the words of each flit that is on offer in the tick of the flit row at `row`, and has not
   * crossed in an earlier row. Within a batch, calls must go forwards in time.
   */
  at(batch: TraceBatch, row: number): Map<number, number[]> {
    const { design, layout, lanes, topology } = this.network;
    const { flits } = batch;
    const offers = new Map<number, number[]>();
    const pins = this.play(batch, flits[row]);
    for (let node = 0; pins && node < topology.nodes; node++) {
      const own = pins.subarray(node * layout.words, (node + 1) * layout.words);
      if (design.handshake(this.lane, own).blocked)
        offers.set(node * lanes.length + this.lane, this.flitOn(own));
    }
    const width = flitRow(design.flitBits);
    for (let at = row + width; at < flits.length && flits[at] === flits[row]; at += width) {
      if (flits[at + 1] % lanes.length === this.lane)
        offers.set(flits[at + 1], [...flits.subarray(at + 2, at + width)]);
    }
    return offers;
  }

  /** Every batch must end with this. */
  finish(batch: TraceBatch): void {
    this.play(batch, Infinity);
    this.played = 0;
  }

  private flitOn(pins: Int32Array): number[] {
    const words = new Array<number>(wordsFor(this.data.length)).fill(0);
    this.data.forEach(
      ({ at, inverted }, i) => (words[i >> 5] |= (((pins[at >> 5] >> at) & 1) ^ Number(inverted)) << i),
    );
    return words;
  }

  /** `last` counts from the start of the batch. */
  private play({ pins: rows }: TraceBatch, last: number): Int32Array | undefined {
    if (rows.length === 0) return this.pins;
    const { topology, layout } = this.network;
    const pins = (this.pins ??= new Int32Array(topology.nodes * layout.words));
    let at = this.played;
    for (; at < rows.length && rows[at] <= last; at += PIN_ROW) pins[rows[at + 1]] = rows[at + 2];
    this.played = at;
    return pins;
  }
}
