/** Which board a failure is reported at. */
import { withDetail, type Failure } from '../base/errors.js';
import type { Network } from '../core/network.js';
import type { BoardSlot } from './sync/driver.js';

/** Names the board at the failure's node, if there is one. */
export function withBoard({ topology }: Network, slots: readonly BoardSlot[], failure: Failure): Failure {
  const slot = slots.find(({ node }) => topology.name(node) === failure.node);
  return slot ? { ...failure, board: slot.stream.board.port } : failure;
}

/** A broken rule is reported by its channel's sender. This gives it at the receiver instead, if only that is a board. */
export function atReceivingBoard(
  network: Network,
  slots: readonly BoardSlot[],
  failure: Failure,
): Failure | undefined {
  const { kind, node: name, port, board } = failure;
  if (kind !== 'protocol' || name === undefined || port === undefined || board !== undefined)
    return undefined;
  const sender = network.topology.locate(name);
  if (!network.ports(sender).includes(port)) return undefined;
  const slot = slots.find(({ node }) => node === network.neighbour(network.channels(sender, port)[0]));
  if (!slot) return undefined;
  const there = { node: network.topology.name(slot.node), board: slot.stream.board.port, port: undefined };
  return withDetail({ ...failure, ...there }, `on the channel from ${name}, port ${port}`);
}
