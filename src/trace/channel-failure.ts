import type { Failure } from '../base/errors.js';
import type { Network } from '../core/network.js';

/** A failure with the tick in which it showed, since a cycle may have several. */
export interface TimedFailure {
  readonly tick: number;
  readonly failure: Failure;
}

/** Names the cycle, node and port of what went wrong on a channel. */
export function failureOn(
  network: Network,
  { channel, tick }: { readonly channel: number; readonly tick: number },
  { kind, summary, ...rest }: Pick<Failure, 'kind' | 'summary' | 'bits' | 'details'>,
): TimedFailure {
  const { node, port } = network.channelName(channel);
  return { tick, failure: { kind, summary, cycle: network.cycleOf(tick), node, port, ...rest } };
}
