import { bitsOf } from '../../base/text.js';
import type { Handshake } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { lowestBit } from '../../core/node-set.js';
import type { Design } from './design.js';
import { HI, LO } from './grid.js';
import { ACK, bufOf, classesOf, CONTROL, DATA_WORDS, HEAD, TAG, TAIL, VALID, wayOf } from './pins.js';
import type { Processors } from './processors.js';
import { classesFor, ROUTE_WORDS } from './routing.js';
import { driverIn, nextTurn } from './side.js';
import type { Wiring } from './wiring.js';

const several = (set: number): boolean => (set & (set - 1)) !== 0;

/** Reads each shared channel's flits off its lines, and holds everything on it to the protocol. */
export class ChannelDecoder {
  /** For each channel, an arbitrator of our own, and the way that has won this cycle, as a set. */
  private readonly turns: Int32Array;
  private readonly winners: Int32Array;
  /** For each side, the buffers that have sent a header and no tail yet. */
  private readonly open: Uint8Array;
  /** For each buffer that drives a side, the way that its latest header named. */
  private readonly addressees: Uint8Array;
  private readonly route = new Int32Array(ROUTE_WORDS);

  constructor(
    private readonly design: Design,
    private readonly fabric: Fabric,
    private readonly wiring: Wiring,
    private readonly processors: Processors,
    private readonly programmed: ReadonlySet<number>,
  ) {
    const { points, nodes } = design.grid;
    this.turns = fabric.state.int32(points);
    this.winners = fabric.state.int32(points);
    this.open = fabric.state.uint8(2 * nodes);
    this.addressees = fabric.state.uint8(2 * nodes * design.hardware.buffers);
  }

  decode(channel: number, secondTick: boolean): void {
    const { shape, hardware } = this.design;
    const drivers = this.wiring.drivers[channel];
    if (several(drivers))
      return this.clash(channel, drivers, this.winners[channel], 'two drivers at once on');
    if (!secondTick) return;

    const control = this.fabric.pins[channel * shape.words + CONTROL];
    const acknowledgers = this.wiring.acknowledgers[channel];
    if (drivers !== 0) this.check(channel, lowestBit(drivers), control);
    if (acknowledgers !== 0 && control & VALID) this.report(channel, lowestBit(drivers), control);
    else if (acknowledgers !== 0 && !this.isSpared(channel))
      this.clash(channel, acknowledgers, 0, 'an Ack without a flit on');

    const requests = shape.requests(this.fabric.pins, channel * shape.words);
    const turn = (this.turns[channel] = nextTurn(requests, this.turns[channel], hardware.ways));
    this.winners[channel] = requests === 0 ? 0 : 1 << driverIn(turn, hardware.ways);
  }

  private sideOf(channel: number, way: number): number {
    const { grid } = this.design;
    return grid.sideAt[channel * grid.ways + way];
  }

  private check(channel: number, way: number, control: number): void {
    const { grid, shape, hardware } = this.design;
    const side = this.sideOf(channel, way);
    const isRouter = way >= grid.processors;
    const inPacket = (this.open[side] >> bufOf(control)) & 1;
    if (bufOf(control) >= hardware.buffers) this.blame(side, `there is no buffer ${bufOf(control)}`);
    else if (control & HEAD && inPacket) this.blame(side, 'a header came before the last packet had a tail');
    // A router's stray flit may find no taker, and must not go unseen for that.
    else if (!(control & HEAD) && !inPacket && (isRouter || control & ACK))
      this.blame(side, 'a packet starts without a header');
    if (!isRouter || (this.programmed.size > 0 && this.programmed.has(side >> 1))) return;

    if (this.winners[channel] !== 1 << way) this.blame(side, 'it drives the channel out of turn');
    if (!(control & HEAD)) return;
    this.processors.injection.route(channel, this.fabric.pins, channel * shape.words, this.route, 0);
    const classes = classesFor(this.route, 0, wayOf(control));
    if (classes !== 0 && classes === classesOf(control)) return;
    const name = grid.wayName(channel, wayOf(control));
    const given = `a header goes to ${name} with classes ${classesOf(control)}`;
    this.blame(side, `${given}, ${classes === 0 ? 'off its route' : `and its route gives ${classes}`}`);
  }

  private report(channel: number, way: number, control: number): void {
    const { design, open } = this;
    const side = this.sideOf(channel, way);
    const buffer = bufOf(control);
    if (buffer >= design.hardware.buffers) return;
    open[side] = control & TAIL ? open[side] & ~(1 << buffer) : open[side] | (1 << buffer);
    this.flit(design.firstLane[side] + buffer, channel);
    const takers = this.wiring.acknowledgers[channel];
    const sender = side * design.hardware.buffers + buffer;
    if (control & HEAD) this.addressees[sender] = wayOf(control);
    if (takers !== 1 << this.addressees[sender] && !this.isSpared(channel))
      this.checkTakers(channel, takers, this.addressees[sender]);
    const taker = lowestBit(takers);
    if (taker >= design.grid.processors) return;
    const host = this.sideOf(channel, taker) >> 1;
    this.flit(design.ejectChannel(host) + this.processors.taken(host), channel);
  }

  private checkTakers(channel: number, takers: number, addressee: number): void {
    if (several(takers)) this.clash(channel, takers, 1 << addressee, 'two receivers took one flit on');
    else if (!this.programmed.has(this.sideOf(channel, lowestBit(takers)) >> 1))
      this.clash(channel, takers, 1 << addressee, 'a flit for another way was taken on');
  }

  private flit(lane: number, channel: number): void {
    const { fabric } = this;
    const lines = channel * this.design.shape.words;
    const at = fabric.wideFlit(lane);
    const { values } = fabric.flits;
    for (let word = 0; word < DATA_WORDS; word++) values[at + word] = fabric.pins[lines + word];
    values[at + CONTROL] = fabric.pins[lines + CONTROL] & TAG;
  }

  private isSpared(channel: number): boolean {
    return this.design.grid.sidesOn(channel).some((side) => this.fabric.tampered.has(side >> 1));
  }

  private blame(side: number, summary: string): void {
    if (!this.isSpared(this.design.grid.channelAt[side])) this.violate(side, summary, []);
  }

  /** Of the sides in `ways`, the report names a router, and for choice one that is not in the `rightful` set. */
  private clash(channel: number, ways: number, rightful: number, summary: string): void {
    const { grid } = this.design;
    const suspects = bitsOf(BigInt(ways >>> 0));
    const routers = suspects.filter((way) => way >= grid.processors);
    const way = routers.find((each) => rightful !== 1 << each) ?? routers.at(0) ?? suspects[0];
    const names = suspects.map((each) => grid.name(this.sideOf(channel, each) >> 1)).join(' and ');
    this.violate(this.sideOf(channel, way), `${summary} channel ${grid.name(channel)}`, [`by ${names}`]);
  }

  private violate(side: number, summary: string, details: string[]): void {
    const { port } = this.fabric.network.laneOf(this.design.firstLane[side]);
    this.fabric.violate(side >> 1, port, summary, details);
  }
}

/** What a node's pins say about one of its lanes. */
export function handshake({ lanes, shape }: Design, lane: number, pins: Int32Array): Handshake {
  const { port, vc, role } = lanes[lane];
  const inputs = shape.inputsOf(port.endsWith('+') ? HI : LO);
  const control = pins[inputs + shape.outputs + CONTROL];
  if (role === 'eject') return { blocked: false, note: control & ACK ? 'Ack' : '' };
  if (control & VALID && bufOf(control) === vc)
    return { blocked: !(pins[inputs + CONTROL] & VALID), note: 'driving' };
  // A side shows its way only while it requests or has a free buffer.
  let ways = shape.requests(pins, inputs + shape.outputs);
  for (let way = 0; way < 32; way++)
    if (shape.stat(pins, inputs + shape.outputs + shape.free, way) !== 0) ways |= 1 << way;
  const full = ways !== 0 && ((shape.stat(pins, inputs + shape.full, lowestBit(ways)) >> vc) & 1) === 1;
  return { blocked: full, note: full ? 'full' : '' };
}
