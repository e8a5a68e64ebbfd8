/**
 * One end of a bi-directional channel: the token exchange of section 3.4.1 and the Req/Ack of 7.5.1. Its whole
 * state is one small number, shared by the router's ports and the emulated ends at a mesh's edge.
 *
 * An exchange takes two cycles: TE high from the requester, then low from the holder.
 */
import { DATA_OE, RA_IN, RA_OUT, TE_IN, TE_OE, TE_OUT } from './pins.js';

const HOLDS = 1;
const REQUESTED = 2;
const TOKEN_STATE = HOLDS | REQUESTED;

const NO_TOKEN = 0;
const NO_TOKEN_REQ = REQUESTED;
export const WITH_TOKEN = HOLDS;
const WITH_TOKEN_REQ = HOLDS | REQUESTED;

/** In the previous cycle the port sent a flit that was no tail: the thesis's `finish`, inverted. */
const UNFINISHED = 4;
/** In the previous cycle it held the token and saw Ack. */
const STOPPED = 8;

export function holdsToken(end: number): boolean {
  return (end & HOLDS) !== 0;
}

/** The state of the end that faces one whose output word is `far`. If `far` lacks the token, this end has it. */
export function endFacing(far: number): number {
  return far & DATA_OE ? (far & TE_OE ? NO_TOKEN_REQ : NO_TOKEN) : WITH_TOKEN;
}

export function setToken(end: number, held: boolean): number {
  return (end & ~TOKEN_STATE) | (held ? WITH_TOKEN : NO_TOKEN);
}

/** The output word of an end that has `flit` to send, or −1 for none. */
export function endOutputs(end: number, flit: number, wantsToken: boolean, inputFull: boolean): number {
  const offer = flit >= 0 && !(end & STOPPED) ? RA_OUT | flit : 0;
  const ack = inputFull ? RA_OUT : 0;
  switch (end & TOKEN_STATE) {
    case NO_TOKEN:
      return ack | TE_OE | (wantsToken ? TE_OUT : 0);
    case NO_TOKEN_REQ:
      return ack;
    case WITH_TOKEN:
      return DATA_OE | offer;
    default:
      return DATA_OE | TE_OE | (end & UNFINISHED ? TE_OUT | offer : 0);
  }
}

/** The output word of a port that handshakes with itself. */
export function loopedOutputs(end: number, flit: number, inputFull: boolean): number {
  if (!holdsToken(end)) return 0;
  return DATA_OE | (flit >= 0 && !(end & STOPPED) && !inputFull ? RA_OUT | flit : 0);
}

/** The end's state after a clock edge with these pins. */
export function nextEnd(
  end: number,
  outputs: number,
  inputs: number,
  sentBody: boolean,
  looped: boolean,
): number {
  const flags = (sentBody ? UNFINISHED : 0) | (holdsToken(end) && inputs & RA_IN ? STOPPED : 0);
  if (looped) return flags | (end & TOKEN_STATE);
  switch (end & TOKEN_STATE) {
    case NO_TOKEN:
      return flags | (outputs & TE_OUT ? NO_TOKEN_REQ : NO_TOKEN);
    case NO_TOKEN_REQ:
      return flags | (inputs & TE_IN ? NO_TOKEN_REQ : WITH_TOKEN);
    case WITH_TOKEN:
      return flags | (inputs & TE_IN ? WITH_TOKEN_REQ : WITH_TOKEN);
    default:
      return flags | (end & UNFINISHED ? WITH_TOKEN_REQ : NO_TOKEN);
  }
}
