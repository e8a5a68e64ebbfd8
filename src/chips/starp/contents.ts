/** What a router holds, for the deadlock report and the monitor. */
import { bitsOf } from '../../base/text.js';
import type { FlitBuffer } from '../../core/chip.js';
import { DEPTH, flitsIn, isEmpty } from './fifo.js';
import { HOST_INPUT, INPUTS, LANES, OUTPUTS, PORTS, SR_IN } from './pins.js';
import {
  hasRoutingHeader,
  HELD,
  inputAt,
  LATCH,
  LATCH_OUTPUTS,
  outputAt,
  route,
  ROUTER_SIZE,
} from './router-state.js';

/** Sets are bit masks. */
interface RouterContents {
  /** For each input: the outputs that it has flits for, and the port or SR_IN that its header waits for. */
  readonly inputs: readonly { readonly feeds: number; readonly wants: number | undefined }[];
  readonly occupiedOutputs: number;
}

export function contentsOf(state: Int32Array, node: number): RouterContents {
  const router = node * ROUTER_SIZE;
  const inputs = Array.from({ length: INPUTS }, (_, input) => {
    const at = inputAt(router, input);
    const latched = state[at + LATCH_OUTPUTS];
    const routing = latched === 0 && hasRoutingHeader(state, at);
    return { feeds: latched, wants: routing ? route(state, router, input) : undefined };
  });
  let occupiedOutputs = 0;
  for (let output = 0; output < OUTPUTS; output++) {
    if (!isEmpty(state, outputAt(router, output))) occupiedOutputs |= 1 << output;
  }
  return { inputs, occupiedOutputs };
}

/** Each input's FIFO with its latch, then each output's FIFO. */
export function inspectBuffers(state: Int32Array, node: number): FlitBuffer[] {
  const router = node * ROUTER_SIZE;
  const outputName = (output: number): string =>
    output < PORTS ? LANES[output].port : `SrIn ${output - SR_IN}`;
  const inputs = contentsOf(state, node).inputs.map(({ feeds, wants }, input) => {
    const at = inputAt(router, input);
    const held = bitsOf(BigInt(state[at + HELD] | feeds)).map(outputName);
    const awaited =
      wants === undefined ? [] : [`waits for ${wants === SR_IN ? 'a SrIn' : outputName(wants)}`];
    return {
      name: `${input === HOST_INPUT ? 'inject' : LANES[input].port} in`,
      capacity: DEPTH + 1,
      flits: [...(feeds ? [BigInt(state[at + LATCH])] : []), ...flitsIn(state, at)],
      connection: [...held, ...awaited].join(', '),
    };
  });
  const outputs = Array.from({ length: OUTPUTS }, (_, output) => ({
    name: `${outputName(output)} out`,
    capacity: DEPTH,
    flits: flitsIn(state, outputAt(router, output)),
    connection: '',
  }));
  return [...inputs, ...outputs];
}

/** The input whose packet holds an output, or −1. */
export function ownerOf(state: Int32Array, node: number, output: number): number {
  for (let input = 0; input < INPUTS; input++) {
    const at = inputAt(node * ROUTER_SIZE, input);
    if ((state[at + HELD] | state[at + LATCH_OUTPUTS]) & (1 << output)) return input;
  }
  return -1;
}
