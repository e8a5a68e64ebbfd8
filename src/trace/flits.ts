import { flitRow, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { joinWords, splitWords, wordsFor } from '../core/words.js';

/** A flit that crossed a channel. `value` holds its wire bits, control bits included. */
export interface Flit {
  readonly tick: number;
  readonly channel: number;
  readonly value: bigint;
}

/** A batch's flits in time order, on all channels or on the `wanted` ones. */
export function flitsOf(network: Network, batch: TraceBatch, wanted?: (channel: number) => boolean): Flit[] {
  const width = flitRow(network.design.flitBits);
  const { flits: rows, start } = batch;
  const flits: Flit[] = [];
  for (let at = 0; at < rows.length; at += width) {
    if (wanted && !wanted(rows[at + 1])) continue;
    flits.push({ tick: start + rows[at], channel: rows[at + 1], value: joinWords(rows, at + 2, width - 2) });
  }
  return flits;
}

/** A flit with its place in its packet. */
export interface DecodedFlit extends Flit {
  /** Empty where the start of its packet was not seen. */
  readonly meaning: string;
}

/** A channel that was silent this long at the start of an excerpt is taken to be between packets. */
const SILENCE = 256;

/**
 * Has the chip decode one channel's flits, which are all those since tick `since`. In an excerpt of a run the first
 * packet may have lost its head, so it is left undecoded. Only the last `count` are returned.
 */
export function decodeFlits(
  network: Network,
  flits: readonly Flit[],
  since: number,
  count = Infinity,
): DecodedFlit[] {
  const { packets, flitBits } = network.design;
  let synchronised = since === 0 || (flits.at(0)?.tick ?? 0) - since >= SILENCE;
  let packet: number[] = [];
  const decoded: DecodedFlit[] = [];
  flits.forEach((flit, index) => {
    const lane = network.laneOf(flit.channel);
    packet.push(...splitWords(flit.value, wordsFor(flitBits)));
    if (index >= flits.length - count)
      decoded.push({ ...flit, meaning: synchronised ? packets.describe(packet, lane) : '' });
    if (!packets.complete(packet, lane)) return;
    packet = [];
    synchronised = true;
  });
  return decoded;
}
