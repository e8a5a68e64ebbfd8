import type { FlitBuffer, Routers } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { axisName } from '../../core/topology.js';
import { roundRobin } from '../arbiter.js';
import type { Fields } from './fields.js';
import { FlitQueues } from './flit-queues.js';
import { allowedOutputs } from './forwarding.js';
import type { Interface } from './interface.js';

/** A queue has room below this, and takes up to a credit channel's credits more. */
const DEPTH = 2;

/**
 * The emulated neighbours of a user's design: plain dimension-order wormhole routers on the design's own pins and
 * channels. They are no model of it, and nothing is compared with them. Every channel has a queue at their end.
 */
export class StandIns implements Routers {
  private readonly queues: FlitQueues;
  private readonly capacity: number;
  private readonly ends: Int32Array;
  /** For an output, the input that holds it plus one, or 0; and where its round-robin search starts. */
  private readonly owners: Int32Array;
  private readonly turns: Int32Array;
  private readonly toCome: Int32Array;
  /** For an output, the others that share its data wires. Only one of them has flits at a time. */
  private readonly sharers: readonly number[][];

  constructor(
    private readonly fabric: Fabric,
    private readonly design: Interface,
    private readonly fields: Fields,
  ) {
    const { state, network } = fabric;
    const count = network.topology.nodes * design.channels.length;
    this.capacity = DEPTH + Math.max(0, ...design.channels.map(({ credits }) => credits));
    this.queues = new FlitQueues(count, this.capacity, design.flitBits, state);
    [this.ends, this.owners, this.turns] = [state.int32(count), state.int32(count), state.int32(count)];
    this.toCome = state.int32(count);
    this.sharers = design.channels.map(({ wires }, lane) => {
      const own = new Set(wires.data.bits.map(({ at }) => at));
      return design.channels.flatMap((other, i) =>
        i !== lane && other.wires.data.bits.some(({ at }) => own.has(at)) ? i : [],
      );
    });
    for (let node = 0; node < network.topology.nodes; node++) this.drive(node);
  }

  clock(node: number): boolean {
    const { queues, ends, design } = this;
    const { pins } = this.fabric;
    const base = node * design.layout.words;
    let changed = false;
    design.channels.forEach(({ direction, rules, wires, credits }, lane) => {
      const channel = node * design.channels.length + lane;
      const [before, count] = [ends[channel], queues.count(channel)];
      // Its own wire is worked out again, since a board's output may have replaced it on the pins.
      const [state, moved] =
        direction === 'out'
          ? rules.send(before, count > 0, {
              forward: rules.offer(before, count > 0, credits),
              back: wires.back.isHigh(pins, base),
            })
          : rules.receive(before, count < DEPTH, {
              forward: wires.forward.isHigh(pins, base),
              back: rules.answer(before, count < DEPTH),
            });
      if (moved && direction === 'out') queues.pop(channel);
      else if (moved) queues.push(channel, wires.data.read(pins, base));
      ends[channel] = state;
      changed ||= moved || state !== before;
    });
    changed = this.switchFlits(node) || changed;
    this.drive(node);
    return changed;
  }

  /** The lane that an input's front flit is bound for: −1 if it has no way on, and nothing if there is no flit. */
  wanted(node: number, input: number): number | undefined {
    const { design, fields } = this;
    const { topology } = this.fabric.network;
    const first = node * design.channels.length;
    if (design.channels[input].direction === 'out' || this.queues.count(first + input) === 0)
      return undefined;
    const held = design.channels.findIndex((_, lane) => this.owners[first + lane] === input + 1);
    if (held >= 0) return held;
    const header = this.queues.at(first + input);
    const to = topology.size.map((side, d) => Math.min(side - 1, fields.get(axisName(d), header)));
    const order = design.description.routing === 'yx' ? 'yx' : 'xy';
    return allowedOutputs(design, topology, node, to, order).at(0) ?? -1;
  }

  /** Whether another output has flits for this one's data wires. `first` is the node's first channel. */
  private wiresTaken(first: number, lane: number): boolean {
    return this.sharers[lane].some((other) => this.queues.count(first + other) > 0);
  }

  holdsFlits(channel: number): boolean {
    return this.queues.count(channel) > 0;
  }

  buffers(node: number): FlitBuffer[] {
    const { channels } = this.design;
    return channels.map(({ port, direction }, lane) => {
      const channel = node * channels.length + lane;
      return {
        name: `${port} ${direction}`,
        capacity: direction === 'in' ? this.capacity : DEPTH,
        flits: Array.from({ length: this.queues.count(channel) }, (_, place) =>
          this.queues.at(channel, place),
        ),
        connection: channels[this.wanted(node, lane) ?? -1]?.port ?? '',
      };
    });
  }

  private switchFlits(node: number): boolean {
    const { queues, owners, turns, toCome } = this;
    const { channels } = this.design;
    const first = node * channels.length;
    const inputs = channels.flatMap(({ direction }, lane) => (direction === 'in' ? [lane] : []));
    const wants = inputs.map((input) => this.wanted(node, input) ?? -1);
    let moved = false;
    for (const output of new Set(wants)) {
      if (output < 0 || queues.count(first + output) >= DEPTH) continue;
      if (this.wiresTaken(first, output)) continue;
      const eligible = (input: number): boolean => [0, input + 1].includes(owners[first + output]);
      const requests = inputs.reduce(
        (set, input, i) => (wants[i] === output && eligible(input) ? set | (1 << i) : set),
        0,
      );
      if (requests === 0) continue;
      const winner = roundRobin(requests, turns[first + output]);
      const flit = queues.pop(first + inputs[winner]);
      queues.push(first + output, flit);
      toCome[first + output] = this.fields.toCome(toCome[first + output], flit);
      owners[first + output] = toCome[first + output] === 0 ? 0 : inputs[winner] + 1;
      turns[first + output] = winner + 1;
      moved = true;
    }
    return moved;
  }

  private drive(node: number): void {
    const { design, queues, ends } = this;
    const { pins } = this.fabric;
    const base = node * design.layout.words;
    design.channels.forEach(({ direction, rules, wires, credits }, lane) => {
      const channel = node * design.channels.length + lane;
      if (direction === 'in')
        return wires.back.write(
          pins,
          base,
          BigInt(rules.answer(ends[channel], queues.count(channel) < DEPTH)),
        );
      wires.forward.write(pins, base, BigInt(rules.offer(ends[channel], queues.count(channel) > 0, credits)));
      if (!this.wiresTaken(channel - lane, lane)) wires.data.write(pins, base, queues.at(channel));
    });
  }
}
