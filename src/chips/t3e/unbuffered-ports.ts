/**
 * The checks of VCs 5 and 6, whose flits merge and eat each other, and so cannot be matched one to one. A router is
 * taken to handle them in the order of their arrival, and may take any time to send the results.
 */
import { bitsOf, hex } from '../../base/text.js';
import type { Debt, PortListener } from '../../core/ports.js';
import { State } from '../../core/state.js';
import { joinWords, splitWords } from '../../core/words.js';
import { BARRIER_VC, FLIT_BITS, FLIT_WORDS, MAINTENANCE_VC } from './flit.js';
import {
  ADAPTED,
  BSU,
  CONTROL_REGISTER,
  DELTA_SHIFTS,
  deltaOf,
  DISCARDED,
  FLITS,
  maintenanceHigh,
  maintenanceLow,
  READ,
  registerOf,
  REPLY,
  routeOf,
  UNITS,
  VALUE,
  withDelta,
  WRITE,
} from './maintenance-flit.js';
import { HOST, PORT_NAMES, PORTS } from './pins.js';
import { ARRIVED_SHIFT, BarrierUnits } from './router/barrier-units.js';
import { Registers } from './router/registers.js';

/** Flits that arrive fewer cycles apart than this may meet in a router whose inputs differ in latency. */
const RACE = 4;
/** The registers, as an output for reads and writes and as an input for replies. */
const REGISTER_PORT = 7;
const BARRIER_BITS = (1n << BigInt(UNITS)) - 1n;
const MAINTENANCE = -1;
/** Beyond the numbers of the registers, which take one access per cycle between them. */
const ANY_REGISTER = 0x100;

export interface Arrival {
  readonly port: number;
  readonly vc: number;
  readonly flit: bigint;
}

/** A maintenance flit or a single signal, which an output has yet to send. */
interface Due {
  /** `MAINTENANCE`, or the number of a barrier unit. What one input causes in a stream stays in order. */
  readonly stream: number;
  /** The flit, or the signal's bit. */
  readonly value: bigint;
  readonly input: number;
  readonly tick: number;
  /** A reply with the value of a performance counter, which is not compared. */
  readonly counter?: boolean;
  /** A barrier flit has used the output since, so a later maintenance flit may have replaced this one. */
  delayed?: boolean;
  /** `met`: it merges or is eaten in the model. `raced`: with other timing, it could have met one that has left. */
  excuse?: 'met' | 'raced';
}

/** An access or a signal that has reached a register, which then held `value`. */
interface Touch {
  readonly register: number;
  readonly port: number;
  readonly tick: number;
  readonly value: number;
  readonly orderMatters: boolean;
}

const isEureka = ({ stream, value }: Due): boolean => stream !== MAINTENANCE && value > BARRIER_BITS;

/** Whether only one of the two leaves if they meet. */
function areRivals(a: Due, b: Due): boolean {
  return (
    a.stream === b.stream && (a.stream === MAINTENANCE ? a.input !== b.input : isEureka(a) && isEureka(b))
  );
}

function describe({ stream, value }: Pick<Due, 'stream' | 'value'>): string {
  if (stream === MAINTENANCE) return `the maintenance flit ${hex(value, FLIT_BITS)}`;
  return `${value > BARRIER_BITS ? 'a eureka' : 'a barrier signal'} of unit ${stream}`;
}

function isCounter(register: number): boolean {
  return (register >= FLITS && register < FLITS + PORTS) || (register >= ADAPTED && register <= DISCARDED);
}

function maintenanceFlit(top: number, register: number, route: number, value: number): bigint {
  return joinWords([maintenanceLow(route, value), maintenanceHigh(route, register), top], 0, FLIT_WORDS);
}

/** Follows one router from a reset on. */
export class UnbufferedPorts {
  private readonly state = new State();
  readonly registers = new Registers(1, this.state);
  private readonly units = new BarrierUnits(1, this.state, this.registers);
  /** For each output, the oldest first. */
  private readonly due: Due[][] = Array.from({ length: PORTS }, () => []);
  /** For each output, the last run of ticks whose arrivals sent it a signal. */
  private readonly signalled = Array.from({ length: PORTS }, () => ({ from: 0, to: -Infinity }));
  private tick = 0;
  private recent: Touch[] = [];
  /** The latest write to a register that decides what becomes of packets. */
  private rerouted = { port: HOST, tick: -Infinity };

  constructor(private readonly listener: PortListener) {}

  /** Takes the flits that enter in a tick, the lowest port first. Returns whether they write to the routing. */
  enter(tick: number, arrivals: readonly Arrival[]): boolean {
    this.tick = tick;
    const accesses = arrivals.filter(
      ({ port, vc, flit }) => vc === MAINTENANCE_VC && !this.route(port, flit, tick),
    );
    const signals = arrivals.filter(({ vc }) => vc === BARRIER_VC);
    this.noteRaces(accesses, signals);
    const [low, high, top] = splitWords(accesses.at(0)?.flit ?? 0n, FLIT_WORDS);
    const [register, isRead] = [registerOf(high), (top & (READ ^ WRITE)) !== 0];
    const reply = maintenanceFlit(REPLY, register, low & VALUE, this.registers.read(0, register));
    this.signal(signals);
    if (isRead) this.route(REGISTER_PORT, reply, tick + 1, isCounter(register));
    if (accesses.length === 0 || isRead) return false;
    this.registers.write(0, register, low);
    if (register > CONTROL_REGISTER) return false;
    this.rerouted = { port: accesses[0].port, tick };
    return true;
  }

  /** Takes the head of a packet, which may reach the registers before a write that has just entered by a slower input. */
  noteHead(tick: number, port: number): void {
    if (port !== this.rerouted.port && tick - this.rerouted.tick < RACE)
      this.listener.distrust('a packet raced a write to its registers');
  }

  leave(port: number, vc: number, flit: bigint): void {
    const fail = (problem: string | undefined): void => {
      if (problem !== undefined)
        this.listener.violate(`the output ${PORT_NAMES[port]} sent ${problem}`, PORT_NAMES[port]);
    };
    if (vc === MAINTENANCE_VC) return fail(this.take(port, MAINTENANCE, flit));
    const bits = bitsOf(BigInt.asUintN(2 * UNITS, flit));
    if (flit >> 64n !== BigInt(WRITE) || bits.length === 0)
      fail(`the malformed barrier flit ${hex(flit, FLIT_BITS)}`);
    // In one flit, a eureka counts before a barrier.
    for (const bit of bits.toReversed()) fail(this.take(port, bit % UNITS, 1n << BigInt(bit)));
    for (const due of this.due[port]) due.delayed = due.stream === MAINTENANCE;
  }

  /** Whether the model would still send something. */
  get pending(): boolean {
    return this.due.flat().some(({ excuse }) => excuse !== 'met');
  }

  /**
   * For a router at rest. A eureka that raced has been signalled all the same, but a maintenance flit that did may have
   * been eaten or lost. It is a debt that cannot be held against the router.
   */
  debts(): Debt[] {
    const debtsOf = (counts: (due: Due) => boolean): Debt[] =>
      this.due.flatMap((list, output) =>
        list.filter(counts).map((due) => ({
          input: due.input * 8 + (due.stream === MAINTENANCE ? MAINTENANCE_VC : BARRIER_VC),
          what: `has not passed ${describe(due)} on to ${PORT_NAMES[output]}`,
        })),
      );
    const certain = debtsOf(({ excuse }) => !excuse);
    if (certain.length > 0) return certain;
    if (this.due.flat().some((due) => due.excuse === 'raced' && isEureka(due)))
      this.listener.leaveUnjudged('the number of eurekas that came close enough together to merge');
    const doubtful = debtsOf((due) => due.excuse === 'raced' && !isEureka(due));
    if (doubtful.length > 0) this.listener.distrust('another maintenance flit came close enough to eat it');
    return doubtful;
  }

  /** Section 8. Returns false for a flit that is for the registers. */
  private route(input: number, flit: bigint, tick: number, counter = false): boolean {
    const [low, high, top] = splitWords(flit, FLIT_WORDS);
    const route = routeOf(low, high);
    const index = DELTA_SHIFTS.findIndex((_, each) => deltaOf(route, each) !== 0);
    if (index < 0 && !(top & (REPLY ^ WRITE))) return false;
    const delta = index < 0 ? 0 : deltaOf(route, index);
    const output = index < 0 ? HOST : (index % 3) * 2 + Number(delta < 0);
    const rest = index < 0 ? route : withDelta(route, index, delta - Math.sign(delta));
    const value = maintenanceFlit(top, registerOf(high), rest, low);
    this.expect(output, { stream: MAINTENANCE, value, input, tick, counter });
    return true;
  }

  /** The order of two inputs matters to the register port, and to a unit that is accessed or whose child signals twice. */
  private noteRaces(accesses: readonly Arrival[], signals: readonly Arrival[]): void {
    this.recent = this.recent.filter(({ tick }) => this.tick - tick < RACE);
    for (const { port, flit } of accesses) {
      this.touch(ANY_REGISTER, port, true);
      this.touch(registerOf(splitWords(flit, 2)[1]), port, true);
    }
    for (const { port, flit } of signals) {
      for (const bit of bitsOf(BigInt.asUintN(2 * UNITS, flit))) {
        const register = BSU + (bit % UNITS);
        const values = this.recent.filter((other) => other.register === register).map(({ value }) => value);
        const hasArrived = (value: number): boolean => ((value >> (ARRIVED_SHIFT + port)) & 1) !== 0;
        this.touch(
          register,
          port,
          bit < UNITS && [...values, this.registers.read(0, register)].some(hasArrived),
        );
      }
    }
  }

  private touch(register: number, port: number, orderMatters: boolean): void {
    const races = (other: Touch): boolean =>
      other.register === register && other.port !== port && (orderMatters || other.orderMatters);
    if (this.recent.some(races)) this.listener.distrust('flits from two inputs raced for its registers');
    this.recent.push({
      register,
      port,
      orderMatters,
      tick: this.tick,
      value: this.registers.read(0, register),
    });
  }

  /** Section 6. Each input's eurekas are due on their own, but a cycle's barrier signals are counted together. */
  private signal(arrivals: readonly Arrival[]): void {
    for (const arrival of arrivals) this.runUnits([arrival], BARRIER_BITS << BigInt(UNITS));
    this.runUnits(arrivals, BARRIER_BITS);
  }

  private runUnits(arrivals: readonly Arrival[], mask: bigint): void {
    const { units, tick } = this;
    for (const { port, flit } of arrivals) {
      const [low, high] = splitWords(flit & mask, 2);
      units.arrived.set(0, port, low, high, 0);
    }
    units.handle(0);
    for (let output = 0; output < PORTS; output++) {
      if (!units.due.has(0, output)) continue;
      const { from, to } = this.signalled[output];
      this.signalled[output] = { from: to < tick - 1 ? tick : from, to: tick };
      for (const bit of bitsOf(joinWords(units.due.words, units.due.at(0, output), 2))) {
        const value = 1n << BigInt(bit);
        const input = arrivals.find(({ flit }) => flit & value)?.port ?? HOST;
        this.expect(output, { stream: bit % UNITS, value, input, tick });
      }
    }
    units.due.full[0] = 0;
  }

  /** Of rivals in one cycle the lowest input's survives, and a maintenance flit replaces one that signals keep waiting. */
  private expect(output: number, due: Due): void {
    const { from, to } = this.signalled[output];
    const replaces = due.stream === MAINTENANCE && to >= due.tick - 1;
    for (const other of this.due[output]) {
      if (other.tick === due.tick && areRivals(other, due))
        (other.input < due.input ? due : other).excuse = 'met';
      else if (replaces && other.stream === MAINTENANCE && other.tick >= from) other.excuse = 'met';
    }
    this.due[output].push(due);
  }

  /** Accounts for a flit or signal that has left, or says what is wrong with it. */
  private take(output: number, stream: number, value: bigint): string | undefined {
    const list = this.due[output].filter((due) => due.stream === stream);
    const equal = list.filter((due) => ((due.value ^ value) & ~(due.counter ? BigInt(VALUE) : 0n)) === 0n);
    const mayReplace = (due: Due, other: Due): boolean =>
      (areRivals(due, other) && Math.abs(due.tick - other.tick) < RACE) ||
      (other.delayed === true && other.tick < due.tick);
    const passedBy = (due: Due): Due | undefined =>
      list
        .slice(0, list.indexOf(due))
        .find((other) => other.input === due.input && !other.excuse && !mayReplace(due, other));
    const inOrder = equal.filter((due) => !passedBy(due));
    const taken =
      inOrder.find(({ excuse }) => !excuse) ??
      inOrder.find(({ excuse }) => excuse === 'raced') ??
      inOrder.at(0);
    if (!taken) {
      const sent = describe({ stream, value });
      const owed = equal.length > 0 ? passedBy(equal[0]) : list.find(({ excuse }) => !excuse);
      return owed ? `${sent}, but ${describe(owed)} is due` : `${sent}, which is not due there`;
    }
    if (taken.counter)
      this.listener.leaveUnjudged('the values of performance counters, which depend on timing');
    this.due[output] = this.due[output].filter((due) => due !== taken);
    for (const other of list) if (mayReplace(taken, other)) other.excuse ??= 'raced';
    return undefined;
  }
}
