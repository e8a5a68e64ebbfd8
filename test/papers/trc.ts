import type { Failure } from '../../src/base/errors.js';
import { below, mix } from '../../src/core/random.js';
import { createNetwork, type Network } from '../../src/index.js';
import { Rig } from '../../src/run/rig.js';
import type { Delivery } from '../../src/trace/packets.js';
import { exact, type Paper } from './figure.js';

const SIDE = 4;
const NODES = SIDE * SIDE;
const LONGEST_DATA = 20;
const LONGEST_GAP = 200;

/** Natvig's 4×4 torus, whose processors are driven from here. The packet account is off: the tests keep their own. */
class Testbed {
  readonly network: Network;
  readonly deliveries: Delivery[] = [];
  private readonly rig: Rig;

  constructor(virtualChannels: boolean) {
    this.network = createNetwork({
      chip: 'trc',
      topology: 'torus',
      size: [SIDE, SIDE],
      options: { virtualChannels },
    });
    this.rig = new Rig(this.network, new Map(), { accounting: false });
    this.rig.listeners.push((batch) => this.deliveries.push(...batch.deliveries));
  }

  send(from: number, to: number, data: readonly number[]) {
    const job = this.network.design.steps.send({ from, to: [to], data: data.map(BigInt), extras: {} });
    this.rig.emulator.queue(this.network.channels(from, 'inject')[0], job);
  }

  runTo(cycle: number) {
    return this.rig.advance(cycle - this.rig.counts().cycles);
  }

  settle(): Promise<Failure | undefined> {
    return this.rig.settle(Infinity);
  }
}

/** 4.1: whoever receives the one packet sends it on to a random node, which it names. Returns the right arrivals. */
export async function randomWalk(steps: number, seed = 1) {
  const testbed = new Testbed(true);
  let right = 0;
  for (let step = 0, at = 0; step < steps; step++) {
    const to = below(mix(seed, step), NODES);
    testbed.send(at, to, [1 + to]);
    await testbed.settle();
    const [arrival, ...more] = testbed.deliveries.splice(0);
    if (!arrival) break;
    if (more.length === 0 && arrival.payload.join() === String(1 + arrival.node)) right++;
    at = arrival.node;
  }
  return right;
}

/** 4.1: every processor sends `count` packets of random length, to random nodes, at random times. */
export async function randomTraffic(count: number, virtualChannels: boolean, seed = 1) {
  const packets = [];
  for (let from = 0; from < NODES; from++) {
    for (let number = 0, cycle = 0; number < count; number++) {
      const draw = (index: number, limit: number) => below(mix(mix(mix(seed, from), number), index), limit);
      cycle += draw(0, LONGEST_GAP);
      const data = Array.from({ length: 1 + draw(1, LONGEST_DATA) }, (_, i) => 1 + draw(3 + i, 255));
      packets.push({ cycle, from, to: draw(2, NODES), data });
    }
  }
  const testbed = new Testbed(virtualChannels);
  const awaited = new Map<string, number>();
  for (const { cycle, from, to, data } of packets.sort((a, b) => a.cycle - b.cycle)) {
    await testbed.runTo(cycle);
    testbed.send(from, to, data);
    awaited.set(`${to} ${data.join()}`, (awaited.get(`${to} ${data.join()}`) ?? 0) + 1);
  }
  const verdict = await testbed.settle();
  const arrived = testbed.deliveries.filter(({ node, payload }) => {
    const copies = awaited.get(`${node} ${payload.join()}`) ?? 0;
    awaited.set(`${node} ${payload.join()}`, copies - 1);
    return copies > 0;
  }).length;
  return { arrived, strays: testbed.deliveries.length - arrived, verdict };
}

/** The channels of a deadlock report, if they are one whole row or column, each waiting for the next. */
export function ringOf(verdict: Failure | undefined) {
  const links = (verdict?.kind === 'deadlock' ? verdict.details : []).map(
    (line) => /^(\d),(\d) ([xy])\+ vc 1 waits for (\d,\d) \3\+ vc 1:/.exec(line) ?? [],
  );
  const leadsOn = ([, x, y, axis, next]: string[]) =>
    next === (axis === 'x' ? `${(+x + 1) % SIDE},${y}` : `${x},${(+y + 1) % SIDE}`);
  if (links.length !== SIDE || !links.every((link) => link.length > 0 && leadsOn(link))) return undefined;
  return `${links[0][3]}+ of ${links.map(([, x, y]) => `${x},${y}`).join(' → ')}`;
}

export const trc: Paper = {
  citation: 'Natvig, High-level Architectural Simulation of the Torus Routing Chip',
  async figures() {
    const steps = 10_000;
    const walked = await randomWalk(steps);
    const [sound, plain] = [await randomTraffic(1000, true), await randomTraffic(1000, false)];
    const ring = ringOf(plain.verdict);
    return [
      {
        what: "4.1: right arrivals in one packet's random walk",
        paper: 'all',
        ours: `${walked} of ${steps}`,
        agrees: walked === steps,
      },
      {
        ...exact('4.1: packets of random length that arrive, of 16 × 1000', 16_000, sound.arrived),
        agrees: sound.arrived === 16_000 && sound.strays === 0 && !sound.verdict,
      },
      {
        what: '4.1: the same traffic without virtual channels',
        paper: 'deadlock, "relatively fast"',
        ours: ring
          ? `deadlock after ${plain.arrived} packets, on ${ring}`
          : (plain.verdict?.kind ?? 'all arrive'),
        agrees: ring !== undefined,
      },
    ];
  },
};
