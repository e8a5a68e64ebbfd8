/** Where a router's registers stand in the array of state, and what its header decoders read from them. */
import { FIFO_SIZE, front } from './fifo.js';
import { decodeHeader, isRoutingHeader, NO_PRESET } from './header-decoder.js';
import { pairFor } from './instructions.js';
import { HOST_INPUT, INPUTS, OUTPUTS } from './pins.js';

/** An input's state, after its FIFO. A latch is empty when it is bound for no output. */
export const HELD = FIFO_SIZE;
export const LATCH = HELD + 1;
export const LATCH_OUTPUTS = LATCH + 1;
const INPUT_SIZE = LATCH_OUTPUTS + 1;

/** An output's state, after its FIFO. WORD is what its pins show. */
export const NEXT_GRANT = FIFO_SIZE;
export const END = NEXT_GRANT + 1;
export const WORD = END + 1;
const OUTPUT_SIZE = WORD + 1;

/** A router's state. The sets are bit masks of inputs or outputs. */
export const ID = 0;
export const SW_PRESETS = 1;
export const HOST_PRESET = 2;
export const BUSY_OUTPUTS = 3;
export const OCCUPIED_INPUTS = 4;
export const DECODED_INPUTS = 5;
const FIRST_INPUT = 6;
const FIRST_OUTPUT = FIRST_INPUT + INPUTS * INPUT_SIZE;
export const ROUTER_SIZE = FIRST_OUTPUT + OUTPUTS * OUTPUT_SIZE;

export const inputAt = (router: number, input: number): number => router + FIRST_INPUT + input * INPUT_SIZE;
export const outputAt = (router: number, output: number): number =>
  router + FIRST_OUTPUT + output * OUTPUT_SIZE;

/** `at` is an input's place in the state. */
export function hasRoutingHeader(state: Int32Array, at: number): boolean {
  return isRoutingHeader(front(state, at), state[at + HELD]);
}

/** What the routing header at the front of an input wants. */
export function route(state: Int32Array, router: number, input: number): number {
  return routeHeader(state, router, input, front(state, inputAt(router, input)));
}

/** The output for a header at an input. It reads only the registers `ID`, `SW_PRESETS` and `HOST_PRESET`. */
export function routeHeader(state: Int32Array, router: number, input: number, header: number): number {
  const presets = state[router + (input === HOST_INPUT ? HOST_PRESET : SW_PRESETS)];
  const preset = presets === 0 ? NO_PRESET : input === HOST_INPUT ? presets & 3 : pairFor(presets, input);
  return decodeHeader(header, state[router + ID], preset);
}
