import { flitRow, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { joinWords } from '../core/words.js';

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
