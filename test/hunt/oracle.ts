/** Judges a board from end to end, by what the hosts sent and received with it and without it. */
import type { CompareLevel } from '../../src/core/chip.js';
import type { Network } from '../../src/core/network.js';
import { mayDeadlock } from './networks.js';
import type { Playback } from './playback.js';

interface Packet {
  readonly channel: number;
  readonly host: number;
  /** Its flits, and its payload, as text. */
  readonly flits: string;
  readonly payload: string;
}

/** The whole packets on the channels of these roles, in order on each channel. */
function packetsOf(network: Network, { flits }: Playback, ...roles: string[]): Packet[] {
  const format = network.design.packets;
  const packets: Packet[] = [];
  for (const [channel, crossed] of flits) {
    const lane = network.laneOf(channel);
    let words: number[] = [];
    for (const flit of roles.includes(lane.role) ? crossed : []) {
      words.push(...flit);
      if (!format.complete(words, lane)) continue;
      const payload = format.payload(words, lane).join();
      packets.push({ channel, host: network.nodeOf(channel), flits: words.join(), payload });
      words = [];
    }
  }
  return packets;
}

/** A packet of `these` that `those` have no match for. */
function surplus(these: readonly Packet[], those: readonly Packet[]): Packet | undefined {
  const name = ({ host, flits }: Packet) => `${host} ${flits}`;
  const left = those.map(name);
  return these.find((packet) => !left.includes(name(packet)) || !left.splice(left.indexOf(name(packet)), 1));
}

/** Only a payload that was sent once tells where its packet came from. */
function overtakes(sent: readonly Packet[], received: readonly Packet[]): boolean {
  const latest = new Map<string, number>();
  return received.some(({ channel, payload }) => {
    const origins = sent.filter((packet) => packet.payload === payload);
    if (origins.length !== 1) return false;
    const [flow, place] = [`${origins[0].channel} ${channel}`, sent.indexOf(origins[0])];
    const before = latest.get(flow) ?? -1;
    latest.set(flow, place);
    return place < before;
  });
}

/**
 * What was certainly wrong in `onBoard`. Nothing means only that the hosts cannot tell. In a run that `jams`, or
 * that may, timing decides which packets get through, so a missing one proves nothing.
 */
export function wrongDelivery(
  network: Network,
  level: CompareLevel,
  jams: boolean,
  onModel: Playback,
  onBoard: Playback,
): string | undefined {
  if (onBoard.violation) return `broke the protocol: ${onBoard.violation}`;
  const [wanted, received] = [onModel, onBoard].map((run) => packetsOf(network, run, 'eject'));
  const sent = packetsOf(network, onBoard, 'inject', 'edge');
  const name = ({ host }: Packet) => `host ${network.topology.name(host)}`;
  const foreign = received.find(({ payload }) => !sent.some((packet) => packet.payload === payload));
  if (foreign) return `${name(foreign)} received ${foreign.flits}, which nobody sent`;
  if (jams) return undefined;
  const extra = surplus(received, wanted);
  if (extra) return `${name(extra)} received ${extra.flits}, which it should not`;
  const missing = mayDeadlock(network.config) ? undefined : surplus(wanted, received);
  if (missing) return `${name(missing)} did not receive ${missing.flits}`;
  // In loop-back each packet has a route of its own, so those of one host are no flow.
  const keepsOrder =
    level !== 'packet' &&
    !network.config.loopback &&
    !network.design.unordered &&
    network.chip.name !== 't3e';
  return keepsOrder && overtakes(sent, received) ? 'a packet overtook another of its flow' : undefined;
}
