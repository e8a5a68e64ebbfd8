import { bitsOf } from '../../base/text.js';
import type { Debt, Forwarding, PortListener, PortMonitor, RouterPort } from '../../core/ports.js';
import { directionName } from '../../core/topology.js';
import { joinWords, sameWords, splitWords } from '../../core/words.js';
import type { Design } from './design.js';
import { HI, LO } from './grid.js';
import {
  ACK,
  BUF_SHIFT,
  bufOf,
  CLASS_SHIFT,
  classesOf,
  CONTROL,
  DRIVEN,
  FLIT_WORDS,
  HEAD,
  RESET,
  TAG,
  TAIL,
  VALID,
  WAY_SHIFT,
  wayOf,
  WRITE,
} from './pins.js';
import { CLASSES, ENABLED, MODE, registerCount, SIDES, store } from './registers.js';
import { ALL_WAYS, buffersIn, classesFor, ROUTE_WORDS, RoutingLogic } from './routing.js';
import { driverIn, nextTurn } from './side.js';

/** The values of `buf_in`. A packet's _source_ is its driver's way times this, plus its driver's buffer. */
const BUFS = 8;
const ROUTE_LINES = (31 << WAY_SHIFT) | (7 << CLASS_SHIFT);

const membersOf = (set: number): number[] => bitsOf(BigInt(set >>> 0));

/** A flit's words at `at`, if it is driven. */
function flitAt(pins: Int32Array, at: number): Int32Array | undefined {
  if (!(pins[at + CONTROL] & VALID)) return undefined;
  const words = pins.slice(at, at + FLIT_WORDS);
  words[CONTROL] &= DRIVEN;
  return words;
}

/** For the scoreboard, a header includes its way and class lines, so it judges those with the rest. */
function valueOf(words: Int32Array): bigint {
  const lines = words[CONTROL] & (words[CONTROL] & HEAD ? TAG | ROUTE_LINES : TAG);
  return joinWords(words.with(CONTROL, lines), 0, FLIT_WORDS);
}

/** What one side's pins have shown. */
class Side {
  /** A channel arbitrator of our own, and the way that has won this cycle, or −1. */
  turn = 0;
  winner = -1;
  /** The flits on the channel and on the outputs in this cycle's first tick, which is when a receiver takes one. */
  offered: Int32Array | undefined;
  driven: Int32Array | undefined;
  /** The sources whose header the router has taken, and not yet their tail. */
  readonly open = new Set<number>();
  /** By source: a flit for this side that got no Ack, until its sender drives another. */
  readonly refused = new Map<number, Int32Array>();
}

/**
 * An m-way router at its ports. Outputs are numbered `side * buffers + buffer`. The first two inputs stand for the
 * sides as a whole, and then come the sources on each side's channel.
 */
export class MwayPorts implements PortMonitor {
  readonly inputs: readonly RouterPort[];
  readonly outputs: readonly RouterPort[];
  forward: Forwarding;
  private sides = [new Side(), new Side()];
  private secondTick = false;
  /** The registers as they are now, and as they were when this cycle began, which is when a header is routed. */
  private readonly written: Int32Array;
  private registers: Int32Array;
  private reprogrammed = false;
  /** The pins of the last tick. */
  private readonly before: Int32Array;
  private draining = false;

  constructor(
    private readonly design: Design,
    node: number,
    private readonly listener: PortListener,
  ) {
    const { grid, hardware, shape } = design;
    const names = [LO, HI].map((side) => directionName(2 * grid.dimensionOf(node) + (side ^ 1)));
    const lanes = (port: string, length: number): RouterPort[] =>
      Array.from({ length }, (_, vc) => ({ port, vc }));
    const sources = names.flatMap((name) =>
      Array.from({ length: hardware.ways }, (_, way) => lanes(`${name} from way ${way}`, BUFS)),
    );
    this.inputs = [...names.map((port) => ({ port })), ...sources.flat()];
    this.outputs = names.flatMap((name) => lanes(name, hardware.buffers));
    this.written = new Int32Array(registerCount(hardware.dimensions));
    this.registers = this.written.slice();
    this.before = new Int32Array(shape.words);
    this.forward = this.forwarding();
  }

  observe(pins: Int32Array): void {
    const { shape, hardware } = this.design;
    const port = pins[shape.registerPort];
    this.before.set(pins);
    if (this.secondTick) {
      if (!(port & RESET)) for (const side of [LO, HI]) this.take(side, pins);
      for (const side of [LO, HI]) this.drive(side, pins);
    } else
      this.sides.forEach((seen, side) => {
        seen.offered = flitAt(pins, shape.inputsOf(side));
        seen.driven = flitAt(pins, shape.inputsOf(side) + shape.outputs);
      });
    if (port & RESET) {
      this.listener.reset();
      this.sides = [new Side(), new Side()];
      this.written.fill(0);
    } else if (port & WRITE) store(this.written, 0, hardware.dimensions, port);
    this.secondTick = !this.secondTick && !(port & RESET);
    if (this.secondTick) return;
    this.reprogrammed = !sameWords(this.written, this.registers);
    if (!this.reprogrammed) return;
    this.registers = this.written.slice();
    this.forward = this.forwarding();
  }

  /** An empty router shows every buffer as free, and nothing else. It takes any flit that a drain offers again. */
  debts(): Debt[] {
    const { before } = this;
    const { shape } = this.design;
    return this.sides.flatMap(({ refused }, side) => {
      const at = shape.inputsOf(side) + shape.outputs;
      const resting = new Int32Array(shape.sideWords);
      if (this.registers[MODE] & ENABLED)
        shape.raise(resting, shape.free, this.wayOf(side), shape.allBuffers);
      const differs = (from: number, to: number): boolean =>
        !sameWords(before.subarray(at + from, at + to), resting.subarray(from, to));
      const ignored = this.draining ? this.dueFlits(side).filter(({ source }) => refused.has(source)) : [];
      const what = [
        ignored.map(({ way }) => `does not take a flit from way ${way}`),
        differs(shape.full, shape.sideWords) ? 'shows a buffer as full' : [],
        differs(shape.free, shape.full) ? 'does not show just its own buffers as free' : [],
        shape.requests(before, at) === 0 ? [] : 'requests the channel',
      ];
      return what.flat().map((each) => ({ input: side, what: each }));
    });
  }

  /** It stands for all else on both channels: every way is free and acknowledges, and every sender finishes. */
  readonly drain = (pins: Int32Array): void => {
    const { shape, hardware } = this.design;
    this.draining = true;
    pins[shape.registerPort] = 0;
    this.sides.forEach((seen, side) => {
      const [inputs, outputs] = [shape.inputsOf(side), shape.inputsOf(side) + shape.outputs];
      const due = this.dueFlits(side);
      const own = flitAt(pins, outputs);
      // A router that is programmed to take its own flits back could otherwise keep them for ever.
      const echo = own && !this.isFor(side, own) ? own : undefined;
      const next = due.find(({ way }) => way === seen.winner)?.words ?? echo;
      const flit = this.secondTick ? seen.offered : next;
      pins.copyWithin(inputs, outputs, outputs + shape.sideWords);
      pins.fill(0, inputs, inputs + CONTROL);
      pins[inputs + CONTROL] = (pins[inputs + CONTROL] & ~DRIVEN) | (own ? ACK : 0);
      flit?.forEach((word, i) => (pins[inputs + i] |= word));
      for (const { way } of due) pins[inputs + shape.pri] |= (1 << way) << shape.priShift;
      for (let way = 0; way < hardware.ways; way++) shape.raise(pins, inputs + shape.free, way, -1);
    });
  };

  /** The flits that were refused and the tails of the open packets, as far as the Stat lines let them be sent. */
  private dueFlits(side: number): { source: number; way: number; words: Int32Array }[] {
    const { before } = this;
    const { shape } = this.design;
    const { open, refused } = this.sides[side];
    const at = shape.inputsOf(side) + shape.outputs;
    return [...new Set([...open, ...refused.keys()])].flatMap((source) => {
      const [way, buffer] = [Math.floor(source / BUFS), source % BUFS];
      const words = refused.get(source) ?? Int32Array.of(0, 0, 0, 0, VALID | TAIL | (buffer << BUF_SHIFT));
      const control = words[CONTROL];
      const usable = buffersIn(this.registers[CLASSES], classesOf(control));
      const ready =
        control & HEAD
          ? shape.stat(before, at + shape.free, wayOf(control)) & usable
          : ~shape.stat(before, at + shape.full, way) & (1 << buffer);
      return ready ? { source, way, words } : [];
    });
  }

  private wayOf(side: number): number {
    return (this.registers[SIDES] >> (8 * side)) & 31;
  }

  private sourceOf(side: number, flit: Int32Array): number {
    return BUFS * driverIn(this.sides[side].turn, this.design.hardware.ways) + bufOf(flit[CONTROL]);
  }

  private isFor(side: number, flit: Int32Array): boolean {
    if (!(flit[CONTROL] & HEAD)) return this.sides[side].open.has(this.sourceOf(side, flit));
    return (this.registers[MODE] & ENABLED) !== 0 && wayOf(flit[CONTROL]) === this.wayOf(side);
  }

  /** In a second tick. A flit enters only if the router acknowledges it, and its sender repeats it until then. */
  private take(side: number, pins: Int32Array): void {
    const { shape, hardware } = this.design;
    const { offered, open, refused } = this.sides[side];
    const acknowledged = pins[shape.inputsOf(side) + shape.outputs + CONTROL] & ACK;
    if (offered) refused.delete(this.sourceOf(side, offered));
    if (!offered || !this.isFor(side, offered)) {
      if (acknowledged)
        this.violate(offered ? 'a flit for another way was taken' : 'an Ack without a flit', side);
      return;
    }
    const source = this.sourceOf(side, offered);
    if (offered[CONTROL] & HEAD && open.has(source))
      this.listener.distrust('a header came before the last packet had a tail');
    if (!acknowledged) return void refused.set(source, offered);
    const isTail = (offered[CONTROL] & TAIL) !== 0;
    if (isTail) open.delete(source);
    else open.add(source);
    this.listener.enter(2 + side * hardware.ways * BUFS + source, valueOf(offered), isTail);
  }

  /** In a second tick. A flit leaves only if it is acknowledged. */
  private drive(side: number, pins: Int32Array): void {
    const { shape, hardware } = this.design;
    const seen = this.sides[side];
    const { driven } = seen;
    const inputs = shape.inputsOf(side);
    if (!sameWords(driven ?? [], flitAt(pins, inputs + shape.outputs) ?? []))
      this.violate('a flit was not driven alike in both ticks of a cycle', side);
    if (driven) {
      const buffer = bufOf(driven[CONTROL]);
      // A side that has just been given a new way may have won this cycle under its old one.
      if (seen.winner !== this.wayOf(side) && !this.reprogrammed)
        this.violate('it drives the channel out of turn', side);
      if (buffer >= hardware.buffers) this.violate(`there is no buffer ${buffer}`, side);
      else if (pins[inputs + CONTROL] & ACK)
        this.listener.leave(
          side * hardware.buffers + buffer,
          valueOf(driven),
          (driven[CONTROL] & TAIL) !== 0,
        );
    }
    const requests = shape.requests(pins, inputs);
    seen.turn = nextTurn(requests, seen.turn, hardware.ways);
    seen.winner = requests === 0 ? -1 : driverIn(seen.turn, hardware.ways);
  }

  /** A packet leaves on the other side, from a buffer of the classes that it came with, for any way of its route. */
  private forwarding(): Forwarding {
    const { registers } = this;
    const { hardware, shape } = this.design;
    const logic = new RoutingLogic(registers, hardware.dimensions);
    const route = new Int32Array(ROUTE_WORDS);
    const buffersOf = (classes: number): number => buffersIn(registers[CLASSES], classes) & shape.allBuffers;
    return (input, flits) => {
      const side = input - 2 < hardware.ways * BUFS ? HI : LO;
      const header = Int32Array.from(splitWords(flits[0], FLIT_WORDS));
      const outputs = membersOf(buffersOf(classesOf(header[CONTROL])) << (side * hardware.buffers));
      logic.route(0, side, header, 0, route, 0);
      const ways = membersOf(route[ALL_WAYS]);
      const canReach = (way: number): boolean =>
        way < hardware.ways && buffersOf(classesFor(route, 0, way)) !== 0;
      if (!ways.some(canReach) || this.wayOf(side) >= hardware.ways)
        this.listener.distrust('a header or the registers named a way or a class that has no lines');
      const exits = ways.map((way) => {
        const lines =
          (header[CONTROL] & TAG) | (way << WAY_SHIFT) | (classesFor(route, 0, way) << CLASS_SHIFT);
        return { outputs, flits: flits.with(0, valueOf(header.with(CONTROL, lines))) };
      });
      return [exits];
    };
  }

  private violate(summary: string, side: number): void {
    this.listener.violate(summary, this.inputs[side].port);
  }
}
