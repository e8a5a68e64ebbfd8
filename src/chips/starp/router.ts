import type { Routers } from '../../core/chip.js';
import { lowestBit } from '../../core/node-set.js';
import type { State } from '../../core/state.js';
import { roundRobin } from '../arbiter.js';
import { front, isEmpty, isFull, pop, push } from './fifo.js';
import { FLIT, TAIL } from './flit.js';
import { OPCODE, ROUT } from './instructions.js';
import {
  DATA_OE,
  EJECT_ACK,
  HOST_INPUT,
  IN_CONTROL,
  IN_HOST,
  INJECT_ACK,
  INPUTS,
  LOOPBACK,
  OUT,
  OUT_STATUS,
  OUTPUTS,
  PORTS,
  RA_IN,
  RA_OUT,
  REQ,
  RESET,
  SENDING,
  SR_IN,
  WORDS,
} from './pins.js';
import {
  BUSY_OUTPUTS,
  DECODED_INPUTS,
  END,
  hasRoutingHeader,
  HELD,
  HOST_PRESET,
  inputAt,
  LATCH,
  LATCH_OUTPUTS,
  NEXT_GRANT,
  OCCUPIED_INPUTS,
  outputAt,
  route,
  ROUTER_SIZE,
  SW_PRESETS,
  WORD,
} from './router-state.js';
import { executeStatus } from './status.js';
import { endOutputs, loopedOutputs, nextEnd } from './token-exchange.js';

/**
 * The router of section 7.4: FIFO, header decoder, latch, crossbar and FIFO. A flit takes 3 cycles from channel
 * to channel. Under back-pressure it stores five flits on a path, and then raises Ack.
 */
export class StarpRouters implements Routers {
  readonly state: Int32Array;
  /** Scratch for one clock edge: each output's requests, and the flit that each input takes in. */
  private readonly requests = new Int32Array(OUTPUTS);
  private readonly arrivals = new Int32Array(INPUTS);
  private arriving = 0;
  private changed = false;

  /** `slowDecode` is the `delay` fault: each routing header waits a cycle before it requests. */
  constructor(
    count: number,
    private readonly pins: Int32Array,
    state: State,
    private readonly slowDecode = false,
  ) {
    this.state = state.int32(count * ROUTER_SIZE);
    for (let node = 0; node < count; node++) this.drive(node * ROUTER_SIZE, node * WORDS);
  }

  clock(node: number): boolean {
    const { state, pins } = this;
    const router = node * ROUTER_SIZE;
    const base = node * WORDS;
    const control = pins[base + IN_CONTROL];
    if (control & RESET) {
      state.fill(0, router, router + ROUTER_SIZE);
      this.changed = true;
    } else {
      // The stages run in an order, and hand over sets, such that each sees the state at the start of the cycle.
      this.changed = false;
      const fullOutputs = this.handshake(router, base);
      if (state[router + OCCUPIED_INPUTS] !== 0) {
        const released = this.cross(router, fullOutputs);
        this.decode(router);
        state[router + BUSY_OUTPUTS] &= ~released;
      }
      this.admit(router);
      if ((control & OPCODE) === ROUT) {
        executeStatus(state, router, control);
        this.changed = true;
      }
    }
    this.drive(router, base);
    return this.changed;
  }

  private isLooped(router: number): boolean {
    return (this.state[router + SW_PRESETS] | this.state[router + HOST_PRESET]) !== 0;
  }

  /** I/O control: flits leave the output FIFOs, and arrivals are noted. Returns the outputs that were full. */
  private handshake(router: number, base: number): number {
    const { state, pins } = this;
    const looped = this.isLooped(router);
    const host = pins[base + IN_HOST];
    let full = 0;
    this.arriving = 0;
    for (let port = 0; port < PORTS; port++) {
      const at = outputAt(router, port);
      const outputs = state[at + WORD];
      const inputs = pins[base + port];
      if (isFull(state, at)) full |= 1 << port;
      const sent = (outputs & SENDING) === SENDING && !(inputs & RA_IN);
      if (sent) {
        pop(state, at);
        this.changed = true;
        if (looped) this.arrive(port, outputs);
      } else if (!looped && inputs & RA_IN && !(outputs & (DATA_OE | RA_OUT))) {
        this.arrive(port, inputs);
      }
      const end = nextEnd(state[at + END], outputs, inputs, sent && !(outputs & TAIL), looped);
      if (end !== state[at + END]) this.changed = true;
      state[at + END] = end;
    }
    for (let output = SR_IN; output < OUTPUTS; output++) {
      const at = outputAt(router, output);
      if (isFull(state, at)) full |= 1 << output;
      if (isEmpty(state, at) || host & (EJECT_ACK << (output - SR_IN))) continue;
      pop(state, at);
      this.changed = true;
    }
    if (host & REQ && !isFull(state, inputAt(router, HOST_INPUT))) this.arrive(HOST_INPUT, host);
    return full;
  }

  private arrive(input: number, word: number): void {
    this.arrivals[input] = word & FLIT;
    this.arriving |= 1 << input;
  }

  private admit(router: number): void {
    if (this.arriving === 0) return;
    for (let inputs = this.arriving; inputs !== 0; inputs &= inputs - 1) {
      const input = lowestBit(inputs);
      push(this.state, inputAt(router, input), this.arrivals[input]);
    }
    this.state[router + OCCUPIED_INPUTS] |= this.arriving;
    this.changed = true;
  }

  /** The crossbar: each latched flit goes to all its outputs or to none. Returns the outputs that tails free. */
  private cross(router: number, fullOutputs: number): number {
    const { state } = this;
    let released = 0;
    for (let inputs = state[router + OCCUPIED_INPUTS]; inputs !== 0; inputs &= inputs - 1) {
      const at = inputAt(router, lowestBit(inputs));
      const outputs = state[at + LATCH_OUTPUTS];
      if (outputs === 0 || outputs & fullOutputs) continue;
      for (let rest = outputs; rest !== 0; rest &= rest - 1) {
        push(state, outputAt(router, lowestBit(rest)), state[at + LATCH]);
      }
      if (state[at + LATCH] & TAIL) released |= outputs;
      state[at + LATCH_OUTPUTS] = 0;
      this.changed = true;
    }
    return released;
  }

  /** The header decoders: body flits move to the latch, and routing headers go to the arbiters. */
  private decode(router: number): void {
    const { state, requests } = this;
    let wanted = 0;
    for (let inputs = state[router + OCCUPIED_INPUTS]; inputs !== 0; inputs &= inputs - 1) {
      const input = lowestBit(inputs);
      const at = inputAt(router, input);
      const hasRoom = state[at + LATCH_OUTPUTS] === 0;
      if (isEmpty(state, at)) {
        if (hasRoom) state[router + OCCUPIED_INPUTS] &= ~(1 << input);
      } else if (hasRoutingHeader(state, at)) {
        if (!hasRoom || (this.slowDecode && this.hesitate(router, input))) continue;
        const output = route(state, router, input);
        requests[output] = (wanted & (1 << output) ? requests[output] : 0) | (1 << input);
        wanted |= 1 << output;
      } else if (state[at + HELD] === 0) {
        pop(state, at);
        this.changed = true;
      } else if (hasRoom) {
        this.latch(at);
      }
    }
    for (; wanted !== 0; wanted &= wanted - 1) {
      const output = lowestBit(wanted);
      const left = this.arbitrate(router, output, requests[output]);
      if (output === SR_IN && left !== 0) this.arbitrate(router, SR_IN + 1, left);
    }
  }

  private hesitate(router: number, input: number): boolean {
    if (this.state[router + DECODED_INPUTS] & (1 << input)) return false;
    this.state[router + DECODED_INPUTS] |= 1 << input;
    return (this.changed = true);
  }

  /** Returns the requests that are left. */
  private arbitrate(router: number, output: number, requests: number): number {
    const { state } = this;
    if (state[router + BUSY_OUTPUTS] & (1 << output)) return requests;
    const pointer = outputAt(router, output) + NEXT_GRANT;
    const input = roundRobin(requests, state[pointer]);
    state[pointer] = input + 1;
    state[router + BUSY_OUTPUTS] |= 1 << output;
    state[router + DECODED_INPUTS] &= ~(1 << input);
    state[inputAt(router, input) + HELD] |= 1 << output;
    this.latch(inputAt(router, input));
    return requests & ~(1 << input);
  }

  private latch(input: number): void {
    const { state } = this;
    const flit = (state[input + LATCH] = pop(state, input));
    state[input + LATCH_OUTPUTS] = state[input + HELD];
    if (flit & TAIL) state[input + HELD] = 0;
    this.changed = true;
  }

  /** The outputs that flits in the decoders and latches are bound for: the pre-issued requests of 7.5.2. */
  private approaching(router: number): number {
    const { state } = this;
    let outputs = 0;
    for (let inputs = state[router + OCCUPIED_INPUTS]; inputs !== 0; inputs &= inputs - 1) {
      const input = lowestBit(inputs);
      const at = inputAt(router, input);
      outputs |= state[at + LATCH_OUTPUTS];
      if (!isEmpty(state, at))
        outputs |= hasRoutingHeader(state, at) ? 1 << route(state, router, input) : state[at + HELD];
    }
    return outputs;
  }

  private drive(router: number, base: number): void {
    const { state, pins } = this;
    const looped = this.isLooped(router);
    const approaching = this.approaching(router);
    for (let port = 0; port < PORTS; port++) {
      const at = outputAt(router, port);
      const flit = isEmpty(state, at) ? -1 : front(state, at);
      const inputFull = isFull(state, inputAt(router, port));
      pins[base + OUT + port] = state[at + WORD] = looped
        ? loopedOutputs(state[at + END], flit, inputFull)
        : endOutputs(state[at + END], flit, flit >= 0 || (approaching & (1 << port)) !== 0, inputFull);
    }
    for (let output = SR_IN; output < OUTPUTS; output++) {
      const at = outputAt(router, output);
      pins[base + OUT + output] = isEmpty(state, at) ? 0 : REQ | front(state, at);
    }
    pins[base + OUT_STATUS] =
      (isFull(state, inputAt(router, HOST_INPUT)) ? INJECT_ACK : 0) | (looped ? LOOPBACK : 0);
  }
}
