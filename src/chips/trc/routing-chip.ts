import { lowestBit } from '../../core/node-set.js';
import type { State } from '../../core/state.js';
import { roundRobin } from '../arbiter.js';
import { TAIL } from './packet.js';
import {
  ACK_SHIFT,
  ALL_CHANNELS,
  CHANNELS,
  DATA,
  DATELINE_SHIFT,
  FURTHER_SHIFT,
  linesOf,
  PROCESSOR,
  READY,
  REQ_SHIFT,
} from './pins.js';

/** A chip's registers. The first five hold one bit a channel. */
const REQ_OUT = 0;
const ACK_OUT = 1;
const LAST_REQ_IN = 2;
/** The incoming REQ and ACK lines that have been low. */
const REQ_NOTED = 3;
const ACK_NOTED = 4;
const PHASE = 5;
/** One for each port. */
const DATA_OUT = 6;
/** One for each input. */
const LATCH = DATA_OUT + 3;
const POSITION = LATCH + CHANNELS;
const HELD = POSITION + CHANNELS;
/** One for each output. */
const OWNER = HELD + CHANNELS;
const TURN = OWNER + CHANNELS;
const SIZE = TURN + CHANNELS;

/** The phases of `boot_trc`. */
const UNDEFINED = 0;
const WAITING = 1;
const RUNNING = 2;

/** In HELD and OWNER. */
export const NONE = 0xff;
/** The position of the first flit after a chip's own two address bytes. */
const BODY = 2;
const LINK_VC0S = 0b0101;

const firstPosition = (input: number): number => (input >> 1) & 1;

/** What a report or the monitor needs to know about an input. */
export interface InputView {
  /** The flit that it has not taken. */
  readonly flit: number | undefined;
  /** The output that it holds, or that its flit requests, or NONE. */
  readonly output: number;
  readonly holds: boolean;
  readonly midPacket: boolean;
}

/** The output for a flit that is not stripped: the pseudocode of 3.2, with the virtual channels of 3.5. */
function route(input: number, position: number, straps: number): number {
  if (position >= BODY) return PROCESSOR;
  const goesOn = input >> 1 === position;
  const crossed = (input & 1) === 0 || ((straps >> (DATELINE_SHIFT + position)) & 1) === 1;
  return 2 * position + (goesOn && crossed ? 0 : 1);
}

/** Any number of single chips. A chip's pins come and go as the words of its x, y and processor ports. */
export class RoutingChips {
  private readonly registers: Uint8Array;

  constructor(count: number, state: State) {
    this.registers = state.uint8(count * SIZE);
    this.reset(0);
    for (let done = SIZE; done < this.registers.length; done *= 2) this.registers.copyWithin(done, 0, done);
  }

  reset(chip: number): void {
    const { registers } = this;
    const at = chip * SIZE;
    registers.fill(0, at, at + SIZE).fill(NONE, at + HELD, at + TURN);
    registers[at + REQ_OUT] = registers[at + ACK_OUT] = ALL_CHANNELS;
    for (let input = 0; input < CHANNELS; input++) registers[at + POSITION + input] = firstPosition(input);
  }

  /** The output word of port 0 (x) or 1 (y). */
  linkWord(chip: number, port: number): number {
    const { registers } = this;
    const at = chip * SIZE;
    const req = (registers[at + REQ_OUT] >> (2 * port)) & 3;
    const ack = (registers[at + ACK_OUT] >> (2 * port)) & 3;
    return registers[at + DATA_OUT + port] | (req << REQ_SHIFT) | (ack << ACK_SHIFT);
  }

  processorWord(chip: number): number {
    return this.linkWord(chip, PROCESSOR >> 1) | (this.isReady(chip) ? READY : 0);
  }

  isReady(chip: number): boolean {
    return this.registers[chip * SIZE + PHASE] === RUNNING;
  }

  /** An edge without reset, by the rule of `Routers.clock`. */
  clock(chip: number, x: number, y: number, processor: number): boolean {
    const { registers } = this;
    const at = chip * SIZE;
    const reqs = linesOf(x, y, processor, REQ_SHIFT);
    const acks = linesOf(x, y, processor, ACK_SHIFT);
    const toggled = reqs ^ registers[at + LAST_REQ_IN];
    registers[at + LAST_REQ_IN] = reqs;
    for (let rest = toggled; rest !== 0; rest &= rest - 1) {
      const input = lowestBit(rest);
      registers[at + LATCH + input] = (input < 2 ? x : input < PROCESSOR ? y : processor) & DATA;
    }
    if (registers[at + PHASE] !== RUNNING) return this.boot(at, reqs, acks) || toggled !== 0;
    const pending = reqs ^ registers[at + ACK_OUT];
    const moved = pending !== 0 && this.process(at, pending, ~(acks ^ registers[at + REQ_OUT]), processor);
    return moved || toggled !== 0;
  }

  /** The input that holds an output, or NONE. */
  owner(chip: number, output: number): number {
    return this.registers[chip * SIZE + OWNER + output];
  }

  view(chip: number, input: number, straps: number): InputView {
    const { registers } = this;
    const at = chip * SIZE;
    const pending = (registers[at + LAST_REQ_IN] ^ registers[at + ACK_OUT]) & registers[at + REQ_NOTED];
    const flit = (pending >> input) & 1 ? registers[at + LATCH + input] : undefined;
    const position = registers[at + POSITION + input];
    const held = registers[at + HELD + input];
    const requests = held === NONE && flit !== undefined && (flit !== 0 || position >= BODY);
    return {
      flit,
      output: requests ? route(input, position, straps) : held,
      holds: held !== NONE,
      midPacket: position !== firstPosition(input),
    };
  }

  /** Whether no input has a flit or part of a packet. */
  isEmpty(chip: number): boolean {
    const { registers } = this;
    const at = chip * SIZE;
    for (let input = 0; input < CHANNELS; input++) {
      if (registers[at + POSITION + input] !== firstPosition(input)) return false;
    }
    return registers[at + LAST_REQ_IN] === registers[at + ACK_OUT];
  }

  private boot(at: number, reqs: number, acks: number): boolean {
    const { registers } = this;
    if (registers[at + PHASE] === UNDEFINED) {
      registers[at + REQ_OUT] = registers[at + ACK_OUT] = 0;
      registers[at + PHASE] = WAITING;
      return true;
    }
    const news = (~(reqs | registers[at + REQ_NOTED]) | ~(acks | registers[at + ACK_NOTED])) & ALL_CHANNELS;
    registers[at + REQ_NOTED] |= ~reqs & ALL_CHANNELS;
    registers[at + ACK_NOTED] |= ~acks & ALL_CHANNELS;
    if ((registers[at + REQ_NOTED] & registers[at + ACK_NOTED]) === ALL_CHANNELS)
      registers[at + PHASE] = RUNNING;
    return news !== 0;
  }

  /** `pending` are the inputs that have a flit, and `acknowledged` the outputs whose REQ equals their ACK. */
  private process(at: number, pending: number, acknowledged: number, straps: number): boolean {
    const { registers } = this;
    const firstData = BODY + ((straps >> FURTHER_SHIFT) & 7);
    let stripped = 0;
    let senders = 0;
    // Five bits for each free output: the inputs that request it.
    let requests = 0;
    for (let rest = pending; rest !== 0; rest &= rest - 1) {
      const input = lowestBit(rest);
      const held = registers[at + HELD + input];
      const position = registers[at + POSITION + input];
      if (held !== NONE) senders |= acknowledged & (1 << held);
      else if (position < BODY && registers[at + LATCH + input] === 0) {
        registers[at + POSITION + input]++;
        stripped |= 1 << input;
      } else {
        const output = route(input, position, straps);
        if (registers[at + OWNER + output] === NONE) requests |= 1 << (CHANNELS * output + input);
      }
    }
    registers[at + ACK_OUT] ^= stripped;
    for (let output = 0, rest = requests; rest !== 0; output++, rest >>= CHANNELS) {
      if (rest & ALL_CHANNELS) this.grant(at, output, rest & ALL_CHANNELS);
    }
    // The two VCs of a link share its data lines (3.6).
    senders &= ~((senders & LINK_VC0S) << 1);
    for (let rest = senders; rest !== 0; rest &= rest - 1) this.send(at, lowestBit(rest), firstData);
    return (stripped | senders | requests) !== 0;
  }

  private grant(at: number, output: number, requests: number): void {
    const { registers } = this;
    const input = roundRobin(requests, registers[at + TURN + output]);
    registers[at + TURN + output] = input + 1;
    registers[at + OWNER + output] = input;
    registers[at + HELD + input] = output;
  }

  private send(at: number, output: number, firstData: number): void {
    const { registers } = this;
    const input = registers[at + OWNER + output];
    const flit = registers[at + LATCH + input];
    const position = registers[at + POSITION + input];
    const port = output >> 1;
    registers[at + DATA_OUT + port] = position < BODY && position === port ? flit - 1 : flit;
    registers[at + REQ_OUT] ^= 1 << output;
    registers[at + ACK_OUT] ^= 1 << input;
    if (position < firstData) registers[at + POSITION + input]++;
    else if (flit === TAIL) {
      registers[at + OWNER + output] = registers[at + HELD + input] = NONE;
      registers[at + POSITION + input] = firstPosition(input);
    }
  }
}
