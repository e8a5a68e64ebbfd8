/** Random vectors and traffic. A vector expects only what holds whatever a board's timing. */
import { fileURLToPath } from 'node:url';
import type { NetworkConfig } from '../../src/core/chip.js';
import type { Network } from '../../src/core/network.js';
import { joinWords } from '../../src/core/words.js';
import { parseVector, type Vector } from '../../src/index.js';
import type { Dice } from './dice.js';
import { FAMILIES, type Family } from './networks.js';
import { playBack, type Script } from './playback.js';

const STYLES = {
  traffic: 20,
  sends: 25,
  raw: 15,
  lone: 12,
  'mid-flight': 10,
  'no tail': 10,
  deadlock: 8,
  multicast: 8,
};
export type Style = keyof typeof STYLES;

export interface Stimulus extends Script {
  readonly style: Style;
  /** It is meant to leave packets in the network, or has multicasts, which can block each other for good. */
  readonly jams: boolean;
  /** Absent for traffic. */
  readonly vector?: Vector;
  /** What a user would write. */
  readonly document: object;
}

const FILE = fileURLToPath(new URL('vector.yaml', import.meta.url));

/** The least that makes a vector check something. It leaves everything to the verdict. */
const opening = (host: string) => [{ run: 1 }, { expect: { node: host, received: [] } }];

const parse = (network: NetworkConfig, steps: object[]) =>
  parseVector(JSON.stringify({ network, steps }), FILE);

const networks = new Map<string, Network>();

function networkOf(config: NetworkConfig): Network {
  const key = JSON.stringify(config);
  if (!networks.has(key)) networks.set(key, parse(config, [{ run: 'deadlock' }]).network);
  return networks.get(key)!;
}

interface Send {
  readonly from: string;
  readonly to: string;
  readonly data: readonly number[];
}

/** Draws the steps of one vector. */
class Writer {
  readonly network: Network;
  private readonly hosts: string[];
  /** In some vectors all payload values are equal, and in some a few flows carry all the packets. */
  private readonly sameValue: number | undefined;
  private readonly flows: readonly (readonly string[])[];
  private readonly sends: Send[] = [];

  constructor(
    private readonly dice: Dice,
    private readonly family: Family,
    private readonly config: NetworkConfig,
  ) {
    const { topology } = (this.network = networkOf(config));
    this.hosts = Array.from({ length: topology.hosts }, (_, host) => topology.name(host));
    this.sameValue = dice.chance(0.3) ? this.value() : undefined;
    this.flows = Array.from({ length: dice.pick([1, 2, 3, 12]) }, () => {
      const from = dice.pick(this.hosts);
      // A vc router in loop-back makes its hops by the address, and then comes back.
      return [from, config.loopback && config.chip !== 'vc' ? from : dice.pick(this.hosts)];
    });
  }

  steps(style: Style): object[] {
    const { dice } = this;
    const start: object[] = opening(this.hosts[0]);
    if (style === 'deadlock') return [...start, ...this.ringDeadlock()];
    const looped = style === 'lone' && this.config.chip === 'starp' && dice.chance(0.6);
    if (looped)
      for (const text of ['ROUT 2ff', dice.pick(['ROUT 601', 'ROUT 602'])])
        start.push({ program: { node: '0,0', text } });
    const rawShare = style === 'raw' || (style === 'lone' && dice.chance(0.4)) ? 0.5 : 0;
    const steps = [...start, ...this.packets(dice.between(2, 9), rawShare, !looped)];
    if (style === 'multicast') return [...steps, ...this.multicasts(), { run: 'idle' }];
    if (style === 'mid-flight') return [...steps, { run: dice.between(1, 12) }];
    if (style === 'no tail') return [...steps, ...this.withoutTail()];
    return [...steps, { run: 'idle' }, ...(rawShare === 0 && dice.chance(0.4) ? this.expectation() : [])];
  }

  private value(): number {
    return (
      this.sameValue ?? this.dice.between(1, 2 ** Math.min(30, this.network.design.packets.wordBits) - 1)
    );
  }

  private data = (values: number): number[] => Array.from({ length: values }, () => this.value());

  private send(): Send {
    const { dice, family, config } = this;
    const [from, to] = dice.pick(this.flows);
    return { from, to, data: this.data(dice.between(1, 4)), ...family.packet?.(dice, this.data, config) };
  }

  private packets(count: number, rawShare: number, edges: boolean): object[] {
    const { dice } = this;
    const steps: object[] = dice.chance(0.15) ? [this.harmlessDrive()] : [];
    for (let i = 0; i < count; i++) {
      const send = this.send();
      if (dice.chance(0.2)) steps.push(this.stall(dice.pick([send.from, send.to])));
      if (dice.chance(rawShare)) steps.push({ inject: this.raw(send, edges && dice.chance(0.5)) });
      else steps.push({ send: this.sends[this.sends.push(send) - 1] });
      if (dice.chance(0.3)) steps.push({ run: dice.chance(0.1) ? 'idle' : dice.between(1, 15) });
    }
    return steps;
  }

  private stall(host: string): object {
    const { dice, network } = this;
    const ports = network.ports(network.topology.locate(host));
    const port = dice.chance(0.4) ? 'eject' : dice.pick(ports);
    const lanes = network
      .channels(network.topology.locate(host), port)
      .map((channel) => network.laneOf(channel));
    const vc = dice.chance(0.3) ? dice.pick(lanes.filter(({ unstoppable }) => !unstoppable)).vc : undefined;
    return { stall: { node: host, port, vc, cycles: dice.between(3, dice.pick([20, 40, 100])) } };
  }

  /** Holds a router's reset pin where it would be anyway. */
  private harmlessDrive(): object {
    const { topology, design } = this.network;
    const { pin, level } = design.router.reset;
    const node = topology.name(this.dice.between(topology.firstRouter, topology.nodes - 1));
    return { drive: { node, pins: { [pin]: 1 - level } } };
  }

  /** The flits that a host makes of a `send`, to be injected there or, where it can be, at the mesh's edge. */
  private raw(send: Send, atEdge: boolean): { node: string; port?: string; flits: string[] } {
    const { network, config } = this;
    const host = network.topology.locate(send.from);
    const { steps } = parse(config, [{ send }, { run: 'deadlock' }]);
    const [, words] = [...playBack({ network, steps: steps.slice(0, 1) }).flits].find(
      ([channel, flits]) =>
        network.nodeOf(channel) === host &&
        network.laneOf(channel).role === 'inject' &&
        !network.laneOf(channel).unstoppable &&
        flits.length > 0,
    )!;
    const flits = words.map((flit) => `0x${joinWords(flit, 0, flit.length).toString(16)}`);
    const hasEdge = network.lanes.some(({ role, port }) => role === 'edge' && port === 'x-');
    if (!atEdge || !hasEdge || network.topology.neighbour(host, 1) >= 0) return { node: send.from, flits };
    // On a Mosaic track the sign of the first offset has been stripped.
    return { node: send.from, port: 'x-', flits: flits.slice(Number(config.chip === 'mosaic')) };
  }

  private multicasts(): object[] {
    const { dice, hosts } = this;
    return Array.from({ length: dice.between(1, 2) }, () => {
      const to = [...new Set([dice.pick(hosts), dice.pick(hosts), dice.pick(hosts)])];
      return { send: { from: dice.pick(hosts), to, data: this.data(dice.between(1, 3)) } };
    });
  }

  /** A packet that never ends, and others that may queue behind it. */
  private withoutTail(): object[] {
    const { dice } = this;
    const { node, flits } = this.raw(this.send(), false);
    const cut = { inject: { node, flits: flits.slice(0, dice.between(1, Math.max(1, flits.length - 1))) } };
    const others = Array.from({ length: dice.between(0, 4) }, () => ({
      ...this.send(),
      ...(!this.config.loopback && { from: dice.pick(this.hosts) }),
    })).filter(({ from }) => from !== node);
    return [
      cut,
      { run: dice.between(1, 30) },
      ...others.map((send) => ({ send })),
      { run: dice.between(1, 40) },
    ];
  }

  /** The stalls let each host take its own link first, however slow its router is. */
  private ringDeadlock(): object[] {
    const { topology } = this.network;
    const ring = this.hosts.slice(0, topology.size[0]);
    const first = this.dice.chance(0.4) ? [{ send: this.send() }, { run: 'idle' }] : [];
    return [
      ...first,
      ...ring.map((node) => ({ stall: { node, port: 'x+', cycles: 60 } })),
      ...ring.map((from, x) => ({
        send: { from, to: ring[(x + 2) % ring.length], data: this.data(this.family.long) },
      })),
      { run: 'deadlock' },
    ];
  }

  /** What a host receives, if no order can change that. */
  private expectation(): object[] {
    const node = this.dice.pick(this.hosts);
    const received = this.sends.filter(({ to }) => to === node).map(({ data }) => data);
    return new Set(received.map(String)).size > 1 ? [] : [{ expect: { node, received } }];
  }
}

function trafficFor(dice: Dice, { design }: Network) {
  const usual = design.packets.length();
  return {
    traffic: 'uniform',
    load: dice.pick([0.1, 0.2, 0.4]),
    cycles: Math.min(80, usual * dice.between(3, 8)),
    seed: dice.between(1, 1e6),
    ...(dice.chance(0.3) && !design.packets.answered && { length: dice.between(2, 8) }),
  };
}

/** With `standard`, the network is one of the router that is built from Verilog. It may not pass on the model. */
export function drawStimulus(dice: Dice, name: string, standard: boolean): Stimulus {
  const family = FAMILIES[name];
  const rings = standard && !['starp', 'trc'].includes(name) ? [] : family.rings;
  const style = dice.weighted({
    ...STYLES,
    // A Mosaic sender cannot stop short.
    ...(name === 'mosaic' && { 'no tail': 0 }),
    ...(rings.length === 0 && { deadlock: 0 }),
    ...(!family.multicasts && { multicast: 0 }),
  });
  const others = (style === 'multicast' && family.multicasts) || family.others;
  const usual = standard ? family.standard : [...family.standard, ...others];
  const shape = dice.pick(style === 'lone' ? family.lone : style === 'deadlock' ? rings : usual);
  const config = { chip: dice.pick(family.files ?? [name]), ...shape };
  if (style === 'traffic') {
    const network = networkOf(config);
    const traffic = trafficFor(dice, network);
    return { style, jams: false, network, steps: [], traffic, document: { network: config, traffic } };
  }
  const steps = new Writer(dice, family, config).steps(style);
  const vector = parse(config, steps);
  const jams = ['deadlock', 'no tail', 'multicast'].includes(style);
  return {
    style,
    jams,
    vector,
    network: vector.network,
    steps: vector.steps,
    document: { network: config, steps },
  };
}
