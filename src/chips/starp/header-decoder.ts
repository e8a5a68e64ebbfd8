/** The header decoder of section 7.4.2. Its state is the set of outputs that its packet holds. */
import { DX, DY, HEAD, X_ADDRESS, Y_ADDRESS } from './flit.js';
import { PORT_MASK, SR_IN } from './pins.js';

const RX = 1;
const RY = 2;

/** In place of a preset pair: the decoder is not disabled. */
export const NO_PRESET = -1;

/**
 * Whether the decoder must route `flit`. It is idle while it holds nothing, multi-routing while it holds only
 * SrIns, and uni-routing once it holds a port.
 */
export function isRoutingHeader(flit: number, held: number): boolean {
  return (flit & HEAD) !== 0 && (held & PORT_MASK) === 0;
}

/** The port that a header wants, or SR_IN (equation 7.1). `id` is the node's address, laid out as in a header. */
export function decodeHeader(header: number, id: number, preset: number): number {
  const difference = header ^ id;
  const result =
    preset === NO_PRESET ? (difference & X_ADDRESS ? RX : 0) | (difference & Y_ADDRESS ? RY : 0) : preset;
  if (result & RX) return header & DX ? 0 : 1;
  if (result & RY) return header & DY ? 2 : 3;
  return SR_IN;
}
