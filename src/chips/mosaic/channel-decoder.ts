import { hex } from '../../base/text.js';
import type { Handshake } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { NONE, type Shape } from '../automata/shape.js';
import type { Wiring } from '../automata/wiring.js';
import type { Alphabet } from './alphabet.js';
import { after, BODY, IDLE, isFlit, startOf } from './framing.js';

/** One node's pins cannot tell a refused tail from an idle line, so that does not show as blocked. */
export function handshake(shape: Shape, alphabet: Alphabet, lane: number, pins: Int32Array): Handshake {
  const track = shape.trackOf(lane);
  const enters = shape.lanes[lane].role === 'inject' || shape.lanes[lane].role === 'edge';
  const [data, ack] = enters
    ? [pins[track], pins[shape.out + track]]
    : [pins[shape.out + track], pins[track]];
  const refused = (ack & shape.ack) === 0;
  return { blocked: refused && (data & shape.dataMask) !== alphabet.tail, note: refused ? 'no ack' : '' };
}

/** Finds the flits among the symbols on the pins, and checks the routers' outputs. The arrays are by channel. */
export class ChannelDecoder {
  private readonly position: Uint8Array;
  /** The flit that was refused in the last cycle, or NONE. */
  private readonly refused: Int32Array;
  /** A vector has injected a sign within a body, so a router that shows one is not to blame. */
  private readonly malformed: Uint8Array;
  private readonly starts: Uint8Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly wiring: Wiring,
    private readonly alphabet: Alphabet,
  ) {
    const { shape } = wiring;
    const channels = fabric.network.topology.nodes * shape.lanes.length;
    this.position = fabric.state.uint8(channels);
    this.refused = fabric.state.int32(channels).fill(NONE);
    this.malformed = fabric.state.uint8(1);
    this.starts = Uint8Array.from(shape.lanes, (lane) => startOf(shape, lane));
  }

  /** What a router is shown in place of a stalled channel, or NONE if it is not stalled or a header is passing. */
  pause(channel: number): number {
    if (!this.fabric.stalled(channel)) return NONE;
    const position = this.position[channel];
    return position === IDLE ? this.alphabet.tail : position === BODY ? this.alphabet.dot : NONE;
  }

  refuses(channel: number): boolean {
    return this.refused[channel] !== NONE;
  }

  decode(node: number): boolean {
    const { pins, network } = this.fabric;
    const { shape, upstream, incoming, outgoing } = this.wiring;
    const base = node * network.layout.words;
    let moved = false;
    for (let track = 0, slot = node * shape.tracks; track < shape.tracks; track++, slot++) {
      const input = pins[base + track];
      const output = pins[base + shape.out + track];
      if (this.follow(outgoing[slot], output & shape.dataMask, input & shape.ack, node)) moved = true;
      if (
        upstream[slot] === NONE &&
        this.follow(incoming[slot], input & shape.dataMask, output & shape.ack, NONE)
      )
        moved = true;
    }
    return moved;
  }

  /** `router` drives the channel, unless it is NONE. Returns whether a flit crossed. */
  private follow(channel: number, code: number, ack: number, router: number): boolean {
    const { alphabet, refused } = this;
    const position = this.position[channel];
    if (position === IDLE && code === alphabet.tail && refused[channel] === NONE) return false;
    const symbol = alphabet.read(code);
    const flit = isFlit(alphabet, position, symbol);
    const next = after(alphabet, position || this.starts[channel % this.starts.length], symbol);
    const straySign = next === BODY && symbol > alphabet.dot;
    if (router !== NONE) this.check(router, channel, code, straySign);
    else if (straySign) this.malformed[0] = 1;
    refused[channel] = flit && !ack ? code : NONE;
    if (!flit || !ack) return false;
    this.position[channel] = next;
    this.fabric.flit(channel, code);
    return true;
  }

  private check(node: number, channel: number, code: number, straySign: boolean): void {
    const { fabric, alphabet } = this;
    const held = this.refused[channel];
    let problem: string | undefined;
    if (held !== NONE && held !== code && !fabric.tampered.has(node))
      problem = `a refused flit changed from ${alphabet.spell(held)} to ${alphabet.spell(code)}`;
    // What a driven node lets in travels on through sound routers.
    else if (fabric.tampered.size > 0) return;
    else if (code > alphabet.tail) problem = `${hex(code)} is no symbol`;
    else if (straySign && !this.malformed[0])
      problem = `a packet's body holds the sign ${alphabet.spell(code)}`;
    if (problem) fabric.violate(node, fabric.network.laneOf(channel).port, problem);
  }
}
