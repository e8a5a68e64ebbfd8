import type { Failure } from '../base/errors.js';
import { bitsOf, describeBits, hex, plural } from '../base/text.js';
import type { TraceBatch } from '../core/batch.js';
import type { Emulator } from '../core/emulator.js';
import { readPin } from '../core/pins.js';
import { valuesOf } from '../core/words.js';
import { flitsOf, type Flit } from '../trace/flits.js';
import { describePayload, type Delivery } from '../trace/packets.js';
import { differingBits, formatPattern, type Pattern } from './pattern.js';
import type { Expectation } from './vector.js';

type Of<K> = Extract<Expectation, { kind: K }>;
/** The part of a failure that depends on the kind of expectation. */
type Miss = Pick<Failure, 'summary' | 'details' | 'port' | 'pin' | 'bits'> & { tick?: number };

/** The first place where a list of values does not fit its patterns. */
function firstMiss(
  what: string,
  patterns: readonly Pattern[],
  values: readonly bigint[],
  bits: number,
): (Miss & { index: number }) | undefined {
  const index = patterns.findIndex(
    (pattern, i) => i >= values.length || differingBits(pattern, values[i]) !== 0n,
  );
  if (index < 0 && values.length === patterns.length) return undefined;
  const at = index < 0 ? patterns.length : index;
  const [pattern, value] = [patterns.at(at), values.at(at)];
  const details = [
    `expected  ${pattern ? formatPattern(pattern, bits) : 'nothing more'}`,
    `found     ${value === undefined ? 'nothing more' : hex(value, bits)}`,
  ];
  if (!pattern || value === undefined) {
    return {
      index: at,
      summary: `expected ${plural(patterns.length, what)}, found ${values.length}`,
      details,
    };
  }
  const differing = bitsOf(differingBits(pattern, value));
  return {
    index: at,
    summary: `${what} ${at + 1} of ${patterns.length}: ${describeBits(differing)}`,
    details,
    bits: differing,
  };
}

/** Whether each of `wanted` can be given a different one of `found` that fits it, with none left over. */
export function canPair<A, B>(
  wanted: readonly A[],
  found: readonly B[],
  fits: (a: A, b: B) => boolean,
): boolean {
  /** For each of `found`, the one of `wanted` that has it. */
  const owners = new Array<number>(found.length).fill(-1);
  /** Looks breadth first for a chain of exchanges that ends at a free one, and makes them. */
  function place(first: number): boolean {
    const cameFrom = new Map<number, number>();
    const holders = [-1];
    for (const held of holders) {
      const each = wanted[held < 0 ? first : owners[held]];
      const isNew = (other: B, i: number): boolean => !cameFrom.has(i) && fits(each, other);
      const free = found.findIndex((other, i) => owners[i] < 0 && isNew(other, i));
      if (free >= 0) {
        for (let [to, from] = [free, held]; to >= 0; [to, from] = [from, cameFrom.get(from) ?? -1])
          owners[to] = from < 0 ? first : owners[from];
        return true;
      }
      found.forEach((other, i) => isNew(other, i) && cameFrom.set(i, held) && holders.push(i));
    }
    return false;
  }
  return wanted.length === found.length && wanted.every((_, i) => place(i));
}

/** What a run has shown so far of the things that a vector's expectations ask about. */
export class Observations {
  private readonly channels: ReadonlySet<number>;
  private readonly nodes: ReadonlySet<number>;
  private readonly flits: Flit[] = [];
  private readonly deliveries: Delivery[] = [];

  constructor(
    private readonly emulator: Emulator,
    expectations: readonly Expectation[],
  ) {
    this.channels = new Set(expectations.flatMap((each) => (each.kind === 'flits' ? each.channels : [])));
    this.nodes = new Set(
      expectations.flatMap((each) => (each.kind === 'received' || each.kind === 'latency' ? each.node : [])),
    );
  }

  accept(batch: TraceBatch, deliveries: readonly Delivery[]): void {
    for (const flit of flitsOf(this.emulator.network, batch, (channel) => this.channels.has(channel)))
      this.flits.push(flit);
    for (const delivery of deliveries)
      if (this.nodes.has(delivery.node) && !delivery.unlisted) this.deliveries.push(delivery);
  }

  flitsOn(channels: readonly number[]): Flit[] {
    return this.flits.filter(({ channel }) => channels.includes(channel));
  }

  deliveriesTo(node: number): Delivery[] {
    return this.deliveries.filter((delivery) => delivery.node === node);
  }

  /** Why the expectation does not hold, or nothing. One about pins needs the node's `pins`. */
  check(expectation: Expectation, pins?: Int32Array): Failure | undefined {
    const { network, tick: now } = this.emulator;
    const miss = this.miss(expectation, pins ?? this.emulator.pins(expectation.node));
    if (!miss) return undefined;
    const { summary, details, port, pin, bits, tick = now } = miss;
    return {
      kind: 'expectation',
      summary,
      cycle: network.cycleOf(tick),
      node: network.topology.name(expectation.node),
      port,
      pin,
      bits,
      details,
    };
  }

  /** Whether it would hold if the packets or flits had come in another order. */
  holdsInAnotherOrder(expectation: Expectation): boolean {
    const fits = (pattern: Pattern, value: bigint): boolean => differingBits(pattern, value) === 0n;
    if (expectation.kind === 'flits')
      return (
        !expectation.at &&
        canPair(expectation.flits, this.flitsOn(expectation.channels), (pattern, { value }) =>
          fits(pattern, value),
        )
      );
    if (expectation.kind !== 'received') return false;
    const { wordBits } = this.emulator.network.design.packets;
    const payloads = this.deliveriesTo(expectation.node).map(({ payload }) => valuesOf(payload, wordBits));
    return canPair(
      expectation.payloads,
      payloads,
      (patterns, words) =>
        patterns.length === words.length && patterns.every((pattern, i) => fits(pattern, words[i])),
    );
  }

  private miss(expectation: Expectation, pins: Int32Array): Miss | undefined {
    switch (expectation.kind) {
      case 'received':
        return this.missReceived(expectation);
      case 'flits':
        return this.missFlits(expectation);
      case 'words':
        return this.missWords(expectation);
      case 'pins':
        return missPins(expectation, pins);
      case 'latency':
        return this.missLatency(expectation);
    }
  }

  private missReceived({ node, payloads }: Of<'received'>): Miss | undefined {
    const { network } = this.emulator;
    const { wordBits } = network.design.packets;
    const deliveries = this.deliveriesTo(node);
    for (const [i, { payload, tick }] of deliveries.slice(0, payloads.length).entries()) {
      const miss = firstMiss('word', payloads[i], valuesOf(payload, wordBits), wordBits);
      if (miss) return { ...miss, summary: `packet ${i + 1}, ${miss.summary}`, port: 'eject', tick };
    }
    if (deliveries.length === payloads.length) return undefined;
    const extra = deliveries.at(payloads.length);
    return {
      summary: `expected ${plural(payloads.length, 'packet')}, found ${deliveries.length}`,
      details: extra ? [`packet ${payloads.length + 1} is ${describePayload(network, extra.payload)}`] : [],
      port: 'eject',
      tick: extra?.tick,
    };
  }

  private missFlits({ port, channels, flits: patterns, at = [] }: Of<'flits'>): Miss | undefined {
    const { network } = this.emulator;
    const flits = this.flitsOn(channels);
    const miss = firstMiss(
      'flit',
      patterns,
      flits.map(({ value }) => value),
      network.design.flitBits,
    );
    if (miss) return { ...miss, port, tick: flits.at(miss.index)?.tick };
    const late = at.findIndex(
      (cycle, i) => differingBits(cycle, BigInt(network.cycleOf(flits[i].tick))) !== 0n,
    );
    if (late < 0) return undefined;
    const summary = `flit ${late + 1} of ${flits.length} was expected in cycle ${at[late].value}`;
    return { summary, details: [], port, tick: flits[late].tick };
  }

  private missWords({ node, address, words }: Of<'words'>): Miss | undefined {
    const { emulator } = this;
    const miss = firstMiss(
      'word',
      words,
      emulator.read(node, address, words.length),
      emulator.network.design.packets.wordBits,
    );
    return miss && { ...miss, summary: `memory from ${hex(address)}, ${miss.summary}` };
  }

  private missLatency({ node, min, max }: Of<'latency'>): Miss | undefined {
    const last = this.deliveries.findLast((delivery) => delivery.node === node);
    if (!last?.sent)
      return {
        summary: 'no packet that was sent has arrived, so there is no latency',
        details: [],
        port: 'eject',
      };
    const latency = this.emulator.network.cycleOf(last.tick - last.sent.created);
    if (latency >= min && latency <= max) return undefined;
    const wanted = min === max ? min : latency < min ? `at least ${min}` : `at most ${max}`;
    return {
      summary: `the latency is ${plural(latency, 'cycle')}; expected ${wanted}`,
      details: [],
      port: 'eject',
      tick: last.tick,
    };
  }
}

function missPins(expectation: Of<'pins'>, pins: Int32Array): Miss | undefined {
  for (const [pin, pattern] of expectation.pins) {
    const miss = firstMiss('pin', [pattern], [readPin(pin, pins)], pin.width);
    if (miss)
      return {
        ...miss,
        summary: `pin ${pin.name}: ${describeBits(miss.bits ?? [])}`,
        port: pin.port,
        pin: pin.name,
      };
  }
  return undefined;
}
