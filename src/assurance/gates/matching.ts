/**
 * Holds faults to what a board did. Nobody knows what the board's buffers held at first, and a fault may bring that to
 * the pins. So each fault is simulated from four power-up states, one in each word of a slot.
 */
import { setImmediate } from 'node:timers/promises';
import { lowestBit } from '../../core/node-set.js';
import { mix } from '../../core/random.js';
import type { GateFault } from '../../netlist/faults/fault.js';
import type { FaultSimulator } from '../../netlist/faults/simulator.js';
import { SLOT_WORDS, stateBits } from '../../netlist/lanes.js';
import { hasNoInitialValue } from '../../netlist/twin.js';
import type { Measurement } from './playback.js';

const FAULTS_AT_ONCE = 32;
/** A fault explains too little if it leaves outputs open in so many times as many ticks as the board was wrong in. */
const MOST_OPEN = 4;

export interface Match {
  readonly fault: GateFault;
  /** The ticks in which its power-up states gave different outputs, or 0 if one of them gave the board's throughout. */
  readonly openTicks: number;
}

/** What the board did, in order, from a state that nobody knows. */
export interface Session {
  readonly measurements: readonly Measurement[];
  /** The ticks in which the board has been wrong, in this session or another. */
  readonly wrongTicks: number;
  /** In so many of the first, an output is not held against a fault once stale state has shown at the pins. */
  readonly warmUp: number;
}

/** The states: that of a sound router after reset, its complement, a random one and its complement. */
function powerUps({ router }: FaultSimulator): Int32Array {
  const slots = router.atReset.slice();
  for (const bit of stateBits(router.program)) {
    if (!bit.writable && !hasNoInitialValue(bit)) continue;
    const [at, random] = [bit.slot * SLOT_WORDS, mix(1, bit.slot) >> 31];
    slots.set([slots[at], ~slots[at], random, ~random], at);
  }
  return slots;
}

const eachBit = (mask: number, visit: (bit: number) => void): void => {
  for (; mask !== 0; mask &= mask - 1) visit(lowestBit(mask));
};

function matchGroup(
  simulator: FaultSimulator,
  state: Int32Array,
  faults: readonly GateFault[],
  session: Session,
  ticks: number,
): Match[] {
  const { lanes, firstOutput } = simulator;
  const { slots } = lanes;
  const { words, inputs } = lanes.program.layout;
  const outputs = words - inputs.words;
  const mostOpen = MOST_OPEN * session.wrongTicks;
  const openTicks = faults.map(() => 0);
  // These have a bit for each fault. One stays for as long as a state of it is exact, or it is not refuted.
  let [exact0, exact1, exact2, exact3] = [-1, -1, -1, -1];
  let refuted = 0;
  const fitting = (): number =>
    (exact0 | exact1 | exact2 | exact3 | ~refuted) & (-1 >>> (FAULTS_AT_ONCE - faults.length));
  simulator.start(
    Array.from({ length: SLOT_WORDS * FAULTS_AT_ONCE }, (_, lane) => faults[lane % FAULTS_AT_ONCE]),
    state,
  );
  session.measurements.forEach((measurement, index) => {
    const { rows } = measurement;
    let excused = 0;
    simulator.play(measurement, (first) => {
      if (ticks-- <= 0 || fitting() === 0) return false;
      let [wrong, open] = [0, 0];
      for (let word = 0; word < outputs; word++) {
        for (let bits = ~rows[first + outputs + word]; bits !== 0; bits &= bits - 1) {
          const bit = lowestBit(bits);
          const [at, level] = [
            firstOutput + (32 * word + bit) * SLOT_WORDS,
            -((rows[first + word] >> bit) & 1),
          ];
          const [a, b, c, d] = [
            slots[at] ^ level,
            slots[at + 1] ^ level,
            slots[at + 2] ^ level,
            slots[at + 3] ^ level,
          ];
          exact0 &= ~a;
          exact1 &= ~b;
          exact2 &= ~c;
          exact3 &= ~d;
          wrong |= a & b & c & d;
          open |= (a ^ b) | (a ^ c) | (a ^ d);
        }
      }
      if (index < session.warmUp) excused |= open;
      refuted |= wrong & ~excused;
      eachBit(open & fitting(), (fault) => (refuted |= Number(++openTicks[fault] > mostOpen) << fault));
      return true;
    });
  });
  const [fit, exact] = [fitting(), exact0 | exact1 | exact2 | exact3];
  return faults.flatMap((fault, i) =>
    (fit >> i) & 1 ? { fault, openTicks: (exact >> i) & 1 ? 0 : openTicks[i] } : [],
  );
}

/** The faults that fit the first `ticks` of a session. `onProgress` gets the share that is done. */
export async function matching(
  simulator: FaultSimulator,
  faults: readonly GateFault[],
  session: Session,
  ticks: number,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Match[]> {
  const state = powerUps(simulator);
  const matches: Match[] = [];
  for (let first = 0; first < faults.length; first += FAULTS_AT_ONCE) {
    matches.push(
      ...matchGroup(simulator, state, faults.slice(first, first + FAULTS_AT_ONCE), session, ticks),
    );
    onProgress?.(first / faults.length);
    await setImmediate(undefined, { signal });
  }
  return matches;
}
