/** What a still network waits for, and what its buffers hold. */
import { ON_THE_PINS, type FlitBuffer, type Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { joinWords } from '../../core/words.js';
import type { ChannelDecoder } from './channel-decoder.js';
import { ADAPTIVE_VC, BARRIER_VC, depthOf, FLIT_BITS, FLIT_WORDS, REQUEST_VC, RESPONSE_VC } from './flit.js';
import type { Hosts } from './host/hosts.js';
import { AWAIT, FLIT, OPERAND_SHIFT } from './host/jobs.js';
import type { Links } from './links.js';
import type { Plan } from './options.js';
import { channelOf, CONTROL, HOST, INJECT_PORT, laneOf, LINKS, PORT_NAMES, PORTS } from './pins.js';
import { NONE } from './router/crossbar.js';
import { decodeHead, DETERMINISTIC } from './router/header-decoder.js';
import { VCS_PER_NODE } from './router/input-buffers.js';
import type { T3eRouters } from './router/router.js';

interface MachineParts {
  readonly fabric: Fabric;
  readonly plan: Plan;
  readonly routers: T3eRouters;
  readonly links: Links;
  readonly hosts: Hosts;
  readonly decoder: ChannelDecoder;
}

/** A node's buffers, as `input * 8 + vc`. */
const BUFFERS = Array.from({ length: PORTS * 8 }, (_, buffer) => buffer).filter(
  (buffer) => (buffer & 7) <= ADAPTIVE_VC && laneOf(inputPort(buffer), buffer & 7) >= 0,
);

function inputPort(buffer: number): number {
  return buffer >> 3 === HOST ? INJECT_PORT : buffer >> 3;
}

function label(port: number, vc: number): string {
  return `${PORT_NAMES[port]} vc ${vc}`;
}

/** The output VC that a buffer owns, or else the deterministic one of its front flit. */
function wantedBy({ buffers, crossbar, registers }: T3eRouters, buffer: number): number {
  if (crossbar.owned[buffer] !== NONE) return crossbar.owned[buffer];
  const at = buffers.front(buffer);
  return decodeHead(registers, buffer, buffers.slots[at], buffers.slots[at + CONTROL]) & DETERMINISTIC;
}

export function inspectBuffers(routers: T3eRouters, node: number): FlitBuffer[] {
  const { buffers, crossbar } = routers;
  return BUFFERS.map((local) => {
    const buffer = node * VCS_PER_NODE + local;
    const flits = buffers
      .all(buffer)
      .map((at) => BigInt.asUintN(FLIT_BITS, joinWords(buffers.slots, at, FLIT_WORDS)));
    const connected = crossbar.connected[buffer] !== 0;
    const wanted = connected || flits.length > 0 ? wantedBy(routers, buffer) : NONE;
    return {
      name: label(inputPort(local), local & 7),
      capacity: depthOf(local & 7),
      flits,
      connection: wanted === NONE ? '' : `${connected ? '' : 'waits for '}${label(wanted >> 3, wanted & 7)}`,
    };
  });
}

/** The channel that fills a buffer. */
function feeder({ plan }: MachineParts, node: number, buffer: number): number {
  const input = buffer >> 3;
  if (input === HOST) return channelOf(node, INJECT_PORT, buffer & 7);
  return channelOf(plan.neighbours[node * LINKS + input], input ^ 1, buffer & 7);
}

/** An adaptive head counts as waiting for its deterministic VC alone, since that is its sure way out (section 5). */
function bufferWait(machine: MachineParts, node: number, buffer: number): Pick<Wait, 'on' | 'reason'> {
  const { routers, links } = machine;
  const wanted = wantedBy(routers, node * VCS_PER_NODE + buffer);
  const [output, vc] = [wanted >> 3, wanted & 7];
  const where = `${label(output, vc)} of ${machine.plan.topology.name(node)}`;
  const owner = routers.crossbar.owners[node * VCS_PER_NODE + wanted];
  if ((links.dead[node] >> output) & 1) return { on: [], reason: `${where} is on a dead link` };
  if (owner !== NONE && owner !== buffer)
    return { on: [feeder(machine, node, owner)], reason: `another packet owns ${where}` };
  if (routers.crossbar.credits[node * VCS_PER_NODE + wanted] > 0)
    return { on: [], reason: `${where} is held` };
  return { on: [channelOf(node, output, vc)], reason: `${where} has no credit` };
}

/** What hosts and pins show. It holds for a board too. */
function outerWaits(machine: MachineParts, node: number): Wait[] {
  const { hosts, decoder, fabric } = machine;
  const waits: Wait[] = [];
  const add = (channel: number, reason: string, on: number[] = []): void =>
    void waits.push({ channel, node: ON_THE_PINS, on, reason });
  const inject = (vc: number): number => channelOf(node, INJECT_PORT, vc);
  const instruction = hosts.sequencer.next(node) ?? -1;
  const operand = instruction >> OPERAND_SHIFT;
  const responding = hosts.responder.responses.counts[node] > 0;
  const wantedVcs = [hosts.requester.wantedVc(node), responding ? RESPONSE_VC : -1];
  if ((instruction & 0xff) === FLIT) wantedVcs.push(operand);
  for (const vc of wantedVcs)
    if (vc >= 0) add(inject(vc), 'its host has flits that the router does not take');
  if ((instruction & 0xff) === AWAIT) add(inject(BARRIER_VC), `its host awaits barrier unit ${operand}`);
  const eject = channelOf(node, HOST, REQUEST_VC);
  if (responding && decoder.unreturned[eject] > 0)
    add(eject, 'the host must first send its responses', [inject(RESPONSE_VC)]);
  // Driven pins, such as a reset, put the count of credits out.
  if (fabric.tampered.size > 0) return waits;
  for (const buffer of BUFFERS) {
    const channel = feeder(machine, node, buffer);
    if (decoder.unreturned[channel] > 0) add(channel, 'its receiver has not returned all credits');
  }
  return waits;
}

export function findWaits(machine: MachineParts): Wait[] {
  return Array.from({ length: machine.plan.topology.nodes }, (_, node) => [
    ...outerWaits(machine, node),
    ...BUFFERS.filter((buffer) => machine.routers.buffers.counts[node * VCS_PER_NODE + buffer] > 0).map(
      (buffer) => ({ channel: feeder(machine, node, buffer), node, ...bufferWait(machine, node, buffer) }),
    ),
  ]).flat();
}
