/** The wires between two channel ends. Each function gives the input word of the end whose outputs are `own`. */
import { FLIT } from './flit.js';
import { DATA_OE, RA_IN, RA_OUT, TE_IN, TE_OE, TE_OUT } from './pins.js';

/** `outStalled` and `inStalled` say whether the receiver of the outgoing or incoming channel is to refuse flits. */
export function linkInputs(own: number, far: number, outStalled: boolean, inStalled: boolean): number {
  const data = far & DATA_OE ? far & FLIT : 0;
  // RA comes in as Ack or Req by who holds the token, and means nothing if both ends or neither do.
  const opposed = ((own ^ far) & DATA_OE) !== 0;
  const raised = opposed && (far & RA_OUT) !== 0;
  const ra = own & DATA_OE ? raised || outStalled : raised && !inStalled;
  return data | (ra ? RA_IN : 0) | (own & TE_OE || !tokenWire(own, far, opposed) ? 0 : TE_IN);
}

function tokenWire(own: number, far: number, opposed: boolean): boolean {
  // With no token to be had, a low would read as a grant.
  if (!((own | far) & DATA_OE)) return true;
  // Undriven, the wire keeps the request that was last on it.
  return far & TE_OE ? (far & TE_OUT) !== 0 : opposed;
}

/** A port whose neighbour is in loop-back: its flits are refused, and its request for the token waits. */
export function cutOffInputs(own: number): number {
  if (own & DATA_OE) return RA_IN;
  return own & TE_OE ? 0 : TE_IN;
}
