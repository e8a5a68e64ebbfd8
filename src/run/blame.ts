/** Which board a failure is reported at. */
import { withDetail, type Failure } from '../base/errors.js';
import type { Network } from '../core/network.js';
import type { BoardSlot } from './sync/driver.js';

/** Names the board at the failure's node, if there is one. */
export function withBoard({ topology }: Network, slots: readonly BoardSlot[], failure: Failure): Failure {
  const slot = slots.find(({ node }) => topology.name(node) === failure.node);
  return slot ? { ...failure, board: slot.stream.board.port } : failure;
}

/**
 * A channel decoder reports a broken rule at one end of the channel, which need not be the end that caused it. If that
 * is no `suspect`, a board that has differed from its model, this gives the failure at the suspect at the other end.
 * A host without a router of its own shares its channel and keeps the rules, so its failure goes to a lone suspect.
 */
export function atSuspect(
  network: Network,
  suspects: readonly BoardSlot[],
  failure: Failure,
): Failure | undefined {
  const { topology } = network;
  const { kind, node: name, port } = failure;
  if (kind !== 'protocol' || name === undefined || port === undefined) return undefined;
  const reporter = topology.locate(name);
  if (suspects.some(({ node }) => node === reporter)) return undefined;
  const far = network.ports(reporter).includes(port)
    ? network.neighbour(network.channels(reporter, port)[0])
    : undefined;
  const isHost = topology.routerFor(reporter) !== reporter;
  const slot = suspects.find(({ node }) => node === far || (isHost && suspects.length === 1));
  if (!slot) return undefined;
  const there = { node: topology.name(slot.node), board: slot.stream.board.port, port: undefined };
  return withDetail({ ...failure, ...there }, `on the channel from ${name}, port ${port}`);
}
