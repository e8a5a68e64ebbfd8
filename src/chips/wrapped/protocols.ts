/**
 * The kinds of channel. For each VC, one wire goes forwards with the data, and one back. An end's state is a number that
 * starts at 0, and its wire depends on that and on its queue alone, so the emulated side never forms a loop with a
 * design whose outputs answer within the cycle.
 */
import type { ControlWires } from '../../core/chip.js';
import type { ProtocolName } from './description.js';

/** The state after a clock edge and whether a flit moved, in one number so that a tick allocates nothing. */
export type Edge = number;

const edge = (state: number, moved: boolean): Edge => (state << 1) | (moved ? 1 : 0);
export const stateAfter = (edge: Edge): number => edge >> 1;
export const movedAt = (edge: Edge): boolean => (edge & 1) !== 0;

/** Every value of the two wires, by its `wireCode`. A tick takes them from here instead of making objects. */
export const WIRES: readonly ControlWires[] = [0, 1, 2, 3].map((code) => ({
  forward: (code & 1) !== 0,
  back: (code & 2) !== 0,
}));
export const wireCode = (forward: boolean, back: boolean): number => (forward ? 1 : 0) | (back ? 2 : 0);

export interface Protocol {
  /** chip.yaml's keys for the two wires. Where there is none back, it counts as high. */
  readonly keys: readonly ['valid' | 'req', ('ready' | 'credit' | 'ack')?];
  offer(state: number, hasFlit: boolean, credits: number): boolean;
  send(state: number, hasFlit: boolean, wires: ControlWires): Edge;
  answer(state: number, room: boolean): boolean;
  receive(state: number, room: boolean, wires: ControlWires): Edge;
  /** Whether a flit crosses in this tick, as an observer sees it. */
  crosses(now: ControlWires, before: ControlWires): boolean;
  /** Whether a flit is on offer and has not been taken, so that its data must stay. */
  pending(now: ControlWires): boolean;
  /** The rule that one end has just broken. `outstanding` counts the credits in use. */
  breach(
    now: ControlWires,
    before: ControlWires,
    outstanding: number,
    credits: number,
  ): readonly ['sender' | 'receiver', string] | undefined;
}

const WAITING = 2;

const VALID_READY: Protocol = {
  keys: ['valid', 'ready'],
  offer: (_, hasFlit) => hasFlit,
  send: (_, __, { forward, back }) => edge(0, forward && back),
  answer: (_, room) => room,
  receive: (_, __, { forward, back }) => edge(0, forward && back),
  crosses: ({ forward, back }) => forward && back,
  pending: ({ forward, back }) => forward && !back,
  breach: (now, before) =>
    before.forward && !before.back && !now.forward ? ['sender', 'valid fell before ready rose'] : undefined,
};

export const PROTOCOL_RULES: Readonly<Record<ProtocolName, Protocol>> = {
  valid: { ...VALID_READY, keys: ['valid'] },
  'valid-ready': VALID_READY,

  // The sender's state counts the credits that it has used, and the receiver's those that it owes.
  credit: {
    keys: ['valid', 'credit'],
    offer: (used, hasFlit, credits) => hasFlit && used < credits,
    send: (used, _, { forward, back }) => edge(used + Number(forward) - Number(back), forward),
    answer: (owed, room) => owed > 0 && room,
    receive: (owed, _, { forward, back }) => edge(owed + Number(forward) - Number(back), forward),
    crosses: ({ forward }) => forward,
    pending: () => false,
    breach({ forward, back }, _, outstanding, credits) {
      const after = outstanding + Number(forward) - Number(back);
      if (after > credits) return ['sender', `a flit was sent without a credit; it has ${credits}`];
      return after < 0 ? ['receiver', 'a credit came back for no flit'] : undefined;
    },
  },

  // Bit 0 of either state is its wire. A flit is counted when its ACK toggles.
  'two-phase': {
    keys: ['req', 'ack'],
    offer: (state) => (state & 1) !== 0,
    send(state, hasFlit, { back }) {
      if (back !== ((state & 1) !== 0)) return edge(state, false);
      return state & WAITING ? edge(state & 1, true) : edge(hasFlit ? (state ^ 1) | WAITING : state, false);
    },
    answer: (state) => state !== 0,
    receive: (state, room, { forward }) =>
      room && forward !== (state !== 0) ? edge(state ^ 1, true) : edge(state, false),
    crosses: (now, before) => now.back !== before.back,
    pending: ({ forward, back }) => forward !== back,
    breach(now, before) {
      const waiting = before.forward !== before.back;
      if (waiting && now.forward !== before.forward && now.back === before.back)
        return ['sender', 'req toggled again before ack'];
      return !waiting && now.back !== before.back && now.forward === before.forward
        ? ['receiver', 'ack toggled without req']
        : undefined;
    },
  },

  // Either state is its wire. A flit is counted when ACK rises.
  'four-phase': {
    keys: ['req', 'ack'],
    offer: (state) => state !== 0,
    send: (state, hasFlit, { back }) =>
      state ? edge(Number(!back), back) : edge(Number(hasFlit && !back), false),
    answer: (state) => state !== 0,
    receive: (state, room, { forward }) =>
      state ? edge(Number(forward), false) : edge(Number(forward && room), forward && room),
    crosses: (now, before) => now.back && !before.back,
    pending: ({ forward, back }) => forward && !back,
    breach(now, before) {
      if (now.forward !== before.forward && before.forward !== before.back && now.back === before.back) {
        return ['sender', before.forward ? 'req fell before ack rose' : 'req rose before ack fell'];
      }
      const unasked =
        now.back !== before.back && before.forward === before.back && now.forward === before.forward;
      return unasked
        ? ['receiver', now.back ? 'ack rose without req' : 'ack fell before req did']
        : undefined;
    },
  },
};
