import type { Failure } from '../base/errors.js';
import { plural } from '../base/text.js';
import type { Wait } from './chip.js';
import type { Network } from './network.js';

/** A cycle of channels that wait for each other, in waiting order, or none. */
export function findCycle(waits: readonly Wait[]): Wait[] | undefined {
  const unvisited = new Map(waits.map((wait) => [wait.channel, wait]));
  for (const root of unvisited.values()) {
    // Depth first, on a stack of our own: a ring can be longer than the call stack is deep.
    const path = [{ wait: root, next: 0 }];
    const depths = new Map([[root.channel, 0]]);
    unvisited.delete(root.channel);
    while (path.length > 0) {
      const top = path[path.length - 1];
      if (top.next === top.wait.on.length) {
        depths.delete(top.wait.channel);
        path.pop();
        continue;
      }
      const channel = top.wait.on[top.next++];
      const depth = depths.get(channel);
      if (depth !== undefined) return path.slice(depth).map((entry) => entry.wait);
      const wait = unvisited.get(channel);
      if (!wait) continue;
      unvisited.delete(channel);
      depths.set(channel, path.length);
      path.push({ wait, next: 0 });
    }
  }
  return undefined;
}

/** The waits from the far end of a queue to whatever heads it. `waits` must hold no cycle. */
function findChain(waits: readonly Wait[]): Wait[] {
  const byChannel = new Map(waits.map((wait) => [wait.channel, wait]));
  const awaited = new Set(waits.flatMap((wait) => wait.on));
  const chain: Wait[] = [];
  const first = [...byChannel.values()].find((wait) => !awaited.has(wait.channel));
  for (let wait = first; wait; wait = byChannel.get(wait.on[0])) chain.push(wait);
  return chain;
}

/** Why a network in which nothing has moved since `tick` still holds flits, or nothing if it holds none. */
export function diagnose(network: Network, waits: readonly Wait[], tick: number): Failure | undefined {
  if (waits.length === 0) return undefined;
  const cycle = findCycle(waits);
  const shown = cycle ?? findChain(waits);
  const details = shown.map((wait, i) => {
    const next = cycle ? cycle[(i + 1) % cycle.length].channel : wait.on.at(0);
    const awaited = next === undefined ? '' : ` for ${network.channelLabel(next)}`;
    return `${network.channelLabel(wait.channel)} waits${awaited}: ${wait.reason}`;
  });
  const { node, port } = network.channelName(shown[cycle ? 0 : shown.length - 1].channel);
  return {
    kind: cycle ? 'deadlock' : 'blocked',
    summary: cycle
      ? `deadlock: a cycle of ${plural(cycle.length, 'waiting channel')}`
      : 'blocked: flits are held up, though no cycle of waiting channels is visible',
    cycle: network.cycleOf(tick),
    node,
    port,
    channels: shown.map(({ channel }) => network.channelLabel(channel)),
    details,
  };
}
