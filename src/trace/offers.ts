import { flitRow, PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { splitWords, wordsFor } from '../core/words.js';

/**
 * The flits that hosts have on offer to a user's design. It may pass one on before it acknowledges it, and only the
 * pins show such a flit. In a run that traces no pins, just those that cross in the same tick are found.
 */
export class Offers {
  /** Every node's pins, once a batch has had any, and how far into the present batch they have been played. */
  private pins: Int32Array | undefined;
  private played = 0;

  /** `lanes` are those on which hosts send. */
  private constructor(
    private readonly network: Network,
    private readonly lanes: readonly number[],
  ) {}

  /** Gives nothing for a bundled chip, or for a design without hosts. */
  static of(network: Network): Offers | undefined {
    const lanes = network.lanes.flatMap((lane, index) => (network.isFromHost(lane) ? index : []));
    return network.design.router.wrapped && lanes.length > 0 ? new Offers(network, lanes) : undefined;
  }

  /**
   * By channel, the words of each flit that a host has on offer in the tick of the flit row at `row`, and that has not
   * crossed in an earlier row. Within a batch, calls must go forwards in time.
   */
  at(batch: TraceBatch, row: number): Map<number, number[]> {
    const { design, layout, lanes, topology } = this.network;
    const { flits } = batch;
    const offers = new Map<number, number[]>();
    const pins = this.play(batch, flits[row]);
    for (let node = 0; pins && node < topology.nodes; node++) {
      const own = pins.subarray(node * layout.words, (node + 1) * layout.words);
      for (const lane of this.lanes.filter((each) => design.handshake(each, own).blocked)) {
        const flit = design.router.wrapped?.flitOn?.(lane, own) ?? 0n;
        offers.set(node * lanes.length + lane, splitWords(flit, wordsFor(design.flitBits)));
      }
    }
    const width = flitRow(design.flitBits);
    for (let at = row + width; at < flits.length && flits[at] === flits[row]; at += width) {
      if (this.lanes.includes(flits[at + 1] % lanes.length))
        offers.set(flits[at + 1], [...flits.subarray(at + 2, at + width)]);
    }
    return offers;
  }

  /** Every batch must end with this. */
  finish(batch: TraceBatch): void {
    this.play(batch, Infinity);
    this.played = 0;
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
