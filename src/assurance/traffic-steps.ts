/** Writes a traffic run as the steps of a vector. */
import type { Network } from '../core/network.js';
import type { PinTable } from '../core/pin-table.js';
import { readPin } from '../core/pins.js';
import { State } from '../core/state.js';
import { splitWords, valuesOf, wordsFor } from '../core/words.js';
import type { BatchListener } from '../run/rig.js';
import type { Traffic } from '../run/traffic-plan.js';
import { sourceOf } from '../run/traffic-run.js';
import { PacketTracker, type Packet } from '../trace/packets.js';
import type { BurstStep } from '../traffic/bursts.js';
import { BernoulliSource } from '../traffic/source.js';
import type { Stall } from '../traffic/stalls.js';
import { nodeSpec, type StepSpec } from './vector-text.js';

/** A packet as its host had it. */
export type Offered = Pick<Packet, 'channel' | 'flits' | 'created'>;

const TABLE_ROWS = 32;

interface Stimulus {
  readonly packets: Offered[];
  readonly stalls: readonly Stall[];
}

/** Collects the packets that hosts inject. */
export function injections(network: Network, packets: Offered[]): BatchListener {
  const onPacket = (packet: Packet): unknown =>
    network.isFromHost(network.laneOf(packet.channel)) && packets.push(packet);
  const tracker = new PacketTracker(network, { onPacket });
  return (batch) => void tracker.accept(batch);
}

/**
 * What a plan offers before tick `end`, also the packets that a run would have left half sent. Gives nothing if that
 * depends on the run, or if the chip does not tell.
 */
export function plannedTraffic(network: Network, plan: Traffic, end: number): Stimulus | undefined {
  const { design, hosts } = network;
  if (!design.nextPacket || plan.outstanding !== undefined) return undefined;
  const source = sourceOf(network, plan, new State());
  const packets: Offered[] = [];
  for (let host = 0; host < hosts; host++) {
    for (; source.created(host) < end; source.advance(host)) {
      const { channel, flits } = design.nextPacket(source, host);
      const words = flits.flatMap((flit) => splitWords(flit, wordsFor(design.flitBits)));
      packets.push({ channel, flits: words, created: source.created(host) });
    }
  }
  return { packets, stalls: (source instanceof BernoulliSource && source.stalls?.before(end)) || [] };
}

/** The node, port and VC by which a step names a channel. A bundled chip's steps name no VC. */
function placeOf(network: Network, channel: number): { node: unknown; port: string; vc?: number } {
  const lane = network.laneOf(channel);
  const { port, role, vc } = lane;
  const several = network.lanes.some((other) => other !== lane && other.port === port && other.role === role);
  const node = nodeSpec(network.topology.name(network.nodeOf(channel)));
  return { node, port, vc: several && network.design.router.wrapped ? vc : undefined };
}

/** A `send` is easier to read. Raw flits keep what it leaves out, such as a memory address. */
function packetStep(network: Network, { channel, flits }: Offered, raw: boolean): StepSpec {
  const { design, topology } = network;
  const [{ node, port, vc }, lane] = [placeOf(network, channel), network.laneOf(channel)];
  const to = design.packets.destinations(flits, network.nodeOf(channel), lane).at(0);
  if (raw || !to || design.alone)
    return { inject: { node, port: design.alone && port, vc, flits: valuesOf(flits, design.flitBits) } };
  const data = valuesOf(design.packets.payload(flits, lane), design.packets.wordBits);
  return { send: { from: node, to: nodeSpec(topology.name(to.node)), vc, data } };
}

/** Each packet in the cycle of its creation, and each stall in its own, counted from tick `start`. */
export function timedSteps(
  network: Network,
  { packets, stalls }: Stimulus,
  start: number,
  raw: boolean,
): StepSpec[] {
  const events = [
    ...stalls.flatMap(({ channel, start: from, ticks }) => {
      const tick = Math.max(from, start);
      const cycles = network.cycleOf(from + ticks - tick);
      return cycles > 0
        ? {
            tick,
            step: {
              stall: {
                ...placeOf(network, channel),
                direction: network.laneOf(channel).role === 'edge' ? 'in' : undefined,
                cycles,
              },
            },
          }
        : [];
    }),
    ...packets.map((packet) => ({ tick: packet.created, step: packetStep(network, packet, raw) })),
  ].sort((a, b) => a.tick - b.tick);
  let now = network.cycleOf(start);
  const steps = events.flatMap(({ tick, step }) => {
    const wait = network.cycleOf(tick) - now;
    now += wait;
    return [...(wait > 0 ? [{ run: wait }] : []), step];
  });
  return [...steps, { run: 'idle' }];
}

/** A table of inputs as several short ones, so that `shrink` can drop some. */
function tableSpecs({ layout }: Network, table: PinTable, node: unknown): StepSpec[] {
  const pins = layout.pins.filter((pin) => readPin(pin, table.row(0).mask) !== 0n);
  const rows = Array.from({ length: table.ticks }, (_, tick) => {
    const { values } = table.row(tick);
    return [...pins.map((pin) => readPin(pin, values).toString(16)), ':\n'].join(' ');
  });
  return Array.from({ length: Math.ceil(rows.length / TABLE_ROWS) }, (_, i) => ({
    table: {
      node,
      drive: pins.map(({ name }) => name),
      expect: [],
      rows: rows.slice(i * TABLE_ROWS, (i + 1) * TABLE_ROWS).join(''),
    },
  }));
}

/** One of the steps that a `traffic` step stands for, as a file has it. */
export function burstSpecs(network: Network, step: BurstStep): StepSpec[] {
  const name = (node: number): unknown => nodeSpec(network.topology.name(node));
  if (step.kind === 'run') return [{ run: step.until }];
  if (step.kind === 'program') return [{ program: { node: name(step.node), text: step.text } }];
  if (step.kind === 'table') return tableSpecs(network, step.table, name(step.node));
  if (step.kind === 'drive')
    return [
      {
        drive: {
          node: name(step.node),
          pins: Object.fromEntries(step.pins.map(([pin, value]) => [pin.name, value])),
        },
      },
    ];
  if (step.kind === 'inject') return [{ inject: { ...placeOf(network, step.channel), flits: step.flits } }];
  if (step.kind === 'send') {
    const { from, to, data, extras } = step.send;
    return [{ send: { from: name(from), to: to.length > 1 ? to.map(name) : name(to[0]), data, ...extras } }];
  }
  return step.channels.map((channel) => {
    const { role, vc } = network.laneOf(channel);
    return {
      stall: {
        ...placeOf(network, channel),
        vc,
        direction: role === 'edge' ? 'in' : undefined,
        cycles: step.cycles,
      },
    };
  });
}
