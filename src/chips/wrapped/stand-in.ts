import type { FlitBuffer, Routers } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { directionName } from '../../core/topology.js';
import { joinWords } from '../../core/words.js';
import { roundRobin } from '../arbiter.js';
import type { Addresses } from './addresses.js';
import { facing, isLink, type Channel } from './channel.js';
import { portSpelling, type Description } from './description.js';
import type { Fields } from './fields.js';
import { FlitQueues } from './flit-queues.js';
import type { Interface } from './interface.js';
import { movedAt, stateAfter, wireCode, WIRES } from './protocols.js';

/** A queue has room below this, and takes up to a credit channel's credits more. */
const DEPTH = 2;

/** Whether dimension-order neighbours may send the design a packet for a path that it lacks. */
function lacksTurn({ routing, unconnected = {} }: Description): boolean {
  const isTaken = (from: string, to: string): boolean =>
    to === 'eject' ||
    to === facing(from) ||
    (isLink(to) && (routing === 'yx' ? to[0] < from[0] : to[0] > from[0]));
  return Object.entries(unconnected).some(
    ([input, outputs]) =>
      isLink(portSpelling(input)) && outputs.some((to) => isTaken(portSpelling(input), to)),
  );
}

/** Whether stand-ins know the design's channels, headers and turns. */
export function canImitate({ channels, flitBits, description }: Interface, { offsets }: Fields): boolean {
  const { routing, deflection, header } = description;
  const isPlain = ({ vcs, protocol, wires }: Channel): boolean =>
    vcs === 1 && protocol !== 'valid' && wires.data.bits.length === flitBits;
  return (
    channels.every(isPlain) &&
    !offsets.some(Boolean) &&
    typeof routing !== 'object' &&
    !deflection &&
    !header &&
    !lacksTurn(description)
  );
}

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
  private readonly inputs: Int32Array;
  private readonly eject: number;
  /** The dimensions in the order of routing, each with the lane to take at `side` + the offset still to go. */
  private readonly routes: readonly { dimension: number; side: number; lanes: Int32Array }[];
  /** Room for a flit, and for the lane that each of `inputs` wants. */
  private readonly flit: Int32Array;
  private readonly wants: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly design: Interface,
    private readonly addresses: Addresses,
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
    this.inputs = Int32Array.from(
      design.channels.flatMap(({ direction }, lane) => (direction === 'in' ? lane : [])),
    );
    this.eject = design.find('eject', 'out');
    const routes = network.topology.size.map((side, dimension) => {
      const laneOf = (way: number): number => design.find(directionName(way), 'out');
      const lanes = new Int32Array(2 * side).map(
        (_, i) =>
          addresses
            .closer(dimension, i - side)
            .map(laneOf)
            .find((lane) => lane >= 0) ?? -1,
      );
      return { dimension, side, lanes };
    });
    this.routes = design.description.routing === 'yx' ? routes.reverse() : routes;
    [this.flit, this.wants] = [new Int32Array(this.queues.size), new Int32Array(this.inputs.length)];
    for (let node = 0; node < network.topology.nodes; node++) {
      design.error?.write(fabric.pins, node * design.layout.words, 0n);
      this.drive(node);
    }
  }

  clock(node: number): boolean {
    const { queues, ends, flit } = this;
    const { channels, layout } = this.design;
    const { pins } = this.fabric;
    const base = node * layout.words;
    let changed = false;
    let holdsInput = false;
    for (let lane = 0, channel = node * channels.length; lane < channels.length; lane++, channel++) {
      const { direction, rules, wires, credits } = channels[lane];
      const before = ends[channel];
      const count = queues.count(channel);
      let edge;
      // Its own wire is worked out again, since a board's output may have replaced it on the pins.
      if (direction === 'out') {
        const code = wireCode(rules.offer(before, count > 0, credits), wires.back.isHigh(pins, base));
        edge = rules.send(before, count > 0, WIRES[code]);
        if (movedAt(edge)) queues.pop(channel);
      } else {
        const code = wireCode(wires.forward.isHigh(pins, base), rules.answer(before, count < DEPTH));
        edge = rules.receive(before, count < DEPTH, WIRES[code]);
        if (movedAt(edge)) {
          wires.data.readWords(pins, base, flit, 0);
          queues.push(channel, flit, 0);
        }
        holdsInput ||= queues.count(channel) > 0;
      }
      ends[channel] = stateAfter(edge);
      changed ||= movedAt(edge) || ends[channel] !== before;
    }
    if (holdsInput && this.switchFlits(node)) changed = true;
    this.drive(node);
    return changed;
  }

  /** The lane that an input's front flit is bound for: −1 if it has no way on, and nothing if there is no flit. */
  wanted(node: number, input: number): number | undefined {
    const { queues, routes } = this;
    const { channels } = this.design;
    const first = node * channels.length;
    if (queues.count(first + input) === 0 || channels[input].direction === 'out') return undefined;
    for (let lane = 0; lane < channels.length; lane++)
      if (this.owners[first + lane] === input + 1) return lane;
    const { fields, topology } = this.addresses;
    const front = queues.front(first + input);
    for (let i = 0; i < routes.length; i++) {
      const { dimension, side, lanes } = routes[i];
      const to = fields.node
        ? topology.coordinate(fields.node.value(queues.words, front), dimension)
        : Math.min(side - 1, fields.axes[dimension].value(queues.words, front));
      const offset = to - topology.coordinate(node, dimension);
      if (offset !== 0) return lanes[side + offset];
    }
    return this.eject;
  }

  /** Whether another output has flits for this one's data wires. `first` is the node's first channel. */
  private wiresTaken(first: number, lane: number): boolean {
    const sharers = this.sharers[lane];
    for (let i = 0; i < sharers.length; i++) if (this.holdsFlits(first + sharers[i])) return true;
    return false;
  }

  holdsFlits(channel: number): boolean {
    return this.queues.count(channel) > 0;
  }

  buffers(node: number): FlitBuffer[] {
    const { queues } = this;
    const { channels } = this.design;
    return channels.map(({ port, direction }, lane) => {
      const channel = node * channels.length + lane;
      return {
        name: `${port} ${direction}`,
        capacity: direction === 'in' ? this.capacity : DEPTH,
        flits: Array.from({ length: queues.count(channel) }, (_, place) =>
          joinWords(queues.words, queues.front(channel) + place * queues.size, queues.size),
        ),
        connection: channels[this.wanted(node, lane) ?? -1]?.port ?? '',
      };
    });
  }

  private switchFlits(node: number): boolean {
    const { queues, owners, turns, toCome, inputs, wants } = this;
    const first = node * this.design.channels.length;
    for (let i = 0; i < inputs.length; i++) wants[i] = this.wanted(node, inputs[i]) ?? -1;
    let moved = false;
    for (let i = 0; i < inputs.length; i++) {
      const lane = wants[i];
      const output = first + lane;
      if (lane < 0 || queues.count(output) >= DEPTH || this.wiresTaken(first, lane)) continue;
      let requests = 0;
      for (let rival = i; rival < inputs.length; rival++) {
        if (wants[rival] !== lane) continue;
        if (owners[output] === 0 || owners[output] === inputs[rival] + 1) requests |= 1 << rival;
        // An output takes one flit per tick.
        wants[rival] = -1;
      }
      if (requests === 0) continue;
      const winner = roundRobin(requests, turns[output]);
      const input = first + inputs[winner];
      toCome[output] = this.addresses.fields.toCome(toCome[output], queues.words, queues.front(input));
      queues.push(output, queues.words, queues.front(input));
      queues.pop(input);
      owners[output] = toCome[output] === 0 ? 0 : inputs[winner] + 1;
      turns[output] = winner + 1;
      moved = true;
    }
    return moved;
  }

  private drive(node: number): void {
    const { queues, ends } = this;
    const { channels, layout } = this.design;
    const { pins } = this.fabric;
    const base = node * layout.words;
    for (let lane = 0, channel = node * channels.length; lane < channels.length; lane++, channel++) {
      const { direction, rules, wires, credits } = channels[lane];
      const count = queues.count(channel);
      if (direction === 'in') wires.back.setHigh(pins, base, rules.answer(ends[channel], count < DEPTH));
      else {
        wires.forward.setHigh(pins, base, rules.offer(ends[channel], count > 0, credits));
        if (!this.wiresTaken(channel - lane, lane))
          wires.data.writeWords(pins, base, queues.words, queues.front(channel));
      }
    }
  }
}
