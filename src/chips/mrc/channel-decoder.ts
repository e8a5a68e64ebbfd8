import type { Handshake } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { NONE, type Shape } from '../automata/shape.js';
import type { Wiring } from '../automata/wiring.js';

/** Whether the request in the word `forward` differs from the acknowledge in `reverse`. */
export function isPending({ req, ack }: Shape, forward: number, reverse: number): boolean {
  return !(forward & req) !== !(reverse & ack);
}

type Breach = readonly [port: string, rule: string, isInput: boolean];
const NO_BREACH: readonly Breach[] = [];

/** The rules that a router breaks if a track's output word goes from `before` to `output`, in answer to `input`. */
export function breaches(
  shape: Shape,
  track: number,
  input: number,
  before: number,
  output: number,
): readonly Breach[] {
  const changed = output ^ before;
  let found = NO_BREACH;
  if (changed & shape.ack && !isPending(shape, input, before))
    found = [[shape.inputName(track), 'ack toggled while no flit was pending', true]];
  if (changed & ~shape.ack && isPending(shape, before, input)) {
    const rule = `${changed & shape.req ? 'req toggled' : 'data changed'} while a flit was pending`;
    found = [...found, [shape.outputName(shape.outputOf(track)), rule, false]];
  }
  return found;
}

export function handshake(shape: Shape, lane: number, pins: Int32Array): Handshake {
  const track = shape.trackOf(lane);
  const { role } = shape.lanes[lane];
  const [input, output] = [pins[track], pins[shape.out + track]];
  const leaves = role === 'link' || role === 'eject';
  const blocked = leaves ? isPending(shape, output, input) : isPending(shape, input, output);
  return { blocked, note: blocked ? 'pending' : '' };
}

/**
 * Finds the flits on the pins, and checks each router's handshakes. A flit counts when its request arrives, so
 * however late a board acknowledges, no flit is seen on a channel before it was seen on the one before.
 */
export class ChannelDecoder {
  /** By channel: the level of the request that has reached its receiver, as the `req` bit of a word. */
  readonly arrived: Int32Array;
  /** The pins in the tick before. */
  private readonly earlier: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly wiring: Wiring,
  ) {
    const { topology, lanes } = fabric.network;
    this.arrived = fabric.state.int32(topology.nodes * lanes.length);
    this.earlier = fabric.state.int32(fabric.pins.length);
  }

  decode(node: number): boolean {
    const { fabric, earlier } = this;
    const { pins } = fabric;
    const { shape, upstream, incoming, outgoing } = this.wiring;
    const base = node * shape.layout.words;
    let moved = false;
    for (let track = 0, slot = node * shape.tracks; track < shape.tracks; track++, slot++) {
      const input = pins[base + track];
      const output = pins[base + shape.out + track];
      const before = earlier[base + shape.out + track];
      if (output !== before) this.check(node, track, earlier[base + track], before, output);
      earlier[base + track] = input;
      earlier[base + shape.out + track] = output;
      if (!fabric.stalled(outgoing[slot]) && this.follow(outgoing[slot], output)) moved = true;
      if (upstream[slot] === NONE && this.follow(incoming[slot], input)) moved = true;
    }
    return moved;
  }

  /** A track's input and output words in the last tick. Between ticks a board's pins hold only its twin's guess. */
  lastSeen(node: number, track: number): [number, number] {
    const { layout, out } = this.wiring.shape;
    return [this.earlier[node * layout.words + track], this.earlier[node * layout.words + out + track]];
  }

  private follow(channel: number, word: number): boolean {
    const { req, dataMask } = this.wiring.shape;
    if ((word & req) === this.arrived[channel]) return false;
    this.arrived[channel] = word & req;
    this.fabric.flit(channel, word & dataMask);
    return true;
  }

  private check(node: number, track: number, input: number, before: number, output: number): void {
    const { shape, upstream, downstream } = this.wiring;
    const { tampered } = this.fabric;
    const slot = node * shape.tracks + track;
    for (const [port, rule, isInput] of breaches(shape, track, input, before, output))
      if (!tampered.has(node) && !tampered.has((isInput ? upstream : downstream)[slot]))
        this.fabric.violate(node, port, rule);
  }
}
